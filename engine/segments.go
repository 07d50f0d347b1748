package engine

import (
	"context"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/envelope"
	"github.com/ecofront/ecofront/engine/internal/method"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/model"
)

// Segment is a straight stretch of a front with two objectives. Every point between From and To is
// nondominated, and is reached by mixing the two Solutions, which share their integer values.
type Segment struct {
	// From is the end that is better in the first objective.
	From, To []model.Number
	// An open end is itself dominated. A closed one is among Front.Points.
	FromOpen, ToOpen bool
	Solutions        [2]model.Solution
}

// hasSegments reports whether the whole front is asked for, and is one of points and segments.
func (j *job) hasSegments() bool {
	o := j.options
	return len(j.program.Objectives) == 2 && len(j.program.Continuous()) == 2 && len(o.requests()) == 0
}

// bySegments fills the front of two objectives in which continuous variables count.
func (j *job) bySegments(ctx context.Context, run *method.Run) error {
	if !j.hasIntegers() {
		outcome, err := method.Extreme(ctx, run)
		if err == nil {
			outcome.Segments = method.Edges(outcome.Points)
		}
		j.recordCorners(ctx, outcome, err)
		if err == nil {
			j.stateMargin(outcome.Points)
			j.findRaySteps(ctx, run)
		}
		return err
	}
	task := method.SegmentTask{
		Known: method.SegmentState{Candidates: j.checkpoints.resumed.Candidates, Final: j.checkpoints.final},
		Save:  j.checkpoints.offerSegments,
		Rough: func() { j.checkpoints.unproved.Store(true) },
	}
	outcome, err := method.Segments(ctx, run, task)
	if outcome.Unbounded {
		return j.upToRays(ctx, run, task)
	}
	j.recordSegments(ctx, outcome, err)
	return err
}

// findRaySteps is a courtesy to queries. The front is whole without them, so a failure only leaves them out.
func (j *job) findRaySteps(ctx context.Context, run *method.Run) {
	if j.front.Status != Complete {
		return
	}
	var steps []model.Solution
	for _, ray := range j.front.Rays {
		step, err := method.RayStep(ctx, run, ray)
		if err != nil {
			return
		}
		steps = append(steps, step)
	}
	j.front.RaySteps = steps
}

// upToRays is bySegments for a mixed-integer model in which an objective has no best value.
func (j *job) upToRays(ctx context.Context, run *method.Run, task method.SegmentTask) error {
	hull, err := method.Extreme(ctx, run)
	var before *method.Run
	if err == nil && !hull.Unbounded && len(hull.Rays) > 0 {
		before, err = method.BeforeRays(ctx, run, hull)
	}
	if before == nil {
		j.recordCorners(ctx, hull, err)
		if j.front.Status == Complete {
			j.note("The front goes on for ever in ever more pieces, so they cannot be listed. Put a limit on each " +
				"objective to get them.")
		}
		return err
	}
	defer before.Close()
	task.Known.Candidates = slices.DeleteFunc(slices.Clone(task.Known.Candidates), func(c *program.Candidate) bool {
		_, cutOff := before.Program.Check(c.Solution)
		return cutOff != nil
	})
	// A checkpoint holds nothing that is final for the model before it was cut off, so that a resumed run
	// comes this way again.
	task.Save = func(current func() method.SegmentState) {
		j.checkpoints.offerSegments(func() method.SegmentState {
			state := current()
			if len(state.Final) > 0 && state.Final[0][0].IsInf() {
				state.Final[0][0] = state.Candidates[0].Scaled[0]
			}
			return state
		})
	}
	outcome, err := method.Segments(ctx, before, task)
	outcome.Rays = hull.Rays
	j.recordSegments(ctx, outcome, err)
	j.findRaySteps(ctx, run)
	return err
}

