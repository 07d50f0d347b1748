package search

import (
	"maps"
	"math/bits"
	"slices"
	"sync"
)

// Without a mix step, or with a fine one, there are too many mixes to try. The programme then halves
// the boxes of mix.go, which hold a plan for every point of the front, and finds the lines' fronts
// only for the quantities that it meets.
//
// A box ends if the plans so far cover every sum of the lines' fronts for their least quantities in
// it. By chain.go, each further frame costs a line at least its rate r. So the frames that these
// quantities lack of the demand are added at the least rate among the lines that could deliver them,
// and so are the whole batches in them, however those lines share them.
//
// For a single mix with a mix step, the sums of the lines' fronts are its plans. Without one, the
// fraction of a frame that a last step delivers counts, and depends on its way. So all last steps
// are enumerated, and the fronts of the steps before them are added up.

// catalogue holds the fronts of chains that were asked for. When full it forgets all, which only costs time.
type catalogue struct {
	mutex      sync.Mutex
	pages      map[request]*page
	size, room int
}

type request struct {
	*chain
	quantity int64
}

type page struct {
	once sync.Once
	blend
}

func (c *catalogue) front(r *router, of request) *blend {
	c.mutex.Lock()
	p := c.pages[of]
	if p == nil {
		p = &page{}
		c.pages[of] = p
	}
	c.mutex.Unlock()
	p.once.Do(func() {
		p.routes = r.route(of.chain, of.quantity)
		p.points = p.routes.points
		p.plant(r.units)
		c.mutex.Lock()
		defer c.mutex.Unlock()
		const overhead = 4 // a page takes as much memory as so many points
		c.size += overhead + p.len()
		if c.size > c.room {
			c.size = 0
			clear(c.pages)
		}
	})
	return &p.blend
}

// refinement is what the threads of refine share.
type refinement struct {
	*programme
	catalogue
	// chains has each line in the order of the plant, and heads the same without its last step.
	chains, heads []*chain

	ledger sync.Mutex
	// points has those of each finished task, and plans its plans until they are merged.
	points []*points
	plans  [][]found
	merged int
	// whole tells the tasks that were not halted, which go on the list as they are merged.
	whole []bool
	list  *checklist
}

func (p *programme) newRefinement(cached int) *refinement {
	f := &refinement{programme: p, catalogue: catalogue{pages: map[request]*page{}, room: cached}}
	for _, line := range p.lines {
		c := p.newChain(line)
		f.chains, f.heads = append(f.chains, c), append(f.heads, &chain{c.steps[:len(c.steps)-1], c.rates, c.batchRates})
	}
	return f
}

// refine completes the known plans to the undivided front, unless it is halted.
//
// The plan for a point is the first that one thread would meet: a task is only pruned by the plans
// known before, its own and those of earlier tasks, and the results are merged in order.
func (p *programme) refine(cached int) {
	tasks, most := p.plant.tasks()
	f := p.newRefinement(cached)
	f.points, f.plans, f.list = make([]*points, len(tasks)), make([][]found, len(tasks)), p.stage("refine")
	f.whole = make([]bool, len(tasks))
	skipped := maps.Clone(f.list.Done)
	p.held.Store(0)
	seeds := pointsIn(p.known.Values(), p.Objectives)
	mixers := make([]*mixer, p.Threads)
	defer func() { // after a halt, some tasks have not had their turn
		for task := f.merged; task < len(tasks); task++ {
			f.file(task)
		}
	}()
	p.each(len(tasks), func(thread, i int) {
		if mixers[thread] == nil {
			mixers[thread] = f.seededMixer(seeds)
		}
		m := mixers[thread]
		m.learn(i)
		if !skipped[i] {
			tasks[i].each(most, box.parts, m.promising, func(mix []int64) { m.visitMix(mix, m.keep) })
		}
		f.finish(i, m.own.Values())
		m.own, m.learnt[i] = archive{}, true
	})
}

func pointsIn(plans []found, width int) *points {
	list := &points{width: width}
	for _, plan := range plans {
		list.values = append(list.values, plan.point...)
	}
	return list
}

