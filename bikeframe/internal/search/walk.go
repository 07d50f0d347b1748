package search

import "slices"

// goal says which plans a walk is after.
type goal interface {
	// wants reports whether a plan with these objective values is of use. If it is not, neither is
	// any plan that is no better in any objective, now or later.
	wants(point vector) bool
	// take is given a wanted plan as its sum and the frames of each process. Both change afterwards.
	take(sum vector, frames []int64)
}

// walker goes through plans depth first, in an order that depends on the factory alone.
type walker struct {
	*bounder
	goal goal
	// wasteful also visits the plans that Rules 1 and 2 exclude.
	wasteful bool
	// trail is nil in a wasteful walk, which is after ties.
	trail *trail

	// mix has the whole frames that each line but the final one delivers.
	mix []int64
	// For each line: a bound set for its steps that are still open, and the good frames that it delivers.
	pending   []*boundSet
	delivered []amount
	// loads has the frames of each process.
	loads []int64
	// sums[k] is the cost of the first k steps in order, and stacks[k] the spans that step k has yet to try.
	sums   []vector
	stacks [][]span
	// ahead and partial are the scratch space of promising.
	ahead, partial []vector
	probe          vector
}

func newWalker(b *bounder, g goal) *walker {
	lines := len(b.last)
	return &walker{
		bounder: b, goal: g,
		mix: make([]int64, lines-1), pending: make([]*boundSet, lines), delivered: make([]amount, lines),
		loads: make([]int64, b.Processes), sums: vectors(len(b.order)+1, b.width), stacks: make([][]span, len(b.order)),
		ahead: vectors(lines+1, b.width), partial: vectors(lines, b.width), probe: make(vector, b.width),
	}
}

// promising reports whether sum, plus one point of each pending set, can be wanted.
func (w *walker) promising(sum vector) bool {
	for j := len(w.pending) - 1; j >= 0; j-- {
		if len(w.pending[j].values) == 0 {
			return false
		}
		add(w.ahead[j], w.ahead[j+1], w.pending[j].values)
	}
	return w.promisingFrom(0, sum)
}

// promisingFrom does that for the lines from j on. The ideal points of their sets, which add up
// to ahead[j], often settle it.
func (w *walker) promisingFrom(j int, sum vector) bool {
	add(w.probe, sum, w.ahead[j])
	if !w.withinLimits(w.probe) || !w.goal.wants(w.probe[:w.Objectives]) || w.stopped.Load() {
		return false
	}
	for ; j < len(w.pending) && len(w.pending[j].values) == 2*w.width; j++ {
		add(w.partial[j], sum, w.pending[j].values)
		sum = w.partial[j]
	}
	if j == len(w.pending) {
		return true
	}
	for point := range slices.Chunk(w.pending[j].points(w.width), w.width) {
		add(w.partial[j], sum, point)
		if w.promisingFrom(j+1, w.partial[j]) {
			return true
		}
	}
	return false
}

// decide tries the divisions of step k in order, and after each of them the later steps.
func (w *walker) decide(k int) {
	if k == len(w.order) {
		if sum := w.sums[k]; w.withinLimits(sum) && w.goal.wants(sum[:w.Objectives]) {
			w.goal.take(sum, w.loads)
		}
		return
	}
	if k == len(w.last) && w.trail != nil {
		// The last steps have changed what the lines need, and only in the final line is no other line open.
		w.trail.forget(w.finalChain)
	}
	s := w.order[k]
	pending, need := w.pending[s.line], w.need(k)
	switch {
	case s.favoured != nil:
		c := w.choice(s, need)
		w.explore(k, &c)
	case need == amount{}:
		copy(w.sums[k+1], w.sums[k])
		w.pending[s.line] = w.free
		if s.last {
			w.delivered[s.line] = amount{}
		}
		w.decide(k + 1)
	}
	w.pending[s.line] = pending
}

// need returns what step k has to pass on.
func (w *walker) need(k int) amount {
	s := w.order[k]
	switch {
	case k < len(w.mix):
		return w.frames(w.mix[k])
	case s.last:
		need := w.frames(w.Demand).minus(total(w.delivered[:k]))
		if least := w.frames(s.least()); need.less(least) {
			return least
		}
		return need
	}
	x, z := w.division(s.after)
	return w.frames(x + z)
}

func total(amounts []amount) (sum amount) {
	for _, a := range amounts {
		sum = sum.plus(a)
	}
	return sum
}

