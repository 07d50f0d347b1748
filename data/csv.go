package data

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/ecofront/ecofront/data/internal/delimited"
)

// separatorLine is the first line by which Excel is told the delimiter.
var separatorLine = regexp.MustCompile(`^"?(?i:sep)=([\t -~])"?[\t ,;]*\n`)

// csvSheet reads decoded CSV text that begins after some skipped lines of its file.
func csvSheet(name string, place Place, text string, skipped int) (Sheet, error) {
	var delimiter byte
	if m := separatorLine.FindStringSubmatch(text); m != nil {
		delimiter, text, skipped = m[1][0], text[len(m[0]):], skipped+1
	} else {
		delimiter, text = sniff(text)
	}
	// Where commas separate the fields, the decimal mark is a point unless the cells show otherwise.
	origin := typed
	if delimiter == ',' {
		origin = typedPoint
	}
	sheet := Sheet{Name: name, Place: place, source: fromCSV}
	cells := 0
	for record := range delimited.Records(text, delimiter, maxColumns) {
		place.Line = record.Line + skipped
		switch cells += len(record.Fields); {
		case record.Unclosed:
			return Sheet{}, refuse(place, `a quote (") is opened here and never closed`, "close it, or remove it")
		case len(record.Fields) > maxColumns:
			return Sheet{}, refuse(place, fmt.Sprintf("this line has more than %d fields", maxColumns), "check that the file is a table")
		case cells > maxCells:
			return Sheet{}, tooManyCells(sheet.Place)
		}
		row := make([]content, len(record.Fields))
		for i, field := range record.Fields {
			row[i] = content{text: tidy(field), origin: origin}
		}
		sheet.addRow(row)
		sheet.lines = append(sheet.lines, place.Line)
	}
	return sheet, nil
}

// sniff finds the delimiter. A spreadsheet that was expecting another one puts each line into one
// cell and saves it in quotes; sniff takes those off.
func sniff(text string) (delimiter byte, table string) {
	delimiter, found := delimited.Sniff(text)
	if found || !strings.HasPrefix(text, `"`) {
		return delimiter, text
	}
	var unwrapped strings.Builder
	for record := range delimited.Records(text, delimiter, 1) {
		if len(record.Fields) > 1 || record.Unclosed {
			return delimiter, text
		}
		unwrapped.WriteString(record.Fields[0] + "\n")
	}
	delimiter, _ = delimited.Sniff(unwrapped.String())
	return delimiter, unwrapped.String()
}

func tooManyCells(place Place) error {
	return refuse(place, fmt.Sprintf("there are more than %d million cells", maxCells/1_000_000),
		"keep only the tables that the study needs, and delete stray cells far below or beside them")
}
