package trial

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/samber/lo"
	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/engine/model"
)

// Mixed is a model with continuous variables in its objectives, and all the values that it can reach.
type Mixed struct {
	Model *model.Model
	// Slices has, for each set of integer values, points whose convex hull is what those reach.
	// All objectives are minimised in it.
	Slices [][][]model.Number
}

// Minimised returns values of m's objectives, negated where they are maximised.
func Minimised(m *model.Model, values []model.Number) []model.Number {
	values = slices.Clone(values)
	for i, o := range m.Objectives {
		if o.Sense == model.Max {
			values[i] = values[i].Neg()
		}
	}
	return values
}

// IntegerPart returns text that is equal for solutions with the same integer values.
func IntegerPart(m *model.Model, s model.Solution) string {
	continuous := func(v model.Value) bool { return !m.Variables[v.Variable].Integer }
	return fmt.Sprint(slices.DeleteFunc(slices.Clone(s), continuous))
}

// Sliced enumerates a model, as Enumerate does.
func Sliced(m *model.Model) Mixed {
	mixed, place, seen := Mixed{Model: m}, map[string]int{}, map[string]bool{}
	for _, o := range Enumerate(m) {
		key := IntegerPart(m, o.Solution)
		if _, known := place[key]; !known {
			place[key], mixed.Slices = len(mixed.Slices), append(mixed.Slices, nil)
		}
		if vertex := fmt.Sprint(key, lo.Map(o.Values, exactly)); !seen[vertex] {
			seen[vertex] = true
			mixed.Slices[place[key]] = append(mixed.Slices[place[key]], Minimised(m, o.Values))
		}
	}
	return mixed
}

// Shapes returns models that choose one of a few points, lines and triangles. Their corners lie on a
// coarse grid, so that they often cross, touch, run along each other, or are vertical or horizontal.
func Shapes(objectives int) *rapid.Generator[Mixed] {
	return rapid.Custom(func(t *rapid.T) Mixed {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		side, shapes := 3+random.Int64N(8), make([][][]model.Number, 1+random.IntN(6))
		for n := range shapes {
			for range 1 + random.IntN(3) {
				corner, rest := make([]model.Number, objectives), side
				for i := range objectives - 1 {
					value := random.Int64N(side + 1)
					corner[i], rest = model.Int(value), rest-value
				}
				corner[objectives-1] = model.Int(rest + random.Int64N(4)) // near a plane, so that few are dominated
				shapes[n] = append(shapes[n], corner)
			}
		}
		mixed := Choice(shapes)
		for i := range mixed.Model.Objectives {
			if o := &mixed.Model.Objectives[i]; random.IntN(3) == 0 {
				o.Sense = model.Max
				for n, term := range o.Terms {
					o.Terms[n].Coefficient = term.Coefficient.Neg()
				}
			}
		}
		return mixed
	})
}

// Choice returns the model that chooses one of the shapes, and then a mix of its corners.
func Choice(shapes [][][]model.Number) Mixed {
	m, one := &model.Model{}, model.Int(1)
	for range shapes[0][0] {
		addObjective(m, model.Min, nil)
	}
	var chosen []model.Term
	for _, shape := range shapes {
		addVariable(m, model.Int(0), one, true)
		switched := len(m.Variables) - 1
		chosen = append(chosen, model.Term{Variable: switched, Coefficient: one})
		shares := []model.Term{{Variable: switched, Coefficient: one.Neg()}}
		for _, corner := range shape {
			addVariable(m, model.Int(0), model.Inf(1), false)
			share := len(m.Variables) - 1
			shares = append(shares, model.Term{Variable: share, Coefficient: one})
			for i, value := range corner {
				m.Objectives[i].Terms = append(m.Objectives[i].Terms, model.Term{Variable: share, Coefficient: value})
			}
		}
		addRow(m, shares, "=", model.Number{})
	}
	addRow(m, chosen, "=", one)
	return Mixed{m, shapes}
}

// ParseShapes reads corners such as "0 4, 4 0; 1 1", and panics on anything else.
func ParseShapes(text string) (shapes [][][]model.Number) {
	for shape := range strings.SplitSeq(text, ";") {
		var corners [][]model.Number
		for corner := range strings.SplitSeq(shape, ",") {
			var values []model.Number
			for word := range strings.FieldsSeq(corner) {
				values = append(values, Number(word))
			}
			corners = append(corners, values)
		}
		shapes = append(shapes, corners)
	}
	return shapes
}

// PartlyContinuous returns models like those of Random, in which two or three variables are continuous.
func PartlyContinuous(objectives int) *rapid.Generator[Mixed] {
	return rapid.Custom(func(t *rapid.T) Mixed {
		m := Random(rapid.Uint64().Draw(t, "seed"), objectives)
		open, size := rapid.IntRange(2, 3).Draw(t, "continuous"), 1.0
		for j := range m.Variables {
			v := &m.Variables[j]
			v.Integer = j >= open
			if v.Integer {
				size *= v.Upper.Sub(v.Lower).Float64() + 1
			}
			if size > 16 { // which keeps the enumeration quick
				v.Upper = v.Lower
			}
		}
		return Sliced(m)
	})
}

