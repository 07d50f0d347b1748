package engine

import (
	"context"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/pareto"
	"github.com/ecofront/ecofront/engine/model"
)

// quickSteps is what each costly indicator may take after a solve: some hundredths of a second.
const quickSteps = 1 << 24

// allowance holds the steps for each count of boxes, and for each other costly indicator.
type allowance struct{ boxes, other int64 }

// classify fills in the classes, ideal, nadir and cheap indicators of a complete front, as far as
// its subset determines them. It leaves any other result as it is.
func classify(front *Front, senses []model.Sense, threads int) {
	if !classifiable(front, senses) {
		return
	}
	c := newClassifier(front, senses, threads)
	c.fillSupport(context.Background())
	c.fillPartition()
	if c.fillRange() {
		c.measure(context.Background(), allowance{quickSteps, quickSteps})
	}
}

func classifiable(front *Front, senses []model.Sense) bool {
	return front.Status == Complete && len(front.Points) > 0 && front.Within == nil &&
		(len(senses) > 1 || len(front.Points) == 1)
}

// classify heeds Options.SkipClasses, unless the points asked for are yet to be selected by their classes.
func (j *job) classify(selecting bool) {
	switch senses := j.senses(); {
	case !j.options.SkipClasses || selecting && members[j.options.Points] != nil:
		classify(j.front, senses, j.options.Threads)
	case classifiable(j.front, senses):
		newClassifier(j.front, senses, 1).fillRange()
	}
}

// dropClasses removes what served only to select points.
func (j *job) dropClasses() {
	if !j.options.SkipClasses {
		return
	}
	j.front.Indicators = nil
	for n := range j.front.Points {
		j.front.Points[n].Support, j.front.Points[n].Partition = "", ""
	}
}

type classifier struct {
	front    *Front
	senses   []model.Sense
	geometry *pareto.Front
	threads  int
	// These are nil where the subset does not determine them.
	support  []pareto.Support
	polySets [][]int
}

func newClassifier(front *Front, senses []model.Sense, threads int) *classifier {
	return &classifier{front: front, senses: senses, geometry: pareto.NewFront(front.values(), senses), threads: threads}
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
		c.polySets = pareto.PolySetsOn(c.geometry.Keys, c.threads)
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
