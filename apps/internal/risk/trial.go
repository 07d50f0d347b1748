package risk

import (
	"cmp"
	"math"
	"slices"

	"github.com/ecofront/ecofront/data/kind"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

// noise is the share of a value below which a change comes from rounding.
const noise = 0x1p-42

// baseline is what the solutions are at the given figures.
type baseline struct {
	*Held
	// rivals counts the solutions but for today's.
	rivals int
	// given has what the valuer makes of them, and floor for each quantity the least change that counts.
	given []kind.Outcome
	floor []float64
	// behind has, for each solution and objective, how far it is behind the best rival, and gaps the
	// same in floats, solution after solution.
	behind [][]model.Number
	gaps   []float64
	// signs turn a change into a loss.
	signs []float64
	// room has, for each solution and limit, how far its quantity may fall and rise.
	room [][][2]float64
}

func (h *Held) givenFigures() []float64 {
	figures := make([]float64, len(h.Figures))
	for n, f := range h.Figures {
		figures[n] = f.Given
	}
	return figures
}

func (h *Held) newOutcomes() []kind.Outcome {
	width := len(h.Values[0])
	outcomes, values := make([]kind.Outcome, len(h.Values)), make([]float64, len(h.Values)*width)
	for n := range outcomes {
		outcomes[n].Values = values[n*width:][:width:width]
	}
	return outcomes
}

func (h *Held) newBaseline() *baseline {
	b := &baseline{Held: h, rivals: len(h.Values), given: h.newOutcomes(), floor: make([]float64, len(h.Values[0]))}
	if h.HasToday {
		b.rivals--
	}
	h.NewValuer()(h.givenFigures(), b.given)
	for _, o := range b.given {
		for i, v := range o.Values {
			b.floor[i] = max(b.floor[i], noise*math.Abs(v))
		}
	}
	best := make([]model.Number, len(h.Senses))
	for i, sense := range h.Senses {
		sign := 1
		if sense == model.Max {
			sign = -1
		}
		b.signs = append(b.signs, float64(sign))
		best[i] = slices.MinFunc(h.Values[:max(1, b.rivals)], func(x, y []model.Number) int {
			return sign * x[i].Cmp(y[i])
		})[i]
	}
	for n, values := range h.Values {
		behind := make([]model.Number, len(best))
		for i := range best {
			behind[i] = values[i].Sub(best[i]).Mul(model.Float(b.signs[i]))
			b.gaps = append(b.gaps, behind[i].Float64())
		}
		b.behind, b.room = append(b.behind, behind), append(b.room, b.roomOf(n))
	}
	return b
}

func (b *baseline) roomOf(solution int) (room [][2]float64) {
	for _, l := range b.Limits {
		excess := b.Values[solution][l.Quantity].Sub(l.Value).Float64()
		down, up := excess, -excess
		if solution < b.rivals { // it keeps the limit, so only the rounding of a saved value says otherwise
			down, up = max(0, down), max(0, up)
		}
		switch l.Relation {
		case engine.AtMost:
			down = math.Inf(1)
		case engine.AtLeast:
			up = math.Inf(1)
		}
		room = append(room, [2]float64{down + b.floor[l.Quantity], up + b.floor[l.Quantity]})
	}
	return room
}

// change returns by how much an outcome's quantity differs from that at the given figures.
func (b *baseline) change(outcomes []kind.Outcome, solution, quantity int) float64 {
	change := outcomes[solution].Values[quantity] - b.given[solution].Values[quantity]
	if math.Abs(change) <= b.floor[quantity] {
		return 0
	}
	return change
}

// trial is what one draw does to all solutions.
type trial struct {
	// changes has those of the objectives, solution after solution.
	changes []float64
	// best has the least loss of any rival in each objective.
	best     []float64
	paybacks []float64
	verdicts []verdict
}

type verdict struct {
	// broken names a rule or a limit, or is empty.
	broken                     string
	short, onFront, beatsToday bool
}

func (b *baseline) newTrial() trial {
	return trial{
		changes: make([]float64, len(b.gaps)), best: make([]float64, len(b.Senses)),
		paybacks: make([]float64, len(b.Values)), verdicts: make([]verdict, len(b.Values)),
	}
}

// loss returns how far a solution is behind what was the best at the given figures.
func (b *baseline) loss(t *trial, solution, objective int) float64 {
	at := solution*len(b.signs) + objective
	return b.gaps[at] + b.signs[objective]*t.changes[at]
}

// worker turns the figures of a draw into a trial.
type worker struct {
	*baseline
	value    kind.Valuer
	figures  []float64
	outcomes []kind.Outcome
	losses   []float64
	order    *order
	overflow bool
}

func (b *baseline) newWorker() *worker {
	return &worker{
		baseline: b, value: b.NewValuer(), figures: make([]float64, len(b.Figures)), outcomes: b.newOutcomes(),
		losses: make([]float64, len(b.Values)), order: newOrder(len(b.Values), b.rivals),
	}
}

func (w *worker) try(t *trial) {
	w.value(w.figures, w.outcomes)
	w.order.reset()
	for i := range w.signs {
		moved := 0.0
		for n := range w.outcomes {
			change := w.change(w.outcomes, n, i)
			t.changes[n*len(w.signs)+i], moved = change, max(moved, math.Abs(change))
			w.losses[n] = w.loss(t, n, i)
			w.overflow = w.overflow || !finite(w.losses[n])
		}
		t.best[i] = slices.Min(w.losses[:w.rivals])
		if moved > 0 {
			moved = max(w.floor[i], noise*moved)
		}
		w.order.add(w.losses, moved)
	}
	for n, o := range w.outcomes {
		t.verdicts[n] = verdict{
			broken: cmp.Or(o.Broken, w.brokenLimit(n)), short: o.Short != "", onFront: !w.order.dominated(n),
			beatsToday: w.HasToday && w.order.dominates(n, w.rivals),
		}
		t.paybacks[n] = math.Inf(1)
		if o.Saving > noise*o.Investment {
			t.paybacks[n] = o.Investment / o.Saving
		}
	}
}

func (w *worker) brokenLimit(solution int) string {
	for n, room := range w.room[solution] {
		if change := w.change(w.outcomes, solution, w.Limits[n].Quantity); change < -room[0] || change > room[1] {
			return w.Limits[n].Name
		}
	}
	return ""
}
