package method

// The decision diagram gives the whole front of a program with few rows over small integers, without
// a subproblem. But it has no point to show until its halves meet, it may outgrow the memory, and its
// work does not shrink with the front. The zone search has the opposite virtues, so it takes over
// from a diagram that grows too large, and may be given turns beside one that takes long.

import (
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
	// Pool, if not nil, is where it gets them.
	Pool *diagram.Pool
	// Lead, if positive, is how long the diagram runs before the zone search gets regular turns, and how
	// long that may probe for a tiny front before.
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
	d := newDiagramRun(run, task)
	err = Guard(func() error { return d.advance(ctx) })
	d.search.Leave()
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

// QuickDiagram is like Diagram, but has no points if that takes more than the given work or the task's
// memory, or than half of the time that ctx leaves. Short of that, it decides alike on every machine.
func QuickDiagram(ctx context.Context, run *Run, task DiagramTask, work int64) (outcome *Outcome, own bool, err error) {
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	task.Save = func(func() DiagramState) {}
	d, alone := newDiagramRun(run, task), run.Quiet()
	defer d.search.Leave()
	alone.seats = run.seats[:1]
	for !d.search.Done() {
		if d.probeIsDue() && errors.Is(d.probe(ctx, alone), errOvertaken) {
			return d.zoned, false, nil
		}
		if d.search.Work() > work || d.search.Step(ctx) != nil {
			return nil, false, nil
		}
	}
	points, err := d.points(ctx, true)
	if err != nil {
		return nil, false, err
	}
	return &Outcome{Points: points}, true, nil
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
	// probed is set once the zone search has probed, and failed once a turn of it has ended in an error.
	probed, failed bool
}

func newDiagramRun(run *Run, task DiagramTask) *diagramRun {
	d := &diagramRun{run: run, task: task, search: diagram.NewSearch(task.Problem, run.Threads(), task.Memory)}
	d.search.Share(task.Pool)
	d.search.Resume(task.Known, task.Place)
	d.zones.Store(new(func() ZoneState { return task.Zones }))
	return d
}

// advance takes the diagram to its end. The zone search gets a turn whenever the diagram's time has
// doubled. Once the halves meet it gets one only for a small front, since the join has points to show.
func (d *diagramRun) advance(ctx context.Context) error {
	var spent, matched time.Duration
	due := d.task.Lead
	if deadline, ok := ctx.Deadline(); ok && due > 0 {
		due = max(1, min(due, time.Until(deadline)/3))
	}
	for !d.search.Done() {
		var err error
		switch {
		case due == 0 || d.failed || d.search.Joining() && !d.small():
		case spent >= due:
			err = d.share(ctx, spent-matched)
			matched, due, d.probed = spent, 2*spent, true
		case d.probeIsDue():
			err = d.probeFor(ctx, due)
		}
		if err != nil {
			return err
		}
		start, waited := time.Now(), d.search.Waited()
		err = d.search.Step(ctx)
		if points, _ := d.search.Progress(); points > 0 {
			d.task.Save(d.state)
		}
		if err != nil {
			return err
		}
		spent += time.Since(start) - (d.search.Waited() - waited)
		d.report(0)
	}
	return nil
}

// tiny returns the number of points that take the zone search some hundreds of subproblems. With each
// objective a point takes twice as many.
func (d *diagramRun) tiny() int {
	const mostPoints, leastPoints = 512, 16
	return max(leastPoints, mostPoints>>len(d.run.Program.Objectives))
}

// small reports whether the front so far takes the zone search some thousands of subproblems at most.
func (d *diagramRun) small() bool {
	points, _ := d.progress()
	return points <= smallFactor*d.tiny()
}

const smallFactor = 12

// probeIsDue reports whether the diagram has had some milliseconds, and has most of its work before it.
func (d *diagramRun) probeIsDue() bool {
	const leastWork, leastGrowth = 1 << 14, 6
	return !d.probed && !d.search.Joining() && d.search.Work() >= leastWork && d.search.Growth() >= leastGrowth
}

// probe gives the zone search a turn for as long as the front looks tiny, which a large one does only for
// a few subproblems.
func (d *diagramRun) probe(ctx context.Context, run *Run) error {
	d.probed = true
	return d.turn(ctx, run, d.tiny())
}

// probeFor is probe within a time. Where subproblems are quick, a quarter of that does for a small front too.
func (d *diagramRun) probeFor(ctx context.Context, limit time.Duration) error {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	brief, cancelBrief := context.WithTimeout(ctx, limit/4)
	defer cancelBrief()
	if err := d.probe(ctx, d.run); err != nil || d.failed || brief.Err() != nil {
		return err
	}
	return d.turn(brief, d.run, smallFactor*d.tiny())
}

// share gives the zone search a turn for the time that the diagram has had: half as long with three
// objectives, and half of that with each further one, as its subproblems for each point double.
// The turn is longer beside a diagram that has most of its growth to come, and at least
// as long as the diagram's time while the front looks small.
func (d *diagramRun) share(ctx context.Context, had time.Duration) error {
	const leastShare, smallShare, usualGrowth, mostFavour = 1.0 / 8, 1, 8, 16
	share := max(leastShare, math.Pow(2, float64(2-len(d.run.Program.Objectives))))
	share *= min(max(1, d.search.Growth()/usualGrowth), mostFavour)
	start := time.Now()
	until := func(share float64, mostPoints int) error {
		limited, cancel := context.WithDeadline(ctx, start.Add(time.Duration(share*float64(had))))
		defer cancel()
		if limited.Err() != nil || d.failed {
			return nil
		}
		return d.turn(limited, d.run, mostPoints)
	}
	if d.small() && share < smallShare {
		if err := until(smallShare, smallFactor*d.tiny()); err != nil {
			return err
		}
	}
	return until(share, math.MaxInt)
}

// turn lets the zone search run until ctx ends or it has more than so many points, and returns
// errOvertaken or nil. A solver that fails is no reason to give the diagram up, which needs none.
func (d *diagramRun) turn(ctx context.Context, run *Run, mostPoints int) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	view := *run
	view.Report = func(points int, _ float64) {
		if d.report(points); points > mostPoints {
			cancel()
		}
	}
	if d.zoneTurn(ctx, &view) == nil {
		return errOvertaken
	}
	d.failed = ctx.Err() == nil
	return nil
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

func (d *diagramRun) progress() (points int, done float64) {
	points, done = d.search.Progress()
	if d.zoned != nil {
		points = max(points, len(d.zoned.Points))
	}
	return points, done
}

func (d *diagramRun) report(zonePoints int) {
	points, done := d.progress()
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
