package search

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// The oracle of this package's tests. It shares no reasoning with the search: it tries every number
// of frames for every process, and keeps the best sums for each amount that a step passes on.

const testScale = 20

// randomFactory returns a factory with few frames and much scrap, so that roundings matter.
func randomFactory(r *rand.Rand, lines, steps int, demand int64) *Factory {
	f := &Factory{
		Demand: 1 + r.Int64N(demand), BatchSize: 1 + r.Int64N(demand+2), Scale: testScale,
		Objectives: 1 + r.IntN(4), Limits: []int64{r.Int64N(7)},
	}
	if r.IntN(4) == 0 {
		f.Limits = append(f.Limits, r.Int64N(60))
	}
	demanding := r.IntN(5) == 0
	for range lines - r.IntN(2)*r.IntN(lines) {
		line := Line{Steps: make([][]Process, steps-r.IntN(2)*r.IntN(steps))}
		if demanding && r.IntN(4) > 0 {
			line.Least = 1
		}
		need := f.Demand
		for s := len(line.Steps) - 1; s >= 0; s-- {
			var most int64
			for _, machine := range [][]int64{{0}, {1}, {0, 1}, {0, 1}, {0, 1}}[r.IntN(5)] {
				p := randomProcess(r, f, machine, need)
				p.Required = line.Least > 0 && p.Most.Frames > 0 && r.IntN(2) == 0
				line.Steps[s], most = append(line.Steps[s], p), max(most, p.Most.Frames)
			}
			if ways := line.Steps[s]; len(ways) == 2 && r.IntN(2) == 0 {
				add(ways[0].PerFrame, ways[0].PerFrame, ways[1].PerFrame) // one way is the better for a frame
			}
			need = max(most, 2)
		}
		f.Lines = append(f.Lines, line)
	}
	return f
}

func randomProcess(r *rand.Rand, f *Factory, machines, need int64) Process {
	coefficients := func(most int64) []int64 {
		v := make([]int64, f.Objectives+len(f.Limits))
		for i := range f.Objectives {
			if r.IntN(3) > 0 {
				v[i] = r.Int64N(most)
			}
		}
		return v
	}
	p := Process{
		Index: f.Processes, Yield: testScale - r.Uint64N([]uint64{1, 4, 9}[r.IntN(3)]),
		Capacity: 2 + r.Uint64N(2*uint64(f.Demand)+6), CapacityScale: 1 + r.Uint64N(2),
		PerFrame: coefficients(6), PerBatch: coefficients(12), PerUnit: coefficients(20),
	}
	f.Processes++
	p.PerUnit[f.Objectives] = machines
	if len(f.Limits) > 1 {
		p.PerUnit[f.Objectives+1] = r.Int64N(12)
	}
	if r.IntN(25) > 0 {
		p.Most = leastWork(f, &p, up(need*testScale, int64(p.Yield)))
	}
	return p
}

func up(a, b int64) int64 { return (a + b - 1) / b }

func leastWork(f *Factory, p *Process, frames int64) Work {
	return Work{frames, up(frames, f.BatchSize), max(0, up(frames*int64(p.CapacityScale), int64(p.Capacity))-p.Installed)}
}

func costOf(p *Process, w Work, before []int64) []int64 {
	return costInto(make([]int64, len(before)), p, w, before)
}

func costInto(after []int64, p *Process, w Work, before []int64) []int64 {
	for i := range after {
		after[i] = before[i] + p.PerFrame[i]*w.Frames + p.PerBatch[i]*w.Batches + p.PerUnit[i]*w.Units
	}
	return after
}

func noWorse(a, b []int64) bool {
	for i := range a {
		if a[i] > b[i] {
			return false
		}
	}
	return true
}

func keepBest(list [][]int64, v []int64) [][]int64 {
	if slices.ContainsFunc(list, func(u []int64) bool { return noWorse(u, v) }) {
		return list
	}
	return append(slices.DeleteFunc(list, func(u []int64) bool { return noWorse(v, u) }), v)
}

// stock maps an amount of good frames, times testScale, to the best sums that give it.
type stock map[int64][][]int64

// enumerate returns the front, sorted.
func enumerate(f *Factory) [][]int64 {
	zero := make([]int64, f.Objectives+len(f.Limits))
	total := stock{0: {zero}}
	if !leastFits(f) {
		return nil
	}
	for _, line := range f.Lines {
		good := stock{1 << 40: {zero}}
		for s, ways := range line.Steps {
			good = through(f, ways, good, s == len(line.Steps)-1)
		}
		total = together(f, total, good, line.Least*testScale+int64(line.Fraction))
	}
	var front [][]int64
	for _, v := range total[f.Demand*testScale] {
		front = keepBest(front, v[:f.Objectives])
	}
	slices.SortFunc(front, slices.Compare)
	return front
}

