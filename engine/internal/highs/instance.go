package highs

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"unsafe"

	"github.com/ecofront/ecofront/engine/internal/program"
)

// Constants of the C API.
const (
	callFailed = -1

	statusOptimal               = 7
	statusInfeasible            = 8
	statusUnboundedOrInfeasible = 9
	statusUnbounded             = 10

	callbackSimplexInterrupt = 1
	callbackIPMInterrupt     = 2
	callbackImproved         = 4
	callbackMIPInterrupt     = 6
)

// instance is one Highs object that holds a program: its rows, and then a row for each objective.
// All its methods run on one thread of the system, since the scheduler of HiGHS is thread-local.
type instance struct {
	lib    *library
	handle uintptr
	// columns is at least 1, since HiGHS does not look at the rows of a model without columns.
	columns int32
	// rows lists all rows, and scales what each was multiplied by.
	rows   []int32
	scales []float64

	// stopped and improved are asked and told during a run; improved must not keep x.
	stopped  func() bool
	improved func(x []float64)
}

// instances finds the instance of a callback by its handle.
var instances sync.Map

// onCallback relies only on what all versions share: the interrupt flag comes first in the input,
// and the output is read by name.
func onCallback(kind, _, out uintptr, interrupt *int32, handle uintptr) uintptr {
	value, _ := instances.Load(handle)
	in, ok := value.(*instance)
	switch {
	case !ok:
	case int32(kind) == callbackImproved:
		if x := in.lib.callbackItem(out, "mip_solution"); x != nil {
			in.improved(unsafe.Slice(x, in.columns))
		}
	case interrupt != nil && in.stopped():
		*interrupt = 1
	case interrupt != nil:
		*interrupt = 0 // it outlives a run
	}
	return 0
}

// newInstance returns an empty and silent instance, which must be closed.
func newInstance(lib *library) *instance {
	in := &instance{lib: lib, handle: lib.create()}
	lib.setOption(in.handle, "output_flag", "false")
	return in
}

func (in *instance) close() {
	instances.Delete(in.handle)
	in.lib.destroy(in.handle)
}

func (in *instance) set(name, value string) error {
	if in.lib.setOption(in.handle, name, value) == callFailed {
		return fmt.Errorf("HiGHS does not accept %q for its option %s", value, name)
	}
	return nil
}

// load passes the matrix of p, with all bounds open.
func (in *instance) load(p *program.Program, integer bool) error {
	in.columns = int32(max(1, len(p.Columns)))
	var starts, index []int32
	var value []float64
	add := func(sum program.Sum, discrete bool) {
		scale := 1.0
		if !discrete {
			scale = balance(sum.Value)
		}
		in.rows, in.scales = append(in.rows, int32(len(starts))), append(in.scales, scale)
		starts, index = append(starts, int32(len(index))), append(index, sum.Index...)
		for _, v := range sum.Value {
			value = append(value, v*scale)
		}
	}
	for _, r := range p.Tight().Rows {
		add(r.Sum, r.Discrete)
	}
	for _, o := range p.Objectives {
		add(o.Sum, o.Discrete)
	}
	columns, rows := unlimited(int(in.columns)), unlimited(len(starts))
	// A warning counts too: it means that coefficients were dropped as too small.
	if in.lib.addColumns(in.handle, in.columns, columns.lower, columns.upper) != 0 ||
		in.lib.addRows(in.handle, int32(len(starts)), rows.lower, rows.upper, int32(len(index)), starts, index, value) != 0 {
		return errors.New("the coefficients of a row or objective differ too much in size for HiGHS")
	}
	kinds := make([]int32, in.columns)
	for j, c := range p.Columns {
		if integer && c.Integer {
			kinds[j] = 1
		}
	}
	instances.Store(in.handle, in)
	results := []int32{in.lib.setCallback(in.handle, in.lib.callback, in.handle)}
	if integer {
		results = append(results, in.lib.setIntegrality(in.handle, 0, in.columns-1, kinds))
	}
	for _, kind := range []int32{callbackSimplexInterrupt, callbackIPMInterrupt, callbackImproved, callbackMIPInterrupt} {
		results = append(results, in.lib.startCallback(in.handle, kind))
	}
	if slices.Contains(results, callFailed) {
		return errors.New("HiGHS does not accept the model")
	}
	return nil
}

// balance returns the power of two that centres the sizes of values, which has no zero, on 1.
// The tolerances of HiGHS are absolute, and would swallow a row of tiny numbers.
func balance(values []float64) float64 {
	if len(values) == 0 {
		return 1
	}
	least, most := math.MaxInt, math.MinInt
	for _, v := range values {
		_, exponent := math.Frexp(v)
		least, most = min(least, exponent), max(most, exponent)
	}
	return math.Ldexp(1, 1-(least+most)/2)
}

// answer is what HiGHS claims. Only with statusOptimal are x and, for integer columns, bound set.
type answer struct {
	status int32
	x      []float64
	bound  float64
}

// minimise runs HiGHS. The costs and the bounds of the columns have in.columns entries.
func (in *instance) minimise(costs []float64, columns, rows bounds) (answer, error) {
	rows = rows.clone()
	for i, scale := range in.scales {
		rows.lower[i] *= scale
		rows.upper[i] *= scale
	}
	if in.lib.setCosts(in.handle, 0, in.columns-1, costs) == callFailed ||
		in.lib.setColumns(in.handle, 0, in.columns-1, columns.lower, columns.upper) == callFailed ||
		in.lib.setRows(in.handle, int32(len(in.rows)), in.rows, rows.lower, rows.upper) == callFailed {
		return answer{}, errors.New("a cost or a bound is too large for HiGHS")
	}
	in.lib.run(in.handle) // the status of the model tells more than that of the call
	a := answer{status: in.lib.modelStatus(in.handle)}
	if a.status == statusOptimal {
		a.x = make([]float64, in.columns)
		in.lib.solution(in.handle, a.x, nil, nil, nil)
		in.lib.info(in.handle, "mip_dual_bound", &a.bound)
	}
	return a, nil
}

// forget drops the basis and the solution of the last run.
func (in *instance) forget() { in.lib.clearSolver(in.handle) }

// bounds confine columns or rows.
type bounds struct{ lower, upper []float64 }

func unlimited(n int) bounds {
	return bounds{slices.Repeat([]float64{math.Inf(-1)}, n), slices.Repeat([]float64{math.Inf(1)}, n)}
}

func (b bounds) clone() bounds { return bounds{slices.Clone(b.lower), slices.Clone(b.upper)} }

func (b bounds) narrow(i int, lower, upper float64) {
	b.lower[i], b.upper[i] = max(b.lower[i], lower), min(b.upper[i], upper)
}

func (b bounds) contradictory() bool {
	for i, lower := range b.lower {
		if lower > b.upper[i] {
			return true
		}
	}
	return false
}

// directions returns the bounds on a direction that keeps b for ever, cut off at ±reach.
func (b bounds) directions(reach float64) bounds {
	d := bounds{make([]float64, len(b.lower)), make([]float64, len(b.upper))}
	for i := range b.lower {
		if math.IsInf(b.lower[i], -1) {
			d.lower[i] = -reach
		}
		if math.IsInf(b.upper[i], 1) {
			d.upper[i] = reach
		}
	}
	return d
}
