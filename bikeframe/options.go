package bikeframe

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// Options say what the factory has to do and what it may use.
type Options struct {
	// Frames is the demand; with lifetimes, that of a year.
	Frames int
	// Machines is how many machines may be bought in all.
	Machines int
	// BatchSize is how many frames make a batch. Zero means 100.
	BatchSize int
	// TimePerBatch charges the time of each started batch in full.
	TimePerBatch bool
	// Require and Forbid name materials and processes, as in "bamboo", "gas oven", "automatic welding"
	// or "aluminium step 7". A required material delivers at least one frame. A required process
	// takes at least one frame, and its material is required too. What is forbidden takes none.
	Require, Forbid []string
	// MaxInvestment, if not nil, bounds the fixed costs of all new units.
	MaxInvestment *model.Number

	// AnyMachines lifts the limit of Machines.
	AnyMachines bool
	// Interest is the yearly rate for annuities, as a part of one.
	Interest model.Number
	// Undivided has each step of a material done in one way only.
	Undivided bool
	// MixStep, unless zero, has each material deliver a whole multiple of it. It must divide Frames.
	MixStep Quantity
}

// The parameters' names.
const (
	framesName        = "frames"
	machinesName      = "machines"
	batchSizeName     = "batch_size"
	timeBasisName     = "time_basis"
	requireName       = "require"
	forbidName        = "forbid"
	maxInvestmentName = "max_investment"
	interestName      = "interest"
	splitName         = "split"
	mixStepName       = "mix_step"
)

const (
	perFrame = "frame"
	perBatch = "batch"
	anyCount = "any"
)

var defaults = Options{Frames: 1000, Machines: 1, BatchSize: 100}

// mostCount bounds the frames, the machines and the batch size.
const mostCount = 1_000_000_000

// Parameters returns the parameters in effect, as [Load] takes them. Of interest, split and mix_step
// it has those that are set, and the first two also where the factory's equipment gives them weight.
func (p *Problem) Parameters() result.Parameters {
	o := p.options
	var machines any = model.Int(int64(o.Machines))
	if o.AnyMachines {
		machines = anyCount
	}
	basis := perFrame
	if o.TimePerBatch {
		basis = perBatch
	}
	list := result.Parameters{
		{Name: framesName, Value: model.Int(int64(o.Frames))},
		{Name: machinesName, Value: machines},
		{Name: batchSizeName, Value: model.Int(int64(o.BatchSize))},
		{Name: timeBasisName, Value: basis},
	}
	add := func(stated bool, name string, value any) {
		if stated {
			list = append(list, result.Parameter{Name: name, Value: value})
		}
	}
	add(len(o.Require) > 0, requireName, o.Require)
	add(len(o.Forbid) > 0, forbidName, o.Forbid)
	if o.MaxInvestment != nil {
		add(true, maxInvestmentName, *o.MaxInvestment)
	}
	add(o.Interest.Sign() > 0 || p.yearly, interestName, o.Interest)
	add(o.Undivided || p.equipped, splitName, !o.Undivided)
	if o.MixStep.Frames == 0 {
		add(p.mixStep > 0, mixStepName, o.MixStep.text())
	} else {
		add(true, mixStepName, model.Int(p.mixStep))
	}
	return list
}

var anyWords = []string{anyCount, "unlimited", "beliebig", "unbegrenzt"}

// readOptions reads the parameters, but for require and forbid, whose lists can be split only once
// the factory's names are known.
func (b *builder) readOptions(currency string) Options {
	r := b.parameters.Reader()
	o := Options{
		Frames:       r.Int(framesName, defaults.Frames),
		BatchSize:    r.Int(batchSizeName, defaults.BatchSize),
		TimePerBatch: r.Choice(timeBasisName, perFrame, perBatch) == perBatch,
		Undivided:    !r.Bool(splitName, true),
	}
	if o.BatchSize == 0 {
		b.checkCount(batchSizeName, 0, 1)
	}
	switch machines, set := b.parameters.Get(machinesName); {
	case !set || machines.Values[0].IsNumber():
		o.Machines = r.Int(machinesName, defaults.Machines)
	case slices.Contains(anyWords, data.Key(r.Text(machinesName, anyCount))):
		o.AnyMachines = true
	default:
		b.refuse(machinesName, data.Quote(machines.Text())+", which is not a number", "give a whole number, or any")
	}
	if text := r.Text(maxInvestmentName, ""); text != "" && data.Key(text) != "none" {
		o.MaxInvestment = b.readMoney(maxInvestmentName, currency)
	}
	o.Interest, _ = r.Number(interestName)
	if text := r.Text(mixStepName, ""); text != "" && data.Key(text) != "none" {
		setting, _ := b.parameters.Get(mixStepName)
		step, fault := readQuantity(mixStepName, setting.Values[0])
		o.MixStep = step
		if fault != nil {
			b.faults = append(b.faults, *fault)
		} else if step.isZero() {
			b.refuse(mixStepName, text, "give a part of the demand, such as 10%, or leave it out")
		}
	}
	r.List(requireName, nil)
	r.List(forbidName, nil)
	b.faults.Merge(r.Faults().Err())
	return o
}

