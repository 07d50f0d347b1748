package draft

import (
	"regexp"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
)

var constantName = regexp.MustCompile(`^(Constant[0-9]*|ONE_VAR_CONSTANT)$`)

func standsForOne(v model.Variable) bool {
	return v.Lower.Cmp(model.Int(1)) == 0 && v.Upper.Cmp(v.Lower) == 0 && constantName.MatchString(v.Name)
}

// FoldConstants removes the variables fixed at 1 by which Gurobi and Pyomo write a constant,
// since they are no decisions of the user's.
func (d *Draft) FoldConstants() {
	old := d.Model.Variables
	if !slices.ContainsFunc(old, standsForOne) {
		return
	}
	d.Model.Variables, d.variables = nil, map[string]int{}
	places := slices.Repeat([]int{-1}, len(old))
	for j, v := range old {
		if !standsForOne(v) {
			places[j] = d.Model.AddVariable(v)
			d.variables[v.Name] = places[j]
		}
	}
	substitute := func(terms *[]model.Term) (constant model.Number) {
		kept := (*terms)[:0]
		for _, t := range *terms {
			if j := places[t.Variable]; j >= 0 {
				kept = append(kept, model.Term{Variable: j, Coefficient: t.Coefficient})
			} else {
				constant = constant.Add(t.Coefficient)
			}
		}
		*terms = kept
		return constant
	}
	for i := range d.Model.Objectives {
		o := &d.Model.Objectives[i]
		o.Constant = o.Constant.Add(substitute(&o.Terms))
	}
	for i := range d.Model.Rows {
		r := &d.Model.Rows[i]
		constant := substitute(&r.Terms)
		r.Lower, r.Upper = r.Lower.Sub(constant), r.Upper.Sub(constant)
	}
}
