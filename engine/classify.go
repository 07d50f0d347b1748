package engine

import (
	"context"
	"slices"
	"time"

	"github.com/ecofront/ecofront/engine/internal/pareto"
	"github.com/ecofront/ecofront/engine/model"
)

// quickSteps is what each costly indicator may take after a solve: some hundredths of a second.
const quickSteps = 1 << 24

// allowance holds the steps for each count of boxes, and for each other costly indicator.
type allowance struct{ boxes, other int64 }

// classify fills in the classes, ideal, nadir and cheap indicators of a complete front, as far as
// its subset determines them. It leaves any other result as it is. If ctx ends first, it returns false
// and leaves only the ideal and the nadir.
func classify(ctx context.Context, front *Front, senses []model.Sense, threads int) (finished bool) {
	if !classifiable(front, senses) {
		return true
	}
	c := newClassifier(ctx, front, senses, threads)
	c.fillSupport(ctx)
	c.fillPartition()
	if c.fillRange() && ctx.Err() == nil {
		c.measure(ctx, allowance{quickSteps, quickSteps})
	}
	if ctx.Err() != nil {
		front.dropClasses()
		return false
	}
	return true
}

func classifiable(front *Front, senses []model.Sense) bool {
	return front.Status == Complete && len(front.Points) > 0 && front.Within == nil &&
		(len(senses) > 1 || len(front.Points) == 1)
}

// classifyingGrace lets a run that is stopped at its very end classify all but a huge front.
// It is a variable for tests.
var classifyingGrace = 500 * time.Millisecond

// withGrace returns a context that ends classifyingGrace after ctx does, or after now if that is later.
func withGrace(ctx context.Context) (context.Context, context.CancelFunc) {
	longer, cancel := context.WithCancel(context.WithoutCancel(ctx))
	grace := classifyingGrace
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return longer, func() { stop(); cancel() }
}

// classify heeds Options.SkipClasses, unless the points asked for are yet to be selected by their classes.
// Where those are needed and the run stops before it has them, the front becomes partial.
func (j *job) classify(ctx context.Context, selecting bool) {
	ctx, cancel := withGrace(ctx)
	defer cancel()
	switch senses, needed := j.senses(), selecting && members[j.options.Points] != nil; {
	case j.options.SkipClasses && !needed:
		if classifiable(j.front, senses) {
			newClassifier(ctx, j.front, senses, 1).fillRange()
		}
	case classify(ctx, j.front, senses, j.options.Threads):
	case needed:
		j.front.Status, j.front.Checkpoint, j.front.Ideal, j.front.Nadir = Partial, j.checkpoints.last(), nil, nil
	default:
		j.note("All points were found, but the run stopped before they were classified, so the result has no classes " +
			"or indicators. Run it again, without resuming and with more time, to get them.")
	}
}

func (f *Front) dropClasses() {
	f.Indicators = nil
	for n := range f.Points {
		f.Points[n].Support, f.Points[n].Partition = "", ""
	}
}

type classifier struct {
	// until ends the search for the poly points and for the coverage errors.
	until    context.Context
	front    *Front
	senses   []model.Sense
	geometry *pareto.Front
	threads  int
	// These are nil where the subset does not determine them.
	support  []pareto.Support
	polySets [][]int
}

func newClassifier(until context.Context, front *Front, senses []model.Sense, threads int) *classifier {
	return &classifier{until: until, front: front, senses: senses, threads: threads,
		geometry: pareto.NewFront(front.values(), senses)}
}

// fillRange fills in the ideal and the nadir, and reports whether the nadir is known.
func (c *classifier) fillRange() bool {
	// Every subset holds a best point for each objective, and with two objectives one's best
	// point is the other's worst. With more, the nadir takes the poly points (Theorem 4.11).
	if !c.improvesForEver() {
		c.front.Ideal = c.geometry.Ideal()
	}
	if len(c.front.Rays) > 0 || len(c.senses) > 2 && !c.holds(PointsPoly, PointsPolyExtreme) {
		return false
	}
	c.front.Nadir = c.geometry.Nadir()
	return true
}

// holds reports whether the points are the whole front or one of the given subsets.
func (c *classifier) holds(subsets ...Subset) bool {
	return !c.front.Continuous && (c.front.Subset == PointsAll || slices.Contains(subsets, c.front.Subset))
}

var supportNames = map[pareto.Support]Support{pareto.Extreme: Extreme, pareto.Supported: Supported,
	pareto.Unsupported: Unsupported}

func (c *classifier) fillSupport(ctx context.Context) {
	switch {
	case c.front.Subset == PointsExtreme || c.front.Subset == PointsLexicographic:
		c.support = slices.Repeat([]pareto.Support{pareto.Extreme}, len(c.front.Points))
	case c.holds(PointsSupported, PointsPolyExtreme): // these have the hull of the whole front
		c.support = c.geometry.SupportUntil(ctx, c.threads)
	}
	for n, s := range c.support {
		c.front.Points[n].Support = supportNames[s]
	}
}

func (c *classifier) fillPartition() {
	if len(c.senses) < 3 {
		return
	}
	label := func(partition Partition) {
		for n := range c.front.Points {
			c.front.Points[n].Partition = partition
		}
	}
	switch {
	case c.holds(PointsLexicographic) && c.front.Subset != PointsAll: // Proposition 4.10
		label(Poly)
	case c.holds(PointsPoly, PointsPolyExtreme):
		label(Mono)
		c.polySets = pareto.PolySetsUntil(c.until, c.geometry.Keys, c.threads)
		for _, n := range slices.Concat(c.polySets...) {
			c.front.Points[n].Partition = Poly
		}
	}
}

// improvesForEver reports whether some objective has no best value.
func (c *classifier) improvesForEver() bool {
	for _, ray := range c.front.Rays {
		for i, change := range ray {
			if change.Sign() != 0 && (change.Sign() > 0) == (c.senses[i] == model.Max) {
				return true
			}
		}
	}
	return false
}
