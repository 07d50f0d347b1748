package lu

// Gaussian elimination with Markowitz's rule: among the entries that are not too small for their
// column, pivot on one whose row and column are short, since that makes few new entries. Most of a
// basis goes as singletons, which make none.
//
// References: Suhl and Suhl, "Computing sparse LU factorizations for large-scale linear programming
// bases", ORSA Journal on Computing 2 (1990).

import "math"

const (
	// threshold is the least share of its column's largest entry that a pivot must have.
	threshold = 0.1
	// singular is the entry below which a column counts as dependent on the others.
	singular = 1e-11
	// searched is how many rows and columns with a pivot are compared.
	searched = 4
)

// Unit stands for a unit column in the result of Factorise.
const Unit = -1

// Workspace is the scratch memory of Factorise. The zero value is ready.
type Workspace struct {
	// active holds the columns' entries in rows without a pivot, and above those in the other rows.
	active, above [][]Entry
	// pattern lists the columns of each row, including some that are done.
	pattern       [][]int32
	rows, columns buckets
	multiplier    []float64 // by row
	seen          []bool    // by row
	owner         []int32
}

// Factorise factorises the basis that has a unit column for each row marked in unit, and scale times
// the given columns. It returns, for each row, the number of the column that pivots in it, or Unit.
// Columns that depend on others are left out, and unit columns fill their place. The result is valid
// until w is next used.
func (f *Factors) Factorise(unit []bool, columns [][]Entry, scale float64, w *Workspace) []int32 {
	rows := len(unit)
	f.lower.reset(rows)
	f.upper.reset(rows)
	f.inverse, f.first.rank, f.first.rows = zeroed(f.inverse, rows), zeroed(f.first.rank, rows), f.first.rows[:0]
	f.operations, f.terms = f.operations[:0], f.terms[:0]
	w.load(unit, columns, scale)
	for i, is := range unit {
		if is {
			f.place(int32(i), 1)
		}
	}
	f.first.units = len(f.first.rows)
	for r, c := w.choose(); c >= 0; r, c = w.choose() {
		f.pivot(r, c, w)
	}
	for i, inverse := range f.inverse {
		if inverse == 0 {
			f.place(int32(i), 1)
		}
	}
	f.lowerRows.transpose(&f.lower)
	f.upperRows.transpose(&f.upper)
	f.current.copy(&f.first)
	f.fresh = f.Entries()
	return w.owner
}

func (f *Factors) place(r int32, pivot float64) {
	f.inverse[r], f.first.rank[r] = 1/pivot, int32(len(f.first.rows))
	f.first.rows = append(f.first.rows, r)
}

func (w *Workspace) load(unit []bool, columns [][]Entry, scale float64) {
	w.active, w.above = emptied(w.active, len(columns)), emptied(w.above, len(columns))
	w.pattern = emptied(w.pattern, len(unit))
	w.multiplier, w.seen = zeroed(w.multiplier, len(unit)), zeroed(w.seen, len(unit))
	w.owner = zeroed(w.owner, len(unit))
	w.rows.reset(len(unit), len(columns))
	w.columns.reset(len(columns), len(unit))
	for j, column := range columns {
		active, above := w.active[j], w.above[j]
		for _, e := range column {
			e.Value *= scale
			if unit[e.Index] {
				above = append(above, e)
			} else {
				active, w.pattern[e.Index] = append(active, e), append(w.pattern[e.Index], int32(j))
			}
		}
		w.active[j], w.above[j] = active, above
		w.columns.insert(int32(j), int32(len(active)))
	}
	for i, is := range unit {
		if w.owner[i] = Unit; !is {
			w.rows.insert(int32(i), int32(len(w.pattern[i])))
		}
	}
}

// emptied returns count empty lists that keep the memory they had.
func emptied[T any](lists [][]T, count int) [][]T {
	lists = lists[:cap(lists)]
	if count > len(lists) {
		lists = append(lists, make([][]T, count-len(lists))...)
	}
	for n := range lists[:count] {
		lists[n] = lists[n][:0]
	}
	return lists[:count]
}

// choice is the best pivot of a search so far.
type choice struct {
	row, column int32
	fill, tried int
}

func (c *choice) offer(row, column int32, fill int) {
	if fill < c.fill {
		c.row, c.column, c.fill = row, column, fill
	}
}

// done counts a row or column of that length, and reports whether to look no further.
func (c *choice) done(length int) bool {
	c.tried++
	return c.column >= 0 && (c.tried >= searched || c.fill <= (length-1)*(length-1))
}

