package html

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	chrome "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/choice"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/csv"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

const (
	listed = "#points tbody th"
	facts  = "#facts tbody tr"
)

func plan(id int, cost, output float64, support, material string, machines int) report.Point {
	return report.Point{
		Point: result.Point{
			ID: id, Values: []model.Number{model.Float(cost), model.Float(output)},
			Proven: true, Support: engine.Support(support),
		},
		Description: report.Description{Summary: material + " frames", Cells: []report.Decision{
			{Name: "Material", Value: document.Text(material)}, {Name: "Machines", Value: document.Int(machines)},
		}},
	}
}

func plans() *report.Document {
	doc := &report.Document{
		Title: "Frames", Noun: document.Noun{One: "plan", Many: "plans"}, Findings: []string{"Plan 1 costs least."},
		Cases: []report.Case{{
			Name: "base", Status: "complete", DecisionNames: []string{"Material", "Machines"},
			Objectives: []document.Objective{{Name: "cost", Unit: "EUR"}, {Name: "output", Sense: model.Max}},
			Points: []report.Point{
				plan(1, 1000, 0, "extreme", "steel", 0), plan(2, 2000, 60.5, "extreme", "steel", 1),
				plan(3, 3500, 65, "unsupported", "bamboo", 1), plan(4, 4000, 90, "extreme", "bamboo", 2),
				plan(5, 5000, 100, "extreme", "Dünnblech", 2),
			},
		}},
	}
	doc.Cases[0].Points[1].Reason = "balanced"
	return doc
}

// sphere returns a front of n points in three objectives, the second of them maximised.
func sphere(n int) *report.Document {
	random, doc := rand.New(rand.NewPCG(5, 6)), plans()
	c := &doc.Cases[0]
	c.Objectives, c.Points = append(c.Objectives, document.Objective{Name: "time"}), nil
	for range n {
		x, y, z := math.Abs(random.NormFloat64()), math.Abs(random.NormFloat64()), math.Abs(random.NormFloat64())
		scale := 1e6 / math.Sqrt(x*x+y*y+z*z)
		p := plan(0, math.Round(2e6-x*scale), math.Round(y*scale), "extreme", "steel", random.IntN(9))
		p.Values = append(p.Values, model.Float(math.Round(2e6-z*scale)))
		c.Points = append(c.Points, p)
	}
	slices.SortFunc(c.Points, func(a, b report.Point) int { return a.Values[0].Cmp(b.Values[0]) })
	for i := range c.Points {
		c.Points[i].ID = i + 1
	}
	return doc
}

func TestBrushingFiltersTheTable(t *testing.T) {
	b := open(t, plans())
	b.expect(listed, "1|2|3|4|5")
	b.drag("#scatter", 0.5, 0.02, 0.85, 0.6)
	b.expect(listed, "3|4")
	b.expect("#count", "2 of 5 plans")
	b.click("#clear")
	b.expect(listed, "1|2|3|4|5")

	b.drag("#parallel", 0.25, 0.05, 0.25, 0.5) // the cheaper part of the first axis
	b.expect(listed, "1|2")
	b.drag("#parallel", 0.75, 0.05, 0.75, 0.7) // and the greater part of the second
	b.expect(listed, "2")
	b.expect("#chosen", "Plan 2")
}

func TestAClickShowsTheDecisions(t *testing.T) {
	b := open(t, plans())
	b.expect("#chosen", "Plan 2")
	r := b.reach("#scatter")
	orange := evaluate[[]float64](b, `{ const canvas = document.querySelectorAll("#scatter canvas")[1];
		const pixels = new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer);
		const at = pixels.indexOf(0xff009fe6); [at %% canvas.width, Math.floor(at / canvas.width)] }`)
	b.do(chromedp.MouseClickXY(r.X+orange[0], r.Y+orange[1])) // the only unsupported plan
	b.expect(facts, "Cost (EUR) 3,500|Output 65.0|Material bamboo|Machines 1")
	b.expect("#points [aria-current=true] th", "3")

	b.click("#points tbody tr:last-child .brief")
	b.expect(facts, "Cost (EUR) 5,000|Output 100.0|Material Dünnblech|Machines 2")
}

func TestTheHullAndRaysAreDrawn(t *testing.T) {
	doc := plans()
	doc.Cases[0].Hull = []document.Mark{{X: 1000}, {X: 2000, Y: 60.5}, {X: 4000, Y: 90}, {X: 5000, Y: 100}}
	doc.Cases[0].Arrows = []document.Mark{{X: 5000, Y: 100}, {X: 9000, Y: 110}}
	b := open(t, doc)
	b.expect("#legend > span:nth-last-child(-n+2) b", "- -|→")
	// The axes must grow to hold the arrow, whose tip then lies at their far end.
	across := evaluate[float64](b, `{ const canvas = document.querySelector("#scatter canvas");
		const pixels = new Uint32Array(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer);
		pixels.reduce((most, colour, at) => (colour === 0xffa779cc ? Math.max(most, at %% canvas.width) : most), 0)
			/ canvas.width }`)
	if across < 0.9 || across > 0.97 {
		t.Errorf("the ray ends at %.2f of the chart's width", across)
	}
}

