package bikeframe

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// Options say what the factory has to do and what it may use.
type Options struct {
	// Frames is the demand.
	Frames int
	// Machines is how many machines may be bought in all.
	Machines int
	// BatchSize is how many frames make a batch. Zero means 100.
	BatchSize int
	// TimePerBatch charges the time of each started batch in full.
	TimePerBatch bool
	// Require and Forbid name materials and processes, as in "bamboo", "automatic welding" or
	// "aluminium step 7". A required material delivers at least one frame. A required process
	// takes at least one frame, and its material is required too. What is forbidden takes none.
	Require, Forbid []string
	// MaxInvestment, if not nil, bounds the fixed costs of all workers and machines.
	MaxInvestment *model.Number
}

// The parameters' names.
const (
	framesName     = "frames"
	machinesName   = "machines"
	batchSizeName  = "batch_size"
	timeBasisName  = "time_basis"
	requireName    = "require"
	forbidName     = "forbid"
	investmentName = "max_investment"
)

const (
	perFrame = "frame"
	perBatch = "batch"
)

var defaults = Options{Frames: 1000, Machines: 1, BatchSize: 100}

// mostCount bounds the frames, the machines and the batch size.
const mostCount = 1_000_000_000

// Parameters returns the parameters in effect, defaults included, as [Load] takes them.
func (p *Problem) Parameters() result.Parameters { return p.options.parameters() }

func (o Options) parameters() result.Parameters {
	basis := perFrame
	if o.TimePerBatch {
		basis = perBatch
	}
	list := result.Parameters{
		{Name: framesName, Value: model.Int(int64(o.Frames))},
		{Name: machinesName, Value: model.Int(int64(o.Machines))},
		{Name: batchSizeName, Value: model.Int(int64(cmp.Or(o.BatchSize, defaults.BatchSize)))},
		{Name: timeBasisName, Value: basis},
	}
	if len(o.Require) > 0 {
		list = append(list, result.Parameter{Name: requireName, Value: o.Require})
	}
	if len(o.Forbid) > 0 {
		list = append(list, result.Parameter{Name: forbidName, Value: o.Forbid})
	}
	if o.MaxInvestment != nil {
		list = append(list, result.Parameter{Name: investmentName, Value: *o.MaxInvestment})
	}
	return list
}

func (o Options) settings() data.Settings {
	var settings data.Settings
	for _, parameter := range o.parameters() {
		settings = settings.With(parameter.Name, parameter.Value)
	}
	return settings
}

// readOptions reads the parameters. It looks up names only if the chains of steps are whole.
func (p *Problem) readOptions(parameters data.Settings, whole bool, faults *data.Faults) {
	r := parameters.Reader()
	count := func(name string, fallback, least int) int {
		n := r.Int(name, fallback)
		if n < least || n > mostCount {
			faults.Add(r.Place(name), fmt.Sprintf("%s is %d", name, n), fmt.Sprintf("give a whole number from %d to 1,000,000,000", least))
		}
		return n
	}
	p.options = Options{
		Frames:       count(framesName, defaults.Frames, 1),
		Machines:     count(machinesName, defaults.Machines, 0),
		BatchSize:    count(batchSizeName, defaults.BatchSize, 1),
		TimePerBatch: r.Choice(timeBasisName, perFrame, perBatch) == perBatch,
	}
	if most, ok := r.Number(investmentName); ok {
		if p.options.MaxInvestment = &most; most.Sign() < 0 || most.IsInf() {
			faults.Add(r.Place(investmentName), fmt.Sprintf("%s is %v", investmentName, most), "give 0 or more, or leave it out")
		}
	}
	var d directory
	_, requires := parameters.Get(requireName)
	if _, forbids := parameters.Get(forbidName); requires || forbids {
		d = p.directory()
	}
	required, forbidden := r.List(requireName, d.knows), r.List(forbidName, d.knows)
	if whole {
		p.options.Require = d.fix(requireName, required, faults)
		p.options.Forbid = d.fix(forbidName, forbidden, faults)
	}
	faults.Merge(r.Faults().Err())
}

// fix marks what the items name as required or forbidden, and returns its proper names.
// Demands that contradict each other are left to the model, which then has no solution.
func (d directory) fix(parameter string, items []data.Cell, faults *data.Faults) (names []string) {
	require := parameter == requireName
	for _, item := range items {
		m, ways := d.find(item.Text)
		switch {
		case m != nil:
			m.required, m.forbidden = m.required || require, m.forbidden || !require
			names = append(names, m.name)
		case ways == nil:
			faults.Add(item.Place, fmt.Sprintf("%s names %q, which is no material or automated step", parameter, item.Text), d.suggest(item.Text))
		case len(ways) > 1 && require:
			var labels []string
			for _, way := range ways {
				labels = append(labels, strconv.Quote(way.label))
			}
			faults.Add(item.Place, fmt.Sprintf("%s names %q, which is more than one step", parameter, item.Text),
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
