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
	bookmark
	goal goal
	// wasteful also visits the plans that Rules 1 and 2 exclude.
	wasteful bool
	// trail is nil in a wasteful walk, which is after ties.
	trail *trail

	// mix has the mix steps, or else whole frames, that each line but the final one delivers.
	mix []int64
	// For each line: a bound set for its steps that are still open, and the good frames that it delivers.
	pending   []*boundSet
	delivered []amount
	// loads has the frames of each process.
	loads []int64
	// sums[k] is the cost of the first k steps in order, and intakes[k] what step k takes in.
	sums    []vector
	intakes []int64
	// For each fork: the spans that it has yet to try, and the cost of the plan up to and with its favoured way.
	stacks  [][]span
	through []vector
	// ahead and partial are the scratch space of promising.
	ahead, partial []vector
	probe          vector
}

func newWalker(b *bounder, g goal) *walker {
	lines := len(b.last)
	return &walker{
		bounder: b, goal: g,
		mix: make([]int64, lines-1), pending: make([]*boundSet, lines), delivered: make([]amount, lines),
		loads: make([]int64, b.Processes), sums: vectors(len(b.order)+1, b.width),
		intakes: make([]int64, len(b.order)), stacks: make([][]span, b.forks), through: vectors(b.forks, b.width),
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
	case s.forks != nil:
		first := w.resumes(1)
		for i, f := range s.forks {
			if first != nil && int64(i) < first[0] {
				continue
			}
			w.explore(&division{step: s, need: need, sum: w.sums[k]}, f)
			if w.loads[f.favoured.Index] = 0; w.halts(int64(i)) {
				break
			}
		}
	case need == amount{}:
		copy(w.sums[k+1], w.sums[k])
		w.pending[s.line], w.intakes[k] = w.free, 0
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
		return w.frames(w.mix[k] * w.mixStep()).atLeast(s.due)
	case s.last && w.MixStep > 0:
		return w.frames(w.Demand - sum(w.mix)*w.MixStep)
	case s.last:
		return w.frames(w.Demand).minus(total(w.delivered[:k])).atLeast(s.due)
	}
	return w.frames(w.intakes[s.after.id])
}

func total(amounts []amount) (sum amount) {
	for _, a := range amounts {
		sum = sum.plus(a)
	}
	return sum
}

// division is a step that is decided up to some fork.
type division struct {
	step *step
	// need is what the whole step has to pass on.
	need amount
	// The ways so far take in intake frames and pass on output, and the plan costs sum with them.
	intake int64
	output amount
	sum    vector
}

// fractional reports whether the fraction of a frame that a step delivers beyond the mix counts
// towards the demand.
func (w *walker) fractional(s *step) bool { return s.id < len(w.mix) && w.MixStep == 0 }

// choice prepares the divisions of f that the walk has to try.
func (w *walker) choice(d *division, f *fork) choice {
	c := w.choose(f, d.need.minus(d.output))
	c.most = min(c.most, f.favoured.Most.Frames)
	if w.wasteful {
		c.most, c.thinned = f.favoured.Most.Frames, false
	}
	if w.fractional(d.step) {
		// All outputs short of the next whole frame are tried, and no move is harmless that lowers the output.
		room := w.frames(w.mix[d.step.id] + 1).minus(d.output).minus(f.otherwise)
		c.most = min(f.favoured.Most.Frames, room.ceil(f.favoured.Yield)-1)
		c.thinned = c.thinned && f.favoured.Yield >= f.other.Yield
	}
	return c
}

func (w *walker) explore(d *division, f *fork) {
	c := w.choice(d, f)
	stack := c.spans(w.stacks[f.id][:0], w.rough)
	slices.Reverse(stack)
	if first := w.resumes(2); first != nil {
		stack = c.skipTo(stack, span{first[0], first[1]})
	}
	for len(stack) > 0 {
		top := len(stack) - 1
		sp := stack[top]
		stack = stack[:top]
		switch {
		case sp.from == sp.to && f.further == nil:
			w.divide(d, &c, sp.from)
		case !w.admitsSpan(d, &c, sp):
		case sp.from == sp.to:
			w.branch(d, f, sp.from)
		default:
			stack = c.split(stack, sp)
			slices.Reverse(stack[top:])
		}
		if w.halts(sp.from, sp.to) {
			break
		}
	}
	w.stacks[f.id] = stack
}

