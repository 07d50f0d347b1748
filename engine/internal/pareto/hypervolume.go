package pareto

// Taken from best to worst in the last objective, each point adds a prism: its distance to the
// nadir in that objective, times what it adds to the volume of its predecessors in the others.
// With three objectives that gain is read off a staircase. With more it is the point's own box
// less the volume of its predecessors clipped to that box, of which few stay nondominated.
//
// References: While, Bradstreet and Barone, "A fast way of calculating exact hypervolumes" (2012).

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
)

// Hypervolume returns the volume that the points dominate up to the nadir, in the user's units.
func (f *Front) Hypervolume(budget *Budget) (model.Number, error) {
	nadir := f.nadirKey()
	inside := slices.DeleteFunc(slices.Clone(f.Keys), func(y []int64) bool {
		for j, v := range y {
			if v == nadir[j] {
				return true
			}
		}
		return false
	})
	m := &measurer{budget: budget, frames: make([]frame, len(nadir)+1)}
	scale := model.Int(1)
	for _, a := range f.axes {
		depths, factor := a.wholeDepths()
		if depths == nil {
			return model.Number{}, ErrTooCostly
		}
		m.depths, scale = append(m.depths, depths), scale.Mul(a.scale).Mul(factor)
	}
	volume := new(big.Rat).SetInt(m.volume(inside, len(nadir)))
	return model.Rat(volume).Div(scale), budget.err
}

// maxDepthBits bounds the memory of an axis whose values have many unrelated denominators.
const maxDepthBits = 1 << 30

// wholeDepths returns the distance from each rank to the nadir, in levels times a factor that makes all
// of them whole. It returns nil if they are too long.
func (a *axis) wholeDepths() (depths []big.Int, factor model.Number) {
	factor = model.Int(1)
	for _, level := range a.levels {
		if scaled := level.Mul(factor); !scaled.IsInt() {
			factor = factor.Mul(model.CommonDenominator(scaled))
			if factor.Rat().Num().BitLen() > maxDepthBits/len(a.levels) {
				return nil, factor
			}
		}
	}
	depths = make([]big.Int, len(a.levels))
	for rank, level := range a.levels {
		depths[rank].Set(a.length().Sub(level).Mul(factor).Rat().Num())
	}
	return depths, factor
}

// measurer works in whole numbers that it reuses, since fractions and allocation would take most of the time.
type measurer struct {
	budget *Budget
	depths [][]big.Int
	// frames[k] belongs to the one call of volume in k objectives that is under way.
	frames                 []frame
	width, height, product big.Int
}

type frame struct {
	volume, gain big.Int
	stairs       staircase
	// earlier and kept are fronts, one point after the other, and listed has the points of kept.
	earlier, kept, raised []int64
	listed                [][]int64
}

// arithmeticSteps is the price of an exact product in steps of a budget.
const arithmeticSteps = 20

// volume measures the points in their first k objectives, and reorders them. The next call with the
// same k overwrites the result.
func (m *measurer) volume(points [][]int64, k int) *big.Int {
	f := &m.frames[k]
	f.volume.SetInt64(0)
	if len(points) == 1 {
		return m.box(&f.volume, points[0][:k])
	}
	last := k - 1
	slices.SortFunc(points, func(a, b []int64) int { return cmp.Compare(a[last], b[last]) })
	f.stairs, f.earlier = f.stairs[:0], f.earlier[:0]
	for _, y := range points {
		switch {
		case k == 3:
			m.climb(f, step{y[0], y[1]})
		case m.budget.spend(k * (arithmeticSteps + len(f.earlier)/last)):
			covered := m.volume(f.clipped(m.budget, y[:last]), last)
			f.gain.Sub(m.box(&f.gain, y[:last]), covered)
			f.earlier = admit(f.earlier, y[:last])
		}
		f.volume.Add(&f.volume, m.product.Mul(&f.gain, &m.depths[last][y[last]]))
	}
	return &f.volume
}

// box sets volume to that between a point and the nadir.
func (m *measurer) box(volume *big.Int, y []int64) *big.Int {
	volume.SetInt64(1)
	for j, rank := range y {
		volume.Set(m.product.Mul(volume, &m.depths[j][rank]))
	}
	return volume
}

// climb adds a step to the frame's staircase and sets its gain to the area gained.
func (m *measurer) climb(f *frame, s step) {
	f.gain.SetInt64(0)
	from, to, ok := f.stairs.place(s)
	if !ok {
		return
	}
	xs, ys := m.depths[0], m.depths[1]
	corner := step{s.x, int64(len(ys) - 1)}
	if from > 0 {
		corner.y = f.stairs[from-1].y
	}
	for n := from; n <= to; n++ {
		next := step{x: int64(len(xs) - 1)}
		if n < len(f.stairs) {
			next = f.stairs[n]
		}
		m.width.Sub(&xs[corner.x], &xs[next.x])
		m.height.Sub(&ys[s.y], &ys[corner.y])
		f.gain.Add(&f.gain, m.product.Mul(&m.width, &m.height))
		corner = next
	}
	f.stairs = slices.Replace(f.stairs, from, to, s)
}

// clipped returns the nondominated ones among the earlier points raised to at least the corner.
func (f *frame) clipped(budget *Budget, corner []int64) [][]int64 {
	k := len(corner)
	f.kept, f.raised = f.kept[:0], append(f.raised[:0], corner...)
	raised := f.raised[:k]
	for end := len(f.earlier); end > 0; end -= k {
		for j, v := range f.earlier[end-k : end] {
			raised[j] = max(v, corner[j])
		}
		f.kept = admit(f.kept, raised)
		budget.spend(len(f.kept) / k)
	}
	f.listed = f.listed[:0]
	for start := 0; start < len(f.kept); start += k {
		f.listed = append(f.listed, f.kept[start:start+k])
	}
	return f.listed
}

// admit adds y to a small front unless it is dominated, and drops what it dominates. No point can be
// dropped before one that dominates y turns up, so one pass does both.
func admit(front, y []int64) []int64 {
	k, kept := len(y), 0
	for start := 0; start < len(front); start += k {
		z := front[start:][:k]
		var below, above int64 // negative if y is so somewhere, which takes no branch to find
		for j, v := range y {
			below, above = below|(v-z[j]), above|(z[j]-v)
		}
		if below >= 0 {
			return front
		}
		if above < 0 {
			if kept < start {
				copy(front[kept:], z)
			}
			kept += k
		}
	}
	return append(front[:kept], y...)
}
