package search

import "math/bits"

// bitmaps is the sieve for four or more entries. It cuts the range of each entry into levels, and
// has for each level a bit for every point that lies at or below it. Only a point whose bit is set
// at the levels of v in all entries can cover v, which one word tells for 64 points at a time.
// The ideal points of the words have bits in the same way, so that most words need no look.
type bitmaps struct {
	rulers []ruler
	// list has the points in the order of arrival. Those of a last, partial word have no bits yet.
	list  points
	pages []*bitmapPage
	words int
	// recent last covered a point, so it and the rest of its page are likely to cover the next.
	recent     vector
	recentPage int
	// rows is scratch space for the row of a point in each entry.
	rows []int
}

// bitmapPage holds the bits of 64 words, in a row for each level of each entry.
type bitmapPage struct {
	// ideals has a bit for each word of the row that is not zero.
	ideals []uint64
	words  [][wordSize]uint64
}

const (
	levels   = 128
	wordSize = 64
)

func newBitmaps(low, high vector) *bitmaps {
	b := &bitmaps{list: points{width: len(low)}, rows: make([]int, len(low))}
	for i := range low {
		b.rulers = append(b.rulers, newRuler(low[i], high[i], levels))
	}
	return b
}

func (b *bitmaps) covers(v vector) bool {
	if b.recent != nil && atMost(b.recent, v) {
		return true
	}
	for i, r := range b.rulers {
		b.rows[i] = i*levels + r.level(v[i])
	}
	if b.words > 0 && b.pageCovers(b.recentPage, v) {
		return true
	}
	values, width := b.list.values, b.list.width
	for at := len(values) - width; at >= b.words*wordSize*width; at -= width {
		point := values[at : at+width]
		if (v[0]-point[0])|(v[1]-point[1])|(v[2]-point[2])|(v[3]-point[3]) >= 0 && atMost(point, v) {
			b.recent = point
			return true
		}
	}
	for page := len(b.pages) - 1; page >= 0; page-- {
		if page != b.recentPage && b.pageCovers(page, v) {
			return true
		}
	}
	return false
}

// pageCovers needs the rows of v.
func (b *bitmaps) pageCovers(page int, v vector) bool {
	p, open := b.pages[page], ^uint64(0)
	for _, row := range b.rows {
		open &= p.ideals[row]
	}
	first, second, third, fourth := &p.words[b.rows[0]], &p.words[b.rows[1]], &p.words[b.rows[2]], &p.words[b.rows[3]]
	for ; open != 0; open &= open - 1 {
		w := bits.TrailingZeros64(open) % wordSize
		word := first[w] & second[w] & third[w] & fourth[w]
		if word == 0 {
			continue
		}
		for _, row := range b.rows[4:] {
			word &= p.words[row][w]
		}
		for ; word != 0; word &= word - 1 {
			if point := b.list.at((page*wordSize+w)*wordSize + bits.TrailingZeros64(word)); atMost(point, v) {
				b.recent, b.recentPage = point, page
				return true
			}
		}
	}
	return false
}

func (b *bitmaps) add(v vector) {
	b.list.values = append(b.list.values, v...)
	if len(b.list.values) == (b.words+1)*wordSize*b.list.width {
		b.seal()
	}
}

// seal gives the last 64 points their bits.
func (b *bitmaps) seal() {
	w, rows := b.words%wordSize, len(b.rulers)*levels
	if w == 0 {
		b.pages = append(b.pages, &bitmapPage{make([]uint64, rows), make([][wordSize]uint64, rows)})
	}
	p := b.pages[len(b.pages)-1]
	for i, r := range b.rulers {
		var at [levels]uint64
		for k := range wordSize {
			at[r.level(b.list.at(b.words*wordSize + k)[i])] |= 1 << k
		}
		var below uint64
		for level, word := range at {
			below |= word
			if below != 0 {
				p.words[i*levels+level][w] = below
				p.ideals[i*levels+level] |= 1 << w
			}
		}
	}
	b.words++
}
