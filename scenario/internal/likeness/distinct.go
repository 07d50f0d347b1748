package likeness

// The most distinct bundles are a max-min dispersion problem. Join two bundles if they are at least d
// apart: the best choice is the heaviest clique of the wanted size, for the greatest d that has one.
// The search for it takes the bundles by falling weight, and bounds a node by greedy colouring: a
// clique has at most one bundle of each colour, and a colour's first bundle is its heaviest.

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

const (
	// mostSearched bounds the bundles among which cliques are sought; a larger set is sampled.
	mostSearched = 5000
	// Up to sureChoices ways to choose, the search is always finished. Beyond, it has allowedWork,
	// which counts operations on words.
	sureChoices = 1e10
	allowedWork = 300_000_000
)

// Choice is a set of bundles, given by their indices in rising order.
type Choice struct {
	Members []int
	// Apart is the distance of the closest two.
	Apart int
	// Exact says that no other set is farther apart, or as far apart and heavier.
	Exact bool
}

// Distinct chooses so many bundles, at least two, that the closest two are as far apart as can be, and
// of such choices one with the greatest sum of weights. If there are no more, it takes all.
func Distinct(bundles [][]int, weights []float64, count int) Choice {
	return distinct(bundles, weights, count, mostSearched, allowedWork)
}

func distinct(bundles [][]int, weights []float64, count, searched, work int) Choice {
	order := make([]int, len(bundles))
	for i := range order {
		order[i] = i
	}
	if count >= len(bundles) {
		return Choice{order, closest(bundles, order), true}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(weights[j], weights[i]) })
	order, start := sample(bundles, order, count, searched)
	s := &cliques{count: count, work: work, best: start}
	for _, i := range order {
		s.bundles, s.weights = append(s.bundles, bundles[i]), append(s.weights, weights[i])
	}
	if len(order) == len(bundles) && ways(len(bundles), count) <= sureChoices {
		s.work = math.MaxInt
	}
	exact := s.widen() && len(order) == len(bundles)
	apart := closest(s.bundles, s.best)
	s.work = max(s.work, work)
	exact = s.search(apart, false) && exact
	choice := Choice{Apart: closest(s.bundles, s.best), Exact: exact}
	for _, i := range s.best {
		choice.Members = append(choice.Members, order[i])
	}
	slices.Sort(choice.Members)
	return choice
}

func ways(of, count int) float64 {
	product := 1.0
	for i := range min(count, of-count) {
		product *= float64(of-i) / float64(i+1)
	}
	return product
}

func closest(bundles [][]int, members []int) int {
	if len(members) < 2 {
		return 0
	}
	least := math.MaxInt
	for n, i := range members {
		for _, j := range members[:n] {
			least = min(least, Distance(bundles[i], bundles[j]))
		}
	}
	return least
}

// sample returns at most about so many of the ordered bundles, still in order, and the places among
// them of a greedy choice. It keeps those that lie far apart, the heaviest, and some of all the rest.
func sample(bundles [][]int, order []int, count, most int) (kept, greedy []int) {
	ordered := make([][]int, len(order))
	for n, i := range order {
		ordered[n] = bundles[i]
	}
	spread := count
	if len(order) > most {
		spread = max(count, most/50)
	}
	far := farthestFirst(ordered, 0, spread)
	stride := len(order)/max(1, most/2) + 1
	for n, i := range order {
		at := slices.Index(far, n)
		if 0 <= at && at < count {
			greedy = append(greedy, len(kept))
		}
		if at >= 0 || len(order) <= most || n < most/2 || n%stride == 0 {
			kept = append(kept, i)
		}
	}
	return kept, greedy
}

type bitset []uint64

// next returns the first member from a word on, or -1.
func (b bitset) next(word int) int {
	for ; word < len(b); word++ {
		if b[word] != 0 {
			return word*64 + bits.TrailingZeros64(b[word])
		}
	}
	return -1
}

func (b bitset) add(i int)    { b[i/64] |= 1 << (i % 64) }
func (b bitset) remove(i int) { b[i/64] &^= 1 << (i % 64) }

// cliques searches bundles that are in the order of falling weight.
type cliques struct {
	bundles [][]int
	weights []float64
	count   int
	work    int
	// far has, for each bundle, the later ones that are far enough from it.
	far []bitset
	// best is the best choice so far, and toBeat the weight that a clique must exceed.
	best, chosen []int
	toBeat       float64
	anyWillDo    bool
	// open has the candidates at each depth. The other two are scratch space.
	open            []bitset
	left, colouring bitset
}

// widen makes best as far apart as can be, and reports whether the work sufficed to prove that.
func (s *cliques) widen() bool {
	for {
		apart := closest(s.bundles, s.best)
		if finished := s.search(apart+1, true); closest(s.bundles, s.best) == apart {
			return finished
		}
	}
}

// search replaces best by a choice that is so far apart, if it finds one: by any, or else by the heaviest.
func (s *cliques) search(apart int, anyWillDo bool) (finished bool) {
	words := (len(s.bundles) + 63) / 64
	s.far, s.open, s.left, s.colouring = nil, nil, make(bitset, words), make(bitset, words)
	for range s.count + 1 {
		s.open = append(s.open, make(bitset, words))
	}
	for i, bundle := range s.bundles {
		s.open[0].add(i)
		s.far = append(s.far, make(bitset, words))
		for j := i + 1; j < len(s.bundles); j++ {
			if Distance(bundle, s.bundles[j]) >= apart {
				s.far[i].add(j)
			}
		}
	}
	s.anyWillDo, s.toBeat = anyWillDo, math.Inf(-1)
	if !anyWillDo {
		s.toBeat = 0
		for _, i := range s.best {
			s.toBeat += s.weights[i]
		}
	}
	s.extend(0)
	return s.work >= 0
}

func (s *cliques) extend(weight float64) {
	depth := len(s.chosen)
	if depth == s.count {
		s.best, s.toBeat = slices.Clone(s.chosen), weight
		if s.anyWillDo {
			s.toBeat = math.Inf(1)
		}
		return
	}
	open, below := s.open[depth], s.open[depth+1]
	for s.work >= 0 && weight+s.bound(open, s.count-depth) > s.toBeat {
		i := open.next(0)
		open.remove(i)
		for w := range open {
			below[w] = open[w] & s.far[i][w]
		}
		s.chosen = append(s.chosen, i)
		s.extend(weight + s.weights[i])
		s.chosen = s.chosen[:depth]
	}
}

// bound returns the most that a clique of some size among the candidates can weigh, or -Inf if there is none.
func (s *cliques) bound(open bitset, size int) (weight float64) {
	copy(s.left, open)
	s.work -= len(open)
	for colour := range size {
		first := s.left.next(0)
		if first < 0 {
			return math.Inf(-1)
		}
		if weight += s.weights[first]; colour == size-1 {
			break
		}
		copy(s.colouring, s.left)
		for i := first; i >= 0; i = s.colouring.next(i / 64) {
			s.left.remove(i)
			s.colouring.remove(i)
			for w := i / 64; w < len(open); w++ {
				s.colouring[w] &^= s.far[i][w]
			}
			s.work -= len(open) - i/64 + 4
		}
	}
	return weight
}
