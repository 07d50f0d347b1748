package matrix

import (
	"fmt"
	"math"
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/totals"
)

// line returns the cells of a row or column. Those where it crosses a possible total are blank,
// since a corner may hold anything.
func (a *axis) line(position int, other *axis) []data.Cell {
	cells := make([]data.Cell, len(other.positions))
	for i, line := range other.positions {
		if !totals.Named(other.innermost(line).Text) {
			cells[i] = a.at(line, position)
		}
	}
	return cells
}

// evidence weighs a row or column with a total's name against those kept before it.
func (g *Grid) evidence(a, other *axis, position int, kept []int, known map[string]bool) totals.Evidence {
	label, line := a.innermost(position), a.line(position, other)
	e := totals.Evidence{
		Named:   true,
		Claimed: slices.ContainsFunc(keysOf(label), func(key string) bool { return known[key] }),
	}
	if e.Claimed || len(kept) == 0 {
		return e
	}
	var all, group totals.Tally
	largest, rated := 0.0, 0
	for i, p := range kept {
		if i > 0 && p != kept[i-1]+1 {
			group = totals.Tally{}
		}
		cells := a.line(p, other)
		all.Add(cells)
		group.Add(cells)
		if slices.ContainsFunc(cells, data.Cell.IsNumber) {
			rated++
		}
		for _, cell := range cells {
			largest = max(largest, math.Abs(totals.Rough(cell)))
		}
	}
	numbers, outsized := 0, 0
	for _, cell := range line {
		if cell.IsNumber() {
			numbers++
		}
		if largest > 0 && math.Abs(totals.Rough(cell)) > 1.5*largest {
			outsized++
		}
	}
	previous := a.innermost(kept[len(kept)-1])
	twin, beside := other.find(label), other.find(previous)
	// A triangle may leave a factor out of one header, and then the lack of a twin says nothing.
	couldBeOption := twin >= 0 || beside < 0
	// One line shows too little of the scale, and has no total.
	offScale := rated > 1 && numbers > 0 && 2*outsized >= numbers
	e.AddsUp = numbers > 0 && (all.Matches(line) || group.Matches(line))
	switch {
	case e.AddsUp:
		// An option is not rated against its own factor, but a total takes in all.
		spansFactors := beside >= 0 && !isNothing(a.at(beside, position)) ||
			twin >= 0 && !isNothing(a.at(twin, kept[len(kept)-1]))
		unlisted := len(known) > 0 && slices.ContainsFunc(keysOf(previous), func(key string) bool { return known[key] })
		e.Unfit = !couldBeOption || offScale || spansFactors || unlisted
		e.Contested = !e.Unfit
	case twin < 0:
		e.Unfit = offScale || numbers == 0 && !couldBeOption
	default:
		e.Contested = offScale
	}
	return e
}

// find returns the last position with a label, or -1.
func (a *axis) find(label data.Cell) int {
	keys := keysOf(label)
	for _, position := range slices.Backward(a.positions) {
		for _, line := range a.lines {
			if slices.ContainsFunc(keysOf(a.at(line, position)), func(key string) bool { return slices.Contains(keys, key) }) {
				return position
			}
		}
	}
	return -1
}

// dropTotals takes out the totals of both axes. A name is judged once: where one of its two lines is
// a total, so is the other, which in a triangle is empty.
func (g *Grid) dropTotals(known map[string]bool) {
	type suspect struct {
		axis     *axis
		position int
		verdict  totals.Verdict
	}
	var suspects []suspect
	isTotal := map[string]bool{}
	for _, axes := range [][2]*axis{{g.columns, g.rows}, {g.rows, g.columns}} {
		a, other := axes[0], axes[1]
		if len(a.positions) > 2*MostOptions {
			return
		}
		var kept []int
		for _, position := range a.positions {
			verdict, label := totals.Data, a.innermost(position)
			if totals.Named(label.Text) {
				verdict = totals.Judge(g.evidence(a, other, position, kept, known))
				suspects = append(suspects, suspect{a, position, verdict})
				isTotal[data.Key(label.Text)] = isTotal[data.Key(label.Text)] || verdict == totals.Total
			}
			if verdict != totals.Total {
				kept = append(kept, position)
			}
		}
	}
	told := map[string]bool{}
	for _, s := range suspects {
		label, other := s.axis.innermost(s.position), g.other(s.axis)
		key := data.Key(label.Text)
		rated := slices.ContainsFunc(s.axis.line(s.position, other), func(cell data.Cell) bool { return !isNothing(cell) })
		switch {
		case s.verdict == totals.Total, isTotal[key] && (!rated || s.verdict == totals.Doubtful):
			g.omitted = append(g.omitted, omission{s.axis, s.position, true})
		case told[key] || known[key]:
		case s.verdict == totals.Doubtful:
			told[key] = true
			g.doubts.Add(label.Place, fmt.Sprintf("the %s %s may be an option, or a total of those before it",
				s.axis.noun, data.Quote(label.Text)),
				"remove it if it is a total; otherwise rename it, or list it in a table with the columns Factor and Option")
		case rated:
			told[key] = true
			g.notes = append(g.notes,
				fmt.Sprintf("The %s %s (%v) is read as an option, since it is no sum or mean of the others.",
					s.axis.noun, data.Quote(label.Text), label.Place))
		}
	}
	for _, o := range g.omitted {
		o.axis.positions = slices.DeleteFunc(o.axis.positions, func(p int) bool { return p == o.position })
	}
}

// Doubtful reports whether some line may be an option or a total.
func (g *Grid) Doubtful() bool { return g.doubts != nil }

func (g *Grid) other(a *axis) *axis {
	if a == g.rows {
		return g.columns
	}
	return g.rows
}
