// Package mof reads the linear part of MathOptFormat, the JSON format of JuMP. A model is a list
// of constraints "function in set", and several objectives are one function with several outputs.
package mof

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/engine/model"
)

type reader struct{ *draft.Draft }

// sum is one output of a function.
type sum struct {
	terms    []model.Term
	constant model.Number
}

// Read reads a MathOptFormat file. Its objectives are named obj1, obj2, ….
func Read(source draft.Source) *draft.Draft {
	r := reader{draft.New(source.File)}
	f := decode(r.Draft, source.Text)
	if f.version.Major > 1 {
		r.Stop(fmt.Sprintf("not supported: version %v of MathOptFormat", f.version.Major), "write the model in version 1")
	}
	if len(r.Faults) > 0 {
		return r.Draft
	}
	r.Model.Name = f.name
	for _, v := range f.variables {
		r.Line = v.line
		if _, twice := r.Find(v.value.Name); twice || v.value.Name == "" {
			r.Fault("the name "+draft.Quote(v.value.Name)+" is empty or taken", "give each variable its own name")
		}
		j := r.Variable(v.value.Name)
		r.Model.Variables[j].Lower = model.Inf(-1)
	}
	r.Line = f.objective.line
	r.readObjective(f.objective.value)
	for _, c := range f.constraints {
		r.Line = c.line
		if !r.Stopped() {
			r.readConstraint(c.value)
		}
	}
	return r.Draft
}

func (r reader) readObjective(o objective) {
	var sense model.Sense
	if sense.UnmarshalText([]byte(o.Sense)) != nil {
		r.Fault("the objective's sense is "+draft.Quote(o.Sense), `write "min" or "max"`)
		return
	}
	sums, _ := r.outputs(o.Function)
	for i := 0; i < len(sums) && !r.Stopped(); i++ {
		r.AddObjective(model.Objective{Name: "obj" + strconv.Itoa(i+1), Sense: sense, Terms: sums[i].terms,
			Constant: sums[i].constant})
	}
}

// outputs returns a function's sums, or nil after a fault, and whether each is a bare variable.
func (r reader) outputs(f *function) (sums []sum, bare bool) {
	if f == nil || f.Type == "" {
		r.Fault(`a "function" or its "type" is missing`, "add it; a file older than version 0.5 must be written again")
		return nil, false
	}
	faults := len(r.Faults)
	switch f.Type {
	case "Variable", "SingleVariable":
		f.Variables = []string{cmp.Or(f.Name, f.Variable)}
		fallthrough
	case "VectorOfVariables":
		sums, bare = make([]sum, len(f.Variables)), true
		for i, name := range f.Variables {
			r.add(&sums[i], scalarTerm{json.RawMessage("1"), name})
		}
	case "ScalarAffineFunction":
		sums = make([]sum, 1)
		if f.Constant != nil {
			sums[0].constant = r.Number(r.given(f.Constant, "constant"))
		}
		for _, t := range f.Terms {
			r.add(&sums[0], t.scalarTerm)
		}
	case "VectorAffineFunction":
		sums = r.vectorOutputs(f)
	default:
		r.Unsupported("functions of type " + draft.Quote(f.Type))
	}
	if len(r.Faults) > faults || r.Stopped() {
		return nil, false
	}
	return sums, bare
}

func (r reader) vectorOutputs(f *function) []sum {
	sums := make([]sum, len(f.Constants))
	for i, constant := range f.Constants {
		sums[i].constant = r.Number(r.given(constant, "constants"))
	}
	for _, t := range f.Terms {
		output := int(t.OutputIndex) // JSON may write 1 as 1.0
		if output < 1 || output > len(sums) || float64(output) != t.OutputIndex {
			r.Fault(fmt.Sprintf(`a term has the "output_index" %v, but the function has %d "constants"`, t.OutputIndex,
				len(sums)),
				"count outputs from 1, and give each a constant")
			break
		}
		r.add(&sums[output-1], t.ScalarTerm)
	}
	return sums
}

