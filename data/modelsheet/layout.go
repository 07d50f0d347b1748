package modelsheet

import (
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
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
	// special holds the rows of types, bounds and values.
	special map[meaning][]int
	// unread are the headed columns that are taken for sums or remarks.
	unread []int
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
}

func (l *layout) text(row, column int) string {
	if cell := l.sheet.At(row, column); !cell.Merged || cell.Text != l.sheet.At(row, column-1).Text {
		return cell.Text
	}
	return ""
}

func (l *layout) isNumber(row, column int) bool { return l.sheet.At(row, column).IsNumber() }

// newLayout finds the lines and special rows, which is enough to tell whether the sheet holds a model.
func newLayout(sheet data.Sheet) *layout {
	l := &layout{sheet: sheet, special: map[meaning][]int{}, header: -1, labels: -1, relations: -1, limits: -1}
	l.height, l.width = sheet.Size()
	for r := range l.height {
		l.sortRow(r)
	}
	return l
}

func (l *layout) sortRow(r int) {
	found := line{row: r}
	var label meaning
	names, numbers, filled := 0, 0, 0
	for c := range l.sheet.RowLength(r) {
		text := l.text(r, c)
		if text == "" {
			continue
		}
		if filled++; filled == 1 {
			label = rowLabels.of(text)
		}
		relation, limit := relationIn(text)
		switch parts := senseInLabel.FindStringSubmatch(text); {
		case relation != "" && (!found.relation.isRelation() || relation.isRelation()):
			found.relation, found.at, found.limit = relation, c, limit
		case parts != nil && found.relation == "":
			found.relation, found.at, found.name = relations.of(parts[1]+parts[2]), c, parts[3]
			names++
		case l.isNumber(r, c):
			numbers++
		case bounds.of(text) == "" && text != "-":
			names++
		}
	}
	// "Max" with no name beside it heads a row of bounds; "max | Profit" is an objective.
	isBounds := (label == lowerRow || label == upperRow) && found.relation.isSense() && names == 0
	switch {
	case found.relation != "" && !isBounds && (numbers > 0 || found.limit != "" && names > 0):
		l.lines = append(l.lines, found)
	case label != "" && filled > 1:
		l.special[label] = append(l.special[label], r)
	}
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
	bounded := len(l.special[typeRow])+len(l.special[upperRow]) > 0
	return objectives && (separate || bounded) || l.named() && (objectives || constraints) || constraints && len(l.special[typeRow]) > 0
}

// commonest returns the column that is named most often, the leftmost in a tie, or -1.
func commonest(columns []int) int {
	counts, best := map[int]int{}, -1
	for _, c := range columns {
		if counts[c]++; counts[c] > counts[best] || counts[c] == counts[best] && c < best {
			best = c
		}
	}
	return best
}

// measure finds the columns and the header.
func (l *layout) measure() {
	var labelsAt, relationsAt, limitsAt []int
	for _, n := range l.lines {
		for c := range l.sheet.RowLength(n.row) {
			if text := l.text(n.row, c); text != "" && (c != n.at || n.name != "") && !l.isNumber(n.row, c) {
				labelsAt = append(labelsAt, c)
				break
			}
		}
		if !n.relation.isRelation() {
			continue
		}
		relationsAt = append(relationsAt, n.at)
		for c := n.at + 1; c <= n.at+2 && n.limit == ""; c++ {
			if l.text(n.row, c) != "" {
				limitsAt = append(limitsAt, c)
				break
			}
		}
	}
	l.labels, l.relations, l.limits = commonest(labelsAt), commonest(relationsAt), commonest(limitsAt)
	if l.relations < 0 && l.lines[0].at > l.labels {
		l.relations = l.lines[0].at
	}
	if l.limits < 0 && !slices.ContainsFunc(l.lines, func(n line) bool { return n.limit != "" }) && len(relationsAt) > 0 {
		l.limits = l.relations + 1
	}
	from, to := l.coefficientColumns()
	l.findHeader(from, to)
	l.findVariables(from, to)
}

// coefficientColumns returns the span between the names and the relations. If that has no number, the
// coefficients follow the right-hand sides.
func (l *layout) coefficientColumns() (from, to int) {
	for _, n := range l.lines {
		for c := l.labels + 1; c < l.relations; c++ {
			if l.isNumber(n.row, c) {
				return l.labels + 1, l.relations
			}
		}
	}
	return max(l.labels, l.relations, l.limits) + 1, l.width
}

