package points

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/ledger"
	"github.com/ecofront/ecofront/data/unit"
)

// content is what kind of thing a cell holds.
type content uint8

const (
	nothing content = iota
	words
	number
)

// table is where the points stand on a sheet. Rows and columns count from 0.
type table struct {
	sheet    data.Sheet
	contents [][]content
	// core lists the columns that are mostly numbers, by which the header and the points are known.
	core []int
	// header and units are rows, or -1.
	header, units int
	rows          []int

	notes  []string
	faults data.Faults
}

func hasUnit(text string) bool {
	_, written := studyfile.CutUnit(text)
	u, _ := unit.Exact(written)
	// A letter that is glued to a number makes a code, as in 1d.
	return u.Base != "" && (len(written) > 1 || strings.Contains(text, " "))
}

// survey finds the columns of numbers on a sheet, and returns how many numbers the fullest has.
func survey(sheet data.Sheet) (t *table, most int) {
	height, width := sheet.Size()
	t = &table{sheet: sheet, contents: make([][]content, height), header: -1, units: -1}
	counts := make([]int, width)
	for r := range height {
		t.contents[r] = make([]content, min(width, sheet.RowLength(r)))
		for c := range t.contents[r] {
			switch cell := sheet.At(r, c); {
			case cell.Blank():
			case cell.IsNumber() || hasUnit(cell.Text):
				t.contents[r][c] = number
				counts[c]++
				most = max(most, counts[c])
			default:
				t.contents[r][c] = words
			}
		}
	}
	for c, count := range counts {
		if 2*count > most {
			t.core = append(t.core, c)
		}
	}
	return t, most
}

func (t *table) at(row, column int) content {
	if row < 0 || column < 0 || column >= len(t.contents[row]) {
		return nothing
	}
	return t.contents[row][column]
}

func (t *table) firstFilled(row int) int {
	return slices.IndexFunc(t.contents[row], func(k content) bool { return k != nothing })
}

func (t *table) text(row, column int) string { return t.sheet.At(row, column).Text }

// count returns how many core cells of a row hold a kind of thing.
func (t *table) count(row int, kind content) int {
	return countIf(t.core, func(c int) bool { return t.at(row, c) == kind })
}

func (t *table) coreTexts(row int) []string {
	var texts []string
	for _, c := range t.core {
		if t.at(row, c) != nothing {
			texts = append(texts, t.text(row, c))
		}
	}
	return texts
}

func (t *table) notef(format string, arguments ...any) {
	t.notes = append(t.notes, fmt.Sprintf(format, arguments...))
}

func (t *table) leaveOut(row int, role ledger.Role, as string) {
	ledger.Enter(t.sheet, ledger.Entry{Area: ledger.Row(row, 0, len(t.contents[row])), Role: role, As: as})
}

// findRows finds the header and the rows of the points. What it passes over stays in the ledger.
func (t *table) findRows() {
	var filled []int
	for r, row := range t.contents {
		cells := countIf(row, func(k content) bool { return k != nothing })
		if cells > 1 || cells == 1 && !isComment(t.text(r, 0)) {
			filled = append(filled, r)
		}
	}
	top := slices.IndexFunc(filled, func(r int) bool { return t.count(r, number) == len(t.core) })
	if top < 0 {
		top = slices.IndexFunc(filled, func(r int) bool { return t.count(r, number) > 0 })
	}
	below := t.findHeader(filled[:top])
	first := below + slices.IndexFunc(filled[below:], func(r int) bool { return t.count(r, number) > 0 })
	// A figure beside a title, above an empty row, is no point.
	if t.header < 0 && first < top && filled[top]-filled[top-1] > 1 && t.count(filled[top-1], number) == 1 {
		first = top
	}
	if t.headsByNumbers(filled[first], filled[first+1:]) {
		t.header, t.units, below = filled[first], -1, first+1
		t.notef("The row that begins in %v is read as the header, although it holds numbers.", t.sheet.At(t.header, 0).Place)
	} else if t.header < 0 {
		below = first
	}
	t.takeRows(filled[below:])
}

var (
	missingMarks = keys("n/a", "na", "n.a.", "nan", "null", "none", "tbd", "k.A.", "#N/A", "inf", "-inf", "infinity")
	senseWords   = keys("min", "max", "minimise", "maximise", "minimize", "maximize")
)

func keys(names ...string) map[string]bool {
	set := map[string]bool{}
	for _, name := range names {
		set[data.Key(name)] = true
	}
	return set
}

func isMissing(text string) bool {
	return missingMarks[data.Key(text)] || strings.Trim(text, "-–—?=") == ""
}

func isSense(text string) bool { return senseWords[data.Key(text)] }

