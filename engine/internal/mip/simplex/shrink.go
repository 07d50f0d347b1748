package simplex

// Deep in a search most columns are fixed and most rows can no longer be violated. Dropping them
// makes every later pivot, proof and copy cheaper. Dropping a row only relaxes the problem, so no
// proof on the smaller problem can be wrong for the larger.

import "math"

const dropped = -1

func (t *tableau) shrink(from *tableau, fixed []float64) {
	t.work, t.loose, t.age = from.work, from.loose, from.age
	t.Problem = &t.own
	t.Rounding, t.open = from.Rounding, from.open
	t.keepColumns(from, fixed)
	variables := t.keepRows(from)
	w := t.work
	w.keptRows, w.keptColumns = w.keptRows[:0], w.keptColumns[:0]
	for r, v := range from.basic {
		if w.renumber[v] != dropped {
			w.keptRows = append(w.keptRows, rowIndex(r))
		}
	}
	for j, v := range from.nonbasic {
		if w.renumber[v] != dropped {
			w.keptColumns = append(w.keptColumns, colIndex(j))
		}
	}
	t.resize(len(w.keptRows), len(w.keptColumns), variables)
	for v, to := range w.renumber[:len(from.Lower)] {
		if to != dropped {
			t.Lower[to], t.Upper[to] = from.Lower[v], from.Upper[v]
		}
	}
	t.gather(from)
}

// keepColumns numbers the columns that stay: those not fixed, and the fixed basic ones that a
// pivot could still move.
func (t *tableau) keepColumns(from *tableau, fixed []float64) {
	renumber := t.work.renumber
	t.Origin, t.Touches = t.Origin[:0], t.Touches[:0]
	for v, origin := range from.Origin {
		p := from.place[v]
		if from.Lower[v] == from.Upper[v] && (!p.basic() || from.frozen(p.row())) {
			renumber[v], fixed[origin] = dropped, from.Lower[v]
			continue
		}
		renumber[v] = Variable(len(t.Origin))
		t.Origin, t.Touches = append(t.Origin, origin), append(t.Touches, 0)
	}
}

// frozen reports whether no pivot can move the variable of row r.
func (t *tableau) frozen(r rowIndex) bool {
	return !t.loose && maskedNorm(t.row(r), t.side) < noise*noise
}

// keepRows copies the rows that stay, with the dropped columns folded into their constants, and
// returns the number of variables.
func (t *tableau) keepRows(from *tableau) int {
	index, value := t.own.storage(from.entries())
	t.Rows = t.Rows[:0]
	for i := range from.Rows {
		v := from.RowVariable(i)
		row, least, most := from.fold(&from.Rows[i], index, value)
		p := from.place[v]
		idle := p.basic() && least >= from.Lower[v] && most <= from.Upper[v] ||
			!p.basic() && least == most && least == from.at[p.col()]
		if idle && row.Weight == 0 {
			t.work.renumber[v] = dropped
			continue
		}
		t.work.renumber[v] = t.addRow(row)
		index, value = index[len(row.Index):], value[len(row.Index):]
	}
	return len(t.Origin) + len(t.Rows)
}

// fold writes the kept entries of a row into index and value, and returns the new row with the
// least and most that it can sum to.
func (t *frame) fold(old *Row, index []Variable, value []float64) (row Row, least, most float64) {
	row = Row{Constant: old.Constant, Weight: old.Weight, constantSize: old.constantSize}
	renumber, count := t.work.renumber, 0
	for n, v := range old.Index {
		a, lower := old.Value[n], t.Lower[v]
		to := renumber[v]
		if to == dropped {
			row.Constant += a * lower
			row.constantSize += math.Abs(a * lower)
			continue
		}
		index[count], value[count] = to, a
		count++
		low, high := a*lower, a*t.Upper[v]
		if a < 0 {
			low, high = high, low
		}
		least, most = least+low, most+high
		row.Size += math.Abs(a) * magnitude(lower, t.Upper[v])
	}
	row.Index, row.Value = index[:count], value[:count]
	row.Size += row.constantSize
	row.open = !(most-least <= math.MaxFloat64)
	return row, least + row.Constant, most + row.Constant
}

// gather copies the kept cells and the basis.
func (t *tableau) gather(from *tableau) {
	w := t.work
	for j, old := range w.keptColumns {
		v := w.renumber[from.nonbasic[old]]
		t.nonbasic[j], t.place[v] = v, colIndex(j).place()
		t.at[j], t.side[j] = from.at[old], from.side[old]
	}
	clear(t.at[t.width:])
	clear(t.side[t.width:])
	for r := range t.height + 1 {
		old := from.height
		if r < t.height {
			old = w.keptRows[r]
			v := w.renumber[from.basic[old]]
			t.basic[r], t.place[v] = v, r.place()
		}
		t.value[r] = from.value[old]
		source, target := from.row(old), t.row(r)
		for j := len(t.nonbasic); j < len(target); j++ {
			target[j] = 0
		}
		target = target[:len(w.keptColumns)]
		for j, old := range w.keptColumns {
			target[j] = source[old]
		}
	}
}

func (t *tableau) Droppable() int {
	count, columns := 0, Variable(len(t.Origin))
	for j, v := range t.nonbasic {
		count += oneIf(math.Float64bits(t.side[j]) == 0) & oneIf(v < columns)
	}
	if t.loose {
		for j, v := range t.nonbasic {
			if v < columns && t.unbounded(colIndex(j)) {
				count--
			}
		}
	}
	return count
}