// findHeader takes, of the rows above the first line, the one with the most different names.
func (l *layout) findHeader(from, to int) {
	best := 0
	for r := range l.lines[0].row {
		if l.isSpecial(r, typeRow, lowerRow, upperRow, remarks) {
			continue
		}
		score, seen := 0, map[string]bool{"": true}
		for c := from; c < min(to, l.sheet.RowLength(r)); c++ {
			switch text := l.text(r, c); {
			case seen[text] || columnLabels.of(text) != "":
			case !l.isNumber(r, c):
				score, seen[text] = score+4, true
			case !l.isSpecial(r, valuesRow): // years, say
				score, seen[text] = score+1, true
			}
		}
		if score > best || score == best && score > 0 && l.text(l.header, l.labels) == "" && l.text(r, l.labels) == "" {
			l.header, best = r, score
		}
	}
	for m, rows := range l.special {
		l.special[m] = slices.DeleteFunc(rows, func(r int) bool { return r == l.header })
	}
}

func (l *layout) isSpecial(row int, meanings ...meaning) bool {
	return slices.ContainsFunc(meanings, func(m meaning) bool {
		_, found := slices.BinarySearch(l.special[m], row)
		return found
	})
}

func (l *layout) findVariables(from, to int) {
	senses := map[int]bool{}
	for _, n := range l.lines {
		senses[n.at] = true
	}
	for c := from; c < to; c++ {
		name := l.text(l.header, c)
		filled := slices.ContainsFunc(l.lines, func(n line) bool { return l.text(n.row, c) != "" })
		switch {
		case senses[c] || name == "" && !filled:
		case columnLabels.of(name) != "" && !l.described(c):
			l.unread = append(l.unread, c)
		default:
			l.variables = append(l.variables, c)
		}
	}
	if last := len(l.variables) - 1; last > 0 && l.sumsUp(l.variables[last], l.variables[:last]) {
		l.unread, l.variables = append(l.unread, l.variables[last]), l.variables[:last]
	}
	// A variable that was added later may have landed at the end, after the limits.
	for c := max(to, l.limits) + 1; l.text(l.header, c) != ""; c++ {
		typed := slices.ContainsFunc(l.lines, func(n line) bool { return l.isNumber(n.row, c) && !l.sheet.At(n.row, c).Formula })
		switch {
		case senses[c] || !typed && columnLabels.of(l.text(l.header, c)) == "":
		case l.described(c):
			l.variables = append(l.variables, c)
		case columnLabels.of(l.text(l.header, c)) == "":
			l.strays = append(l.strays, c)
		default:
			l.unread = append(l.unread, c)
		}
	}
}

// described reports whether a column has a type or a bound, as only a variable does.
func (l *layout) described(column int) bool {
	return slices.ContainsFunc(slices.Concat(l.special[typeRow], l.special[lowerRow], l.special[upperRow]),
		func(r int) bool { return l.isNumber(r, column) || types.of(l.text(r, column)) != "" })
}

// sumsUp reports whether the last column holds Solver's left-hand sides under a header of the
// user's own: it has formulas where the others have values, or it lacks the changing cell that they all have.
func (l *layout) sumsUp(last int, others []int) bool {
	if l.described(last) {
		return false
	}
	calculated := func(c int) bool {
		return slices.ContainsFunc(l.lines, func(n line) bool { return l.sheet.At(n.row, c).Formula }) &&
			!slices.ContainsFunc(l.lines, func(n line) bool { return !l.sheet.At(n.row, c).Formula && l.text(n.row, c) != "" })
	}
	lacksValue := slices.ContainsFunc(l.special[valuesRow], func(r int) bool {
		return l.text(r, last) == "" && !slices.ContainsFunc(others, func(c int) bool { return !l.isNumber(r, c) })
	})
	name := strings.Fields(l.text(l.header, last))
	totalled := len(name) > 0 && slices.ContainsFunc(others, l.described) &&
		(columnLabels.of(name[0]) == totalColumn || columnLabels.of(name[len(name)-1]) == totalColumn)
	return lacksValue || totalled || calculated(last) && !slices.ContainsFunc(others, calculated)
}
