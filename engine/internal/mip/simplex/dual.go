package simplex

// The dual simplex method keeps the reduced costs optimal and drives one basic variable after
// another into its bounds. The objective only rises, so it may stop at a cutoff. The row is
// chosen by steepest edge, with exact norms since the rows are at hand. The ratio test takes
// long steps: a column whose whole range does not mend the row flips to its other bound.
//
// References: Koberstein, "The dual simplex method, techniques for a fast and stable
// implementation", dissertation, Paderborn, 2005.

import (
	"math"
	"math/bits"
)

// Status is how a solve ended. It is an opinion, not a proof.
type Status int

// The statuses.
const (
	Optimal Status = iota
	// Infeasible and CutOff come with the Step that Refute needs.
	Infeasible
	CutOff
	Unbounded
	// Stalled means that the pivot limit was reached or the context ended.
	Stalled
)

// Step is a move of the dual solution along a tableau row, or of a column along a ray.
// The zero value is no move.
type Step struct {
	row    rowIndex
	column colIndex // with Unbounded, in place of row
	length float64  // signed: positive if the row's variable is below its bound
}

func (t *tableau) Dual(cutoff float64, limit int) (Status, Step) {
	for range limit {
		if t.Objective() > cutoff {
			return CutOff, Step{}
		}
		r, excess := t.leavingRow()
		if r < 0 {
			return Optimal, Step{}
		}
		q, status, step := t.ratioTest(r, excess, cutoff-t.Objective())
		if q < 0 {
			return status, step
		}
		for _, j := range t.work.flips {
			t.flip(j)
		}
		if reduced := t.row(t.height); reduced[q]*t.side[q] < 0 {
			reduced[q] = 0
		}
		t.pivot(r, q, excess < 0)
		if len(t.cell) > interruptibleCells && t.work.Context.Err() != nil {
			break
		}
	}
	return Stalled, Step{}
}

// Below this many cells, any pivot limit is reached too soon for the context to matter.
const interruptibleCells = 4096

// leavingRow returns the row whose variable is furthest out of bounds for the row's norm, and
// how far that variable has to rise (or, if negative, fall). The row is -1 if there is none.
func (t *tableau) leavingRow() (best rowIndex, excess float64) {
	violated, count := t.work.rows, 0
	lower, upper, value := t.Lower, t.Upper[:len(t.Lower)], t.value[:len(t.basic)]
	for r, v := range t.basic {
		x := value[r]
		violated[count] = int32(r)
		count += oneIf(lower[v]-x > primalTolerance) | oneIf(x-upper[v] > primalTolerance)
	}
	best = -1
	score := -1.0
	for _, r := range violated[:count] {
		v, x := t.basic[r], value[r]
		violation := [2]float64{upper[v], lower[v]}[oneIf(x < lower[v])] - x
		if math.Abs(violation) < noise*math.Abs(x) {
			continue
		}
		if count == 1 {
			return rowIndex(r), violation
		}
		if s := t.steepness(rowIndex(r), violation); s > score {
			best, excess, score = rowIndex(r), violation, s
		}
	}
	return best, excess
}

func (t *tableau) steepness(r rowIndex, violation float64) float64 {
	return violation * violation / (maskedNorm(t.row(r), t.side) + wornPivot)
}

// ratioTest returns the column that enters for row r and leaves those to flip in the workspace.
// It returns -1 instead if the row cannot be mended, or only by raising the objective over room.
func (t *tableau) ratioTest(r rowIndex, excess, room float64) (colIndex, Status, Step) {
	sign, slope := math.Copysign(1, excess), math.Abs(excess)
	row, reduced := t.row(r), t.row(t.height)
	t.work.flips = t.work.flips[:0]
	if t.loose {
		if q := t.looseColumn(row); q >= 0 {
			return q, Optimal, Step{}
		}
	}
	// A column's key is the step at which its reduced cost reaches -dualTolerance. Taking the
	// least key prefers, among ties, the largest pivot. Its last bits are the column's number.
	keys, numberBits := t.work.keys[:len(row)], uint64(1)<<bits.Len(uint(len(row)))-1
	key := ratioKeys(keys, row, t.side, reduced, sign, t.smallestPivot(), numberBits)
	for length := 0.0; key < huge/2; key = least(keys) {
		j := colIndex(math.Float64bits(key) & numberBits)
		a := math.Abs(row[j])
		if next := reduced[j] * t.side[j] / a; next > length {
			room -= slope * (next - length)
			length = next
		}
		if room < 0 {
			return -1, CutOff, Step{row: r, length: sign * length}
		}
		v := t.nonbasic[j]
		slope -= a * (t.Upper[v] - t.Lower[v])
		if slope <= primalTolerance {
			return j, Optimal, Step{}
		}
		t.work.flips = append(t.work.flips, j)
		keys[j] = huge
	}
	return -1, Infeasible, Step{row: r, length: sign}
}

// looseColumn returns the unbounded nonbasic variable with the largest entry in row, or -1.
// Its reduced cost is zero, so it passes any ratio test.
func (t *tableau) looseColumn(row []float64) colIndex {
	best, largest := colIndex(-1), t.smallestPivot()
	for j := range t.width {
		if a := math.Abs(row[j]); a > largest && t.unbounded(j) {
			best, largest = j, a
		}
	}
	return best
}

func (t *tableau) Penalties(v Variable) (down, up float64) {
	up, down = leastRatios(t.row(t.place[v].row()), t.side, t.row(t.height), wornPivot)
	return down, up
}
