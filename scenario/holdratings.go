package scenario

import (
	"cmp"
	"slices"

	"github.com/ecofront/ecofront/data"
)

var roughly = arithmetic[float64]{cmp.Compare[float64], func(a, b float64) float64 { return a + b },
	func(sum float64, count int) float64 { return sum / float64(count) }}

// drawnCells returns what addRatings makes of the table's cells, for each that ratedCells yields.
func (h *holder) drawnCells(tables []*data.Table) func(a, b int) drawn {
	t, find := tableNamed(tables, ratingsSchema.Name), h.optionFinder()
	from := origin{rows: t.Rows, directions: max(0, directionsAt(t))}
	expertOf := map[string]int{}
	for expert, name := range h.experts {
		expertOf[data.Key(name)] = expert
	}
	filled := map[[3]int]cellAt{}
	for i, row := range t.Rows {
		if row[ratingColumn].Blank {
			continue
		}
		a := find(row[sideA+factorColumn].Text, row[sideA+optionColumn].Text)
		b := find(row[sideB+factorColumn].Text, row[sideB+optionColumn].Text)
		expert := 0
		if hasExperts(t) {
			expert = expertOf[data.Key(row[expertAt].Text)]
		}
		filled[[3]int{expert, a, b}] = cellAt{t, i, ratingColumn}
		if from.isSymmetric(i) {
			filled[[3]int{expert, b, a}] = cellAt{t, i, ratingColumn}
		}
	}
	return func(a, b int) drawn {
		var votes []drawn
		for expert := range max(1, len(h.experts)) {
			at, found := filled[[3]int{expert, a, b}]
			// Where two cells state one rating, the first of them that varies counts.
			if back, both := filled[[3]int{expert, b, a}]; both && h.impacts == nil && !h.varies(at) {
				at, found = back, true
			}
			if found {
				votes = append(votes, h.cell(at))
			} else if h.options[a].factor == h.options[b].factor {
				votes = append(votes, fixed(zero))
			}
		}
		return h.drawnCombination(votes)
	}
}

func (h *holder) varies(at cellAt) bool {
	_, varies := h.cells[at]
	return varies
}

func (h *holder) drawnCombination(votes []drawn) drawn {
	switch len(votes) {
	case 0:
		return h.parameter("blank_rating", h.rules.BlankRating)
	case 1:
		return votes[0]
	}
	return func(figures []float64) float64 {
		ratings := make([]float64, 0, 16)
		for _, vote := range votes {
			ratings = append(ratings, vote(figures))
		}
		return roughly.combine(h.rules.Combine, ratings)
	}
}

// drawnRating returns that of a pair, given the cells.
func (h *holder) drawnRating(cell func(a, b int) drawn, a, b int) drawn {
	if h.impacts == nil {
		return cell(a, b)
	}
	there, back := cell(a, b), cell(b, a)
	return func(figures []float64) float64 { return there(figures) + back(figures) }
}

// impactRow returns where among the numbers the impacts of an option begin, and adds them the first time.
func (h *holder) impactRow(cell func(a, b int) drawn, a int) int {
	if _, found := h.impactRows[a]; !found {
		h.impactRows[a] = len(h.numbers)
		for b := range h.options {
			h.numbers = append(h.numbers, cell(a, b))
		}
	}
	return h.impactRows[a]
}

// staysConsistent reports whether a bundle's balances hold. It works them out in the space given.
func (h *holder) staysConsistent(bundle heldBundle, numbers, balances []float64, tolerance float64) bool {
	// A balance has many terms, each of which is rounded.
	const rounding = 1e-9
	clear(balances)
	for _, row := range bundle.impactRows {
		for b, impact := range numbers[row:][:len(balances)] {
			balances[b] += impact
		}
	}
	for f, a := range bundle.options {
		if slices.Max(balances[h.factors[f].first:h.factors[f].end])-balances[a] > tolerance+rounding {
			return false
		}
	}
	return true
}
