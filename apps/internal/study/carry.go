package study

import (
	"slices"

	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// Carried is what a point becomes if it is held in another case.
type Carried struct {
	// Values is nil if the point has no meaning there.
	Values []model.Number
	// Broken names the rules, rows and limits that it breaks, and Unchecked the limits that a result
	// cannot tell about.
	Broken, Unchecked []string
	// Change leads from that case's today to the held point, where the domain knows such a thing.
	Change *document.Change
}

// Carrier returns the function that holds a point of one case of a saved result in any of its cases.
// The ID 0 stands for today's plan. It needs the result alone.
func Carrier(saved *result.Result, source, id int) (func(target int) (Carried, error), error) {
	c := &saved.Cases[source]
	var values []model.Number
	var solutions []result.Solution
	if id == 0 {
		values, solutions = c.Today.Values, []result.Solution{c.Today.Solution}
	} else {
		values, solutions = c.Points[id-1].Values, c.Points[id-1].Solutions
	}
	if len(saved.Tables) == 0 { // the cases of a model file differ in their limits alone
		return func(target int) (Carried, error) {
			carried := Carried{Values: values}
			carried.check(saved.Cases[target].Limits, func(name string) (model.Number, bool) {
				if i := c.ObjectiveIndex(name); i >= 0 {
					return values[i], true
				}
				return model.Number{}, false
			})
			return carried, nil
		}, nil
	}
	from, err := rebuild(saved, source)
	if err != nil {
		return nil, err
	}
	if from == nil || len(solutions) == 0 {
		return nil, data.Faults{{Cause: "the result lacks the point's solution or its model", Mend: "run the study again"}}
	}
	solution, err := result.Resolver(from.model)(solutions[0])
	if err != nil {
		return nil, damaged(c, err)
	}
	return func(target int) (Carried, error) {
		p, err := rebuild(saved, target)
		if err != nil {
			return Carried{}, err
		}
		return p.hold(&saved.Cases[target], from, solution), nil
	}, nil
}

func (p *problem) hold(c *result.Case, from *problem, s model.Solution) Carried {
	held, broken, ok := p.carry(from, s)
	carried := Carried{Broken: broken}
	if !ok {
		return carried
	}
	value := func(name string) (model.Number, bool) {
		if i := slices.IndexFunc(p.offered, func(o model.Objective) bool { return o.Name == name }); i >= 0 {
			return p.offered[i].Value(held), true
		}
		return model.Number{}, false
	}
	for _, o := range c.Objectives {
		n, known := value(o.Name)
		if !known {
			return Carried{Broken: []string{"there is no objective " + o.Name}}
		}
		carried.Values = append(carried.Values, n)
	}
	carried.check(c.Limits, value)
	if changer, ok := p.domain.(document.Changer); ok && p.hasToday {
		carried.Change = new(changer.Change(p.today, held))
	}
	return carried
}

// check goes through limits such as "cost <= 800000".
func (c *Carried) check(limits []string, value func(name string) (model.Number, bool)) {
	for _, limit := range limits {
		name, relation, written, _ := studyfile.SplitComparison(limit)
		bound, err := model.Parse(written)
		switch n, known := value(name); {
		case !known || err != nil:
			c.Unchecked = append(c.Unchecked, limit)
		case !relation.Holds(n, bound) && !Alike(n, bound):
			c.Broken = append(c.Broken, limit)
		}
	}
}

// Alike reports whether two values are the same but for the rounding in a saved result, which keeps
// sixteen digits of a decimal that never ends.
func Alike(a, b model.Number) bool {
	if a.IsInt() && b.IsInt() {
		return a.Cmp(b) == 0
	}
	return a.Sub(b).Abs().Mul(model.Int(1e13)).Cmp(a.Abs()) <= 0
}
