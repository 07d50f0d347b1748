// Package cuts finds rows that every solution of a mixed model keeps and its relaxation does not. They
// are for fixed charges: where an amount needs a switch, the relaxation pays only a sliver of the charge.
//
// Floats choose a cut, and rational arithmetic then derives it from the model's rows and bounds, in a way
// that is valid whatever was chosen. The objectives play no part, so a cut holds for every subproblem.
//
// References: Marchand and Wolsey, "Aggregation and mixed integer rounding to solve MIPs", Operations
// Research 49 (2001).
package cuts

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/exact"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/model"
)

const (
	// leastDepth is the distance by which a cut must miss the point.
	leastDepth = 1e-4
	// widestSpread is the largest ratio of a cut's coefficients.
	widestSpread = 1e5
	// fewValues is the range up to which an integer column is a choice. The others count as amounts.
	fewValues = 64
)

// Finder finds cuts for one model. It is not safe for concurrent use.
type Finder struct {
	// Work counts the entries looked at.
	Work int64

	model   *model.Model
	rows    []row
	columns []column
	x       []float64
	sum     sum // of rows
	rest    sum // what the choices get when the amounts are replaced by their bounds
	choices []choice
}

// row is the nearest floats to a row of the model.
type row struct {
	program.Sum
	sides [2]float64
	at    float64 // its value at x
}

type column struct {
	amount bool
	// bounds holds the lower and the upper ones. A choice has only plain ones.
	bounds [2][]bound
	// nearest is the bound on either side that is closest to x, if there is one, and distance how close.
	nearest  [2]*bound
	distance [2]float64
	entries  []entry
}

type entry struct {
	row   int
	value float64
}

// The sides of a row or a column.
const lower, upper = 0, 1

// outwards is the direction in which a value breaks a side.
var outwards = [2]float64{-1, 1}

// NewFinder returns a finder for a presolved model.
func NewFinder(m *model.Model) *Finder {
	n := len(m.Variables)
	f := &Finder{model: m, columns: make([]column, n), sum: newSum(n), rest: newSum(n)}
	for j, v := range m.Variables {
		c := &f.columns[j]
		c.amount = !v.Integer || v.Upper.Sub(v.Lower).Float64() > fewValues
		for side, b := range [2]model.Number{v.Lower, v.Upper} {
			if !b.IsInf() {
				c.bounds[side] = []bound{newBound(b, model.Number{}, j)}
			}
		}
	}
	for i, r := range m.Rows {
		f.rows = append(f.rows, row{Sum: program.Nearest(r.Terms), sides: [2]float64{r.Lower.Float64(), r.Upper.Float64()}})
		for _, t := range r.Terms {
			c := &f.columns[t.Variable]
			c.entries = append(c.entries, entry{i, t.Coefficient.Float64()})
		}
		f.addBounds(r.Terms, r.Upper)
		f.addBounds(exact.Scaled(r.Terms, model.Int(-1)), r.Lower.Neg())
	}
	return f
}

// Find returns at most that many cuts which x breaks, the deepest first. Each has only an upper side.
func (f *Finder) Find(ctx context.Context, x []float64, most int) []program.Row {
	f.moveTo(x)
	offers := f.brokenBounds()
	for i := 0; i < len(f.rows) && ctx.Err() == nil; i++ {
		for side := range outwards {
			if r, depth := f.search(i, side); depth > leastDepth {
				offers = append(offers, offer{depth, func() (model.Row, bool) { return f.derive(r) }})
			}
		}
	}
	slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(b.depth, a.depth) })
	var found []program.Row
	seen := map[string]bool{}
	for _, o := range offers {
		if len(found) == most {
			break
		}
		derived, valid := o.derive()
		if !valid {
			continue
		}
		cut := program.Row{Sum: program.Nearest(derived.Terms), Lower: math.Inf(-1), Upper: derived.Upper.Float64()}
		if key := shape(cut); !seen[key] && cut.Spread() <= widestSpread && cut.At(x)-cut.Upper > leastDepth*cut.Largest {
			found, seen[key] = append(found, cut), true
		}
	}
	return found
}

// offer is a cut that the floats promise.
type offer struct {
	depth  float64
	derive func() (model.Row, bool)
}

// shape is the same for cuts that are multiples of each other.
func shape(cut program.Row) string {
	var key []byte
	for n, j := range cut.Index {
		key = fmt.Append(key, j, float32(cut.Value[n]/cut.Largest), " ")
	}
	return string(key)
}

func (f *Finder) moveTo(x []float64) {
	f.x = x
	for i := range f.rows {
		f.rows[i].at = f.rows[i].At(x)
	}
	for j := range f.columns {
		c := &f.columns[j]
		for side, bounds := range c.bounds {
			c.nearest[side], c.distance[side] = nil, math.Inf(1)
			for n := range bounds { // a later one wins a tie, since the plain one comes first
				if d := outwards[side] * (bounds[n].at(x) - x[j]); d <= c.distance[side]+tie {
					c.nearest[side], c.distance[side] = &bounds[n], d
				}
			}
		}
	}
}

// tie is the distance up to which x counts as lying on a bound.
const tie = 1e-7

// side returns the side from which to measure the column, where its coefficient has that sign. In a tie
// it is the one that leaves the distance with a positive coefficient, which a cut can drop.
func (c *column) side(positive bool) int {
	if gap := c.distance[upper] - c.distance[lower]; gap > tie || gap >= -tie && positive {
		return lower
	}
	return upper
}

// sum is a sparse sum of columns that is at most limit.
type sum struct {
	value  []float64
	listed []bool
	index  []int
	limit  float64
}

func newSum(columns int) sum {
	return sum{value: make([]float64, columns), listed: make([]bool, columns)}
}

func (s *sum) clear() {
	for _, j := range s.index {
		s.value[j], s.listed[j] = 0, false
	}
	s.index, s.limit = s.index[:0], 0
}

func (s *sum) add(j int, v float64) {
	if !s.listed[j] {
		s.index, s.listed[j] = append(s.index, j), true
	}
	if s.value[j] += v; math.Abs(s.value[j]) < 1e-12*math.Abs(v) {
		s.value[j] = 0
	}
}
