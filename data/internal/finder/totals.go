package finder

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/data/internal/tabular"
	"github.com/ecofront/ecofront/data/totals"
)

// isTotal gathers the evidence on a row. A row of sums with no name at all is a total too.
func (s *rowScanner) isTotal(r int, shape rowShape) bool {
	if shape.numbers == 0 {
		return false
	}
	label, calculated := "", true
	for c := max(0, s.area.Left-1); c < s.area.Right; c++ {
		cell := s.grid.Content(r, c)
		if cell.Origin >= grid.Stored {
			calculated = calculated && cell.Formula && !s.grid.Content(r-1, c).Formula
		} else if cell.Text != "" {
			calculated = calculated && !cell.MeantAsNumber()
			if totals.Named(cell.Text) && (shape.lacksName || slices.Contains(s.at, c) && s.namesOnlyATotal(cell.Text)) {
				label = cell.Text
			}
		}
	}
	if label == "" && shape.names > 0 {
		return false
	}
	line := s.numbersIn(r)
	addsUp := s.group.matches(s.layout, line) || s.all.matches(s.layout, line)
	if label == "" {
		return calculated || addsUp && (len(line) > 1 || shape.lacksName)
	}
	// A name that earlier rows have, or that other tables refer to, is that of a material or an option.
	claimed := s.schema.Mentioned != nil && !shape.lacksName && s.isReferredTo(r, label) || s.seen[label]
	unfit := shape.lacksName && (shape.names <= 1 || calculated || label == shape.first && 2*shape.numbers <= len(line))
	return totals.Judge(totals.Evidence{Named: true, AddsUp: addsUp, Claimed: claimed, Unfit: unfit}) == totals.Total
}

// isReferredTo reports whether the rest of the input knows a row by its label or by its own name. The
// name of a group does not count, since a subtotal has it too.
func (s *rowScanner) isReferredTo(r int, label string) bool {
	for i, column := range s.columns {
		name := s.grid.Content(r, s.at[i]).Text
		if name != "" && !tabular.Numeric(column.Kind) && !column.FillDown && s.schema.Mentioned(name) {
			return true
		}
	}
	return s.schema.Mentioned(label)
}

// namesOnlyATotal tells "Total", "Grand total" and "Total steel" below rows of steel from "total recycling".
func (s *rowScanner) namesOnlyATotal(label string) bool {
	words := strings.Fields(label)
	rest := strings.Join(slices.DeleteFunc(words, totals.Named), " ")
	return rest == "" || strings.EqualFold(rest, "grand") || s.seen[rest]
}

// numbersIn returns a row's cells in the numeric columns.
func (l *layout) numbersIn(row int) (cells []grid.Cell) {
	for i, column := range l.columns {
		if tabular.Numeric(column.Kind) && l.at[i] >= 0 {
			cells = append(cells, l.sheet.At(row, l.at[i]))
		}
	}
	return cells
}

// sums adds up rows, as far as they have been asked for.
type sums struct {
	waiting []int
	tally   totals.Tally
}

func (s *sums) matches(l *layout, line []grid.Cell) bool {
	for _, r := range s.waiting {
		s.tally.Add(l.numbersIn(r))
	}
	s.waiting = nil
	return s.tally.Matches(line)
}

// isComment sorts a row that begins with "#". In a CSV file that may be a comment, a row that was
// commented out, or a name such as "# of sites".
func (s *rowScanner) isComment(r int, shape rowShape) bool {
	name := strings.TrimSpace(shape.first[1:])
	switch {
	case shape.filled == 1 || shape.lacksName || shape.texts > 0 && shape.numbers == 0:
		return true
	case s.standsElsewhere(shape.first, shape.firstAt):
		return false
	case shape.numbers == 0 || shape.first[1] != ' ' || s.standsInColumn(name, shape.firstAt):
		return true
	case strings.HasPrefix(name, "of ") || strings.HasPrefix(name, "per "):
		return false
	}
	s.doubts.Add(s.sheet.At(r, shape.firstAt).Place,
		fmt.Sprintf("%s may be a name, or begin a line that is commented out", fault.Quote(shape.first)),
		"take the # out of a name; to leave the line out, remove the space after the #")
	return true
}

// standsElsewhere reports whether another column or sheet has a name that begins with "#".
func (l *layout) standsElsewhere(name string, column int) bool {
	if l.hashed == nil {
		l.hashed = map[string]bool{}
		for i := range l.sheets {
			for _, row := range grid.Of(&l.sheets[i]).Rows {
				for c, cell := range row {
					// What begins a line of another CSV file may be commented out there too.
					isFirst := c == column && grid.Of(&l.sheets[i]).Source == grid.FromCSV
					if strings.HasPrefix(cell.Text, "#") && !isFirst {
						l.hashed[naming.Key(cell.Text)] = true
					}
				}
			}
		}
	}
	return l.hashed[naming.Key(name)]
}

func (l *layout) standsInColumn(name string, column int) bool {
	if l.firsts == nil {
		l.firsts = map[string]bool{}
		for r := range l.grid.Rows {
			l.firsts[naming.Key(l.grid.Content(r, column).Text)] = true
		}
	}
	return l.firsts[naming.Key(name)]
}
