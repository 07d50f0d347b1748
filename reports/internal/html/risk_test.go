package html

import (
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/internal/csv"
	"github.com/ecofront/ecofront/reports/result"
)

func TestRisksAreShownAndSorted(t *testing.T) {
	doc := plans()
	// Plan 3 was not held.
	for n, holds := range map[int]float64{0: 0.5, 1: 0.9999, 3: 1, 4: 0.25} {
		p := &doc.Cases[0].Points[n]
		high := []model.Number{p.Values[0].Add(model.Int(300)), p.Values[1]}
		p.Risk = &result.Risk{Low: p.Values, Median: p.Values, High: high, Regret: high, Holds: model.Float(holds)}
		p.LargestRegret = model.Int(1).Sub(p.Risk.Holds).Div(model.Int(2))
	}
	doc.Cases[0].Points[1].Risk.Payback = &result.Payback{Low: new(model.Int(4)), Median: new(model.Int(9))}
	doc.Cases[0].Points[1].Risk.Breaks = "<b>cap"
	b := open(t, doc)
	b.expect("#facts table:nth-of-type(2) tbody tr",
		"Cost (EUR) 2,000 to 2,300|Output 60.5|Largest gap < 0.1 %|Unbeaten 0.0 %|Holds > 99.9 %|"+
			"Most often broken <b>cap|Payback 4.0 to never")
	var want strings.Builder
	if err := csv.Render(&want, doc); err != nil || !strings.Contains(want.String(), ",0.00005,0,0.9999,4,9,never\n") {
		t.Fatal(err, want.String())
	}
	if got := b.download(); got != want.String() {
		t.Errorf("saved\n%s\nwant\n%s", got, &want)
	}
	for _, key := range []string{"holds", "gap"} {
		b.click("#sort-" + key)
		b.expect("#points tbody th", "4|2|1|5|3")
	}
}
