package terminal

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/query"
	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// printHeld prints a row for each case in which a point is held.
func (pr *Printer) printHeld(saved *result.Result, held *query.Held) error {
	c := &saved.Cases[held.Index]
	w, err := newWording(saved, study.Rebuilt(saved), held.Index)
	if err != nil {
		return err
	}
	name, summary := "Today's "+w.noun.One, ""
	if held.Point > 0 {
		name = w.noun.Name(held.Point)
		if solutions := c.Points[held.Point-1].Solutions; len(solutions) > 0 {
			summary = w.summary(solutions[0])
		}
	}
	pr.Say("%s", joinFilled(": ", fmt.Sprintf("%s of %q, held in every case", name, held.Case), summary))
	table := Table{Columns: []Column{left("case")}}
	for _, o := range c.Objectives {
		table.Columns = append(table.Columns, right(document.WithUnit(o.Name, o.Unit)), right("best"))
	}
	table.Columns = append(table.Columns, right("beats today"), right("payback"), left("remark"))
	for _, h := range held.Cases {
		row := make([]string, len(table.Columns))
		for i := range min(len(h.Values), len(c.Objectives)) {
			if row[1+2*i] = document.FormatRough(h.Values[i], ""); h.Best != nil {
				row[2+2*i] = document.FormatRough(h.Best[i], "")
			}
		}
		row[0] = h.Name
		last := row[len(row)-3:]
		if held.Point > 0 {
			last[0], last[1] = againstToday(h)
		}
		last[2] = heldRemark(c, w.noun, h)
		table.Rows = append(table.Rows, row)
	}
	pr.printTable(table)
	pr.paragraph("Best is what the case can reach in that objective alone, with a %s made for it.", w.noun.One)
	if slices.ContainsFunc(saved.Cases, func(c result.Case) bool {
		return c.Status == engine.Partial || c.Within != nil || c.Continuous || c.Subset != "" && c.Subset != engine.PointsAll
	}) {
		pr.Say("The result holds only a part of each front, and so this speaks of that part.")
	}
	return nil
}

func againstToday(h query.HeldCase) (beats, payback string) {
	if h.BeatsToday != nil {
		beats = map[bool]string{true: "yes", false: "no"}[*h.BeatsToday]
	}
	if h.Investment != nil {
		payback = (&result.Payback{Low: h.Payback, High: h.Payback}).String()
	}
	return beats, payback
}

func heldRemark(c *result.Case, noun document.Noun, h query.HeldCase) string {
	var remarks []string
	if !h.Holds {
		remarks = append(remarks, "does not hold: "+document.Enumerate(h.Broken, 3))
	}
	switch {
	case h.Values == nil:
	case h.Best == nil:
		remarks = append(remarks, "the case is "+string(h.Status))
	case h.BeatenBy != nil:
		var gains []string
		for i, o := range c.Objectives[:min(len(c.Objectives), len(h.Values))] {
			if gain := h.BeatenBy.Values[i].Sub(h.Values[i]); !study.Alike(h.BeatenBy.Values[i], h.Values[i]) {
				more := map[bool]string{true: " more ", false: " less "}[gain.Sign() > 0]
				gains = append(gains, document.FormatRough(gain.Abs(), o.Unit)+more+o.Name)
			}
		}
		remarks = append(remarks, fmt.Sprintf("its %s %d has %s", noun.One, h.BeatenBy.ID, document.Enumerate(gains, 3)))
	case h.Holds:
		remarks = append(remarks, "unbeaten")
	}
	return strings.Join(remarks, "; ")
}