func (w *walker) division(s *step) (x, z int64) {
	if s.favoured != nil {
		x = w.loads[s.favoured.Index]
	}
	if s.other != nil {
		z = w.loads[s.other.Index]
	}
	return x, z
}

// choice prepares the divisions of s that the walk has to try.
func (w *walker) choice(s *step, need amount) choice {
	c := w.choose(s, need)
	c.most = min(c.most, s.favoured.Most.Frames)
	if w.wasteful {
		c.most, c.thinned = s.favoured.Most.Frames, false
	}
	if s.id < len(w.mix) {
		// The fraction of a frame beyond the mix counts towards the demand. So all outputs short of
		// the next whole frame are tried, and no move is harmless that lowers the output.
		c.most = min(s.favoured.Most.Frames, need.plus(w.frames(1)).minus(s.otherwise()).ceil(s.favoured.Yield)-1)
		c.thinned = c.thinned && s.favoured.Yield >= s.other.Yield
	}
	return c
}

func (w *walker) explore(k int, c *choice) {
	stack := c.spans(w.stacks[k][:0], w.undivided)
	slices.Reverse(stack)
	for len(stack) > 0 && !w.stopped.Load() {
		top := len(stack) - 1
		sp := stack[top]
		stack = stack[:top]
		if sp.from == sp.to {
			w.divide(k, c, sp.from)
			continue
		}
		copy(w.sums[k+1], w.sums[k])
		if w.admits(k, c.floor(w.sums[k+1], sp)) {
			stack = c.split(stack, sp)
			slices.Reverse(stack[top:])
		}
	}
	w.stacks[k] = stack
}

// admits reports whether the walk should go on, if step k costs sums[k+1] and takes in so many frames.
func (w *walker) admits(k int, intake int64) bool {
	s, sum := w.order[k], w.sums[k+1]
	if !w.withinLimits(sum) {
		return false
	}
	w.pending[s.line] = w.bound(s.before, intake, w.machinesLeft(sum))
	// Where a step leaves no choice, the test before it has said all that there is to say.
	return s.other == nil && !s.last && !w.wasteful || w.promising(sum)
}

// divide tries the divisions of step k that give x frames to the favoured way.
func (w *walker) divide(k int, c *choice, x int64) {
	from := c.rest(x)
	to := from
	if c.other != nil {
		if w.wasteful || k < len(w.mix) {
			to = plenty
		}
		to = min(to, c.other.Most.Frames)
	}
	for z := from; z <= to; z++ {
		output := c.output(x, z)
		if k < len(w.mix) && !output.less(c.need.plus(w.frames(1))) {
			return
		}
		w.loads[c.favoured.Index] = x
		if c.other != nil {
			w.loads[c.other.Index] = z
		}
		if c.step.last {
			w.delivered[c.line] = output
		}
		if !w.wasteful && w.hasSpare(k, output.minus(c.need)) {
			return
		}
		copy(w.sums[k+1], w.sums[k])
		c.charge(w.sums[k+1], x, z)
		if !w.follow(k, x+z) {
			return // a greater z only costs more
		}
	}
}

// follow goes on to the later steps, unless the trail or the bounds show that to be of no use.
func (w *walker) follow(k int, intake int64) bool {
	s, sum := w.order[k], w.sums[k+1]
	traced := w.trail != nil && !s.last && s.other != nil && s.before != nil
	if traced && w.trail.matches(k, intake, sum) || !w.admits(k, intake) {
		return false
	}
	if traced {
		w.trail.remember(k, intake, sum)
	}
	w.decide(k + 1)
	return true
}

// hasSpare reports whether the decision of step k, which passes on surplus more than it must,
// breaks Rule 1. For the last steps that shows only when all of them are decided.
func (w *walker) hasSpare(k int, surplus amount) bool {
	if k < len(w.mix) {
		return false
	}
	if s := w.order[k]; !s.last {
		x, z := w.division(s)
		return s.spare(x, z, surplus)
	}
	beyondDemand := total(w.delivered).minus(w.frames(w.Demand))
	for j, s := range w.last {
		surplus = w.delivered[j].minus(w.frames(s.least()))
		if beyondDemand.less(surplus) {
			surplus = beyondDemand
		}
		if x, z := w.division(s); s.favoured != nil && s.spare(x, z, surplus) {
			return true
		}
	}
	return false
}
