package terminal

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/query"
	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// View says which parts of an answer are printed as text. The JSON has them all.
type View struct {
	JSON, Measures, Shares, Across, Explain bool
}

// Answer prints the answer to a question about a saved result.
func (pr *Printer) Answer(saved *result.Result, answer *query.Answer, q query.Question, v View) error {
	pr.Note(answer.Notes...)
	switch {
	case v.JSON:
		encoder := json.NewEncoder(pr.Out)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		return encoder.Encode(answer)
	case answer.Held != nil:
		return pr.printHeld(saved, answer.Held)
	case v.Across:
		pr.printAcross(saved, answer)
		return nil
	case v.Explain:
		return pr.explain(saved, answer.Cases)
	}
	q.Risk = q.Risk || answer.OnRisk
	for n := range answer.Cases {
		if n > 0 {
			pr.Say("")
		}
		if err := pr.printAnswer(saved, &answer.Cases[n], q, v); err != nil {
			return err
		}
	}
	return nil
}

// explain prints what the report would say about the cases, each with its whole front.
func (pr *Printer) explain(saved *result.Result, cases []query.Case) error {
	chosen := *saved
	chosen.Cases = nil
	for _, c := range cases {
		chosen.Cases = append(chosen.Cases, saved.Cases[c.Index])
	}
	chosen.Across = result.CompareCases(chosen.Cases)
	parts, err := reports.Explain(&chosen, reports.Options{Domain: study.Rebuilt(&chosen)})
	if err != nil {
		return err
	}
	for n, part := range parts {
		if n == 0 {
			pr.Say("%s", part.Heading)
		} else {
			pr.paragraph("%s:", part.Heading)
		}
		for _, sentence := range part.Sentences {
			pr.Say("  - %s", sentence)
		}
	}
	return nil
}

