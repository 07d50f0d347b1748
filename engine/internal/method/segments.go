package method

// The front of a mixed-integer program with two objectives is the lower envelope of its slices'
// fronts. The search keeps the exact envelope of the slices that it knows, and asks for each piece of
// it whether any solution lies strictly under it. If one does, its slice is traced and added;
// if none does, the piece is final. The pieces are independent, so they are checked on all threads,
// wide ones first, and those that are final are the checkpoint.
//
// That takes one subproblem for each piece of the front and at most one for each slice. The ε-tabu
// method needs as many but in sequence, and rows that exclude slices. The boxed line method needs two
// lexicographic optima for each box, before the subproblems that confirm its segment.
//
// References: Soylu and Yıldız, "An exact algorithm for biobjective mixed integer linear programming
// problems", Computers & Operations Research 72 (2016); Perini, Boland, Pecin and Savelsbergh, "A
// criterion space method for biobjective mixed integer programming: the boxed line method", INFORMS
// Journal on Computing 32 (2020).

import (
	"context"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/envelope"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
	"github.com/ecofront/ecofront/engine/model"
)

// SegmentTask steers Segments.
type SegmentTask struct {
	// Known is what an earlier run established.
	Known SegmentState
	// Save, if not nil, is offered the way to the current state after each step.
	Save func(current func() SegmentState)
	// Rough is called, on any thread, before each verdict that leaves a margin.
	Rough func()
}

// check is the search under a piece. The parts of a piece that is cut share it.
type check struct{ running, proved bool }

func (c *check) isProved() bool { return c != nil && c.proved }

type piece = envelope.Piece[*check]

type segmentSearch struct {
	agenda
	run    *Run
	task   SegmentTask
	front  envelope.Envelope[*check]
	slices map[string]*knownSlice
	margin margin
	turn   int
	// leftmost is set once nothing can lie left of the envelope.
	leftmost bool
}

type knownSlice struct {
	vertices []*envelope.Vertex
	// traced is closed when the trace has ended, and nil until it begins.
	traced chan struct{}
}

// Segments returns the front of a program with two objectives that are not discrete. The outcome is
// unbounded, without rays, if either of them is.
func Segments(ctx context.Context, run *Run, task SegmentTask) (Outcome, error) {
	s := &segmentSearch{run: run, task: task, slices: map[string]*knownSlice{}}
	s.restore(task.Known)
	bounded, err := s.start(ctx)
	if err == nil && !bounded {
		return Outcome{Unbounded: true}, nil
	}
	s.ended(err)
	if err == nil {
		err = run.Each(ctx, func(ctx context.Context, worker *Run) error {
			return s.drain(func() func() error { return s.next(ctx, worker) }, s.ended)
		})
	}
	outcome, fault := s.outcome()
	if fault != nil {
		return outcome, fault
	}
	return outcome, err
}

// start finds the best value of each objective, which settles what lies left of the envelope and
// under its last piece.
func (s *segmentSearch) start(ctx context.Context) (bounded bool, err error) {
	if s.leftmost {
		s.chooseMargin()
		s.margin = margin{staleMargin * s.margin[0], staleMargin * s.margin[1]} // the widest that the earlier run had
		return true, nil
	}
	var results [2]solver.Result
	var met [2]*program.Candidate
	err = s.run.EachOf(ctx, 2, func(ctx context.Context, worker *Run, i int) (err error) {
		request := solver.Request{Weights: only(i, 2), Found: func(c *program.Candidate) { met[i] = c }}
		results[i], err = worker.Solve(ctx, request)
		return err
	})
	switch {
	case err != nil:
		for _, f := range unproven(met[0], met[1], results[0].Best, results[1].Best) {
			s.add(envelope.NewVertex(f.Scaled, f.Solution))
		}
		return true, err
	case results[0].Status == solver.Unbounded || results[1].Status == solver.Unbounded:
		return false, nil
	case results[0].Best == nil && results[1].Best == nil && len(s.front.Pieces) == 0:
		return true, nil
	case results[0].Best == nil || results[1].Best == nil:
		return true, errInconsistent
	}
	for _, r := range results {
		s.add(envelope.NewVertex(r.Best.Scaled, r.Best.Solution))
	}
	s.leftmost, s.front.Pieces[len(s.front.Pieces)-1].Mark = true, &check{proved: true}
	s.chooseMargin()
	return true, nil
}

// add puts vertices of one slice into the envelope. It needs the mutex.
func (s *segmentSearch) add(vertices ...*envelope.Vertex) {
	if len(vertices) == 0 {
		return
	}
	known := s.sliceOf(vertices[0])
	known.vertices, _ = envelope.Hull(slices.Concat(known.vertices, vertices))
	s.front.Add(known.vertices)
	// What cannot matter now never will, since the envelope only falls.
	known.vertices = slices.DeleteFunc(known.vertices, func(v *envelope.Vertex) bool { return !s.front.Touches(v) })
}

