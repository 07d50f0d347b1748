package mps

import (
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/engine/model"
)

// row is a constraint or an objective as the sections describe it, piece by piece.
type row struct {
	name       string
	kind       string // N, L, G or E
	line       int
	preference *draft.Preference
	terms      []model.Term
	rightSide  model.Number
	width      model.Number // from RANGES
	// The lines that gave rightSide and width, or 0.
	rightSideLine, widthLine int
}

func (r *reader) readRow(fields []string) {
	fields = r.withoutComment(fields, 2)
	next := row{kind: strings.ToUpper(fields[0]), line: r.Line}
	if !slices.Contains([]string{"N", "L", "G", "E"}, next.kind) {
		r.Fault(draft.Quote(fields[0])+" is no type of row", "write N for an objective, or L, G or E for ≤, ≥ or =")
	}
	switch {
	case len(fields) == 6 && next.kind == "N":
		next.preference = &draft.Preference{
			Priority: r.Number(fields[2]), Weight: r.Number(fields[3]), AbsTol: r.Number(fields[4]), RelTol: r.Number(fields[5]),
		}
	case len(fields) != 2:
		r.Fault("a row needs a type and a name without spaces",
			"write it as \"L capacity\"; an N row may add priority, weight and two tolerances")
		if len(fields) < 2 {
			return
		}
	}
	next.name = fields[1]
	if _, ok := r.rowIndex[next.name]; ok {
		r.Fault("a second row is named "+draft.Quote(next.name), "give each row its own name")
		return
	}
	r.rowIndex[next.name] = len(r.rows)
	r.rows = append(r.rows, next)
	r.Within(len(r.rows), draft.MaxRows, "rows")
}

func (r *reader) findRow(name string) (int, bool) {
	i, ok := r.rowIndex[name]
	if !ok {
		r.Unknown("row", name, func(yield func(string) bool) {
			for _, known := range r.rows {
				if !yield(known.name) {
					return
				}
			}
		}, "declare it under ROWS")
	}
	return i, ok
}

// rowValues reads the pairs of row and value on a line of RHS or RANGES, whose set name is optional.
func (r *reader) rowValues(fields []string, store func(*row, string)) {
	fields = r.withoutComment(fields, 2)
	if len(fields) < 2 {
		r.Fault("a line of "+r.section+" needs a row and a value", "write it as \"set capacity 40\"")
		return
	}
	if len(fields)%2 == 1 {
		r.inSet(fields[0])
	}
	for pair := range slices.Chunk(fields[len(fields)%2:], 2) {
		if i, ok := r.findRow(pair[0]); ok {
			store(&r.rows[i], pair[1])
		}
	}
}

func (r *reader) readRightSide(fields []string) {
	r.rowValues(fields, func(target *row, value string) {
		if target.rightSideLine != 0 {
			r.Fault("row "+draft.Quote(target.name)+" has a second right-hand side", "keep one")
		}
		target.rightSideLine = r.Line
		if target.kind == "N" {
			target.rightSide = r.Number(value)
		} else {
			target.rightSide = r.Bound(value)
		}
	})
}

func (r *reader) readRange(fields []string) {
	r.rowValues(fields, func(target *row, value string) {
		switch {
		case target.kind == "N":
			r.Fault("objective "+draft.Quote(target.name)+" has a range", "remove it, or state the limit as a row of its own")
		case target.widthLine != 0:
			r.Fault("row "+draft.Quote(target.name)+" has a second range", "keep one")
		}
		target.width, target.widthLine = r.Bound(value), r.Line
	})
}

// sides returns a constraint's bounds. A range extends an inequality away from its right-hand
// side, and an equation in the direction of the range's sign.
func (c *row) sides() (lower, upper model.Number) {
	width := c.width
	if c.kind != "E" && c.widthLine == 0 {
		width = model.Inf(1)
	}
	far := func(step model.Number) model.Number {
		if step.IsInf() {
			return step
		}
		return c.rightSide.Add(step)
	}
	if c.kind == "L" || c.kind == "E" && width.Sign() < 0 {
		return far(width.Abs().Neg()), c.rightSide
	}
	return c.rightSide, far(width.Abs())
}

func (r *reader) finishRows(form Form) {
	selects := r.selectsObjective(form)
	var preferences []draft.Preference
	var dropped draft.Names
	for i := range r.rows {
		c := &r.rows[i]
		r.Line = c.line
		switch {
		case r.Stopped():
			return
		case c.kind != "N":
			lower, upper := c.sides()
			r.Line = c.rightSideLine
			r.CheckBounds(c.name, lower, upper)
			r.AddRow(model.Row{Name: c.name, Terms: c.terms, Lower: lower, Upper: upper})
		case selects && c.name != r.only:
			dropped.Add(c.name, r.onlyLine)
		default:
			sense := r.sense
			if c.preference != nil {
				sense = draft.Weighted(sense, c.preference.Weight)
				preferences = append(preferences, *c.preference)
			}
			r.AddObjective(model.Objective{Name: c.name, Sense: sense, Terms: c.terms, Constant: c.rightSide.Neg()})
		}
	}
	r.WarnOf(dropped, "OBJNAME makes %[2]s the only objective; remove it to optimise %[1]s as well", r.only)
	r.Line = 0
	r.WarnOfPreferences(preferences)
}

// selectsObjective reports whether OBJNAME turns the other N rows into mere free rows.
func (r *reader) selectsObjective(form Form) bool {
	if r.only == "" {
		return false
	}
	r.Line = r.onlyLine
	if i, ok := r.findRow(r.only); ok && r.rows[i].kind != "N" {
		r.Fault("OBJNAME names the constraint "+draft.Quote(r.only), "name an N row")
	}
	return form == Solver && !slices.ContainsFunc(r.rows, func(c row) bool { return c.preference != nil })
}
