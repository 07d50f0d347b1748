package simplex

// A pivot on row r and column q solves row r for q's variable and substitutes it everywhere else.

import "math"

// Tolerances, for rows and costs scaled to about 1.
const (
	// noise is what remains of an exact zero. Dropping it lets a pivot skip the row.
	noise = 1e-12
	// fineNoise takes its place in a Workspace that is Fine.
	fineNoise = 1e-15
	// primalTolerance is how far a basic variable may lie outside its bounds.
	primalTolerance = 1e-9
	// dualTolerance is how far a reduced cost may have the wrong sign.
	dualTolerance = 1e-11
	// A pivot must exceed wornPivot in a tableau that may have drifted, and freshPivot otherwise.
	wornPivot, freshPivot = 1e-7, 1e-10
	// freshAge is the number of pivots for which a tableau counts as fresh.
	freshAge = 4
)

func (t *tableau) smallestPivot() float64 {
	if t.age < freshAge {
		return freshPivot
	}
	return wornPivot
}

// pivot exchanges the variables of row r and column q. The one that leaves the basis comes to
// rest on its upper bound if toUpper is set, else on its lower.
func (t *tableau) pivot(r rowIndex, q colIndex, toUpper bool) {
	leaving, entering := t.basic[r], t.nonbasic[q]
	t.basic[r], t.nonbasic[q] = entering, leaving
	t.place[entering], t.place[leaving] = r.place(), q.place()
	from := t.at[q]
	t.rest(q, toUpper)

	row := t.row(r)
	inverse := 1 / row[q]
	step := (t.at[q] - t.value[r]) * inverse
	row[q] = 0
	cell, stride, value := t.cell, t.stride, t.value
	column := t.work.column[:len(value)]
	rows, count := t.work.rows, 0
	zero := [2]float64{noise, fineNoise}[oneIf(t.work.Fine)]
	for i, n := 0, int(q); i < len(column); i, n = i+1, n+stride {
		f := cell[n]
		cell[n] = 0
		value[i] += f * step
		column[count], rows[count] = f, int32(i)
		count += oneIf(math.Abs(f) > zero)
	}
	value[r] = from + step
	row[q] = -1
	eliminate(cell, column[:count], rows, row, -inverse)

	t.age++
	t.work.Pivots++
	t.work.Cells += int64(len(cell))
}

// load writes the tableau in which all rows are basic, leaving the nonbasic values unset.
func (t *tableau) load() {
	clear(t.cell)
	clear(t.side)
	clear(t.at)
	for j := range t.width {
		t.nonbasic[j], t.place[j] = Variable(j), j.place()
	}
	for i := range t.Rows {
		v, r := t.RowVariable(i), rowIndex(i)
		t.basic[r], t.place[v] = v, r.place()
		row := t.row(r)
		for n, j := range t.Rows[i].Index {
			row[j] = t.Rows[i].Value[n]
		}
	}
}

// Recompute derives the reduced costs and the basic values from the cells, the weights and the
// nonbasic values, which undoes cost shifts and the drift of updating.
func (t *tableau) Recompute() {
	t.price()
	// The cells relate the rows without their constants.
	nonbasic := t.work.column[:t.stride]
	copy(nonbasic, t.at)
	for j, v := range t.nonbasic {
		nonbasic[j] -= t.constant(v)
	}
	for r := range t.height {
		t.value[r] = dot(t.row(r), nonbasic) + t.constant(t.basic[r])
	}
	t.value[t.height] = 0
	for i := range t.Rows {
		if w := t.Rows[i].Weight; w != 0 {
			t.value[t.height] += w * t.Value(t.RowVariable(i))
		}
	}
}

func (t *tableau) constant(v Variable) float64 {
	if i := int(v) - len(t.Origin); i >= 0 {
		return t.Rows[i].Constant
	}
	return 0
}

// price derives the reduced costs from the weighted rows.
func (t *tableau) price() {
	reduced := t.row(t.height)
	clear(reduced)
	for i := range t.Rows {
		w, p := t.Rows[i].Weight, t.place[t.RowVariable(i)]
		switch {
		case w == 0:
		case p.basic():
			addScaled(reduced, t.row(p.row()), w)
		default:
			reduced[p.col()] += w
		}
	}
}

// Refactor computes the tableau afresh from the problem, by Gauss-Jordan elimination with
// partial pivoting, for the same basis as far as that is regular.
func (t *tableau) Refactor() {
	variables := len(t.Lower)
	lower, upper := append([]float64(nil), t.Lower...), append([]float64(nil), t.Upper...)
	wasBasic, wasUpper := make([]bool, variables), make([]bool, variables)
	for v, p := range t.place {
		wasBasic[v], wasUpper[v] = p.basic(), !p.basic() && t.side[p.col()] < 0
	}
	t.resize(len(t.Rows), len(t.Origin), variables)
	copy(t.Lower, lower)
	copy(t.Upper, upper)
	t.load()
	for j := range t.width {
		if !wasBasic[j] || t.work.Context.Err() != nil {
			continue
		}
		best, largest := rowIndex(-1), wornPivot
		for r := range t.height {
			if a := math.Abs(t.entry(r, j)); a > largest && !wasBasic[t.basic[r]] {
				best, largest = r, a
			}
		}
		if best >= 0 {
			t.pivot(best, j, false)
		}
	}
	t.loose, t.age = false, 0
	for j := range t.width {
		t.rest(j, wasUpper[t.nonbasic[j]])
	}
	t.Recompute()
}
