package choice

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/pareto"
)

// Region is the set of weights, adding up to 1, under which an extreme point ranks first.
type Region struct {
	Point int
	// Weights lie inside the region: under them the point wins alone.
	Weights []float64
	// Least and Most are the range of each objective's weight over the region. They and Corners
	// are nil if the corners are too many to find, which takes many objectives.
	Least, Most []float64
	// Corners span the region. With two objectives they are the ends of an interval, and with
	// three they go round a polygon in the weight triangle.
	Corners [][]float64
}

const maxCorners = 5000

// Winning returns the weights under which a point wins, or false if it wins alone under none,
// because it is not extreme. Of equal points, the first wins.
func (s *Set) Winning(point int) (Region, bool) {
	member, found := slices.BinarySearch(s.members, point)
	if !found {
		return Region{}, false
	}
	r := Region{Point: point, Weights: s.front.WinningWeights(member)}
	if r.Weights == nil {
		return Region{}, false
	}
	r.Corners = s.front.WinningCorners(member, maxCorners)
	if r.Corners == nil {
		return r, true
	}
	r.Least, r.Most = slices.Clone(r.Corners[0]), slices.Clone(r.Corners[0])
	clear(r.Weights)
	for _, corner := range r.Corners {
		for j, w := range corner {
			r.Weights[j] += w / float64(len(r.Corners))
			r.Least[j], r.Most[j] = min(r.Least[j], w), max(r.Most[j], w)
		}
	}
	if s.objectives == 3 {
		angle := func(w []float64) float64 { return math.Atan2(w[1]-r.Weights[1], w[0]-r.Weights[0]) }
		slices.SortFunc(r.Corners, func(a, b []float64) int { return cmp.Compare(angle(a), angle(b)) })
	} else {
		slices.SortFunc(r.Corners, slices.Compare)
	}
	return r, true
}

// Regions returns the region of each extreme point, in the order of the points. With three
// objectives they tile the weight triangle. With many objectives, ask Winning for the few
// points of interest instead.
func (s *Set) Regions() []Region {
	if s.all == nil {
		return nil
	}
	var regions []Region
	for member, support := range s.front.Support() {
		if support == pareto.Extreme {
			r, _ := s.Winning(s.members[member])
			regions = append(regions, r)
		}
	}
	return regions
}

// Knee is a point where the front bends: leaving it gains little and loses much, so it wins
// under a wide range of weights.
type Knee struct {
	Point int
	// Share is the part of all weights under which the point wins, from 0 to 1. With more than
	// three objectives it is estimated from a fixed sample of weights.
	Share float64
}

// Knees returns at most limit knees, the sharpest first. They are the extreme points that are
// not the best in any objective, so a straight or hollow front has none.
func (s *Set) Knees(limit int) []Knee {
	var knees []Knee
	for point, share := range s.shares() {
		if !s.isEnd(point) {
			knees = append(knees, Knee{Point: point, Share: share})
		}
	}
	slices.SortFunc(knees, func(a, b Knee) int { return cmp.Or(compareRounded(b.Share, a.Share), a.Point-b.Point) })
	return knees[:max(0, min(limit, len(knees)))]
}

// isEnd reports whether a point is the best in an objective on which the front varies.
func (s *Set) isEnd(point int) bool {
	for j, rank := range s.all.Keys[point] {
		if rank == 0 && slices.ContainsFunc(s.front.Keys, func(y []int64) bool { return y[j] > 0 }) {
			return true
		}
	}
	return len(s.members) == 1
}

const sampledWeights = 4096

// shares returns the part of all weights that each winning point takes.
func (s *Set) shares() map[int]float64 {
	shares := map[int]float64{}
	if s.objectives <= 3 || s.all == nil {
		for _, r := range s.Regions() {
			shares[r.Point] = r.share()
		}
		return shares
	}
	random := rand.New(rand.NewPCG(1, 1))
	weights := make([]float64, s.objectives)
	for range sampledWeights {
		for j := range weights {
			weights[j] = random.ExpFloat64() // uniform on the simplex, up to scale
		}
		shares[s.members[s.front.Winner(weights)]] += 1.0 / sampledWeights
	}
	return shares
}

// share measures a region of up to three objectives.
func (r Region) share() float64 {
	switch {
	case r.Corners == nil:
		return 0
	case len(r.Weights) < 3:
		return r.Most[0] - r.Least[0]
	}
	// The shoelace formula gives twice the area, and the triangle's own area is a half.
	share, previous := 0.0, r.Corners[len(r.Corners)-1]
	for _, w := range r.Corners {
		share, previous = share+previous[0]*w[1]-previous[1]*w[0], w
	}
	return share
}
