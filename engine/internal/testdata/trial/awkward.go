package trial

// Small models with numbers that floats get wrong. Each is built around a solution that meets
// most of its rows exactly, since that is where a missing margin shows.

import (
	"math"
	"slices"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/engine/model"
)

// Awkward is a model to solve, with one of the same points that Enumerate can take.
type Awkward struct {
	Kind         string
	Model, Plain *model.Model
}

var kinds = []struct {
	name  string
	build func(*draft)
}{
	{"big-M", (*draft).bigM},
	{"big-M with amounts", (*draft).fixedCharge},
	{"wide rows", (*draft).wideRows},
	{"wide rows with amounts", (*draft).wideAmounts},
	{"huge values", (*draft).hugeValues},
	{"free integers", (*draft).freeIntegers},
	{"defined variables", (*draft).definedVariables},
}

// AwkwardModels returns the generator of the kind with that number; the kinds repeat.
func AwkwardModels(kind int) *rapid.Generator[Awkward] {
	k := kinds[kind%len(kinds)]
	return rapid.Custom(func(t *rapid.T) Awkward {
		d := &draft{t: t, m: &model.Model{}}
		k.build(d)
		if d.plain == nil {
			d.plain = d.m
		}
		return Awkward{k.name, d.m, d.plain}
	})
}

type draft struct {
	t        *rapid.T
	m, plain *model.Model
	inside   []model.Number // the solution that the rows are built around
}

// between draws evenly, where rapid's own ranges would give mostly zeros and ones.
func (d *draft) between(low, high int) int {
	bits := 0
	for span := 8 * (high - low); span > 0; span /= 2 {
		bits *= 2
		if rapid.Bool().Draw(d.t, "bit") {
			bits++
		}
	}
	return low + bits%(high-low+1)
}

func (d *draft) oneIn(n int) bool { return d.between(1, n) == 1 }

func (d *draft) whole(low, high int) model.Number { return model.Int(int64(d.between(low, high))) }

func (d *draft) power(low, high int) model.Number {
	return model.Float(math.Pow10(d.between(low, high)))
}

func (d *draft) signed(x model.Number) model.Number {
	return x.Mul(model.Int(int64(2*d.between(0, 1) - 1)))
}

func (d *draft) small(int) model.Number { return d.whole(-9, 9) }

func (d *draft) decimal(int) model.Number { return d.whole(-9, 9).Mul(d.power(-2, 0)) }

func (d *draft) wide(int) model.Number { return d.whole(-9, 9).Mul(d.power(-4, 8)) }

func (d *draft) integers(count, widest int) {
	for range count {
		lower, span := 0, d.between(1, widest)
		if d.oneIn(5) {
			lower = d.between(-2, 1)
		}
		addVariable(d.m, model.Int(int64(lower)), model.Int(int64(lower+span)), true)
		d.inside = append(d.inside, d.whole(lower, lower+span))
	}
}

// amount adds a continuous variable from 0 that is at most upper inside.
func (d *draft) amount(upper model.Number) int {
	addVariable(d.m, model.Int(0), upper, false)
	d.inside = append(d.inside, upper.Mul(d.whole(0, 4)).Div(model.Int(4)))
	return len(d.inside) - 1
}

// objectives adds two or three, of which as a rule only the first counts continuous variables.
func (d *draft) objectives(coefficient func(int) model.Number) {
	mixed := []int{1, 1, 1, 0, 3}[d.between(0, 4)]
	for i := range d.between(2, 3) {
		addObjective(d.m, model.Sense(d.between(0, 1)), dense(len(d.inside), func(j int) model.Number {
			if i >= mixed && !d.m.Variables[j].Integer {
				return model.Number{}
			}
			return coefficient(j)
		}))
	}
}

// row adds a row that the inside solution meets exactly, or just misses or keeps.
func (d *draft) row(sum []model.Term) {
	var side model.Number
	for _, t := range sum {
		side = side.Add(t.Coefficient.Mul(d.inside[t.Variable]))
	}
	if d.oneIn(4) {
		side = side.Add(d.signed(d.power(-4, 0)))
	}
	addRow(d.m, sum, []string{"<=", ">=", "<=", ">=", "<=", ">=", "="}[d.between(0, 6)], side)
}

func (d *draft) rows(coefficient func(int) model.Number) {
	for range d.between(1, 3) {
		d.row(dense(len(d.inside), coefficient))
	}
}

func (d *draft) bigM() {
	d.integers(2, 3)
	d.integers(d.between(1, 2), 1)
	d.objectives(d.small)
	for range d.between(1, 3) {
		on := model.Term{Variable: d.between(2, len(d.inside)-1), Coefficient: d.signed(d.power(6, 9))}
		d.row(append(dense(len(d.inside), d.decimal), on))
	}
}

