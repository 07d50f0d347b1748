package modelsheet

import (
	"slices"
	"strings"
)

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
		// With nothing in the column of names, "bin" is the first variable and heads no row of ticks.
		if l.isSpecial(r, typeRow, lowerRow, upperRow, remarks) || l.isSpecial(r, integer, binary) && l.text(r, l.labels) != "" {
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
		case (columnLabels.of(name) != "" || name == "" && l.headedBelow(c)) && !l.described(c):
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

// headedBelow reports whether a column is called the sums further down, as above the constraints.
func (l *layout) headedBelow(column int) bool {
	for r := l.header + 1; r < l.height; r++ {
		if columnLabels.of(l.text(r, column)) == totalColumn {
			return true
		}
	}
	return false
}

// described reports whether a column has a type or a bound, as only a variable does.
func (l *layout) described(column int) bool {
	return slices.ContainsFunc(slices.Concat(l.typeRows(), l.special[lowerRow], l.special[upperRow]), func(r int) bool {
		text := l.text(r, column)
		return l.isNumber(r, column) || types.of(text) != "" || l.isSpecial(r, integer, binary) && ticks.of(text) != ""
	})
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