// Padded returns the same front from a model with hundreds of coefficients, as large models have.
func (x Mixed) Padded() Mixed {
	m := *x.Model
	m.Variables, m.Rows = slices.Clip(m.Variables), slices.Clip(m.Rows)
	var idle []model.Term
	for range 250 {
		addVariable(&m, model.Int(0), model.Int(1), false)
		idle = append(idle, model.Term{Variable: len(m.Variables) - 1, Coefficient: model.Int(1)})
	}
	addRow(&m, idle, "<=", model.Int(1))
	return Mixed{&m, x.Slices}
}

// Line joins two points of two objectives; the first is not to the right of the second.
type Line [2][]model.Number

// Lines returns lines between the points of each slice, which include the part of its hull's border that
// nothing dominates. Those that lie behind others are left out, since they would only make tests slow.
func (x Mixed) Lines() (lines []Line) {
	behind := func(others []Line) func(Line) bool {
		return func(l Line) bool {
			middle := func(i int) model.Number { return l[0][i].Add(l[1][i]).Div(model.Int(2)) }
			return Least(others, 1, middle(0)).Cmp(middle(1)) < 0
		}
	}
	for _, points := range x.Slices {
		var own []Line
		for _, a := range points {
			own = append(own, Line{a, a})
			for _, b := range points {
				// A line that does not fall dominates no more than one of its ends does.
				if a[0].Cmp(b[0]) < 0 && a[1].Cmp(b[1]) > 0 {
					own = append(own, Line{a, b})
				}
			}
		}
		// A slice is convex, so a line lies on its border if its middle does.
		lines = append(lines, slices.DeleteFunc(slices.Clone(own), behind(own))...)
	}
	return slices.DeleteFunc(slices.Clone(lines), func(l Line) bool { return Least(lines, 1, l[0][0]).Cmp(l[1][1]) < 0 })
}

// Least returns the least value of one objective on the lines, where the other is at most a bound.
func Least(lines []Line, objective int, bound model.Number) model.Number {
	least, other := model.Inf(1), 1-objective
	for _, l := range lines {
		near, far := l[other], l[objective]
		value := far[objective]
		if near[other].Cmp(bound) > 0 {
			continue
		} else if far[other].Cmp(bound) > 0 {
			share := bound.Sub(near[other]).Div(far[other].Sub(near[other]))
			value = near[objective].Add(share.Mul(value.Sub(near[objective])))
		}
		if value.Cmp(least) < 0 {
			least = value
		}
	}
	return least
}

// Nondominated reports whether y is reached, and nothing on the lines dominates it.
func Nondominated(lines []Line, y []model.Number) bool {
	return Least(lines, 0, y[1]).Cmp(y[0]) == 0 && Least(lines, 1, y[0]).Cmp(y[1]) == 0
}

// Stations returns, in rising order, the values of the first objective at which anything can happen to the
// front of the lines, and one between each two: where they end, cross, or pass the height of an end.
func Stations(lines []Line) []model.Number {
	var stations []model.Number
	slope := func(l Line) model.Number {
		if l[0][0].Cmp(l[1][0]) == 0 {
			return model.Number{}
		}
		return l[1][1].Sub(l[0][1]).Div(l[1][0].Sub(l[0][0]))
	}
	reaches := func(l Line, x model.Number) bool { // a point stands for the level line of what it dominates
		return x.Cmp(l[0][0]) > 0 && (slope(l).Sign() == 0 || x.Cmp(l[1][0]) < 0)
	}
	for n, a := range lines {
		stations = append(stations, a[0][0], a[1][0])
		for _, b := range lines[:n] {
			if closing := slope(a).Sub(slope(b)); closing.Sign() != 0 {
				apart := b[0][1].Add(slope(b).Mul(a[0][0].Sub(b[0][0]))).Sub(a[0][1])
				if x := a[0][0].Add(apart.Div(closing)); reaches(a, x) && reaches(b, x) {
					stations = append(stations, x)
				}
			}
		}
	}
	slices.SortFunc(stations, model.Number.Cmp)
	stations = slices.CompactFunc(stations, func(a, b model.Number) bool { return a.Cmp(b) == 0 })
	for n := range len(stations) - 1 {
		stations = append(stations, stations[n].Add(stations[n+1]).Div(model.Int(2)))
	}
	slices.SortFunc(stations, model.Number.Cmp)
	return stations
}

// exactly prints as the whole fraction, where a Number rounds one whose decimals never end.
func exactly(n model.Number, _ int) *big.Rat { return n.Rat() }
