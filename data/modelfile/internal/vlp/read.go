// Package vlp reads the vector linear programs of Bensolve and Inner. After the line
//
//	p vlp min|max rows columns nonzeros objectives nonzeros
//
// come coefficients of rows (a) and objectives (o), and bounds of rows (i) and columns (j), all
// counted from 1. A row with no i line is free, but a column with no j line is fixed at 0.
package vlp

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/engine/model"
)

const problemLine = `"p vlp min ROWS COLUMNS NONZEROS OBJECTIVES NONZEROS"`

type reader struct {
	*draft.Draft
	problemLine int
	ended       bool
	// The numbers of a and o lines that the problem line announces, and that were met.
	announced, met map[string]int
	seen           map[entry]bool
}

// entry identifies what a line sets.
type entry struct {
	kind        byte
	row, column int32
}

// Read reads a VLP file. Rows are named r1, r2, …, columns x1, x2, … and objectives obj1, obj2, ….
func Read(source draft.Source) *draft.Draft {
	r := &reader{Draft: draft.New(source.File), met: map[string]int{}, seen: map[entry]bool{}}
	for line := range r.Lines(source.Text) {
		if fields := strings.Fields(strings.ToLower(line)); len(fields) > 0 && fields[0][0] != 'c' {
			r.readLine(fields)
		}
	}
	switch {
	case r.problemLine == 0:
		r.Stop("the file has no problem line", "begin with "+problemLine)
	case !r.ended:
		r.Truncated(`"e"`)
	case len(r.Faults) == 0:
		r.warn()
	}
	return r.Draft
}

func (r *reader) readLine(fields []string) {
	switch kind := fields[0]; {
	case r.ended:
		r.Stop(`the file goes on after "e"`, `remove what follows, or move it before "e"`)
	case kind == "p" && r.problemLine == 0:
		r.readProblem(fields)
	case r.problemLine == 0:
		r.Stop("the problem line must come first", "begin with "+problemLine+"; a comment begins with c")
	case kind == "a" || kind == "o":
		r.readCoefficient(fields)
	case kind == "i" || kind == "j":
		r.readBounds(fields)
	case kind == "k":
		r.refuseCone()
	case kind == "e":
		r.ended = true
	default:
		r.Fault("a line cannot begin with "+draft.Quote(kind)+" here",
			"begin it with a, o, i, j or e, or with c for a comment")
	}
}

func (r *reader) refuseCone() {
	r.Stop("not supported: ordering cones (cone, dualcone and k lines)",
		"remove the cone; objectives are compared one by one")
}

func (r *reader) readProblem(fields []string) {
	r.problemLine = r.Line
	if len(fields) > 8 && (fields[8] == "cone" || fields[8] == "dualcone") {
		r.refuseCone()
		return
	}
	var sense model.Sense
	if len(fields) != 8 || fields[1] != "vlp" || sense.UnmarshalText([]byte(fields[2])) != nil {
		r.Stop("the problem line is malformed", "write "+problemLine+", with min or max")
		return
	}
	var sizes [5]int
	for i, text := range fields[3:] {
		size, err := strconv.Atoi(text)
		if err != nil || size < 0 {
			r.Stop(draft.Quote(text)+" is no count", "write "+problemLine+" with whole numbers")
			return
		}
		sizes[i] = size
	}
	rows, columns, objectives := sizes[0], sizes[1], sizes[3]
	r.announced = map[string]int{"a": sizes[2], "o": sizes[4]}
	if !r.Within(rows, draft.MaxRows, "rows") || !r.Within(columns, draft.MaxVariables, "variables") ||
		!r.Within(objectives, draft.MaxObjectives, "objectives") {
		return
	}
	for i := range rows {
		r.AddRow(model.Row{Name: "r" + strconv.Itoa(i+1), Lower: model.Inf(-1), Upper: model.Inf(1)})
	}
	for j := range columns {
		r.Model.AddVariable(model.Variable{Name: "x" + strconv.Itoa(j+1)})
	}
	for i := range objectives {
		r.AddObjective(model.Objective{Name: "obj" + strconv.Itoa(i+1), Sense: sense})
	}
}