// leastFits reports whether multiples of a mix step that add up to the demand can give each line its least.
func leastFits(f *Factory) bool {
	var frames int64
	for _, line := range f.Lines {
		frames += up(line.Least, max(1, f.MixStep)) * f.MixStep
	}
	return frames <= f.Demand
}

func through(f *Factory, ways []Process, supply stock, last bool) stock {
	next, sums := stock{}, vectors(len(ways), f.Objectives+len(f.Limits))
	var load func(way int, left, good int64, v []int64)
	load = func(way int, left, good int64, v []int64) {
		if way == len(ways) {
			if !last {
				good -= good % testScale
			}
			if !slices.ContainsFunc(next[good], func(u []int64) bool { return noWorse(u, v) }) {
				next[good] = keepBest(next[good], slices.Clone(v))
			}
			return
		}
		p := &ways[way]
		for x := p.least(); x <= min(left, p.Most.Frames) && (x == 0 || good == 0 || !f.Undivided); x++ {
			if after := costInto(sums[way], p, leastWork(f, p, x), v); noWorse(after[f.Objectives:], f.Limits) {
				load(way+1, left-x, good+x*int64(p.Yield), after)
			}
		}
	}
	for good, list := range supply {
		for _, v := range list {
			load(0, good/testScale, 0, v)
		}
	}
	return next
}

func together(f *Factory, total, line stock, least int64) stock {
	next := stock{}
	for a, as := range total {
		for b, bs := range line {
			if f.MixStep > 0 {
				b -= b % (f.MixStep * testScale)
			}
			if b < least {
				continue
			}
			good := min(a+b, f.Demand*testScale)
			for _, u := range as {
				for _, v := range bs {
					both := make([]int64, len(u))
					add(both, u, v)
					if noWorse(both[f.Objectives:], f.Limits) {
						next[good] = keepBest(next[good], both)
					}
				}
			}
		}
	}
	return next
}

// evaluate returns the point of a plan, or says which constraint it breaks.
func evaluate(f *Factory, plan Plan) ([]int64, error) {
	v := make([]int64, f.Objectives+len(f.Limits))
	var delivered int64
	for _, line := range f.Lines {
		good := int64(1 << 40)
		for _, ways := range line.Steps {
			supply := good
			good = 0
			for i := range ways {
				p, w := &ways[i], plan[ways[i].Index]
				least := leastWork(f, p, w.Frames)
				have := []int64{w.Frames, w.Batches, w.Units}
				if !noWorse([]int64{p.least(), least.Batches, least.Units}, have) ||
					!noWorse(have, []int64{min(p.Most.Frames, supply/testScale), p.Most.Batches, p.Most.Units}) {
					return nil, fmt.Errorf("process %d cannot do %v", p.Index, w)
				}
				if f.Undivided && good > 0 && w.Frames > 0 {
					return nil, fmt.Errorf("process %d shares its step", p.Index)
				}
				supply, good, v = supply-w.Frames*testScale, good+w.Frames*int64(p.Yield), costOf(p, w, v)
			}
		}
		if f.MixStep > 0 {
			good -= good % (f.MixStep * testScale)
		}
		if good < line.Least*testScale+int64(line.Fraction) {
			return nil, fmt.Errorf("a line delivers only %d/%d", good, testScale)
		}
		delivered += good
	}
	if delivered < f.Demand*testScale || !leastFits(f) || !noWorse(v[f.Objectives:], f.Limits) {
		return nil, fmt.Errorf("%d/%d frames with the sums %v", delivered, testScale, v)
	}
	return v[:f.Objectives], nil
}

// everyPlan returns the point of every solution within the bounds, or false if there are too many to try.
func everyPlan(f *Factory) ([][]int64, bool) {
	works, count := make([][]Work, f.Processes), 1
	for _, p := range arrange(f).processes {
		for x := range p.Most.Frames + 1 {
			least := leastWork(f, p, x)
			for b := least.Batches; b <= p.Most.Batches; b++ {
				for u := least.Units; u <= p.Most.Units; u++ {
					works[p.Index] = append(works[p.Index], Work{x, b, u})
				}
			}
		}
		count *= len(works[p.Index])
		if count > 20_000 {
			return nil, false
		}
	}
	var points [][]int64
	plan := make(Plan, f.Processes)
	for n := range count {
		for i, list := range works {
			plan[i], n = list[n%len(list)], n/len(list)
		}
		if point, err := evaluate(f, plan); err == nil {
			points = append(points, point)
		}
	}
	slices.SortFunc(points, slices.Compare)
	return points, true
}
