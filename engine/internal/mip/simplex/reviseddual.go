package simplex

// The dual method of the revised form. It updates the steepest-edge norms instead of computing them,
// and its ratio test has Harris's tolerance as well as long steps. After a run of pivots that gain
// nothing it shifts the costs at random, which leaves no ties to stall on; the primal method then makes
// up for the shifts.
//
// References: Forrest and Goldfarb, "Steepest-edge simplex algorithms for linear programming",
// Mathematical Programming 57 (1992).

import (
	"math"

	"github.com/ecofront/ecofront/engine/internal/mip/lu"
)

const (
	// patience is the number of pivots in a row without gain that counts as stalling.
	patience = 20
	// leastNorm keeps a norm that rounding has eaten away from ruling the choice of rows.
	leastNorm = 1e-4
)

func (t *revised) Dual(cutoff float64, limit int) (Status, Step) {
	status, step := t.dual(cutoff, limit)
	if t.unshift() && status == Optimal {
		return t.Optimise(cutoff)
	}
	return status, step
}

// dual leaves the costs shifted.
func (t *revised) dual(cutoff float64, limit int) (Status, Step) {
	w := t.work.sparse
	t.catchUp()
	t.listAll()
	idle := 0
	for n := 0; n < limit && t.work.goesOn(n); n++ {
		if t.Objective() > cutoff {
			if !w.shifted || t.prove(t, Step{}, 1) > cutoff {
				return CutOff, Step{}
			}
			cutoff += 2 * (t.Objective() - cutoff)
		}
		r, excess := t.leavingRow()
		if r < 0 {
			return Optimal, Step{}
		}
		room := cutoff - t.Objective()
		if w.shifted {
			room = math.Inf(1)
		}
		t.loadRow(r)
		q, status, step := t.ratioTest(r, excess, room)
		if q < 0 {
			return status, step
		}
		if idle++; math.Abs(t.reduced[q]) > dualTolerance {
			idle = 0
		}
		if !t.dualPivot(r, q, excess < 0) || t.factors.Worn() {
			t.renew()
		}
		if idle > patience {
			t.shiftAtRandom()
			idle = 0
		}
	}
	return Stalled, Step{}
}

// renew factorises afresh within the dual method.
func (t *revised) renew() {
	t.factorise()
	t.price()
	t.makeDualFeasible()
	t.evaluate()
	t.listAll()
}

// dualPivot makes the flips of the ratio test and the pivot, unless the factors have drifted.
func (t *revised) dualPivot(r int32, q Variable, toUpper bool) bool {
	w := t.work.sparse
	column := t.loadColumn(q)
	if t.drifted(r, q) {
		return false
	}
	for _, b := range w.breakpoints {
		t.move(b.variable, t.side[b.variable] > 0)
	}
	if len(t.moves) > 0 {
		t.list(t.applyMoves())
	}
	t.updateNorms(r)
	if t.reduced[q]*t.side[q] < 0 {
		t.reduced[q] = 0
	}
	target := [2]float64{t.low[r], t.high[r]}[oneIf(toUpper)]
	t.pivot(r, q, (target-t.value[r])/column.Value[r], toUpper)
	t.list(column)
	return true
}

// updateNorms gives the rows of B⁻¹ the lengths that they have after the loaded pivot in row r.
func (t *revised) updateNorms(r int32) {
	w := t.work.sparse
	overlap, own := w.overlap, 0.0
	overlap.Clear()
	for _, i := range w.inverseRow.Index {
		v := w.inverseRow.Value[i]
		overlap.Value[i], own = v, own+v*v
	}
	overlap.Index = append(overlap.Index, w.inverseRow.Index...)
	t.factors.Solve(overlap, nil)
	column, norm := w.pivotColumn.Value, t.norm
	inverse := 1 / column[r]
	for _, i := range w.pivotColumn.Index {
		ratio := column[i] * inverse
		if norm[i] += ratio * (ratio*own - 2*overlap.Value[i]); norm[i] < leastNorm {
			norm[i] = leastNorm
		}
	}
	norm[r] = max(leastNorm, own*inverse*inverse)
}

