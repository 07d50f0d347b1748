package data

import (
	"regexp"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data/internal/numeral"
)

// Below a header stand data, but also units, notes, group headings, totals and other tables.
// To drop a row of data is worse than to complain about a note, so a row is left out only on
// positive signs, and every row left out is named in the table's notes.

// dataRow is a row of data, with the row of the group heading just above it, or 0.
type dataRow struct{ index, heading int }

var (
	placeholders = words("-", "--", "?", "??", "???", "x", "n/a", "na", "nan", "none", "null", "tbd", "tba", "todo", "unknown", "k.A.", "offen")
	remark       = regexp.MustCompile(`(?i)^(\*|//|#[^0-9]|(notes?|sources?|remarks?|comments?|legend|status|hinweise?|quellen?|anmerkung(en)?|bemerkung(en)?|stand|legende) ?:)|:$`)
	unitLike     = regexp.MustCompile(`^(?:\((.+)\)|\[(.+)\]|([^0-9]{1,16}))$`)
)

func isPlaceholder(text string) bool {
	return text != "" && (text[0] < '0' || text[0] > '9') && placeholders.has(text)
}

// rowShape is what a row has in the table's columns.
type rowShape struct {
	// first is the first filled cell, and firstAt its column. filled counts a merged range once.
	first           string
	firstAt, filled int
	// numbers and texts count what stands in the numeric columns.
	numbers, texts int
	// names counts the filled text columns, and lacksName is set if a required one stays empty.
	names     int
	lacksName bool
}

func (l *layout) shape(row int) rowShape {
	var s rowShape
	for c := l.area.left; c < min(l.area.right, len(l.sheet.rows[row])); c++ {
		if text := l.sheet.content(row, c).text; text != "" && !l.sheet.continuesLeft(row, c) {
			if s.filled++; s.filled == 1 {
				s.first, s.firstAt = text, c
			}
		}
	}
	for i, column := range l.columns {
		cell := l.sheet.content(row, l.at[i])
		switch empty := cell.text == "" || l.sheet.continuesLeft(row, l.at[i]); {
		case l.at[i] < 0:
		case !column.Kind.numeric() && empty:
			s.lacksName = s.lacksName || !column.Optional && !l.fillsDown(i)
		case !column.Kind.numeric():
			s.names++
		case empty || isPlaceholder(cell.text):
		case meantAsNumber(cell):
			s.numbers++
		default:
			s.texts++
		}
	}
	return s
}

// meantAsNumber also accepts a number with a slip in it, such as "12o" or "ca. 5", but not "CO2e".
func meantAsNumber(cell content) bool {
	if cell.origin >= stored || errorValues[cell.text] {
		return true
	}
	digits := 0
	for _, r := range cell.text {
		if '0' <= r && r <= '9' {
			digits++
		}
	}
	if digits == 0 {
		return false
	}
	_, ok := numeral.Parse(cell.text, "")
	return ok || '0' <= cell.text[0] && cell.text[0] <= '9' && 2*digits > len(cell.text)
}

// rowScanner walks down from the header.
type rowScanner struct {
	*layout
	known headings
	// apart is set after an empty row or a note, where something else may begin.
	apart   bool
	heading int
	// seen holds the texts that the data rows have had first.
	seen map[string]bool
	// sums add up the data rows under each decimal mark: all of them, and those since the last total.
	all, group sums
}

func (l *layout) scanRows(known headings) {
	l.rows, l.skipped, l.cutShort = nil, nil, false
	s := rowScanner{layout: l, known: known, seen: map[string]bool{}}
	r := l.area.top + 1
	for ; r < len(l.sheet.rows); r++ {
		if l.cutShort = !s.take(r); l.cutShort {
			break
		}
	}
	// Titles between this table and the next belong to the next.
	if l.area.bottom = r; l.cutShort && len(l.rows) > 0 {
		last := l.rows[len(l.rows)-1].index
		l.skipped = slices.DeleteFunc(l.skipped, func(r int) bool { return r > last })
		l.area.bottom = last + 1
	}
}

// take sorts one row, and returns false if the table has ended.
func (s *rowScanner) take(r int) bool {
	shape := s.shape(r)
	free := s.sheet.source != fromYAMLRecords
	switch {
	case shape.filled == 0:
		s.apart = true
	case s.repeatsHeader(r):
		s.apart = false
	case free && len(s.rows) == 0 && s.takeUnits(r, shape):
	case s.isTotal(r, shape):
		s.skipped, s.group, s.apart = append(s.skipped, r), sums{}, true
	case free && s.apart && shape.numbers == 0 && s.beginsWiderTable(r):
		return false
	case free && s.isNote(r, shape):
		if s.skipped, s.apart = append(s.skipped, r), true; shape.filled == 1 && !isProse(shape.first) {
			s.heading = r
		}
	case free && s.beginsOtherTable(r, shape):
		return false
	default:
		s.rows = append(s.rows, dataRow{r, s.heading})
		s.heading, s.apart, s.seen[shape.first] = 0, false, true
		s.all.rows, s.group.rows = append(s.all.rows, r), append(s.group.rows, r)
	}
	return true
}

