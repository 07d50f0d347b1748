// Package totals tells a row or column of totals from data with a similar name. Every reader asks it.
//
// A name alone decides nothing, since an option may be called "Average". A total has a total's name,
// adds up or averages what stands before it, and is not treated as data by the rest of the input.
package totals

import (
	"math"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/data/internal/numeral"
)

var names = naming.Words("total", "totals", "subtotal", "subtotals", "sum", "sums", "average", "averages", "avg",
	"mean",
	"Σ", "∑", "Ø", "⌀", "gesamt", "insgesamt", "Summe", "Gesamtsumme", "Zwischensumme", "Zeilensumme", "Spaltensumme",
	"Aktivsumme", "Passivsumme", "Ergebnis", "Gesamtergebnis", "Teilergebnis", "Mittelwert", "Durchschnitt")

// Named reports whether a label begins or ends in a word for a sum or a mean, as "Grand total" does.
func Named(label string) bool {
	first, _, _ := strings.Cut(label, " ")
	last := label[strings.LastIndexByte(label, ' ')+1:]
	return label != "" && (names.Has(first) || last != first && names.Has(last))
}

// Evidence is what a reader knows of a row or column.
type Evidence struct {
	// Named is set if it has a total's name, and AddsUp if its numbers follow from the others.
	Named, AddsUp bool
	// Claimed is set if the rest of the input treats it as data: it is listed, rated or bounded.
	Claimed bool
	// Unfit is set if it could not be data anyway, as a row that lacks its other names.
	Unfit bool
	// Contested is set if the layout speaks against what the numbers say.
	Contested bool
}

// Verdict is how a row or column is to be read.
type Verdict uint8

// The verdicts. What is doubtful is refused, with advice on how to settle it.
const (
	Data Verdict = iota
	Total
	Doubtful
)

// Judge weighs the evidence.
func Judge(e Evidence) Verdict {
	switch {
	case !e.Named || e.Claimed:
		return Data
	case e.Unfit:
		return Total
	case e.Contested:
		return Doubtful
	case e.AddsUp:
		return Total
	}
	return Data
}

// Tally adds up lines of cells, position by position. Its zero value is empty.
type Tally struct {
	lines int
	sums  []sum
}

// sum is kept under each decimal mark, since a layout is found before the numbers are read.
type sum struct {
	total           [2]float64
	filled, nonzero int
}

// Add counts a line in. Cells that are no numbers count as blank.
func (t *Tally) Add(line []grid.Cell) {
	t.lines++
	t.sums = append(t.sums, make([]sum, max(0, len(line)-len(t.sums)))...)
	for i, cell := range line {
		values, ok := readings(cell)
		if !ok {
			continue
		}
		s := &t.sums[i]
		s.total[0], s.total[1], s.filled = s.total[0]+values[0], s.total[1]+values[1], s.filled+1
		if values[0] != 0 {
			s.nonzero++
		}
	}
}

// Matches reports whether a line has numbers, and each is the sum or the mean of at least two lines,
// to the decimals that it shows. A mean may or may not count blanks and zeros.
func (t *Tally) Matches(line []grid.Cell) bool {
	matched := false
	for i, cell := range line[:min(len(line), len(t.sums))] {
		if !cell.IsNumber() {
			continue
		}
		s := t.sums[i]
		matched = slices.ContainsFunc([]int{1, s.filled, s.nonzero, t.lines}, func(count int) bool {
			return count > 0 && (Shows(cell, s.total[0]/float64(count)) || Shows(cell, s.total[1]/float64(count)))
		})
		if !matched {
			return false
		}
	}
	return matched && t.lines >= 2
}

// Shows reports whether a cell holds a value, perhaps rounded to the cell's decimals. A whole number
// must be exact, or every rating would pass for a rounded mean.
func Shows(cell grid.Cell, value float64) bool {
	values, ok := readings(cell)
	return ok && slices.ContainsFunc(values[:], func(shown float64) bool {
		slack := 1e-9 * math.Abs(value)
		for step := 0.1; shown != math.Round(shown) && step > 1e-9; step /= 10 {
			if math.Abs(shown/step-math.Round(shown/step)) < 1e-6 {
				slack += step / 2
				break
			}
		}
		return math.Abs(shown-value) <= slack
	})
}

// Rough returns a cell's number well enough to recognise a layout, and 0 for any other cell.
func Rough(cell grid.Cell) float64 {
	values, _ := readings(cell)
	return values[numeral.Point]
}

// readings returns a cell's value under each decimal mark, taking the other where one has none.
func readings(cell grid.Cell) (values [2]float64, ok bool) {
	n, ok := numeral.Parse(cell.Text, "")
	for mark := range values {
		values[mark] = n.Value[mark].Float64()
		if !n.Valid[mark] || mark == int(numeral.Comma) && grid.OriginOf(cell) >= grid.Stored {
			values[mark] = n.Value[1-mark].Float64()
		}
	}
	return values, ok
}
