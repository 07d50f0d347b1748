package data

import (
	"math"
	"strings"

	"github.com/ecofront/ecofront/data/internal/numeral"
)

var totalWords = words("total", "totals", "subtotal", "subtotals", "sum", "average", "mean", "Σ", "∑", "gesamt", "insgesamt",
	"Summe", "Gesamtsumme", "Zwischensumme", "Ergebnis", "Gesamtergebnis", "Teilergebnis", "Mittelwert", "Durchschnitt")

// isTotal accepts a label alone only where the row cannot be data. An option may well be called
// "average" or "total recycling", so a row that could be data must have the bare word as its label,
// and either add up or be calculated.
func (s *rowScanner) isTotal(r int, shape rowShape) bool {
	if shape.numbers == 0 {
		return false
	}
	labelled, bare, calculated := false, false, true
	for c := max(0, s.area.left-1); c < s.area.right; c++ {
		if cell := s.sheet.content(r, c); cell.origin >= stored {
			calculated = calculated && cell.formula && !s.sheet.content(r-1, c).formula
		} else if cell.text != "" {
			first, _, _ := strings.Cut(cell.text, " ")
			last := cell.text[strings.LastIndexByte(cell.text, ' ')+1:]
			isLabel := totalWords.has(first) || last != first && totalWords.has(last)
			labelled, bare = labelled || isLabel, bare || isLabel && first == cell.text
			calculated = calculated && !meantAsNumber(cell)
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
		if !column.Kind.numeric() {
			continue
		}
		total := s.totals[i]
		for _, r := range s.rows[s.added:] {
			value, _ := readings(l.sheet.content(r, l.at[i]))
			total[0], total[1] = total[0]+value[0], total[1]+value[1]
		}
		s.totals[i] = total
		if value, ok := readings(l.sheet.content(row, l.at[i])); ok {
			near := func(mark int) bool { return math.Abs(value[mark]-total[mark]) <= 1e-9*math.Abs(total[mark]) }
			matches = matches && (near(0) || near(1))
		}
	}
	s.added = len(s.rows)
	return matches
}

// readings returns a cell's value under each decimal mark, taking the other where one has none.
func readings(cell content) (values [2]float64, ok bool) {
	n, ok := numeral.Parse(cell.text, "")
	for mark := range values {
		if values[mark] = n.Value[mark].Float64(); !n.Valid[mark] {
			values[mark] = n.Value[1-mark].Float64()
		}
	}
	return values, ok
}
