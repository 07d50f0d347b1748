package workbook

import (
	"regexp"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/data/internal/numeral"
	"github.com/ecofront/ecofront/engine/model"
)

// format is what a number format does to the meaning of a number.
type format uint8

const (
	plain       format = iota
	percentage         // 0.03 shows as 3%
	percentSign        // 3 shows as 3%, the sign being mere text
	dateOrTime
)

// show gives a numeric cell the text and kind that its format implies.
func (r *reader) show(cell *Cell) {
	if cell.Kind != Number {
		return
	}
	n, ok := numeral.Shown(cell.Text)
	if !ok {
		cell.Kind = Text
		return
	}
	switch r.format(cell.style) {
	case percentage:
		cell.Text, cell.Kind = n.Mul(model.Int(100)).String()+"%", Percent
	case percentSign:
		cell.Text, cell.Kind = n.String()+"%", Percent
	case dateOrTime:
		cell.Text, cell.Kind = r.date(n), Date
	default:
		cell.Text = n.String()
	}
}

func (r *reader) date(serial model.Number) string {
	properties := r.file.WorkBook.WorkbookPr
	t, err := excelize.ExcelDateToTime(serial.Float64(), properties != nil && properties.Date1904)
	switch {
	case err != nil:
		return serial.String()
	case serial.Float64() < 1:
		return t.Round(time.Second).Format(time.TimeOnly)
	case serial.IsInt():
		return t.Format(time.DateOnly)
	}
	return t.Round(time.Second).Format(time.DateTime)
}

func (r *reader) format(style int) format {
	f, known := r.formats[style]
	if !known {
		f = r.lookUpFormat(style)
		r.formats[style] = f
	}
	return f
}

// lookUpFormat goes by the built-in format numbers of ECMA-376 part 1, 18.8.30, unless the file gives a code.
func (r *reader) lookUpFormat(style int) format {
	styles := r.file.Styles
	if styles == nil || styles.CellXfs == nil || style < 0 || style >= len(styles.CellXfs.Xf) || styles.CellXfs.Xf[style].NumFmtID == nil {
		return plain
	}
	id := *styles.CellXfs.Xf[style].NumFmtID
	if styles.NumFmts != nil {
		for _, custom := range styles.NumFmts.NumFmt {
			if custom.NumFmtID == id {
				return formatOfCode(custom.FormatCode)
			}
		}
	}
	switch {
	case id == 9, id == 10:
		return percentage
	case 14 <= id && id <= 22, 27 <= id && id <= 36, 45 <= id && id <= 47, 50 <= id && id <= 58:
		return dateOrTime
	}
	return plain
}

var (
	literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general|standard)`)
	elapsed  = regexp.MustCompile(`(?i)\[(h+|m+|s+)\]`)
)

func formatOfCode(code string) format {
	symbols := strings.ToLower(literals.ReplaceAllString(code, ""))
	switch {
	case strings.Contains(symbols, "%"):
		return percentage
	case elapsed.MatchString(code), strings.ContainsAny(symbols, "ymdhs") && !strings.ContainsAny(strings.Split(symbols, ".")[0], "0#"):
		return dateOrTime
	case strings.Contains(strings.ReplaceAll(code, "_%", ""), "%"):
		return percentSign
	}
	return plain
}
