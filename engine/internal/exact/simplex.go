package exact

// A bounded simplex method on a dense tableau. Columns and rows are both variables, and the tableau
// expresses the basic ones in the others. The first phase drives one basic variable after another
// into its bounds, the second lowers the objective. Bland's rule keeps both from cycling.
//
// References: Dutertre and de Moura, "A fast linear-arithmetic solver for DPLL(T)", CAV 2006.

import (
	"math"

	"github.com/ecofront/ecofront/engine/model"
)

// mostCells bounds the memory of a tableau, whatever the budget.
const mostCells = 1 << 23

type tableau struct {
	*budget
	lower, upper, value []model.Number // of the columns, then of the rows
	basic, nonbasic     []int
	// cell has a row for each basic variable, and then the reduced costs.
	cell [][]model.Number
}

// relaxed is the outcome of a linear program. Without x it is infeasible; with a ray, unbounded.
type relaxed struct{ x, ray []model.Number }

// relax minimises the costs without regard to integrality. It starts near the hint, if there is one.
func relax(
	b *budget, variables []model.Variable, rows []model.Row, costs []model.Term, hint []float64,
) (relaxed, error) {
	room := func() []model.Number { return make([]model.Number, 0, len(variables)+len(rows)) }
	t := &tableau{budget: b, lower: room(), upper: room(), value: room(), nonbasic: make([]int, 0, len(variables))}
	place := make([]int, len(variables))
	for j, v := range variables {
		start := Smaller(Larger(model.Number{}, v.Lower), v.Upper)
		if hint != nil {
			start = nearestBound(v, hint[j])
		}
		t.lower, t.upper, t.value = append(t.lower, v.Lower), append(t.upper, v.Upper), append(t.value, start)
		place[j] = len(t.nonbasic)
		if !fixed(v) {
			t.nonbasic = append(t.nonbasic, j)
		}
	}
	cells := int64(len(rows)+1) * int64(len(t.nonbasic))
	if b.left -= cells; b.left < 0 || cells > mostCells {
		return relaxed{}, ErrTooCostly
	}
	add := func(terms []model.Term) {
		cells := make([]model.Number, len(t.nonbasic))
		for _, term := range terms {
			if !fixed(variables[term.Variable]) {
				cells[place[term.Variable]] = term.Coefficient
			}
		}
		t.cell = append(t.cell, cells)
	}
	for _, row := range rows {
		add(row.Terms)
		t.basic = append(t.basic, len(t.value))
		t.lower, t.upper = append(t.lower, row.Lower), append(t.upper, row.Upper)
		t.value = append(t.value, ValueAt(row.Terms, t.value))
	}
	add(costs)
	if feasible, err := t.satisfy(); !feasible {
		return relaxed{}, err
	}
	ray, err := t.minimise()
	if ray != nil {
		ray = ray[:len(variables)]
	}
	return relaxed{t.value[:len(variables)], ray}, err
}

func nearestBound(v model.Variable, x float64) model.Number {
	switch {
	case v.Lower.IsInf() && v.Upper.IsInf():
		return model.Number{}
	case v.Lower.IsInf() || math.Abs(v.Upper.Float64()-x) < math.Abs(v.Lower.Float64()-x):
		return v.Upper
	}
	return v.Lower
}

// bound returns the bound that variable v meets when it moves the given way.
func (t *tableau) bound(v, way int) model.Number {
	if way > 0 {
		return t.upper[v]
	}
	return t.lower[v]
}

// entering returns the column of the first variable whose move changes a row the given way, or -1.
func (t *tableau) entering(row []model.Number, way int) int {
	best := -1
	for q, v := range t.nonbasic {
		own := way * row[q].Sign()
		if own != 0 && (best < 0 || v < t.nonbasic[best]) && t.value[v].Cmp(t.bound(v, own)) != 0 {
			best = q
		}
	}
	return best
}

// satisfy brings all variables within their bounds, or reports that they cannot be.
func (t *tableau) satisfy() (bool, error) {
	for {
		r, way := -1, 0
		for n, v := range t.basic {
			switch {
			case r >= 0 && v > t.basic[r]:
			case less(t.value[v], t.lower[v]):
				r, way = n, 1
			case less(t.upper[v], t.value[v]):
				r, way = n, -1
			}
		}
		if r < 0 {
			return true, nil
		}
		q, v := t.entering(t.cell[r], way), t.basic[r]
		if q < 0 {
			return false, nil
		}
		t.move(q, t.bound(v, -way).Sub(t.value[v]).Div(t.cell[r][q]))
		if err := t.pivot(r, q); err != nil {
			return false, err
		}
	}
}

// minimise runs from a feasible basis. It returns a ray if there is no optimum.
func (t *tableau) minimise() ([]model.Number, error) {
	costs := t.cell[len(t.basic)]
	for q := t.entering(costs, -1); q >= 0; q = t.entering(costs, -1) {
		way := -costs[q].Sign()
		r, length := t.blocking(q, way)
		if length.IsInf() {
			t.value = make([]model.Number, len(t.value))
			t.move(q, model.Int(int64(way)))
			return t.value, nil
		}
		t.move(q, length.Mul(model.Int(int64(way))))
		if r < 0 {
			continue
		}
		if err := t.pivot(r, q); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// blocking returns the row that first meets a bound as column q moves its way, or -1 if the column
// itself does, and the length of that move.
func (t *tableau) blocking(q, way int) (row int, length model.Number) {
	own := t.nonbasic[q]
	row, length = -1, t.bound(own, way).Sub(t.value[own]).Abs()
	for r, v := range t.basic {
		rate := t.cell[r][q]
		if rate.Sign() == 0 {
			continue
		}
		reach := t.charge(t.bound(v, way*rate.Sign()).Sub(t.value[v]).Div(rate).Abs())
		if order := reach.Cmp(length); order < 0 || order == 0 && row >= 0 && v < t.basic[row] {
			row, length = r, reach
		}
	}
	return row, length
}

func (t *tableau) move(q int, step model.Number) {
	t.value[t.nonbasic[q]] = t.value[t.nonbasic[q]].Add(step)
	for r, v := range t.basic {
		if rate := t.cell[r][q]; rate.Sign() != 0 {
			t.value[v] = t.charge(t.value[v].Add(rate.Mul(step)))
		}
	}
}

// pivot exchanges the variables of row r and column q.
func (t *tableau) pivot(r, q int) error {
	t.basic[r], t.nonbasic[q] = t.nonbasic[q], t.basic[r]
	own := t.cell[r]
	factor := one.Div(own[q]).Neg()
	own[q] = one.Neg()
	var entries []int
	for j, a := range own {
		if a.Sign() != 0 {
			own[j], entries = t.charge(a.Mul(factor)), append(entries, j)
		}
	}
	t.left -= int64(len(own) + len(t.cell))
	for n, row := range t.cell {
		multiple := row[q]
		if n == r || multiple.Sign() == 0 {
			continue
		}
		row[q] = model.Number{}
		for _, j := range entries {
			row[j] = t.charge(row[j].Add(t.charge(multiple.Mul(own[j]))))
		}
		if err := t.err(); err != nil {
			return err
		}
	}
	return t.err()
}
