package pareto

// Points y¹ ∈ N_1, …, yᵏ ∈ N_k span the box whose side j runs from the largest yⁱ_j with i ≠ j up
// to, but without, yʲ_j. It is feasible if it is not empty (Definition 4.17), that is if
// yⁱ_j < yʲ_j for all i ≠ j. This is a condition on pairs, so a depth-first walk can keep, as a
// set of bits for each later N_j, the points that go with all those chosen so far.

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sync"
)

// Poly is the PolySets of some points, with a table that all walks over them share. Its coordinates are
// ranks among the poly points. It is safe for concurrent use.
type Poly struct {
	// words is the size of the table, and fill makes it once.
	words int64
	fill  func()
	// values[j] turns ranks on axis j back into the caller's coordinates.
	values [][]int64
	// sets[i] is N_i by falling coordinate i.
	sets [][][]int64
	// under[i][j][r] are the points of N_i whose coordinate j is less than r, for j ≠ i.
	under [][][][]uint64
	// over[i][r] counts the points of N_i whose coordinate i exceeds r; they come first.
	over [][]int
}

// tuples is the state of a walk.
type tuples struct {
	Poly
	budget *Budget
	// chosen[i] indexes N_i. With d points chosen, lower[d] is their box's lower corner, and
	// open[d][j] the points of N_j that go with them.
	chosen []int
	lower  [][]int64
	open   [][][]uint64
}

// maxTableWords keeps the table of bits to 256 MB.
const maxTableWords = 1 << 25

// NewPoly takes points and their PolySets.
func NewPoly(points [][]int64, sets [][]int) *Poly {
	p, k, members, ranks := &Poly{}, len(sets), slices.Concat(sets...), 0
	for j := range k {
		values := make([]int64, len(members))
		for place, n := range members {
			values[place] = points[n][j]
		}
		slices.Sort(values)
		p.values = append(p.values, slices.Compact(values))
		ranks += len(p.values[j])
	}
	p.words = int64(ranks) * int64(len(members)/64+4*k)
	p.fill = sync.OnceFunc(func() {
		for i, set := range sets {
			ranked := matrix[int64](len(set), k)
			for place, n := range set {
				for j, v := range points[n] {
					rank, _ := slices.BinarySearch(p.values[j], v)
					ranked[place][j] = int64(rank)
				}
			}
			slices.SortStableFunc(ranked, func(a, b []int64) int { return cmp.Compare(b[i], a[i]) })
			p.sets = append(p.sets, ranked)
			p.tabulate(i)
		}
	})
	return p
}

// newTuples charges every walk for the table, so that it does not matter which comes first.
func newTuples(budget *Budget, p *Poly) (*tuples, error) {
	if p.words > maxTableWords {
		return nil, ErrTooCostly
	}
	if !budget.spend(int(p.words)) {
		return nil, budget.err
	}
	p.fill()
	k := len(p.sets)
	t := &tuples{Poly: *p, budget: budget, chosen: make([]int, k), lower: matrix[int64](k+1, k),
		open: matrix[[]uint64](k+1, k)}
	for i := range k {
		t.open[0][i] = p.under[i][i][len(p.values[i])]
		for _, open := range t.open[1:] {
			open[i] = make([]uint64, len(t.open[0][i]))
		}
	}
	return t, nil
}

func (p *Poly) tabulate(i int) {
	set := p.sets[i]
	words := (len(set) + 63) / 64
	under := make([][][]uint64, len(p.values))
	for j, values := range p.values {
		under[j] = matrix[uint64](len(values)+1, words)
		for n, y := range set {
			under[j][y[j]+1][n/64] |= 1 << (n % 64)
		}
		for r := range values {
			for w, word := range under[j][r] {
				under[j][r+1][w] |= word
			}
		}
	}
	over := make([]int, len(p.values[i]))
	count := len(set)
	for r := range over {
		for count > 0 && set[count-1][i] <= int64(r) {
			count--
		}
		over[r] = count
	}
	p.under, p.over = append(p.under, under), append(p.over, over)
}

// walk extends the depth points chosen so far in every feasible way. It calls enter with the
// number of points after each choice, and goes deeper if that returns true.
func (t *tuples) walk(depth int, enter func(depth int) bool) {
	for w, word := range t.open[depth][depth] {
		for ; word != 0 && t.budget.err == nil; word &= word - 1 {
			if t.choose(depth, w*64+bits.TrailingZeros64(word)) && enter(depth+1) && depth+1 < len(t.sets) {
				t.walk(depth+1, enter)
			}
		}
	}
}

// choose takes point n of N_i and reports whether every later set has a point left.
func (t *tuples) choose(i, n int) bool {
	y := t.sets[i][n]
	t.chosen[i] = n
	for j, v := range y {
		t.lower[i+1][j] = max(t.lower[i][j], v)
	}
	t.lower[i+1][i] = t.lower[i][i]
	steps := 2 * len(y)
	for j := i + 1; j < len(y); j++ {
		before, under, count := t.open[i][j], t.under[j][i][y[i]], t.over[j][y[j]]
		var left uint64
		for w := range before {
			word := before[w] & under[w] & firstBits(count-64*w)
			t.open[i+1][j][w], left = word, left|word
		}
		steps += len(before)
		if left == 0 {
			t.budget.spend(steps)
			return false
		}
	}
	return t.budget.spend(steps)
}

// firstBits returns a word whose lowest n bits are set, for any n.
func firstBits(n int) uint64 {
	if n >= 64 {
		return math.MaxUint64
	}
	return 1<<max(n, 0) - 1
}

// upper returns side j's upper end once depth points are chosen, or the most it can become.
func (t *tuples) upper(depth, j int) int64 {
	if j < depth {
		return t.sets[j][t.chosen[j]][j]
	}
	w := slices.IndexFunc(t.open[depth][j], func(word uint64) bool { return word != 0 })
	return t.sets[j][w*64+bits.TrailingZeros64(t.open[depth][j][w])][j]
}

// firstUnder returns the first of the points of N_i before end that are at most the corner in
// every coordinate but i, or end.
func (t *tuples) firstUnder(i int, corner []int64, end int) int {
	for w := 0; w*64 < end; w++ {
		word := firstBits(end - 64*w)
		for j, v := range corner {
			if j != i {
				word &= t.under[i][j][v+1][w]
			}
		}
		t.budget.spend(len(corner))
		if word != 0 {
			return w*64 + bits.TrailingZeros64(word)
		}
	}
	return end
}
