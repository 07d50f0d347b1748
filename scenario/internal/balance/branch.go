package balance

// walker searches subtrees depth first. Each thread has its own.
type walker struct {
	*narrower
	search *search
	// stack has a node for each depth.
	stack []node
	// These are scratch space.
	urgency []float64
	bundle  []int
	costs   []int64
}

func (s *search) newWalker() *walker {
	w := &walker{narrower: s.newNarrower(), search: s, urgency: make([]float64, len(s.factors)),
		bundle: make([]int, len(s.factors)), costs: make([]int64, len(s.request.Costs))}
	for range len(s.factors) + 1 {
		w.stack = append(w.stack, s.newNode())
	}
	return w
}

// walk visits the bundles of the settled node at a depth, unless the search is stopped.
func (w *walker) walk(depth int) {
	x := w.stack[depth]
	f := w.choose(x)
	if f < 0 {
		w.reach(x)
		return
	}
	if w.search.stopped.Load() || w.search.crowded.Load() && w.hopeless(x) {
		return
	}
	for rest := x.left[f]; rest != 0; rest &= rest - 1 {
		if w.descend(w.stack[depth+1], x, f, rest&-rest) {
			w.walk(depth + 1)
		}
	}
}

// descend makes child the node below x in which a factor has one option, and reports whether it may hold a bundle.
func (w *narrower) descend(child, x node, f int, option set) bool {
	w.nodes++
	child.copyFrom(x)
	w.keep(child, f, option)
	return w.settle(child)
}

// choose returns the factor to branch on, or -1 if each has one option left. A factor is the nearer to
// a dead end the less slack its options have. The choice goes to the one that takes most slack from
// such factors, for each branch that it opens.
func (w *walker) choose(x node) int {
	for f := range w.factors {
		own, room := &w.factors[f], 0.0
		for rest := x.left[f]; rest != 0; rest &= rest - 1 {
			room += float64(own.leastSlack(x, rest.first())) + w.pull
		}
		w.urgency[f] = 1 / room
	}
	// Fixing a factor gives up the slack of its other options, which counts like so many links.
	const ownLinks = 4
	chosen, most := -1, -1.0
	for f := range w.factors {
		if x.left[f].single() {
			continue
		}
		score, out := ownLinks*w.pull*w.urgency[f], w.factors[f].out
		for k := range out {
			score += out[k].pull * w.urgency[out[k].target]
		}
		if score /= float64(x.left[f].size()); score > most {
			chosen, most = f, score
		}
	}
	return chosen
}
