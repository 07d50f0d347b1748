package engine

// When the decision diagram is used, and how its progress is kept.

import (
	"context"
	"encoding/json"
	"runtime/debug"
	"time"

	"github.com/ecofront/ecofront/engine/internal/diagram"
	"github.com/ecofront/ecofront/engine/internal/method"
	"github.com/ecofront/ecofront/engine/internal/program"
)

// These are variables so that tests can make the diagram give way.
var (
	// diagramMemory keeps the process under 1 GB, although the heap grows to twice what is in use.
	diagramMemory int64 = 384 << 20
	// diagramLead is enough for most diagrams, and short enough not to be missed where one is of no use.
	diagramLead = 200 * time.Millisecond
)

// diagramPool is shared by all calls of Solve.
var diagramPool diagram.Pool

// The diagram is chosen unasked from diagramObjectives on: with two, the zone search takes only one
// subproblem for each point. With just that many, it also takes no time on a model of up to tinyPaths.
const diagramObjectives, tinyPaths = 3, 1 << 20

// diagramBeyond says why a program has no decision diagram, or returns nil.
func diagramBeyond(p *program.Program) error {
	_, err := diagram.New(p)
	return err
}

// chosenDiagram returns the diagram by which the whole front is to be found, or nil. Unasked, it is not
// chosen by whoever names a solver or wants to see subproblems, nor for progress that it had no part in.
func (j *job) chosenDiagram() *diagram.Problem {
	o, k := j.options, len(j.program.Objectives)
	if o.Method == MethodDiagram {
		problem, _ := diagram.New(j.program) // any error has been a refusal
		return problem
	}
	if !j.anyMethod || o.Solver != SolverAuto || o.Log != nil || o.Resume != nil && o.Resume.Diagram == nil ||
		k < diagramObjectives {
		return nil
	}
	problem, err := diagram.New(j.program)
	if err != nil || !problem.Narrow() || k == diagramObjectives && problem.Paths() <= tinyPaths {
		return nil
	}
	return problem
}

// wholeBeforeSubset returns the whole front to select a subset from, if the diagram has it sooner than
// the subset's own method is likely to end, and else nil. From four objectives on, those methods take
// several times as long with each further one. The allowance is not in time, so that the short list of
// Options.Within is the same on every machine.
func (j *job) wholeBeforeSubset(ctx context.Context, run *method.Run) frontMethod {
	const fewestObjectives, leastWork = 4, 1 << 20
	o, k := j.options, len(j.program.Objectives)
	if k < fewestObjectives || members[o.Points] == nil && o.Within == nil {
		return nil
	}
	problem := j.chosenDiagram()
	if problem == nil {
		return nil
	}
	work := int64(leastWork) << (2 * min(k-fewestObjectives, 2))
	outcome, own, err := method.QuickDiagram(ctx, run, diagramTask(problem), work)
	switch {
	case err != nil:
		outcome = &method.Outcome{}
	case outcome == nil:
		return nil
	case own:
		j.checkpoints.unproved.Store(false)
		j.front.Stats.Solver = string(MethodDiagram)
	}
	return func(context.Context, *method.Run) (method.Outcome, error) { return *outcome, err }
}

func diagramTask(problem *diagram.Problem) method.DiagramTask {
	return method.DiagramTask{Problem: problem, Memory: min(diagramMemory, debug.SetMemoryLimit(-1)/2), Pool: &diagramPool}
}

// byDiagram finds the whole front by the diagram, with the zone search to fall back on.
func (j *job) byDiagram(ctx context.Context, run *method.Run, problem *diagram.Problem) (method.Outcome, error) {
	c, task := j.checkpoints, diagramTask(problem)
	task.Zones, task.Known, task.Place, task.Save = c.resumed, c.joined, c.place, c.offerDiagram
	if j.anyMethod && len(c.joined) == 0 { // a diagram that has reached its join once will do so again
		task.Lead = diagramLead
	}
	outcome, own, err := method.Diagram(ctx, run, task)
	switch {
	case own && err == nil:
		c.unproved.Store(false) // the front rests on no solver's verdict
		fallthrough
	case own:
		j.front.Stats.Solver = string(MethodDiagram)
	case !j.anyMethod:
		j.note("The decision diagram outgrew its %d MB of memory, so the zone search took over.", task.Memory>>20)
	}
	return outcome, err
}

// savedDiagram is Checkpoint.Diagram.
type savedDiagram struct {
	Turn int `json:"turn,omitempty"`
	// Seal is text, since other programs round large numbers in JSON.
	Seal      uint64   `json:"seal,omitempty,string"`
	Solutions []string `json:"solutions,omitempty"`
}

func (c *checkpointer) offerDiagram(current func() method.DiagramState) {
	c.offer(func() Checkpoint {
		state := current()
		checkpoint := zoneCheckpoint(state.Zones)
		if state.Place != nil {
			saved := savedDiagram{Turn: state.Place.Turn, Seal: state.Place.Seal}
			for _, s := range state.Solutions {
				saved.Solutions = append(saved.Solutions, formatSolution(s))
			}
			checkpoint.Diagram, _ = json.Marshal(saved) //nolint:errchkjson // numbers and text always encode
		}
		return checkpoint
	})
}

// resumeDiagram takes what a diagram has saved, if anything, and reports whether it is sound.
func (c *checkpointer) resumeDiagram(p *program.Program, text json.RawMessage) (sound bool) {
	var saved savedDiagram
	if text != nil && json.Unmarshal(text, &saved) != nil {
		return false
	}
	c.place = diagram.Place{Turn: saved.Turn, Seal: saved.Seal}
	c.joined, sound = parseCandidates(p, saved.Solutions)
	return sound
}
