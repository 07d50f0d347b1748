package matrix

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/ledger"
)

// MostOptions bounds the options of a pool, whose pairs grow with the square.
const MostOptions = 500

// Matrix is what a matrix says.
type Matrix struct {
	// Ratings has a cell for each pair of options of different factors, the earlier factor first.
	// Where the two halves differ, the cells of the lower half follow, the later factor first.
	Ratings []Rating
	// Symmetric is set where both halves hold the same ratings.
	Symmetric bool
	// OneHalf is set where the other half is absent, blank or all zeros.
	OneHalf bool
	// Notes say which layout and factors were recognised, and what was left out.
	Notes []string
	// idle are the cells of the body that are not used.
	idle []ledger.Entry
}

// Rating is a cell of a matrix. Its value may be blank or faulty.
type Rating struct {
	A, B  Option
	Value data.Value
}

// Grouped reports whether anything tells the factors of the matrix. A matrix of factors against
// factors, as in an influence analysis, has none.
func (g *Grid) Grouped(known []Option) bool {
	columns, _ := g.columns.labels(g.rows)
	rows, _ := g.rows.labels(g.columns)
	from, _ := g.group(columns, rows, known)
	return from != ""
}

// Headed returns the options whose factors the headers name, most of them twice.
func (g *Grid) Headed() (options []Option) {
	columns, _ := g.columns.labels(g.rows)
	rows, _ := g.rows.labels(g.columns)
	for _, l := range append(columns, rows...) {
		if l.Factor != "" {
			options = append(options, l.Option)
		}
	}
	return options
}

// Certain reports whether the grid is beyond doubt a matrix: it is about square, or it reads. A table
// whose few score columns are named like its factors is neither.
func (g *Grid) Certain() bool {
	if columns, rows := len(g.columns.positions), len(g.rows.positions); 3*min(columns, rows) >= 2*max(columns, rows) &&
		columns > 3 {
		return true
	}
	return g.reads(nil)
}

func (g *Grid) reads(known []Option) bool {
	_, err := g.Read(known)
	return err == nil
}

// Read reads the matrix. Known options, which may be none, supply factors and names that it lacks.
func (g *Grid) Read(known []Option) (*Matrix, error) {
	m, err := g.read(known)
	if err == nil || len(g.columns.lines) != 2 && len(g.rows.lines) != 2 {
		return m, err
	}
	// Sorting a matrix by its options scatters the factors, which then span nothing.
	g.columns.scattered, g.rows.scattered = true, true
	m, secondErr := g.read(known)
	g.columns.scattered, g.rows.scattered = false, false
	if secondErr != nil {
		return nil, err
	}
	return m, nil
}

func (g *Grid) read(known []Option) (*Matrix, error) {
	if most := max(len(g.columns.positions), len(g.rows.positions)); most > MostOptions {
		return nil, data.Faults{TooMany(g.Sheet.Place, most)}
	}
	columns, faults := g.columns.labels(g.rows)
	rows, more := g.rows.labels(g.columns)
	faults = slices.Concat(g.doubts, faults, more)
	if faults != nil {
		return nil, faults.Err()
	}
	from, faults := g.group(columns, rows, known)
	if faults == nil {
		faults = append(repeats(columns), repeats(rows)...)
	}
	if faults != nil {
		return nil, faults.Err()
	}
	factors, faults := unite(columns, rows)
	if faults != nil {
		return nil, faults.Err()
	}
	h := g.halves(factors, columns, rows)
	if len(known) > 0 && (from == fromCodes || from == fromBlocks) {
		how, faults := rename(factors, known)
		if faults != nil {
			return nil, faults.Err()
		}
		from += source(how)
	}
	m, layout := h.matrix(slices.Concat(factors...))
	if g.Impacts {
		m, layout, h.inner = h.impacts(slices.Concat(factors...)), "impacts of the rows on the columns", nil
	}
	var names []string
	for _, options := range factors {
		names = append(names, fmt.Sprintf("%s (%d)", options[0].Factor, len(options)))
	}
	m.Notes = append([]string{fmt.Sprintf("The ratings in %s were read as %s, with %s: %s.",
		g.Sheet.Place, layout, from, strings.Join(names, ", "))}, g.notes...)
	if len(h.inner) > 0 {
		m.Notes = append(m.Notes,
			fmt.Sprintf("Ratings between options of one factor, as in %s, are not used: a bundle never holds both.",
				h.inner[0].Place))
	}
	return m, nil
}

// TooMany is the fault of a pool beyond MostOptions.
func TooMany(place data.Place, options int) data.Fault {
	return data.Fault{Place: place, Cause: fmt.Sprintf("there are %d options", options),
		Mend: fmt.Sprintf("keep to at most %d", MostOptions)}
}

func (g *Grid) cell(row, column int) data.Cell {
	return g.Sheet.At(g.rows.positions[row], g.columns.positions[column])
}

func isNothing(cell data.Cell) bool {
	return unrated(cell) || cell.IsNumber() && strings.Trim(cell.Text, "0.,") == ""
}

const asPadding = "marks of the matrix's empty parts"

// halves holds the two cells of each pair.
type halves struct {
	pairs [][2]int
	// upper has the cells whose row is the earlier option. A cell that the matrix lacks is blank
	// and has no place.
	upper, lower []data.Value
	// inner has the ratings within factors, and innerPairs the row and the column of each.
	inner      []data.Value
	innerPairs [][2]int
	// within are the cells within factors and the fillers, and padding the zeros of each half.
	within  []ledger.Entry
	padding [2][]ledger.Entry
}

