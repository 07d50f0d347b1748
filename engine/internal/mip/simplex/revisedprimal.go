package simplex

// The primal method of the revised form, for a change of the objective and for rays. It prices by
// steepest edge, measured in the variables that were nonbasic when the measuring began. After a run of
// pivots that gain nothing it widens the basic variables' bounds at random, which leaves no ties to stall
// on; the dual method then makes up for the widening.

import "math"

// widening is the size of the random changes of bounds that end a stall.
const widening = 1e-6

// edges holds the squared length of each nonbasic variable's edge, in the variables marked in reference.
type edges struct {
	length    []float64
	reference []bool
}

func (t *revised) Optimise(cutoff float64) (Status, Step) {
	limit := 1000 + 20*len(t.basic) + len(t.Origin)
	for round := 0; round < rounds && t.work.Context.Err() == nil; round++ {
		status, step := t.optimiseOnce(cutoff, limit<<(round/2))
		if status != Stalled || !t.work.goesOn(0) {
			return status, step
		}
		t.Refactor()
	}
	return Stalled, Step{}
}

// optimiseOnce also returns Stalled if undoing the widening has left the basis out of bounds.
func (t *revised) optimiseOnce(cutoff float64, limit int) (Status, Step) {
	if !t.feasible() {
		t.makeDualFeasible()
		if t.work.sparse.shifted {
			cutoff = math.Inf(1)
		}
		status, step := t.dual(cutoff, limit)
		if t.unshift(); status != Optimal {
			return status, step
		}
	}
	return t.primal(limit, optimalityTolerance)
}

func (t *revised) Polish() {
	t.price()
	if status, _ := t.primal(polishPivots, noise); status != Optimal && !t.feasible() {
		t.Optimise(math.Inf(1))
	}
}

func (t *revised) feasible() bool {
	t.catchUp()
	t.listAll()
	return len(t.work.sparse.violated) == 0
}

// primal runs from a feasible basis for at most limit pivots.
func (t *revised) primal(limit int, tolerance float64) (Status, Step) {
	if !t.improvable(tolerance) {
		return Optimal, Step{}
	}
	t.measureEdges()
	before := t.work.Pivots
	status, step := t.descend(limit, tolerance)
	if t.work.Pivots-before > patience {
		for r := range t.norm {
			t.norm[r] = 1
		}
	}
	if t.restAll(); status == Optimal && !t.feasible() {
		return Stalled, Step{}
	}
	return status, step
}

func (t *revised) improvable(tolerance float64) bool {
	side := t.side
	for v, d := range t.reduced {
		if d*side[v] < -tolerance {
			return true
		}
	}
	return t.freeEntering(tolerance) >= 0
}

// descend is primal, and may leave the variables on widened bounds.
func (t *revised) descend(limit int, tolerance float64) (Status, Step) {
	idle, widened := 0, false
	for n := 0; n < limit && t.work.goesOn(n); n++ {
		q := t.enteringVariable(tolerance)
		if q < 0 {
			return Optimal, Step{}
		}
		way := -math.Copysign(1, t.reduced[q])
		t.loadColumn(q)
		r, length := t.blockingRow(way)
		switch span := [2]float64{t.at[q] - t.Lower[q], t.Upper[q] - t.at[q]}[oneIf(way > 0)]; {
		case r < 0 && math.IsInf(span, 1):
			return Unbounded, Step{column: colIndex(q), length: way}
		case span <= length:
			t.move(q, way > 0)
			t.catchUp()
			continue
		}
		sound := t.primalPivot(r, q, way, length)
		if sound && widened {
			t.widen(r)
		}
		if idle++; length > primalTolerance {
			idle = 0
		}
		if renew := !sound || t.factors.Worn(); renew || idle > patience {
			if renew && !t.renewPrimal() {
				break
			}
			widened, idle = widened || idle > patience, 0
			for r := range int32(oneIf(widened) * len(t.basic)) {
				t.widen(r)
			}
		}
	}
	return Stalled, Step{}
}

// renewPrimal factorises afresh within the primal method, and reports whether the basis was regular.
func (t *revised) renewPrimal() bool {
	regular := t.factorise()
	t.evaluate()
	t.price()
	return regular
}

