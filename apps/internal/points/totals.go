package points

import (
	"slices"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/ledger"
	"github.com/ecofront/ecofront/data/totals"
)

// A row of the best values would dominate every point, so it is told from a point as a total is.
var extremeNames = keys("min", "max", "minimum", "maximum", "best", "worst", "ideal", "nadir", "utopia",
	"lowest", "highest", "ideal point", "nadir point")

// summaryName returns the cell that gives a row the name of a total or of extreme values.
func (t *table) summaryName(row int) (data.Cell, bool) {
	for c, kind := range t.contents[row] {
		if kind != words {
			continue
		}
		if cell := t.sheet.At(row, c); totals.Named(cell.Text) || extremeNames[data.Key(cell.Text)] {
			return cell, true
		}
	}
	return data.Cell{}, false
}

func (t *table) line(row int, columns []int) []data.Cell {
	return lists.Map(columns, func(c int) data.Cell { return t.sheet.At(row, c) })
}

// cellsOf returns a column's cell for each point.
func (t *table) cellsOf(column int) []data.Cell {
	return lists.Map(t.rows, func(r int) data.Cell { return t.sheet.At(r, column) })
}

// dropTotals leaves out the rows that have a total's name and follow from the points.
func (t *table) dropTotals() {
	names := map[int]data.Cell{}
	for _, r := range t.rows {
		if name, ok := t.summaryName(r); ok {
			names[r] = name
		}
	}
	if len(names) == 0 {
		return
	}
	// A total's row may carry on the numbering of the others.
	columns := slices.DeleteFunc(slices.Clone(t.core), func(c int) bool {
		return namesPoints(t.text(t.header, c)) && totals.Numbering(t.cellsOf(c))
	})
	var whole summary
	first, last := -1, -1
	for _, r := range t.rows {
		if _, named := names[r]; !named {
			whole.add(t.line(r, columns))
			last = r
			if first < 0 {
				first = r
			}
		}
	}
	// A point with a total's name counts in the totals after it.
	var before, group summary
	var kept []int
	ended := false
	for _, r := range t.rows {
		line := t.line(r, columns)
		name, named := names[r]
		adds := named && (whole.gives(name, line) || before.gives(name, line) || group.gives(name, line))
		switch totals.Judge(totals.Evidence{
			Named: named, AddsUp: adds, Contested: adds && first < r && r < last && len(names) == 1,
		}) {
		case totals.Total:
			t.leaveOut(r, ledger.Total, "a summary of the points")
			ended = true
			continue
		case totals.Doubtful:
			t.faults.Add(name.Place, data.Quote(name.Text)+" stands among the points, but its numbers follow from theirs",
				"delete the row if it is a summary, or rename it if it is a point")
		case totals.Data:
			if named {
				t.notef("%s in %v is read as a point, since its numbers do not follow from the others.",
					data.Quote(name.Text), name.Place)
			}
		}
		if ended {
			group, ended = summary{}, false
		}
		before.add(line)
		group.add(line)
		kept = append(kept, r)
	}
	t.rows = kept
}

// summary holds the sums and the extremes of some rows.
type summary struct {
	tally       totals.Tally
	least, most []float64
	rows        int
}

func (s *summary) add(line []data.Cell) {
	s.tally.Add(line)
	for n, cell := range line {
		value := totals.Rough(cell)
		if s.rows == 0 {
			s.least, s.most = append(s.least, value), append(s.most, value)
		}
		s.least[n], s.most[n] = min(s.least[n], value), max(s.most[n], value)
	}
	s.rows++
}

// gives reports whether a line follows from the rows in the way that its name says.
func (s *summary) gives(name data.Cell, line []data.Cell) bool {
	if totals.Named(name.Text) || s.rows < 2 {
		return s.tally.Matches(line)
	}
	for n, cell := range line {
		if cell.IsNumber() && !totals.Shows(cell, s.least[n]) && !totals.Shows(cell, s.most[n]) {
			return false
		}
	}
	return slices.ContainsFunc(line, data.Cell.IsNumber)
}
