package modelsheet

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

var (
	relationNames = []string{string(minimise), string(maximise), string(atMost), string(atLeast), string(equal)}
	typeNames     = []string{string(integer), string(binary), string(continuous)}
)

// Problem is a linear model from a sheet.
type Problem struct {
	model *model.Model
}

// Model returns the model with all its objectives. It must not be changed.
func (p *Problem) Model() *model.Model { return p.model }

// Objectives returns the objectives in the order of their rows.
func (p *Problem) Objectives() []model.Objective { return slices.Clone(p.model.Objectives) }

// ObjectiveNames returns the names of the objectives in the tables that [Tables] returns, even
// where [Load] finds faults.
func ObjectiveNames(tables []*data.Table) []string {
	lines, _, err := pick(tables)
	if err != nil {
		return nil
	}
	var names []string
	for _, row := range lines.Rows {
		if relations.of(row[relationColumn].Text).isSense() {
			names = append(names, row[nameColumn].Text)
		}
	}
	return names
}

// Load builds the model from the tables that [Tables] returns, and reports all faults at once.
// A model has no parameters, so any that is given is a fault.
func Load(tables []*data.Table, parameters data.Settings) (*Problem, error) {
	lines, variables, err := pick(tables)
	if err != nil {
		return nil, err
	}
	b := builder{model: &model.Model{},
		faults: slices.Concat(parameters.Reader().Faults(), lines.Faults(), variables.Faults())}
	b.checkNames("variable", variables.Rows)
	for _, row := range variables.Rows {
		b.addVariable(row)
	}
	var objectives [][]data.Value
	for _, row := range lines.Rows {
		b.addLine(row)
		if relations.of(row[relationColumn].Text).isSense() {
			objectives = append(objectives, row)
		}
	}
	b.checkNames("objective", objectives)
	if len(objectives) == 0 {
		b.faults.Add(lines.Place, "the model has no objective", "write min or max after the coefficients of at least one row")
	}
	if err := b.faults.Err(); err != nil {
		return nil, err
	}
	return &Problem{b.model}, nil
}

func pick(tables []*data.Table) (lines, variables *data.Table, err error) {
	for _, t := range tables {
		switch t.Name {
		case modelTable:
			lines = t
		case variablesTable:
			variables = t
		}
	}
	if lines == nil || variables == nil || len(variables.Columns) != upperColumn+1 ||
		len(lines.Columns) != firstVariable+len(variables.Rows) {
		return nil, nil, data.Faults{{Cause: "there is no Model table",
			Mend: "give a sheet with a column for each variable and a row for each objective and constraint, as `ecofront " +
				"init linear` writes it"}}
	}
	return lines, variables, nil
}

type builder struct {
	model  *model.Model
	faults data.Faults
}

func (b *builder) checkNames(kind string, rows [][]data.Value) {
	seen := map[string]data.Place{}
	for _, row := range rows {
		name := row[nameColumn]
		if first, repeated := seen[data.Key(name.Text)]; repeated && !name.Blank {
			b.faults.Add(name.Place, fmt.Sprintf("the %s %s is also in %s", kind, data.Quote(name.Text), first.Cell()),
				"give each its own name")
		} else {
			seen[data.Key(name.Text)] = name.Place
		}
	}
}

func (b *builder) addVariable(row []data.Value) {
	v := model.Variable{Name: row[nameColumn].Text, Lower: model.Inf(-1), Upper: model.Inf(1)}
	lower, upper := row[lowerColumn], row[upperColumn]
	if !lower.Blank {
		v.Lower = lower.Number
	}
	if !upper.Blank {
		v.Upper = upper.Number
	}
	switch kind := row[typeColumn]; types.of(kind.Text) {
	case continuous:
	case integer:
		v.Integer = true
	case binary:
		v.Integer = true
		if v.Lower.Sign() < 0 {
			v.Lower = model.Number{}
		}
		if v.Upper.Cmp(model.Int(1)) > 0 {
			v.Upper = model.Int(1)
		}
	default:
		b.faults.Add(kind.Place, data.Quote(kind.Text)+" is not a type of variable", data.Suggest(kind.Text, typeNames))
	}
	if v.Lower.Cmp(v.Upper) > 0 && lower.Fault == nil && upper.Fault == nil {
		b.faults.Add(upper.Place,
			fmt.Sprintf("%s has the upper bound %v, below its lower bound %v", data.Quote(v.Name), v.Upper, v.Lower),
			"change one of them; a blank lower bound is 0, and -inf is none")
	}
	b.model.AddVariable(v)
}

func (b *builder) addLine(row []data.Value) {
	var terms []model.Term
	for j, v := range row[firstVariable:] {
		if v.Number.Sign() != 0 {
			terms = append(terms, model.Term{Variable: j, Coefficient: v.Number})
		}
	}
	name, written, limit := row[nameColumn].Text, row[relationColumn], row[rightSideColumn]
	switch relation := relations.of(written.Text); {
	case relation.isSense():
		objective := model.Objective{Name: name, Unit: row[unitColumn].Text, Terms: terms}
		if relation == maximise {
			objective.Sense = model.Max
		}
		b.model.Objectives = append(b.model.Objectives, objective)
		if !limit.Blank && limit.Fault == nil {
			b.faults.Add(limit.Place, fmt.Sprintf("the row %s has both %s and a limit", data.Quote(name), relation),
				"remove the limit for an objective, or write <= or >= for a constraint")
		}
	case relation == strict:
		b.faults.Add(written.Place, "a linear model cannot demand "+written.Text,
			"write "+written.Text+"= and the last value that is allowed")
	case relation == "":
		b.faults.Add(written.Place, data.Quote(written.Text)+" is not a relation", data.Suggest(written.Text, relationNames))
	case limit.Blank:
		b.faults.Add(limit.Place, fmt.Sprintf("the constraint %s has no limit", data.Quote(name)),
			"enter the number to the right of "+written.Text)
	default:
		constraint := model.Row{Name: name, Meaning: fmt.Sprintf("%s %s %v", name, relation, limit.Number), Terms: terms,
			Lower: limit.Number, Upper: limit.Number}
		if relation == atMost {
			constraint.Lower = model.Inf(-1)
		}
		if relation == atLeast {
			constraint.Upper = model.Inf(1)
		}
		b.model.Rows = append(b.model.Rows, constraint)
	}
}