func (j *job) recordCorners(ctx context.Context, outcome method.Outcome, err error) {
	if j.options.Resume != nil {
		j.note("The search for the corners keeps no progress, so this run started afresh.")
	}
	j.record(outcome, err)
	j.front.Segments = j.segments(outcome)
	j.describeSubset()
	j.classify(ctx, false)
}

func (j *job) segments(outcome method.Outcome) (segments []Segment) {
	for _, s := range outcome.Segments {
		from, to := s.Ends[0], s.Ends[1]
		segments = append(segments, Segment{
			From: j.program.Values(from), To: j.program.Values(to), FromOpen: s.Open[0], ToOpen: s.Open[1],
			Solutions: [2]model.Solution{from.Solution, to.Solution},
		})
	}
	return segments
}

func (j *job) recordSegments(ctx context.Context, outcome method.Outcome, err error) {
	front := j.front
	j.record(outcome, err)
	front.Segments = j.segments(outcome)
	front.Continuous = len(front.Segments)+len(front.Rays) > 0
	j.stateMargin(outcome.Points)
	if front.Status == Partial {
		j.note("Only the segments that are proved are shown. Between the other points the front is still unknown.")
	}
	if !front.Continuous || front.Status != Complete {
		j.classify(ctx, false)
		return
	}
	markSupport(front.Points, outcome.Points)
	first, last := front.Points[0].Values, front.Points[len(front.Points)-1].Values
	if len(front.Rays) == 0 {
		front.Ideal, front.Nadir = []model.Number{first[0], last[1]}, []model.Number{last[0], first[1]}
	}
}

// stateMargin says how far a front with these points is proved, and warns where a chart could show that much.
func (j *job) stateMargin(points []method.Found) {
	const parts = 10_000
	if len(points) == 0 || !j.checkpoints.unproved.Load() {
		return
	}
	j.front.Margin = method.Margin(j.program, points)
	for i, margin := range j.front.Margin {
		low, high := extent(points, i)
		if span := high.Sub(low); span.Sign() > 0 && margin.Mul(model.Int(parts)).Cmp(span) > 0 {
			j.note("The front is proved only to %v in %q, whose range is %.3g, so pieces that gain less than that could be "+
				"missing. Leave out a large amount that every solution has, or lower a huge coefficient.",
				margin, j.program.Model.Objectives[i].Name, span.Float64())
		}
	}
}

// markSupport classifies the points of a front with segments, which are in the order of found. The
// corners of the front's hull are closed ends or isolated points, so the points have that same hull.
func markSupport(points []Point, found []method.Found) {
	vertices := make([]*envelope.Vertex, len(found))
	for n, f := range found {
		vertices[n] = envelope.NewVertex(f.Scaled, nil)
	}
	corners, edges := envelope.Hull(vertices)
	passed := 0
	for n, v := range vertices {
		switch {
		case v == corners[passed]:
			points[n].Support = Extreme
			passed++
		case edges[passed-1].Holds(v):
			points[n].Support = Supported
		default:
			points[n].Support = Unsupported
		}
	}
}

func (c *checkpointer) offerSegments(current func() method.SegmentState) {
	c.offer(func() Checkpoint {
		state := current()
		checkpoint := zoneCheckpoint(method.ZoneState{Candidates: state.Candidates})
		for _, stretch := range state.Final {
			checkpoint.Final = append(checkpoint.Final, [2]string{exactText(stretch[0]), exactText(stretch[1])})
		}
		return checkpoint
	})
}

// parseStretches reads Checkpoint.Final, and reports whether it is well formed.
func parseStretches(texts [][2]string) (stretches [][2]model.Number, ok bool) {
	var ends []model.Number
	for _, pair := range texts {
		for _, text := range pair {
			end, ok := parseExact(text)
			if !ok {
				return nil, false
			}
			ends = append(ends, end)
		}
		stretches = append(stretches, [2]model.Number(ends[len(ends)-2:]))
	}
	return stretches, slices.IsSortedFunc(ends, model.Number.Cmp)
}
