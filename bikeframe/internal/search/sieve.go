package search

import (
	"math"
	"slices"
)

// sieve answers whether one of the points that it was given is at most another in every entry.
// All kinds answer exactly; they differ only in speed.
type sieve interface {
	covers(v vector) bool
	// add takes a copy of a point that is not covered.
	add(v vector)
}

const (
	gridWidth = 3
	// mostLayers is the greatest range of an entry for which a grid for each value pays.
	mostLayers = 32
)

// newSieve returns an empty sieve that is fastest for about so many points from low to high.
// A point that is added may lie outside that box in any entry but the last.
func newSieve(low, high vector, count int) sieve {
	last := len(low) - 1
	switch {
	case len(low) <= 2:
		return &staircase{}
	case len(low) == gridWidth:
		return newGrid(low, high, count)
	case last == gridWidth && high[last]-low[last] < mostLayers:
		l := &layers{low: low[last], sieves: make([]*grid, high[last]-low[last]+1)}
		for i := range l.sieves {
			l.sieves[i] = newGrid(low, high, count/len(l.sieves))
		}
		return l
	}
	return newBitmaps(low, high)
}

// ruler cuts a range into levels of equal length.
type ruler struct {
	low   int64
	scale float64
	top   int
}

func newRuler(low, high int64, levels int) ruler {
	return ruler{low, float64(levels) / float64(max(high-low, 0)+1), levels - 1}
}

// level never falls as value rises, which is all that exactness asks of its floats.
func (r ruler) level(value int64) int {
	if at := float64(max(value-r.low, 0)) * r.scale; at < float64(r.top) {
		return int(at)
	}
	return r.top
}

// staircase is the sieve for up to two entries. Its corners rise in the first and fall in the second.
type staircase struct {
	corners []corner
}

type corner struct{ x, y int64 }

func cornerOf(v vector) corner {
	switch len(v) {
	case 0:
		return corner{}
	case 1:
		return corner{y: v[0]}
	}
	return corner{v[0], v[1]}
}

// upTo counts the corners whose first entry is at most x.
func (s *staircase) upTo(x int64) int {
	if len(s.corners) == 0 {
		return 0
	}
	// The sign of a difference takes the place of a branch, which the processor could not foresee.
	at := 0
	for left := len(s.corners); left > 1; left -= left / 2 {
		at += left / 2 &^ int((x-s.corners[at+left/2].x)>>63)
	}
	return at + 1 + int((x-s.corners[at].x)>>63)
}

func (s *staircase) covers(v vector) bool {
	c := cornerOf(v)
	at := s.upTo(c.x)
	return at > 0 && s.corners[at-1].y <= c.y
}

func (s *staircase) add(v vector) {
	c := cornerOf(v)
	from := s.upTo(c.x - 1)
	to := from
	for to < len(s.corners) && s.corners[to].y >= c.y {
		to++
	}
	s.corners = slices.Replace(s.corners, from, to, c)
}

// grid is the sieve for three entries. The first two choose a cell, and lowest[i][j] is the least
// third entry in all cells up to row i and column j. A point below that of its own cell is not
// covered, and one that reaches that of the cell diagonally before is. Only in between can the
// answer depend on the points of its own row and column, which are then looked at.
type grid struct {
	side   int
	rulers [2]ruler
	// lowest has an empty row and column 0.
	lowest        []int64
	rows, columns [][]triple
}

type triple struct{ x, y, z int64 }

func (a triple) atMost(b triple) bool { return (b.x-a.x)|(b.y-a.y)|(b.z-a.z) >= 0 }

func newGrid(low, high vector, count int) *grid {
	side := min(max(int(math.Sqrt(float64(count))), 2), 384)
	g := &grid{side: side, lowest: make([]int64, side*side)}
	g.rows, g.columns = make([][]triple, side), make([][]triple, side)
	for i := range g.rulers {
		g.rulers[i] = newRuler(low[i], high[i], side-1)
	}
	for i := range g.lowest {
		g.lowest[i] = math.MaxInt64
	}
	return g
}

func (g *grid) place(axis int, value int64) int { return 1 + g.rulers[axis].level(value) }

func (g *grid) covers(v vector) bool {
	t := triple{v[0], v[1], v[2]}
	i, j := g.place(0, t.x), g.place(1, t.y)
	cell := i*g.side + j
	if g.lowest[cell-g.side-1] <= t.z {
		return true
	}
	if g.lowest[cell] > t.z {
		return false
	}
	return anyAtMost(g.rows[i], t) || g.lowest[cell-g.side] <= t.z && anyAtMost(g.columns[j], t)
}

func anyAtMost(list []triple, t triple) bool {
	for k := len(list) - 1; k >= 0; k-- {
		if list[k].atMost(t) {
			return true
		}
	}
	return false
}

func (g *grid) add(v vector) {
	t := triple{v[0], v[1], v[2]}
	i, j := g.place(0, t.x), g.place(1, t.y)
	g.rows[i], g.columns[j] = g.appended(g.rows[i], t), g.appended(g.columns[j], t)
	for end := g.side; i < g.side && end > j; i++ {
		row, k := g.lowest[i*g.side:][:end], j
		for ; k < len(row) && row[k] > t.z; k++ {
			row[k] = t.z
		}
		end = k
	}
}

// appended adds t to a row or column. One that is full first loses the points that the cells show
// to be covered by others, which keeps it short.
func (g *grid) appended(list []triple, t triple) []triple {
	if len(list) == cap(list) {
		list = slices.DeleteFunc(list, func(old triple) bool {
			return t.atMost(old) || g.lowest[(g.place(0, old.x)-1)*g.side+g.place(1, old.y)-1] <= old.z
		})
		list = slices.Grow(list, max(8, len(list)/2))
	}
	return append(list, t)
}

// layers is the sieve for four entries of which the last takes few values, as a count of machines
// does. The grid of a value holds the points that have at most that value.
type layers struct {
	low    int64
	sieves []*grid
}

func (l *layers) covers(v vector) bool {
	return v[3] >= l.low && l.sieves[min(v[3]-l.low, int64(len(l.sieves)-1))].covers(v)
}

func (l *layers) add(v vector) {
	for _, g := range l.sieves[v[3]-l.low:] {
		if g.covers(v) {
			return
		}
		g.add(v)
	}
}
