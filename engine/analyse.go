package engine

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/ecofront/ecofront/engine/internal/pareto"
	"github.com/ecofront/ecofront/engine/model"
)

// thoroughSteps is what each costly indicator may take in Analyse: some ten seconds.
const thoroughSteps = 1 << 32

// Analyse returns the front of points computed elsewhere, classified and with its indicators.
// Dominated points are dropped, and of equal points all but the first: front.Points[n] is
// points[kept[n]].
//
// The hypervolume and the boxes cost exponentially more with each objective. One that is out of
// reach, or unfinished when ctx ends, is left out and named in the front's Notes.
// Any error is a *RefusalError.
func Analyse(ctx context.Context, points [][]model.Number, senses []model.Sense) (front *Front, kept []int, err error) {
	return analyse(context.WithoutCancel(ctx), ctx, allowance{thoroughSteps, thoroughSteps}, points, senses)
}

// stepsPerMicrosecond is roughly what a desktop computer does.
const stepsPerMicrosecond = 400

// AnalyseFor is like [Analyse], but gives each costly indicator about the effort named instead of some
// ten seconds. The two counts of boxes, which are most often out of reach, share one such effort.
// Effort is counted in steps, so that the result is the same on every machine.
// If ctx ends early enough, the points also lack their Support.
func AnalyseFor(ctx context.Context, effort time.Duration, points [][]model.Number, senses []model.Sense,
) (front *Front, kept []int, err error) {
	steps := effort.Microseconds() * stepsPerMicrosecond
	return analyse(ctx, ctx, allowance{boxes: steps / 2, other: steps}, points, senses)
}

// analyse stops classifying when the first context ends, and measuring when the second does.
func analyse(classifying, ctx context.Context, steps allowance, points [][]model.Number, senses []model.Sense,
) (front *Front, kept []int, err error) {
	start := time.Now()
	if err := checkPoints(points, len(senses)); err != nil {
		return nil, nil, err
	}
	kept = pareto.Nondominated(pareto.NewFront(points, senses).Keys)
	front = &Front{Status: Complete, Subset: PointsAll, Points: make([]Point, len(kept))}
	for n, row := range kept {
		front.Points[n] = Point{Values: slices.Clone(points[row]), Proven: true}
	}
	c := newClassifier(context.WithoutCancel(ctx), front, senses, runtime.GOMAXPROCS(0))
	c.fillSupport(classifying)
	if c.support == nil {
		front.Notes = []string{"The result lacks the points' support and the coverage, because the analysis was stopped."}
	}
	c.fillPartition()
	c.fillRange()
	for _, name := range c.measure(ctx, steps) {
		reason := fmt.Sprintf("it takes too long for %d points with %d objectives", len(kept), len(senses))
		if ctx.Err() != nil {
			reason = "the analysis was stopped"
		}
		front.Notes = append(front.Notes, fmt.Sprintf("The result lacks %s, because %s.", name, reason))
	}
	front.Stats.Duration = time.Since(start)
	return front, kept, nil
}

func checkPoints(points [][]model.Number, objectives int) error {
	switch {
	case objectives == 0:
		return &RefusalError{Reason: "there is no objective", Advice: "give min or max for each value of a point"}
	case len(points) == 0:
		return &RefusalError{Reason: "there are no points to analyse", Advice: "give at least one"}
	}
	for n, y := range points {
		if len(y) != objectives {
			return &RefusalError{
				Reason: fmt.Sprintf("point %d has %d values, but there are %d objectives", n+1, len(y), objectives),
				Advice: "give one value for each objective",
			}
		}
		if i := slices.IndexFunc(y, model.Number.IsInf); i >= 0 {
			return &RefusalError{Reason: fmt.Sprintf("value %d of point %d is infinite", i+1, n+1),
				Advice: "give a number or leave the point out"}
		}
	}
	return nil
}
