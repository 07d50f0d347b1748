package modelsheet

import (
	"slices"

	"github.com/ecofront/ecofront/data/ledger"
)

// commonest returns the column that is named most often, the leftmost in a tie, or -1.
func commonest(columns []int) int {
	counts, best := map[int]int{}, -1
	for _, c := range columns {
		counts[c]++
		if counts[c] > counts[best] || counts[c] == counts[best] && c < best {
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
			text := l.text(n.row, c)
			isName := !l.isNumber(n.row, c) && text != "-" || c == l.stated.names
			if text != "" && (c != n.at || n.name != "") && isName && (c == l.stated.names || !l.stated.remarks[c]) {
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

// hasLabelsOnTheRight reports whether the names stand after the coefficients.
func (l *layout) hasLabelsOnTheRight() bool {
	after := 0
	for _, n := range l.lines {
		for c := range l.labels {
			if l.isNumber(n.row, c) && c != l.limits && !l.stated.remarks[c] && (c > 0 || l.labels > l.relations) {
				after++
				break
			}
		}
	}
	return 2*after > len(l.lines)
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
		// With nothing in the column of names, "bin" or "min" is the first variable and heads no row.
		if l.isSpecial(r, typeRow, lowerRow, upperRow, remarks, integer, binary) &&
			(l.labels < 0 || l.text(r, l.labels) != "") {
			continue
		}
		score, seen := 0, map[string]bool{"": true}
		for c := from; c < min(to, l.sheet.RowLength(r)); c++ {
			switch text := l.text(r, c); {
			case seen[text]:
			case columnLabels.of(text) != "":
				if l.described(c) {
					score, seen[text] = score+4, true
				}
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
	var suspects []int
	for c := from; c < to; c++ {
		name := l.text(l.header, c)
		filled := slices.ContainsFunc(l.lines, func(n line) bool { return l.text(n.row, c) != "" })
		switch {
		case senses[c] || name == "" && !filled:
		case (columnLabels.of(name) != "" || name == "" && l.headedBelow(c)) && !l.described(c):
			suspects = append(suspects, c)
		default:
			l.variables = append(l.variables, c)
		}
	}
	if last := len(l.variables) - 1; last > 0 && l.looksLikeSums(l.variables[last], l.variables[:last]) {
		suspects, l.variables = append(suspects, l.variables[last]), l.variables[:last]
	}
	// A variable that was added later may have landed at the end, after the limits.
	for c := max(to, l.limits, l.relations) + 1; l.text(l.header, c) != ""; c++ {
		typed := slices.ContainsFunc(l.lines,
			func(n line) bool { return l.isNumber(n.row, c) && !l.sheet.At(n.row, c).Formula })
		switch {
		case senses[c] || !typed && columnLabels.of(l.text(l.header, c)) == "":
		case l.described(c):
			l.variables = append(l.variables, c)
		case columnLabels.of(l.text(l.header, c)) == "":
			l.strays = append(l.strays, c)
		case columnLabels.of(l.text(l.header, c)) == remarks:
			l.unread = append(l.unread, unreadColumn{c, ledger.Remark, "remarks"})
		default:
			l.unread = append(l.unread, unreadColumn{c, ledger.Total, asSums})
		}
	}
	l.sortColumns(suspects)
}