func TestEverythingWorksByKeyboard(t *testing.T) {
	b := open(t, plans())
	b.press("#scatter", kb.ArrowRight+kb.ArrowRight)
	b.expect("#chosen", "Plan 4")
	b.press("#parallel", kb.Home)
	b.expect("#chosen", "Plan 1")
	b.press("#sort-1", kb.Enter)
	b.expect(listed, "5|4|3|2|1")
	b.press("#sort-match", kb.Tab+kb.ArrowUp+kb.ArrowUp)
	b.expect("#points :focus", "3")
	b.press("#low-1", "60.5")
	b.press("#high-0", "4000")
	b.expect(listed, "4|3|2")
	b.press("#search", "BAMB")
	b.expect(listed, "4|3")
	b.press("#search", "x")
	b.expect("#count, #chosen", "0 of 5 plans|No plan")
	b.press("#clear", kb.Enter)
	b.expect("#count", "5 plans")
}

func TestWeightsRankAsTheEngineDoes(t *testing.T) {
	doc := sphere(300)
	var values [][]model.Number
	for _, p := range doc.Cases[0].Points {
		values = append(values, p.Values)
	}
	set, err := choice.New(values, []model.Sense{model.Min, model.Max, model.Min})
	if err != nil {
		t.Fatal(err)
	}
	b := open(t, doc)
	b.press("#weight-0", kb.Home+kb.ArrowRight)
	b.press("#weight-1", kb.End)
	ranking, _ := set.Rank([]float64{5, 100, 50})
	var ids []string
	for _, r := range ranking[:40] {
		ids = append(ids, strconv.Itoa(r.Point+1))
	}
	b.expect(listed, strings.Join(ids[:20], "|"))
	b.expect("#best-point, #chosen", "Plan "+ids[0]+"|Plan "+ids[0])
	b.expect(".share", "3 %|65 %|32 %")
	b.click("#next")
	b.expect(listed, strings.Join(ids[20:], "|"))
}

func TestTwoPointsSideBySideAcrossCases(t *testing.T) {
	doc := plans()
	dear := doc.Cases[0]
	dear.Name, dear.Findings = "dear", []string{"One plan is left."}
	dear.Points = []report.Point{plan(1, 2500, 60.5, "extreme", "steel", 3)}
	dear.Points[0].Alternatives = []report.Description{plan(1, 0, 0, "", "oak", 1).Description}
	doc.Cases = append(doc.Cases, dear,
		report.Case{Name: "strict", Status: "infeasible", Notices: []string{"No plan meets the limits."}})

	b := open(t, doc)
	b.click("#points tbody tr:first-child th")
	b.click("#pin")
	b.click("#points tbody tr:nth-child(2) th")
	b.expect(facts,
		"Cost (EUR) 1,000 2,000 1,000 more (100.0 %): worse|Output 0.0 60.5 60.5 more: better|Machines 0 1|Material steel")
	b.click("#pin")
	b.click("#pin")
	b.press("#case", kb.ArrowDown)
	b.expect("#facts table:first-child tr",
		"Objective Plan 2 of base Plan 1 of dear|Cost (EUR) 2,000 2,500 500 more (25.0 %): worse|Output 60.5 60.5 the same")
	b.expect(".differs", "Machines 1 3")
	b.press("#solution", kb.ArrowDown)
	b.expect(".differs", "Material steel oak")

	b.press("#case", kb.ArrowDown)
	b.expect(".notice, #workspace, #count", "No plan meets the limits.")
	b.press("#case", kb.Home)
	b.expect(listed, "1|2|3|4|5")
}

func TestFrontsOfOneObjectiveOrOnePointOrNone(t *testing.T) {
	doc := plans()
	c := &doc.Cases[0]
	c.Objectives, c.Points[1].Reason = c.Objectives[:1], ""
	for i := range c.Points {
		c.Points[i].Values = []model.Number{model.Int(1<<60 + int64(i)<<12 + 1)}
	}
	b := open(t, doc)
	b.expect("#parallel-card, .weight", "")
	b.expect("#facts tbody tr:first-child", "Cost (EUR) 1,152,921,504,606,846,977|Material steel")
	b.drag("#scatter", 0.3, 0.02, 0.9, 0.4)
	b.expect(listed, "4|5")

	c.Points = c.Points[:1]
	open(t, doc).expect("#views, #chosen, #pin", "Plan 1")
	c.Points = nil
	open(t, doc).expect("#explorer, #findings li", "Plan 1 costs least.")
}

