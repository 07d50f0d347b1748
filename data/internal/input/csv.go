package input

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/ecofront/ecofront/data/internal/delimited"
	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/naming"
)

// separatorLine is the first line by which Excel is told the delimiter.
var separatorLine = regexp.MustCompile(`^"?(?i:sep)=([\t -~])"?[\t ,;]*\n`)

// csvSheet reads decoded CSV text that begins after some skipped lines of its file.
func csvSheet(name string, place fault.Place, text string, skipped int) (grid.Sheet, error) {
	var delimiter byte
	if m := separatorLine.FindStringSubmatch(text); m != nil {
		delimiter, text, skipped = m[1][0], text[len(m[0]):], skipped+1
	} else {
		delimiter, text = sniff(text)
	}
	// Where commas separate the fields, the decimal mark is a point unless the cells show otherwise.
	origin := grid.Typed
	if delimiter == ',' {
		origin = grid.TypedPoint
	}
	sheet := grid.Sheet{Name: name, Place: place}
	grid.Of(&sheet).Source = grid.FromCSV
	cells := 0
	for record := range delimited.Records(text, delimiter, maxColumns) {
		place.Line = record.Line + skipped
		cells += len(record.Fields)
		switch {
		case record.Unclosed:
			return grid.Sheet{}, fault.Refuse(place, `a quote (") is opened here and never closed`, "close it, or remove it")
		case len(record.Fields) > maxColumns:
			return grid.Sheet{},
				fault.Refuse(place, fmt.Sprintf("this line has more than %d fields", maxColumns), "check that the file is a table")
		case cells > maxCells:
			return grid.Sheet{}, tooManyCells(sheet.Place)
		}
		row := make([]grid.Content, len(record.Fields))
		for i, field := range record.Fields {
			row[i] = grid.Content{Text: naming.Tidy(field), Origin: origin}
		}
		grid.Of(&sheet).AddLine(row, place.Line)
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

func tooManyCells(place fault.Place) error {
	return fault.Refuse(place, fmt.Sprintf("there are more than %d million cells", maxCells/1_000_000),
		"keep only the tables that the study needs, and delete stray cells far below or beside them")
}
