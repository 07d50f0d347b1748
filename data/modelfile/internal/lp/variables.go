package lp

import (
	"strings"

	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/engine/model"
)

const boundMend = "write each bound as in \"0 <= x <= 4\" or \"x free\", and check the spelling of the section's header"

// declaration holds what the sections after the rows say about a variable.
type declaration struct {
	hasLower, binary bool
	upperLine        int
}

// readDeclared reads the variable of a declaration. One that no sum uses is probably misspelt.
func (r *reader) readDeclared() (int, bool) {
	name, count := r.token.text, len(r.Model.Variables)
	j, ok := r.readVariable()
	if !ok {
		return 0, false
	}
	if j == count {
		r.unused.Add(name, r.lastLine)
	}
	if r.declared[j] == nil {
		r.declared[j] = &declaration{}
	}
	return j, true
}

func (r *reader) readBound() bool {
	line, j := r.Line, 0
	variable := func() (ok bool) {
		j, ok = r.readDeclared()
		return ok
	}
	var sides interval
	var ok bool
	if next := r.peek(); r.token.kind == word && next.kind == word && strings.EqualFold(next.text, "free") {
		sides, ok = interval{model.Inf(-1), model.Inf(1), true, true}, variable()
		r.advance()
	} else {
		sides, ok = r.readLimited(variable, boundMend)
	}
	if !ok {
		return false
	}
	v, d := &r.Model.Variables[j], r.declared[j]
	r.Line = line
	if d.hasLower && sides.hasLower && replaces(sides.lower, v.Lower) ||
		d.upperLine != 0 && sides.hasUpper && replaces(sides.upper, v.Upper) {
		r.rebounded.Add(v.Name, line)
	}
	if sides.hasLower {
		v.Lower, d.hasLower = sides.lower, true
	}
	if sides.hasUpper {
		v.Upper, d.upperLine = sides.upper, line
	}
	r.CheckBounds(v.Name, v.Lower, v.Upper)
	r.Line = r.token.line
	return true
}

func replaces(bound, old model.Number) bool { return !old.IsInf() && bound.Cmp(old) != 0 }

func (r *reader) readInteger(binary bool) bool {
	j, ok := r.readDeclared()
	if ok {
		r.Model.Variables[j].Integer = true
		r.declared[j].binary = r.declared[j].binary || binary
	}
	return ok
}

func (r *reader) finishVariables() {
	var empty draft.Names
	for j := range r.Model.Variables {
		v, d := &r.Model.Variables[j], r.declared[j]
		if d == nil {
			continue
		}
		if d.binary && v.Lower.Sign() < 0 {
			v.Lower = model.Int(0)
		}
		if d.binary && v.Upper.Cmp(model.Int(1)) > 0 {
			v.Upper = model.Int(1)
		}
		if !d.hasLower && v.Upper.Sign() < 0 {
			empty.Add(v.Name, d.upperLine)
		}
	}
	r.WarnOf(empty, "a negative upper bound contradicts the default lower bound of 0 (%s); "+
		"give a lower bound, such as -inf")
	r.WarnOf(r.rebounded, "a second bound replaces the first (%s); keep one")
	r.WarnOf(r.unused, "declared, but in no row or objective: %s; check the spelling")
}