func (g *Grid) halves(factors [][]Option, columns, rows []label) halves {
	var factorOf []int
	for f, options := range factors {
		factorOf = append(factorOf, slices.Repeat([]int{f}, len(options))...)
	}
	options := slices.Concat(factors...)
	columnOf, rowOf := indices(options, columns), indices(options, rows)
	at := func(a, b int) data.Cell {
		if rowOf[a] < 0 || columnOf[b] < 0 {
			return data.Cell{}
		}
		cell := g.cell(rowOf[a], columnOf[b])
		if unrated(cell) {
			return data.Cell{Place: cell.Place}
		}
		return cell
	}
	var h halves
	var upper, lower, inner []data.Cell
	for a := range options {
		for b := range options {
			if factorOf[a] < factorOf[b] {
				h.pairs, upper, lower = append(h.pairs, [2]int{a, b}), append(upper, at(a, b)), append(lower, at(b, a))
			}
			if rowOf[a] < 0 || columnOf[b] < 0 || g.cell(rowOf[a], columnOf[b]).Blank() {
				continue
			}
			entry := ledger.Entry{Area: ledger.Cell(g.rows.positions[rowOf[a]], g.columns.positions[columnOf[b]])}
			switch cell := at(a, b); {
			case factorOf[a] == factorOf[b] && !isNothing(cell):
				entry.Role, entry.As = ledger.Unused, "a rating within one factor"
				h.within = append(h.within, entry)
				inner, h.innerPairs = append(inner, cell), append(h.innerPairs, [2]int{a, b})
			case factorOf[a] == factorOf[b] || cell.Blank():
				entry.Role, entry.As = ledger.Heading, asPadding
				h.within = append(h.within, entry)
			case isNothing(cell):
				entry.Role, entry.As = ledger.Heading, asPadding
				half := min(1, max(0, factorOf[a]-factorOf[b]))
				h.padding[half] = append(h.padding[half], entry)
			}
		}
	}
	cells := slices.Concat(upper, lower)
	if g.Impacts {
		cells = append(cells, inner...)
	}
	values := data.ReadNumbers(cells)
	h.upper, h.lower, h.inner = values[:len(upper)], values[len(upper):][:len(lower)], values[2*len(upper):]
	if !g.Impacts && inner != nil {
		h.inner = []data.Value{{Place: inner[0].Place}}
	}
	return h
}

// indices returns where each option is among the labels, or -1.
func indices(options []Option, labels []label) []int {
	index := map[[2]string]int{}
	for i, l := range labels {
		index[l.key()] = i + 1
	}
	found := make([]int, len(options))
	for i, o := range options {
		found[i] = index[o.key()] - 1
	}
	return found
}

// use ranks how much a half is used: it is absent, blank, padded with zeros, or rated.
func use(half []data.Value) (rank int) {
	for _, v := range half {
		switch {
		case v.Fault != nil || v.Number.Sign() != 0:
			return rated
		case !v.Blank:
			rank = max(rank, zeros)
		case v.Place != data.Place{}:
			rank = max(rank, blank)
		}
	}
	return rank
}

const (
	blank = iota + 1
	zeros
	rated
)

// matrix picks the half or halves that hold the ratings, and names the layout.
func (h halves) matrix(options []Option) (*Matrix, string) {
	m := &Matrix{idle: h.within}
	take := func(half []data.Value, first int) { m.take(options, h.pairs, half, first) }
	padding := map[int]string{zeros: " (the zeros in the other half are padding)"}
	upper, lower := use(h.upper), use(h.lower)
	switch {
	case upper > lower:
		take(h.upper, 0)
		m.idle = append(m.idle, h.padding[1]...)
		return m, "the upper half of a matrix" + padding[lower]
	case upper < rated:
		take(h.lower, 0)
		m.idle = append(m.idle, h.padding[0]...)
		return m, "the lower half of a matrix" + padding[upper]
	}
	take(h.upper, 0)
	m.Symmetric = slices.EqualFunc(h.upper, h.lower, func(v, w data.Value) bool {
		return v.Fault == nil && w.Fault == nil && v.Blank == w.Blank && v.Number.Cmp(w.Number) == 0
	})
	if m.Symmetric {
		return m, "a symmetric matrix"
	}
	take(h.lower, 1)
	return m, "a full matrix"
}

// take adds a rating for each pair, whose option at first becomes A.
func (m *Matrix) take(options []Option, pairs [][2]int, values []data.Value, first int) {
	for i, pair := range pairs {
		m.Ratings = append(m.Ratings, Rating{options[pair[first]], options[pair[1-first]], values[i]})
	}
}

// impacts takes every cell as it stands, with the row as A. Those within factors come last, without zeros.
func (h halves) impacts(options []Option) *Matrix {
	m := &Matrix{OneHalf: use(h.upper) < rated || use(h.lower) < rated}
	m.take(options, h.pairs, h.upper, 0)
	m.take(options, h.pairs, h.lower, 1)
	m.take(options, h.innerPairs, h.inner, 0)
	m.idle = slices.DeleteFunc(h.within, func(e ledger.Entry) bool { return e.Role == ledger.Unused })
	return m
}
