package html

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

// mills has a segment from (0, 100) to an open end at (40, 60), and one from (40, 40) to (100, 0).
func mills() *report.Document {
	doc := plans()
	c := &doc.Cases[0]
	c.Objectives = []document.Objective{{Name: "cost", Unit: "EUR"}, {Name: "CO2e", Unit: "t"}}
	c.Points = []report.Point{
		plan(1, 0, 100, "extreme", "steel", 0), plan(2, 40, 40, "extreme", "oak", 1), plan(3, 100, 0, "extreme", "oak", 2),
	}
	at := func(x, y int64) []model.Number { return []model.Number{model.Int(x), model.Int(y)} }
	amount := func(name string, n int) []report.Decision {
		return []report.Decision{{Name: name, Value: document.Int(n)}}
	}
	c.DecisionNames, c.Hues = append(c.DecisionNames, "near", "far"), []string{"A: <b>", "B: line"}
	c.Segments = []report.Segment{
		{Segment: result.Segment{From: at(0, 100), To: at(40, 60), ToOpen: true}, Choice: "A: <b>",
			Ends: [2][]report.Decision{amount("near", 10), amount("far", 20)}},
		{Segment: result.Segment{From: at(40, 40), To: at(100, 0)}, Choice: "B: line", Hue: 1,
			Ends: [2][]report.Decision{amount("near", 4), amount("near", 8)}},
	}
	return doc
}

func TestTheSliderMixesTheEndsOfASegment(t *testing.T) {
	b := open(t, mills())
	b.expect("#count, #mix-title, #mix-choice", "3 plans and 2 segments|Slide along segment 2 of 2|Choice B: line")
	b.expect("#mix-facts b", "70|20|6")
	b.click("#mix-previous")
	b.expect("#mix-choice, #mix-facts b", "Choice A: <b>|20|80|5|10")
	b.press("#mix", kb.End)
	b.expect("#mix-open, #mix-facts b", "This very end is beaten by a plan of another choice.|40|60|0|20")
}

func TestLimitsCutSegmentsOnThePage(t *testing.T) {
	b := open(t, mills())
	b.press("#low-0", "10")
	b.press("#high-0", "30")
	b.expect("#count, #best-point", "0 of 3 plans and 1 of 2 segments|where your limit cuts segment 1")
	b.press("#weight-1", kb.End)
	b.expect("#mix-facts b", "30|70|2.5|15")
	b.press("#mix", kb.Home)
	b.expect("#mix-facts b", "10|90|7.5|5")
}

func TestTheSavedSelectionHasOpenEndsAndCuts(t *testing.T) {
	b := open(t, mills())
	b.press("#low-0", "10")
	b.press("#high-0", "40")
	records, err := csv.NewReader(strings.NewReader(b.download())).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, record := range records[1:] {
		for _, name := range []string{"Plan", "Cost (EUR)", "End of segment", "near", "far", "Open end (itself beaten)"} {
			got = append(got, record[slices.Index(records[0], name)])
		}
	}
	if want := "2,40,,,,no,,10,1,7.5,5,no,,40,1,,20,yes"; strings.Join(got, ",") != want {
		t.Errorf("the file has %q, want %s", records, want)
	}
}
