// Package lu keeps a sparse basis B as the product L·R·U, solves with it, and exchanges its columns.
// L and U come from Gaussian elimination; each exchange adds a row operation to R and keeps U
// triangular in a changed order. A column of B has the number of the row in which it pivots.
//
// References: Forrest and Tomlin, "Updated triangular factors of the basis to maintain sparsity in
// the product form simplex method", Mathematical Programming 2 (1972); Hall and McKinnon,
// "Hyper-sparsity in the revised simplex method and how to exploit it", Computational Optimization
// and Applications 32 (2005).
package lu

import "math"

// Entry is a nonzero of a row or a column.
type Entry struct {
	Index int32
	Value float64
}

// Factors is a factorised basis. The zero value is ready for Factorise or Copy.
type Factors struct {
	// Each triangle is held by columns and by rows, so that every solve can pass over zeros.
	lower, lowerRows, upper, upperRows lines
	first, current                     order // of L, and of U
	inverse                            []float64

	operations []operation
	terms      []Entry // of the operations
	fresh      int     // Entries after Factorise
}

// order is a sequence of the rows. A place that a row has left holds the number of rows, where
// every vector is zero.
type order struct {
	rows []int32
	rank []int32 // by row
	// The first units rows are those of unit columns.
	units int
}

// operation adds to a row the terms up to end, from where the operation before it ended.
type operation struct{ row, end int32 }

// Copy makes f equal to from.
func (f *Factors) Copy(from *Factors) {
	f.lower.copy(&from.lower)
	f.lowerRows.copy(&from.lowerRows)
	f.upper.copy(&from.upper)
	f.upperRows.copy(&from.upperRows)
	f.first.copy(&from.first)
	f.current.copy(&from.current)
	f.inverse = append(f.inverse[:0], from.inverse...)
	f.operations = append(f.operations[:0], from.operations...)
	f.terms, f.fresh = append(f.terms[:0], from.terms...), from.fresh
}

func (o *order) copy(from *order) {
	o.rows, o.rank, o.units = append(o.rows[:0], from.rows...), append(o.rank[:0], from.rank...), from.units
}

// Entries returns the size of the factors.
func (f *Factors) Entries() int {
	return len(f.inverse) + len(f.lower.entries) + len(f.upper.entries) + len(f.terms)
}

// Updates returns the number of exchanges since Factorise.
func (f *Factors) Updates() int { return len(f.operations) }

// Worn reports whether factorising afresh would pay.
func (f *Factors) Worn() bool {
	const fewest, most = 25, 120
	return f.Updates() >= most || f.Updates() >= fewest && f.Entries() > 2*f.fresh
}

// Solve replaces x by B⁻¹x. If half is not nil, it gets what Exchange needs to know of x.
func (f *Factors) Solve(x *Vector, half *[]Entry) {
	if len(f.lower.entries) > 0 {
		x.forwards(&f.lower, &f.first, nil, x.few(float64(len(x.Index)), len(f.inverse)))
	}
	start, value := int32(0), x.Value
	for _, o := range f.operations {
		sum := 0.0
		for _, e := range f.terms[start:o.end] {
			sum += e.Value * value[e.Index]
		}
		if start = o.end; sum != 0 {
			x.Add(o.row, sum)
		}
	}
	x.keep(half)
	x.backwards(&f.upper, &f.current, f.inverse, x.few(x.usual, len(f.inverse)))
	x.note()
}

// SolveTransposed replaces x by B⁻ᵀx. If half is not nil, it gets what Exchange needs to know of x.
func (f *Factors) SolveTransposed(x *Vector, half *[]Entry) {
	x.forwards(&f.upperRows, &f.current, f.inverse, x.few(x.usual, len(f.inverse)))
	x.keep(half)
	for n := len(f.operations) - 1; n >= 0; n-- {
		o, start := f.operations[n], int32(0)
		v := x.Value[o.row]
		if v == 0 {
			continue
		}
		if n > 0 {
			start = f.operations[n-1].end
		}
		for _, e := range f.terms[start:o.end] {
			x.Add(e.Index, e.Value*v)
		}
	}
	x.backwards(&f.lowerRows, &f.first, nil, x.few(float64(len(x.Index)), len(f.inverse)))
	x.note()
}

