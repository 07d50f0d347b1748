package bikeframe_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/bikeframe"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

// These tests work out a factory's plans from its definition in the manual, without the linear
// model, its bounds or the search.

// smallWorks is a random factory. Its equipment has names of its own, which require and forbid use.
type smallWorks struct {
	bikeframe.Factory
	bikeframe.Options
	objectives []string
}

var definedObjectives = []string{"cost", "time", "scrap", "CO2e", "investment", "power"}

var smallWorksGenerator = rapid.Custom(func(t *rapid.T) smallWorks {
	// One draw is mixed into each choice, since rapid's own would favour 0 and leave most features off.
	salt := rapid.Uint32().Draw(t, "salt")
	pick := func(n int) int {
		salt = salt*1664525 + 1013904223
		return (rapid.IntRange(0, n-1).Draw(t, "choice") + int(salt>>16)) % n
	}
	part := func(n, of int) model.Number { return model.Int(int64(n)).Div(model.Int(int64(of))) }
	w := smallWorks{
		Factory: bikeframe.Factory{
			Measures: []bikeframe.Measure{{Name: "CO2e"}}, Impacts: []bikeframe.Measure{{Name: "CO2e"}},
			Resources: []bikeframe.Resource{
				{Name: "power", Price: part(pick(30), 10), Impacts: []model.Number{part(pick(9), 2)}},
				{Name: "gas", Price: part(pick(30), 10), Impacts: []model.Number{part(pick(9), 2)}},
			},
		},
		Options: bikeframe.Options{
			Frames: 2 + pick(3), Machines: pick(3), AnyMachines: pick(3) == 0, BatchSize: 1 + pick(3),
			TimePerBatch: pick(4) == 0, Interest: part(3*pick(3), 100), Undivided: pick(2) == 0,
		},
	}
	var names []string
	for _, material := range []string{"steel", "wood"}[:1+pick(2)] {
		names = append(names, material)
		for step := range 1 + pick(2) {
			for way := range 1 + pick(3-step) {
				mode := pick(3)
				names = append(names, fmt.Sprint(material, " tool ", step, way))
				w.Processes = append(w.Processes, bikeframe.Process{
					Material: material, Step: step + 1, Procedure: "work", Equipment: names[len(names)-1],
					Automatic: mode == 0, Outsourced: mode == 1, Installed: pick(2), Today: material == "steel" && way == 0,
					ScrapRate: part(pick(3), 10), Capacity: part(2+pick(7), 2), FixedCost: part(pick(40), 1),
					Lifetime: part(3*pick(3), 1), LabourCost: part(pick(9), 1), ConsumablesCost: part(pick(3), 2),
					Time: part(pick(9), 1), Measures: []model.Number{part(pick(3), 1)},
					Uses: map[string]model.Number{"power": part(pick(5), 2), "gas": part(pick(3), 1)},
				})
			}
		}
		minimum := []bikeframe.Quantity{{}, {}, {Frames: 1}, {Share: part(1, 4)}}[pick(4)]
		w.Demand = append(w.Demand, bikeframe.Demand{Material: material, Minimum: minimum})
	}
	steps := []bikeframe.Quantity{{}, {}, {Frames: 1}, {Share: part(1, 2)}}
	w.MixStep = steps[pick(4-w.Frames%2)]
	if pick(4) == 0 {
		w.Require = []string{names[pick(len(names))]}
	}
	if pick(4) == 0 {
		w.Forbid = []string{names[pick(len(names))]}
	}
	if pick(4) == 0 {
		w.MaxInvestment = new(part(pick(60), 1))
	}
	w.objectives = rapid.Permutation(definedObjectives).Draw(t, "objectives")[:2+pick(2)]
	if pick(2) == 0 {
		w.objectives = []string{"cost", "CO2e"}
	}
	return w
})

// tally has the defined objectives, and then the machines bought and the frames delivered.
type tally [8]model.Number

const investmentAt, machinesAt, deliveredAt = 4, 6, 7

func (a tally) plus(b tally) tally {
	for i := range a {
		a[i] = a[i].Add(b[i])
	}
	return a
}

