package mip

// Propagation narrows the integer columns of a row to the values with which the row can still
// hold when all its other columns are as helpful as their bounds allow.

import (
	"math"

	"github.com/ecofront/ecofront/engine/internal/mip/simplex"
)

const (
	// maxBound is the largest bound worth deriving; larger ones would only blunt the proofs.
	maxBound = 1e9
	// maxPasses ends the slow creep of bounds that two rows can push on each other.
	maxPasses = 30
)

// propagator narrows bounds in place.
type propagator struct {
	integer      []bool // by origin
	problem      *simplex.Problem
	lower, upper []float64
	// narrowed lists the columns that the last run changed, some perhaps twice.
	narrowed []simplex.Variable
	// scanned counts the entries looked at.
	scanned int
}

// run starts from the rows in changed, and reports whether the bounds may still hold a solution.
// It passes over rows with more than longest entries.
func (p *propagator) run(problem *simplex.Problem, lower, upper []float64, changed uint64, longest int) bool {
	p.problem, p.lower, p.upper, p.narrowed = problem, lower, upper, p.narrowed[:0]
	for pass := 0; changed != 0 && pass < maxPasses; pass++ {
		due := changed
		changed = 0
		for i := range problem.Rows {
			if (due|changed)&simplex.RowBit(i) == 0 || len(problem.Rows[i].Index) > longest {
				continue
			}
			touched, feasible := p.propagateRow(i)
			if !feasible {
				return false
			}
			changed |= touched
		}
	}
	return true
}

// propagateRow returns the rows of the columns it narrowed, and whether row i can hold.
func (p *propagator) propagateRow(i int) (touched uint64, feasible bool) {
	row, v := &p.problem.Rows[i], p.problem.RowVariable(i)
	least, most, widest := row.Constant, row.Constant, uint64(0)
	values, lower, upper := row.Value[:len(row.Index)], p.lower, p.upper[:len(p.lower)]
	for n, j := range row.Index {
		a := values[n]
		ends, negative := [2]float64{a * lower[j], a * upper[j]}, math.Float64bits(a)>>63
		low, high := ends[negative], ends[1-negative]
		least, most = least+low, most+high
		widest = max(widest, math.Float64bits(math.Abs(high-low))) // ordered as the floats, without a branch
	}
	p.scanned += len(values)
	touched, feasible = p.propagateSide(row, 1, upper[v], least, math.Float64frombits(widest))
	if !feasible {
		return 0, false
	}
	if touched != 0 {
		return touched | simplex.RowBit(i), true // most is stale, so the other side waits
	}
	touched, feasible = p.propagateSide(row, -1, -lower[v], -most, math.Float64frombits(widest))
	if touched != 0 {
		touched |= simplex.RowBit(i)
	}
	return touched, feasible
}

// propagateSide handles sign × row ≤ bound, given the left side's least value and widest term.
func (p *propagator) propagateSide(row *simplex.Row,
	sign, bound, least, widest float64) (touched uint64, feasible bool) {
	if bound-least >= widest && (bound > math.MaxFloat64 || least >= -math.MaxFloat64) {
		return 0, true
	}
	room := bound - least + p.problem.Rounding*(row.SizeOf(p.lower, p.upper)+math.Abs(bound)+math.Abs(least))
	switch {
	case room < 0:
		return 0, false
	case room > math.MaxFloat64:
		return p.boundLoneColumn(row, sign, bound)
	}
	for n, v := range row.Index {
		a, lower, upper := sign*row.Value[n], p.lower[v], p.upper[v]
		if math.Abs(a)*(upper-lower) <= room || !p.integer[p.problem.Origin[v]] {
			continue
		}
		switch reach := wholeSteps(room, a); {
		case reach >= upper-lower || reach > maxBound:
		case a > 0:
			touched |= p.set(v, lower, lower+reach)
		default:
			touched |= p.set(v, upper-reach, upper)
		}
	}
	return touched, true
}

// wholeSteps returns how many whole steps of that length fit into room, and never too few: a quotient
// that reaches a whole number cannot round to less, and the callers' room has a margin for the rest.
func wholeSteps(room, length float64) float64 { return math.Floor(room/math.Abs(length) + 1e-9) }

func (p *propagator) set(v simplex.Variable, lower, upper float64) uint64 {
	p.lower[v], p.upper[v] = lower, upper
	p.narrowed = append(p.narrowed, v)
	return p.problem.Touches[v]
}

// boundLoneColumn handles sign × row ≤ bound where the least value is infinite: if one column
// alone makes it so, that column gets a bound.
func (p *propagator) boundLoneColumn(row *simplex.Row, sign, bound float64) (touched uint64, feasible bool) {
	lone, room, size := -1, bound-sign*row.Constant, math.Abs(bound)+row.SizeOf(p.lower, p.upper)
	for n, v := range row.Index {
		a := sign * row.Value[n]
		low := min(a*p.lower[v], a*p.upper[v])
		switch {
		case !math.IsInf(low, -1):
			room, size = room-low, size+math.Abs(low)
		case lone >= 0 || !p.integer[p.problem.Origin[v]]:
			return 0, true
		default:
			lone = n
		}
	}
	if lone < 0 {
		return 0, true
	}
	v, a := row.Index[lone], sign*row.Value[lone]
	limit := wholeSteps(room+size*p.problem.Rounding, a)
	lower, upper := p.lower[v], p.upper[v]
	if a > 0 {
		upper = min(upper, limit)
	} else {
		lower = max(lower, -limit)
	}
	switch {
	case lower > upper:
		return 0, false
	case math.Abs(limit) > maxBound || lower == p.lower[v] && upper == p.upper[v]:
		return 0, true
	}
	return p.set(v, lower, upper), true
}
