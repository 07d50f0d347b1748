package method

// A point s covers y if s ≤ y + slack. What a set of points leaves uncovered is a union of zones,
// those of the points less the slack. So it is enough to take a zone, and either to find a
// nondominated point in it or to prove it empty, until none is left. With no slack this gives
// the whole front.
//
// Zones are taken in rounds, the widest first, and the answers are entered in that order. So what
// is asked depends only on the answers, not on when they came.

import (
	"cmp"
	"context"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/zone"
)

// roundSize is the number of zones in a round, and so the most threads that a cover can use.
const roundSize = 8

type cover struct {
	slack []int64
	// low is the ideal point, and high the worst of the points so far.
	low, high []int64
	region    *zone.Region
	reaches   zone.Index[struct{}] // the points less the slack, negated
	gaps      []gap                // the narrowest first
	points    []Found
}

// gap is an open zone with an estimate of its sides.
type gap struct {
	*zone.Zone
	widths []float64
	volume float64
}

// newCover starts from the lexicographic optima.
func newCover(corners []Found, slack []int64) *cover {
	s := &cover{slack: slack}
	s.low, s.high = span(corners)
	s.region, _ = zone.NewRegion(wholeSpace(len(slack)))
	for _, f := range corners {
		s.add(f.Candidate)
	}
	return s
}

// probe returns a nondominated point in the gap, which has that place in its round, or nil if the
// gap is empty.
type probe func(ctx context.Context, worker *Run, place int, g gap) (*program.Candidate, error)

func (s *cover) search(ctx context.Context, run *Run, find probe) error {
	for round := s.nextRound(); len(round) > 0; round = s.nextRound() {
		answers := make([]*program.Candidate, len(round))
		err := run.EachOf(ctx, len(round), func(ctx context.Context, worker *Run, n int) (err error) {
			answers[n], err = find(ctx, worker, n, round[n])
			return err
		})
		for _, c := range answers {
			if c != nil && !s.reaches.Covers(negated(c.Point)) {
				s.add(c)
			}
		}
		if err != nil {
			return err
		}
		for n, c := range answers {
			if c == nil {
				s.region.Prove(round[n].Upper)
			} else if round[n].Open() {
				return errInconsistent
			}
		}
		open, all := s.region.Counts()
		run.Report(len(s.points), float64(all-open)/float64(all))
	}
	return nil
}

func (s *cover) nextRound() (round []gap) {
	for len(s.gaps) > 0 && len(round) < roundSize {
		if g := s.gaps[len(s.gaps)-1]; g.Open() {
			round = append(round, g)
		}
		s.gaps = s.gaps[:len(s.gaps)-1]
	}
	return round
}

func (s *cover) add(c *program.Candidate) {
	s.points = append(s.points, Found{Candidate: c, Proven: true})
	reach := slices.Clone(c.Point)
	for i, v := range c.Point {
		reach[i] -= s.slack[i]
		s.high[i] = max(s.high[i], v)
	}
	s.reaches.Insert(negated(reach), struct{}{})
	opened, _ := s.region.Add(reach)
	for _, z := range opened {
		g := s.measure(z)
		if g.volume == 0 {
			s.region.Prove(z.Upper)
			continue
		}
		at, _ := slices.BinarySearchFunc(s.gaps, g, func(a, b gap) int {
			return cmp.Or(cmp.Compare(a.volume, b.volume), slices.Compare(a.Upper, b.Upper))
		})
		s.gaps = slices.Insert(s.gaps, at, g)
	}
}

// measure gives no volume to a zone that lies beyond the ideal point, and so is empty.
func (s *cover) measure(z *zone.Zone) gap {
	g := gap{Zone: z, volume: 1}
	for i, u := range z.Upper {
		if u <= s.low[i] {
			return gap{Zone: z}
		}
		g.widths = append(g.widths, zoneWidth(z, i, s.low[i], s.high[i]))
		g.volume *= g.widths[i]
	}
	return g
}