// finish takes the result of a task, and merges those whose turn has come.
func (f *refinement) finish(task int, plans []found) {
	f.ledger.Lock()
	defer f.ledger.Unlock()
	f.points[task], f.plans[task], f.whole[task] = pointsIn(plans, f.Objectives), plans, !f.halted()
	for ; f.merged < len(f.points) && f.points[f.merged] != nil; f.merged++ {
		f.file(f.merged)
	}
	f.offer()
	if f.known.Len() > f.mostPoints {
		f.crowd()
	}
	f.report(f.known.Len(), float64(f.merged)/float64(len(f.points)))
}

// file merges the plans of a task.
func (f *refinement) file(task int) {
	f.merge(f.plans[task])
	if f.plans[task] = nil; f.whole[task] {
		f.list.Done[task] = true
	}
}

// mixer searches boxes on one thread.
type mixer struct {
	*refinement
	adder  *adder
	router router
	// own has the plans of the present task, and learnt tells the tasks whose points the adder has seen.
	own    archive
	learnt []bool

	mix []int64
	// For each line: the front that is added up, and the last step unless that front includes it.
	fronts []*blend
	// bounds are the fronts that bound the mix.
	bounds  []*blend
	endings []ending
	// bases[j] is what the endings of the lines before j cost. The last is scratch space.
	bases []vector
}

// ending is a decided last step. Its way is nil if the line delivers nothing.
type ending struct {
	way    *way
	frames int64
}

func (f *refinement) newMixer(d *adder) *mixer {
	lines := len(f.lines)
	return &mixer{
		refinement: f, adder: d, router: router{programme: f.programme}, learnt: make([]bool, len(f.points)),
		fronts: make([]*blend, lines), endings: make([]ending, lines), bases: vectors(lines+2, f.width),
	}
}

// seededMixer returns a mixer that looks for what some points do not cover.
func (f *refinement) seededMixer(seeds *points) *mixer {
	low, high := make(vector, f.Objectives), make(vector, f.Objectives)
	if len(seeds.values) > 0 {
		low, high = seeds.box()
	}
	high[f.Objectives-1] += mostLayers // no layers, since later points may lie outside the box
	m := f.newMixer(f.newAdder(low, high, 64*seeds.len()))
	m.see(seeds)
	return m
}

func (m *mixer) see(list *points) {
	for v := range slices.Chunk(list.values, list.width) {
		if !m.adder.seen.covers(v) {
			m.adder.seen.add(v)
		}
	}
}

// learn takes in the points of the finished tasks before one.
func (m *mixer) learn(task int) {
	m.ledger.Lock()
	earlier := slices.Clone(m.points[:task])
	m.ledger.Unlock()
	for i, list := range earlier {
		if list != nil && !m.learnt[i] {
			m.see(list)
			m.learnt[i] = true
		}
	}
}

// use takes the front of a chain for line j, and reports whether it has a plan.
func (m *mixer) use(j int, c *chain, quantity int64) bool {
	m.fronts[j] = m.front(&m.router, request{c, quantity})
	return m.fronts[j].tree != nil && !m.halted()
}

// promising reports whether the bound of a box has a point that is not covered.
func (m *mixer) promising(b box) bool {
	m.adder.take = func(vector) bool { return false }
	return m.relax(b) && !m.adder.visit()
}

// relax puts the adder at the sums that bound a box, and reports whether there are any. If the box is
// one mix with a mix step, that leaves its fronts in place.
func (m *mixer) relax(b box) bool {
	var longest int64
	for j := range b.from {
		longest = max(longest, b.to[j]-b.from[j])
	}
	// Quantities are rounded down to a grid that grows with the box, so that boxes share fronts.
	grid := m.mixStep() << max(0, bits.Len64(uint64(longest))-3)
	lacking, base, unused := m.Demand, m.bases[len(m.lines)], m.adder.probe
	able, batchRate := int64(0), m.bases[len(m.lines)+1]
	for j, c := range slices.Backward(m.chains) {
		least, most := m.remainder(b), int64(plenty)
		if j < len(b.from) {
			least, most = b.from[j]*m.mixStep(), b.to[j]*m.mixStep()
		} else {
			copy(base, c.rates[len(c.steps)])
			copy(batchRate, c.batchRates[len(c.steps)])
		}
		quantity := max(least-(least-m.last[j].least)%grid, min(least, m.mixStep()))
		if !m.use(j, c, quantity) {
			return false
		}
		lacking -= quantity
		if quantity < most {
			widen(base, unused, c.rates[len(c.steps)])
			widen(batchRate, unused, c.batchRates[len(c.steps)])
			able++
		}
	}
	if m.MixStep == 0 {
		lacking -= int64(len(m.lines) - 1) // the fractions add up to no more whole frames
	}
	for i := range base {
		base[i] = base[i]*max(0, lacking) + batchRate[i]*max(0, lacking/m.BatchSize-able+1)
	}
	m.adder.begin(base, m.fronts...)
	return true
}