// readMoney reads a parameter that is set, in the unit of cost. It returns nil after a fault.
func (b *builder) readMoney(parameter, currency string) *model.Number {
	setting, _ := b.parameters.Get(parameter)
	column := []data.Column{{Name: parameter, Kind: data.Number, Unit: currency}}
	values, notes := data.ReadMeasures(column, [][]data.Cell{setting.Values[:1]})
	v := values[0][0]
	if !isCurrency(currency) { // there is nothing to convert to
		v, notes = data.Column{Name: parameter, Kind: data.Number}.Read(setting.Values[0]), nil
	}
	if v.Fault != nil {
		v.Fault.Cause = strings.Replace(v.Fault.Cause, "the column is", "cost is", 1)
		b.faults = append(b.faults, *v.Fault)
		return nil
	}
	if notes != nil {
		b.note("For %s, %s is taken as %v %s.", parameter, setting.Values[0].Text, v.Number, currency)
	}
	return &v.Number
}

func (b *builder) refuse(parameter string, value any, mend string) {
	b.faults.Add(b.parameters.Reader().Place(parameter), fmt.Sprintf("%s is %v", parameter, value), mend)
}

func (b *builder) checkCount(parameter string, n, least int) bool {
	if n < least || n > mostCount {
		b.refuse(parameter, n, fmt.Sprintf("give a whole number from %d to 1,000,000,000", least))
		return false
	}
	return true
}

// setOptions checks the options, and reports whether the demand is sound. It looks up names only
// if the chains of steps are whole.
func (b *builder) setOptions(o Options, whole bool) bool {
	o.BatchSize = cmp.Or(o.BatchSize, defaults.BatchSize)
	sound := b.checkCount(framesName, o.Frames, 1)
	b.checkCount(machinesName, o.Machines, 0)
	b.checkCount(batchSizeName, o.BatchSize, 1)
	if o.MaxInvestment != nil {
		most := *o.MaxInvestment
		o.MaxInvestment = &most
		if most.Sign() < 0 || most.IsInf() {
			b.refuse(maxInvestmentName, most, "give 0 or more, or leave it out")
		}
	}
	switch {
	case o.Interest.Sign() < 0 || o.Interest.Cmp(one) >= 0:
		b.refuse(interestName, o.Interest, "give a yearly rate from 0 to below 100%, as in 6% or 0.06")
	case o.Interest.Sign() > 0 && !b.yearly:
		b.note("No process has a lifetime, so interest has no effect.")
	}
	b.options = o
	if sound && !o.MixStep.isZero() {
		b.setMixStep(o.MixStep)
	}
	if whole {
		b.options.Require, b.options.Forbid = b.fix(requireName, o.Require), b.fix(forbidName, o.Forbid)
	}
	return sound
}

func (b *builder) setMixStep(q Quantity) {
	size := q.of(b.demand())
	step, whole := size.Int64()
	demand := int64(b.options.Frames)
	if whole && step > 0 && demand%step == 0 {
		b.mixStep = step
		return
	}
	stated := q.text()
	if q.Share.Sign() != 0 {
		stated += " (" + frames(size) + ")"
	}
	// The nearest divisor by ratio. Divisors come in pairs around the root.
	wanted, nearest := max(size.Float64(), 1), demand
	distance := func(d int64) float64 { return max(float64(d)/wanted, wanted/float64(d)) }
	for d := int64(1); d*d <= demand; d++ {
		for _, divisor := range [...]int64{d, demand / d} {
			if demand%d == 0 && distance(divisor) < distance(nearest) {
				nearest = divisor
			}
		}
	}
	b.refuse(mixStepName, fmt.Sprintf("%s, which does not divide the demand of %s into equal parts of whole frames",
		stated, frames(b.demand())),
		fmt.Sprintf("give one that does, such as %d, or change frames", nearest))
}

// fix marks what the names, or else the parameter's items, call required or forbidden, and returns its
// proper names. Demands that contradict each other are left to the model, which then has no solution.
func (b *builder) fix(parameter string, given []string) (names []string) {
	settings := b.parameters
	if len(given) > 0 {
		settings = settings.With(parameter, given)
	}
	if _, set := settings.Get(parameter); !set {
		return nil
	}
	d, require := b.directory(), parameter == requireName
	for _, item := range settings.Reader().List(parameter, d.knows) {
		m, ways := d.find(item.Text)
		switch {
		case m != nil:
			m.required, m.forbidden = m.required || require, m.forbidden || !require
			names = append(names, m.name)
		case ways == nil:
			b.faults.Add(item.Place, fmt.Sprintf("%s names %q, which is no %s", parameter, item.Text, d.kinds),
				d.suggest(item.Text))
		case len(ways) > 1 && require:
			var labels []string
			for _, way := range ways {
				labels = append(labels, strconv.Quote(way.label))
			}
			b.faults.Add(item.Place, fmt.Sprintf("%s names %q, which is more than one process", parameter, item.Text),
				"write "+strings.Join(labels, " or "))
		default:
			for _, way := range ways {
				way.required, way.forbidden = way.required || require, way.forbidden || !require
				names = append(names, way.label)
			}
		}
	}
	return names
}

// mustDeliver reports whether the material, or one of its processes, is required.
func (m *material) mustDeliver() bool { return m.required || m.requiredProcess() != nil }

func (m *material) requiredProcess() *process {
	for _, ways := range m.steps {
		for _, way := range ways {
			if way.required {
				return way
			}
		}
	}
	return nil
}
