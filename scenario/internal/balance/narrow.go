package balance

import (
	"math"
	"slices"
)

// node holds the options that each factor has left, and the slack of every duel under them.
type node struct {
	left  []set
	slack []int64
}

func (n *network) newNode() node { return node{make([]set, len(n.factors)), make([]int64, n.duels)} }

func (x node) copyFrom(y node) {
	copy(x.left, y.left)
	copy(x.slack, y.slack)
}

// leastSlack returns that of the tightest duel of one of the factor's options.
func (f *factor) leastSlack(x node, option int) int64 {
	least := int64(math.MaxInt64)
	for _, s := range x.slack[f.firstDuel+option*f.rivals:][:f.rivals] {
		least = min(least, s)
	}
	return least
}

// narrower applies the rules of network.go. Each thread has its own.
type narrower struct {
	*network
	// waiting lists the factors whose duels or options have changed, and queued marks them.
	waiting []int
	queued  []bool
	// remembered has the best terms of large factors, and held counts their numbers.
	remembered map[exclusion][]int64
	held       int
	nodes      int64
}

func (n *network) newNarrower() *narrower {
	return &narrower{network: n, queued: make([]bool, len(n.factors)), remembered: map[exclusion][]int64{}}
}

// best returns the greatest terms of a factor's options.
func (w *narrower) best(f int, options set) []int64 {
	if table := w.factors[f].best; table != nil {
		return table[options]
	}
	return w.bestOfLarge(f, options)
}

func (w *narrower) bestOfLarge(f int, options set) []int64 {
	if options.single() {
		return w.factors[f].terms[options.first()]
	}
	terms, known := w.remembered[exclusion{f, options}]
	if !known {
		terms = w.factors[f].greatest(options)
		if w.held += len(terms) + mostOptions; w.held > mostTerms {
			clear(w.remembered)
			w.held = 0
		}
		w.remembered[exclusion{f, options}] = terms
	}
	return terms
}

// root returns the node of all allowed options, and false if it holds no bundle.
func (w *narrower) root(tolerance int64) (node, bool) {
	x := w.newNode()
	for f, size := range w.Sizes {
		own := &w.factors[f]
		x.left[f] = w.allowed[f]
		if x.left[f] == 0 {
			return x, false
		}
		// Within its factor, only the option itself bears on its duels.
		for a := range size {
			for r, term := range w.leads(own.first+a, f)[a*own.rivals:][:own.rivals] {
				x.slack[own.firstDuel+a*own.rivals+r] += term + min(tolerance, w.widest)
			}
		}
		best := w.best(f, x.left[f])
		for _, l := range own.out {
			for i, term := range best[l.from:l.to] {
				x.slack[w.factors[l.target].firstDuel+i] += term
			}
		}
	}
	for f := range w.factors {
		w.enqueue(f)
	}
	return x, w.settle(x)
}

func (w *narrower) enqueue(f int) {
	if !w.queued[f] {
		w.queued[f], w.waiting = true, append(w.waiting, f)
	}
}

// keep leaves a factor only some of its options, at least one.
func (w *narrower) keep(x node, f int, options set) {
	before, after := w.best(f, x.left[f]), w.best(f, options)
	x.left[f] = options
	out := w.factors[f].out
	for k := range out {
		l := &out[k]
		old := before[l.from:l.to]
		now, slack := after[l.from:l.to][:len(old)], x.slack[w.factors[l.target].firstDuel:][:len(old)]
		for i, term := range old {
			slack[i] += now[i] - term
		}
		w.enqueue(l.target)
	}
	w.enqueue(f)
}

// settle applies the rules until they drop nothing more, and returns false if a factor has nothing left.
func (w *narrower) settle(x node) bool {
	sound := true
	for i := 0; i < len(w.waiting); i++ { //nolint:intrange // revising adds to the list
		f := w.waiting[i]
		w.queued[f] = false
		sound = sound && w.revise(x, f)
	}
	w.waiting = w.waiting[:0]
	return sound
}

// revise applies the rules to the duels of one factor.
func (w *narrower) revise(x node, f int) bool {
	own := &w.factors[f]
	slack := x.slack[own.firstDuel:][:(own.rivals+1)*own.rivals]
	// room is the most that the duels of one of its options can all spare.
	options, room := x.left[f], int64(-1)
	for rest := options; rest != 0; rest &= rest - 1 {
		least := own.leastSlack(x, rest.first())
		if least < 0 {
			options &^= rest & -rest
		}
		room = max(room, least)
	}
	switch {
	case options == 0:
		return false
	case options != x.left[f]:
		w.keep(x, f, options)
		return true
	case options.single() && !w.dropClashing(x, own.first+options.first()):
		return false
	}
	for k := range own.in {
		l := &own.in[k]
		if sources := x.left[l.source]; l.reach > room && !sources.single() {
			bearable := w.bearable(l, sources, options, slack)
			if bearable == 0 {
				return false
			}
			if bearable != sources {
				w.keep(x, l.source, bearable)
			}
		}
	}
	return true
}

// bearable returns the options of a link's source under which some option of its target wins all its duels.
func (w *narrower) bearable(l *link, sources, targets set, slack []int64) (bearable set) {
	best, rivals := w.best(l.source, sources)[l.from:l.to], w.factors[l.target].rivals
	for ; sources != 0; sources &= sources - 1 {
		terms := w.factors[l.source].terms[sources.first()][l.from:l.to]
		for rest := targets; rest != 0; rest &= rest - 1 {
			duel := rest.first() * rivals
			end := duel + rivals
			for duel < end && slack[duel]+terms[duel] >= best[duel] {
				duel++
			}
			if duel == end {
				bearable |= sources & -sources
				break
			}
		}
	}
	return bearable
}

func (w *narrower) dropClashing(x node, a int) bool {
	return !slices.ContainsFunc(w.clashes[a], func(e exclusion) bool {
		options := x.left[e.factor] &^ e.options
		if options != 0 && options != x.left[e.factor] {
			w.keep(x, e.factor, options)
		}
		return options == 0
	})
}
