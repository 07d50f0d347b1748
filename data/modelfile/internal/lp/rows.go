package lp

import (
	"strconv"
	"strings"

	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/engine/model"
)

const (
	termMend = "write terms as in \"3 x - 0.5 y\", and check the spelling of the section's header"
	rowMend  = "write each row as in \"capacity: 3 x + 2 y <= 40\", with the variables on the left"
)

// name reads a label, or makes one up from a prefix and a count.
func (r *reader) name(prefix string, count int) string {
	if r.token.kind != label {
		return prefix + strconv.Itoa(count+1)
	}
	name := r.token.text
	r.advance()
	return name
}

func (r *reader) readObjective(sense model.Sense) bool {
	line := r.Line
	if r.lexer.gurobi && r.token.kind == label && r.touchesNext() {
		r.Fault("the colon after "+draft.Quote(r.token.text)+" may be part of a name",
			"put a space after an objective's colon; if it is a variable, "+renameMend)
		return false
	}
	o := model.Objective{Name: r.name("obj", len(r.Model.Objectives))}
	preference, ok := r.readPreference()
	if !ok {
		return false
	}
	o.Sense = draft.Weighted(sense, preference.Weight)
	r.preferences = append(r.preferences, preference)
	o.Terms, o.Constant, ok = r.readSum(false)
	if !ok {
		return false
	}
	if r.inSection() && r.token.kind != label {
		return r.expected("+, -, the next objective or Subject To", termMend)
	}
	r.Line = line
	r.AddObjective(o)
	r.Line = r.token.line
	return true
}

func (r *reader) readPreference() (draft.Preference, bool) {
	p := draft.Preference{Weight: model.Int(1)}
	attributes := map[string]*model.Number{"priority": &p.Priority, "weight": &p.Weight, "abstol": &p.AbsTol,
		"reltol": &p.RelTol}
	given := map[*model.Number]bool{}
	for r.token.kind == word && r.peek().text == "=" {
		target, ok := attributes[strings.ToLower(r.token.text)]
		if !ok {
			return p, r.expected("Priority, Weight, AbsTol or RelTol", "put rows under Subject To")
		}
		if given[target] {
			r.Fault("the objective has a second "+r.token.text, "keep one")
		}
		given[target] = true
		r.advance()
		r.advance()
		*target, ok = r.readValue()
		if !ok {
			return p, false
		}
	}
	return p, true
}

// readSigns reads any number of signs.
func (r *reader) readSigns() (factor model.Number, signed bool) {
	factor = model.Int(1)
	for ; r.token.kind == sign; r.advance() {
		r.checkSignedName(signed)
		signed = true
		if r.token.text == "-" {
			factor = factor.Neg()
		}
	}
	return factor, signed
}

// readValue reads a signed number, which may be infinite.
func (r *reader) readValue() (model.Number, bool) {
	factor, _ := r.readSigns()
	if r.token.kind != number && !draft.IsInfinity(r.token.text) {
		return model.Number{}, r.expected("a number", "keep variables on the left and one number on the right")
	}
	value := r.Bound(r.token.text).Mul(factor)
	r.advance()
	return value, true
}

// atLeftSide reports whether a signed number and then a relation come next.
func (r *reader) atLeftSide() bool {
	ahead, t := r.lexer, r.token
	for t.kind == sign {
		t = ahead.next()
	}
	return (t.kind == number || draft.IsInfinity(t.text)) && ahead.next().kind == relation
}

// readSum reads terms for as long as signs join them. The sum may be empty.
func (r *reader) readSum(inRow bool) (terms []model.Term, constant model.Number, ok bool) {
	for first := true; !r.Stopped(); first = false {
		if !first && r.token.kind == sign {
			r.noteSign()
		}
		coefficient, signed := r.readSigns()
		if !signed && (!first || r.token.kind != number && r.token.kind != word || !r.inSection()) {
			break
		}
		if text := r.token.text; r.token.kind == number {
			coefficient = coefficient.Mul(r.Number(text))
			r.advance()
			if r.token.text == "*" {
				r.advance()
			} else if r.token.kind != word || !r.inSection() {
				r.checkConstant(text, inRow)
				constant = constant.Add(coefficient)
				continue
			}
		}
		j, ok := r.readVariable()
		if !ok {
			return nil, constant, false
		}
		r.AddTerm(&terms, j, coefficient)
	}
	return terms, constant, true
}

