package compose

import (
	"fmt"
	"slices"
	"testing"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/chart"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

func chartNames(doc *report.Document) (names []string) {
	for _, block := range allBlocks(doc) {
		if c, ok := block.(document.Chart); ok {
			names = append(names, c.Name)
		}
	}
	return names
}

func TestPartitionsOfTwoObjectives(t *testing.T) {
	// (1, 6) lies on the edge from (0, 10) to (2, 2), and (9, 1) above that from (2, 2) to (10, 0).
	doc := composed(t, classified(t, caseOf("cost time", "0 10", "1 6", "2 2", "9 1", "10 0")))
	expect(t, textOf(doc), "3 solutions are extreme", "1 solution is supported", "1 solution is unsupported", "not poly",
		"3|2|2|20 %|80 %", // between the weights at which it ties with either end
		"2|1|6||", "3|2|2|0.25|", "5|10|0|4|", "Cost (EUR)|0|10|10")
}

func TestChartsOfThreeObjectives(t *testing.T) {
	doc := composed(t, classified(t, caseOf("cost time +yield", "0 0 0", "0 9 9", "4 4 5", "9 0 9")))
	expect(t, textOf(doc), "3 solutions are poly", "1 solution is mono", "span 1 box,",
		"The best corner is the lower left")
	if got, want := chartNames(doc),
		[]string{"front", "projections", "space", "support", "weights", "poly-mono"}; !slices.Equal(got, want) {
		t.Errorf("the charts are %q, want %q", got, want)
	}
}

func TestRegionsAreThoseOfTheWholeFront(t *testing.T) {
	// The worst time belongs to an unsupported point, and the point after it is unsupported too.
	c := classified(t, caseOf("cost time waste", "0 9 9", "1 1 10", "6 30 6", "7 7 8", "9 9 0", "10 0 9"))
	f, err := newFront(&c, nil)
	if err != nil {
		t.Fatal(err)
	}
	if isExtreme(f.Points[2]) || isExtreme(f.Points[3]) {
		t.Fatal("the front does not test what it should")
	}
	if got, want := fmt.Sprintf("%.6v", f.regions()), fmt.Sprintf("%.6v", f.set.Regions()); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestStaircaseFollowsTheSenses(t *testing.T) {
	c := caseOf("cost +yield time", "1 1 5", "2 1 4", "3 4 9", "3 5 10", "4 2 1")
	f, err := newFront(&c, nil)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := f.unbeaten(view{0, 1}), []document.Mark{{X: 1, Y: 1}, {X: 3, Y: 5}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestALongFrontIsSampledButKeptInFull(t *testing.T) {
	var points []string
	for n := range 1000 {
		points = append(points, fmt.Sprint(n, (999-n)*(999-n)))
	}
	doc := composed(t, caseOf("cost time", points...))
	balanced, _ := lo.Find(doc.Cases[0].Points, func(p report.Point) bool { return p.Reason == "balanced" })
	expect(t, textOf(doc), "of the 1,000 solutions. All are in results.xlsx", "\n1,000|999|0|",
		fmt.Sprintf("\n%d|%v|", balanced.ID, balanced.Values[0]))
	if got := len(doc.Cases[0].Points); got != 1000 {
		t.Errorf("the document has %d points", got)
	}
}

func TestALargeStudyTellsOneCaseInFull(t *testing.T) {
	var cases []result.Case
	for n := range int64(100) {
		cases = append(cases, swept("", n, caseOf("cost time", fmt.Sprint(n, " 9: saw"), "200 1: press")))
	}
	doc := composed(t, cases...)
	expect(t, textOf(doc), "Of the 100 cases, 12 are drawn", "tells case “frames=0” in full", "frames=99|2|99|1",
		"frames|differs between cases")
	if got, want := chartNames(doc), []string{"cases", "cases-sweep", "cases-decisions",
		"frames=0 front"}; !slices.Equal(got, want) || len(doc.Cases) != 100 {
		t.Errorf("the charts are %q, want %q; there are %d cases", got, want, len(doc.Cases))
	}
}

func TestVariantsAlongASweepGetAPanelForEachValue(t *testing.T) {
	var cases []result.Case
	for _, variant := range []string{"today", "dear"} {
		for n := range int64(4) {
			cases = append(cases, swept(variant, n, caseOf("cost time", fmt.Sprint(n, " ", len(variant)))))
		}
	}
	last := composed(t, cases...).Overview.Plot.(chart.Panels).Panels[3]
	if got, want := fmt.Sprint(last.X.Label, last.Series),
		"Cost (EUR) at frames=3[{today 2 [{3 5 0  false}]} {dear 2 [{3 4 0  false}]}]"; got != want {
		t.Errorf("the last panel is %s, want %s", got, want)
	}
	if _, ok := composed(t, cases[1:]...).Overview.Plot.(document.Scatter); !ok {
		t.Error("a panel lacks a case, so its colours differ from the legend's")
	}
}

func TestProvenance(t *testing.T) {
	changed := func(frames int64) result.Case {
		return with(swept("dear", frames, caseOf("cost", "1")), func(c *result.Case) {
			c.Changes = []result.Change{{Table: "Processes", Label: "welding", Column: "Labour cost", Old: "1000", New: "1200"}}
			c.Limits, c.Notes, c.Stats = []string{"cost <= 5"}, []string{"HiGHS would help."},
				result.Stats{Solver: "builtin", Subproblems: 600}
		})
	}
	r := &result.Result{
		Version: "1.2", Illustrative: true, Inputs: []result.Input{{Name: "data.xlsx", SHA256: "ab12"}},
		Cases: []result.Case{swept("today", 1, caseOf("cost", "1")), changed(1), changed(2)},
	}
	doc, err := Document(r, func(int) (Domain, error) { return nil, nil })
	if err != nil {
		t.Fatal(err)
	}
	const change = "dear|Processes|welding|Labour cost|1,000|1,200\n"
	expect(t, textOf(doc), "Illustrative data", "data.xlsx|ab12", change, "not "+change+change, "dear|cost <= 5|1\n",
		"Program|EcoFront 1.2",
		"Solver|the embedded solver", "Subproblems solved|1,200",
		"Cases “dear, frames=1” and “dear, frames=2”: HiGHS would help.")
}

var machines = []model.Variable{{Name: "saw"}, {Name: "press"}, {Name: "robot"}}

// workshop is a domain whose variables are machines.
type workshop struct{}

func (workshop) Model() *model.Model             { return &model.Model{Variables: machines} }
func (workshop) Question() string                { return "Which machines?" }
func (workshop) Noun() document.Noun             { return document.Noun{One: "plan", Many: "plans"} }
func (workshop) Summary(s model.Solution) string { return fmt.Sprint(len(s), " machines") }

func (workshop) Decisions(s model.Solution) []result.Decision {
	return mapped(s, func(v model.Value) result.Decision {
		return result.Decision{Topic: "Machine", Choice: machines[v.Variable].Name}
	})
}

func (workshop) Explain(c document.Case) ([]string, []document.Section) {
	return []string{"A.", "B.", "C.", fmt.Sprint(len(c.Highlights), " highlights.")},
		[]document.Section{{Title: "Machines"}}
}

func TestADomainLendsItsWords(t *testing.T) {
	compose := func(points ...string) (*report.Document, error) {
		return Document(&result.Result{Cases: []result.Case{caseOf("cost time", points...)}},
			func(int) (Domain, error) { return workshop{}, nil })
	}
	doc, err := compose("1 9: saw", "2 2: saw press", "9 1: robot")
	if err != nil {
		t.Fatal(err)
	}
	expect(t, textOf(doc), "Which machines? The aims", "2|balanced|2|2|2 machines", "Machine|saw|saw; press|robot",
		"3 highlights.", "not solution")
	if len(doc.Findings) != 4 || len(doc.MoreFindings) != 4 {
		t.Errorf("the first page has %q, and the sections %q", doc.Findings, doc.MoreFindings)
	}
	if _, err := compose("1 1: laser"); err == nil {
		t.Error("a solution of another model was accepted")
	}
}
