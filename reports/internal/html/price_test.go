package html

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/csv"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// works has the ladder 1, 2, 4, 5, which switches at 100, 250 and 20,000 EUR/t.
func works() *report.Document {
	doc := plans()
	c := &doc.Cases[0]
	c.Objectives = []document.Objective{{Name: "cost", Unit: "EUR"}, {Name: "CO2e", Unit: "kg"}}
	c.Points = []report.Point{
		plan(1, 1000, 50_000, "extreme", "steel", 0), plan(2, 2000, 40_000, "extreme", "steel", 1),
		plan(3, 3500, 38_000, "unsupported", "bamboo", 1), plan(4, 4000, 32_000, "extreme", "bamboo", 2),
		plan(5, 6000, 31_900, "extreme", "oak", 2),
	}
	c.Today = new(plan(0, 3500, 45_000, "", "steel", 0))
	c.Today.Cells = append(c.Today.Cells, report.Decision{Name: "Oven", Value: document.Text("gas")})
	c.Ladder = &report.Ladder{Of: 1, Unit: "EUR/t", Scale: model.Int(1000), Ceiling: model.Int(400), Steps: []report.Step{
		{Point: 0, To: new(model.Int(100)), FromToday: []string{"no oven"}},
		{Point: 1, From: model.Int(100), To: new(model.Int(250)), Changes: []string{"buy a saw"}, FromToday: []string{"<b>"}},
		{Point: 3, From: model.Int(250), To: new(model.Int(20_000))},
		{Point: 4, From: model.Int(20_000)},
	}}
	return doc
}

func (b tab) typePrice(price int) {
	b.t.Helper()
	evaluate[string](b, `document.getElementById("price-typed").value = ""`)
	b.press("#price-typed", fmt.Sprint(price))
}

func TestThePriceChoosesThePlanThatCostsLeastAtIt(t *testing.T) {
	doc := works()
	b := open(t, doc)
	for _, price := range []int{0, 99, 101, 249, 251, 19_999, 20_001} {
		best, least := 0, 1e18
		for _, p := range doc.Cases[0].Points {
			if total := p.Values[0].Float64() + float64(price)*p.Values[1].Float64()/1000; total < least {
				best, least = p.ID, total
			}
		}
		b.typePrice(price)
		b.expect("#chosen, #points [aria-current=true] th", fmt.Sprintf("%d|Plan %d", best, best))
	}
}

func TestThePriceSliderSaysWhatChanges(t *testing.T) {
	b := open(t, works())
	b.expect("#price-title, #price-unit, #price-verdict b", "Carbon price (CO2e)|EUR/t|At 0 EUR/t, plan 1 is best.")
	b.press("#price", strings.Repeat(kb.ArrowRight, 30))
	b.expect("#price-verdict", "At 150 EUR/t, plan 2 is best. It wins from 100 to 250 EUR/t. Against today it has "+
		"1,500 EUR less cost and 5 t less CO2e; with the price counted in, it is 2,250 EUR better.")
	b.expect("#price-changes :is(h4, li)", "Changes from today|<b>|Changes from plan 1, the step below|buy a saw")
	b.expect("#price-steps .current", "2")

	b.drag("#price", 0.3, 0.5, 0.9, 0.5)
	b.expect("#chosen", "Plan 4")
	b.press("#price-up", kb.Enter+kb.Enter) // beyond the slider's end, and no further
	b.expect("#price-verdict b", "At 20,100 EUR/t, plan 5 is best.")
	b.press("#price-down", kb.Enter+kb.Enter)
	b.expect("#price-verdict b", "At 101 EUR/t, plan 2 is best.")
	b.press("#low-0", "3000")
	if got := b.texts("#price-verdict")[0]; !strings.HasSuffix(got, "It is outside your limits.") {
		t.Errorf("the page says %q", got)
	}
}

