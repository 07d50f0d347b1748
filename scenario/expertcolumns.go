package scenario

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/ledger"
	"github.com/ecofront/ecofront/data/totals"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

var summaryName = regexp.MustCompile(`(?i)^(median|mode|minimum|maximum|range|spread|std|std?\.? ?dev\.?|` +
	`(standard )?deviation|variance|diff|difference|count|consensus|combined|summary|overall|weight|confidence|` +
	`no\.?|nr\.?|id|konsens|spannweite|streuung|(standard)?abweichung|differenz|gewicht)$`)

// isSummary reports whether a name is that of a figure about the ratings, rather than a person's.
func isSummary(name string) bool { return totals.Named(name) || summaryName.MatchString(name) }

// sumsUp reports whether a column is such a figure. Max and Min may be people, and are told by their
// numbers. SD and N may be initials, unless another column is plainly a figure.
func sumsUp(wide *data.Table, column int) bool {
	switch name := wide.Columns[column].Name; data.Key(name) {
	case "max":
		return isExtreme(wide, column, slices.MaxFunc)
	case "min":
		return isExtreme(wide, column, slices.MinFunc)
	case "sd", "n":
		return slices.ContainsFunc(wide.ColumnNames(), isSummary)
	default:
		return isSummary(name) || countsRows(wide, column)
	}
}

// countsRows reports whether a column rises by one from row to row, for longer than ratings would.
func countsRows(wide *data.Table, column int) bool {
	const longestRun = 7
	for i, row := range wide.Rows[1:] {
		if row[column].Number.Sub(wide.Rows[i][column].Number).Cmp(one) != 0 {
			return false
		}
	}
	return len(wide.Rows) > longestRun
}

// isExtreme reports whether a column always has the extreme of two or more columns of people before it.
func isExtreme(wide *data.Table, column int,
	extreme func([]model.Number, func(a, b model.Number) int) model.Number) bool {
	people := slices.DeleteFunc(lo.RangeFrom(ratingColumn, column-ratingColumn), func(j int) bool {
		return slices.Contains([]string{"max", "min", "sd", "n"}, data.Key(wide.Columns[j].Name)) ||
			isSummary(wide.Columns[j].Name)
	})
	return len(people) > 1 && !slices.ContainsFunc(wide.Rows, func(row []data.Value) bool {
		ratings := lo.FilterMap(people, func(j, _ int) (model.Number, bool) { return row[j].Number, !row[j].Blank })
		return len(ratings) > 0 && extreme(ratings, model.Number.Cmp).Cmp(row[column].Number) != 0
	})
}

// byColumns makes a list with a row for each expert's rating.
func byColumns(wide *data.Table, sheets []data.Sheet) *data.Table {
	list := newTable(ratingsSchema)
	list.Place, list.Columns = wide.Place, append(list.Columns, expertColumn)
	var summaries []int
	for j := ratingColumn; j < len(wide.Columns); j++ {
		name := document.WithUnit(wide.Columns[j].Name, wide.Columns[j].Unit)
		if word, who := data.SplitUnit(name); who != "" && newTable(ratingsSchema).Column(word) == ratingColumn {
			name = who // as in "Rating (Ada)"
		}
		if isSummary(name) || sumsUp(wide, j) {
			summaries = append(summaries, j)
			continue
		}
		for _, row := range wide.Rows {
			list.Rows = append(list.Rows, append(slices.Clone(row[:ratingColumn]), row[j], data.TextValue(name)))
		}
	}
	list.Absorb(wide)
	for _, j := range summaries {
		first, last := wide.Rows[0][j].Place, wide.Rows[len(wide.Rows)-1][j].Place
		list.Notes = append(list.Notes, fmt.Sprintf("The column %s of %v is taken for a figure about the "+
			"ratings, and is not read. Rename it if it is an expert's.",
			data.Quote(wide.Columns[j].Name), sheetOf(first)))
		for _, sheet := range sheets {
			if sheet.Place == sheetOf(first) && first.Row > 0 {
				ledger.EnterTold(sheet, ledger.Entry{Area: ledger.Column(first.Column-1, wide.Place.Row-1, last.Row),
					Role: ledger.Unused, As: "a figure about the experts' ratings"})
			}
		}
	}
	return list
}

func sheetOf(p data.Place) data.Place { return data.Place{File: p.File, Sheet: p.Sheet} }
