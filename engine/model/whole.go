package model

// A front has thousands of solutions, mostly of whole values, and every fraction in their sums would
// be a big.Rat. So each row is multiplied by the common denominator of its coefficients, and summed
// in machine words. This only ever accepts a solution: after a violation or an overflow, the
// arithmetic of Number has the last word.

import (
	"math"
	"math/big"
	"slices"
	"sync"
)

// wholeEvaluator has the rows and then the objectives of an Evaluator in whole numbers.
type wholeEvaluator struct {
	columns [][]wholeEntry
	rows    []wholeRow
	// sums holds a word for each row, and longSums a big.Int.
	sums, longSums sync.Pool
}

type wholeEntry struct {
	row         int
	coefficient int64
}

// wholeRow is a row times scale. An objective has no bounds.
type wholeRow struct {
	scale, lower, upper int64
}

// mostWholeSum leaves room to add a halfWordProduct.
const mostWholeSum = math.MaxInt64 / 2

func (e *Evaluator) inWholeNumbers() *wholeEvaluator {
	free := wholeRow{scale: 1, lower: math.MinInt64, upper: math.MaxInt64}
	w := &wholeEvaluator{rows: slices.Repeat([]wholeRow{free}, len(e.model.Rows)+len(e.model.Objectives))}
	count := 0
	for _, column := range e.columns {
		count += len(column)
		for _, c := range column {
			f, short := c.coefficient.fraction()
			if !short {
				return nil
			}
			row := &w.rows[c.row]
			scale, fits := halfWordProduct(row.scale/gcd(row.scale, f.bottom), f.bottom)
			if !fits {
				return nil
			}
			row.scale = scale
		}
	}
	entries := make([]wholeEntry, 0, count)
	for _, column := range e.columns {
		from := len(entries)
		for _, c := range column {
			f, _ := c.coefficient.fraction()
			coefficient, fits := halfWordProduct(f.top, w.rows[c.row].scale/f.bottom)
			if !fits {
				return nil
			}
			entries = append(entries, wholeEntry{c.row, coefficient})
		}
		w.columns = append(w.columns, entries[from:])
	}
	for i, r := range e.model.Rows {
		row, scale := &w.rows[i], Int(w.rows[i].scale)
		row.lower, row.upper = saturated(r.Lower.Mul(scale).Ceil()), saturated(r.Upper.Mul(scale).Floor())
	}
	w.sums.New = func() any { return new(make([]int64, len(w.rows))) }
	w.longSums.New = func() any { return new(make([]big.Int, len(w.rows))) }
	return w
}

// saturated returns a whole or infinite bound as one that every sum up to mostWholeSum meets alike.
func saturated(bound Number) int64 {
	if n, fits := bound.Int64(); fits {
		return n
	}
	return int64(bound.Sign()) * math.MaxInt64
}

// evaluateWhole returns the objectives' values and true, if it can show that s keeps all rows.
func (e *Evaluator) evaluateWhole(s Solution) ([]Number, bool) {
	w := e.whole()
	if w == nil {
		return nil, false
	}
	if slices.ContainsFunc(s, func(v Value) bool { return v.Value.ratio != nil }) {
		return e.evaluateFractions(w, s)
	}
	buffer, _ := w.sums.Get().(*[]int64)
	defer w.sums.Put(buffer)
	sums := *buffer
	kept := w.add(sums, s)
	for _, i := range e.rowsAgainstZero {
		kept = kept && w.rows[i].admits(sums[i])
	}
	values := make([]Number, len(e.model.Objectives))
	for i, o := range e.model.Objectives {
		row := len(e.model.Rows) + i
		values[i] = Int(sums[row]).Div(Int(w.rows[row].scale)).Add(o.Constant)
	}
	for _, v := range s {
		for _, c := range w.columns[v.Variable] {
			kept = kept && w.rows[c.row].admits(sums[c.row])
		}
	}
	for _, v := range s {
		for _, c := range w.columns[v.Variable] {
			sums[c.row] = 0
		}
	}
	return values, kept
}

func (r wholeRow) admits(sum int64) bool { return r.lower <= sum && sum <= r.upper }

// add adds the terms of s to the sums, and reports whether all of them stayed within mostWholeSum.
func (w *wholeEvaluator) add(sums []int64, s Solution) bool {
	for _, v := range s {
		for _, c := range w.columns[v.Variable] {
			term, fits := halfWordProduct(c.coefficient, v.Value.whole)
			sum := sums[c.row] + term
			if !fits || sum > mostWholeSum || sum < -mostWholeSum {
				return false
			}
			sums[c.row] = sum
		}
	}
	return true
}
