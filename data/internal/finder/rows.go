package finder

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/data/internal/tabular"
	"github.com/ecofront/ecofront/data/ledger"
)

// Below a header stand data, but also units, notes, group headings, totals and other tables.
// To drop a row of data is worse than to complain about a note, so a row is left out only on
// positive signs, and every row left out is named in the table's notes.

// dataRow is a row of data, with the row of the group heading just above it, or 0.
type dataRow struct{ index, heading int }

var (
	placeholders = naming.Words("-", "--", "?", "??", "???", "x", "n/a", "na", "nan", "none", "null", "tbd", "tba", "todo",
		"unknown", "k.A.", "offen")
	remark = regexp.MustCompile(`(?i)^(\*|//|#[^0-9]|(notes?|sources?|remarks?|comments?|legend|status|` +
		`hinweise?|quellen?|anmerkung(en)?|bemerkung(en)?|stand|legende) ?:)|:$`)
	unitLike = regexp.MustCompile(`^(?:\((.+)\)|\[(.+)\]|([^0-9]{1,16}))$`)
)

func isPlaceholder(text string) bool {
	return text != "" && (text[0] < '0' || text[0] > '9') && placeholders.Has(text)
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
	for c := l.area.Left; c < min(l.area.Right, len(l.grid.Rows[row])); c++ {
		if text := l.grid.Content(row, c).Text; text != "" && !l.grid.ContinuesLeft(row, c) {
			s.filled++
			if s.filled == 1 {
				s.first, s.firstAt = text, c
			}
		}
	}
	for i, column := range l.columns {
		cell := l.grid.Content(row, l.at[i])
		switch empty := cell.Text == "" || l.grid.ContinuesLeft(row, l.at[i]); {
		case l.at[i] < 0:
		case !tabular.Numeric(column.Kind) && empty:
			s.lacksName = s.lacksName || !column.Optional && !l.fillsDown(i)
		case !tabular.Numeric(column.Kind):
			s.names++
		case empty || isPlaceholder(cell.Text):
		case cell.MeantAsNumber():
			s.numbers++
		default:
			s.texts++
		}
	}
	return s
}

// rowScanner walks down from the header.
type rowScanner struct {
	*layout
	known tabular.Headings
	// apart is set after an empty row or a note, where something else may begin.
	apart   bool
	heading int
	// seen holds the texts that the data rows have had first.
	seen map[string]bool
	// sums add up the data rows under each decimal mark: all of them, and those since the last total.
	all, group sums
}

func (l *layout) scanRows(known tabular.Headings) {
	l.rows, l.skipped, l.headerRows, l.doubts, l.cutShort = nil, nil, nil, nil, false
	s := rowScanner{layout: l, known: known, seen: map[string]bool{}}
	r := l.area.Top + 1
	for ; r < len(l.grid.Rows); r++ {
		if len(l.grid.Rows[r]) == 0 {
			s.apart = true
		} else if !s.take(r) {
			l.cutShort = true
			break
		}
	}
	// Titles between this table and the next belong to the next.
	l.area.Bottom = r
	if l.cutShort && len(l.rows) > 0 {
		last := l.rows[len(l.rows)-1].index
		l.skipped = slices.DeleteFunc(l.skipped, func(o omission) bool { return o.at > last })
		l.area.Bottom = last + 1
	}
}

// take sorts one row, and returns false if the table has ended.
func (s *rowScanner) take(r int) bool {
	shape := s.shape(r)
	free := s.grid.Source != grid.FromYAMLRecords
	switch {
	case shape.filled == 0:
		s.apart = true
	case s.repeatsHeader(r):
		s.checkTitle(r)
		s.apart, s.headerRows = false, append(s.headerRows, r)
	case free && len(s.rows) == 0 && s.takeUnits(r, shape):
		s.headerRows = append(s.headerRows, r)
	case s.grid.Source == grid.FromCSV && shape.firstAt == 0 && isHashed(shape.first) && s.isComment(r, shape):
		s.skipped, s.apart = append(s.skipped, omission{r, ledger.Remark, "a comment"}), true
	case s.isTotal(r, shape):
		s.skipped, s.group, s.apart = append(s.skipped, omission{r, ledger.Total, "a total"}), sums{}, true
	case free && s.apart && shape.numbers == 0 && s.beginsWiderTable(r):
		return false
	case free && s.isNote(r, shape):
		s.skipped, s.apart = append(s.skipped, omission{r, ledger.Unused, "a note or heading"}), true
		if shape.filled == 1 && !isProse(shape.first) {
			s.heading = r
		}
	case free && s.beginsOtherTable(r, shape):
		return false
	default:
		s.rows = append(s.rows, dataRow{r, s.heading})
		s.heading, s.apart, s.seen[shape.first] = 0, false, true
		s.all.waiting, s.group.waiting = append(s.all.waiting, r), append(s.group.waiting, r)
	}
	return true
}

func (s *rowScanner) repeatsHeader(r int) bool {
	for _, c := range s.at {
		if text := s.grid.Content(r, c).Text; c >= 0 && text != s.header(c) && naming.Key(text) != naming.Key(s.header(c)) {
			return false
		}
	}
	return true
}

func isHashed(text string) bool {
	return text[0] == '#' && remark.MatchString(text) && !grid.ErrorValues[text]
}

