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

	"github.com/ecofront/ecofront/engine/dominance"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/zone"
	"github.com/ecofront/ecofront/engine/model"
)

const (
	// lanes is the number of parts into which a round is cut, and so the most threads it can use.
	// It is a power of two.
	lanes = 8
	// A round takes a share of the open zones. In a larger one, more zones find the same point.
	roundShare = 2
)

// CoverTask steers the search for a short list.
type CoverTask struct {
	// Corners are the lexicographic optima, and Slack is in the objectives' scaled units.
	Corners []Found
	Slack   []model.Number
	// Known is what an earlier search with the same corners and slack established.
	Known CoverState
	// Save, if not nil, is offered the way to the current state at the start and after each round. That way
	// may be taken only at once, or after the search.
	Save func(current func() CoverState)
}

// CoverState is what a search for a short list has established.
type CoverState struct {
	// Points follow the corners, in the order in which they were taken.
	Points []Found
	// Empty holds the corners of empty zones, on the search's grid.
	Empty [][]int64
}

type cover struct {
	task  CoverTask
	slack []int64
	// low is the ideal point, and high the worst of the points so far.
	low, high []int64
	region    *zone.Region
	reaches   dominance.Index[struct{}] // the points less the slack
	gaps      []gap                     // the narrowest first
	points    []Found
}

// gap is an open zone with an estimate of its sides.
type gap struct {
	*zone.Zone
	widths []float64
	volume float64
}

func newCover(task CoverTask, slack []int64) *cover {
	s := &cover{task: task, slack: slack}
	s.low, s.high = span(task.Corners)
	s.region, _ = zone.NewRegion(wholeSpace(len(slack)))
	for _, f := range task.Corners {
		s.add(Found{f.Candidate, true})
	}
	for _, f := range task.Known.Points {
		s.add(f)
	}
	for _, box := range task.Known.Empty {
		s.region.Prove(box)
	}
	return s
}

func (s *cover) save() {
	if s.task.Save != nil {
		s.task.Save(func() CoverState { return CoverState{s.points[len(s.task.Corners):], s.region.Empty()} })
	}
}

// answer is what a probe has learnt of a gap.
type answer struct {
	// Found has no candidate if the gap is empty.
	Found
	// empty holds the corners of parts of the gap that hold no solution.
	empty [][]int64
}

// nondominated is the answer of a subproblem whose optimum, if it has one, is nondominated.
func nondominated(c *program.Candidate, err error) (answer, error) {
	return answer{Found: Found{c, true}}, err
}

type probe func(ctx context.Context, worker *Run, lane int, g gap) (answer, error)

func (s *cover) search(ctx context.Context, run *Run, find probe) error {
	s.save()
	for round := s.nextRound(); len(round) > 0; round = s.nextRound() {
		answers := make([]answer, len(round))
		shares := share(round)
		err := run.EachOf(ctx, len(shares), func(ctx context.Context, worker *Run, lane int) (err error) {
			for _, n := range shares[lane] {
				answers[n], err = find(ctx, worker, lane, round[n])
				if err != nil {
					break
				}
			}
			return err
		})
		if err = s.enter(round, answers, err); err != nil {
			s.gaps = append(s.gaps, round...)
			return err
		}
		s.save()
		open, all := s.region.Counts()
		run.Report(len(s.points), float64(all-open)/float64(all))
	}
	return nil
}

// enter takes in a round's answers. After a failure, one that is missing proves nothing.
func (s *cover) enter(round []gap, answers []answer, failure error) error {
	for n, a := range answers {
		// An answer on the border of a zone may lie just outside it, and still split it.
		if a.Candidate != nil && (s.reaches.Cover(a.Point) == nil || round[n].Open()) {
			s.add(a.Found)
		}
		for _, box := range a.empty {
			s.region.Prove(box)
		}
	}
	if failure != nil {
		return failure
	}
	for n, a := range answers {
		if a.Candidate == nil {
			s.region.Prove(round[n].Upper)
		} else if round[n].Open() {
			return errInconsistent
		}
	}
	return nil
}

func (s *cover) nextRound() (round []gap) {
	open, _ := s.region.Counts()
	for len(s.gaps) > 0 && len(round) < max(lanes, open/roundShare) {
		if g := s.gaps[len(s.gaps)-1]; g.Open() {
			round = append(round, g)
		}
		s.gaps = s.gaps[:len(s.gaps)-1]
	}
	return round
}

// share halves a round again and again, along one objective after another, and returns the places
// of each lane's zones. So a lane keeps to one part of the front, where its solver is warm.
func share(round []gap) [][]int {
	shares := [][]int{make([]int, len(round))}
	for n := range round {
		shares[0][n] = n
	}
	for axis := 0; ; axis = (axis + 1) % len(round[0].Upper) {
		for _, places := range shares {
			slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(round[a].Upper[axis], round[b].Upper[axis]) })
		}
		if len(shares) == lanes {
			return shares
		}
		var halves [][]int
		for _, places := range shares {
			halves = append(halves, places[:len(places)/2], places[len(places)/2:])
		}
		shares = halves
	}
}

func (s *cover) add(c Found) {
	s.points = append(s.points, c)
	reach := slices.Clone(c.Point)
	for i, v := range c.Point {
		reach[i] -= s.slack[i]
		s.high[i] = max(s.high[i], v)
	}
	s.reaches.Insert(reach, struct{}{})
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
