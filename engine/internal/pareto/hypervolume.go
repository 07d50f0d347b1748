package pareto

// Taken from best to worst in the last objective, each point adds a prism: its distance to the
// nadir in that objective, times what it adds to the volume of its predecessors in the others.
// With three objectives that gain is read off a staircase. With more it is the point's own box
// less the volume of its predecessors clipped to that box, of which few stay nondominated.
//
// References: While, Bradstreet and Barone, "A fast way of calculating exact hypervolumes" (2012).

import (
	"cmp"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/zone"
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
	volume := f.volume(budget, inside, len(nadir))
	for _, a := range f.axes {
		volume = volume.Div(a.scale)
	}
	return volume, budget.err
}

// depth returns the distance from a rank to the nadir, in levels.
func (a *axis) depth(rank int64) model.Number { return a.length().Sub(a.levels[rank]) }

// arithmeticSteps is the price of an exact product in steps of a budget.
const arithmeticSteps = 20

// volume measures the points in their first k objectives, and reorders them.
func (f *Front) volume(budget *Budget, points [][]int64, k int) model.Number {
	switch {
	case len(points) == 0:
		return model.Number{}
	case len(points) == 1:
		return f.boxVolume(points[0][:k])
	}
	last := k - 1
	slices.SortFunc(points, func(a, b []int64) int { return cmp.Compare(a[last], b[last]) })
	var volume model.Number
	var stairs staircase
	var earlier [][]int64
	for _, y := range points {
		var gain model.Number
		switch {
		case k == 3:
			gain = f.climb(&stairs, step{y[0], y[1]})
		case budget.spend(k * (arithmeticSteps + len(earlier))):
			gain = f.boxVolume(y[:last]).Sub(f.volume(budget, clipped(budget, earlier, y[:last]), last))
			earlier = admit(earlier, y[:last])
		}
		volume = volume.Add(gain.Mul(f.axes[last].depth(y[last])))
	}
	return volume
}

func (f *Front) boxVolume(y []int64) model.Number {
	volume := model.Int(1)
	for j, rank := range y {
		volume = volume.Mul(f.axes[j].depth(rank))
	}
	return volume
}

// climb adds a step to the staircase and returns the area gained.
func (f *Front) climb(stairs *staircase, s step) (area model.Number) {
	from, to, ok := stairs.place(s)
	if !ok {
		return area
	}
	xs, ys := f.axes[0].levels, f.axes[1].levels
	corner := step{s.x, f.axes[1].worst()}
	if from > 0 {
		corner.y = (*stairs)[from-1].y
	}
	for n := from; n <= to; n++ {
		next := step{x: f.axes[0].worst()}
		if n < len(*stairs) {
			next = (*stairs)[n]
		}
		area = area.Add(xs[next.x].Sub(xs[corner.x]).Mul(ys[corner.y].Sub(ys[s.y])))
		corner = next
	}
	*stairs = slices.Replace(*stairs, from, to, s)
	return area
}

// clipped returns the nondominated ones among the points raised to at least the corner.
func clipped(budget *Budget, points [][]int64, corner []int64) [][]int64 {
	var kept [][]int64
	raised := matrix[int64](len(points), len(corner))
	for n, y := range slices.Backward(points) {
		for j, v := range corner {
			raised[n][j] = max(v, y[j])
		}
		kept = admit(kept, raised[n])
		budget.spend(len(kept))
	}
	return kept
}

// admit adds y to a small front unless it is dominated, and drops what it dominates.
func admit(front [][]int64, y []int64) [][]int64 {
	if slices.ContainsFunc(front, func(z []int64) bool { return zone.AtMost(z, y) }) {
		return front
	}
	return append(slices.DeleteFunc(front, func(z []int64) bool { return zone.AtMost(y, z) }), y)
}