func (r reader) add(to *sum, t scalarTerm) {
	if j, ok := r.Find(t.Variable); ok {
		r.AddTerm(&to.terms, j, r.Number(r.given(t.Coefficient, "coefficient")))
	} else {
		r.Unknown("variable", t.Variable, r.VariableNames(), `list it under "variables"`)
	}
}

// given returns the text of a number that must be there. JSON has no infinity, so it may be quoted.
func (r reader) given(raw json.RawMessage, key string) string {
	if raw == nil {
		r.Fault(draft.Quote(key)+" is missing", "add it")
		return "0"
	}
	return strings.Trim(string(raw), `"`)
}

func (r reader) readConstraint(c constraint) {
	sums, bare := r.outputs(c.Function)
	if sums == nil {
		return
	}
	integer := c.Set.Type == "Integer" || c.Set.Type == "ZeroOne"
	if integer && !bare {
		r.Unsupported("the set " + c.Set.Type + " on anything but a variable")
		return
	}
	sides := r.sides(c.Set, len(sums))
	for i := 0; i < len(sides) && !r.Stopped(); i++ {
		lower, upper := sides[i][0].Sub(sums[i].constant), sides[i][1].Sub(sums[i].constant)
		if bare {
			r.restrict(&r.Model.Variables[sums[i].terms[0].Variable], lower, upper, integer)
			continue
		}
		name := c.Name
		if name == "" {
			name = "c" + strconv.Itoa(len(r.Model.Rows)+1)
		} else if len(sums) > 1 {
			name = fmt.Sprintf("%s[%d]", name, i+1)
		}
		r.CheckBounds(name, lower, upper)
		r.AddRow(model.Row{Name: name, Terms: sums[i].terms, Lower: lower, Upper: upper})
	}
}

// restrict narrows a variable, since all its constraints hold at once.
func (r reader) restrict(v *model.Variable, lower, upper model.Number, integer bool) {
	r.CheckBounds(v.Name, lower, upper)
	if lower.Cmp(v.Lower) > 0 {
		v.Lower = lower
	}
	if upper.Cmp(v.Upper) < 0 {
		v.Upper = upper
	}
	v.Integer = v.Integer || integer
}

// sides returns the lower and upper bound that a set puts on each output, or nil after a fault.
func (r reader) sides(s set, outputs int) [][2]model.Number {
	lower, upper := model.Inf(-1), model.Inf(1)
	switch s.Type {
	case "LessThan":
		upper = r.Bound(r.given(s.Upper, "upper"))
	case "GreaterThan":
		lower = r.Bound(r.given(s.Lower, "lower"))
	case "Interval":
		lower, upper = r.Bound(r.given(s.Lower, "lower")), r.Bound(r.given(s.Upper, "upper"))
	case "EqualTo", "Parameter":
		lower = r.Bound(r.given(s.Value, "value"))
		upper = lower
	case "ZeroOne":
		lower, upper = model.Int(0), model.Int(1)
	case "Zeros":
		lower, upper = model.Int(0), model.Int(0)
	case "Nonnegatives":
		lower = model.Int(0)
	case "Nonpositives":
		upper = model.Int(0)
	case "Integer", "Reals":
	case "HyperRectangle":
		return r.rectangle(s, outputs)
	case "":
		r.Fault(`a "set" or its "type" is missing`, "add it")
		return nil
	default:
		r.Unsupported("sets of type " + draft.Quote(s.Type))
		return nil
	}
	return slices.Repeat([][2]model.Number{{lower, upper}}, outputs)
}

func (r reader) rectangle(s set, outputs int) [][2]model.Number {
	sides := make([][2]model.Number, outputs)
	for side, raw := range []json.RawMessage{s.Lower, s.Upper} {
		var values []json.RawMessage
		if json.Unmarshal(raw, &values) != nil || len(values) != outputs {
			r.Fault("the HyperRectangle does not fit its function",
				fmt.Sprintf(`give "lower" and "upper" %d numbers each`, outputs))
			return nil
		}
		for i, value := range values {
			sides[i][side] = r.Bound(r.given(value, "bound"))
		}
	}
	return sides
}
