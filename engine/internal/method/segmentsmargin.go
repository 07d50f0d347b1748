package method

// The margin of the quick way to check a piece follows the size of the front. That is known only at the
// end, since the best solution in one objective may at first be far too bad in the other. So the margin
// falls with the envelope, and what was proved with one that has become too wide is proved again.

import (
	"math"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/internal/envelope"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/model"
)

const (
	// smallModel is the number of coefficients in the rows up to which every piece is checked exactly.
	smallModel = 200
	// marginShare is the margin, relative to the size of an objective's values and coefficients. It is
	// a little more than a solver's tolerances.
	marginShare = 4e-9
	// staleMargin is the factor by which the size may fall before the margin must follow.
	staleMargin = 1.25
	// widestMargin is the share of an objective's range beyond which a margin would hide too much.
	widestMargin = 1e-6
)

// margin holds an amount for each objective. It is zero where pieces are checked exactly.
type margin [2]float64

// extent returns the size and the range of each objective between the ends of a front.
func extent(p *program.Program, first, last *envelope.Vertex) (size, span [2]float64) {
	for i, ends := range [2][2]float64{{first.X.Near, last.X.Near}, {last.Y.Near, first.Y.Near}} {
		size[i] = max(math.Abs(ends[0]), math.Abs(ends[1]), p.Objectives[i].Largest)
		span[i] = math.Abs(ends[1] - ends[0])
	}
	return size, span
}

func (s *segmentSearch) extent() (size, span [2]float64) {
	return extent(s.run.Program, s.front.Pieces[0].Edge.From, s.front.Pieces[len(s.front.Pieces)-1].Edge.From)
}

func isLarge(p *program.Program) bool {
	return lo.SumBy(p.Rows, func(r program.Row) int { return len(r.Index) }) > smallModel
}

// fittingMargin returns the margin for the envelope as it is now.
func (s *segmentSearch) fittingMargin() margin {
	size, span := s.extent()
	m := margin{marginShare * size[0], marginShare * size[1]}
	if m[0] > widestMargin*span[0] || m[1] > widestMargin*span[1] {
		return margin{}
	}
	return m
}

func (s *segmentSearch) chooseMargin() {
	if isLarge(s.run.Program) {
		s.margin = s.fittingMargin()
	}
}

// narrowMargin needs the mutex. The last piece rests on the best value of an objective, and not on a margin.
func (s *segmentSearch) narrowMargin() {
	if s.margin == (margin{}) {
		return
	}
	if m := s.fittingMargin(); s.margin[0] > staleMargin*m[0] || s.margin[1] > staleMargin*m[1] {
		s.margin = m
		for n := range len(s.front.Pieces) - 1 {
			s.front.Pieces[n].Mark = nil
		}
	}
}

// Margin returns, for a front with these points that rests on margins or on a solver's tolerances, by how
// much a solution may be better than it in both objectives. The amounts are rounded up to one digit.
func Margin(p *program.Program, points []Found) (amounts []model.Number) {
	corners, _ := envelope.Hull(lo.Map(points, func(f Found, _ int) *envelope.Vertex {
		return envelope.NewVertex(f.Scaled, nil)
	}))
	size, _ := extent(p, corners[0], corners[len(corners)-1])
	for _, s := range size {
		widest := staleMargin * marginShare * s
		unit := math.Pow10(int(math.Floor(math.Log10(widest))))
		amounts = append(amounts, model.Float(math.Ceil(widest/unit)).Mul(model.Float(unit)))
	}
	return amounts
}