// choose returns the next pivot; the column is -1 if there is none.
func (w *Workspace) choose() (row, column int32) {
	best := choice{column: -1, fill: math.MaxInt}
	for length := 1; length < max(len(w.columns.head), len(w.rows.head)); length++ {
		for j := w.columns.first(length); j >= 0; j = w.columns.next[j] {
			least := max(singular, threshold*largest(w.active[j]))
			for _, e := range w.active[j] {
				if math.Abs(e.Value) >= least {
					best.offer(e.Index, j, (length-1)*int(w.rows.count[e.Index]-1))
				}
			}
			if best.done(length) {
				return best.row, best.column
			}
		}
		for i := w.rows.first(length); i >= 0; i = w.rows.next[i] {
			w.searchRow(i, length, &best)
			if best.done(length) {
				return best.row, best.column
			}
		}
	}
	return best.row, best.column
}

func (w *Workspace) searchRow(i int32, length int, best *choice) {
	for _, j := range w.pattern[i] {
		column := w.active[j]
		fill := (length - 1) * (len(column) - 1)
		if len(column) == 0 || fill >= best.fill {
			continue
		}
		// A singleton changes no other column, so a small one makes nothing grow.
		v := math.Abs(column[find(column, i)].Value)
		if v >= singular && (length == 1 || v >= threshold*largest(column)) {
			best.offer(i, j, fill)
		}
	}
}

func largest(column []Entry) (most float64) {
	for _, e := range column {
		if v := math.Abs(e.Value); v > most {
			most = v
		}
	}
	return most
}

// find returns the place of a row that the column holds.
func find(column []Entry, row int32) int {
	n := 0
	for column[n].Index != row {
		n++
	}
	return n
}

// take removes a row from the active part of column j, and returns its value.
func (w *Workspace) take(j, row int32) float64 {
	column := w.active[j]
	n := find(column, row)
	v := column[n].Value
	column[n], w.active[j] = column[len(column)-1], column[:len(column)-1]
	return v
}

// pivot eliminates column c by row r.
func (f *Factors) pivot(r, c int32, w *Workspace) {
	pivot := w.take(c, r)
	f.place(r, pivot)
	w.owner[r] = c
	w.rows.remove(r)
	w.columns.remove(c)
	start := int32(len(f.upper.entries))
	f.upper.entries = append(f.upper.entries, w.above[c]...)
	f.upper.close(r, start)
	start = int32(len(f.lower.entries))
	for _, e := range w.active[c] {
		w.rows.remove(e.Index)
		w.rows.count[e.Index]--
		if m := e.Value / pivot; !negligible(m) {
			w.multiplier[e.Index], f.lower.entries = m, append(f.lower.entries, Entry{e.Index, m})
		}
	}
	f.lower.close(r, start)
	changed := w.active[c]
	w.active[c] = changed[:0]
	for _, j := range w.pattern[r] {
		if len(w.active[j]) == 0 {
			continue
		}
		if v := w.take(j, r); !negligible(v) {
			w.above[j] = append(w.above[j], Entry{r, v})
			w.subtract(j, f.lower.line(r), v)
		}
		w.columns.remove(j)
		w.columns.insert(j, int32(len(w.active[j])))
	}
	for _, e := range changed {
		w.multiplier[e.Index] = 0
		w.rows.insert(e.Index, w.rows.count[e.Index])
	}
}

// subtract takes v times the multipliers from column j.
func (w *Workspace) subtract(j int32, multipliers []Entry, v float64) {
	if len(multipliers) == 0 {
		return
	}
	column := w.active[j]
	for n, e := range column {
		if m := w.multiplier[e.Index]; m != 0 {
			column[n].Value, w.seen[e.Index] = e.Value-m*v, true
		}
	}
	for _, m := range multipliers {
		if !w.seen[m.Index] {
			column, w.pattern[m.Index] = append(column, Entry{m.Index, -m.Value * v}), append(w.pattern[m.Index], j)
			w.rows.count[m.Index]++
		}
		w.seen[m.Index] = false
	}
	w.active[j] = column
}

// buckets keeps rows or columns in a linked list for each number of entries.
type buckets struct{ head, next, previous, count []int32 }

func (b *buckets) reset(items, longest int) {
	b.head, b.next, b.previous = zeroed(b.head, longest+1), zeroed(b.next, items), zeroed(b.previous, items)
	b.count = zeroed(b.count, items)
	for n := range b.head {
		b.head[n] = -1
	}
}

func (b *buckets) first(count int) int32 {
	if count >= len(b.head) {
		return -1
	}
	return b.head[count]
}

func (b *buckets) insert(i, count int32) {
	next := b.head[count]
	b.count[i], b.next[i], b.previous[i], b.head[count] = count, next, -1, i
	if next >= 0 {
		b.previous[next] = i
	}
}

func (b *buckets) remove(i int32) {
	next, previous := b.next[i], b.previous[i]
	if next >= 0 {
		b.previous[next] = previous
	}
	if previous >= 0 {
		b.next[previous] = next
	} else {
		b.head[b.count[i]] = next
	}
}
