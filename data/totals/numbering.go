package totals

import (
	"slices"
	"strconv"

	"github.com/ecofront/ecofront/data/internal/grid"
)

// Numbering reports whether cells only number their rows, as those under "No." or "ID" do: they are
// whole numbers that count up, perhaps in tens or afresh in each group, or did so before the rows
// were sorted or some were deleted, or they are different codes of one length.
func Numbering(cells []grid.Cell) bool {
	var numbers []int
	for _, cell := range cells {
		if cell.Blank() {
			continue
		}
		n, err := strconv.Atoi(cell.Text)
		if err != nil || n < 0 {
			return false
		}
		numbers = append(numbers, n)
	}
	if len(numbers) == 0 {
		return false
	}
	distinct := slices.Compact(slices.Sorted(slices.Values(numbers)))
	least, most := distinct[0], distinct[len(distinct)-1]
	const shortestCode, longList = 1000, 8
	isCodes := least >= shortestCode && len(strconv.Itoa(least)) == len(strconv.Itoa(most))
	thinned := len(numbers) >= longList && most-least < 2*len(numbers)
	if len(distinct) == len(numbers) && (most-least == len(numbers)-1 || isCodes || thinned) {
		return true
	}
	return len(distinct) > 1 && (countsUp(numbers, 1) || countsUp(numbers, 10))
}

// countsUp accepts 1, 2, 3, 1, 2 within groups, and 1, 1, 2, 2 for the groups themselves.
func countsUp(numbers []int, step int) bool {
	repeats, restarts := false, false
	for i, n := range numbers[1:] {
		switch n {
		case numbers[i] + step:
		case numbers[i]:
			repeats = true
		case numbers[0]:
			restarts = true
		default:
			return false
		}
	}
	return numbers[0] <= step && (!repeats || !restarts)
}
