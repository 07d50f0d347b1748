package workbook

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/numeral"
)

// richText is a shared or inline string (ECMA-376 part 1, 18.4). Phonetic runs are no part of the text.
type richText struct {
	Plain string    `xml:"t"`
	Runs  []textRun `xml:"r"`
}

type textRun struct {
	Text   string    `xml:"t"`
	Strike *property `xml:"rPr>strike"`
	Align  property  `xml:"rPr>vertAlign"`
}

type property struct {
	Value string `xml:"val,attr"`
}

func (r textRun) isStruck() bool {
	return r.Strike != nil && (r.Strike.Value == "" || isTrue(r.Strike.Value))
}

func (t richText) isStruck() bool { return slices.ContainsFunc(t.Runs, textRun.isStruck) }

var raised = strings.NewReplacer("0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷",
	"8", "⁸", "9", "⁹")

// join keeps apart the runs of what would else pass for one number: 3 with the footnote 1 is not 31,
// and a struck 7 corrected to 3 is not 73.
func (t richText) join() string {
	var plain, apart strings.Builder
	afterDigits := false
	for i, run := range t.Runs {
		hasDigits := strings.ContainsAny(run.Text, "0123456789")
		plain.WriteString(run.Text)
		if afterDigits && hasDigits && run.isStruck() != t.Runs[i-1].isStruck() {
			apart.WriteString("→")
		}
		if afterDigits && run.Align.Value == "superscript" {
			run.Text = raised.Replace(run.Text)
		}
		apart.WriteString(run.Text)
		afterDigits = afterDigits || hasDigits
	}
	if apart.Len() != plain.Len() {
		if _, isNumber := numeral.Parse(strings.TrimSpace(plain.String()), ""); isNumber {
			return apart.String()
		}
	}
	return plain.String()
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }

// isHidden also takes a row or column that was dragged shut for hidden.
func isHidden(e *xml.StartElement, size string) bool {
	return isTrue(attribute(e, "hidden")) || attribute(e, size) == "0"
}

var escape = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func (t richText) String() string {
	text := t.Plain + t.join()
	if !strings.Contains(text, "_x") {
		return text
	}
	return escape.ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16) // the pattern admits only what parses
		return string(rune(r))
	})
}

// elements calls visit for each element that an earlier call has not consumed.
func (r *reader) elements(content []byte, visit func(*xml.Decoder, *xml.StartElement) error) error {
	d := r.decoder(content)
	for {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if start, ok := token.(xml.StartElement); ok {
			err = visit(d, &start)
		}
		if err != nil {
			return err
		}
	}
}

func attribute(e *xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (r *reader) sharedStrings(content []byte) (texts []string, err error) {
	err = r.elements(content, func(d *xml.Decoder, e *xml.StartElement) error {
		if e.Name.Local != "si" {
			return nil
		}
		if len(texts) > r.limits.Cells {
			return ErrCells
		}
		var item richText
		err := d.DecodeElement(&item, e)
		if item.isStruck() {
			r.struck[len(texts)] = true
		}
		texts = append(texts, item.String())
		return err
	})
	return texts, err
}

type cellXML struct {
	Reference string    `xml:"r,attr"`
	Type      string    `xml:"t,attr"`
	Style     int       `xml:"s,attr"`
	Formula   *string   `xml:"f"`
	Value     *string   `xml:"v"`
	Inline    *richText `xml:"is"`
}

func (r *reader) readSheet(content []byte, sheet *Sheet) error {
	if len(content) == 0 {
		return errors.New("its cells are missing")
	}
	sheet.HiddenRows = map[int]bool{}
	row, column := 0, 0 // of the latest cell, from 1; rows and cells need not carry their numbers
	return r.elements(content, func(d *xml.Decoder, e *xml.StartElement) (err error) {
		switch e.Name.Local {
		case "row":
			r.span += column
			row, column = row+1, 0
			if number := attribute(e, "r"); number != "" {
				row, err = strconv.Atoi(number)
			}
			if isHidden(e, "ht") {
				sheet.HiddenRows[row-1] = true
			}
		case "col":
			first, _ := strconv.Atoi(attribute(e, "min")) // a broken run hides nothing
			last, _ := strconv.Atoi(attribute(e, "max"))
			if isHidden(e, "width") && len(sheet.HiddenColumns) < excelize.MaxColumns {
				sheet.HiddenColumns = append(sheet.HiddenColumns, [2]int{first - 1, last - 1})
			}
		case "c":
			var c cellXML
			if err := d.DecodeElement(&c, e); err != nil {
				return err
			}
			column++
			if c.Reference != "" {
				column, row, err = excelize.CellNameToCoordinates(c.Reference)
			}
			if err != nil || row < 1 || row > excelize.TotalRows || column > excelize.MaxColumns {
				return errors.New("a cell lies outside the sheet")
			}
			err = r.addCell(sheet, c, row-1, column-1)
		case "mergeCell":
			if merged, ok := parseRange(attribute(e, "ref")); ok {
				sheet.Merged = append(sheet.Merged, merged)
			}
		}
		return err
	})
}

func (r *reader) addCell(sheet *Sheet, c cellXML, row, column int) error {
	cell := Cell{Row: row, Column: column, style: c.Style, Content: grid.Content{Formula: c.Formula != nil}}
	struck := r.isStruck(c.Style)
	if c.Value != nil {
		cell.Text = strings.TrimSpace(*c.Value)
	}
	switch {
	case c.Inline != nil:
		cell.Text, struck = c.Inline.String(), struck || c.Inline.isStruck()
	case cell.Formula && (c.Value == nil || cell.Text == "" && c.Type != "str" || cell.Text == "0" && r.distrustZero):
		cell.Text, cell.Origin = "="+*c.Formula, grid.Uncalculated
	case cell.Text == "":
	case c.Type == "s":
		i, err := strconv.Atoi(cell.Text)
		if err != nil || i < 0 || i >= len(r.strings) {
			return fmt.Errorf("the text of cell %s is missing", c.Reference)
		}
		cell.Text, struck = r.strings[i], struck || r.struck[i]
	case c.Type == "b":
		cell.Text = strconv.FormatBool(cell.Text != "0" && cell.Text != "false")
	case c.Type == "e":
		cell.Origin = grid.ErrorValue
	case c.Type == "d":
		cell.Origin = grid.StoredDate
	case c.Type == "" || c.Type == "n":
		cell.Origin = grid.Stored
	}
	if cell.Text == "" {
		return nil
	}
	r.filled++
	if r.filled > r.limits.Cells {
		return ErrCells
	}
	if struck {
		cell.Look = grid.StruckThrough
	}
	sheet.Cells = append(sheet.Cells, cell)
	return nil
}

// parseRange reads "B2" or "B2:$D$4".
func parseRange(reference string) (Range, bool) {
	first, last, isRange := strings.Cut(strings.ReplaceAll(reference, "$", ""), ":")
	if !isRange {
		last = first
	}
	left, top, firstErr := excelize.CellNameToCoordinates(first)
	right, bottom, lastErr := excelize.CellNameToCoordinates(last)
	return Range{min(top, bottom) - 1, min(left, right) - 1, max(top, bottom) - 1, max(left, right) - 1},
		firstErr == nil && lastErr == nil
}