func (r *reader) readVariable() (int, bool) {
	name := r.token.text
	j, known := r.Find(name)
	switch {
	case r.token.kind != word || draft.IsInfinity(name):
		return 0, r.expected("a variable", termMend)
	case known:
	case !balanced(name) || name[0] == '(' && !r.lexer.gurobi && !strings.Contains(name, ","):
		r.Fault(draft.Quote(name)+" has a bracket that does not belong to a name",
			"multiply out; the LP format has no brackets around terms")
		return 0, false
	case strings.HasSuffix(name, ";") || strings.HasSuffix(name, ",") || name[0] == '/':
		return 0, r.expected("a variable", "separate names by spaces, and write a quotient as a decimal coefficient")
	default:
		if slash := strings.LastIndexByte(name, '/'); slash > 0 && slash+1 < len(name) &&
			numberLength(name[slash+1:]) == len(name)-slash-1 {
			r.Warn("%s is read as the name of a variable; for a quotient, write a coefficient before the name",
				draft.Quote(name))
		}
		j = r.Variable(name)
		r.spacing.firstLine = append(r.spacing.firstLine, r.Line)
	}
	r.advance()
	return j, true
}

// interval collects the sides of a row or the bounds of a variable.
type interval struct {
	lower, upper       model.Number
	hasLower, hasUpper bool
}

// limit applies "… relation value", and reports false if that side is already set.
func (i *interval) limit(relation string, value model.Number) bool {
	fresh := true
	if relation != "<" {
		fresh = !i.hasLower
		i.lower, i.hasLower = value, true
	}
	if relation != ">" {
		fresh = fresh && !i.hasUpper
		i.upper, i.hasUpper = value, true
	}
	return fresh
}

var mirrored = map[string]string{"<": ">", ">": "<", "=": "="}

// readLimited reads "[value relation] middle [relation value]", with at least one relation.
func (r *reader) readLimited(middle func() bool, mend string) (interval, bool) {
	sides := interval{lower: model.Inf(-1), upper: model.Inf(1)}
	if r.atLeftSide() {
		value, _ := r.readValue()
		sides.limit(mirrored[r.token.text], value)
		r.advance()
	}
	if !middle() {
		return sides, false
	}
	if r.token.kind != relation {
		if !sides.hasLower && !sides.hasUpper {
			if r.token.opensLine && r.token.kind != endOfFile && r.token.kind != symbol {
				r.Line = r.lastLine
			}
			return sides, r.expected("<=, >= or =", mend)
		}
		return sides, true
	}
	op := r.token.text
	r.advance()
	value, ok := r.readValue()
	if ok && !sides.limit(op, value) {
		r.Line = r.lastLine
		r.Fault("the two relations do not form a range", "write it as in \"2 <= x <= 5\"")
	}
	return sides, ok
}

func (r *reader) readConstraint() bool {
	line := r.Line
	row := model.Row{Name: r.name("R", len(r.Model.Rows))}
	var constant model.Number
	sides, ok := r.readLimited(func() (ok bool) {
		row.Terms, constant, ok = r.readSum(true)
		return ok
	}, rowMend)
	if !ok {
		return false
	}
	if r.inSection() && r.token.kind != label && !r.token.opensLine {
		return r.expected("the end of the row", rowMend)
	}
	row.Lower, row.Upper = sides.lower.Sub(constant), sides.upper.Sub(constant)
	r.Line = line
	r.CheckBounds(row.Name, row.Lower, row.Upper)
	r.AddRow(row)
	r.Line = r.token.line
	return true
}
