package bikeframe

// A held plan keeps the ways that it uses, each with its share of its step's frames; each material's
// share of the demand; and the machines that it buys, which are paid for even if they stand idle.
// Frames, batches, workers and contracts follow the figures: they are the fewest that deliver the
// demand, from the last step back. Where a machine's capacity runs out, a further one is bought, and
// the plan no longer holds. Whatever a plan has to spare, as a runner-up may, it keeps to spare.

import (
	"slices"

	"github.com/ecofront/ecofront/data/kind"
	"github.com/ecofront/ecofront/engine/model"
)

// shares returns the part of the demand that each material meets in a plan. Frames beyond the demand
// are taken off in proportion to what each delivers beyond its least.
func (p *Problem) shares(values plan, today model.Solution) []model.Number {
	shares := make([]model.Number, len(p.materials))
	isToday := slices.EqualFunc(values, p.plan(today), same)
	var delivered, free model.Number
	for i, m := range p.materials {
		switch {
		case isToday:
			shares[i] = m.today
		case p.mixStep > 0:
			shares[i] = values[m.multiple].Mul(model.Int(p.mixStep))
		default:
			shares[i] = values.output(m.lastStep())
			free = free.Add(shares[i].Sub(p.least(m)))
		}
		delivered = delivered.Add(shares[i])
	}
	for i, m := range p.materials {
		if free.Sign() > 0 {
			shares[i] = shares[i].Sub(shares[i].Sub(p.least(m)).Mul(delivered.Sub(p.demand())).Div(free))
		}
		shares[i] = shares[i].Div(p.demand())
	}
	return shares
}

func (p plan) output(ways []*process) (frames model.Number) {
	for _, way := range p.used(ways) {
		frames = frames.Add(p[way.frames()].Mul(way.yield()))
	}
	return frames
}

// owedFor returns what a material with that share has to deliver.
func (p *Problem) owedFor(m *material, share model.Number) model.Number {
	if m.mustDeliver() && share.Sign() > 0 {
		return greater(share.Mul(p.demand()), one)
	}
	return share.Mul(p.demand())
}

// Carry holds a plan of another case. Both must have the same rows of processes.
func (p *Problem) Carry(from *Problem, s model.Solution) (held model.Solution, broken []string, ok bool) {
	if !slices.EqualFunc(p.processes, from.processes, func(a, b *process) bool {
		return a.row == b.row && a.Step == b.Step && a.material.index == b.material.index
	}) {
		return nil, []string{"the steps of the materials differ"}, false
	}
	was, is := from.plan(s), p.plan(nil)
	today, _ := from.Today()
	for i, share := range from.shares(was, today) {
		m, old := p.materials[i], from.materials[i]
		need, needed := p.owedFor(m, share), from.owedFor(old, share)
		for step, ways := range slices.Backward(m.steps) {
			before := old.steps[step]
			output, oldOutput := was.output(ways), was.output(before)
			for n, way := range ways {
				var frames model.Number
				if x := was[way.frames()]; x.Sign() > 0 {
					frames = x.Mul(need).Div(output).Ceil().Add(x).Sub(x.Mul(needed).Div(oldOutput).Ceil())
				}
				p.assign(is, way, frames)
				if from.keepSpares(was, is, before[n]) {
					broken = append(broken, way.label+" needs a further machine")
				}
			}
			need, needed = is.intake(ways), was.intake(before)
		}
	}
	held = is.solution()
	return held, append(broken, p.brokenRules(is)...), true
}

// keepSpares gives a process of the new plan the machines that it had in the old one, and its spare
// batches and workers. It reports whether the machines are too few.
func (p *Problem) keepSpares(was, is plan, way *process) (short bool) {
	frames, batches, units := was[way.frames()], way.batches(), way.units()
	is[batches] = is[batches].Add(was[batches]).Sub(frames.Div(p.batchSize()).Ceil())
	if !way.Automatic {
		is[units] = is[units].Add(was[units]).Sub(way.newUnits(frames))
		return false
	}
	short = is[units].Cmp(was[units]) > 0
	is[units] = greater(is[units], was[units])
	return short
}

// brokenRules leaves out the mix step, which a held plan need not fit.
func (p *Problem) brokenRules(values plan) []string {
	rows := slices.DeleteFunc(slices.Clone(p.model.Rows), func(row model.Row) bool {
		return p.mixStep > 0 && slices.ContainsFunc(row.Terms, func(t model.Term) bool {
			return t.Variable >= p.materials[0].multiple
		})
	})
	for _, m := range p.materials {
		rows = append(rows, atLeast(m.minimum, terms{}.plusOutput(m.lastStep()), "",
			m.name+" delivers at least "+frames(m.minimum)))
	}
	return kind.Broken(rows, values.solution())
}
