// Package engine computes the exact Pareto front of a linear model with any number of objectives,
// and classifies its points.
//
// References: S. Schenker, Multicriteria Linear Optimisation with Applications in Sustainable
// Manufacturing, dissertation, TU Berlin, 2019. Definitions and theorems are cited by its numbers.
package engine

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"
	"time"

	"github.com/ecofront/ecofront/engine/internal/method"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/model"
)

const defaultMaxSolutions = 100

// Solve returns the front of m, which it does not change.
//
// When ctx ends it returns what it has found, with status Partial and no error. An infeasible or
// unbounded model is no error either. A *RefusalError is the caller's to mend. After any other
// error the front, if not nil, is partial and holds what was found before the failure. A panic
// on any of its threads, or in Options.Search, is such an error.
func Solve(ctx context.Context, m *model.Model, options Options) (*Front, error) {
	start := time.Now()
	j, err := newJob(m, options)
	if err != nil {
		return nil, err
	}
	err = method.Guard(func() error {
		if err := j.dispatch(ctx); err != nil {
			return err
		}
		return j.setPrices(ctx)
	})
	err = j.explainPrecision(err)
	if refusal, refused := errors.AsType[*RefusalError](err); refused {
		return nil, refusal
	}
	if err != nil {
		j.front.Status = Partial
		j.front.Checkpoint = j.checkpoints.last()
	}
	if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
		err = nil
	}
	j.front.Stats.Subproblems = j.monitor.count()
	j.front.Stats.Duration = time.Since(start)
	return j.front, err
}

// job is one call of Solve.
type job struct {
	options     Options // with defaults filled in
	program     *program.Program
	front       *Front
	monitor     *monitor
	checkpoints *checkpointer
	// anyMethod means that the caller named none.
	anyMethod bool
	// ladderValues are the corners of the whole front's price ladder, once a subset hides them.
	ladderValues [][]model.Number
	// pruning is set if Options.Search has looked for a short list.
	pruning *pruning
}

func newJob(m *model.Model, options Options) (*job, error) {
	if err := refuseLimits(options.Limits); err != nil {
		return nil, err
	}
	m = WithLimits(m, options.Limits)
	if err := m.Validate(); err != nil {
		return nil, &RefusalError{Reason: "the model is malformed", Advice: err.Error()}
	}
	options.Solver = cmp.Or(options.Solver, SolverAuto)
	options.Points = cmp.Or(options.Points, PointsAll)
	anyMethod := options.Method == ""
	options.Method = cmp.Or(options.Method, MethodZones)
	if options.Threads <= 0 {
		options.Threads = runtime.GOMAXPROCS(0)
	}
	if options.MaxSolutions <= 0 {
		options.MaxSolutions = defaultMaxSolutions
	}
	options.Search = searchUnderLimits(m, options.Search, options.Limits, options.Resolution, options.Wording)
	m, notes, err := atResolution(m, options.Resolution)
	if err != nil {
		return nil, err
	}
	p, err := program.Compile(m)
	if precision, ok := errors.AsType[*program.PrecisionError](err); ok {
		return nil, refusePrecision(m, precision.Objective, options.Solver)
	}
	j := &job{options: options, program: p, front: &Front{Subset: PointsAll, Notes: notes}, anyMethod: anyMethod}
	j.monitor = &monitor{program: p, progress: options.Progress, log: options.Log}
	j.checkpoints, err = newCheckpointer(p, options)
	return j, err
}

func (j *job) senses() []model.Sense {
	senses := make([]model.Sense, len(j.program.Objectives))
	for i, o := range j.program.Model.Objectives {
		senses[i] = o.Sense
	}
	return senses
}

// wholeFront runs the decision diagram or the zone search, with checkpoints.
func (j *job) wholeFront(ctx context.Context, run *method.Run) (method.Outcome, error) {
	if problem := j.chosenDiagram(); problem != nil {
		return j.byDiagram(ctx, run, problem)
	}
	known := j.checkpoints.resumed
	known.Candidates = slices.Concat(known.Candidates, j.checkpoints.joined)
	return method.Zones(ctx, run, method.ZoneTask{Known: known, Save: j.checkpoints.offerZones})
}

// record puts a method's outcome into the front: the status, the rays, and the points, sorted.
// Unless each solution is to be a point of its own, those with equal values share one.
func (j *job) record(outcome method.Outcome, err error) {
	found := slices.Clone(outcome.Points)
	slices.SortStableFunc(found, func(a, b method.Found) int { return compareScaled(a.Candidate, b.Candidate) })
	points := make([]Point, 0, len(found))
	for n, f := range found {
		if n == 0 || j.options.Top > 0 || compareScaled(found[n-1].Candidate, f.Candidate) != 0 {
			points = append(points, Point{Values: j.program.Values(f.Candidate), Proven: f.Proven})
		}
		j.attach(&points[len(points)-1], f.Solution)
	}
	j.front.Points = points
	j.front.Notes = append(j.front.Notes, outcome.Notes...)
	j.front.Rays = nil
	for _, ray := range outcome.Rays {
		direction := make([]model.Number, len(ray))
		for i, change := range ray {
			direction[i] = change.Mul(j.program.Objectives[i].Step)
		}
		j.front.Rays = append(j.front.Rays, direction)
	}
	switch {
	case err != nil:
		j.front.Status = Partial
	case outcome.Unbounded:
		j.front.Status = Unbounded
	case len(points) == 0:
		j.front.Status = Infeasible
	default:
		j.front.Status = Complete
	}
}

func (j *job) attach(point *Point, s model.Solution) {
	switch {
	case len(point.Solutions) == 0, j.options.AllSolutions && len(point.Solutions) < j.options.MaxSolutions:
		point.Solutions = append(point.Solutions, s)
	case j.options.AllSolutions:
		point.MoreSolutions = true
	}
}

func compareScaled(a, b *program.Candidate) int {
	return slices.CompareFunc(a.Scaled, b.Scaled, model.Number.Cmp)
}
