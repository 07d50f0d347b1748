package simplex

// The revised form needs the problem by columns too. A variable's effect is what a unit of it adds to
// Ax - r: its column of A, or minus the unit vector of its row. The basis matrix B is minus the effects
// of the basic variables, so B⁻¹ times an effect is the variable's column of the tableau.

import (
	"math"

	"github.com/ecofront/ecofront/engine/internal/mip/lu"
)

// fullShare is the share of the columns from which a row is quicker to add with its zeros.
const fullShare = 0.25

// matrix is what the revised form derives from a Problem.
type matrix struct {
	start   []int32 // by variable
	entries []lu.Entry
	full    [][]float64 // by row; nil for one that is sparse
	floats  []float64   // back full
}

func (m *matrix) load(p *Problem) {
	columns, variables := len(p.Origin), len(p.Origin)+len(p.Rows)
	m.start, m.full = resized(m.start, variables+2), resized(m.full, len(p.Rows))
	clear(m.start)
	fullRows := 0
	for i := range p.Rows {
		for _, j := range p.Rows[i].Index {
			m.start[j+2]++
		}
		m.start[columns+i+2] = 1
		fullRows += oneIf(isFull(&p.Rows[i], columns))
	}
	for v := range variables {
		m.start[v+2] += m.start[v+1]
	}
	m.entries, m.floats = resized(m.entries, int(m.start[variables+1])), resized(m.floats, fullRows*columns)
	clear(m.floats)
	floats, next := m.floats, m.start[1:]
	for i := range p.Rows {
		row := &p.Rows[i]
		for n, j := range row.Index {
			m.entries[next[j]] = lu.Entry{Index: int32(i), Value: row.Value[n]}
			next[j]++
		}
		m.entries[next[columns+i]] = lu.Entry{Index: int32(i), Value: -1}
		next[columns+i]++
		if m.full[i] = nil; isFull(row, columns) {
			m.full[i], floats = floats[:columns], floats[columns:]
			for n, j := range row.Index {
				m.full[i][j] = row.Value[n]
			}
		}
	}
}

func isFull(row *Row, columns int) bool { return float64(len(row.Index)) > fullShare*float64(columns) }

func (m *matrix) effect(v Variable) []lu.Entry { return m.entries[m.start[v]:m.start[v+1]] }

// addEffect adds amount times v's effect to x.
func (m *matrix) addEffect(x *lu.Vector, v Variable, amount float64) {
	for _, e := range m.effect(v) {
		x.Add(e.Index, amount*e.Value)
	}
}

// products holds the product of a vector with the effect of every variable.
type products struct {
	value []float64
	// index lists the nonzeros, unless all is set: then they are too many for that to pay.
	index []Variable
	all   int // the number of variables, or 0
}

// vanished takes the place of a sum that has cancelled, so that it is not listed twice.
const vanished = 1e-100

func (p *products) clear() {
	clear(p.value[:p.all])
	for _, v := range p.index {
		p.value[v] = 0
	}
	p.index, p.all = p.index[:0], 0
}

// multiply sets p to the products of y.
func (t *revised) multiply(p *products, y *lu.Vector) {
	p.clear()
	columns, entries := len(t.Origin), 0
	for _, i := range y.Index {
		entries += len(t.Rows[i].Index)
	}
	t.spend(entries)
	if 5*entries > len(t.Lower) {
		p.all = len(t.Lower)
		t.addRows(p.value, y)
		return
	}
	value, index := p.value, p.index
	for _, i := range y.Index {
		f, row := y.Value[i], &t.Rows[i]
		if math.Abs(f) < fineNoise {
			continue
		}
		value[columns+int(i)], index = -f, append(index, Variable(columns)+Variable(i))
		for n, j := range row.Index {
			before := value[j]
			if before == 0 {
				index = append(index, j)
			}
			if value[j] = before + f*row.Value[n]; value[j] == 0 {
				value[j] = vanished
			}
		}
	}
	p.index = index
}

// addRows adds the products of y to target.
func (t *revised) addRows(target []float64, y *lu.Vector) {
	columns := len(t.Origin)
	for _, i := range y.Index {
		f, row := y.Value[i], &t.Rows[i]
		target[columns+int(i)] -= f
		if full := t.matrix.full[i]; full != nil {
			addScaled(target[:columns], full, f)
			continue
		}
		values := row.Value[:len(row.Index)]
		for n, j := range row.Index {
			target[j] += f * values[n]
		}
	}
}

// addTo adds f times the products to target.
func (p *products) addTo(target []float64, f float64) {
	if p.all > 0 {
		addScaled(target[:p.all], p.value[:p.all], f)
	}
	for _, v := range p.index {
		target[v] += f * p.value[v]
	}
}

// nonzeros returns the variables whose product is more than noise and that can move: their side is not 0.
// The list is valid until the workspace is next used.
func (t *revised) nonzeros(p *products) []Variable {
	list, count := t.work.sparse.list, 0
	side := t.side
	for v, a := range p.value[:p.all] {
		list[count] = Variable(v)
		count += oneIf(math.Abs(a*side[v]) > noise)
	}
	for _, v := range p.index {
		list[count] = v
		count += oneIf(math.Abs(p.value[v]*side[v]) > noise)
	}
	return list[:count]
}