// widen gives the variable of row r some room on either side, unless it is fixed.
func (t *revised) widen(r int32) {
	if x := t.value[r]; t.low[r] < t.high[r] {
		room := widening * (1 + t.work.random.Float64())
		if x-t.low[r] < widening {
			t.low[r] = x - room
		}
		if t.high[r]-x < widening {
			t.high[r] = x + room
		}
	}
}

// primalPivot exchanges q, whose column is loaded, for the variable of row r, unless the factors have drifted.
func (t *revised) primalPivot(r int32, q Variable, way, length float64) bool {
	t.loadRow(r)
	if t.drifted(r, q) {
		return false
	}
	t.updateEdges(r, q)
	entry, leaving := t.work.sparse.pivotColumn.Value[r], t.basic[r]
	end := t.value[r] + way*length*entry
	t.pivot(r, q, way*length, entry*way > 0)
	t.at[leaving] = end
	return true
}

func (t *revised) enteringVariable(tolerance float64) Variable {
	if q := t.freeEntering(tolerance); q >= 0 {
		return q
	}
	best, score := Variable(-1), 0.0
	side, length := t.side[:len(t.reduced)], t.work.sparse.edges.length[:len(t.reduced)]
	for v, d := range t.reduced {
		if d *= side[v]; -d*math.Abs(d) > score*length[v] && d < -tolerance {
			best, score = Variable(v), d*d/length[v]
		}
	}
	return best
}

// freeEntering returns the nonbasic variable without bounds that has the largest reduced cost, or -1.
func (t *revised) freeEntering(tolerance float64) Variable {
	best := Variable(-1)
	for _, v := range t.free {
		if d := math.Abs(t.reduced[v]); d > tolerance && t.isFree(v) {
			best, tolerance = v, d
		}
	}
	return best
}

// blockingRow returns the row whose variable first meets a bound as the loaded column moves its way,
// and the length of that move; -1 and infinity if none does.
func (t *revised) blockingRow(way float64) (best int32, length float64) {
	column := t.work.sparse.pivotColumn
	room := func(r int32) (distance, rate float64) {
		if rate = column.Value[r] * way; rate > 0 {
			return t.high[r] - t.value[r], rate
		}
		return t.value[r] - t.low[r], -rate
	}
	best, length = -1, math.Inf(1)
	for _, smallest := range []float64{wornPivot, freshPivot} {
		longest, largest := math.MaxFloat64, smallest
		for _, r := range column.Index {
			if distance, rate := room(r); rate > smallest && distance+primalTolerance/4 < longest*rate {
				longest = max(0, distance+primalTolerance/4) / rate
			}
		}
		for _, r := range column.Index {
			if distance, rate := room(r); rate > largest && distance/rate <= longest {
				best, largest, length = r, rate, max(0, distance)/rate
			}
		}
		if best >= 0 || t.age >= freshAge {
			break
		}
	}
	return best, length
}

// measureEdges begins the measuring.
func (t *revised) measureEdges() {
	e := &t.work.sparse.edges
	e.length, e.reference = resized(e.length, len(t.row)), resized(e.reference, len(t.row))
	for v, r := range t.row {
		e.length[v], e.reference[v] = 1, r == nonbasic
	}
}

// updateEdges gives the edges the lengths that they have after the loaded pivot.
func (t *revised) updateEdges(r int32, q Variable) {
	w := t.work.sparse
	e, column, overlap := &w.edges, w.pivotColumn, w.overlap
	own := float64(oneIf(e.reference[q]))
	overlap.Clear()
	for _, i := range column.Index {
		if v := column.Value[i]; e.reference[t.basic[i]] {
			overlap.Add(i, v)
			own += v * v
		}
	}
	t.factors.SolveTransposed(overlap, nil)
	inverse, entering := 1/column.Value[r], float64(oneIf(e.reference[q]))
	entries := 0
	for _, v := range t.nonzeros(&w.pivotRow) {
		ratio, shared := w.pivotRow.value[v]*inverse, 0.0
		effect := t.matrix.effect(v)
		for _, entry := range effect {
			shared += entry.Value * overlap.Value[entry.Index]
		}
		entries += len(effect)
		length := e.length[v] + ratio*(ratio*own-2*shared)
		if least := leastNorm + entering*ratio*ratio; length < least {
			length = least
		}
		e.length[v] = length
	}
	e.length[t.basic[r]] = max(leastNorm, own*inverse*inverse)
	t.spend(entries)
}
