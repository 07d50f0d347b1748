package compose

import (
	"github.com/samber/lo"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// Featured returns the IDs of the points that a report of the case would highlight or set against today.
func Featured(saved *result.Case) ([]int, error) {
	// The choice rests on the values alone, and putting the solutions into words takes long.
	bare := *saved
	bare.Uncertainty = nil
	bare.Points = mapped(saved.Points, func(p result.Point) result.Point {
		p.Solutions = nil
		return p
	})
	f, err := newFront(&bare, nil)
	if err != nil || len(f.Points) == 0 {
		return nil, err
	}
	points := mapped(f.highlights, func(h document.Highlight) int { return h.Point })
	if f.Today != nil {
		points = append(points, mapped(f.choices(), func(o option) int { return o.point })...)
	}
	return mapped(lo.Uniq(points), func(n int) int { return f.Points[n].ID }), nil
}