func (m *mixer) visitMix(mix []int64, take func(sum vector) bool) {
	m.mix, m.adder.take = mix, take
	if m.MixStep > 0 {
		m.adder.begin(nil, m.fronts...)
		m.adder.visit()
		return
	}
	m.bounds = append(m.bounds[:0], m.fronts...)
	m.end(0, amount{})
}

// end tries the last steps of the lines from j on, given what the earlier ones deliver.
func (m *mixer) end(j int, delivered amount) {
	if j == len(m.lines) {
		if !m.spares(delivered.minus(m.frames(m.Demand))) {
			m.adder.begin(m.bases[j], m.fronts...)
			m.adder.visit()
		}
		return
	}
	need, final := m.frames(m.Demand).minus(delivered), j == len(m.mix)
	if !final {
		need = m.frames(m.mix[j])
	}
	need = need.atLeast(m.last[j].due)
	if need == (amount{}) {
		m.follow(j, ending{}, delivered)
	}
	ways := m.chains[j].steps[len(m.heads[j].steps)]
	for i := range ways {
		w := &ways[i]
		most := need.ceil(w.Yield)
		if !final {
			most = m.frames(m.mix[j]+1).ceil(w.Yield) - 1
		}
		for x := max(1, need.ceil(w.Yield)); x <= min(most, w.Most.Frames); x++ {
			m.follow(j, ending{w, x}, delivered.plus(w.output(x)))
		}
	}
}

func (m *mixer) follow(j int, e ending, delivered amount) {
	m.endings[j] = e
	copy(m.bases[j+1], m.bases[j])
	if e.way != nil {
		work := m.work(e.way.Process, e.frames)
		for i := range m.bases[j+1] {
			m.bases[j+1][i] += e.way.cost(i, work)
		}
	}
	if m.hopeful(j, e.frames) && m.use(j, m.heads[j], e.frames) {
		m.end(j+1, delivered)
	}
}

// hopeful reports whether the endings up to line j may lead to a sum that is wanted. It takes the
// steps before that of line j for a rounded need, whose front many mixes share.
func (m *mixer) hopeful(j int, need int64) bool {
	const digits = 7
	shift := max(0, bits.Len64(uint64(need))-digits)
	head, base, take := m.heads[j], m.bases[len(m.lines)+1], m.adder.take
	if !m.use(j, head, need>>shift<<shift) {
		return false
	}
	rest, rate, batchRate := need-need>>shift<<shift, head.rates[len(head.steps)], head.batchRates[len(head.steps)]
	for i := range base {
		base[i] = m.bases[j+1][i] + rest*rate[i] + rest/m.BatchSize*batchRate[i]
	}
	copy(m.fronts[j+1:], m.bounds[j+1:])
	m.adder.take = func(vector) bool { return false }
	m.adder.begin(base, m.fronts...)
	wanted := !m.adder.visit()
	m.adder.take = take
	return wanted
}

// spares reports whether the endings break Rule 1, if they deliver so much beyond the demand.
func (m *mixer) spares(surplus amount) bool {
	for j, e := range m.endings {
		if e.way != nil && !surplus.less(e.way.output(1)) && !e.way.output(e.frames-1).less(m.last[j].due) {
			return true
		}
	}
	return false
}

// traced returns the plan behind the sum that the adder has taken.
func (m *mixer) traced(sum vector) found {
	both := make([]int64, len(sum)+m.Processes)
	plan := found{point: both[:copy(both, sum)], frames: both[len(sum):]}
	for j, e := range m.endings {
		m.load(plan.frames, m.fronts[j].routes, int(m.adder.place(j)))
		if e.way != nil {
			plan.frames[e.way.Index] = e.frames
		}
	}
	return plan
}

func (m *mixer) keep(sum vector) bool {
	m.adder.seen.add(sum)
	m.own.add(m.traced(sum))
	if m.own.Len() > m.mostPoints {
		m.crowd()
	}
	return true
}
