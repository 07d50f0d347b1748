package simplex

import "math"

// Variable numbers the columns of a problem from 0, and then its rows.
type Variable int32

// Problem is the part of a linear program that stays the same while it is solved.
type Problem struct {
	// Origin gives the column of the first problem that each column stands for.
	Origin []int32
	Rows   []Row
	// Touches has, for each column, the RowBit of every row that holds it.
	Touches []uint64
	// Rounding bounds the relative error of a sum over the first problem's variables.
	Rounding float64
	// open means that some column lacks a bound.
	open bool

	index []Variable // the rows' storage, after Shrink
	value []float64
}

// Row is a sparse sum of columns, in rising order, plus a constant.
type Row struct {
	Index    []Variable
	Value    []float64
	Constant float64
	// Weight is the row's factor in the objective.
	Weight float64
	// Size bounds the sum of the terms' magnitudes, to which rounding errors are proportional.
	// It leaves out infinite bounds; see SizeOf.
	Size float64
	// constantSize is the part of Size that stems from the columns folded into Constant.
	constantSize float64
	// open means that one of its columns lacked a bound when Size was summed.
	open bool
}

// NewRow returns the row with these values, which it keeps, in these columns.
func NewRow(columns []int32, values []float64) Row {
	row := Row{Index: make([]Variable, len(columns)), Value: values}
	for n, j := range columns {
		row.Index[n] = Variable(j)
	}
	return row
}

// NewProblem returns the problem of the rows, which have no constants yet, and fills in their
// Size. lower and upper bound the columns and then the rows; later bounds must lie within them.
func NewProblem(rows []Row, lower, upper []float64) *Problem {
	const epsilon = 0x1p-52
	columns := len(lower) - len(rows)
	p := &Problem{Rows: rows, Touches: make([]uint64, columns), Rounding: epsilon * float64(len(lower)+8)}
	for j := range columns {
		p.Origin = append(p.Origin, int32(j))
		p.open = p.open || math.IsInf(upper[j]-lower[j], 1)
	}
	for i := range rows {
		row := &rows[i]
		row.Size = row.sizeWithin(lower, upper)
		for _, v := range row.Index {
			p.Touches[v] |= RowBit(i)
			row.open = row.open || math.IsInf(upper[v]-lower[v], 1)
		}
	}
	return p
}

// SizeOf returns the row's Size within the bounds, which may have been set where there were none.
func (r *Row) SizeOf(lower, upper []float64) float64 {
	if !r.open {
		return r.Size
	}
	return r.sizeWithin(lower, upper)
}

func (r *Row) sizeWithin(lower, upper []float64) float64 {
	size := r.constantSize
	for n, v := range r.Index {
		size += math.Abs(r.Value[n]) * magnitude(lower[v], upper[v])
	}
	return size
}

// entries returns the number of nonzeros.
func (p *Problem) entries() (count int) {
	for i := range p.Rows {
		count += len(p.Rows[i].Index)
	}
	return count
}

// storage returns room for that many entries of the rows.
func (p *Problem) storage(entries int) ([]Variable, []float64) {
	if entries > len(p.index) {
		p.index, p.value = make([]Variable, entries), make([]float64, entries)
	}
	return p.index, p.value
}

// addRow adds a row and returns its variable.
func (p *Problem) addRow(row Row) Variable {
	for _, j := range row.Index {
		p.Touches[j] |= RowBit(len(p.Rows))
	}
	p.Rows = append(p.Rows, row)
	return p.RowVariable(len(p.Rows) - 1)
}

// RowVariable returns the variable of row i.
func (p *Problem) RowVariable(i int) Variable { return Variable(len(p.Origin) + i) }

// RowBit returns row i's bit in a set of rows. Rows 64 apart share one, so a set may seem to
// hold more than was put in.
func RowBit(i int) uint64 { return 1 << (uint(i) % 64) }

// magnitude returns the largest absolute value among the finite ones of lower, upper and 1.
func magnitude(lower, upper float64) float64 {
	most := 1.0
	if l := math.Abs(lower); l > most && l <= math.MaxFloat64 {
		most = l
	}
	if u := math.Abs(upper); u > most && u <= math.MaxFloat64 {
		most = u
	}
	return most
}
