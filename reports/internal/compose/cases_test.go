package compose

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

func TestAFurnaceAtAnyPriceIsNotRecommended(t *testing.T) {
	priced := func(name, price string) result.Case {
		return named(name, caseOf("cost CO2e", "100 90: saw", "120 20: saw filter", price+" 10: saw furnace"))
	}
	doc := composed(t, priced("fair", "200"), priced("absurd", "9000000"))
	expect(t, strings.Join(doc.MoreFindings, "\n"), "In every case, the solution with the lowest CO2e has furnace.",
		"In every case, the balanced solution has filter.", "is no reason to take a decision", "not lowest cost")
	expect(t, textOf(doc), "not Worth considering in every case", "not stays in play")

	doc = composed(t, named("A", caseOf("cost CO2e", "1 9: saw", "9 1: press")),
		named("B", caseOf("cost CO2e", "1 9: press", "9 1: saw")))
	expect(t, textOf(doc), "Somewhere on the front in every case: saw and press.", "not In every case, the")
}

func TestTheCasesDrawnVaryEveryParameter(t *testing.T) {
	for _, sizes := range [][2]int{{11, 4}, {4, 11}, {2, 50}, {12, 12}, {23, 3}} {
		var cases []result.Case
		for n := range sizes[0] * sizes[1] {
			c := caseOf("cost time", fmt.Sprint(n/sizes[1], n%sizes[1]))
			c.Sweep = result.Parameters{
				{Name: "wage", Value: c.Points[0].Values[0]}, {Name: "demand", Value: c.Points[0].Values[1]},
			}
			cases = append(cases, named(result.CaseName("", c.Sweep), c))
		}
		wages, demands := map[float64]int{}, map[float64]int{}
		doc := composed(t, cases...)
		for _, s := range doc.Overview.Plot.(document.Scatter).Series {
			if doc.Cases[int(s.Marks[0].X)*sizes[1]+int(s.Marks[0].Y)].Omitted {
				t.Errorf("%s is drawn, but marked as omitted", s.Name)
			}
			wages[s.Marks[0].X]++
			demands[s.Marks[0].Y]++
		}
		for axis, drawn := range []map[float64]int{wages, demands} {
			for _, times := range drawn {
				if len(drawn) != min(sizes[axis], 12) || times > (12+sizes[axis]-1)/sizes[axis] {
					t.Fatalf("of %v cases, those drawn have the wages %v and the demands %v", sizes, wages, demands)
				}
			}
		}
	}
}

func TestCasesAreComparedInRoundFiguresThatStillDiffer(t *testing.T) {
	compared := func(a, b string) string {
		return textOf(composed(t, named("A", caseOf("cost", a)), named("B", caseOf("cost", b))))
	}
	expect(t, compared("193289.8", "250000.25"), "is 193,290 EUR in “A” and 250,000 EUR in “B”")
	expect(t, compared("193289.8", "193289.9"), "is 193,289.8 EUR in “A” and 193,289.9 EUR in “B”")
}

func TestALinearModelLeadsWithTheChoicesThatDiffer(t *testing.T) {
	c := caseOf("cost time", "1 9", "2 2", "9 1")
	for n, sites := range []string{"open_A", "open_B open_C", "open_A open_C"} {
		solution := result.Solution{{Variable: "licence", Value: model.Int(1)}}
		for j := range 30 {
			flow := model.Float(float64(100+n) + float64(j%2)/2)
			solution = append(solution, result.Value{Variable: fmt.Sprint("flow", j), Value: flow})
		}
		solution = append(solution, result.Value{Variable: "trucks", Value: model.Int(int64(n + 1))})
		for site := range strings.FieldsSeq(sites) {
			solution = append(solution, result.Value{Variable: site, Value: model.Int(1)})
		}
		c.Points[n].Solutions[0] = solution
	}
	expect(t, textOf(composed(t, c)), "|open_B, open_C, trucks = 2, flow0 = 101", "not |licence",
		"none.\nopen_A|1||1\nopen_B||1|\nopen_C||1|1\ntrucks|1|2|3\nflow0, flow2")
}

func TestACaseWhoseListIsCutWasNotStopped(t *testing.T) {
	cut := with(stopped(caseOf("+score", "50", "45")), func(c *result.Case) { c.Cut = true })
	doc := composed(t, named("A", cut), named("B", caseOf("+score", "9")))
	expect(t, strings.Join(doc.Notices, " "), "the list is cut after the best 2", "not stopped")
}
