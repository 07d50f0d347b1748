package balance

import (
	"math"
	"slices"
)

// crowd is how many consistent bundles a search meets before it bounds the costs and the limits. Until
// then the duels prune so well that bounds would cost more than they save.
const crowd = 2000

// reach takes the bundle of a node that has only one.
func (w *walker) reach(x node) {
	s := w.search
	if s.reached.Add(1) > crowd {
		s.crowded.Store(true)
	}
	if w.hopeless(x) {
		return
	}
	if size := s.kept.add(slices.Clone(w.costs), slices.Clone(w.bundle)); s.anyWillDo || s.tooMany(size) {
		s.stopped.Store(true)
	}
}

// hopeless reports whether each bundle of a node breaks a limit or is of no interest to the archive.
// If not, it leaves the node's first bundle and the bounds on its costs in the scratch space.
func (w *walker) hopeless(x node) bool {
	if slices.ContainsFunc(w.Limits, func(l Limit) bool { return w.bound(l.Sum, x) > l.Most }) {
		return true
	}
	for f, options := range x.left {
		w.bundle[f] = w.factors[f].first + options.first()
	}
	for i, sum := range w.search.request.Costs {
		w.costs[i] = w.bound(sum, x)
	}
	return w.search.kept.covers(w.costs, w.bundle)
}

// bound returns a lower bound on a sum over the bundles of a node, which is exact if there is only
// one. Each pair of factors is charged to one of the two: to the open one, where only one is open.
func (n *network) bound(sum Sum, x node) (total int64) {
	for f, options := range x.left {
		least := int64(math.MaxInt64)
		for rest := options; rest != 0; rest &= rest - 1 {
			a := n.factors[f].first + rest.first()
			value := sum.Single[a]
			if sum.Pair != nil {
				value += n.charge(sum.Pair[a], x, f)
			}
			least = min(least, value)
		}
		total += least
	}
	return total
}

// charge adds up the least that an option of factor f, with these pairs, gets from each factor charged to f.
func (n *network) charge(pairs []int64, x node, f int) (total int64) {
	fixed := x.left[f].single()
	for g, options := range x.left {
		if other := options.single(); other == fixed && g <= f || fixed && !other {
			continue
		}
		least := int64(math.MaxInt64)
		for ; options != 0; options &= options - 1 {
			least = min(least, pairs[n.factors[g].first+options.first()])
		}
		total += least
	}
	return total
}