func (w *walker) admitsSpan(d *division, c *choice, sp span) bool {
	k := d.step.id
	copy(w.sums[k+1], d.sum)
	return w.admits(k, d.intake+c.floor(w.sums[k+1], sp))
}

// branch gives x frames to the favoured way of f, and goes on to the next fork.
func (w *walker) branch(d *division, f *fork, x int64) {
	next := division{d.step, d.need, d.intake + x, d.output.plus(f.favoured.output(x)), w.through[f.id]}
	copy(next.sum, d.sum)
	f.favoured.charge(next.sum, w.work(f.favoured, x))
	w.loads[f.favoured.Index] = x
	w.explore(&next, f.further)
}

// admits reports whether the walk should go on, if step k costs sums[k+1] and takes in so many frames.
func (w *walker) admits(k int, intake int64) bool {
	s, sum := w.order[k], w.sums[k+1]
	if !w.withinLimits(sum) {
		return false
	}
	w.pending[s.line] = w.bound(s.before, intake, w.machinesLeft(sum))
	// Where a step leaves no choice, the test before it has said all that there is to say.
	return len(s.ways) == 1 && !s.last && !w.wasteful || w.promising(sum)
}

// divide tries the divisions of a step's last fork that give x frames to the favoured way.
func (w *walker) divide(d *division, c *choice, x int64) {
	s, from := d.step, c.rest(x)
	if x == 0 && w.Undivided && c.fork != s.forks[0] {
		return // doing nothing is the same in every way
	}
	to := from
	if c.other != nil {
		if w.wasteful || w.fractional(s) {
			to = plenty
		}
		to = min(to, c.other.Most.Frames)
	}
	if first := w.resumes(1); first != nil {
		from = max(from, first[0])
	}
	for z := from; z <= to; z++ {
		output := d.output.plus(c.output(x, z))
		if w.fractional(s) && !output.less(w.frames(w.mix[s.id]+1)) {
			return
		}
		w.loads[c.favoured.Index] = x
		if c.other != nil {
			w.loads[c.other.Index] = z
		}
		if s.last {
			w.delivered[s.line] = output
		}
		if !w.wasteful && w.hasSpare(s, output.minus(d.need)) {
			return
		}
		copy(w.sums[s.id+1], d.sum)
		c.charge(w.sums[s.id+1], x, z)
		if followed := w.follow(s.id, d.intake+x+z); w.halts(z) || !followed {
			return // a greater z only costs more
		}
	}
}

// follow goes on to the later steps, unless the trail or the bounds show that to be of no use.
func (w *walker) follow(k int, intake int64) bool {
	s, sum := w.order[k], w.sums[k+1]
	traced := w.trail != nil && !s.last && len(s.ways) > 1 && s.before != nil
	if traced && w.trail.matches(k, intake, sum) || !w.admits(k, intake) {
		return false
	}
	if traced {
		w.trail.remember(k, intake, sum)
	}
	w.intakes[k] = intake
	w.decide(k + 1)
	return true
}

// hasSpare reports whether the decision of a step, which passes on surplus more than it must, breaks
// Rule 1. Without a mix step, that shows for the last steps only when all of them are decided.
func (w *walker) hasSpare(s *step, surplus amount) bool {
	if !s.last || w.MixStep > 0 {
		return w.spares(s, surplus)
	}
	if w.fractional(s) {
		return false
	}
	beyondDemand := total(w.delivered).minus(w.frames(w.Demand))
	for j, s := range w.last {
		surplus = w.delivered[j].minus(s.due)
		if beyondDemand.less(surplus) {
			surplus = beyondDemand
		}
		if w.spares(s, surplus) {
			return true
		}
	}
	return false
}

// spares reports whether a step could do with a frame less, if it passes on surplus more than it must.
func (w *walker) spares(s *step, surplus amount) bool {
	for _, way := range s.ways {
		if w.loads[way.Index] > way.least() && !surplus.less(way.output(1)) {
			return true
		}
	}
	return false
}
