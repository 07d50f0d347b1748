package points

import (
	"regexp"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/data"
)

// readSheets parses a file. Solvers print a front with spaces between the values, which no reader of
// CSV expects, so such text is parsed again with a delimiter put in. Each line keeps its number.
func readSheets(path string, content []byte) ([]data.Sheet, error) {
	sheets, err := data.Parse(path, content)
	if err != nil {
		return nil, err
	}
	for n, sheet := range sheets {
		lines := spacedLines(sheet, content)
		if lines == nil {
			continue
		}
		again, err := data.Parse(sheet.Name+".txt", []byte(delimit(lines)))
		if err != nil {
			return nil, err
		}
		sheets[n] = again[0]
		sheets[n].Name, sheets[n].Place, sheets[n].Hidden = sheet.Name, sheet.Place, sheet.Hidden
	}
	return sheets, nil
}

// spacedLines returns the lines of a sheet if spaces separate its values, and nil otherwise.
func spacedLines(sheet data.Sheet, content []byte) []string {
	height, width := sheet.Size()
	if !hasCrowdedCell(sheet) {
		return nil
	}
	if width == 1 && sheet.Place.Sheet != "" { // text that was pasted into a workbook
		lines := make([]string, height)
		for r := range lines {
			lines[r] = sheet.At(r, 0).Text
		}
		return lines
	}
	text, err := data.DecodeText(content)
	if err != nil || sheet.Place.Sheet != "" {
		return nil
	}
	lines := strings.Split(text, "\n")
	if width == 1 {
		return lines
	}
	// What was taken for a delimiter must turn out to be a tab, or a comma in a number, a title or a comment.
	inBody := false
	for _, line := range lines {
		words := split(line)
		if isComment(line) || !inBody && !slices.ContainsFunc(words, isDecimal) {
			continue
		}
		inBody = true
		if slices.ContainsFunc(words, func(w string) bool { return strings.ContainsAny(w, ",;|") && !isDecimal(w) }) {
			return nil
		}
	}
	return lines
}

// hasCrowdedCell reports whether some cell holds several values.
func hasCrowdedCell(sheet data.Sheet) bool {
	height, width := sheet.Size()
	for r := range height {
		for c := range sheet.RowLength(r) {
			cell := sheet.At(r, c)
			if !strings.Contains(cell.Text, " ") || isComment(cell.Text) {
				continue
			}
			words := split(cell.Text)
			numbers := countIf(words, isDecimal)
			switch {
			case width == 1:
				if numbers > 0 && !isQuantity(words) {
					return true
				}
			case sheet.RowLength(r) == 1 && numbers > 1 && numbers >= len(words)-1:
				return true
			case numbers == len(words) && !cell.IsNumber():
				return true
			}
		}
	}
	return false
}

// isQuantity reports whether words are one number and its unit.
func isQuantity(words []string) bool {
	return len(words) == 2 && hasUnit(strings.Join(words, " "))
}

var (
	// A word is a quoted text, or runs to the next space and takes a unit in brackets along.
	wordSyntax    = regexp.MustCompile(`"[^"]*"|\S+(?:\s+(?:\([^()\d][^()]*\)|\[[^\[\]\d\s][^\[\]]*\]))?`)
	decimalSyntax = regexp.MustCompile(`^[-+−]?[.,]?\d(?:[\d.,]*\d|\.)?(?:[eE][-+]?\d+)?%?$`)
)

func split(line string) []string {
	if !strings.ContainsAny(line, `"([`) {
		return strings.Fields(line)
	}
	words := wordSyntax.FindAllString(line, -1)
	for n, word := range words {
		words[n] = strings.Trim(word, `"`)
	}
	return words
}

func isDecimal(word string) bool { return decimalSyntax.MatchString(word) }

// isComment tells "# run 3" from the name "#3".
func isComment(line string) bool {
	rest, marked := strings.CutPrefix(strings.TrimSpace(line), "#")
	return marked && (rest == "" || rest[0] < '0' || rest[0] > '9')
}

// delimit returns the lines as CSV text. A line of words stays in one piece, unless it stands last
// above the numbers and has a word for each column.
func delimit(lines []string) string {
	rows, widths := make([][]string, len(lines)), map[int]int{}
	delimiter, width := ",", 0
	for n, line := range lines {
		rows[n] = []string{line}
		if words := split(line); !isComment(line) && slices.ContainsFunc(words, isDecimal) {
			rows[n] = words
			widths[len(words)]++
			if widths[len(words)] >= widths[width] {
				width = len(words)
			}
			// Between commas a point would count as the decimal mark.
			if slices.ContainsFunc(words, func(w string) bool { return strings.Contains(w, ",") && isDecimal(w) }) {
				delimiter = "\t"
			}
		}
	}
	first := slices.IndexFunc(rows, func(row []string) bool {
		return len(row) == width && slices.ContainsFunc(row, isDecimal)
	})
	for n := first - 1; n >= 0; n-- {
		if strings.Trim(lines[n], " \t-=#") != "" {
			rows[n] = headerWords(lines[n], rows[n], rows[first])
			break
		}
	}
	var text strings.Builder
	for _, row := range rows {
		quoted := lists.Map(row, func(word string) string { return `"` + strings.ReplaceAll(word, `"`, `""`) + `"` })
		text.WriteString(strings.Join(quoted, delimiter) + "\n")
	}
	return text.String()
}

// headerWords returns a line as the header of a point, or else as it was split before.
func headerWords(line string, before, point []string) []string {
	words, bare := split(line), split(strings.TrimLeft(line, "#% \t"))
	switch {
	case len(before) > 1:
	case len(bare) == len(point):
		return bare
	case len(words) == len(point):
		return words
	case len(words) == len(point)-1 && !isComment(line) && (!isDecimal(point[0]) || point[0] == "0" || point[0] == "1"):
		return append([]string{""}, words...) // pandas and R give the rows' names no header
	}
	return before
}

func countIf[T any](list []T, holds func(T) bool) int {
	count := 0
	for _, item := range list {
		if holds(item) {
			count++
		}
	}
	return count
}
