package html

import (
	"math"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/flat"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

// These types are the data that the scripts read; page/front.js describes them in JSDoc.
type (
	reportData struct {
		One   string     `json:"one"`
		Many  string     `json:"many"`
		Cases []caseData `json:"cases"`
	}
	caseData struct {
		Name       string       `json:"name"`
		Status     string       `json:"status"`
		Notices    []string     `json:"notices"`
		Findings   []string     `json:"findings"`
		Objectives []objective  `json:"objectives"`
		Points     []point      `json:"points"`
		Segments   []segment    `json:"segments"`
		Hues       []string     `json:"hues,omitempty"`
		Hull       [][2]float64 `json:"hull"`
		Arrows     [][2]float64 `json:"arrows"`
		Names      []string     `json:"names"`
		// Decisions holds each decision with each of its values once, since points share most.
		Decisions []decision `json:"decisions"`
		// Today is a case of its own with one point, so that the page can compare it like any other.
		Today  *caseData      `json:"today,omitempty"`
		Ladder *report.Ladder `json:"ladder,omitempty"`
	}
	objective struct {
		Name   string `json:"name"`
		Unit   string `json:"unit"`
		Max    bool   `json:"max"`
		Places int    `json:"places"`
	}
	point struct {
		// Point brings whatever result.json has under its own key, unless a field below takes the key.
		result.Point
		// Values are text, because a number of JavaScript would round them.
		Values  []string `json:"values"`
		Reason  string   `json:"reason,omitempty"`
		Summary string   `json:"summary,omitempty"`
		Beats   bool     `json:"beats,omitempty"`
		Hue     int      `json:"hue,omitempty"`
		// Gap is the largest regret.
		Gap float64 `json:"gap,omitempty"`
		// Solutions lists for each solution its places in Decisions.
		Solutions [][]int `json:"solutions"`
	}
	decision struct {
		Name int    `json:"name"`
		Text string `json:"text"`
		// Number is the exact value, or empty for a text.
		Number string `json:"number,omitempty"`
	}
)

func newReport(doc *report.Document) reportData {
	cases := lo.Map(doc.Cases, func(c report.Case, _ int) caseData { return newCase(doc, c) })
	return reportData{One: doc.Noun.One, Many: doc.Noun.Many, Cases: cases}
}

func newCase(doc *report.Document, c report.Case) caseData {
	data := caseData{
		Name: c.Name, Status: c.Status,
		// The top of the page has said these already.
		Notices: lo.Without(c.Notices, doc.Notices...), Findings: lo.Without(c.Findings, doc.Findings...),
		Objectives: make([]objective, len(c.Objectives)), Points: make([]point, len(c.Points)),
		Hull: pairs(c.Hull), Arrows: pairs(c.Arrows), Ladder: c.Ladder,
	}
	for k, o := range c.Objectives {
		column := lo.Map(c.Points, func(p report.Point, _ int) model.Number { return p.Values[k] })
		data.Objectives[k] = objective{o.Column().Name, o.Unit, o.Sense == model.Max, document.Decimals(column...)}
	}
	decisions := dictionary{names: report.Places(c.DecisionNames), known: map[decisionKey]int{}, entries: []decision{}}
	for i, p := range c.Points {
		shown := &data.Points[i]
		*shown = point{Point: p.Point, Reason: p.Reason, Summary: p.Summary, Beats: c.BeatsToday(p), Hue: p.Hue}
		shown.Gap = min(p.LargestRegret.Float64(), math.MaxFloat64)
		// The page has the decisions through Solutions, in far fewer bytes, and shows no measures.
		shown.Decisions, shown.Measures = nil, nil
		for _, value := range p.Values {
			shown.Values = append(shown.Values, value.String())
		}
		for _, solution := range p.Descriptions() {
			shown.Solutions = append(shown.Solutions, decisions.places(solution))
		}
	}
	data.Segments, data.Hues = newSegments(&c, &decisions), c.Hues
	data.Names, data.Decisions = append([]string{}, c.DecisionNames...), decisions.entries
	if c.Today != nil {
		today := report.Case{Name: c.Name, Objectives: c.Objectives, Points: []report.Point{*c.Today}}
		for _, d := range c.Today.Cells {
			today.DecisionNames = append(today.DecisionNames, d.Name)
		}
		data.Today = new(newCase(doc, today))
	}
	return data
}

// pairs returns the places of marks, or none if any is beyond what JSON can hold.
func pairs(marks []document.Mark) [][2]float64 {
	places := make([][2]float64, len(marks))
	for i, m := range marks {
		if sum := m.X + m.Y; math.IsInf(sum, 0) || math.IsNaN(sum) {
			return places[:0]
		}
		places[i] = [2]float64{m.X, m.Y}
	}
	return places
}

// dictionary numbers the distinct decisions of a case.
type dictionary struct {
	names   map[string]int
	known   map[decisionKey]int
	entries []decision
}

type decisionKey struct {
	name, value string
	kind        document.CellKind
}

func (d *dictionary) places(solution report.Description) []int {
	places := make([]int, 0, len(solution.Cells))
	for _, one := range solution.Cells {
		if one.Value.Kind == document.BlankCell {
			continue
		}
		key := decisionKey{one.Name, flat.Plain(one.Value), one.Value.Kind}
		place, ok := d.known[key]
		if !ok {
			entry := decision{Name: d.names[one.Name], Text: one.Value.String()}
			if key.kind != document.TextCell {
				entry.Number = key.value
			}
			place, d.known[key], d.entries = len(d.entries), len(d.entries), append(d.entries, entry)
		}
		places = append(places, place)
	}
	return places
}
