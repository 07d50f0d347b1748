// Package marked writes a copy of an input in which each cell has the colour of its role in the
// ledger, and each fault is a comment on its cell.
package marked

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/ledger"
)

// Original is a workbook of the input. Its sheets keep their formulas and formats in the copy.
type Original struct {
	// Path is the file in the places of its sheets.
	Path    string
	Content []byte
}

// mark is a colour and what it stands for.
type mark struct{ colour, meaning string }

var (
	marks = [...]mark{
		ledger.Heading: {"BDD7EE", "used: heading"},
		ledger.Label:   {"DDEBF7", "used: name"},
		ledger.Value:   {"C6EFCE", "used: number or value"},
		ledger.Remark:  {"E7E6E6", "left out: remark"},
		ledger.Total:   {"D9C7EC", "left out: total"},
		ledger.Unused:  {"FFEB9C", "left out: of no use"},
		ledger.Unread:  {"F8CBAD", "left out: not read"},
	}
	faulty = mark{"FF7C80", "fault"}
)

// book is the copy. It gathers errors, since none of them leaves anything to do but give up.
type book struct {
	file *excelize.File
	err  error
	// styles has the coloured form of each style of the original.
	styles   map[colouredStyle]int
	comments int
}

type colouredStyle struct {
	style  int
	colour string
}

func (b *book) check(err error) {
	if b.err == nil {
		b.err = err
	}
}

// Workbook returns the copy, with a last sheet that explains the colours and lists the faults and
// the ledger. Sheets that are not of the original, which may be empty, are copied as plain values.
func Workbook(accounts []ledger.Account, faults fault.Faults, original Original) ([]byte, error) {
	b := &book{styles: map[colouredStyle]int{}}
	const placeholder = "EcoFront placeholder"
	if original.Content == nil {
		b.file = excelize.NewFile()
		b.check(b.file.SetSheetName(b.file.GetSheetName(0), placeholder))
	} else {
		b.file, b.err = excelize.OpenReader(bytes.NewReader(original.Content))
	}
	if b.err != nil {
		return nil, fmt.Errorf("cannot copy %s: %w", original.Path, b.err)
	}
	for _, a := range accounts {
		name := a.Sheet.Name
		if original.Content == nil || a.Sheet.Place.File != original.Path {
			name = b.copyValues(a)
		}
		for at, item := range a.Cells() {
			b.paint(name, cellName(at.Top, at.Left), marks[item.Role])
		}
		b.markFaults(name, a, faults)
	}
	b.writeKey(accounts, faults)
	b.check(b.file.DeleteSheet(placeholder))
	content, err := b.file.WriteToBuffer()
	if err := errors.Join(b.err, err, b.file.Close()); err != nil {
		return nil, fmt.Errorf("cannot make the copy: %w", err)
	}
	return content.Bytes(), nil
}

// cellName counts from 0. A cell beyond a worksheet's bounds gets no name, and fails where it is used.
func cellName(row, column int) string {
	name, _ := excelize.CoordinatesToCellName(column+1, row+1)
	return name
}

// newSheet adds a sheet under the nearest name that is allowed and free.
func (b *book) newSheet(wanted string) string {
	const longest = 27 // leaves room for a number
	runes := []rune(strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]'`, r) || r > 0xFFFF {
			return ' '
		}
		return r
	}, wanted))
	stem := strings.TrimSpace(string(runes[:min(len(runes), longest)]))
	name := stem
	for n := 2; ; n++ {
		index, err := b.file.GetSheetIndex(name)
		if err == nil && index < 0 {
			break
		}
		name = strings.TrimSpace(fmt.Sprint(stem, " ", n))
	}
	_, err := b.file.NewSheet(name)
	b.check(err)
	return name
}

// copyValues stores as numbers only what reads the same that way. All else stays the text that was typed.
func (b *book) copyValues(a ledger.Account) string {
	name, widths := b.newSheet(a.Sheet.Name), map[int]int{}
	for at, item := range a.Cells() {
		cell := a.Sheet.At(at.Top, at.Left)
		number, err := strconv.ParseFloat(cell.Text, 64)
		hasPoint := grid.OriginOf(cell) != grid.Typed || !strings.Contains(cell.Text, ".")
		if err == nil && cell.IsNumber() && hasPoint && strconv.FormatFloat(number, 'f', -1, 64) == cell.Text {
			b.check(b.file.SetCellFloat(name, cellName(at.Top, at.Left), number, -1, 64))
		} else {
			b.check(b.file.SetCellStr(name, cellName(at.Top, at.Left), cell.Text))
		}
		if item.Role.Used() {
			widths[at.Left] = max(widths[at.Left], len([]rune(cell.Text)))
		}
	}
	const narrowest, widest, mostColumns = 9, 40, 200
	for column := range mostColumns {
		if widths[column] > narrowest {
			b.setWidth(name, column, min(widths[column]+2, widest))
		}
	}
	return name
}

func (b *book) setWidth(sheet string, column, width int) {
	letters, err := excelize.ColumnNumberToName(column + 1)
	b.check(err)
	b.check(b.file.SetColWidth(sheet, letters, letters, float64(width)))
}

// paint keeps all of a cell's style but its colours.
func (b *book) paint(sheet, cell string, m mark) {
	old, err := b.file.GetCellStyle(sheet, cell)
	b.check(err)
	key := colouredStyle{old, m.colour}
	if _, made := b.styles[key]; !made {
		style, err := b.file.GetStyle(old)
		if err != nil { // some programs write no styles
			style = &excelize.Style{}
		}
		style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{m.colour}}
		if font := style.Font; font != nil {
			font.Color, font.ColorTheme, font.ColorIndexed, font.ColorTint = "000000", nil, 0, 0
		}
		b.styles[key], err = b.file.NewStyle(style)
		b.check(err)
	}
	b.check(b.file.SetCellStyle(sheet, cell, cell, b.styles[key]))
}
