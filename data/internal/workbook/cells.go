package workbook

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// richText is a shared or inline string (ECMA-376 part 1, 18.4). Phonetic runs are no part of the text.
type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

var escape = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func (t richText) String() string {
	text := t.Plain + strings.Join(t.Runs, "")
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
	row, column := 0, 0 // of the latest cell, from 1; rows and cells need not carry their numbers
	return r.elements(content, func(d *xml.Decoder, e *xml.StartElement) (err error) {
		switch e.Name.Local {
		case "row":
			r.span += column
			row, column = row+1, 0
			if number := attribute(e, "r"); number != "" {
				row, err = strconv.Atoi(number)
			}
		case "c":
			var c cellXML
			if err = d.DecodeElement(&c, e); err != nil {
				return err
			}
			if column++; c.Reference != "" {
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
	cell := Cell{Row: row, Column: column, style: c.Style, Formula: c.Formula != nil}
	if c.Value != nil {
		cell.Text = strings.TrimSpace(*c.Value)
	}
	switch {
	case c.Inline != nil:
		cell.Text = c.Inline.String()
	case cell.Formula && (c.Value == nil || cell.Text == "" && c.Type != "str" || cell.Text == "0" && r.distrustZero):
		cell.Text, cell.Kind = "="+*c.Formula, Uncalculated
	case cell.Text == "":
	case c.Type == "s":
		i, err := strconv.Atoi(cell.Text)
		if err != nil || i < 0 || i >= len(r.strings) {
			return fmt.Errorf("the text of cell %s is missing", c.Reference)
		}
		cell.Text = r.strings[i]
	case c.Type == "b":
		cell.Text = strconv.FormatBool(cell.Text != "0" && cell.Text != "false")
	case c.Type == "e":
		cell.Kind = Error
	case c.Type == "d":
		cell.Kind = Date
	case c.Type == "" || c.Type == "n":
		cell.Kind = Number
	}
	if cell.Text == "" {
		return nil
	}
	if r.filled++; r.filled > r.limits.Cells {
		return ErrCells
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
	return Range{min(top, bottom) - 1, min(left, right) - 1, max(top, bottom) - 1, max(left, right) - 1}, firstErr == nil && lastErr == nil
}
