package matrix

import (
	"slices"

	"github.com/ecofront/ecofront/data"
)

// crossing is where a header row meets a header column.
type crossing struct{ row, column int }

// side is where a matrix has the labels of its rows. Times a column, it grows towards the body.
type side int

const onTheLeft, onTheRight side = 1, -1

// reach has, for one word, the farthest column in each row that has it, and the last row in each column.
type reach struct{ inRow, inColumn map[int]int }

func reachesOfWords(sheet data.Sheet, labels side) map[string]reach {
	reaches := map[string]reach{}
	height, _ := sheet.Size()
	for row := range height {
		for column := range sheet.RowLength(row) {
			cell := sheet.At(row, column)
			if cell.Merged || !isWord(cell) {
				continue
			}
			for _, key := range keysOf(cell) {
				r, ok := reaches[key]
				if !ok {
					r = reach{map[int]int{}, map[int]int{}}
					reaches[key] = r
				}
				if _, seen := r.inRow[row]; !seen || labels == onTheLeft {
					r.inRow[row] = column
				}
				r.inColumn[column] = row
			}
		}
	}
	return reaches
}

// sharedLabels returns the crossing with the most words that stand both beside it and below it.
func sharedLabels(sheet data.Sheet, labels side) (crossing, bool) {
	const tooCommon = 1 << 14 // for a label; it also bounds the work
	votes := map[crossing]int{}
	for _, r := range reachesOfWords(sheet, labels) {
		if len(r.inRow)*len(r.inColumn) > tooCommon {
			continue
		}
		for row, lastColumn := range r.inRow {
			for column, lastRow := range r.inColumn {
				if int(labels)*(lastColumn-column) > 0 && lastRow > row {
					votes[crossing{row, column}]++
				}
			}
		}
	}
	var best crossing
	most := 0
	for c, count := range votes {
		if slices.Compare([]int{-count, c.row, c.column}, []int{-most, best.row, best.column}) < 0 {
			best, most = c, count
		}
	}
	return best, most >= 2
}

// firstCrossing returns the first crossing near the top left that passes a test of the cells to
// its right and below it.
func firstCrossing(sheet data.Sheet, passes func(right, below []data.Cell) bool) (crossing, bool) {
	const rows, columns, reach = 40, 8, 8
	height, width := sheet.Size()
	right, below := make([]data.Cell, reach), make([]data.Cell, reach)
	for row := range min(rows, height) {
		for column := range min(columns, width) {
			for i := range reach {
				right[i], below[i] = sheet.At(row, column+1+i), sheet.At(row+1+i, column)
			}
			if passes(right, below) {
				return crossing{row, column}, true
			}
		}
	}
	return crossing{}, false
}

// sharedNumbering finds headers that only count, as 1, 2, 3 or 1.1, 1.2, 2.1 do.
func sharedNumbering(sheet data.Sheet) (crossing, bool) {
	const enough = 5
	rising := func(cells []data.Cell) (numbers []float64) {
		for _, cell := range cells {
			n, ok := roughNumber(cell)
			switch {
			case !ok && numbers == nil:
				continue
			case !ok, numbers != nil && n <= numbers[len(numbers)-1]:
				return numbers
			}
			numbers = append(numbers, n)
		}
		return numbers
	}
	return firstCrossing(sheet, func(right, below []data.Cell) bool {
		across := rising(right)
		if len(across) < enough {
			return false
		}
		down := rising(below)
		return len(down) >= enough && slices.Equal(across[:enough], down[:enough])
	})
}

// knownLabels finds a corner with known options beside it and below it.
func knownLabels(sheet data.Sheet, known map[string]bool) (crossing, bool) {
	return firstCrossing(sheet, func(right, below []data.Cell) bool {
		return known[data.Key(right[0].Text)] && known[data.Key(below[0].Text)]
	})
}

// knownLabelsOnTheRight finds a corner with a known option on its left and another below it.
func knownLabelsOnTheRight(sheet data.Sheet, known []Option) (crossing, bool) {
	const rows = 40
	isKnown := func(cell data.Cell) bool {
		key := data.Key(cell.Text)
		return key != "" && slices.ContainsFunc(known, func(o Option) bool { return data.Key(o.Name) == key })
	}
	for row := range rows {
		for column := 1; column < min(sheet.RowLength(row+1), MostOptions); column++ {
			if sheet.At(row+1, column-1).IsNumber() && isKnown(sheet.At(row+1, column)) && isKnown(sheet.At(row, column-1)) {
				return crossing{row, column}, true
			}
		}
	}
	return crossing{}, false
}
