package scenario

// A held scenario keeps its bundle. Its values follow the ratings and the scores, and it holds as
// long as it meets the rules.

import (
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/kind"
	"github.com/ecofront/ecofront/engine/model"
)

// Uncertain returns the scores and the ratings.
func (p *Problem) Uncertain(tables []*data.Table) (cells []kind.Cells) {
	for _, t := range tables {
		for j, c := range t.Columns {
			if t.Name == optionsSchema.Name && j >= scoreColumns || t.Name == ratingsSchema.Name && j == ratingColumn {
				cells = append(cells, kind.Cells{Name: c.Name, Table: t, Column: j})
			}
		}
	}
	return cells
}

// Carry returns the bundle with the same options, and the rules that it breaks here.
func (p *Problem) Carry(from *Problem, s model.Solution) (held model.Solution, broken []string, ok bool) {
	find := p.optionFinder()
	var bundle []int
	for _, a := range from.bundle(s) {
		b := find(from.factorOf(a).name, from.options[a].name)
		if b < 0 {
			return nil, []string{"there is no option " + from.fullName(a)}, false
		}
		bundle = append(bundle, b)
	}
	if len(bundle) != len(p.factors) {
		return nil, []string{"the factors differ"}, false
	}
	slices.Sort(bundle)
	held = solution(bundle, p.pairVariables())
	return held, kind.Broken(p.Model().Rows, held), true
}

// optionFinder returns a function that finds an option by the names in a table, or returns -1.
// The factor may be empty.
func (p *Problem) optionFinder() func(factor, name string) int {
	index := map[[2]string]int{}
	for a, o := range p.options {
		index[[2]string{p.factorOf(a).name, o.name}] = a
		index[[2]string{data.Key(p.factorOf(a).name), data.Key(o.name)}], index[[2]string{"", data.Key(o.name)}] = a, a
	}
	return func(factor, name string) int {
		if a, found := index[[2]string{factor, name}]; found {
			return a
		}
		if a, found := index[[2]string{data.Key(factor), data.Key(name)}]; found {
			return a
		}
		return -1
	}
}

// drawn is a number that follows the figures of a draw.
type drawn func(figures []float64) float64

func fixed(n model.Number) drawn {
	value := n.Float64()
	return func([]float64) float64 { return value }
}

// holder values bundles in floats.
type holder struct {
	*Problem
	// cells and parameters have the indices of the figures.
	cells      map[cellAt]int
	parameters map[string]int
	// numbers are the ratings and scores that some bundle needs, which a draw works out once.
	numbers []drawn
	bundles []heldBundle
	// minRating and weakRating are nil where they rule nothing out.
	minRating, weakRating drawn
	tolerance             drawn
	impactRows            map[int]int
}

type cellAt struct {
	table       *data.Table
	row, column int
}

// heldBundle has its options, and indices into the holder's numbers.
type heldBundle struct {
	options, pairs []int
	// impactRows has the first impact of each option, under cross-impact balances.
	impactRows []int
	// sums has the terms of each objective.
	sums [][]int
}

// Hold prepares to value bundles. Ratings, scores, tolerance and the parameters that are ratings can vary.
func (p *Problem) Hold(holding kind.Holding) (func() kind.Valuer, error) {
	h := &holder{Problem: p, cells: map[cellAt]int{}, parameters: map[string]int{}, impactRows: map[int]int{}}
	var faults data.Faults
	for n, f := range holding.Figures {
		switch {
		case f.Table != nil:
			h.cells[cellAt{f.Table, f.Row, f.Column}] = n
		case slices.Contains([]string{"min_rating", "weak_rating", "blank_rating"}, f.Name),
			f.Name == "tolerance" && p.rules.CrossImpact:
			h.parameters[f.Name] = n
		default:
			f.Refuse(&faults, f.Name+" cannot be drawn from a range", "sweep it instead")
		}
	}
	if len(faults) > 0 || len(holding.Solutions) == 0 {
		return nil, faults.Err()
	}
	h.minRating = h.parameter("min_rating", p.rules.MinRating)
	if p.rules.MaxWeakPairs != nil {
		h.weakRating = h.parameter("weak_rating", p.rules.WeakRating)
	}
	h.tolerance = h.parameter("tolerance", &p.rules.Tolerance)
	h.addBundles(holding)
	return h.newValuer, nil
}