// download saves the selection and returns the file's content.
func (b tab) download() string {
	folder := b.t.TempDir()
	if _, err := chromedp.CallBrowser(b.ctx, chrome.SetDownloadBehavior, chrome.SetDownloadBehaviorParams{
		Behavior: chrome.SetDownloadBehaviorBehaviorAllow, DownloadPath: folder,
	}); err != nil {
		b.t.Fatal(err)
	}
	b.click("#download")
	for ; b.ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
		if content, _ := os.ReadFile(filepath.Join(folder, "selection.csv")); len(content) > 0 {
			return string(content)
		}
	}
	b.t.Fatal("no file was saved")
	return ""
}

func TestTheSelectionIsSavedLikeFrontCSV(t *testing.T) {
	for _, decisions := range []int{2, 300} {
		doc := plans()
		c := &doc.Cases[0]
		c.Points[2] = plan(3, 3500, 65, "unsupported", "=1+1", -1)
		c.Points[3] = plan(4, 4000, 90, "extreme", "a \"b\",\nc", 2)
		for len(c.DecisionNames) < decisions {
			c.DecisionNames = append(c.DecisionNames, fmt.Sprint("x", len(c.DecisionNames)))
		}
		b := open(t, doc)
		b.press("#low-0", "3000")
		c.Points = c.Points[2:]
		var want strings.Builder
		if err := csv.Render(&want, doc); err != nil {
			t.Fatal(err)
		}
		if got := b.download(); got != want.String() {
			t.Errorf("saved\n%s\nwant\n%s", got, &want)
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	const markup = `</script><script>document.body.id="ran"</script><img src="picture.png"><!--`
	doc := plans()
	table := document.Table{Title: markup, Note: markup, Columns: []document.Column{{Name: markup}},
		Rows: [][]document.Cell{{document.Text(markup)}}}
	doc.Title, doc.Question, doc.Notices, doc.Findings = markup, markup, []string{markup}, []string{markup}
	doc.Summary, doc.Provenance = &table, []document.Table{table}
	c := &doc.Cases[0]
	c.Name, c.Objectives[0], c.DecisionNames[0] = markup, document.Objective{Name: markup, Unit: markup}, markup
	c.Points[1] = plan(2, 2000, 60, "extreme", "<script>", 1)
	c.Points[1].Cells[0].Name, c.Points[1].Reason = markup, "balanced"+markup
	doc.Cases = append(doc.Cases, *c)

	b := open(t, doc)
	b.expect("h1", markup)
	b.expect("#facts table:nth-of-type(2) tbody tr:first-child", markup+" <script>")
	b.expect("#points [aria-current=true] .brief", "balanced"+markup+"<script> frames")
	if got := evaluate[string](b,
		`[document.scripts.length, document.images.length, document.body.id].join()`); got != "2,0," {
		t.Errorf("scripts, pictures and the body's id are %s", got)
	}
}

func TestALargeFrontNeedsNoLargePage(t *testing.T) {
	doc := sphere(25_000)
	b := open(t, doc)
	b.drag("#scatter", 0.3, 0.2, 0.7, 0.6)
	limits := evaluate[[]float64](b,
		`["low-0", "high-0", "low-1", "high-1"].map((id) => document.getElementById(id).valueAsNumber)`)
	inside := 0
	for _, p := range doc.Cases[0].Points {
		if x, y := p.Values[0].Float64(), p.Values[1].Float64(); limits[0] <= x && x <= limits[1] && limits[2] <= y &&
			y <= limits[3] {
			inside++
		}
	}
	b.expect("#count", document.Int(inside).String()+" of 25,000 plans")
	if elements := evaluate[int](b, `document.querySelectorAll("*").length`); inside < 1000 || elements > 1000 {
		t.Errorf("%d points are inside the brush, and the page has %d elements", inside, elements)
	}
}

func TestOneDocumentGivesTheSameBytes(t *testing.T) {
	var first, second bytes.Buffer
	if Render(&first, sphere(50)) != nil || Render(&second, sphere(50)) != nil ||
		!bytes.Equal(first.Bytes(), second.Bytes()) {
		t.Error("the two pages differ")
	}
}

func BenchmarkRender25000(b *testing.B) {
	doc := sphere(25_000)
	for b.Loop() {
		if err := Render(new(bytes.Buffer), doc); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkPage25000 measures the time from an input to the second frame after it, by when its
// effect is on the screen.
func BenchmarkPage25000(b *testing.B) {
	for _, input := range []struct{ name, id, values string }{
		{"limit", "high-0", "1990000, 1900000"}, {"weight", "weight-0", "20, 80"}, {"search", "search", `"steel", "ste"`},
	} {
		b.Run(input.name, func(b *testing.B) {
			page, turn := open(b, sphere(25_000)), 0
			page.reach("#scatter")
			page.painted()
			for b.Loop() {
				turn++
				evaluate[bool](page,
					`{ const e = document.getElementById(%q); e.value = [%s][%d]; e.dispatchEvent(new Event("input"));
					new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done(true)))) }`, input.id,
					input.values, turn%2)
			}
		})
	}
}
