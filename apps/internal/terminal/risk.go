package terminal

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/ecofront/ecofront/apps/internal/query"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

var (
	drawNoun   = document.Noun{One: "draw", Many: "draws"}
	figureNoun = document.Noun{One: "figure", Many: "figures"}
)

// printAssumptions prints what a check has understood of the uncertainty, which may be nil.
func (pr *Printer) printAssumptions(u *result.Uncertainty) {
	if u == nil {
		return
	}
	for _, a := range u.Assumptions {
		how := ""
		if a.Each {
			how = ", each on its own"
		} else if a.Figures > 1 {
			how = ", together"
		}
		if a.Triangular {
			how += ", triangular"
		}
		pr.Say("  varies:      %s, %s (%s%s)", a.Name, a.Range, figureNoun.Count(a.Figures), how)
	}
	pr.Say("  draws:       %d, from the seed %d", u.Asked, u.Seed)
}

// printRisks prints how those of the points that were held fare in the draws, and then today's plan.
func (pr *Printer) printRisks(c *result.Case, noun document.Noun, points []query.Point) {
	u := c.Uncertainty
	switch {
	case u == nil:
		return
	case u.Draws == 0:
		pr.paragraph("The run ended before the uncertain figures were drawn.")
		return
	}
	draws := drawNoun.Count(u.Draws)
	if u.Draws < u.Asked {
		draws += " (the run was stopped short of " + document.Int(u.Asked).String() + ")"
	}
	pr.paragraph("In %s from the ranges that you assume, %s %d is the steadiest of all. Nine draws in ten give:", draws,
		noun.One, u.Steadiest)
	table := Table{Columns: []Column{right(noun.One)}}
	for _, o := range c.Objectives {
		table.Columns = append(table.Columns, right(document.WithUnit(o.Name, o.Unit)))
	}
	table.Columns = append(table.Columns, right("regret"), right("on front"), right("holds"), right("beats today"),
		right("payback"))
	largest := c.LargestRegret()
	for _, p := range points {
		if p.Risk != nil {
			table.Rows = append(table.Rows, riskRow(strconv.Itoa(p.ID), p.Risk, largest))
		}
	}
	if today := c.RiskOf(0); today != nil {
		table.Rows = append(table.Rows, riskRow("today", today, largest))
	}
	pr.printTable(table)
	pr.paragraph("Regret: how far behind the best %s it may fall, as a share of an objective's range.", noun.One)
	if id := u.SteadiestHolding; id > 0 {
		pr.Say("Of those that hold far more often, %s %d is the steadiest: it holds in %s of the draws.", noun.One, id,
			document.FormatPercent(c.RiskOf(id).Holds))
	}
	if u.Within != nil {
		pr.Say("Only a short list of %s was held. No other beats its stand-in by more than %s.",
			noun.Count(len(c.BySteadiness())), vectorText(u.Within))
	}
}

func riskRow(name string, r *result.Risk, largest func(*result.Risk) model.Number) []string {
	row := []string{name}
	for i := range r.Low {
		row = append(row, rangeText(r.Low[i], r.High[i]))
	}
	for _, share := range []model.Number{largest(r), r.OnFront, r.Holds} {
		row = append(row, document.FormatPercent(share))
	}
	row = append(row, "", "")
	if r.BeatsToday != nil {
		row[len(row)-2] = document.FormatPercent(*r.BeatsToday)
	}
	if r.Payback != nil {
		row[len(row)-1] = r.Payback.String()
	}
	return row
}

func rangeText(low, high model.Number) string {
	text := func(n model.Number) string { return document.FormatRough(n, "") }
	return joinFilled(" to ", slices.Compact([]string{text(low), text(high)})...)
}

// withSteadiest marks the steadiest point of the case among some points, and adds it if they lack it.
func withSteadiest(c *result.Case, points []query.Point) []query.Point {
	if !c.HasRisk() || len(c.Points) < 2 {
		return points
	}
	id := c.Uncertainty.Steadiest
	n := slices.IndexFunc(points, func(p query.Point) bool { return p.ID == id })
	if n < 0 {
		if n = slices.IndexFunc(points, func(p query.Point) bool { return p.ID > id }); n < 0 {
			n = len(points)
		}
		points = slices.Insert(points, n, query.Point{Point: c.Points[id-1]})
	}
	points[n].Steadiest = true
	return points
}

// withFeatured adds the points that the report of the case features under uncertainty.
func withFeatured(c *result.Case, points []query.Point) []query.Point {
	if !c.HasRisk() {
		return points
	}
	points = slices.Clone(points)
	for _, s := range c.Uncertainty.Swings {
		if s.Point > 0 {
			points = append(points, query.Point{Point: c.Points[s.Point-1]})
		}
	}
	slices.SortFunc(points, func(a, b query.Point) int { return a.ID - b.ID })
	return slices.CompactFunc(points, func(a, b query.Point) bool { return a.ID == b.ID })
}

// printRisk prints the lines on one point that is shown in full.
func (pr *Printer) printRisk(c *result.Case, r *result.Risk) {
	if r == nil {
		return
	}
	pr.Say("In %s from the ranges that you assume:", drawNoun.Count(c.Uncertainty.Draws))
	for i, o := range c.Objectives {
		pr.Say("  %s: %s in nine of ten, median %s, regret %s", document.WithUnit(o.Name, o.Unit),
			rangeText(r.Low[i], r.High[i]), document.FormatRough(r.Median[i], ""), document.FormatRough(r.Regret[i], ""))
	}
	text := fmt.Sprintf("  on the front in %s, holds in %s",
		document.FormatPercent(r.OnFront), document.FormatPercent(r.Holds))
	if r.BeatsToday != nil {
		text += ", beats today in " + document.FormatPercent(*r.BeatsToday)
	}
	pr.Say("%s", text)
	if r.Breaks != "" {
		pr.Say("  broken most often: %s", r.Breaks)
	}
	if r.Payback != nil {
		pr.Say("  payback: %s", r.Payback)
	}
}