// parameter returns nil for one that is unset.
func (h *holder) parameter(name string, given *model.Number) drawn {
	if n, varies := h.parameters[name]; varies {
		return func(figures []float64) float64 { return figures[n] }
	}
	if given == nil {
		return nil
	}
	return fixed(*given)
}

func (h *holder) cell(at cellAt) drawn {
	if n, varies := h.cells[at]; varies {
		return func(figures []float64) float64 { return figures[n] }
	}
	return fixed(at.table.Rows[at.row][at.column].Number)
}

func (h *holder) addBundles(holding kind.Holding) {
	cell, score := h.drawnCells(holding.Tables), h.drawnScores(holding.Tables)
	// A rating is known by its two options, and a score by its option and a negative number.
	known := map[[2]int]int{}
	number := func(key [2]int, of func() drawn) int {
		if _, found := known[key]; !found {
			known[key], h.numbers = len(h.numbers), append(h.numbers, of())
		}
		return known[key]
	}
	for _, s := range holding.Solutions {
		bundle := h.bundle(s)
		held := heldBundle{options: bundle}
		var own []int // what the options do to themselves
		for i, a := range bundle {
			if h.rules.CrossImpact {
				held.impactRows = append(held.impactRows, h.impactRow(cell, a))
				own = append(own, held.impactRows[i]+a)
			}
			for _, b := range bundle[i+1:] {
				held.pairs = append(held.pairs, number([2]int{a, b}, func() drawn { return h.drawnRating(cell, a, b) }))
			}
		}
		for _, name := range holding.Objectives {
			terms := slices.Concat(held.pairs, own)
			if i := slices.IndexFunc(h.scores, func(c data.Column) bool { return c.Name == name }); i >= 0 {
				terms = nil
				for _, a := range bundle {
					terms = append(terms, number([2]int{a, -1 - i}, func() drawn { return score(a, i) }))
				}
			}
			held.sums = append(held.sums, terms)
		}
		h.bundles = append(h.bundles, held)
	}
}

func tableNamed(tables []*data.Table, name string) *data.Table {
	if i := slices.IndexFunc(tables, func(t *data.Table) bool { return t.Name == name }); i >= 0 {
		return tables[i]
	}
	return &data.Table{}
}

func (h *holder) drawnScores(tables []*data.Table) func(a, score int) drawn {
	t, find := tableNamed(tables, optionsSchema.Name), h.optionFinder()
	rows := map[int]int{}
	for i, row := range t.Rows {
		rows[find(row[factorColumn].Text, row[optionColumn].Text)] = i
	}
	return func(a, score int) drawn { return h.cell(cellAt{t, rows[a], scoreColumns + score}) }
}

func (h *holder) newValuer() kind.Valuer {
	numbers, balances := make([]float64, len(h.numbers)), make([]float64, len(h.options))
	return func(figures []float64, outcomes []kind.Outcome) {
		for n, number := range h.numbers {
			numbers[n] = number(figures)
		}
		for n, bundle := range h.bundles {
			for i, terms := range bundle.sums {
				sum := 0.0
				for _, term := range terms {
					sum += numbers[term]
				}
				outcomes[n].Values[i] = sum
			}
			broken := h.brokenRule(bundle, numbers, figures)
			if broken == "" && h.rules.CrossImpact && !h.staysConsistent(bundle, numbers, balances, h.tolerance(figures)) {
				broken = "no option is outweighed by another of its factor"
			}
			outcomes[n].Broken = broken
		}
	}
}

// tie is how far apart two ratings may be and still count as equal, since a sum of floats is rounded.
const tie = 1e-12

func (h *holder) brokenRule(bundle heldBundle, numbers, figures []float64) string {
	if h.minRating != nil {
		least := h.minRating(figures) - tie
		if slices.ContainsFunc(bundle.pairs, func(pair int) bool { return numbers[pair] < least }) {
			return "no pair is rated below the minimum"
		}
	}
	if h.weakRating == nil {
		return ""
	}
	weak, most := 0, h.weakRating(figures)+tie
	for _, pair := range bundle.pairs {
		if numbers[pair] <= most {
			weak++
		}
	}
	if weak > *h.rules.MaxWeakPairs {
		return "only so many pairs are weak"
	}
	return ""
}
