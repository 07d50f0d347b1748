package balance

// A duel is an option and one of its rivals. If the option is chosen, its lead over the rival plus
// the tolerance must not be negative. That lead is a sum with one term for each factor, so its slack,
// in which every factor adds the most that any option it has left can add, is an upper bound on it.
// Two rules follow, and neither drops a consistent bundle:
//
//   - An option goes if one of its duels has a negative slack.
//   - An option goes if, with its own terms in place of its factor's best, every option that some
//     other factor has left would have such a duel.
//
// Once each factor has one option left, the slacks are exact, and the bundle is consistent.

import (
	"math"
	"math/bits"
	"slices"
)

// set holds options of one factor, the first in the lowest bit.
type set uint64

func (s set) single() bool { return s&(s-1) == 0 }
func (s set) first() int   { return bits.TrailingZeros64(uint64(s)) }
func (s set) size() int    { return bits.OnesCount64(uint64(s)) }

const (
	mostOptions = 64
	// mostTerms bounds the numbers in the tables of a pool, and in those that a thread remembers.
	mostTerms = 1 << 23
	// mostTabled is the largest factor whose best terms are worked out beforehand for every set.
	mostTabled = 5
)

// network is a pool as the search reads it. It does not change.
type network struct {
	Pool
	factors []factor
	duels   int
	// widest is a tolerance at which every bundle is consistent.
	widest int64
	// pull is the mean of the links, and positive.
	pull float64
	// allowed has the options of each factor that the limits leave, and clashes what each option rules out.
	allowed []set
	clashes [][]exclusion
}

type exclusion struct {
	factor  int
	options set
}

type factor struct {
	// first is its first option, and firstDuel the first of that option. Each option has rivals duels.
	first, firstDuel, rivals int
	out, in                  []link
	// terms has, for each option, what it adds to the duels of the factors in out, one after another.
	terms [][]int64
	// best has the greatest of those terms for each set, if the factor is small.
	best [][]int64
}

// link says that the choice in one factor bears on the duels of another.
type link struct {
	source, target int
	// from and to delimit the target's duels in the source's terms.
	from, to int
	// reach is the most by which the choice changes any of them, and pull is the slack that it takes
	// from one on average.
	reach int64
	pull  float64
}

// Fits reports whether factors of these sizes can be searched.
func Fits(sizes []int) bool {
	options, duels := 0, 0
	for _, size := range sizes {
		options, duels = options+size, duels+size*(size-1)
	}
	return slices.Max(sizes) <= mostOptions && options*duels <= mostTerms
}

func newNetwork(pool Pool) *network {
	n := &network{Pool: pool, factors: make([]factor, len(pool.Sizes))}
	options := 0
	for f, size := range pool.Sizes {
		n.factors[f] = factor{first: options, firstDuel: n.duels, rivals: size - 1, terms: make([][]int64, size)}
		options, n.duels = options+size, n.duels+size*(size-1)
	}
	for g := range n.factors {
		for f := range n.factors {
			if f != g {
				n.connect(g, f)
			}
		}
		if source := &n.factors[g]; pool.Sizes[g] <= mostTabled {
			source.best = make([][]int64, 1<<pool.Sizes[g])
			for options := 1; options < len(source.best); options++ {
				source.best[options] = source.greatest(set(options))
			}
		}
	}
	n.listExclusions()
	for _, row := range pool.Impact {
		n.widest += slices.Max(row) - slices.Min(row)
	}
	links := 0
	for _, f := range n.factors {
		for _, l := range f.out {
			n.pull, links = n.pull+l.pull, links+1
		}
	}
	n.pull = max(1, n.pull/float64(max(1, links)))
	return n
}

// leads returns what option b adds to the duels of factor f.
func (n *network) leads(b, f int) (terms []int64) {
	impacts := n.Impact[b][n.factors[f].first:][:n.Sizes[f]]
	for a, own := range impacts {
		for r, rival := range impacts {
			if r != a {
				terms = append(terms, own-rival)
			}
		}
	}
	return terms
}

// connect links g to f, unless g adds nothing to f's duels.
func (n *network) connect(g, f int) {
	source := &n.factors[g]
	terms, matters := make([][]int64, n.Sizes[g]), false
	for b := range terms {
		terms[b] = n.leads(source.first+b, f)
		matters = matters || slices.ContainsFunc(terms[b], func(term int64) bool { return term != 0 })
	}
	if !matters {
		return
	}
	l := link{source: g, target: f, from: len(source.terms[0]), to: len(source.terms[0]) + len(terms[0])}
	for duel := range terms[0] {
		least, most, sum := int64(math.MaxInt64), int64(math.MinInt64), int64(0)
		for _, row := range terms {
			least, most, sum = min(least, row[duel]), max(most, row[duel]), sum+row[duel]
		}
		l.reach = max(l.reach, most-least)
		l.pull += (float64(most) - float64(sum)/float64(len(terms))) / float64(len(terms[0]))
	}
	for b, row := range terms {
		source.terms[b] = append(source.terms[b], row...)
	}
	source.out, n.factors[f].in = append(source.out, l), append(n.factors[f].in, l)
}

func (f *factor) greatest(options set) []int64 {
	best := slices.Clone(f.terms[options.first()])
	for rest := options & (options - 1); rest != 0; rest &= rest - 1 {
		for i, term := range f.terms[rest.first()] {
			best[i] = max(best[i], term)
		}
	}
	return best
}