// fixedCharge has amounts that need a switch, and whose bounds only further rows give.
func (d *draft) fixedCharge() {
	switches := d.between(1, 2)
	for range switches {
		addVariable(d.m, model.Int(0), model.Int(1), true)
		d.inside = append(d.inside, model.Int(1))
	}
	d.integers(1, 2)
	var total []model.Term
	var most model.Number
	for on := range switches {
		upper := d.whole(1, 9).Mul(d.power(-2, 2))
		j := d.amount(upper)
		if d.oneIn(2) {
			d.m.Variables[j].Upper = model.Inf(1)
		}
		own := model.Term{Variable: j, Coefficient: model.Int(1)}
		addRow(d.m, []model.Term{own, {Variable: on, Coefficient: d.power(6, 9).Neg()}}, "<=", model.Number{})
		total, most = append(total, own), most.Add(upper)
	}
	if d.oneIn(3) { // so that no presolve can make M small
		most = d.power(6, 9)
	}
	addRow(d.m, total, "<=", most)
	d.objectives(d.decimal)
	d.row(dense(len(d.inside), d.decimal))
}

func (d *draft) wideRows() {
	d.integers(d.between(3, 4), 2)
	d.objectives(d.small)
	d.rows(d.wide)
}

func (d *draft) wideAmounts() {
	d.integers(2, 2)
	for range d.between(1, 2) {
		d.amount(d.whole(1, 9).Mul(d.power(-2, 3)))
	}
	d.objectives([]func(int) model.Number{d.small, d.decimal, d.wide}[d.between(0, 2)])
	d.rows(d.wide)
}

// hugeValues has either coefficients or variables that are large and close together.
func (d *draft) hugeValues() {
	d.integers(d.between(2, 4), 2)
	size := d.power(5, 14)
	large := func(int) model.Number { return d.whole(-4, 4).Mul(size).Add(d.whole(-9, 9)) }
	if d.oneIn(2) {
		d.objectives(large)
		d.rows([]func(int) model.Number{large, d.small}[d.between(0, 1)])
		return
	}
	for j := range d.inside {
		v, shift := &d.m.Variables[j], large(j)
		v.Lower, v.Upper, d.inside[j] = v.Lower.Add(shift), v.Upper.Add(shift), d.inside[j].Add(shift)
	}
	d.objectives(d.small)
	d.rows([]func(int) model.Number{d.wide, d.decimal}[d.between(0, 1)])
}

// restate keeps the model so far as the plain one, and goes on with a copy.
func (d *draft) restate() {
	d.plain = d.m
	d.m = &model.Model{
		Variables: slices.Clone(d.m.Variables), Rows: slices.Clone(d.m.Rows), Objectives: slices.Clone(d.m.Objectives),
	}
}

func (d *draft) free(integer bool) int {
	addVariable(d.m, model.Inf(-1), model.Inf(1), integer)
	return len(d.m.Variables) - 1
}

// freeIntegers turns bounds into rows, and then writes x as x + k·y, which keeps all the points.
// With a new y, each of them is reached in endless ways.
func (d *draft) freeIntegers() {
	d.integers(3, 3)
	d.objectives(d.small)
	d.rows([]func(int) model.Number{d.small, d.decimal, d.wide}[d.between(0, 2)])
	d.restate()
	for j := range 2 {
		v := &d.m.Variables[j]
		own := []model.Term{{Variable: j, Coefficient: model.Int(1)}}
		d.m.Rows = append(d.m.Rows, model.Row{Name: v.Name, Terms: own, Lower: v.Lower, Upper: v.Upper})
		v.Lower, v.Upper = model.Inf(-1), model.Inf(1)
	}
	d.shear(0, 1, d.signed(d.whole(1, 9).Mul(d.power(0, 3))))
	d.shear(1, 0, d.signed(d.whole(1, 9)))
	if d.oneIn(4) {
		d.shear(0, d.free(true), d.signed(d.whole(1, 3)))
	}
}

func (d *draft) shear(x, y int, k model.Number) {
	sheared := func(sum []model.Term) []model.Term {
		for _, t := range sum {
			if t.Variable == x {
				sum = append(slices.Clip(sum), model.Term{Variable: y, Coefficient: t.Coefficient.Mul(k)})
			}
		}
		return sum
	}
	for i, r := range d.m.Rows {
		d.m.Rows[i].Terms = sheared(r.Terms)
	}
	for i, o := range d.m.Objectives {
		d.m.Objectives[i].Terms = sheared(o.Terms)
	}
}

// definedVariables writes each objective through free continuous variables, which one equation
// defines, or two together.
func (d *draft) definedVariables() {
	d.integers(d.between(2, 3), 2)
	d.objectives(func(int) model.Number { return d.whole(-9, 9).Mul(d.power(-3, 7)) })
	d.row(dense(len(d.inside), d.decimal))
	d.restate()
	for i, o := range d.m.Objectives {
		factor := d.whole(1, 9).Mul(d.power(-2, 2))
		own := []model.Term{{Variable: d.free(false), Coefficient: factor}}
		if d.oneIn(2) {
			other := d.free(false)
			own = append(own, model.Term{Variable: other, Coefficient: factor})
			difference := []model.Term{own[0], {Variable: other, Coefficient: factor.Neg()}}
			addRow(d.m, append(dense(len(d.inside), d.small), difference...), "=", d.decimal(0))
		}
		equation := slices.Clone(o.Terms)
		for _, t := range own {
			equation = append(equation, model.Term{Variable: t.Variable, Coefficient: t.Coefficient.Neg()})
		}
		addRow(d.m, equation, "=", model.Number{})
		d.m.Objectives[i].Terms = own
	}
}
