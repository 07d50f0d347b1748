// Package export restates a model in what MPS and LP files can hold: plain names and finite
// decimals. Notes in comments record the changes, so that EcoFront reads back the original.
package export

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/engine/model"
)

// Rules say what a format can hold.
type Rules struct {
	// Ranges allows a row to have two different sides.
	Ranges bool
	// MixedSenses allows objectives to differ in sense; otherwise some are negated.
	MixedSenses bool
}

// Plain is a model that a format can hold as it is. Its names are unique and of plain ASCII, its
// numbers are finite decimals, each sum has a variable once and no constant, and there is at least
// one row, each with a finite side.
type Plain struct {
	model.Model
	// Comments go at the top of the file.
	Comments []string
	// Warnings tell of objectives whose values another solver will report differently.
	Warnings []string
}

// Prepare returns a plain model with the same solutions as m, which must be valid.
func Prepare(m *model.Model, rules Rules) (*Plain, error) {
	if len(m.Variables) == 0 {
		return nil, data.Faults{{Cause: "the model has no variable", Mend: "add at least one"}}
	}
	p := &Plain{}
	p.Name = newNamer().name(m.Name, "model")
	rowNames := newNamer()
	for _, o := range m.Objectives {
		p.addObjective(o, rules.MixedSenses, rowNames)
	}
	for _, r := range m.Rows {
		p.addRow(r, rules.Ranges, rowNames)
	}
	variableNames := newNamer()
	for _, v := range m.Variables {
		p.addVariable(v, variableNames, rowNames)
	}
	p.moveConstants()
	if len(p.Rows) == 0 { // glpsol loads no LP file without a row
		p.addRow(model.Row{Name: "always", Upper: model.Inf(1)}, rules.Ranges, rowNames)
	}
	if len(p.Comments) > 0 {
		p.Comments = slices.Insert(p.Comments, 0, "The next lines let EcoFront restore the original names, units and values.")
	}
	return p, p.checkNumbers()
}

func (p *Plain) addObjective(o model.Objective, mixedSenses bool, names *namer) {
	terms := draft.Merge(slices.Clone(o.Terms))
	factor := decimalFactor(terms, o.Constant)
	plain := model.Objective{Name: o.Name, Sense: o.Sense}
	if factor.Cmp(model.Int(1)) != 0 {
		plain.Name += "_scaled"
	}
	if !mixedSenses && len(p.Objectives) > 0 && o.Sense != p.Objectives[0].Sense {
		factor, plain.Sense, plain.Name = factor.Neg(), p.Objectives[0].Sense, "minus_"+plain.Name
	}
	plain.Name = names.name(plain.Name, "objective")
	plain.Terms, plain.Constant = scale(terms, factor), o.Constant.Mul(factor)
	p.Objectives = append(p.Objectives, plain)

	n := note{Objective: plain.Name, Name: o.Name, Unit: o.Unit}
	if factor.Cmp(model.Int(1)) != 0 {
		n.Factor = &factor
		reason := "the format has only decimals"
		if factor.Sign() < 0 {
			reason = "the format has one sense for all objectives"
		}
		p.Warnings = append(p.Warnings, fmt.Sprintf("objective %q is written as %s, multiplied by %v, because %s; EcoFront "+
			"undoes this when it reads the file, other solvers do not",
			o.Name, plain.Name, factor, reason))
	}
	if n.Name != n.Objective || n.Unit != "" {
		p.Comments = append(p.Comments, n.String())
	}
}

// moveConstants turns the objectives' constants into terms of a variable fixed at 1. Solvers
// disagree on the sign of a constant in MPS, and some misread or refuse one in LP.
func (p *Plain) moveConstants() {
	one := len(p.Variables)
	for i := range p.Objectives {
		o := &p.Objectives[i]
		if o.Constant.Sign() == 0 {
			continue
		}
		if len(p.Variables) == one {
			p.AddVariable(model.Variable{Name: "Constant", Lower: model.Int(1), Upper: model.Int(1)})
		}
		o.Terms, o.Constant = append(o.Terms, model.Term{Variable: one, Coefficient: o.Constant}), model.Number{}
	}
}

