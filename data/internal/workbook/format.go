package workbook

import (
	"regexp"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
	"unique"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/numeral"
	"github.com/ecofront/ecofront/engine/model"
)

// format is what a number format does to the meaning of a number.
type format struct {
	kind formatKind
	// unit is what it shows beside the number, if that may be a unit.
	unit unique.Handle[string]
}

type formatKind uint8

const (
	plain       formatKind = iota
	percentage             // 0.03 shows as 3%
	percentSign            // 3 shows as 3%, the sign being mere text
	dateOrTime
)

// show gives a numeric cell the text and kind that its format implies.
func (r *reader) show(cell *Cell) {
	if cell.Origin != grid.Stored {
		return
	}
	n, ok := numeral.Shown(cell.Text)
	if !ok {
		cell.Origin = grid.Typed
		return
	}
	f := r.format(cell.style)
	switch f.kind {
	case percentage:
		cell.Text, cell.Origin = n.Mul(model.Int(100)).String()+"%", grid.StoredPercent
	case percentSign:
		cell.Text, cell.Origin = n.String()+"%", grid.StoredPercent
	case dateOrTime:
		cell.Text, cell.Origin = r.date(n), grid.StoredDate
	default:
		cell.Text, cell.Unit = n.String(), f.unit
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
	if styles == nil || styles.CellXfs == nil || style < 0 || style >= len(styles.CellXfs.Xf) ||
		styles.CellXfs.Xf[style].NumFmtID == nil {
		return format{}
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
		return format{kind: percentage}
	case 14 <= id && id <= 22, 27 <= id && id <= 36, 45 <= id && id <= 47, 50 <= id && id <= 58:
		return format{kind: dateOrTime}
	}
	return format{}
}

var (
	literals     = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general|standard)`)
	formatTokens = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|.`)
	// A comma after the last digit shows the number divided by 1000.
	inThousands = regexp.MustCompile(`^[^;]*[0#?],+([^0#?,]|$)`)
	elapsed     = regexp.MustCompile(`(?i)\[(h+|m+|s+)\]`)
)

func formatOfCode(code string) format {
	symbols := strings.ToLower(literals.ReplaceAllString(code, ""))
	words := wordsOfCode(code)
	switch {
	case strings.Contains(symbols, "%"):
		return format{kind: percentage}
	case elapsed.MatchString(code),
		strings.ContainsAny(symbols, "ymdhs") && !strings.ContainsAny(strings.Split(symbols, ".")[0], "0#"):
		return format{kind: dateOrTime}
	case strings.HasPrefix(words, "%"):
		return format{kind: percentSign}
	case inThousands.MatchString(symbols):
		return format{unit: unique.Make(numeral.Unscaled)}
	case words == "M": // a small m may be metres
		return format{unit: unique.Make("million")}
	case strings.ContainsFunc(words, func(r rune) bool { return unicode.In(r, unicode.L, unicode.Sc) || r == '‰' }),
		strings.Contains(words, "000"):
		return format{unit: unique.Make(words)}
	}
	return format{}
}

// wordsOfCode returns the text that a format shows with a positive number, up to any bracket.
func wordsOfCode(code string) string {
	var words strings.Builder
	for _, token := range formatTokens.FindAllString(code, -1) {
		if token == ";" {
			break
		}
		switch first := token[0]; {
		case first == '"':
			words.WriteString(strings.Trim(token, `"`))
		case first == '\\':
			words.WriteString(token[1:])
		case strings.HasPrefix(token, "[$"):
			sign, _, _ := strings.Cut(token[2:len(token)-1], "-")
			words.WriteString(sign)
		case first == '$' || first == ' ' || first == '/' || first >= utf8.RuneSelf:
			words.WriteString(token)
		}
	}
	shown, _, _ := strings.Cut(strings.TrimLeft(words.String(), " (+"), "(")
	return strings.Join(strings.Fields(strings.TrimRight(shown, " )")), " ")
}

// isStruck reports whether a style's font is struck through.
func (r *reader) isStruck(style int) bool {
	styles := r.file.Styles
	if styles == nil || styles.CellXfs == nil || styles.Fonts == nil || style < 0 || style >= len(styles.CellXfs.Xf) {
		return false
	}
	id := styles.CellXfs.Xf[style].FontID
	if id == nil || *id < 0 || *id >= len(styles.Fonts.Font) {
		return false
	}
	strike := styles.Fonts.Font[*id].Strike
	return strike != nil && (strike.Val == nil || *strike.Val)
}