func (r *reader) index(text, what string, count int) (int, bool) {
	i, err := strconv.Atoi(text)
	if err != nil || i < 1 || i > count {
		r.Fault(fmt.Sprintf("there is no %s %s", what, draft.Quote(text)),
			fmt.Sprintf("write a number from 1 to %d, or mend the problem line", count))
		return 0, false
	}
	return i - 1, true
}

func (r *reader) once(kind string, row, column int) {
	e := entry{kind[0], int32(row), int32(column)}
	if r.seen[e] {
		r.Fault("an earlier "+kind+" line sets the same entry", "keep one")
	}
	r.seen[e] = true
}

func (r *reader) readCoefficient(fields []string) {
	kind, what, count := fields[0], "row", len(r.Model.Rows)
	if kind == "o" {
		what, count = "objective", len(r.Model.Objectives)
	}
	if len(fields) != 4 {
		r.Fault("an "+kind+" line needs three numbers", "give the "+what+", the column and the coefficient")
		return
	}
	i, rowOK := r.index(fields[1], what, count)
	j, columnOK := r.index(fields[2], "column", len(r.Model.Variables))
	value := r.Number(fields[3])
	if !rowOK || !columnOK {
		return
	}
	r.once(kind, i, j)
	r.met[kind]++
	if kind == "o" {
		r.AddTerm(&r.Model.Objectives[i].Terms, j, value)
	} else {
		r.AddTerm(&r.Model.Rows[i].Terms, j, value)
	}
}

var boundValues = map[string]int{"f": 0, "l": 1, "u": 1, "s": 1, "d": 2}

func (r *reader) readBounds(fields []string) {
	if len(fields) < 3 {
		fields = []string{fields[0], "", ""}
	}
	if values, ok := boundValues[fields[2]]; !ok || len(fields) != 3+values {
		r.Fault("the bounds are malformed", "after the index write f, l LOWER, u UPPER, d LOWER UPPER or s VALUE")
		return
	}
	lower, upper := model.Inf(-1), model.Inf(1)
	switch fields[2] {
	case "l":
		lower = r.Bound(fields[3])
	case "u":
		upper = r.Bound(fields[3])
	case "s":
		lower = r.Bound(fields[3])
		upper = lower
	case "d":
		lower, upper = r.Bound(fields[3]), r.Bound(fields[4])
	}
	if fields[0] == "i" {
		if i, ok := r.index(fields[1], "row", len(r.Model.Rows)); ok {
			r.once("i", i, 0)
			r.CheckBounds(r.Model.Rows[i].Name, lower, upper)
			r.Model.Rows[i].Lower, r.Model.Rows[i].Upper = lower, upper
		}
	} else if j, ok := r.index(fields[1], "column", len(r.Model.Variables)); ok {
		r.once("j", 0, j)
		r.CheckBounds(r.Model.Variables[j].Name, lower, upper)
		r.Model.Variables[j].Lower, r.Model.Variables[j].Upper = lower, upper
	}
}

func (r *reader) warn() {
	r.Line = r.problemLine
	for _, kind := range []string{"a", "o"} {
		// Inner ignores these counts, and its files often give 0.
		if announced := r.announced[kind]; announced != 0 && announced != r.met[kind] {
			r.Warn("the problem line announces %d %q lines, but the file has %d", announced, kind, r.met[kind])
		}
	}
	var fixed draft.Names
	for j, v := range r.Model.Variables {
		if !r.seen[entry{'j', 0, int32(j)}] {
			fixed.Add(v.Name, r.problemLine)
		}
	}
	r.WarnOf(fixed, `columns with no j line are fixed at 0 (%s); write "j COLUMN l 0" for one that is only not negative`)
}