// excess returns how far the variable of row r has to rise (or, if negative, fall).
func (t *revised) excess(r int32) float64 {
	x := t.value[r]
	if below := t.low[r] - x; below > primalTolerance && below > noise*math.Abs(x) {
		return below
	}
	if above := x - t.high[r]; above > primalTolerance && above > noise*math.Abs(x) {
		return -above
	}
	return 0
}

// listAll lists the rows that are out of bounds.
func (t *revised) listAll() {
	w := t.work.sparse
	for _, r := range w.violated {
		w.listed[r] = false
	}
	w.violated = w.violated[:0]
	for r := range int32(len(t.basic)) {
		if t.excess(r) != 0 {
			w.violated, w.listed[r] = append(w.violated, r), true
		}
	}
}

// list adds the rows that a change has put out of bounds.
func (t *revised) list(change *lu.Vector) {
	w := t.work.sparse
	value, low, high := t.value, t.low[:len(t.value)], t.high[:len(t.value)]
	for _, r := range change.Index {
		if x := value[r]; (low[r]-x > primalTolerance || x-high[r] > primalTolerance) && !w.listed[r] {
			w.violated, w.listed[r] = append(w.violated, r), true
		}
	}
}

// leavingRow returns the listed row whose variable is furthest out of bounds for the row's norm, with
// its excess. The row is -1 if there is none.
func (t *revised) leavingRow() (best int32, excess float64) {
	w := t.work.sparse
	best = -1
	score, kept := -1.0, w.violated[:0]
	for _, r := range w.violated {
		e := t.excess(r)
		if e == 0 {
			w.listed[r] = false
			continue
		}
		if kept = append(kept, r); e*e > score*t.norm[r] {
			best, excess, score = r, e, e*e/t.norm[r]
		}
	}
	w.violated = kept
	return best, excess
}

// makeDualFeasible flips each variable whose reduced cost has the wrong sign, or shifts its cost if it
// lacks the other bound.
func (t *revised) makeDualFeasible() {
	side := t.side
	for j, d := range t.reduced {
		switch v := Variable(j); {
		case d*side[v] >= -optimalityTolerance:
		case t.Upper[v]-t.Lower[v] <= math.MaxFloat64:
			t.move(v, d < 0)
		default:
			t.shift(v, -2*d)
		}
	}
	for _, v := range t.free {
		if t.isFree(v) && math.Abs(t.reduced[v]) > optimalityTolerance {
			t.shift(v, -t.reduced[v])
		}
	}
}

func (t *revised) shift(v Variable, by float64) {
	w := t.work.sparse
	t.reduced[v] += by
	w.shifts[v], w.shifted = w.shifts[v]+by, true
}

func (t *revised) shiftAtRandom() {
	for v, side := range t.side {
		if side != 0 && t.reduced[v]*side < perturbation {
			t.shift(Variable(v), side*perturbation*(1+t.work.random.Float64()))
		}
	}
}

// unshift restores the true costs, and reports whether they had been shifted.
func (t *revised) unshift() bool {
	w := t.work.sparse
	if !w.shifted {
		return false
	}
	clear(w.shifts[:len(t.Lower)])
	w.shifted = false
	t.price()
	return true
}

func (t *revised) Penalties(v Variable) (down, up float64) {
	t.loadRow(t.row[v])
	row := &t.work.sparse.pivotRow
	rates := [2]float64{huge, huge}
	for _, j := range t.nonzeros(row) {
		a := row.value[j] * t.side[j]
		way, d := oneIf(a > 0), t.reduced[j]*t.side[j]
		if a = math.Abs(a); a > wornPivot && d < rates[way]*a {
			rates[way] = d / a
		}
	}
	return rates[0], rates[1]
}
