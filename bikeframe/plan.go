package bikeframe

import (
	"slices"

	"github.com/ecofront/ecofront/engine/model"
)

// plan has the value of every variable.
type plan []model.Number

func (p *Problem) plan(s model.Solution) plan {
	values := make(plan, len(p.model.Variables))
	for _, v := range s {
		values[v.Variable] = v.Value
	}
	return values
}

func (p plan) uses(way *process) bool { return p[way.frames()].Sign() > 0 }

func (p plan) intake(ways []*process) (frames model.Number) {
	for _, way := range ways {
		frames = frames.Add(p[way.frames()])
	}
	return frames
}

// makes reports whether any frame of the material reaches its last step.
func (p plan) makes(m *material) bool { return p.intake(m.lastStep()).Sign() > 0 }

// delivered returns the whole frames that leave the material's last step, as a further step would get them.
func (p plan) delivered(m *material) (frames model.Number) {
	for _, way := range m.lastStep() {
		if p.uses(way) {
			frames = frames.Add(p[way.frames()].Mul(way.yield()))
		}
	}
	return frames.Floor()
}

// shared reports whether another way of doing the process's step has frames.
func (p plan) shared(way *process) bool {
	return slices.ContainsFunc(way.step(), func(other *process) bool { return other != way && p.uses(other) })
}

func (p *Problem) delivered(values plan) (frames model.Number) {
	for _, m := range p.materials {
		frames = frames.Add(values.delivered(m))
	}
	return frames
}

// investment returns the fixed costs of the new units.
func (p *Problem) investment(values plan) (sum model.Number) {
	for _, way := range p.processes {
		sum = sum.Add(values[way.units()].Mul(way.FixedCost))
	}
	return sum
}

// assign gives a process its frames, with the fewest batches and new units that will do.
func (p *Problem) assign(values plan, way *process, frames model.Number) {
	values[way.frames()] = frames
	values[way.batches()] = frames.Div(p.batchSize()).Ceil()
	values[way.units()] = way.newUnits(frames)
	if way.chosen != noVariable {
		values[way.chosen] = model.Int(int64(frames.Sign()))
	}
}

func (p plan) solution() (s model.Solution) {
	for variable, value := range p {
		if value.Sign() != 0 {
			s = append(s, model.Value{Variable: variable, Value: value})
		}
	}
	return s
}

// used returns those of the ways that take frames.
func (p plan) used(ways []*process) []*process {
	return slices.DeleteFunc(slices.Clone(ways), func(way *process) bool { return !p.uses(way) })
}
