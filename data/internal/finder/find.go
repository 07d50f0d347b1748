// Package finder looks for a table by its headers, and tells its data from what stands around it.
package finder

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/data/internal/tabular"
)

const maxTableCells = 1_000_000

// Find is described at data.Find.
func Find(sheets []grid.Sheet, schema tabular.Schema) (*tabular.Table, error) {
	var found []*layout
	for i := range sheets {
		found = append(found, layoutsOn(sheets, &sheets[i], schema)...)
	}
	if len(found) == 0 {
		return nil, nil
	}
	best := slices.MaxFunc(found, func(a, b *layout) int { return a.rank() - b.rank() })
	if len(best.rows)*len(best.columns) > maxTableCells {
		return nil, fault.Refuse(best.place(), fmt.Sprintf("the %s table has more than a million cells", schema.Name),
			"keep the rows and columns that the study needs")
	}
	table := best.table()
	var faults fault.Faults
	for _, other := range found {
		switch {
		case other == best || other.complete() && len(other.rows) == 0:
		case other.complete() && other.rank() == best.rank():
			faults.Add(other.place(), fmt.Sprintf("here is a second %s table, besides the one in %v", schema.Name, best.place()),
				fmt.Sprintf("join them, remove one, or give the right one a sheet or file named %s to itself", schema.Name))
		case other.complete():
			table.Notes = append(table.Notes,
				fmt.Sprintf("The %s table is read from %v, not from %v.", schema.Name, best.sheet.Place, other.sheet.Place))
		}
	}
	faults = append(faults, best.faults...)
	if len(faults) > 0 {
		return nil, append(faults, table.Faults()...).Err()
	}
	return table, nil
}

// layout is where the parts of one table lie on a sheet.
type layout struct {
	sheet  *grid.Sheet
	grid   *grid.Grid
	schema tabular.Schema
	area   grid.Area
	// columns are the schema's and the further ones, and at holds the sheet's column of each, or -1.
	columns []tabular.Column
	at      []int
	// others are the sheet's columns that have a header within the table but are not read.
	others []omission
	rows   []dataRow
	// skipped are the rows taken for notes or totals, and cutShort is set if another table follows.
	skipped  []omission
	cutShort bool
	// headerRows repeat the header or hold its units.
	headerRows []int
	// doubts are the faults of rows that can be read in two ways.
	doubts fault.Faults
	// sheets are all of the input. hashed and firsts are indices of names on them, made when needed.
	sheets         []grid.Sheet
	hashed, firsts map[string]bool
	notes          []string
	faults         fault.Faults
}

func (l *layout) place() fault.Place { return l.sheet.At(l.area.Top, l.area.Left).Place }

func (l *layout) header(column int) string { return l.grid.Content(l.area.Top, column).Text }

func (l *layout) named() bool {
	return naming.Words(l.schema.Name).Has(l.sheet.Name) || naming.Words(l.schema.Aliases...).Has(l.sheet.Name)
}

// missing returns the required columns that have no header.
func (l *layout) missing() []tabular.Column {
	var missing []tabular.Column
	for i, c := range l.schema.Columns {
		if l.at[i] < 0 && !c.Optional {
			missing = append(missing, c)
		}
	}
	return missing
}

func (l *layout) complete() bool { return len(l.missing()) == 0 }

// rank orders the candidates: on a sheet with the table's name, then complete, filled, and visible.
func (l *layout) rank() int {
	rank := 0
	for _, merit := range []bool{l.named(), l.complete(), len(l.rows) > 0, !l.sheet.Hidden} {
		rank *= 2
		if merit {
			rank++
		}
	}
	return rank*(len(l.schema.Columns)+1) - len(l.missing())
}

func layoutsOn(sheets []grid.Sheet, sheet *grid.Sheet, schema tabular.Schema) []*layout {
	const most = 20 // enough to report
	known := tabular.NewHeadings(schema.Columns)
	var found []*layout
	for r := 0; r < len(grid.Of(sheet).Rows) && len(found) < most; r++ {
		if sheet.RowLength(r) == 0 {
			continue
		}
		for _, group := range headerGroups(sheet, r, known, found) {
			if l := newLayout(sheet, schema, r, group); l.plausible() && len(found) < most {
				l.sheets = sheets
				l.measure(known)
				found = append(found, l)
			}
		}
	}
	return found
}

// header is a cell that names a column of the schema.
type header struct {
	at   int
	unit string
}

// headerGroup holds, for columns of the schema, the headers of one table that name them.
type headerGroup map[int][]header

// headerGroups returns the schema's headers in a row, table by table. An empty cell between
// headers separates two tables only if both sides name the same column.
func headerGroups(sheet *grid.Sheet, row int, known tabular.Headings, taken []*layout) []headerGroup {
	var groups []headerGroup
	var run headerGroup
	for c := 0; c <= len(grid.Of(sheet).Rows[row]); c++ {
		cell := grid.Of(sheet).Content(row, c)
		if cell.Text == "" && run != nil {
			groups, run = joinRun(groups, run), nil
		}
		if cell.Text == "" || cell.Origin >= grid.Stored || grid.Of(sheet).ContinuesLeft(row, c) ||
			slices.ContainsFunc(taken, func(l *layout) bool { return l.complete() && l.area.Contains(row, c) }) {
			continue
		}
		if column, unit := known.Match(cell.Text); column >= 0 {
			if run == nil {
				run = headerGroup{}
			}
			run[column] = append(run[column], header{c, unit})
		}
	}
	return groups
}

