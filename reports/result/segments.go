package result

import (
	"errors"
	"fmt"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

// Segment is a straight stretch of a front with two objectives. Every point between From and To is
// nondominated, and is reached by mixing the two Solutions, which share their integer values.
type Segment struct {
	// From is the end that is better in the first objective.
	From []model.Number `json:"from"`
	To   []model.Number `json:"to"`
	// An open end is itself dominated. A closed one is among the case's points.
	FromOpen  bool        `json:"from_open,omitempty"`
	ToOpen    bool        `json:"to_open,omitempty"`
	Solutions [2]Solution `json:"solutions"`
}

// Excludes names the open ends, as in "its start", and is empty if both are closed.
func (s *Segment) Excludes() string {
	names := map[[2]bool]string{{true, false}: "its start", {false, true}: "its end", {true, true}: "both ends"}
	return names[[2]bool{s.FromOpen, s.ToOpen}]
}

func (c *Case) takeSegments(m *model.Model, front *engine.Front) {
	c.CornersOnly, c.Margin = front.CornersOnly, front.Margin
	for _, s := range front.Segments {
		solutions := [2]Solution{named(m, s.Solutions[0]), named(m, s.Solutions[1])}
		c.Segments = append(c.Segments, Segment{s.From, s.To, s.FromOpen, s.ToOpen, solutions})
	}
	for _, step := range front.RaySteps {
		c.RaySteps = append(c.RaySteps, named(m, step))
	}
	for _, v := range m.Variables {
		if v.Integer && front.Continuous {
			c.Integers = append(c.Integers, v.Name)
		}
	}
}

func (c *Case) validateSegments() error {
	if len(c.Segments) > 0 && (len(c.Objectives) != 2 || len(c.Points) == 0) {
		return fmt.Errorf("it has segments, with %d objectives and %d points", len(c.Objectives), len(c.Points))
	}
	if len(c.RaySteps) > 0 && (len(c.RaySteps) != len(c.Rays) || len(c.Objectives) != 2 || len(c.Points) == 0) {
		return errors.New("its ray_steps do not fit its rays")
	}
	return nil
}

// markCorners sets CornersOnly in a case that was saved without it and without segments.
func (c *Case) markCorners() {
	if c.Continuous && c.Subset == engine.PointsExtreme && len(c.Segments) == 0 {
		c.CornersOnly = c.CornersOnly || len(c.Points) > 1 || len(c.Objectives) > 2
	}
}
