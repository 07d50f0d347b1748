package studyfile

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

// MaxCases is the most cases that a study may have, with every combination of its sweep.
const MaxCases = 10_000

// Variant is an entry of the study's cases, before the sweep multiplies it.
type Variant struct {
	Name       string
	Parameters data.Settings
	Changes    []Change
	// Limits add to the study's.
	Limits []Condition
}

// Operation says how a change gets from a cell's old value to its new one.
type Operation string

// The operations.
const (
	Scale Operation = "scale"
	Add   Operation = "add"
	Set   Operation = "set"
)

// Change edits one column of a table, in the rows that Where selects.
type Change struct {
	Place         data.Place
	Table, Column data.Cell
	// Where names columns, each with the values of which a row must have one.
	Where     data.Settings
	Operation Operation
	// Operand is left unread, since its column says how to read it.
	Operand data.Cell
}

// Axis is a swept parameter, with one setting for each of its values.
type Axis []data.Setting

const (
	variantExample = "{name: two machines, parameters: {machines: 2}}"
	changeExample  = "{table: processes, column: Labour cost, where: {Mode: manual}, scale: 1.2}"
	axisExample    = "{parameter: frames, values: [500, 1000]}"
)

// The keys of the nested mappings. A test holds the schema to them.
var (
	variantKeys = []string{"name", "parameters", "changes", "limits"}
	changeKeys  = []string{"table", "column", "where", string(Scale), string(Add), string(Set)}
	axisKeys    = []string{"parameter", "values", "from", "to", "step"}
)

func (r *reader) variants(e entry) any {
	var variants []Variant
	named := map[string]data.Place{}
	for _, item := range r.items(e, "a case", "") {
		fields := r.fields(item, variantExample, variantKeys...)
		v := Variant{Parameters: r.settings(fields["parameters"], "{machines: 2}"), Limits: r.limits(fields["limits"])}
		for _, change := range r.items(fields["changes"], "a change", "") {
			if change, ok := r.change(change); ok {
				v.Changes = append(v.Changes, change)
			}
		}
		if r.require(item, fields, variantExample, "name") {
			v.Name = r.text(fields["name"])
		}
		if earlier, repeated := named[data.Key(v.Name)]; repeated && v.Name != "" {
			r.fault(fields["name"], fmt.Sprintf("the case in %s is also named %.60q", earlier.Cell(), v.Name),
				"give each case a name of its own")
		}
		named[data.Key(v.Name)] = fields["name"].place
		variants = append(variants, v)
	}
	return variants
}

func (r *reader) change(e entry) (Change, bool) {
	faults := len(r.faults)
	fields := r.fields(e, changeExample, changeKeys...)
	c := Change{Place: e.place, Where: r.where(fields["where"])}
	if r.require(e, fields, changeExample, "table", "column") {
		c.Table, _ = r.cell(fields["table"])
		c.Column, _ = r.cell(fields["column"])
	}
	operations := slices.DeleteFunc([]Operation{Scale, Add, Set},
		func(o Operation) bool { return fields[string(o)].node == nil })
	switch {
	case len(operations) == 1:
		c.Operation = operations[0]
		c.Operand, _ = r.cell(fields[string(c.Operation)])
	case len(operations) > 1:
		r.fault(e, fmt.Sprintf("a change has both %s and %s", operations[0], operations[1]),
			"write two changes, which apply in order")
	case len(r.faults) == faults:
		r.fault(e, "a change does not say what to do", "give scale, add or set")
	}
	return c, len(r.faults) == faults
}

func (r *reader) where(e entry) data.Settings {
	where := r.settings(e, "{Mode: manual}")
	for _, condition := range where {
		if len(condition.Values) == 0 {
			r.faults.Add(condition.Place, fmt.Sprintf("%.60q has no value to look for", condition.Name),
				"give one, or a list of them")
		}
	}
	return where
}

func (r *reader) sweep(e entry) any {
	var sweep []Axis
	for _, item := range r.items(e, "a sweep", "") {
		fields := r.fields(item, axisExample, axisKeys...)
		if !r.require(item, fields, axisExample, "parameter") {
			continue
		}
		name := r.text(fields["parameter"])
		if slices.ContainsFunc(sweep, func(a Axis) bool { return data.Key(a[0].Name) == data.Key(name) }) {
			r.fault(item, fmt.Sprintf("%.60q is swept twice", name), "put all its values into one list")
		} else if axis := r.axis(name, item, fields); len(axis) > 0 && name != "" {
			sweep = append(sweep, axis)
		}
	}
	return sweep
}

func (r *reader) axis(name string, e entry, fields map[string]entry) Axis {
	values := r.items(r.sweptText(fields["values"]), name, ";")
	switch ranged := !fields["from"].empty() || !fields["to"].empty() || !fields["step"].empty(); {
	case ranged && len(values) > 0:
		r.fault(e, "a sweep has both values and a range", "give either values, or from, to and step")
	case ranged && r.require(e, fields, "{parameter: frames, from: 200, to: 1000, step: 100}", "from", "to"):
		values = r.valueRange(name, e, fields)
	case !ranged && r.require(e, fields, axisExample, "values") && len(values) == 0:
		r.fault(e, "a sweep has no values", "write it like "+axisExample)
	}
	var axis Axis
	seen := map[string]bool{}
	for _, value := range values {
		s := r.setting(value)
		s.Place = fields["parameter"].place
		if seen[s.Text()] {
			r.fault(value, fmt.Sprintf("the sweep has the value %.60q twice", s.Text()), "keep one of them")
		}
		seen[s.Text()], axis = true, append(axis, s)
	}
	return axis
}

func (r *reader) valueRange(name string, e entry, fields map[string]entry) []entry {
	from, fromOK := r.number(fields["from"])
	to, toOK := r.number(fields["to"])
	step, stepOK := model.Int(1), true
	if !fields["step"].empty() {
		step, stepOK = r.positive(fields["step"])
	}
	var values []entry
	switch {
	case !fromOK || !toOK || !stepOK:
	case !fields["step"].empty() && IsPercentage(fields["step"].node.Value) && to.Abs().Cmp(model.Int(1)) > 0 &&
		!IsPercentage(fields["to"].node.Value):
		r.fault(fields["step"], "the step is a percentage, but a sweep goes in equal steps",
			"give an amount, or list the values")
	case from.Cmp(to) > 0:
		r.fault(e, fmt.Sprintf("the sweep runs from %v down to %v", from, to), "swap from and to")
	case to.Sub(from).Div(step).Cmp(model.Int(MaxCases)) >= 0:
		r.fault(e, fmt.Sprintf("the sweep has more than %d values", MaxCases), "take a larger step")
	default:
		for value := from; value.Cmp(to) <= 0; value = value.Add(step) {
			values = append(values, entry{name, e.place, r.from(e.place, textNode(value.String()))})
		}
		if fields["step"].empty() && len(values) == 1 && from.Cmp(to) < 0 {
			r.note(e, "the sweep has no step, and one of 1 ends it at %v. Give a step to go on to %v.", from, to)
		}
	}
	return values
}
