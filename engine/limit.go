package engine

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
)

// Limit bounds a quantity, which need not be among the model's objectives.
type Limit struct {
	// Objective is the quantity. Its sense does not count, and no resolution rounds it.
	Objective model.Objective
	Relation  Relation
	Value     model.Number
}

// Relation says on which side of its value a limit holds a quantity.
type Relation string

// The relations.
const (
	AtMost  Relation = "<="
	AtLeast Relation = ">="
	Exactly Relation = "="
)

// Wording has the words in which Front.Conflict tells how near a solution comes to the limits.
type Wording struct {
	// Solution is what one is called, such as "plan". It defaults to "solution".
	Solution string
	// Amount writes a number with its unit, which may be empty. By default a space parts them.
	Amount func(n model.Number, unit string) string
}

// String returns text such as "cost <= 800000", with the exact value.
func (l Limit) String() string {
	value := l.Value.String()
	if _, exact := l.Value.Decimals(); !exact && !l.Value.IsInf() {
		value = l.Value.Rat().String()
	}
	return fmt.Sprintf("%s %s %s", l.Objective.Name, l.Relation, value)
}

// WithLimits returns a copy of m with a row for each limit: the model that Solve solves.
func WithLimits(m *model.Model, limits []Limit) *model.Model {
	limited := *m
	limited.Rows = append(slices.Clip(m.Rows), limitRows(limits)...)
	return &limited
}

func refuseLimits(limits []Limit) error {
	for _, l := range limits {
		if !slices.Contains([]Relation{AtMost, AtLeast, Exactly}, l.Relation) {
			return &RefusalError{fmt.Sprintf("a limit has the relation %q", l.Relation), "use <=, >= or ="}
		}
		if l.Value.IsInf() || l.Objective.Constant.IsInf() {
			return &RefusalError{fmt.Sprintf("the limit on %q is infinite", l.Objective.Name), "leave it out"}
		}
	}
	return nil
}

func (l Limit) meaning() string { return "the limit " + l.String() }

func limitRows(limits []Limit) []model.Row {
	rows := make([]model.Row, len(limits))
	for i, l := range limits {
		rows[i] = model.Row{
			Name: "limit_" + l.Objective.Name, Meaning: l.meaning(),
			Terms: l.Objective.Terms, Lower: model.Inf(-1), Upper: model.Inf(1),
		}
		bound := l.Value.Sub(l.Objective.Constant)
		if l.Relation != AtMost {
			rows[i].Lower = bound
		}
		if l.Relation != AtLeast {
			rows[i].Upper = bound
		}
	}
	return rows
}

// sense returns the sense in which a better solution is sure to keep a one-sided limit too.
func (l Limit) sense() model.Sense {
	if l.Relation == AtLeast {
		return model.Max
	}
	return model.Min
}

// better returns the value that is nearer to keeping a one-sided limit.
func (l Limit) better(a, b model.Number) model.Number {
	if (a.Cmp(b) < 0) == (l.sense() == model.Min) {
		return a
	}
	return b
}
