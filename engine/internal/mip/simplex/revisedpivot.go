package simplex

// All that the revised form does with its factors: making them, solving for a row or a column of the
// tableau, and exchanging a variable.

import (
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/mip/lu"
)

func (t *revised) Refactor() {
	t.factorise()
	t.restAll()
	t.price()
}

// factorise factorises the basis that row names, and renumbers the rows. The basic values are then
// to be derived afresh. It reports whether the basis was regular, and has mended it if not.
func (t *revised) factorise() (regular bool) {
	w, columns := t.work.sparse, len(t.Origin)
	w.unit, w.members, w.effects = resized(w.unit, len(t.Rows)), w.members[:0], w.effects[:0]
	for v, r := range t.row {
		if v >= columns {
			w.unit[v-columns] = r != nonbasic
		} else if r != nonbasic {
			w.members, w.effects = append(w.members, Variable(v)), append(w.effects, t.matrix.effect(Variable(v)))
		}
	}
	owners := t.factors.Factorise(w.unit, w.effects, -1, &w.factorising)
	before := t.work.keys
	copy(before, t.norm)
	regular = true
	for r, n := range owners {
		v := Variable(columns + r)
		if n != lu.Unit {
			v, w.members[n] = w.members[n], -1
		}
		t.basic[r], t.norm[r] = v, 1
		if old := t.row[v]; old != nonbasic {
			t.norm[r] = before[old]
		}
		t.row[v], t.side[v], t.low[r], t.high[r] = int32(r), 0, t.Lower[v], t.Upper[v]
	}
	for _, v := range w.members {
		if v >= 0 {
			t.row[v], regular = nonbasic, false
			t.rest(v, false)
		}
	}
	t.age = 0
	t.spend(20 * t.factors.Entries())
	return regular
}

// loadRow works out row r of the tableau.
func (t *revised) loadRow(r int32) {
	w := t.work.sparse
	t.loadInverseRow(r)
	t.multiply(&w.pivotRow, w.inverseRow)
}

func (t *revised) loadInverseRow(r int32) {
	w := t.work.sparse
	w.inverseRow.Clear()
	w.inverseRow.Add(r, 1)
	t.factors.SolveTransposed(w.inverseRow, &w.rowHalf)
}

// loadColumn works out the column of the tableau for the nonbasic variable q.
func (t *revised) loadColumn(q Variable) *lu.Vector {
	w := t.work.sparse
	w.pivotColumn.Clear()
	t.matrix.addEffect(w.pivotColumn, q, 1)
	t.factors.Solve(w.pivotColumn, &w.columnHalf)
	return w.pivotColumn
}

// drifted reports whether the loaded row r and column q disagree on the entry that they share.
func (t *revised) drifted(r int32, q Variable) bool {
	w := t.work.sparse
	a, b := w.pivotRow.value[q], w.pivotColumn.Value[r]
	return b == 0 || math.Abs(a-b) > 1e-7*math.Abs(b) && t.factors.Updates() > 0
}

// pivot moves q by step and exchanges it for the variable of row r, which comes to rest on its upper
// bound if toUpper is set. The row and the column are loaded.
func (t *revised) pivot(r int32, q Variable, step float64, toUpper bool) {
	w, leaving := t.work.sparse, t.basic[r]
	column := w.pivotColumn
	for _, i := range column.Index {
		t.value[i] += step * column.Value[i]
	}
	rate := t.reduced[q] / w.pivotRow.value[q]
	if rate != 0 {
		w.pivotRow.addTo(t.reduced, -rate)
	}
	t.reduced[q], t.reduced[leaving] = 0, rate
	t.basic[r], t.row[q], t.row[leaving], t.side[q] = q, r, nonbasic, 0
	t.value[r], t.low[r], t.high[r] = t.at[q]+step, t.Lower[q], t.Upper[q]
	t.rest(leaving, toUpper)
	t.factors.Exchange(r, -1, w.columnHalf, column.Value[r], w.rowHalf)
	t.age++
	t.work.Pivots++
	t.spend(w.pivotRow.all + 10*(len(column.Index)+len(w.inverseRow.Index)))
}

func (t *revised) rowCosts(into []float64, step Step, costs float64) {
	columns := len(t.Origin)
	for i, d := range t.reduced[columns:] {
		into[i] = costs * d
	}
	if step.length != 0 {
		t.loadInverseRow(int32(step.row))
		y := t.work.sparse.inverseRow
		for _, i := range y.Index {
			into[i] += step.length * y.Value[i]
		}
	}
	for i, r := range t.row[columns:] {
		if r != nonbasic {
			into[i] = step.length * float64(oneIf(r == int32(step.row)))
		}
	}
}

func (t *revised) Ray(step Step) []float64 {
	ray, q := make([]float64, len(t.Lower)), Variable(step.column)
	ray[q] = step.length
	column := t.loadColumn(q)
	for _, r := range column.Index {
		ray[t.basic[r]] = step.length * column.Value[r]
	}
	return slices.Clip(ray[:len(t.Origin)])
}
