package method

// From the envelope to the outcome, and to a checkpoint and back.

import (
	"cmp"
	"context"
	"slices"
	"sort"

	"github.com/ecofront/ecofront/engine/internal/envelope"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/model"
)

// Segment is a stretch of the front between two solutions with the same integer values.
type Segment struct {
	Ends [2]*program.Candidate
	// Open marks an end that is itself dominated.
	Open [2]bool
}

// SegmentState is what Segments has established.
type SegmentState struct {
	// Candidates are the vertices that the envelope rests on.
	Candidates []*program.Candidate
	// Final holds the stretches of the first objective over which the envelope is the front, in rising
	// order. The first begins at minus infinity once the best value of each objective is known.
	Final [][2]model.Number
}

func (s *segmentSearch) state() (state SegmentState) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	seen := map[*envelope.Vertex]bool{nil: true}
	for n, p := range s.front.Pieces {
		for _, v := range []*envelope.Vertex{p.Edge.From, p.Edge.To} {
			if !seen[v] {
				seen[v] = true
				state.Candidates = append(state.Candidates, &program.Candidate{Scaled: v.Values(), Solution: v.Solution})
			}
		}
		if n == 0 && s.leftmost {
			state.Final = append(state.Final, [2]model.Number{model.Inf(-1), p.From.Exact})
		}
		switch {
		case !s.proved(n):
		case s.proved(n - 1):
			state.Final[len(state.Final)-1][1] = p.To.Exact
		default:
			state.Final = append(state.Final, [2]model.Number{p.From.Exact, p.To.Exact})
		}
	}
	return state
}

func (s *segmentSearch) restore(state SegmentState) {
	var keys []string
	bySlice := map[string][]*envelope.Vertex{}
	for _, c := range state.Candidates {
		key := sliceKey(s.run.Program, c.Solution)
		if bySlice[key] == nil {
			keys = append(keys, key)
		}
		bySlice[key] = append(bySlice[key], envelope.NewVertex(c.Scaled, c.Solution))
	}
	for _, key := range keys {
		s.add(bySlice[key]...)
	}
	final := state.Final
	s.leftmost = len(keys) > 0 && len(final) > 0 && final[0][0].IsInf()
	for n, p := range s.front.Pieces {
		at := sort.Search(len(final), func(i int) bool { return final[i][1].Cmp(p.To.Exact) >= 0 })
		if at < len(final) && final[at][0].Cmp(p.From.Exact) <= 0 {
			s.front.Pieces[n].Mark = &check{proved: true}
		}
	}
}

// outcome returns the closed ends and isolated points, and the segments that are final. A point is
// proven if the pieces on both sides of it are.
func (s *segmentSearch) outcome() (outcome Outcome, err error) {
	s.front.Straighten(func(a, b *check) bool { return a.isProved() == b.isProved() })
	// starts and ends are the solutions at the ends of each piece, checked against the model.
	pieces := s.front.Pieces
	starts, ends := make([]*program.Candidate, len(pieces)), make([]*program.Candidate, len(pieces))
	err = s.run.EachOf(context.Background(), len(pieces), func(_ context.Context, _ *Run, n int) (err error) {
		p := pieces[n]
		if p.Tail() {
			starts[n], err = s.run.Program.Check(p.Edge.From.Solution)
			return err
		}
		if starts[n], err = s.run.Program.Check(p.Vertex(p.From).Solution); err != nil || !s.proved(n) {
			return err
		}
		if next := pieces[n+1]; next.Edge.From != p.Edge.To || next.From.Cmp(p.Edge.To.X) != 0 {
			ends[n], err = s.run.Program.Check(p.Vertex(p.To).Solution)
		}
		return err
	})
	if err != nil {
		return outcome, err
	}
	for n, p := range pieces {
		if s.front.Closed(n) {
			outcome.Points = append(outcome.Points, Found{starts[n], s.proved(n-1) && s.proved(n)})
		}
		if !p.Tail() && s.proved(n) {
			outcome.Segments = append(outcome.Segments, Segment{
				Ends: [2]*program.Candidate{starts[n], cmp.Or(ends[n], starts[n+1])},
				Open: [2]bool{!s.front.Closed(n), s.front.Drops(n + 1)},
			})
		}
	}
	return outcome, nil
}

// Edges returns the segments between neighbouring vertices of a linear program's front.
func Edges(vertices []Found) (segments []Segment) {
	vertices = slices.Clone(vertices)
	slices.SortFunc(vertices, func(a, b Found) int { return compareVectors(a.Scaled, b.Scaled) })
	for n := 1; n < len(vertices); n++ {
		segments = append(segments, Segment{Ends: [2]*program.Candidate{vertices[n-1].Candidate, vertices[n].Candidate}})
	}
	return segments
}
