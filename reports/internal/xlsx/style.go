package xlsx

import (
	"strings"

	"github.com/xuri/excelize/v2"
)

const accent = "1F4E5F"

type role uint8

const (
	bodyRole role = iota
	titleRole
	headingRole
	headerRole
	noticeRole
)

// look is what distinguishes the styles of the workbook.
type look struct {
	role role
	// format is the number format, and empty for text.
	format                string
	strong, wrap, onRight bool
	// running marks text that is not in a table.
	running bool
}

func solid(colour string) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
}

func (b *book) style(l look) int {
	if id, ok := b.styles[l]; ok {
		return id
	}
	font := &excelize.Font{Family: "Calibri", Size: 11, Bold: l.strong}
	style := excelize.Style{Font: font, Alignment: &excelize.Alignment{Vertical: "top", WrapText: l.wrap}}
	switch {
	case l.format != "":
		style.CustomNumFmt = &l.format
	case l.onRight: // clear of the filter button
		style.Alignment.Horizontal, style.Alignment.Indent = "right", 2
	case !l.running: // clear of the number on its left
		style.Alignment.Horizontal, style.Alignment.Indent = "left", 1
	}
	switch l.role {
	case titleRole:
		font.Size, font.Bold, font.Color = 16, true, accent
	case headingRole:
		font.Size, font.Bold, font.Color = 13, true, accent
	case headerRole:
		font.Bold, font.Color, style.Fill = true, "FFFFFF", solid(accent)
	case noticeRole:
		style.Fill = solid("FFF3CD")
	}
	id, err := b.file.NewStyle(&style)
	b.check(err)
	b.styles[l] = id
	return id
}

func numberFormat(places int) string {
	const most = 30 // that Excel shows
	if places == 0 {
		return "#,##0"
	}
	return "#,##0." + strings.Repeat("0", min(places, most))
}