func isUnit(text string) bool {
	_, known := unit.Parse(text)
	return known || isMissing(text) || strings.ContainsAny(text[:1], "([")
}

func all[T any](list []T, holds func(T) bool) bool { return countIf(list, holds) == len(list) }

// findHeader looks among the rows above the first whole point, and returns how many of them are no points.
func (t *table) findHeader(above []int) (used int) {
	var worded []int
	for _, r := range above {
		named := countIf(t.core, func(c int) bool { return t.at(r, c) == words && !t.sheet.At(r, c).Merged })
		reaches := 2*named > len(t.core) || 2*named == len(t.core) && t.at(r, t.core[len(t.core)-1]) == words
		if reaches && t.count(r, number) == 0 && !all(t.coreTexts(r), isMissing) {
			worded = append(worded, r)
		}
	}
	for n, r := range slices.Backward(worded) {
		used = max(used, slices.Index(above, r)+1)
		switch texts := t.coreTexts(r); {
		case t.header >= 0:
			t.leaveOut(r, ledger.Unused, "words above the header")
		case n > 0 && all(texts, isSense):
			t.leaveOut(r, ledger.Unused, "senses, which --sense alone decides")
		case n > 0 && t.units < 0 && all(texts, isUnit):
			t.units = r
		default:
			t.header = r
		}
	}
	return used
}

func isYear(text string) bool {
	year, err := strconv.Atoi(text)
	return err == nil && 1900 <= year && year <= 2200
}

// countsFrom reports whether texts are the whole numbers from the given one on.
func countsFrom(start int, texts []string) bool {
	for n, text := range texts {
		if text != strconv.Itoa(start+n) {
			return false
		}
	}
	return true
}

// headsByNumbers reports whether the first row with numbers is a header such as "Offer, 2030, 2040" or
// pandas' ", 0, 1". Its corner decides. Where nothing does, it is a point, with a note or a fault.
func (t *table) headsByNumbers(row int, below []int) bool {
	if len(below) == 0 {
		return false
	}
	left := t.firstFilled(below[0])
	corner := t.text(row, left)
	var numbers []string
	for _, c := range t.core {
		if t.at(row, c) == number {
			numbers = append(numbers, t.text(row, c))
		}
	}
	years := all(numbers, isYear) && len(slices.Compact(slices.Clone(numbers))) == len(numbers)
	switch {
	case t.header >= 0 && t.at(t.header, left) != nothing:
		return false
	case namesPoints(corner) && data.Key(t.text(below[0], left)) != data.Key(corner):
		return true
	case t.header >= 0:
		return false
	case corner == "":
		return years || countsFrom(0, numbers) || countsFrom(1, numbers)
	case years && t.count(row, words) > 0:
		return true
	case years && len(numbers) > 1 && !slices.ContainsFunc(below, func(r int) bool {
		return slices.ContainsFunc(t.coreTexts(r), isYear)
	}):
		t.faults.Add(t.sheet.At(row, left).Place, strings.Join(numbers, ", ")+" may be the years of a header or a point",
			`put a word into each header, as in "cost `+numbers[0]+`", or put a header above this point`)
	case len(numbers) > 1 && t.at(row, left) == number && countsFrom(0, numbers):
		t.notef("The first row, %s, is read as a point. If it numbers the columns, put names in its place.",
			strings.Join(numbers, ", "))
	}
	return false
}

// takeRows takes the rows below the header, but for rules, repeated headers and the words at the end.
// A point that lacks its numbers is taken, so that it becomes a fault.
func (t *table) takeRows(rows []int) {
	last := len(rows) - 1
	for last > 0 && t.count(rows[last], number) == 0 && (t.count(rows[last], words) == 0 || t.isOneText(rows[last])) {
		last--
	}
	for n, r := range rows {
		texts := t.coreTexts(r)
		switch {
		case t.count(r, number) > 0:
			t.rows = append(t.rows, r)
		case len(texts) > 0 && t.header >= 0 && slices.Equal(texts, t.coreTexts(t.header)):
		case t.firstFilled(r) > t.core[len(t.core)-1]:
		case strings.HasPrefix(t.text(r, 0), "---") || strings.HasPrefix(t.text(r, 0), "==="):
		case n > last:
			t.leaveOut(r, ledger.Unused, "words below the points")
		default:
			t.rows = append(t.rows, r)
		}
	}
}

// isOneText reports whether a row has only its first cell filled, in a table of several columns.
func (t *table) isOneText(row int) bool {
	return len(t.core) > 1 && !slices.ContainsFunc(t.core, func(c int) bool {
		return c > 0 && t.at(row, c) != nothing && !t.sheet.At(row, c).Merged
	})
}
