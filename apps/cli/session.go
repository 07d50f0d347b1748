package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/apps/internal/terminal"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/reports/result"
)

const inputHelp = `INPUT is a study file, a workbook, a CSV file, a folder (its study.yaml, or else its CSV files),
a ScenarioWizard project (.scw) or a model file (.mop, .mps, .lp, .rew, .rlp, .vlp, .mof.json or .zpl,
each also gzipped).`

// The keys of a study that are flags: those that shape the model, and those that steer solving.
var (
	modelKeys   = []string{"parameters", "objectives", "limits", "case"}
	solvingKeys = []string{
		"solver", "points", "within", "price", "method", "classes", "all_solutions", "max_solutions", "max_values",
		"top", "distinct", "threads", "time_limit", "resume", "resolution", "highs", "log", "vary", "draws", "seed",
	}
)

// Most inputs are read within this time of an interrupt, and so still give a partial result.
const readingGrace = 700 * time.Millisecond

// session takes one study from its input to its result.
type session struct {
	*app
	*study.Study
	interrupts interrupts
	start      time.Time
}

// withStudy returns a command's action, which opens the study that the first argument names.
func (a *app) withStudy(action func(*session) error) func(*cobra.Command, []string) error {
	return a.withStudyOrFaults(action, func(_ *session, faults data.Faults) error { return faults })
}

// withStudyOrFaults is like withStudy, with a second action for a study that has faults.
func (a *app) withStudyOrFaults(
	action func(*session) error, refuse func(*session, data.Faults) error,
) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, arguments []string) error {
		interrupts, stop := watchInterrupts()
		defer stop()
		flags, flagFaults := studyfile.FromFlags(command.Flags())
		s, err := a.open(interrupts, study.Request{Path: arguments[0], Flags: flags})
		if err != nil && codeOfError(err) != exitWrongInput {
			return err
		}
		var faults data.Faults
		faults.Merge(errors.Join(flagFaults, err))
		if len(faults) > 0 {
			return refuse(s, faults)
		}
		a.Note(s.Notes...)
		return action(s)
	}
}

func (a *app) open(interrupts interrupts, request study.Request) (*session, error) {
	s := &session{app: a, interrupts: interrupts, start: time.Now()}
	bar := terminal.StartProgress(a.Err, "reading "+request.Path)
	defer bar.Stop()
	var err error
	s.Study, err = await(interrupts.first, readingGrace, func() (*study.Study, error) { return study.Open(request) })
	if errors.Is(err, errStopped) {
		err = fmt.Errorf("%w while reading the input", err)
	}
	return s, err
}

// resume takes over the result that the study names, if any.
func (s *session) resume() error {
	path := s.Spec.Resume
	if path == "" {
		return nil
	}
	path = resultPath(path)
	// A study file that resumes its own result has none to resume the first time.
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) && s.Spec.Place("resume").Flag == "" {
		s.Note("There is no " + path + " to resume, so the study starts afresh.")
		return nil
	}
	earlier, err := study.ReadResult(path)
	if err != nil {
		return err
	}
	if err := s.Resume(earlier, data.Place{File: path}); err != nil {
		return err
	}
	for _, c := range earlier.Cases {
		if c.Status == engine.Partial && c.Checkpoint == nil && len(c.Points) > 0 {
			s.Note(fmt.Sprintf("The case %q starts afresh, since its search keeps no checkpoint.", c.Name))
		}
	}
	return nil
}

// resultPath lets an output folder stand for its result.
func resultPath(path string) string {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return filepath.Join(path, study.ResultName)
	}
	return path
}

// solve returns the result, and raises the exit code by it. It fails where no case got anywhere.
func (s *session) solve(save func(*result.Result)) (*result.Result, error) {
	if err := s.resume(); err != nil {
		return nil, err
	}
	log, err := s.openLog(s.Spec.Log)
	if err != nil {
		return nil, err
	}
	ctx, cancel := s.interrupts.until(s.start, s.Spec.TimeLimit)
	defer cancel()
	bar := terminal.StartProgress(s.Err, "solving")
	watcher := study.Watcher{Progress: func(p study.Progress) { bar.Set(terminal.ProgressText(p), p.Done) }}
	if save != nil {
		watcher.Save = func(r *result.Result) { save(stamp(r, s.start)) }
	}
	if log != nil {
		watcher.Log = log.add
	}
	var failures map[string]error
	solved, err := await(s.interrupts.second, 0, func() (solved *result.Result, _ error) {
		solved, failures = s.Solve(ctx, watcher)
		return solved, nil
	})
	bar.Stop()
	if err != nil {
		return nil, err
	}
	if err := log.close(solved); err != nil {
		s.Note(err.Error())
	}
	if err := study.MarkDistinct(solved, s.Domains(solved), s.Spec.Distinct, s.Spec.Place("distinct")); err != nil {
		s.Note(err.Error()) // what has been solved is still to be kept
	}
	return stamp(solved, s.start), s.judge(solved, failures)
}

func stamp(r *result.Result, created time.Time) *result.Result {
	r.Version, r.Created = programVersion(), created.UTC().Truncate(time.Second)
	return r
}

// judge tells the cases' notes and failures and raises the exit code. If every case was refused
// it returns the reasons instead, as for any wrong input.
func (s *session) judge(solved *result.Result, failures map[string]error) error {
	var refusals data.Faults
	for _, failure := range failures {
		if refusal, ok := errors.AsType[*engine.RefusalError](failure); ok {
			refusals.Add(data.Place{}, refusal.Reason, refusal.Advice)
		}
	}
	if len(refusals) == len(solved.Cases) {
		return refusals.Err()
	}
	told := map[string]bool{}
	for i := range solved.Cases {
		c := &solved.Cases[i]
		for _, note := range c.Notes {
			if !told[note] {
				told[note] = true
				s.Note(note)
			}
		}
		if failure := failures[c.Name]; failure != nil {
			s.complain(fmt.Errorf("the case %q failed: %w", c.Name, failure))
		}
		s.code = max(s.code, codeOfCase(c, failures[c.Name]))
	}
	return nil
}