func TestALadderWithoutTodayThatEndsInARay(t *testing.T) {
	doc := plans() // its output is maximised
	doc.Cases[0].Ladder = &report.Ladder{Of: 1, Scale: model.Int(1), Ceiling: model.Int(20), Steps: []report.Step{
		{Point: 0, To: new(model.Float(16.5))}, {Point: 1, From: model.Float(16.5), To: new(model.Int(50))},
	}}
	doc.Cases = append(doc.Cases, plans().Cases[0])
	b := open(t, doc)
	b.typePrice(20)
	b.expect("#price-title, #price-verdict, #beating, #pin-today", "Price of output|At 20, "+
		"plan 2 is best. It wins from 16.5 to 50. Against plan 1 it has 1,000 EUR more cost and 60.5 more output; "+
		"with the price counted in, it is 210 EUR better.")
	b.typePrice(60)
	b.expect("#price-verdict", "At 60, no plan is best: the front goes on improving for ever.")
	b.press("#price-down", kb.Enter)
	b.expect("#price-verdict b", "At 16.6, plan 2 is best.")
	b.press("#case", kb.ArrowDown)
	b.expect("#price-card", "")
}

func TestTodayIsDrawnAndCompared(t *testing.T) {
	doc := works()
	b := open(t, doc)
	b.painted()
	b.expect("#legend > span:nth-child(-n+3)", "●Better than today, and worse in nothing: 2|▲Others: 3|■Today")
	// The middle of today's square, and of the rightmost blue mark, which is plan 3 at the same cost.
	places := evaluate[[]float64](b, `[[2, 0xff352a1c], [1, 0xffb27200]].flatMap(([layer, colour]) => {
		const canvas = document.querySelectorAll("#scatter canvas")[layer], w = canvas.width;
		const pixels = new Uint32Array(canvas.getContext("2d").getImageData(0, 0, w, canvas.height).data.buffer);
		const solid = (at) => [0, 2, -2, 2 * w, -2 * w, w + 1, w - 1, 1 - w].every((d) => pixels[at + d] === colour);
		const at = [...pixels.keys()].findLast(solid); return [at %% w, Math.floor(at / w)] })`)
	if across, down := places[0]-places[2], places[3]-places[1]; across < -5 || across > 5 || down < 50 {
		t.Errorf("today and plan 3 are drawn at %v", places)
	}
	b.click("#beating")
	b.expect(listed, "2|3")
	b.click("#points tbody tr:first-child th")
	b.click("#pin-today")
	b.expect("#facts table:first-child tr:first-child",
		"Objective Today Plan 2|Cost (EUR) 3,500 2,000 1,500 less (42.9 %): better")
	b.expect(".differs", "Machines 0 1|Oven gas –")

	b.click("#clear")
	var want strings.Builder
	if err := csv.Render(&want, doc); err != nil || !strings.Contains(want.String(), "38000,unsupported,yes,yes") {
		t.Fatal(want.String(), err)
	}
	if got := b.download(); got != want.String() {
		t.Errorf("saved\n%s\nwant\n%s", got, &want)
	}
}

func TestThePageShowsTheSectionsOfTheOpenCase(t *testing.T) {
	const markup = `</text><img src="picture.png">`
	doc := works()
	doc.Cases = append(doc.Cases, doc.Cases[0])
	doc.Cases[1].Name, doc.Cases[1].Sections = "dear", []document.Section{{Title: "Other"}}
	columns := []document.Column{{Name: "Plan", Serial: true}, {Name: "Cost"}}
	doc.Cases[0].Sections = []document.Section{{Title: "Lines", Blocks: []document.Block{
		document.Paragraph(markup), document.Section{Title: "By step", Blocks: []document.Block{
			document.Table{Columns: columns, Rows: [][]document.Cell{
				{document.Int(1200), document.Int(1200)}, {document.Int(2), document.Number(model.Float(0.5))},
			}},
			document.Chart{Title: markup, Plot: document.Bars{
				Categories: []document.Label{{Name: markup + "\x00"}},
				Series:     []document.BarSeries{{Values: []float64{1}}},
			}},
		}},
	}}}
	b := open(t, doc)
	b.expect(".story :is(summary, details > p, h3, td, b)", "Lines (base)|"+markup+"|By step|1200|1,200.0|2|0.5|"+markup)
	got := evaluate[[]bool](b, `[...document.images].map((image) => image.naturalWidth > 0)`)
	if fmt.Sprint(got) != "[true]" {
		t.Errorf("the pictures have loaded: %v", got)
	}
	b.press("#case", kb.ArrowDown)
	b.expect(".story summary", "Other (dear)")
}
