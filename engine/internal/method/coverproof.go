package method

// What a cover that was stopped has proved. With a slack that is f times as large, every zone's corner
// moves down by f-1 slacks. A zone is empty once its corner has passed the ideal point in some objective,
// or a nondominated point in all of them.

import (
	"math"

	"github.com/ecofront/ecofront/engine/internal/zone"
	"github.com/ecofront/ecofront/engine/model"
)

// Covering is the outcome of a search for a short list.
type Covering struct {
	Outcome
	// Factor times the slack is what the points are proved to keep: 1 for a finished search, and
	// infinite where nothing is proved.
	Factor model.Number
}

func (s *cover) covering(stopped error) Covering {
	const hundredths = 100
	further := 0.0
	for _, g := range s.gaps {
		if stopped != nil && g.Open() {
			further = max(further, s.emptyAfter(g.Zone, further))
		}
	}
	factor := model.Float(math.Ceil(hundredths * (1 + further))).Div(model.Int(hundredths))
	return Covering{Outcome{Points: s.points}, factor}
}

// emptyAfter returns by how many slacks a zone must move to be empty, or any number up to enough.
func (s *cover) emptyAfter(z *zone.Zone, enough float64) float64 {
	slacks := func(i int, to int64) float64 {
		switch {
		case z.Upper[i] <= to:
			return 0
		case z.Upper[i] == zone.Unlimited || s.slack[i] == 0:
			return math.Inf(1)
		}
		return float64(z.Upper[i]-to) / float64(s.slack[i])
	}
	least := math.Inf(1)
	for i, ideal := range s.low {
		least = min(least, slacks(i, ideal))
	}
	for _, f := range s.points {
		if least <= enough {
			break
		}
		most := 0.0
		for i, v := range f.Point {
			most = max(most, slacks(i, v))
		}
		if !f.Proven {
			most += nearShare
		}
		least = min(least, most)
	}
	return least
}
