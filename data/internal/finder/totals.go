package finder

import (
	"math"
	"strings"

	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/data/internal/numeral"
	"github.com/ecofront/ecofront/data/internal/tabular"
)

var totalWords = naming.Words("total", "totals", "subtotal", "subtotals", "sum", "average", "mean", "Σ", "∑", "gesamt", "insgesamt",
	"Summe", "Gesamtsumme", "Zwischensumme", "Ergebnis", "Gesamtergebnis", "Teilergebnis", "Mittelwert", "Durchschnitt")

// isTotal accepts a label alone only where the row cannot be data. An option may well be called
// "average" or "total recycling", so a row that could be data must have the bare word as its label,
// and either add up or be calculated.
func (s *rowScanner) isTotal(r int, shape rowShape) bool {
	if shape.numbers == 0 {
		return false
	}
	labelled, bare, calculated := false, false, true
	for c := max(0, s.area.Left-1); c < s.area.Right; c++ {
		if cell := s.grid.Content(r, c); cell.Origin >= grid.Stored {
			calculated = calculated && cell.Formula && !s.grid.Content(r-1, c).Formula
		} else if cell.Text != "" {
			first, _, _ := strings.Cut(cell.Text, " ")
			last := cell.Text[strings.LastIndexByte(cell.Text, ' ')+1:]
			isLabel := totalWords.Has(first) || last != first && totalWords.Has(last)
			labelled, bare = labelled || isLabel, bare || isLabel && first == cell.Text
			calculated = calculated && !cell.MeantAsNumber()
		}
	}
	if labelled && shape.lacksName && (shape.names <= 1 || !s.seen[shape.first]) {
		return true
	}
	return (bare || shape.names == 0) && (calculated || s.group.match(s.layout, r) || s.all.match(s.layout, r))
}

// sums adds up rows under each decimal mark, as far as they have been asked for.
type sums struct {
	rows   []int
	added  int
	totals map[int][2]float64
}

// match reports whether each number in a row is its column's sum over at least two rows.
func (s *sums) match(l *layout, row int) bool {
	if s.totals == nil {
		s.totals = map[int][2]float64{}
	}
	matches := len(s.rows) >= 2
	for i, column := range l.columns {
		if !tabular.Numeric(column.Kind) {
			continue
		}
		total := s.totals[i]
		for _, r := range s.rows[s.added:] {
			value, _ := readings(l.grid.Content(r, l.at[i]))
			total[0], total[1] = total[0]+value[0], total[1]+value[1]
		}
		s.totals[i] = total
		if value, ok := readings(l.grid.Content(row, l.at[i])); ok {
			near := func(mark int) bool { return math.Abs(value[mark]-total[mark]) <= 1e-9*math.Abs(total[mark]) }
			matches = matches && (near(0) || near(1))
		}
	}
	s.added = len(s.rows)
	return matches
}

// readings returns a cell's value under each decimal mark, taking the other where one has none.
func readings(cell grid.Content) (values [2]float64, ok bool) {
	n, ok := numeral.Parse(cell.Text, "")
	for mark := range values {
		if values[mark] = n.Value[mark].Float64(); !n.Valid[mark] {
			values[mark] = n.Value[1-mark].Float64()
		}
	}
	return values, ok
}
