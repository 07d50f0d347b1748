package modelsheet

import (
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/numeral"
)

// layout is where the parts of a model lie on a sheet. A column that is not there is -1.
type layout struct {
	sheet         data.Sheet
	height, width int
	// lines are the objectives and constraints, from the top.
	lines  []line
	header int
	// labels, relations and limits are the columns of the rows' names, relations and right-hand sides.
	labels, relations, limits int
	variables                 []int
	// special holds the rows of types, of ticks for one type, of bounds and of values.
	special map[meaning][]int
	// doubtful is set if a row of numbers with no relation has a name such as "Max profit".
	doubtful bool
	// unread are the headed columns that are taken for sums or remarks.
	unread []unreadColumn
	// doubts are columns that are headed like sums or remarks, but filled like variables.
	doubts []int
	stated statedColumns
	// strays are columns of numbers after the limits that may or may not be variables.
	strays []int
}

// line is a row with a sense or a relation.
type line struct {
	row      int
	relation meaning
	// at is the column of the relation, and limit the right-hand side if it shares that cell.
	at    int
	limit string
	// name is set if it shares a cell with the sense.
	name string
	// rivals are other columns in which the row has a sense.
	rivals []int
}

func (l *layout) text(row, column int) string {
	if g := grid.Of(&l.sheet); !g.ContinuesLeft(row, column) {
		return g.Content(row, column).Text
	}
	return ""
}

// isNumber also accepts a number with a scale, such as "4 kEUR".
func (l *layout) isNumber(row, column int) bool {
	cell := l.sheet.At(row, column)
	_, ok := numeral.ParseMeasure(cell.Text, "")
	return ok && grid.OriginOf(cell) <= grid.StoredPercent
}

// newLayout finds the lines and special rows, which is enough to tell whether the sheet holds a model.
func newLayout(sheet data.Sheet) *layout {
	l := &layout{sheet: sheet, special: map[meaning][]int{}, header: -1, labels: -1, relations: -1, limits: -1}
	l.height, l.width = sheet.Size()
	l.stated = statedColumns{names: -1, relations: -1, limits: -1}
	for r := range l.height {
		if sheet.RowLength(r) > 0 && (len(l.lines) > 0 || !l.readHeadings(r)) {
			l.sortRow(r)
		}
	}
	l.settleSenses()
	return l
}

// statedColumns are those that a header names. No word elsewhere in a row overrides them.
type statedColumns struct {
	names, relations, limits int
	remarks                  map[int]bool
}

// readHeadings takes the stated columns from a row above the first line. It reports whether the row
// is beyond doubt the header, in which "min" or "2030" can only be a variable.
func (l *layout) readHeadings(r int) bool {
	stated := statedColumns{names: -1, relations: -1, limits: -1, remarks: map[int]bool{}}
	filled := 0
	for c := range l.sheet.RowLength(r) {
		text := l.text(r, c)
		switch {
		case text == "":
			continue
		case headings.of(text) == relationHeading:
			stated.relations = c
		case columnLabels.of(text) == limitColumn:
			stated.limits = c // the last one, since a variable may have such a name
		case headings.of(text) == nameHeading && stated.names < 0:
			stated.names = c
		case columnLabels.of(text) == remarks && (filled > 0 || rowLabels.of(text) == ""):
			stated.remarks[c] = true
		}
		filled++
	}
	if filled > 1 && (stated.relations >= 0 || l.stated.relations < 0 && (stated.names >= 0 || len(stated.remarks) > 0)) {
		l.stated = stated
	}
	return filled > 1 && stated.relations >= 0
}

// settleSenses chooses, in a row with several words such as min and max, the one in the column
// that the other rows use. If there is none, the row keeps its rivals and is refused.
func (l *layout) settleSenses() {
	used := map[int]bool{}
	for _, n := range l.lines {
		used[n.at] = used[n.at] || len(n.rivals) == 0
	}
	for i, n := range l.lines {
		fitting := slices.DeleteFunc(append(slices.Clone(n.rivals), n.at), func(c int) bool { return !used[c] })
		if len(n.rivals) > 0 && len(fitting) == 1 {
			l.lines[i] = line{row: n.row, at: fitting[0], relation: relations.of(l.text(n.row, fitting[0]))}
		}
	}
}

func (l *layout) sortRow(r int) {
	found := line{row: r}
	var first string
	names, numbers, filled := 0, 0, 0
	for c := range l.sheet.RowLength(r) {
		text := l.text(r, c)
		if text == "" {
			continue
		}
		filled++
		if filled == 1 {
			first = text
		}
		relation, limit := relationIn(text)
		sense, name := senseInName(text)
		isStated := l.stated.relations >= 0 && c != l.stated.relations && l.text(r, l.stated.relations) != ""
		if l.stated.remarks[c] && !l.isNumber(r, c) {
			continue
		}
		if isStated {
			relation, sense = "", ""
		}
		switch {
		case relation.isSense() && found.relation.isSense() && found.name == "":
			found.rivals = append(found.rivals, c)
			names++
		case relation.isSense() && found.name != "" && relation != found.relation:
			found.rivals = append(found.rivals, c)
		case relation != "" && (!found.relation.isRelation() || relation.isRelation()):
			found.relation, found.at, found.limit, found.rivals = relation, c, limit, nil
		case sense != "" && found.relation == "":
			found.relation, found.at, found.name = sense, c, name
			names++
		case l.isNumber(r, c):
			numbers++
		case bounds.of(text) == "" && text != "-":
			names++
		}
	}
	label := rowLabels.of(first)
	// "Max" with no name beside it heads a row of bounds; "max | Profit" is an objective.
	isBounds := (label == lowerRow || label == upperRow) && found.relation.isSense() && names == 0
	switch {
	case found.relation != "" && !isBounds && (numbers > 0 || found.limit != "" && names > 0):
		l.lines = append(l.lines, found)
	case label != "" && filled > 1:
		l.special[label] = append(l.special[label], r)
	case numbers > 0 && doubtfulSense(first) != "":
		l.doubtful = true
	}
}

// typeRows returns the rows that give variables a type, by name or by ticks.
func (l *layout) typeRows() []int {
	return slices.Concat(l.special[typeRow], l.special[integer], l.special[binary])
}

func (l *layout) named() bool {
	key := data.Key(l.sheet.Name)
	return key == "model" || key == "modell"
}

// plausible reports whether the sheet is meant as a model. A "min" alone may be a unit or a statistic.
func (l *layout) plausible() bool {
	objectives := slices.ContainsFunc(l.lines, func(n line) bool { return n.relation.isSense() })
	constraints := slices.ContainsFunc(l.lines, func(n line) bool { return n.relation.isRelation() })
	// A relation with its limit in the same cell may as well be an option's name, such as ">= 20".
	separate := slices.ContainsFunc(l.lines, func(n line) bool { return n.relation.isRelation() && n.limit == "" })
	bounded := len(l.typeRows())+len(l.special[upperRow]) > 0
	return objectives && (separate || bounded) || l.named() && (objectives || constraints) ||
		constraints && len(l.special[typeRow]) > 0 || separate && l.doubtful
}
