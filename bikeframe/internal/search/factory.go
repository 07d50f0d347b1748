// Package search finds the nondominated plans of a frame factory, in whole numbers throughout.
//
// A factory is a set of lines, one for each material, that share only the demand and a few limits
// (machines, investment). A plan is decided backwards: first how many frames each line delivers
// (mix.go), then, from the last step to the first, how each step divides the frames that the next
// one needs between worker and machine (choice.go, walk.go). A branch ends when every point of a
// lower bound set for its remaining steps (bound.go) is matched by a plan already found (archive.go).
//
// All coefficients are nonnegative, so a plan gets no worse by doing less. Among the plans of one
// nondominated point, call a plan canonical if it processes the fewest frames and, of those, gives
// the fewest to the way that each step does not favour. Every nondominated point has one, and:
//
//	Rule 1. No frame can be taken out of a canonical plan without breaking a constraint.
//	Rule 2. No frame of a canonical plan can move to its step's favoured way without breaking a
//	        constraint or making some objective or limited sum greater.
//
// Either change would keep the point and lower the count that the plan minimises.
//
// References: S. Schenker, Multicriteria Linear Optimisation with Applications in Sustainable
// Manufacturing, TU Berlin, 2019, section 7.2, for the model.
package search

import (
	"cmp"
	"slices"
)

// Factory is the problem. Every vector in it holds the objectives, which are minimised, and then
// the limited sums. No entry is negative, and no sum within the bounds of Process.Most exceeds 2⁵⁹.
type Factory struct {
	Lines []Line
	// Processes counts the processes of all lines.
	Processes int
	Demand    int64
	BatchSize int64
	// Scale is the common denominator of the yields.
	Scale      uint64
	Objectives int
	// Limits bound the sums that follow the objectives. The first is the number of machines.
	Limits []int64
}

// Line is the chain of steps of one material.
type Line struct {
	// Steps have one or two processes each.
	Steps [][]Process
	// Required lines deliver at least one frame.
	Required bool
}

// Process is one way of doing a step.
type Process struct {
	// Index is its place in a Plan.
	Index int
	// Yield is the good share of its frames, times Factory.Scale. It is positive.
	Yield uint64
	// A worker or machine handles Capacity/CapacityScale frames.
	Capacity, CapacityScale uint64
	// A required process takes at least one frame, which Most admits. Its line is required too.
	Required bool
	// Most bounds the work. Its frames admit every plan that obeys Rule 1, or else are 0, and its
	// batches and units admit those frames.
	Most                        Work
	PerFrame, PerBatch, PerUnit []int64
}

// Work is what a plan asks of a process. Units are workers or machines.
type Work struct {
	Frames, Batches, Units int64
}

// Plan has the work of each process.
type Plan []Work

func (p *Process) least() int64 {
	if p.Required {
		return 1
	}
	return 0
}

func (p *Process) output(frames int64) amount { return product(frames, p.Yield) }

func (p *Process) units(frames int64) int64 { return product(frames, p.CapacityScale).ceil(p.Capacity) }

// handles returns how many frames so many units can take.
func (p *Process) handles(units int64) int64 {
	return product(units, p.Capacity).floor(p.CapacityScale)
}

// charge adds the coefficients of w to sum.
func (p *Process) charge(sum vector, w Work) {
	for i := range sum {
		sum[i] += w.Frames*p.PerFrame[i] + w.Batches*p.PerBatch[i] + w.Units*p.PerUnit[i]
	}
}

// plant is a Factory arranged for the search.
type plant struct {
	*Factory
	// last has the last step of each line. The final line makes up what the others leave.
	last []*step
	// order lists the steps as they are decided: all last steps, then each line backwards.
	order []*step
	// finalChain is the place in order from which only steps of the final line follow.
	finalChain int
	processes  []*Process
	// width is the length of a vector.
	width int
}

// step is a step with the processes that may be used.
type step struct {
	id, line      int
	before, after *step
	// favoured is nil where the step cannot be done, and other unless there is a choice.
	favoured, other *Process
	// ordered says that favoured costs no more for a frame than other, in any objective.
	ordered bool
	// reach is how many frames either way can pass on alone, within its bounds.
	reach int64
	// last says that the step delivers, and required that it has to.
	last, required bool
}

func arrange(f *Factory) *plant {
	p := &plant{Factory: f, width: f.Objectives + len(f.Limits), processes: make([]*Process, f.Processes)}
	// Making up a remainder is less work than ranging freely, so the line with most choice is final.
	lines := slices.Clone(f.Lines)
	slices.SortStableFunc(lines, func(a, b Line) int {
		return cmp.Or(len(a.Steps[len(a.Steps)-1])-len(b.Steps[len(b.Steps)-1]), a.choices()-b.choices())
	})
	for j, line := range lines {
		var s *step
		for _, ways := range line.Steps {
			s = p.newStep(ways, s)
			s.line = j
			if s.before != nil {
				s.before.after = s
			}
		}
		s.last, s.required = true, line.Required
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

func (p *plant) newStep(ways []Process, before *step) *step {
	var usable []*Process
	for i := range ways {
		way := &ways[i]
		p.processes[way.Index] = way
		if way.Most.Frames > 0 {
			usable = append(usable, way)
		}
	}
	s := &step{before: before}
	for i, way := range usable {
		if reach := way.output(way.Most.Frames).floor(p.Scale); i == 0 || reach < s.reach {
			s.reach = reach
		}
	}
	switch len(usable) {
	case 1:
		s.favoured = usable[0]
	case 2:
		a, b := usable[0], usable[1]
		if a.Yield < b.Yield {
			a, b = b, a
		}
		if !atMost(a.PerFrame, b.PerFrame) && atMost(b.PerFrame, a.PerFrame) {
			a, b = b, a
		}
		s.favoured, s.other, s.ordered = a, b, atMost(a.PerFrame, b.PerFrame)
	}
	return s
}

// contested reports whether some step has reasons to divide its frames in very many ways.
func (p *plant) contested() bool {
	return slices.ContainsFunc(p.order, func(s *step) bool {
		return s.other != nil && (!s.ordered || s.favoured.Yield < s.other.Yield)
	})
}

// work returns the least work that processes so many frames.
func (p *plant) work(process *Process, frames int64) Work {
	return Work{Frames: frames, Batches: p.batches(frames), Units: process.units(frames)}
}

func (p *plant) batches(frames int64) int64 { return (frames + p.BatchSize - 1) / p.BatchSize }

// frames returns a whole number of frames as an amount.
func (p *plant) frames(count int64) amount { return product(count, p.Scale) }

func (p *plant) withinLimits(sum vector) bool { return atMost(sum[p.Objectives:], p.Limits) }

func (p *plant) machinesLeft(sum vector) int64 { return p.Limits[0] - sum[p.Objectives] }

func (s *step) ways() []*Process {
	return slices.DeleteFunc([]*Process{s.favoured, s.other}, func(way *Process) bool { return way == nil })
}

// least returns how many frames the line of a last step has to deliver.
func (s *step) least() int64 {
	if s.required {
		return 1
	}
	return 0
}
