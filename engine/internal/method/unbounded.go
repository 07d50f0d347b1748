package method

// An objective without a best value leaves either no front or an endless one. There is none if and
// only if some direction improves an objective and harms no other: an ideal ray (Schenker, section
// 3.4.3), which the first step of the weight space method looks for.

import (
	"context"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
)

// Unbounded returns the objectives that improve without limit, and an ideal ray or nil.
func Unbounded(ctx context.Context, run *Run) (objectives []int, ideal []model.Number, err error) {
	alone, err := Lexicographic(ctx, run)
	if err != nil {
		return nil, nil, err
	}
	for i := range run.Program.Objectives {
		if slices.ContainsFunc(alone.Rays, func(ray []model.Number) bool { return ray[i].Sign() < 0 }) {
			objectives = append(objectives, i)
		}
	}
	s := newWeightSpace(run)
	err = s.start(ctx)
	return objectives, s.idealRay, err
}
