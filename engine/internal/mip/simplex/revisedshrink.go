package simplex

// The revised form drops what a tableau drops, but has to keep its basis regular: a nonbasic row goes
// only together with a basic column. That is safe for a row whose columns are all fixed and of which
// just one is basic, and leaves all other reduced costs as they are.

func (t *revised) shrink(from *revised, fixed []float64) {
	from.catchUp()
	t.work, t.Problem, t.matrix = from.work, &t.own, &t.ownMatrix
	t.Rounding, t.open = from.Rounding, from.open
	renumber := t.work.renumber[:len(from.Lower)]
	from.markDropped(renumber)
	t.Origin, t.Touches = t.Origin[:0], t.Touches[:0]
	for v, origin := range from.Origin {
		if renumber[v] == dropped {
			fixed[origin] = from.Lower[v]
			continue
		}
		renumber[v] = Variable(len(t.Origin))
		t.Origin, t.Touches = append(t.Origin, origin), append(t.Touches, 0)
	}
	t.keepRows(from)
	t.resize()
	t.matrix.load(t.Problem)
	count := int32(0)
	for v, to := range renumber {
		if to == dropped {
			continue
		}
		t.Lower[to], t.Upper[to], t.side[to], t.row[to] = from.Lower[v], from.Upper[v], from.side[v], nonbasic
		if r := from.row[v]; r != nonbasic {
			t.row[to], t.norm[count] = count, from.norm[r]
			count++
		}
	}
	t.weigh()
	t.Refactor()
	t.spend(4 * len(from.matrix.entries))
}

// markDropped marks the fixed columns that can go, and the nonbasic rows that go with the basic ones.
func (t *revised) markDropped(renumber []Variable) {
	const moving = 1 << 30 // more than any row has columns
	clear(renumber)
	held := t.work.rows[:len(t.Rows)] // the basic columns of each row, or moving
	clear(held)
	for j := range t.Origin {
		v := Variable(j)
		fixed := t.Lower[v] == t.Upper[v]
		if fixed && t.row[v] == nonbasic {
			renumber[v] = dropped
			continue
		}
		for _, e := range t.matrix.effect(v) {
			held[e.Index] = (held[e.Index] + 1) | int32(moving*oneIf(!fixed))
		}
	}
	single := t.work.sparse.list[:0]
	for i, count := range held {
		if count == 1 {
			single = append(single, Variable(i))
		}
	}
	for len(single) > 0 {
		i := int(single[len(single)-1])
		single = single[:len(single)-1]
		if held[i] != 1 || t.row[t.RowVariable(i)] != nonbasic || t.Rows[i].Weight != 0 {
			continue
		}
		column := t.Rows[i].Index
		for renumber[column[0]] == dropped {
			column = column[1:]
		}
		renumber[column[0]], renumber[t.RowVariable(i)] = dropped, dropped
		for _, e := range t.matrix.effect(column[0]) {
			if held[e.Index]--; held[e.Index] == 1 {
				single = append(single, Variable(e.Index))
			}
		}
	}
}

// keepRows copies the rows that stay, with the dropped columns folded into their constants.
func (t *revised) keepRows(from *revised) {
	renumber := t.work.renumber
	index, value := t.own.storage(from.entries())
	t.Rows = t.Rows[:0]
	for i := range from.Rows {
		v := from.RowVariable(i)
		if renumber[v] == dropped {
			continue
		}
		row, least, most := from.fold(&from.Rows[i], index, value)
		if from.row[v] != nonbasic && least >= from.Lower[v] && most <= from.Upper[v] && row.Weight == 0 {
			renumber[v] = dropped
			continue
		}
		renumber[v] = t.addRow(row)
		index, value = index[len(row.Index):], value[len(row.Index):]
	}
}

func (t *revised) Droppable() (count int) {
	for v, lower := range t.Lower[:len(t.Origin)] {
		count += oneIf(lower == t.Upper[v]) & oneIf(t.row[v] == nonbasic)
	}
	return count
}

// expand makes t the tableau of from, whose problem it shares.
func (t *tableau) expand(from *revised) {
	t.Problem, t.work, t.age, t.loose = from.Problem, from.work, 0, len(from.free) > 0
	t.resize(len(t.Rows), len(t.Origin), len(from.Lower))
	clear(t.floats)
	copy(t.Lower, from.Lower)
	copy(t.Upper, from.Upper)
	copy(t.basic, from.basic)
	j := colIndex(0)
	for v, r := range from.row {
		if r != nonbasic {
			t.place[v] = rowIndex(r).place()
			continue
		}
		t.nonbasic[j], t.place[v], t.at[j], t.side[j] = Variable(v), j.place(), from.at[v], from.side[v]
		column := from.loadColumn(Variable(v))
		for _, i := range column.Index {
			t.cell[int(i)*t.stride+int(j)] = column.Value[i]
		}
		j++
	}
	t.Recompute()
	t.work.Cells += 8 * int64(len(t.cell))
}