func (pr *Printer) printAnswer(saved *result.Result, answer *query.Case, q query.Question, v View) error {
	c := &saved.Cases[answer.Index]
	w, err := newWording(saved, study.Rebuilt(saved), answer.Index)
	if err != nil {
		return err
	}
	pr.printHeading(saved, c, w.noun)
	if len(q.Where) > 0 {
		pr.Say("Matching %s: %s.", strings.Join(q.Where, " and "),
			withSegments(c, w.noun, answer.Matching, answer.MatchingSegments))
	}
	if 0 < answer.Matching && answer.Matching < answer.Total && answer.Comparison == nil && !v.Shares && !v.Measures &&
		answer.Distinct == nil {
		pr.Say("Best, balanced and knee refer to these alone.")
	}
	if answer.Weights != nil && len(answer.Points) > 0 {
		pr.Say("Ranked by %s; a score of 0 would be best in all of them.", weightsText(c, answer.Weights))
	}
	if q.Steadiest && len(answer.Points) > 0 {
		pr.Say("Ranked by steadiness: the first stays nearest to the best in every objective, however the figures fall.")
	}
	if q.Knees && answer.Matching > 0 && q.Points == nil && q.Compare == nil &&
		!slices.ContainsFunc(answer.Points, func(p query.Point) bool { return p.Knee > 0 }) {
		pr.Say("There is no knee: the front does not bend towards the ideal between its ends.")
	}
	switch {
	case answer.Comparison != nil:
		pr.printComparison(c, w.noun, answer.Comparison)
	case v.Shares:
		pr.printShares(w.noun, answer.Shares)
	case v.Measures:
		pr.printMeasures(w.noun, answer.Points)
	case len(q.Points) > 0:
		for _, p := range answer.Points {
			pr.printPoint(c, w.noun, p)
		}
	case answer.Distinct != nil:
		pr.printDistinct(c, answer.Distinct, w.noun)
	case answer.Prices != nil:
		pr.printLadder(c, answer.Source.Points, answer.Prices, w.noun)
	case answer.Price != nil:
		pr.printAtPrice(c, w, answer.Price, answer.Points)
	default:
		pr.printPoints(c, w, answer.Points)
		pr.printSegments(c, answer.Segments)
	}
	if (q.Steadiest || q.Risk) && len(q.Points) == 0 && len(answer.Points) > 0 {
		pr.printRisks(c, w.noun, answer.Points)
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

func (pr *Printer) printPoint(c *result.Case, noun document.Noun, p query.Point) {
	pr.paragraph("%s", joinFilled(": ", noun.Name(p.ID), joinFilled(", ", classText(&p.Point), remarkText(p))))
	for i, o := range c.Objectives {
		pr.Say("  %s: %s", o.Name, document.FormatAmount(p.Values[i], o.Unit))
	}
	for _, d := range p.Taken() {
		pr.Say("  %s", decisionText(d))
	}
	for _, m := range p.Measures {
		pr.Say("  %s: %s", m.Name, m.Text())
	}
	pr.printRisk(c, p.Risk)
	switch {
	case p.Winning != nil:
		pr.Say("It wins under weights such as %s.", weightsText(c, p.Winning.Weights))
		for i := range p.Winning.Least {
			pr.Say("  weight of %s: from %s to %s", c.Objectives[i].Name, percent(p.Winning.Least[i]),
				percent(p.Winning.Most[i]))
		}
	case p.Support == engine.Supported && len(c.Objectives) > 1:
		pr.Say("It never wins alone: under its best weights it ties with extreme points.")
	case p.Support == engine.Unsupported && len(c.Objectives) > 1:
		pr.Say("No weights make it win, although nothing beats it in every objective.")
	}
}

func decisionText(d result.Decision) string {
	if d.Amount == nil {
		return d.Label()
	}
	return d.Label() + " (" + document.FormatAmount(*d.Amount, d.Unit) + ")"
}

func (pr *Printer) printComparison(c *result.Case, noun document.Noun, comparison *query.Comparison) {
	table := Table{Columns: []Column{{}}}
	for _, id := range comparison.Points {
		table.Columns = append(table.Columns, right(noun.Name(id)))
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
	pr.printTable(table)
	pr.Say("")
	if len(comparison.Shared) == 0 {
		pr.Say("They share no decision.")
	}
	pr.printList("They share:", comparison.Shared, decisionText)
	for _, finding := range comparison.Findings {
		pr.Say("%s", finding)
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

func (pr *Printer) printList(lead string, decisions []result.Decision, text func(result.Decision) string) {
	if len(decisions) > 0 {
		pr.Say("%s", lead)
	}
	for _, d := range decisions {
		pr.Say("  - %s", text(d))
	}
}

func (pr *Printer) printShares(noun document.Noun, shares []result.Share) {
	table := Table{Columns: []Column{right(noun.Many), right("share"), left("decision")}}
	for _, s := range shares {
		label := result.Decision{Topic: s.Topic, Choice: s.Choice}.Label()
		table.Rows = append(table.Rows, []string{strconv.Itoa(s.Points), percent(s.Share.Float64()), label})
	}
	pr.printTable(table)
}

func (pr *Printer) printMeasures(noun document.Noun, points []query.Point) {
	if len(points) == 0 || len(points[0].Measures) == 0 {
		pr.Say("There are no measures; the points of a scenario study have them.")
		return
	}
	// Lists are long, and so come last.
	var first, last []Column
	for _, m := range points[0].Measures {
		_, numeric := m.Value.(model.Number)
		if _, isList := m.Value.([]string); isList {
			last = append(last, left(m.Name))
		} else {
			first = append(first, Column{Heading: m.Name, Numeric: numeric})
		}
	}
	table := Table{Columns: slices.Concat([]Column{right(noun.One)}, first, last)}
	for _, p := range points {
		row := make([]string, len(table.Columns))
		row[0] = strconv.Itoa(p.ID)
		for _, m := range p.Measures {
			if j := slices.IndexFunc(table.Columns, func(c Column) bool { return c.Heading == m.Name }); j > 0 {
				row[j] = m.Text()
			}
		}
		table.Rows = append(table.Rows, row)
	}
	pr.printTable(table)
}
