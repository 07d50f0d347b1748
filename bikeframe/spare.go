package bikeframe

import (
	"math"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

var batchNoun = document.Noun{One: "batch", Many: "batches"}

// spares names the frames, batches and workers or machines that a plan could do without. Ties and
// runners-up often differ in nothing else. Floats will do, since this only chooses words.
func (p *Problem) spares(values plan) (texts []string) {
	beyondDemand := -float64(p.options.Frames)
	for _, m := range p.materials {
		beyondDemand += values.roughOutput(m.lastStep())
	}
	for _, m := range p.materials {
		for s, ways := range m.steps {
			surplus, last := values.roughOutput(ways), s+1 == len(m.steps)
			if last {
				surplus = min(surplus-p.owed(m, values).Float64(), beyondDemand)
			} else {
				surplus -= values.intake(m.steps[s+1]).Float64()
			}
			before := surplus
			for _, way := range ways {
				texts = append(texts, p.sparesAt(way, values, &surplus)...)
			}
			if last {
				beyondDemand -= before - surplus
			}
		}
	}
	return texts
}

// owed returns what a material has to deliver in a plan, whatever the others do.
func (p *Problem) owed(m *material, values plan) model.Number {
	if p.mixStep > 0 {
		return values[m.multiple].Mul(model.Int(p.mixStep))
	}
	return p.least(m)
}

// sparesAt names what a process could do without, and takes its spare frames off its step's surplus.
func (p *Problem) sparesAt(way *process, values plan, surplus *float64) (texts []string) {
	const noise = 1e-9
	name := func(count float64, noun document.Noun) {
		if count >= 1 {
			texts = append(texts, noun.Count(int(count))+" at "+way.label)
		}
	}
	frames := values[way.frames()].Float64()
	free := frames
	if way.required {
		free--
	}
	spare := max(0, min(free, math.Floor(*surplus/way.roughYield+noise)))
	*surplus -= spare * way.roughYield
	name(spare, frameNoun)
	name(values[way.batches()].Float64()-math.Ceil(frames/float64(p.options.BatchSize)), batchNoun)
	if units := values[way.units()]; units.Sign() > 0 {
		needed := math.Ceil(frames/way.Capacity.Float64()-noise) - float64(way.Installed)
		name(units.Float64()-max(0, needed), way.unitNoun())
	}
	return texts
}

func (p plan) roughOutput(ways []*process) (frames float64) {
	for _, way := range ways {
		frames += p[way.frames()].Float64() * way.roughYield
	}
	return frames
}
