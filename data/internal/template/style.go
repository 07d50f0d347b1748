package template

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/engine/model"
)

type role uint8

const (
	inputRole role = iota
	headerRole
	labelRole
	greyRole
	remarkRole
)

// look is what distinguishes the styles of a template.
type look struct {
	role     role
	format   string
	align    string
	vertical bool
}

// look centres a grid, which has headers on two sides. In a list, numbers stand on the right and texts on the left.
func (t Template) look(row, column int) look {
	entry := t.Rows[row][column]
	l := look{format: entry.Format, align: "left"}
	if last := t.Rows[len(t.Rows)-1]; !t.extendable && t.HeaderColumns > 0 && column >= t.HeaderColumns {
		l.align = "center"
	} else if column < len(last) && last[column].Between != nil {
		l.align = "right"
	}
	switch {
	case row < t.HeaderRows:
		l.role, l.vertical = headerRole, t.upright(row, column)
	case entry.Grey:
		l.role = greyRole
	case column < t.HeaderColumns:
		l.role = labelRole
	}
	return l
}

// A header on its side wraps after uprightLength characters, so that it leaves room for the rows.
const uprightLength, uprightLineWidth = 24, 2.8

// upright reports whether a header is turned on its side, as the long names above a matrix's narrow columns are.
func (t Template) upright(row, column int) bool {
	const longest = 4
	return t.HeaderRows > 1 && row == t.HeaderRows-1 && column >= t.HeaderColumns && column < len(t.Rows[row]) &&
		slices.ContainsFunc(t.Rows[row][t.HeaderColumns:], func(e Entry) bool { return e.length() > longest })
}

func (b *bookWriter) style(l look) int {
	if id, ok := b.styles[l]; ok {
		return id
	}
	fill := func(colour string) excelize.Fill {
		return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
	}
	style := excelize.Style{Alignment: &excelize.Alignment{Horizontal: l.align, Vertical: "center"}}
	if l.align == "left" { // clear of the number before it
		style.Alignment.Indent = 1
	}
	if l.format != "" {
		style.CustomNumFmt = &l.format
	}
	switch l.role {
	case headerRole:
		style.Font, style.Fill = &excelize.Font{Bold: true, Color: "FFFFFF"}, fill("1F4E5F")
		style.Alignment.WrapText = true
		if l.vertical {
			style.Alignment.TextRotation, style.Alignment.Vertical = 90, "bottom"
		}
	case labelRole:
		style.Font, style.Fill = &excelize.Font{Bold: true}, fill("E3EEF1")
	case greyRole:
		style.Fill = fill("D0D0D0")
	case remarkRole:
		style.Font = &excelize.Font{Italic: true, Color: "595959"}
	}
	if style.Font != nil {
		style.Font.Family, style.Font.Size = "Calibri", 11
	}
	if l.role != inputRole && l.role != remarkRole { // a fill hides the grid lines
		for _, side := range []string{"left", "right", "top", "bottom"} {
			style.Border = append(style.Border, excelize.Border{Type: side, Color: "BFBFBF", Style: 1})
		}
	}
	id, err := b.file.NewStyle(&style)
	b.check(err)
	b.styles[l] = id
	return id
}

func (e Entry) length() int {
	if e.Value == nil {
		return 0
	}
	length := utf8.RuneCountInString(fmt.Sprint(e.Value))
	if _, isNumber := e.Value.(model.Number); isNumber {
		length += len(e.Format) / 2 // room for separators and decimals
	}
	return length
}

// wrapsHeaders reports whether a list has so many columns that its headers take two lines.
func (t Template) wrapsHeaders() bool {
	const most = 12
	return t.extendable && len(t.Rows[0]) > most
}

// wrappedLength returns the length of the longer line, where a text is broken at its best space.
func (e Entry) wrappedLength() int {
	text := []rune(fmt.Sprint(e.Value))
	length := len(text)
	for i, r := range text {
		if r == ' ' {
			length = min(length, max(i, len(text)-i-1))
		}
	}
	return length
}

func (t Template) widths() []float64 {
	const narrowest, widest, padding = 3, 100, 3
	var widths []float64
	for r, row := range t.Rows {
		for c, entry := range row {
			if c == len(widths) {
				widths = append(widths, narrowest+padding)
			}
			switch {
			case t.upright(r, c):
				widths[c] = max(widths[c], uprightLineWidth*float64(1+entry.length()*3/2/uprightLength))
			case r == 0 && t.wrapsHeaders():
				widths[c] = max(widths[c], 1.05*float64(entry.wrappedLength())+padding)
			case entry.Across <= 1:
				widths[c] = max(widths[c], min(widest, 1.05*float64(entry.length())+padding))
			}
		}
	}
	return widths
}
