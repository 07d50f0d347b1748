package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ecofront/ecofront/engine/internal/method"
	"github.com/ecofront/ecofront/engine/model"
)

// dispatch chooses the way to the front and fills j.front.
func (j *job) dispatch(ctx context.Context) error {
	if err := j.refusal(); err != nil {
		return err
	}
	solvers := newSolvers(j.options)
	solvers.unproved = &j.checkpoints.unproved
	run := method.NewRun(j.program, solvers.opener(j.monitor.watch), j.options.Threads)
	defer run.Close()
	run.Report = j.monitor.report

	err := j.byOwnSearch(ctx)
	if errors.Is(err, ErrBeyondSearch) {
		err = j.byLinearModel(ctx, run)
	}
	if j.options.SkipClasses { // they served only to select points
		j.front.dropClasses()
	}
	if j.front.Status == Unbounded {
		err = j.explainUnbounded(ctx, run.Quiet())
	}
	if j.front.Stats.Solver == "" {
		j.front.Stats.Solver = solvers.used()
	}
	j.front.Notes = append(j.front.Notes, solvers.notes(j.program)...)
	if j.front.Status == Infeasible && len(j.front.Conflict) == 0 {
		j.explainInfeasible(ctx, solvers)
	}
	return err
}

func (j *job) note(format string, values ...any) {
	j.front.Notes = append(j.front.Notes, fmt.Sprintf(format, values...))
}

// byOwnSearch takes the whole front or a short list from the model's own search, which is faster than any
// subset from the linear model. It returns ErrBeyondSearch where that search is not to be used.
func (j *job) byOwnSearch(ctx context.Context) error {
	if o := j.options; o.Search == nil || o.Solver != SolverAuto || o.Method != MethodZones {
		return ErrBeyondSearch
	}
	outcome, err := j.ownSearch(ctx)
	if errors.Is(err, ErrBeyondSearch) {
		return err
	}
	j.front.Stats.Solver = "search"
	j.record(outcome, err)
	if j.pruning != nil {
		j.describeShortList(outcome.Points)
		return err
	}
	j.classify(ctx, true)
	return cmp.Or(err, j.selectSubset())
}

func (j *job) byLinearModel(ctx context.Context, run *method.Run) error {
	if j.hasSegments() {
		return j.bySegments(ctx, run)
	}
	find := j.directMethod()
	direct := find != nil
	if !direct {
		find = j.wholeFront
	} else if whole := j.wholeBeforeSubset(ctx, run); whole != nil {
		find, direct = whole, false
	} else if j.options.Resume != nil && (j.options.Within == nil || j.options.Resume.Cover == nil) {
		j.note("The search for these points cannot carry on from the saved progress, so this run started afresh.")
	}
	outcome, err := find(ctx, run)
	j.record(outcome, err)
	if direct {
		j.describeSubset()
	}
	j.classify(ctx, !direct)
	if !direct {
		err = cmp.Or(err, j.selectSubset())
	}
	if j.options.AllSolutions && j.front.Status == Complete && err == nil {
		return j.addSolutions(ctx, run)
	}
	return err
}

// directMethod returns what computes exactly the points asked for, or nil where they are the
// whole front by a method that resumes, or are to be selected from that.
func (j *job) directMethod() frontMethod {
	o, continuous := j.options, len(j.program.Continuous())
	switch {
	case !o.Method.row().resumes:
		// A row without a find must fail, and not fall back on the zone search.
		return func(ctx context.Context, run *method.Run) (method.Outcome, error) {
			return o.Method.row().find(ctx, run)
		}
	case o.Top > 0:
		return func(ctx context.Context, run *method.Run) (method.Outcome, error) { return method.Top(ctx, run, o.Top) }
	case o.Points == PointsLexicographic:
		return method.Lexicographic
	case o.Within != nil && continuous != 1:
		return j.within
	case o.Points == PointsExtreme || continuous > 1:
		return method.Extreme
	case continuous == 1: // a continuous objective has no "one less", which the methods below need
		return nil
	case o.Points == PointsSupported:
		return method.Supported
	case o.Points == PointsPoly:
		return method.Poly
	case o.Points == PointsPolyExtreme:
		return method.PolyAndExtreme
	}
	return nil
}

// addSolutions gives each point all its solutions.
func (j *job) addSolutions(ctx context.Context, run *method.Run) error {
	points, err := j.candidates()
	if err != nil {
		return err
	}
	// The extra one shows that the cap cut the list.
	lists, err := method.Solutions(ctx, run, points, j.options.MaxSolutions+1)
	for n, list := range lists {
		point := &j.front.Points[n]
		point.Solutions = nil
		slices.SortFunc(list, compareSolutions)
		for _, s := range list {
			j.attach(point, s)
		}
	}
	if err != nil {
		j.note("All points were found, but the run stopped before all their solutions were.")
	}
	if slices.ContainsFunc(j.program.Model.Variables, func(v model.Variable) bool { return !v.Integer }) {
		j.note("The solutions of a point differ in their integer variables; each has one choice of the continuous ones.")
	}
	return err
}

// explainUnbounded names the objectives that have no best value, and says what that means.
func (j *job) explainUnbounded(ctx context.Context, run *method.Run) error {
	objectives, ideal, err := method.Unbounded(ctx, run)
	outcome := method.Outcome{Unbounded: true}
	if ideal != nil {
		outcome.Rays = [][]model.Number{ideal}
	}
	j.record(outcome, err)
	for _, i := range objectives {
		j.front.Unbounded = append(j.front.Unbounded, j.program.Model.Objectives[i].Name)
	}
	switch {
	case err != nil:
	case ideal != nil:
		j.note("Every solution can be improved without harm to any objective, so there is no front; a bound or a " +
			"constraint is probably missing.")
	default:
		j.note("The front goes on for ever. Bound %s, or ask for the extreme points, which come with the directions in "+
			"which it goes on.", strings.Join(j.front.Unbounded, ", "))
	}
	return err
}

// The search for a conflict is a courtesy, so it gets little time; and a long list that is not
// even known to be needed helps nobody.
const (
	conflictPatience = 4 * time.Second
	longConflict     = 25
)

func (j *job) explainInfeasible(ctx context.Context, solvers *solvers) {
	labels, least := method.Conflict(ctx, j.program.Model, solvers.opener(unwatched), conflictPatience)
	switch {
	case least:
		j.front.Conflict = labels
	case len(labels) <= longConflict:
		j.front.Conflict = labels
		j.note("The conflict may hold more constraints than it needs: there was no time to test them all.")
	default:
		j.note("No small set of conflicting constraints was found in the time allowed; try leaving out the newest rules " +
			"and limits one at a time.")
	}
}