// checkTitle refuses a repeated header under a title that does not name the rows below it. They may
// go on with the table, or be an old version or rejected ideas.
func (s *rowScanner) checkTitle(header int) {
	last := len(s.skipped) - 1
	if last < 0 || len(s.rows) == 0 || s.skipped[last].role != ledger.Unused || s.skipped[last].at < s.lastRow() {
		return
	}
	shape := s.shape(s.skipped[last].at)
	title := s.sheet.At(s.skipped[last].at, shape.firstAt)
	if remark.MatchString(title.Text) && !strings.HasSuffix(title.Text, ":") || pageNumber.MatchString(title.Text) {
		return
	}
	for i, c := range s.at {
		below := s.grid.Content(header+1, c).Text
		fills := below == "" && c == shape.firstAt && s.heading > 0
		names := below != "" && !tabular.Numeric(s.columns[i].Kind) &&
			strings.Contains(naming.Key(title.Text), naming.Key(below))
		if s.fillsDown(i) && (fills || names) {
			return
		}
	}
	s.doubts.Add(title.Place,
		fmt.Sprintf("%s stands above a second %s table, which may or may not belong to the first",
			fault.Quote(title.Text), s.schema.Name),
		"remove the title to join the two, or move the second to another sheet or file")
}

var pageNumber = regexp.MustCompile(`(?i)\b(page|seite) \d|continued|fortsetzung`)

// takeUnits reads a row of units below the header.
func (s *rowScanner) takeUnits(r int, shape rowShape) bool {
	if shape.numbers > 0 || shape.filled == 1 && shape.firstAt == s.area.Left {
		return false
	}
	units := make([]string, len(s.columns))
	for i, column := range s.columns {
		cell := s.grid.Content(r, s.at[i])
		if cell.Text == "" || cell.Merged || isPlaceholder(strings.Trim(cell.Text, "()[]")) {
			continue
		}
		m := unitLike.FindStringSubmatch(cell.Text)
		if m == nil || !tabular.Numeric(column.Kind) && m[3] != "" && !unitLabels.Has(cell.Text) {
			return false
		}
		if tabular.Numeric(column.Kind) {
			units[i] = tabular.UsualUnit(m[1] + m[2] + m[3])
		}
	}
	for i, unit := range units {
		if unit != "" {
			s.columns[i].Unit = unit
		}
	}
	return true
}

var unitLabels = naming.Words("unit", "units", "Einheit", "Einheiten")

func isProse(text string) bool {
	spaces := strings.Count(text, " ")
	return remark.MatchString(text) || spaces >= 7 || spaces >= 2 && strings.HasSuffix(text, ".")
}

func (s *rowScanner) isNote(r int, shape rowShape) bool {
	first := slices.Index(s.at, shape.firstAt)
	hasNumbers := slices.ContainsFunc(s.columns, func(c tabular.Column) bool { return tabular.Numeric(c.Kind) })
	switch {
	case shape.filled == 1 && shape.numbers == 0:
		// A lone name in a later column may be a row whose other cells were forgotten or repeat those above.
		return first < 0 || shape.lacksName && (shape.firstAt == s.area.Left || s.apart) || remark.MatchString(shape.first) ||
			s.grid.ContinuesLeft(r, shape.firstAt+1) || hasNumbers && isProse(shape.first)
	case s.seen[shape.first] || !shape.lacksName && isHashed(shape.first) || s.isMentioned(r):
		return false
	case shape.names+shape.numbers+shape.texts == 0:
		return true
	case shape.lacksName && 2*shape.filled < len(s.columns):
		return s.apart || isProse(shape.first)
	}
	return shape.numbers == 0 && (hasNumbers && isProse(shape.first) && (s.apart || shape.lacksName) ||
		remark.MatchString(shape.first) && !strings.HasSuffix(shape.first, ":"))
}

// isMentioned reports whether the rest of the input refers to a name in a row.
func (s *rowScanner) isMentioned(r int) bool {
	return s.schema.Mentioned != nil && slices.ContainsFunc(s.at, func(c int) bool {
		cell := s.grid.Content(r, c)
		return cell.Text != "" && !cell.MeantAsNumber() && s.schema.Mentioned(cell.Text)
	}) && !s.shape(r).lacksName
}

// beginsOtherTable recognises a header after a gap: it has words where this table has numbers.
func (s *rowScanner) beginsOtherTable(r int, shape rowShape) bool {
	if shape.numbers > 0 || len(s.rows) == 0 {
		return false
	}
	headers := 0
	for c := s.area.Left; c < s.area.Right; c++ {
		if column, _ := s.known.Match(s.grid.Content(r, c).Text); column >= 0 {
			headers++
		}
	}
	if headers >= 2 || !s.apart {
		return headers >= 2
	}
	// The first row of a group with words in place of its numbers is followed by more of its group.
	continued := s.seen[shape.first] || s.grid.Content(r+1, shape.firstAt).Text == shape.first
	return shape.texts > 0 && !continued && (shape.texts > 1 || s.grid.Content(r+1, shape.firstAt).Text != "")
}

// beginsWiderTable recognises a block that runs on past this table's right edge, as a matrix does.
func (s *rowScanner) beginsWiderTable(r int) bool {
	beyond := func(r int) bool { return s.grid.Content(r, s.area.Right).Text != "" }
	if len(s.rows) == 0 || beyond(s.area.Top) || beyond(s.rows[len(s.rows)-1].index) {
		return false
	}
	// A matrix's header may lie wholly beyond the edge, in the rows that looked empty.
	return beyond(r) && beyond(r+1) || beyond(r-1) && (beyond(r) || beyond(r-2) || beyond(r+1))
}