func (p *Plain) addRow(r model.Row, ranges bool, names *namer) {
	order := r.Lower.Cmp(r.Upper)
	switch {
	case r.Lower.IsInf() && r.Upper.IsInf(): // it demands nothing, and MPS would take it for an objective
	case !r.Lower.IsInf() && !r.Upper.IsInf() && (order > 0 || order < 0 && !ranges):
		p.addRow(model.Row{Name: r.Name + "_min", Terms: r.Terms, Lower: r.Lower, Upper: model.Inf(1)}, ranges, names)
		p.addRow(model.Row{Name: r.Name + "_max", Terms: r.Terms, Lower: model.Inf(-1), Upper: r.Upper}, ranges, names)
	default:
		terms := draft.Merge(slices.Clone(r.Terms))
		factor := decimalFactor(terms, r.Lower, r.Upper)
		p.Rows = append(p.Rows, model.Row{
			Name: names.name(r.Name, "row"), Terms: scale(terms, factor), Lower: r.Lower.Mul(factor), Upper: r.Upper.Mul(factor),
		})
	}
}

func (p *Plain) addVariable(v model.Variable, names, rowNames *namer) {
	plain := model.Variable{Name: names.name(v.Name, "x"), Integer: v.Integer, Lower: v.Lower, Upper: v.Upper}
	switch {
	case v.Integer:
		plain.Lower, plain.Upper = v.Lower.Ceil(), v.Upper.Floor()
	case !isDecimal(v.Lower) || !isDecimal(v.Upper):
		// A row can be scaled and a bound cannot.
		plain.Lower, plain.Upper = v.Lower.Floor(), v.Upper.Ceil()
		terms := []model.Term{{Variable: len(p.Variables), Coefficient: model.Int(1)}}
		p.addRow(model.Row{Name: v.Name + "_bound", Terms: terms, Lower: v.Lower, Upper: v.Upper}, false, rowNames)
	}
	p.Variables = append(p.Variables, plain)
	if plain.Name != v.Name {
		p.Comments = append(p.Comments, note{Variable: plain.Name, Name: v.Name}.String())
	}
}

func isDecimal(n model.Number) bool {
	_, ends := n.Decimals()
	return ends || n.IsInf()
}

// decimalFactor returns a decimal from 1 to 1000 whose product with each number is a decimal:
// the least common multiple of the denominators without their factors 2 and 5, with its point
// moved so that the numbers keep about their size.
func decimalFactor(terms []model.Term, numbers ...model.Number) model.Number {
	for _, t := range terms {
		numbers = append(numbers, t.Coefficient)
	}
	multiple := model.CommonDenominator(slices.DeleteFunc(numbers, isDecimal)...).Rat().Num()
	ten := big.NewInt(10)
	for common := new(big.Int); common.GCD(nil, nil, multiple, ten).Int64() > 1; {
		multiple.Quo(multiple, common)
	}
	shift := max(0, len(multiple.String())-3)
	return model.Rat(new(big.Rat).SetFrac(multiple, ten.Exp(ten, big.NewInt(int64(shift)), nil)))
}

func scale(terms []model.Term, factor model.Number) []model.Term {
	for i := range terms {
		terms[i].Coefficient = terms[i].Coefficient.Mul(factor)
	}
	return terms
}

// checkNumbers refuses a number that would not be read back as it was written.
func (p *Plain) checkNumbers() error {
	var faults data.Faults
	check := func(name string, terms []model.Term, bounds ...model.Number) {
		readable := !slices.ContainsFunc(terms, func(t model.Term) bool { return !isReadable(t.Coefficient) })
		for _, b := range bounds {
			if !b.IsInf() && draft.AsBound(b).IsInf() {
				faults.Add(data.Place{}, name+" has a bound of 1e20 or more, which a model file takes for infinite",
					"choose a larger unit")
			}
			readable = readable && isReadable(b)
		}
		if !readable {
			faults.Add(data.Place{}, name+" has numbers with too many digits for a model file", "round its coefficients")
		}
	}
	for _, o := range p.Objectives {
		check(o.Name, o.Terms)
	}
	for _, r := range p.Rows {
		var width model.Number
		if !r.Lower.IsInf() && !r.Upper.IsInf() {
			width = r.Upper.Sub(r.Lower)
		}
		check(r.Name, r.Terms, r.Lower, r.Upper, width)
	}
	for _, v := range p.Variables {
		check(v.Name, nil, v.Lower, v.Upper)
	}
	return faults.Err()
}

func isReadable(n model.Number) bool {
	if _, small := n.Int64(); small || n.IsInf() {
		return true
	}
	_, err := model.Parse(n.Abs().Neg().String())
	return err == nil
}

// Weight returns 1 for an objective with the sense of the first, and -1 for one that reverses it.
func (p *Plain) Weight(o model.Objective) int {
	if o.Sense == p.Objectives[0].Sense {
		return 1
	}
	return -1
}
