package cli

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/query"
	"github.com/ecofront/ecofront/apps/internal/terminal"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

func (a *app) printAnswer(saved *result.Result, answer *query.Case, q query.Question, v view) error {
	c := &saved.Cases[answer.Index]
	w, err := newWording(saved, answer.Index)
	if err != nil {
		return err
	}
	a.printHeading(saved, c, w.noun)
	if len(q.Where) > 0 {
		a.say("Matching %s: %s.", strings.Join(q.Where, " and "), w.noun.Count(answer.Matching))
	}
	if 0 < answer.Matching && answer.Matching < answer.Total && answer.Comparison == nil && !v.shares && !v.measures {
		a.say("Best, balanced and knee refer to these alone.")
	}
	if answer.Weights != nil && len(answer.Points) > 0 {
		a.say("Ranked by %s; a score of 0 would be best in all of them.", weightsText(c, answer.Weights))
	}
	if q.Knees && answer.Matching > 0 && q.Points == nil && q.Compare == nil && !slices.ContainsFunc(answer.Points, func(p query.Point) bool { return p.Knee > 0 }) {
		a.say("There is no knee: the front does not bend towards the ideal between its ends.")
	}
	switch {
	case answer.Comparison != nil:
		a.printComparison(c, w.noun, answer.Comparison)
	case v.shares:
		a.printShares(w.noun, answer.Shares)
	case v.measures:
		a.printMeasures(w.noun, answer.Points)
	case len(q.Points) > 0:
		for _, p := range answer.Points {
			a.printPoint(c, w.noun, p)
		}
	case answer.Prices != nil:
		a.printLadder(c, answer.Prices, w.noun)
	case answer.Price != nil:
		a.printAtPrice(c, w, answer.Price, answer.Points)
	default:
		a.printPoints(c, w, answer.Points)
	}
	return nil
}

func percent(share float64) string { return strconv.FormatFloat(100*share, 'f', 1, 64) + " %" }

func weightsText(c *result.Case, weights []float64) string {
	var texts []string
	for i, weight := range weights {
		texts = append(texts, c.Objectives[i].Name+" "+percent(weight))
	}
	return document.Enumerate(texts, len(texts))
}

func (a *app) printPoint(c *result.Case, noun document.Noun, p query.Point) {
	a.say("")
	a.say("%s", joinFilled(": ", noun.Name(p.ID), joinFilled(", ", classText(&p.Point), remarkText(p))))
	for i, o := range c.Objectives {
		a.say("  %s: %s", o.Name, document.FormatAmount(p.Values[i], o.Unit))
	}
	for _, d := range p.Taken() {
		a.say("  %s", decisionText(d))
	}
	for _, m := range p.Measures {
		a.say("  %s: %s", m.Name, m.Text())
	}
	switch {
	case p.Winning != nil:
		a.say("It wins under weights such as %s.", weightsText(c, p.Winning.Weights))
		for i := range p.Winning.Least {
			a.say("  weight of %s: from %s to %s", c.Objectives[i].Name, percent(p.Winning.Least[i]), percent(p.Winning.Most[i]))
		}
	case p.Support == engine.Supported && len(c.Objectives) > 1:
		a.say("It never wins alone: under its best weights it ties with extreme points.")
	case p.Support == engine.Unsupported && len(c.Objectives) > 1:
		a.say("No weights make it win, although nothing beats it in every objective.")
	}
}

func decisionText(d result.Decision) string {
	if d.Amount == nil {
		return d.Label()
	}
	return d.Label() + " (" + document.FormatAmount(*d.Amount, d.Unit) + ")"
}

func (a *app) printComparison(c *result.Case, noun document.Noun, comparison *query.Comparison) {
	table := terminal.Table{Columns: []terminal.Column{{}}}
	for _, id := range comparison.Points {
		table.Columns = append(table.Columns, terminal.Column{Heading: noun.Name(id), Numeric: true})
	}
	for i, o := range c.Objectives {
		row := []string{document.WithUnit(o.Name, o.Unit)}
		for _, id := range comparison.Points {
			row = append(row, document.FormatNumber(c.Points[id-1].Values[i]))
		}
		table.Rows = append(table.Rows, row)
	}
	differences := slices.Clone(comparison.Different)
	slices.SortStableFunc(differences, func(x, y query.Difference) int {
		first := func(d query.Difference) int {
			return slices.IndexFunc(comparison.Different, func(other query.Difference) bool { return other.Topic == d.Topic })
		}
		return first(x) - first(y)
	})
	for _, d := range differences {
		table.Rows = append(table.Rows, differenceRow(d))
	}
	a.printTable(table)
	a.say("")
	if len(comparison.Shared) == 0 {
		a.say("They share no decision.")
	}
	a.printList("They share:", comparison.Shared, decisionText)
	for _, finding := range comparison.Findings {
		a.say("%s", finding)
	}
}

func differenceRow(d query.Difference) []string {
	row := []string{document.WithUnit(result.Decision{Topic: d.Topic, Choice: d.Choice}.Label(), d.Unit)}
	for _, amount := range d.Amounts {
		switch {
		case amount.Sign() == 0:
			row = append(row, "-")
		case d.Plain:
			row = append(row, "yes")
		default:
			row = append(row, document.FormatNumber(amount))
		}
	}
	return row
}

func (a *app) printList(lead string, decisions []result.Decision, text func(result.Decision) string) {
	if len(decisions) > 0 {
		a.say("%s", lead)
	}
	for _, d := range decisions {
		a.say("  - %s", text(d))
	}
}

func (a *app) printShares(noun document.Noun, shares []result.Share) {
	table := terminal.Table{Columns: []terminal.Column{{Heading: noun.Many, Numeric: true}, {Heading: "share", Numeric: true}, {Heading: "decision"}}}
	for _, s := range shares {
		label := result.Decision{Topic: s.Topic, Choice: s.Choice}.Label()
		table.Rows = append(table.Rows, []string{strconv.Itoa(s.Points), percent(s.Share.Float64()), label})
	}
	a.printTable(table)
}

func (a *app) printMeasures(noun document.Noun, points []query.Point) {
	if len(points) == 0 || len(points[0].Measures) == 0 {
		a.say("There are no measures; the points of a scenario study have them.")
		return
	}
	// Lists are long, and so come last.
	var first, last []terminal.Column
	for _, m := range points[0].Measures {
		_, numeric := m.Value.(model.Number)
		if _, isList := m.Value.([]string); isList {
			last = append(last, terminal.Column{Heading: m.Name})
		} else {
			first = append(first, terminal.Column{Heading: m.Name, Numeric: numeric})
		}
	}
	table := terminal.Table{Columns: slices.Concat([]terminal.Column{{Heading: noun.One, Numeric: true}}, first, last)}
	for _, p := range points {
		row := make([]string, len(table.Columns))
		row[0] = strconv.Itoa(p.ID)
		for _, m := range p.Measures {
			if j := slices.IndexFunc(table.Columns, func(c terminal.Column) bool { return c.Heading == m.Name }); j > 0 {
				row[j] = m.Text()
			}
		}
		table.Rows = append(table.Rows, row)
	}
	a.printTable(table)
}