// tallyOf returns what it takes for a process to work on so many frames, and the good ones among them.
func (w smallWorks) tallyOf(p bikeframe.Process, frames int) (sum tally) {
	x, size := model.Int(int64(frames)), model.Int(int64(w.BatchSize))
	batches, units := x.Div(size).Ceil(), model.Int(0)
	for p.Capacity.Mul(units.Add(model.Int(int64(p.Installed)))).Cmp(x) < 0 {
		units = units.Add(model.Int(1))
	}
	unitCost := p.FixedCost
	if years, i := p.Lifetime.Float64(), w.Interest.Float64(); years > 0 {
		annuity := p.FixedCost.Float64() / years
		if i > 0 {
			annuity = p.FixedCost.Float64() * i / (1 - math.Pow(1+i, -years))
		}
		unitCost = model.Int(int64(math.Round(100 * annuity))).Div(model.Int(100))
	}
	sum[0] = units.Mul(unitCost).Add(batches.Mul(p.LabourCost.Add(p.ConsumablesCost)))
	sum[1], sum[3] = x.Mul(p.Time), x.Mul(p.Measures[0])
	if w.TimePerBatch {
		sum[1] = batches.Mul(size).Mul(p.Time)
	}
	if p.Step == 1 {
		sum[2] = x
	}
	for _, r := range w.Resources {
		amount := x.Mul(p.Uses[r.Name])
		sum[0], sum[3] = sum[0].Add(amount.Mul(r.Price)), sum[3].Add(amount.Mul(r.Impacts[0]))
	}
	sum[investmentAt], sum[5] = units.Mul(p.FixedCost), x.Mul(p.Uses["power"])
	if p.Automatic {
		sum[machinesAt] = units
	}
	sum[deliveredAt] = x.Mul(model.Int(1).Sub(p.ScrapRate))
	return sum
}

// divisions lists every allowed way to give a step's processes up to so many frames in all.
func (w smallWorks) divisions(ways []bikeframe.Process, most int) []tally {
	if len(ways) == 0 {
		return []tally{{}}
	}
	var list []tally
	p := ways[0]
	for frames := range most + 1 {
		forbidden := slices.Contains(w.Forbid, p.Equipment) || slices.Contains(w.Forbid, p.Material)
		if frames > 0 && forbidden || frames == 0 && slices.Contains(w.Require, p.Equipment) {
			continue
		}
		left := most - frames
		if w.Undivided && frames > 0 {
			left = 0
		}
		own := w.tallyOf(p, frames)
		for _, rest := range w.divisions(ways[1:], left) {
			list = append(list, own.plus(rest))
		}
	}
	return list
}

// chains lists the plans of one material, but for those that another matches in every respect.
func (w smallWorks) chains(material string) []tally {
	// Twice the demand is more than any chain needs, at two steps that lose a fifth each.
	plans := []tally{{deliveredAt: model.Int(int64(2*w.Frames + 1))}}
	for step := 1; ; step++ {
		ways := slices.DeleteFunc(slices.Clone(w.Processes), func(p bikeframe.Process) bool {
			return p.Material != material || p.Step != step
		})
		if len(ways) == 0 {
			return plans
		}
		var next []tally
		for _, before := range plans {
			good, _ := before[deliveredAt].Floor().Int64()
			before[deliveredAt] = model.Number{}
			for _, division := range w.divisions(ways, int(good)) {
				next = keepBest(next, before.plus(division))
			}
		}
		plans = next
	}
}

func keepBest(list []tally, candidate tally) []tally {
	covers := func(a, b tally) bool {
		return a[deliveredAt].Cmp(b[deliveredAt]) >= 0 &&
			slices.EqualFunc(a[:deliveredAt], b[:deliveredAt], func(x, y model.Number) bool { return x.Cmp(y) <= 0 })
	}
	if slices.ContainsFunc(list, func(kept tally) bool { return covers(kept, candidate) }) {
		return list
	}
	return append(slices.DeleteFunc(list, func(kept tally) bool { return covers(candidate, kept) }), candidate)
}

