package method

// The decision diagram gives the whole front of a program with few rows over small integers, without
// a subproblem. But it has no point to show until its halves meet, it may outgrow the memory, and its
// work does not shrink with the front. The zone search has the opposite virtues, so it takes over
// from a diagram that grows too large, and may be given turns beside one that takes long.

import (
	"cmp"
	"context"
	"errors"
	"math"
	"sync/atomic"
	"time"

	"github.com/ecofront/ecofront/engine/internal/diagram"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/model"
)

// DiagramTask steers Diagram.
type DiagramTask struct {
	Problem *diagram.Problem
	// Memory is about how many bytes the diagram may hold.
	Memory int64
	// Lead, if positive, is how long the diagram runs before the zone search gets its first turn.
	Lead time.Duration
	// Zones is for the zone search, and Known and Place are from an earlier diagram.
	Zones ZoneState
	Known []*program.Candidate
	Place diagram.Place
	// Save is called after each subproblem and each round of the join with a function that returns the
	// state. It must be safe for concurrent use.
	Save func(state func() DiagramState)
}

// DiagramState is the progress of Diagram.
type DiagramState struct {
	Zones ZoneState
	// Place is nil once the diagram has been given up.
	Place     *diagram.Place
	Solutions []model.Solution
}

// Diagram returns the whole front, and reports whether it is the diagram's and not the zone search's.
func Diagram(ctx context.Context, run *Run, task DiagramTask) (outcome Outcome, own bool, err error) {
	d := &diagramRun{run: run, task: task, search: diagram.NewSearch(task.Problem, run.Threads(), task.Memory)}
	d.search.Resume(task.Known, task.Place)
	d.zones.Store(new(func() ZoneState { return task.Zones }))
	err = Guard(func() error { return d.advance(ctx) })
	if errors.Is(err, errOvertaken) {
		return *d.zoned, false, nil
	}
	points, fault := d.points(ctx, err == nil)
	switch {
	case fault != nil:
		return Outcome{}, true, fault
	case err == nil:
		return Outcome{Points: points}, true, nil
	case errors.Is(err, diagram.ErrTooLarge):
		d.search = nil
		if err = d.zoneTurn(ctx, run); err == nil {
			return *d.zoned, false, nil
		}
	case d.zoned == nil:
		d.zoned = &Outcome{Points: newZoneSearch(run, ZoneTask{Known: task.Zones}).points(false)}
	}
	return Outcome{Points: Union(d.zoned.Points, points)}, d.search != nil, err
}

// QuickDiagram returns the whole front, or false if that takes more than the given work or memory, or
// than half of the time that ctx leaves.
func QuickDiagram(ctx context.Context, run *Run, problem *diagram.Problem, work, memory int64) (Outcome, bool, error) {
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	d := &diagramRun{run: run, search: diagram.NewSearch(problem, run.Threads(), memory)}
	for !d.search.Done() {
		if d.search.Work() > work || d.search.Step(ctx) != nil {
			return Outcome{}, false, nil
		}
	}
	points, err := d.points(ctx, true)
	if err != nil {
		return Outcome{}, false, err
	}
	return Outcome{Points: points}, true, nil
}

var errOvertaken = errors.New("the zone search has finished first")

type diagramRun struct {
	run  *Run
	task DiagramTask
	// search is nil once it has been given up.
	search *diagram.Search
	// zones returns the state of the zone search, and zoned is the outcome of its last turn.
	zones atomic.Pointer[func() ZoneState]
	zoned *Outcome
}

// advance takes the diagram to its end. The zone search gets a turn whenever the diagram's time has
// doubled, and none once the halves meet, since the join has points to show and is quick on a small front.
func (d *diagramRun) advance(ctx context.Context) error {
	var spent, matched time.Duration
	due := d.task.Lead
	if deadline, ok := ctx.Deadline(); ok && due > 0 {
		due = max(1, min(due, time.Until(deadline)/3))
	}
	for !d.search.Done() {
		if due > 0 && spent >= due && !d.search.Joining() {
			if err := d.share(ctx, spent-matched); err != nil {
				return err
			}
			matched, due = spent, 2*spent
		}
		start := time.Now()
		err := d.search.Step(ctx)
		if points, _ := d.search.Progress(); points > 0 {
			d.task.Save(d.state)
		}
		if err != nil {
			return err
		}
		spent += time.Since(start)
		d.report(0)
	}
	return nil
}

// share gives the zone search a turn for the time that the diagram has had: half as long with three
// objectives, and half of that with each further one, as its subproblems for each point double.
// The turn is longer beside a diagram that has most of its growth to come.
func (d *diagramRun) share(ctx context.Context, had time.Duration) error {
	const leastShare, usualGrowth, mostFavour = 1.0 / 8, 8, 16
	share := max(leastShare, math.Pow(2, float64(2-len(d.run.Program.Objectives))))
	share *= min(max(1, d.search.Growth()/usualGrowth), mostFavour)
	limited, cancel := context.WithTimeout(ctx, time.Duration(share*float64(had)))
	defer cancel()
	view := *d.run
	view.Report = func(points int, _ float64) { d.report(points) }
	err := d.zoneTurn(limited, &view)
	if limited.Err() != nil && errors.Is(err, limited.Err()) {
		return ctx.Err()
	}
	return cmp.Or(err, errOvertaken)
}

// zoneTurn lets the zone search carry on.
func (d *diagramRun) zoneTurn(ctx context.Context, run *Run) error {
	save := func(state func() ZoneState) {
		d.zones.Store(&state)
		d.task.Save(d.state)
	}
	outcome, err := Zones(ctx, run, ZoneTask{Known: (*d.zones.Load())(), Save: save})
	// A turn may end before any subproblem does, and still have found solutions.
	state := ZoneState{Empty: (*d.zones.Load())().Empty}
	for _, f := range outcome.Points {
		state.Candidates = append(state.Candidates, f.Candidate)
	}
	d.zoned = &outcome
	if len(state.Candidates)+len(state.Empty) > 0 {
		save(func() ZoneState { return state })
	}
	return err
}

func (d *diagramRun) report(zonePoints int) {
	points, done := d.search.Progress()
	if d.zoned != nil {
		points = max(points, len(d.zoned.Points))
	}
	d.run.Report(max(points, zonePoints), done)
}

func (d *diagramRun) state() DiagramState {
	state := DiagramState{Zones: (*d.zones.Load())()}
	if d.search != nil {
		state.Place, state.Solutions = new(d.search.Place()), d.search.Solutions()
	}
	return state
}

// points checks the diagram's solutions against the model. Short of the end, any may yet be dominated.
func (d *diagramRun) points(ctx context.Context, complete bool) ([]Found, error) {
	solutions := d.search.Solutions()
	points := make([]Found, len(solutions))
	err := d.run.EachOf(ctx, len(points), func(_ context.Context, _ *Run, n int) error {
		c, err := d.run.Program.Check(solutions[n])
		points[n] = Found{Candidate: c, Proven: complete}
		return err
	})
	return points, err
}
