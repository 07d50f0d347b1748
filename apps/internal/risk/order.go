package risk

import (
	"math"
	"math/bits"
	"slices"
)

// A sort key has a solution's number in its lowest bits, and its loss on a grid above them.
const (
	numberBits = 13
	gridBits   = 50
)

// order tells which solutions dominate which in one draw. For each solution it keeps the rivals that
// are no worse so far, as a row of bits. An objective is one sort, and one AND for each row.
type order struct {
	rivals, words int
	noWorse, seen []uint64
	keys          []uint64
	// ranks sums each solution's ranks. Of two where one is no worse, they differ unless the two tie.
	ranks []int
}

func newOrder(solutions, rivals int) *order {
	words := (rivals + 63) / 64
	return &order{
		rivals: rivals, words: words, noWorse: make([]uint64, solutions*words), seen: make([]uint64, words),
		keys: make([]uint64, solutions), ranks: make([]int, solutions),
	}
}

func (o *order) row(solution int) []uint64 { return o.noWorse[solution*o.words:][:o.words] }

func (o *order) reset() {
	clear(o.ranks)
	for n := range o.noWorse {
		o.noWorse[n] = math.MaxUint64
	}
}

// add takes an objective into account. Losses tie that are nearer to each other than the grid.
func (o *order) add(losses []float64, grid float64) {
	least := slices.Min(losses)
	grid = max(grid, (slices.Max(losses)-least)/(1<<gridBits), math.SmallestNonzeroFloat64)
	for n, loss := range losses {
		o.keys[n] = uint64((loss-least)/grid+0.5)<<numberBits | uint64(n)
	}
	slices.Sort(o.keys)
	clear(o.seen)
	const mask = 1<<numberBits - 1
	for first, end := 0, 0; first < len(o.keys); first = end {
		for ; end < len(o.keys) && o.keys[end]>>numberBits == o.keys[first]>>numberBits; end++ {
			if n := int(o.keys[end] & mask); n < o.rivals {
				o.seen[n/64] |= 1 << (n % 64)
			}
		}
		for _, key := range o.keys[first:end] {
			o.ranks[key&mask] += first
			row := o.row(int(key & mask))
			for i, word := range o.seen[:len(row)] {
				row[i] &= word
			}
		}
	}
}

func (o *order) dominates(a, b int) bool {
	return a < o.rivals && o.row(b)[a/64]>>(a%64)&1 == 1 && o.ranks[a] < o.ranks[b]
}

func (o *order) dominated(solution int) bool {
	for i, word := range o.row(solution) {
		for ; word != 0; word &= word - 1 {
			if o.ranks[64*i+bits.TrailingZeros64(word)] < o.ranks[solution] {
				return true
			}
		}
	}
	return false
}
