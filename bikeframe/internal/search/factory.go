// Package search finds the nondominated plans of a frame factory. Plans are valued in whole numbers.
//
// A factory is a set of lines, one for each material, that share only the demand and a few limits
// (machines, investment). There are three searches, and front.go says which does what.
//
// The dynamic programme (programme.go) takes undivided plans. It finds the front of a line for a
// quantity (chain.go), and adds such fronts up (sum.go): for all mixes if they are few, and otherwise
// for those that bounds leave open (refine.go).
//
// The walk takes any factory. It decides a plan backwards: first how many frames each line delivers
// (mix.go), then, from the last step to the first, how each step divides the frames that the next
// one needs between its ways (choice.go, walk.go). A branch ends when every point of a lower bound
// set for its remaining steps (bound.go) is matched by a plan already found (archive.go).
//
// A short list (short.go) is proved point by point. Each proof is a hunt for the plans that meet some
// linear targets: by branch and bound over a relaxation (hunt.go), or through the programme's fronts
// (forage.go). Only here do floats take part, and their bounds have a margin.
//
// All coefficients are nonnegative, so a plan gets no worse by doing less. Among the plans of one
// nondominated point, call a plan canonical if it processes the fewest frames and, of those, gives
// them to the earliest ways in each step's order of favour. Every nondominated point has one, and:
//
//	Rule 1. No frame can be taken out of a canonical plan without breaking a constraint.
//	Rule 2. No frame of a canonical plan can move to a more favoured way of its step without
//	        breaking a constraint or making some objective or limited sum greater.
//
// Either change would keep the point and lower the count that the plan minimises.
//
// References: S. Schenker, Multicriteria Linear Optimisation with Applications in Sustainable
// Manufacturing, TU Berlin, 2019, section 7.2, for the model.
package search

// Factory is the problem. Every vector in it holds the objectives, which are minimised, and then
// the limited sums. No entry is negative, and no sum within the bounds of Process.Most exceeds 2⁵⁹.
type Factory struct {
	Lines []Line
	// Processes counts the processes of all lines.
	Processes int
	Demand    int64
	BatchSize int64
	// MixStep, if positive, divides Demand. Each line then delivers at least a multiple of it, and
	// the multiples add up to Demand.
	MixStep int64
	// Undivided says that at most one process of a step takes frames.
	Undivided bool
	// Scale is the common denominator of the yields.
	Scale      uint64
	Objectives int
	// Limits bound the sums that follow the objectives. The first is the number of machines.
	Limits []int64
}

// Line is the chain of steps of one material.
type Line struct {
	// Steps have one or more processes each.
	Steps [][]Process
	// Least is how many frames it delivers at least, up to the demand. It bounds a multiple of MixStep.
	Least int64
	// Fraction, times Factory.Scale, is a part of a frame that it delivers on top of Least. It is 0
	// with a mix step.
	Fraction uint64
}

// Process is one way of doing a step.
type Process struct {
	// Index is its place in a Plan.
	Index int
	// Yield is the good share of its frames, times Factory.Scale. It is positive.
	Yield uint64
	// A worker or machine handles Capacity/CapacityScale frames.
	Capacity, CapacityScale uint64
	// Installed counts the workers or machines that are there, beyond those of its Work.
	Installed int64
	// A required process takes at least one frame, which Most admits. Its line has a Least.
	Required bool
	// Most bounds the work. Its frames admit every plan that obeys Rule 1, or else are 0, and its
	// batches and units admit those frames.
	Most                        Work
	PerFrame, PerBatch, PerUnit []int64
}

// Work is what a plan asks of a process. Units are new workers or machines.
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

// units returns how many new units so many frames take.
func (p *Process) units(frames int64) int64 {
	return max(0, product(frames, p.CapacityScale).ceil(p.Capacity)-p.Installed)
}

// handles returns how many frames so many new units can take, with the installed ones.
func (p *Process) handles(units int64) int64 {
	return product(units+p.Installed, p.Capacity).floor(p.CapacityScale)
}

// charge adds the coefficients of w to sum.
func (p *Process) charge(sum vector, w Work) {
	for i := range sum {
		sum[i] += w.Frames*p.PerFrame[i] + w.Batches*p.PerBatch[i] + w.Units*p.PerUnit[i]
	}
}

func (f *Factory) mixStep() int64 { return max(1, f.MixStep) }

// least returns what a line has to deliver, rounded up to mix steps or else frames.
func (f *Factory) least(line Line) int64 {
	return (line.Least + int64(min(line.Fraction, 1)) + f.mixStep() - 1) / f.mixStep() * f.mixStep()
}

// openSteps returns how many mix steps, or else frames, are left when each line has its least.
func (f *Factory) openSteps() int64 {
	open := f.Demand
	for _, line := range f.Lines {
		open -= f.least(line)
	}
	return open / f.mixStep()
}

// Multiples returns how many mix steps each line delivers in a feasible plan, or nil without a mix
// step. Where the lines' output would do for more than the demand, the earlier lines count in full.
func (f *Factory) Multiples(plan Plan) []int64 {
	if f.MixStep == 0 {
		return nil
	}
	multiples, open := make([]int64, len(f.Lines)), f.openSteps()
	for j, line := range f.Lines {
		var output amount
		ways := line.Steps[len(line.Steps)-1]
		for i := range ways {
			output = output.plus(ways[i].output(plan[ways[i].Index].Frames))
		}
		least := f.least(line) / f.MixStep
		more := min(open, output.floor(f.Scale)/f.MixStep-least)
		multiples[j], open = least+more, open-more
	}
	return multiples
}

// work returns the least work that processes so many frames.
func (f *Factory) work(process *Process, frames int64) Work {
	return Work{Frames: frames, Batches: f.batches(frames), Units: process.units(frames)}
}

func (f *Factory) batches(frames int64) int64 { return (frames + f.BatchSize - 1) / f.BatchSize }

// frames returns a whole number of frames as an amount.
func (f *Factory) frames(count int64) amount { return product(count, f.Scale) }

func (f *Factory) withinLimits(sum vector) bool { return atMost(sum[f.Objectives:], f.Limits) }

func (f *Factory) machinesLeft(sum vector) int64 { return f.Limits[0] - sum[f.Objectives] }
