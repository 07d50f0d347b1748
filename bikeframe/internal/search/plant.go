package search

import (
	"cmp"
	"slices"
)

// plant is a Factory arranged for the search.
type plant struct {
	*Factory
	// lines are in the order of last.
	lines []Line
	// last has the last step of each line. The final line makes up what the others leave.
	last []*step
	// order lists the steps as they are decided: all last steps, then each line backwards.
	order []*step
	// finalChain is the place in order from which only steps of the final line follow.
	finalChain int
	processes  []*Process
	// width is the length of a vector, and forks counts those of all steps.
	width, forks int
}

// step is a step with the processes that may be used.
type step struct {
	id, line      int
	before, after *step
	ways          []*Process
	// forks is nil where the step cannot be done. It has one for each way of an undivided step,
	// and otherwise the first of a series.
	forks []*fork
	// reach is how many frames any way can pass on alone, within its bounds.
	reach int64
	// last says that the step delivers, due how much it has to, and least the whole frames in that.
	last  bool
	due   amount
	least int64
}

// fork divides frames between one way and those that come after it in the order of favour.
type fork struct {
	id int
	// other is nil if no way comes after favoured. If several do, it is their envelope, and further
	// divides between them.
	favoured, other *Process
	further         *fork
	// otherwise is what the other ways pass on at least.
	otherwise amount
	// ordered says that favoured costs no more for a frame than the other ways, in any objective.
	// Before an envelope it also has no lower yield.
	ordered bool
}

func arrange(f *Factory) *plant {
	p := &plant{Factory: f, width: f.Objectives + len(f.Limits), processes: make([]*Process, f.Processes)}
	// Making up a remainder is less work than ranging freely, so the line with most choice is final.
	lines := slices.Clone(f.Lines)
	slices.SortStableFunc(lines, func(a, b Line) int {
		return cmp.Or(len(a.Steps[len(a.Steps)-1])-len(b.Steps[len(b.Steps)-1]), a.choices()-b.choices())
	})
	p.lines = lines
	for j, line := range lines {
		var s *step
		for _, ways := range line.Steps {
			s = p.newStep(ways, s)
			s.line = j
			if s.before != nil {
				s.before.after = s
			}
		}
		s.last, s.due = true, f.frames(f.least(line))
		if line.Fraction > 0 {
			s.due = f.frames(line.Least).plus(amount{low: line.Fraction})
		}
		s.least = s.due.floor(f.Scale)
		p.last = append(p.last, s)
	}
	p.order = slices.Clone(p.last)
	for _, last := range p.last {
		p.finalChain = len(p.order)
		for s := last.before; s != nil; s = s.before {
			p.order = append(p.order, s)
		}
	}
	for id, s := range p.order {
		s.id = id
	}
	return p
}

func (l Line) choices() int {
	count := 0
	for _, ways := range l.Steps {
		count += len(ways) - 1
	}
	return count
}

// usableWays returns the ways of a step that may take frames.
func usableWays(ways []Process) (usable []*Process) {
	for i := range ways {
		if ways[i].Most.Frames > 0 {
			usable = append(usable, &ways[i])
		}
	}
	return usable
}

// soleWays returns the ways that may take all frames of a step: those beside which no other is required.
func soleWays(ways []Process) []*Process {
	usable := usableWays(ways)
	required := slices.DeleteFunc(slices.Clone(usable), func(way *Process) bool { return !way.Required })
	switch len(required) {
	case 0:
		return usable
	case 1:
		return required
	}
	return nil
}

func (p *plant) newStep(ways []Process, before *step) *step {
	for i := range ways {
		p.processes[ways[i].Index] = &ways[i]
	}
	s := &step{before: before, ways: usableWays(ways)}
	if p.Undivided {
		s.ways = soleWays(ways)
		for i := range s.ways {
			s.forks = append(s.forks, p.newFork(s.ways[i:i+1]))
		}
	} else if s.ways != nil {
		favour(s.ways)
		s.forks = []*fork{p.newFork(s.ways)}
	}
	for i, way := range s.ways {
		if reach := way.output(way.Most.Frames).floor(p.Scale); i == 0 || reach < s.reach {
			s.reach = reach
		}
	}
	return s
}

// favour orders ways so that Rule 2 applies often. Any order is valid.
func favour(ways []*Process) {
	slices.SortStableFunc(ways, func(a, b *Process) int { return cmp.Compare(b.Yield, a.Yield) })
	if n := len(ways); n > 1 {
		if a, b := ways[n-2], ways[n-1]; !atMost(a.PerFrame, b.PerFrame) && atMost(b.PerFrame, a.PerFrame) {
			ways[n-2], ways[n-1] = b, a
		}
	}
}

func (p *plant) newFork(ways []*Process) *fork {
	f, others := &fork{id: p.forks, favoured: ways[0]}, ways[1:]
	p.forks++
	for _, way := range others {
		f.otherwise = f.otherwise.plus(way.output(way.least()))
	}
	switch {
	case len(others) == 1:
		f.other = others[0]
		f.ordered = atMost(f.favoured.PerFrame, f.other.PerFrame)
	case len(others) > 1:
		f.other, f.further = envelope(others), p.newFork(others)
		f.ordered = atMost(f.favoured.PerFrame, f.other.PerFrame) && f.favoured.Yield >= f.other.Yield
	}
	return f
}

// envelope returns a process with the best of all ways in every respect. However they divide some
// frames, it passes on no fewer of them, with no more batches or new units, for no greater sum.
func envelope(ways []*Process) *Process {
	first := ways[0]
	e := &Process{
		CapacityScale: 1,
		PerFrame:      slices.Clone(first.PerFrame),
		PerBatch:      slices.Clone(first.PerBatch),
		PerUnit:       slices.Clone(first.PerUnit),
	}
	unused := make(vector, len(first.PerFrame))
	for _, way := range ways {
		e.Yield, e.Installed = max(e.Yield, way.Yield), min(plenty, e.Installed+way.Installed)
		e.Capacity = max(e.Capacity, uint64(product(1, way.Capacity).ceil(way.CapacityScale)))
		widen(e.PerFrame, unused, way.PerFrame)
		widen(e.PerBatch, unused, way.PerBatch)
		widen(e.PerUnit, unused, way.PerUnit)
	}
	return e
}

// divides reports whether some step may divide its frames.
func (p *plant) divides() bool {
	return !p.Undivided && slices.ContainsFunc(p.order, func(s *step) bool { return len(s.ways) > 1 })
}

// undivided returns the plant of the same factory without divided steps.
func (p *plant) undivided() *plant {
	whole := *p.Factory
	whole.Undivided = true
	return arrange(&whole)
}

// classic reports whether the factory is of the thesis's kind, for which the walk needs no help.
func (p *plant) classic() bool {
	return !p.Undivided && p.MixStep == 0 &&
		!slices.ContainsFunc(p.order, func(s *step) bool { return len(s.ways) > 2 || p.frames(1).less(s.due) }) &&
		!slices.ContainsFunc(p.processes, func(way *Process) bool { return way.Installed > 0 })
}

// contested reports whether some step of a classic factory has reasons to divide its frames in very many ways.
func (p *plant) contested() bool {
	return slices.ContainsFunc(p.order, func(s *step) bool {
		return len(s.ways) > 1 && (!s.forks[0].ordered || s.ways[0].Yield < s.ways[1].Yield)
	})
}
