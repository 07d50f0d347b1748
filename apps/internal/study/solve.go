package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// Watcher follows a study while it is solved. Each function may be nil, and is called by one
// goroutine at a time.
type Watcher struct {
	Progress func(Progress)
	Log      func(caseName string, subproblem engine.Subproblem)
	// Save is given, now and then during a long run, a result that Resume can carry on from.
	Save func(*result.Result)
}

// Progress is the state of all cases together.
type Progress struct {
	Cases, Finished int
	// Points and Subproblems are those of the cases that are running.
	Points, Subproblems int
	// Draws, if positive, counts those of the case whose points are being valued. All are solved by then.
	Draws int
	// Done estimates the finished share of the work, from 0 to 1.
	Done float64
}

// run is one call of Solve. Its mutex guards the results of the study's cases too.
type run struct {
	*Study
	watcher Watcher
	// solve is engine.Solve, except in tests of failure.
	solve func(context.Context, *model.Model, engine.Options) (*engine.Front, error)

	mutex           sync.Mutex
	total, finished int
	running         map[*studyCase]engine.Progress
	failures        map[string]error
	unsaved         bool
	// held counts the values of the finished cases, and stop ends the others.
	held int
	stop context.CancelFunc
}

// Solve solves the selected cases that are not finished yet, side by side, until ctx ends or the
// study is [Study.Full], and then values their points under the uncertain figures. A case that fails
// loses no other: it stays partial, and its error is returned under its name.
func (s *Study) Solve(ctx context.Context, watcher Watcher) (*result.Result, map[string]error) {
	return (&run{Study: s, watcher: watcher, solve: engine.Solve}).all(ctx)
}

func (r *run) all(ctx context.Context) (*result.Result, map[string]error) {
	r.running, r.failures, r.unsaved = map[*studyCase]engine.Progress{}, map[string]error{}, true
	waiting := slices.DeleteFunc(slices.Clone(r.cases),
		func(c *studyCase) bool { return !c.selected || c.result.Status != engine.Partial })
	r.total = len(waiting)
	r.fingerprintCases()
	stopSaving := r.keepSaving()
	solving, stop := context.WithCancel(ctx)
	r.stop = stop
	defer r.stop()
	for _, c := range r.cases {
		if c.result.Status != engine.Partial { // a list that was cut is made again
			r.count(&c.result)
		}
	}
	shareThreads(solving, r.threads(), len(waiting), func(n, threads int) { r.one(solving, waiting[n], threads) })
	r.assessAll(ctx)
	saveErr := stopSaving()
	r.noteFullness()
	solved := r.Result()
	if saveErr != nil {
		cause, _, _ := strings.Cut(saveErr.Error(), "\n")
		solved.Notes = append(solved.Notes, "An internal error ended the saving of progress ("+cause+"); no point was lost.")
	}
	solved.Across = result.CompareCases(solved.Cases)
	return solved, r.failures
}

func (s *Study) threads() int { return cmp.Or(s.Spec.Threads, runtime.GOMAXPROCS(0)) }

// shareThreads starts the jobs in order, until ctx ends, and waits for them. Together they never
// have more than the given threads: one each while jobs are many, and all when they are few.
func shareThreads(ctx context.Context, threads, jobs int, do func(job, threads int)) {
	released := make(chan int, threads)
	free := threads
	for job := range jobs {
		for free == 0 || len(released) > 0 {
			free += <-released
		}
		if ctx.Err() != nil {
			break
		}
		share := max(1, free/(jobs-job))
		free -= share
		go func() {
			do(job, share)
			released <- share
		}()
	}
	for free < threads {
		free += <-released
	}
}

func (r *run) one(ctx context.Context, c *studyCase, threads int) {
	solved, err := r.attempt(ctx, c, threads)
	r.mutex.Lock()
	defer r.mutex.Unlock()
	err = cmp.Or(err, r.finish(c, solved))
	c.result.Error = ""
	if err != nil {
		c.result.Error, r.failures[c.result.Name] = err.Error(), err
	}
}

// finish keeps what a case has found, and tells the watcher. Its only error is a panic.
func (r *run) finish(c *studyCase, solved *result.Case) (err error) {
	defer Recover(&err)
	// What a case had found when the study became full would only add to the excess.
	cutShort := solved != nil && solved.Status == engine.Partial && r.held >= r.maxValues()
	if solved != nil && !cutShort && !lessThan(solved, &c.result) {
		c.result = *solved
		r.count(solved)
	}
	delete(r.running, c)
	r.finished++
	r.unsaved = true
	r.tellProgress()
	return nil
}