// Exchange replaces column r of B by scale times a. column is the half of Solve for a, pivot is entry r
// of its result, and row is the half of SolveTransposed for the unit vector r.
func (f *Factors) Exchange(r int32, scale float64, column []Entry, pivot float64, row []Entry) {
	for _, e := range f.upper.line(r) {
		f.upperRows.remove(e.Index, r)
	}
	for _, e := range f.upperRows.line(r) {
		f.upper.remove(e.Index, r)
	}
	f.upperRows.spans[r].end = f.upperRows.spans[r].start
	start := int32(len(f.upper.entries))
	for _, e := range column {
		if e.Index != r {
			f.upper.entries = append(f.upper.entries, Entry{e.Index, scale * e.Value})
			f.upperRows.add(e.Index, Entry{r, scale * e.Value})
		}
	}
	f.upper.close(r, start)
	diagonal := 1 / f.inverse[r]
	for _, e := range row {
		if e.Index != r {
			f.terms = append(f.terms, Entry{e.Index, diagonal * e.Value})
		}
	}
	f.operations = append(f.operations, operation{r, int32(len(f.terms))})
	f.inverse[r] /= scale * pivot
	o := &f.current
	o.rows[o.rank[r]], o.rank[r] = int32(len(f.inverse)), int32(len(o.rows))
	o.rows = append(o.rows, r)
}

// lines holds the rows or the columns of a triangle, without its diagonal.
type lines struct {
	spans   []span
	entries []Entry
}

// span is where a line lies in the entries. It may grow up to limit.
type span struct{ start, end, limit int32 }

func (l *lines) line(i int32) []Entry {
	s := &l.spans[i]
	return l.entries[s.start:s.end]
}

func (l *lines) copy(from *lines) {
	l.spans, l.entries = append(l.spans[:0], from.spans...), append(l.entries[:0], from.entries...)
}

func (l *lines) reset(count int) {
	l.spans, l.entries = zeroed(l.spans, count), l.entries[:0]
}

// close makes line i of the entries from start on.
func (l *lines) close(i, start int32) {
	end := int32(len(l.entries))
	l.spans[i] = span{start, end, end}
}

func (l *lines) remove(i, index int32) {
	line := l.line(i)
	for n := len(line) - 1; n >= 0; n-- {
		if line[n].Index == index {
			line[n] = line[len(line)-1]
			l.spans[i].end--
			return
		}
	}
}

func (l *lines) add(i int32, e Entry) {
	s := &l.spans[i]
	if s.end == s.limit {
		start, length := int32(len(l.entries)), s.end-s.start
		l.entries = append(l.entries, l.line(i)...)
		l.entries = append(l.entries, make([]Entry, length/2+2)...)
		*s = span{start, start + length, int32(len(l.entries))}
	}
	l.entries[s.end] = e
	s.end++
}

// transpose makes l the rows of the columns from.
func (l *lines) transpose(from *lines) {
	l.reset(len(from.spans))
	for _, e := range from.entries {
		l.spans[e.Index].limit++
	}
	total := int32(0)
	for i, s := range l.spans {
		l.spans[i] = span{total, total, total + s.limit}
		total += s.limit
	}
	l.entries = append(l.entries, from.entries...)
	for j, s := range from.spans {
		for _, e := range from.entries[s.start:s.end] {
			to := &l.spans[e.Index]
			l.entries[to.end] = Entry{int32(j), e.Value}
			to.end++
		}
	}
}

func zeroed[T any](s []T, length int) []T { return append(s[:0], make([]T, length)...) }

// tiny is what a solve takes for zero.
const tiny = 1e-15

func negligible(v float64) bool { return math.Abs(v) < tiny }