func (s *rowScanner) repeatsHeader(r int) bool {
	for _, c := range s.at {
		if text := s.sheet.content(r, c).text; c >= 0 && text != s.header(c) && Key(text) != Key(s.header(c)) {
			return false
		}
	}
	return true
}

// takeUnits reads a row of units below the header.
func (s *rowScanner) takeUnits(r int, shape rowShape) bool {
	if shape.numbers > 0 || shape.filled == 1 && shape.firstAt == s.area.left {
		return false
	}
	units := make([]string, len(s.columns))
	for i, column := range s.columns {
		cell := s.sheet.content(r, s.at[i])
		if cell.text == "" || cell.merged || isPlaceholder(strings.Trim(cell.text, "()[]")) {
			continue
		}
		m := unitLike.FindStringSubmatch(cell.text)
		if m == nil || !column.Kind.numeric() && m[3] != "" && !unitLabels.has(cell.text) {
			return false
		}
		if column.Kind.numeric() {
			units[i] = usualUnit(m[1] + m[2] + m[3])
		}
	}
	for i, unit := range units {
		if unit != "" {
			s.columns[i].Unit = unit
		}
	}
	return true
}

var unitLabels = words("unit", "units", "Einheit", "Einheiten")

func isProse(text string) bool {
	spaces := strings.Count(text, " ")
	return remark.MatchString(text) || spaces >= 7 || spaces >= 2 && strings.HasSuffix(text, ".")
}

func (s *rowScanner) isNote(r int, shape rowShape) bool {
	first := slices.Index(s.at, shape.firstAt)
	hasNumbers := slices.ContainsFunc(s.columns, func(c Column) bool { return c.Kind.numeric() })
	switch {
	case s.sheet.source == fromCSV && shape.firstAt == 0 && shape.first[0] == '#' && remark.MatchString(shape.first) && !errorValues[shape.first]:
		return true // a comment, or a row that was commented out
	case shape.filled == 1 && shape.numbers == 0:
		// A lone name in a later column may be a row whose other cells were forgotten or repeat those above.
		return first < 0 || shape.lacksName && (shape.firstAt == s.area.left || s.apart) || remark.MatchString(shape.first) ||
			s.sheet.continuesLeft(r, shape.firstAt+1) || hasNumbers && isProse(shape.first)
	case s.seen[shape.first]:
		return false
	case shape.names+shape.numbers+shape.texts == 0:
		return true
	case shape.lacksName && 2*shape.filled < len(s.columns):
		return s.apart || isProse(shape.first)
	}
	return shape.numbers == 0 && (hasNumbers && isProse(shape.first) && (s.apart || shape.lacksName) || remark.MatchString(shape.first) && !strings.HasSuffix(shape.first, ":"))
}

// beginsOtherTable recognises a header after a gap: it has words where this table has numbers.
func (s *rowScanner) beginsOtherTable(r int, shape rowShape) bool {
	if shape.numbers > 0 || len(s.rows) == 0 {
		return false
	}
	headers := 0
	for c := s.area.left; c < s.area.right; c++ {
		if column, _ := s.known.match(s.sheet.content(r, c).text); column >= 0 {
			headers++
		}
	}
	if headers >= 2 || !s.apart {
		return headers >= 2
	}
	// The first row of a group with words in place of its numbers is followed by more of its group.
	continued := s.seen[shape.first] || s.sheet.content(r+1, shape.firstAt).text == shape.first
	return shape.texts > 0 && !continued && (shape.texts > 1 || s.sheet.content(r+1, shape.firstAt).text != "")
}

// beginsWiderTable recognises a block that runs on past this table's right edge, as a matrix does.
func (s *rowScanner) beginsWiderTable(r int) bool {
	beyond := func(r int) bool { return s.sheet.content(r, s.area.right).text != "" }
	if len(s.rows) == 0 || beyond(s.area.top) || beyond(s.rows[len(s.rows)-1].index) {
		return false
	}
	// A matrix's header may lie wholly beyond the edge, in the rows that looked empty.
	return beyond(r) && beyond(r+1) || beyond(r-1) && (beyond(r) || beyond(r-2) || beyond(r+1))
}