func (s *segmentSearch) sliceOf(v *envelope.Vertex) *knownSlice {
	key := sliceKey(s.run.Program, v.Solution)
	if s.slices[key] == nil {
		s.slices[key] = &knownSlice{}
	}
	return s.slices[key]
}

// checker returns the index of the piece whose check settles piece n. That is the next one for a tail
// that it continues without a drop, since the area under it holds the area under the tail.
func (s *segmentSearch) checker(n int) int {
	if s.front.Pieces[n].Tail() && n+1 < len(s.front.Pieces) && !s.front.Drops(n+1) {
		return n + 1
	}
	return n
}

func (s *segmentSearch) proved(n int) bool {
	if n < 0 {
		return s.leftmost
	}
	return s.front.Pieces[n].Mark.isProved() || s.front.Pieces[s.checker(n)].Mark.isProved()
}

// widestOpen returns the index of the widest piece that waits for its check, or -1.
func (s *segmentSearch) widestOpen(tails bool) int {
	widest, most := -1, -1.0
	for n := range s.front.Pieces {
		p := &s.front.Pieces[n]
		if p.Mark != nil && (p.Mark.running || p.Mark.proved) || p.Tail() && !tails {
			continue
		}
		if width := p.To.Near - p.From.Near; width > most && s.checker(n) == n {
			widest, most = n, width
		}
	}
	return widest
}

// next returns the check of an open piece, or nil if there is none. Gaps are wider than edges, and spread
// the search; but edges get most turns, so that a run that is stopped has segments to show.
func (s *segmentSearch) next(ctx context.Context, worker *Run) func() error {
	const round = 4
	s.turn++
	s.narrowMargin()
	pieces, widest := s.front.Pieces, s.widestOpen(s.turn%round == 0)
	if widest < 0 {
		widest = s.widestOpen(true)
	}
	if widest < 0 {
		return nil
	}
	pieces[widest].Mark = &check{running: true}
	a := area{piece: pieces[widest], margin: s.margin}
	// A margin would hide a nearly level part of the piece's own slice, so that is traced first. The last
	// piece has no check of its own, so the one before it sees to its slice.
	var untraced *envelope.Vertex
	switch last := pieces[len(pieces)-1].Edge.From; {
	case s.margin == margin{}:
	case s.sliceOf(a.Edge.From).traced == nil:
		untraced = a.Edge.From
	case widest+2 == len(pieces) && s.sliceOf(last).traced == nil:
		untraced = last
	}
	if widest+1 < len(pieces) {
		a.floor, _ = pieces[widest+1].Near(a.To)
	}
	return func() error {
		found, err := untraced, error(nil)
		if found == nil {
			found, err = s.under(ctx, worker, a)
		}
		if err == nil && found != nil {
			err = s.follow(ctx, worker, found)
		}
		s.mutex.Lock()
		defer s.mutex.Unlock()
		*a.Mark = check{proved: err == nil && found == nil}
		return err
	}
}

// follow adds the slice of a vertex to the envelope, and the vertex itself should the slice's own
// solver have missed it.
func (s *segmentSearch) follow(ctx context.Context, worker *Run, v *envelope.Vertex) error {
	err := s.trace(ctx, worker, v)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.front.Beyond(v) {
		s.add(v)
	}
	return err
}

func (s *segmentSearch) trace(ctx context.Context, worker *Run, v *envelope.Vertex) error {
	s.mutex.Lock()
	known := s.sliceOf(v)
	earlier, pieces := known.traced, s.front.Pieces
	t := tracer{cuts: s.cuts, margin: s.margin,
		ideal: [2]model.Number{pieces[0].From.Exact, pieces[len(pieces)-1].Edge.From.Y.Exact}}
	if earlier == nil {
		known.traced = make(chan struct{})
		defer close(known.traced)
	}
	s.mutex.Unlock()
	if earlier != nil {
		<-earlier
		return ctx.Err()
	}
	part, err := newSlice(worker, v.Solution)
	if err != nil {
		return err
	}
	defer part.Close()
	t.slice = part
	err = t.trace(ctx)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.add(t.found...)
	return err
}

func (s *segmentSearch) cuts(a, apex, b *envelope.Vertex) bool {
	_, edges := envelope.Hull([]*envelope.Vertex{a, apex, b})
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.front.Beyond(apex) || slices.ContainsFunc(edges, s.front.Cuts)
}

// ended reports the progress, as the share of the first objective's range that is final.
func (s *segmentSearch) ended(error) {
	s.mutex.Lock()
	pieces, done := len(s.front.Pieces), 0.0
	for _, p := range s.front.Pieces {
		if p.Mark.isProved() && !math.IsInf(p.To.Near, 0) {
			done++
		}
	}
	s.mutex.Unlock()
	s.run.Report(pieces, done/float64(max(1, pieces)))
	if s.task.Save != nil {
		s.task.Save(s.state)
	}
}
