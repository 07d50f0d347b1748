package engine

// The checkpoint of a short list that solvers search for.

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/internal/method"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/model"
)

// savedCover is Checkpoint.Cover. It speaks of Checkpoint.Solutions, which begin with the lexicographic optima.
type savedCover struct {
	Corners int `json:"corners"`
	// Near holds the indices of the solutions that are not proved to be nondominated.
	Near []int `json:"near,omitempty"`
	// Empty holds only for this Slack.
	Slack []string  `json:"slack"`
	Empty [][]int64 `json:"empty,omitempty"`

	points []method.Found
}

// resumeCover reports whether the text is missing or well formed.
func (c *checkpointer) resumeCover(p *program.Program, text json.RawMessage) bool {
	if text == nil {
		return true
	}
	s := &c.cover
	if json.Unmarshal(text, s) != nil {
		return false
	}
	for n, candidate := range c.resumed.Candidates {
		s.points = append(s.points, method.Found{Candidate: candidate, Proven: !slices.Contains(s.Near, n)})
	}
	return 0 < s.Corners && s.Corners <= len(s.points) &&
		lo.EveryBy(s.Empty, func(box []int64) bool { return len(box) == len(p.Objectives) })
}

// corners returns the lexicographic optima, and looks for them only if none are saved.
func (s *savedCover) corners(ctx context.Context, run *method.Run) (method.Outcome, error) {
	if s.Corners == 0 {
		return method.Lexicographic(ctx, run)
	}
	return method.Outcome{Points: slices.Clip(s.points[:s.Corners])}, nil
}

func (c *checkpointer) coverTask(corners []method.Found, slack []model.Number) method.CoverTask {
	task := method.CoverTask{Corners: corners, Slack: slack}
	texts := lo.Map(slack, func(n model.Number, _ int) string { return exactText(n) })
	if slices.Equal(c.cover.Slack, texts) {
		task.Known = method.CoverState{Points: c.cover.points[c.cover.Corners:], Empty: c.cover.Empty}
	}
	task.Save = func(current func() method.CoverState) {
		c.offer(func() (checkpoint Checkpoint) {
			state := current()
			saved := savedCover{Corners: len(corners), Slack: texts, Empty: state.Empty}
			for n, f := range slices.Concat(corners, state.Points) {
				checkpoint.Solutions = append(checkpoint.Solutions, formatSolution(f.Solution))
				if !f.Proven {
					saved.Near = append(saved.Near, n)
				}
			}
			checkpoint.Cover, _ = json.Marshal(saved) // numbers and text cannot fail
			return checkpoint
		})
	}
	return task
}