// credited returns the plans of a material that meet its demands, each with the frames that count
// towards the demand: with a mix step, every multiple that it could stand for.
func (w smallWorks) credited(d bikeframe.Demand) (list []tally) {
	demand := model.Int(int64(w.Frames))
	inFrames := func(q bikeframe.Quantity) model.Number { return q.Share.Mul(demand).Add(model.Int(int64(q.Frames))) }
	least, step := inFrames(d.Minimum), inFrames(w.MixStep)
	required := slices.ContainsFunc(w.Processes, func(p bikeframe.Process) bool {
		return p.Material == d.Material && (slices.Contains(w.Require, p.Material) || slices.Contains(w.Require, p.Equipment))
	})
	if required && least.Cmp(model.Int(1)) < 0 {
		least = model.Int(1)
	}
	for _, plan := range w.chains(d.Material) {
		made := plan[deliveredAt]
		if step.Sign() == 0 && made.Cmp(least) >= 0 {
			list = append(list, plan)
		}
		for n := model.Int(0); step.Sign() > 0 && n.Cmp(made) <= 0; n = n.Add(step) {
			plan[deliveredAt] = n
			if n.Cmp(least) >= 0 {
				list = append(list, plan)
			}
		}
	}
	return list
}

func (w smallWorks) values(plan tally) (values []model.Number) {
	plan[2] = plan[2].Sub(model.Int(int64(w.Frames)))
	for _, name := range w.objectives {
		values = append(values, plan[slices.Index(definedObjectives, name)])
	}
	return values
}

func (w smallWorks) definedFront() []string {
	plans := []tally{{}}
	for _, d := range w.Demand {
		var sums []tally
		for _, own := range w.credited(d) {
			for _, others := range plans {
				sums = append(sums, own.plus(others))
			}
		}
		plans = sums
	}
	var points [][]model.Number
	for _, plan := range plans {
		surplus := plan[deliveredAt].Cmp(model.Int(int64(w.Frames)))
		if (surplus == 0 || surplus > 0 && w.MixStep == bikeframe.Quantity{}) &&
			(w.AnyMachines || plan[machinesAt].Cmp(model.Int(int64(w.Machines))) <= 0) &&
			(w.MaxInvestment == nil || plan[investmentAt].Cmp(*w.MaxInvestment) <= 0) {
			points = append(points, w.values(plan))
		}
	}
	return nondominated(points)
}

func TestTheLinearModelAndTheSearchGiveTheDefinedFront(t *testing.T) {
	t.Parallel()
	const seeds = 60
	tradeOffs := 0
	for seed := range seeds {
		w := smallWorksGenerator.Example(seed)
		p, err := bikeframe.New(w.Factory, w.Options)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		m, want := p.Model(), w.definedFront()
		m.Objectives = nil
		for _, name := range w.objectives {
			at := slices.IndexFunc(p.Objectives(), func(o model.Objective) bool { return o.Name == name })
			m.Objectives = append(m.Objectives, p.Objectives()[at])
		}
		solvers := []engine.Options{{Solver: engine.SolverBuiltin, Threads: 1}, {Search: p}}
		// Each call of HiGHS is slow, so it gets a few of the factories, and only where it must be there.
		if seed%10 == 0 && os.Getenv("ECOFRONT_REQUIRE_HIGHS") != "" {
			solvers = append(solvers, engine.Options{Solver: engine.SolverHighs, Threads: 1})
		}
		for _, options := range solvers {
			front, err := engine.Solve(t.Context(), m, options)
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if got := lines(front); !slices.Equal(got, want) {
				t.Fatalf("seed %d, %s: got %v, want %v for %+v", seed, front.Stats.Solver, got, want, w)
			}
		}
		if len(want) > 1 {
			tradeOffs++
		}
	}
	if tradeOffs < seeds/4 {
		t.Errorf("only %d of the fronts have a choice to make", tradeOffs)
	}
}

func TestTodayTakesTheFewestFramesWhateverIsForbidden(t *testing.T) {
	for seed := range 100 {
		w := smallWorksGenerator.Example(seed)
		p, err := bikeframe.New(w.Factory, w.Options)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		var plan tally
		need := w.Frames
		for _, process := range slices.Backward(w.Processes) {
			if !process.Today {
				continue
			}
			frames := need
			for w.tallyOf(process, frames)[deliveredAt].Cmp(model.Int(int64(need))) < 0 {
				frames++
			}
			plan, need = plan.plus(w.tallyOf(process, frames)), frames
		}
		today, _ := p.Today()
		for i, want := range w.values(plan) {
			if got := valueOf(p, today, w.objectives[i]); got != want.String() {
				t.Errorf("seed %d: today's %s is %s, want %v", seed, w.objectives[i], got, want)
			}
		}
	}
}