// Recover turns a panic into an error when deferred, so that what has been found can still be kept.
func Recover(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error: %v\n%s", cause, debug.Stack())
	}
}

// attempt returns a case's result, which may be nil beside an error.
func (r *run) attempt(ctx context.Context, c *studyCase, threads int) (solved *result.Case, err error) {
	defer Recover(&err)
	p, err := r.build(c)
	if err != nil {
		return nil, err
	}
	before := c.result
	options := r.options(p)
	options.Threads, options.Resume = threads, before.Checkpoint
	r.watch(c, &options)
	front, err := r.solve(ctx, p.model, options)
	if front == nil {
		return nil, err
	}
	cut := front.Status == engine.Complete && r.cutListing(p, front)
	solved = new(p.record(before.Name, front))
	r.explainBySearch(ctx, p, options, solved)
	solved.Parameters, solved.Variant, solved.Sweep = before.Parameters, before.Variant, before.Sweep
	solved.Limits, solved.Changes, solved.Fingerprint = before.Limits, before.Changes, before.Fingerprint
	solved.Top, solved.Every, solved.Cut = r.Spec.Top, r.mostListed(p) > 0 && front.Status == engine.Complete, cut
	// Should the domain panic over the points, they are kept, in a case that is still to be finished.
	solved.Status = engine.Partial
	if p.domain != nil {
		p.domain.Annotate(solved, lists.Map(front.Points, func(p engine.Point) model.Solution { return p.Solutions[0] }))
	}
	solved.Status = front.Status
	return solved, err
}

func (s *Study) options(p *problem) engine.Options {
	spec := s.Spec
	options := engine.Options{
		Solver: spec.Solver, Points: spec.Points, Method: spec.Method, Within: spec.Within, Top: spec.Top,
		AllSolutions: spec.AllSolutions, MaxSolutions: spec.MaxSolutions, SkipClasses: spec.Classes != nil && !*spec.Classes,
		Resolution: p.resolution, HighsOptions: spec.Highs, Limits: p.limits, Price: p.price,
	}
	if p.domain != nil {
		options.Search = p.domain
		options.Wording = engine.Wording{Solution: p.domain.Noun().One, Amount: document.FormatAmount}
	}
	s.askForAll(p, &options)
	return options
}

func (p *problem) record(name string, front *engine.Front) result.Case {
	var decisions func(model.Solution) []result.Decision
	if p.domain != nil {
		decisions = p.domain.Decisions
	}
	c := result.NewCase(name, p.model, front, decisions)
	if p.hasToday {
		c.Today = result.NewToday(p.model, p.today, decisions)
	}
	return c
}

func (r *run) watch(c *studyCase, options *engine.Options) {
	if r.watcher.Progress != nil {
		options.Progress = func(p engine.Progress) {
			r.mutex.Lock()
			defer r.mutex.Unlock()
			r.running[c] = p
			r.tellProgress()
		}
	}
	if r.watcher.Log != nil {
		options.Log = func(subproblem engine.Subproblem) {
			r.mutex.Lock()
			defer r.mutex.Unlock()
			r.watcher.Log(c.result.Name, subproblem)
		}
	}
	if r.watcher.Save != nil {
		options.Save = func(checkpoint *engine.Checkpoint) {
			r.mutex.Lock()
			defer r.mutex.Unlock()
			c.result.Checkpoint, r.unsaved = checkpoint, true
		}
	}
}

func (r *run) tellProgress() {
	if r.watcher.Progress == nil {
		return
	}
	all := Progress{Cases: r.total, Finished: r.finished, Done: float64(r.finished)}
	for _, p := range r.running {
		all.Points, all.Subproblems, all.Done = all.Points+p.Points, all.Subproblems+p.Subproblems, all.Done+p.Done
	}
	all.Done /= float64(r.total)
	r.watcher.Progress(all)
}

// Refusals returns, as faults, what the engine would refuse before it starts to search.
func (s *Study) Refusals() error {
	over, cancel := context.WithCancel(context.Background())
	cancel()
	var faults data.Faults
	for _, c := range s.cases {
		// Options apply to the cases of a sweep alike.
		if !c.selected || len(c.sweep) > 0 && c != s.cases[0] {
			continue
		}
		p, err := s.build(c)
		if err == nil {
			_, err = engine.Solve(over, p.model, s.options(p))
		}
		if refusal, refused := errors.AsType[*engine.RefusalError](err); refused {
			faults.Add(data.Place{}, refusal.Reason, refusal.Advice)
		} else if err != nil {
			return err
		}
	}
	return faults.Err()
}