func joinRun(groups []headerGroup, run headerGroup) []headerGroup {
	if len(groups) == 0 {
		return []headerGroup{run}
	}
	last := groups[len(groups)-1]
	for column := range run {
		if last[column] != nil {
			return append(groups, run)
		}
	}
	maps.Copy(last, run)
	return groups
}

func newLayout(sheet *grid.Sheet, schema tabular.Schema, row int, group headerGroup) *layout {
	l := &layout{sheet: sheet, grid: grid.Of(sheet), schema: schema, columns: slices.Clone(schema.Columns),
		area: grid.Area{Top: row, Left: grid.Of(sheet).Width, Bottom: row + 1}}
	for i, column := range schema.Columns {
		h := l.chooseHeader(column, group[i])
		l.at = append(l.at, h.at)
		if h.at >= 0 {
			l.area.Left, l.area.Right = min(l.area.Left, h.at), max(l.area.Right, h.at+1)
		}
		if h.unit != "" {
			l.columns[i].Unit = h.unit
		}
	}
	for l.header(l.area.Left-1) != "" {
		l.area.Left--
	}
	for l.header(l.area.Right) != "" {
		l.area.Right++
	}
	return l
}

// chooseHeader prefers a column's own name to its aliases, which may mean something else beside it.
func (l *layout) chooseHeader(column tabular.Column, headers []header) header {
	if len(headers) == 0 {
		return header{at: -1}
	}
	if len(headers) > 1 {
		name := tabular.NewHeadings([]tabular.Column{{Name: column.Name}})
		own := slices.DeleteFunc(slices.Clone(headers), func(h header) bool {
			i, _ := name.Match(l.header(h.at))
			return i < 0
		})
		if len(own) > 0 {
			headers = own
		}
	}
	first := l.sheet.At(l.area.Top, headers[0].at)
	for _, h := range headers[1:] {
		again := l.sheet.At(l.area.Top, h.at)
		l.faults.Add(again.Place, fmt.Sprintf("%s is a second column for %s, besides %s in %s", fault.Quote(again.Text),
			column.Name, fault.Quote(first.Text), first.Place.Cell()),
			"rename or remove one")
	}
	return headers[0]
}

// plausible reports whether the row is meant as this table's header: it has half of the required
// names, or two where the sheet has the table's name, counting those with a typing slip.
func (l *layout) plausible() bool {
	missing := l.missing()
	required := 0
	for _, c := range l.schema.Columns {
		if !c.Optional {
			required++
		}
	}
	present := required - len(missing)
	if present == 0 || len(missing) == 0 {
		return present > 0
	}
	for _, column := range missing {
		if _, ok := l.misspelt(column); ok {
			present++
		}
	}
	for i, column := range l.schema.Columns {
		if column.Optional && l.at[i] >= 0 {
			present, required = present+1, required+1
		}
	}
	named := l.named() && l.area.Right-l.area.Left >= 2
	return present >= 2 && (2*present >= required || named) || named && 2*present >= required
}

// misspelt returns the sheet's column whose header is probably meant as the given one.
func (l *layout) misspelt(column tabular.Column) (int, bool) {
	for c := l.area.Left; c < l.area.Right; c++ {
		name, _ := tabular.SplitUnit(l.header(c))
		if name == "" || slices.Contains(l.at[:len(l.schema.Columns)], c) {
			continue
		}
		if _, ok := naming.Nearest(name, append([]string{column.Name}, column.Aliases...)); ok {
			return c, true
		}
	}
	return 0, false
}

// measure finds the table's rows and further columns, and records what is missing.
func (l *layout) measure(known tabular.Headings) {
	for _, column := range l.missing() {
		if c, ok := l.misspelt(column); ok {
			l.faults.Add(l.sheet.At(l.area.Top, c).Place, fmt.Sprintf("the %s table has no column %s, but one named %s",
				l.schema.Name, fault.Quote(column.Name), fault.Quote(l.header(c))),
				fmt.Sprintf("did you mean %s?", fault.Quote(column.Name)))
		} else {
			l.faults.Add(l.place(), fmt.Sprintf("the %s table has no column %s", l.schema.Name, fault.Quote(column.Name)),
				"add it")
		}
	}
	// Which rows are data depends on which columns hold numbers, and the other way round.
	l.scanRows(known)
	l.addFurtherColumns()
	if len(l.columns) > len(l.schema.Columns) {
		l.scanRows(known)
	}
	l.checkUnitColumns()
	l.noteTitleUnits()
	l.noteTotalColumns()
	l.faults = append(l.faults, l.doubts...)
	if len(l.rows) == 0 && l.complete() {
		l.faults.Add(l.place(), "the "+l.schema.Name+" table has no rows", "fill them in below the header")
	}
}
