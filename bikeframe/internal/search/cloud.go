package search

import "slices"

// cloud is a bound set under construction: a short list of points.
type cloud struct {
	points
	// settled is how many of the values were there before begin.
	settled int
	bunches []bunch
	// corners has the low and then the high corner of the whole cloud and of each bunch.
	corners []int64
}

// bunch is a run of points, with the entry in which it is widest relative to the whole cloud.
type bunch struct {
	from, to int
	axis     int
	extent   float64
}

// covered reports whether one of the points in list is at most v, which has two or more entries.
func covered(list []int64, v vector) bool {
	first, second := v[0], v[1]
	for at := len(list) - len(v); at >= 0; at -= len(v) {
		// One test for two entries is a branch that the processor can foresee.
		if (first-list[at])|(second-list[at+1]) >= 0 && atMost(list[at:at+len(v)], v) {
			return true
		}
	}
	return false
}

func (c *cloud) clear() { c.values = c.values[:0] }

// begin opens a series of offers. They come from one set, so they are not compared with each other.
func (c *cloud) begin() { c.settled = len(c.values) }

func (c *cloud) offer(v vector) {
	if !covered(c.values[:c.settled], v) {
		c.values = append(c.values, v...)
	}
}

// end drops the earlier points that the series has covered.
func (c *cloud) end() {
	fresh, kept := c.values[c.settled:], c.values[:0]
	for old := range slices.Chunk(c.values[:c.settled], c.width) {
		if !covered(fresh, old) {
			kept = append(kept, old...)
		}
	}
	c.values = kept
	c.values = append(c.values, fresh...)
}

// shrink leaves at most room points, each the ideal point of a bunch of neighbours. It halves the
// widest bunch until there are enough; floats only steer that, and any bunching is valid.
func (c *cloud) shrink(room int) {
	if c.len() <= room {
		return
	}
	c.corners = slices.Grow(c.corners[:0], 2*c.width*(room+1))[:2*c.width*(room+1)]
	c.enclose(0, 0, c.len())
	c.bunches = append(c.bunches[:0], c.measure(0, 0, c.len()))
	for len(c.bunches) < room {
		widest := 0
		for i, g := range c.bunches {
			if g.extent > c.bunches[widest].extent {
				widest = i
			}
		}
		g := c.bunches[widest]
		if g.extent == 0 {
			break
		}
		low, high := c.box(widest + 1)
		cut := c.partition(g, low[g.axis]+(high[g.axis]-low[g.axis])/2)
		c.bunches[widest] = c.measure(widest, g.from, cut)
		c.bunches = append(c.bunches, c.measure(len(c.bunches), cut, g.to))
	}
	c.clear()
	for i := range c.bunches {
		low, _ := c.box(i + 1)
		c.values = append(c.values, low...)
	}
}

func (c *cloud) box(i int) (low, high vector) {
	at := 2 * i * c.width
	return c.corners[at : at+c.width], c.corners[at+c.width : at+2*c.width]
}

// enclose makes box i the smallest around a run of points.
func (c *cloud) enclose(i, from, to int) (low, high vector) {
	low, high = c.box(i)
	copy(low, c.at(from))
	copy(high, low)
	for k := from + 1; k < to; k++ {
		widen(low, high, c.at(k))
	}
	return low, high
}

func (c *cloud) measure(index, from, to int) bunch {
	g := bunch{from: from, to: to}
	low, high := c.enclose(index+1, from, to)
	least, most := c.box(0)
	for i := range low {
		if extent := float64(high[i]-low[i]) / float64(most[i]-least[i]+1); extent > g.extent {
			g.axis, g.extent = i, extent
		}
	}
	return g
}

// partition moves the points of g that are at most limit to its front, and returns where the others begin.
func (c *cloud) partition(g bunch, limit int64) int {
	cut := g.from
	for k := g.from; k < g.to; k++ {
		if a := c.at(k); a[g.axis] <= limit {
			b := c.at(cut)
			for i := range a {
				a[i], b[i] = b[i], a[i]
			}
			cut++
		}
	}
	return cut
}

// withIdeal returns the values of a boundSet.
func (c *cloud) withIdeal() []int64 {
	if len(c.values) == 0 {
		return nil
	}
	values := make([]int64, c.width+len(c.values))
	copy(values[c.width:], c.values)
	copy(values, c.at(0))
	for point := range slices.Chunk(c.values, c.width) {
		for i, v := range point {
			values[i] = min(values[i], v)
		}
	}
	return values
}
