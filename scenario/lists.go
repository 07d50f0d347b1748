package scenario

import (
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/scw"
)

// impactWords head the ratings only where no column has one of their usual names.
var impactWords = []string{"Impact", "Cross-impact", "Influence", "Effect", "Einfluss", "Wirkung"}

const unratedMend = "put them in a column named Rating, or in a column for each expert"

// findList returns the list of pairs, or nil, and the sheets without it.
func (r reading) findList(sheets []data.Sheet) (list *data.Table, rest []data.Sheet, err error) {
	// A list of pairs has no totals that could pass for pairs, so every full row counts.
	schema := ratingsSchema
	schema.Columns, schema.Mentioned = slices.Clone(schema.Columns), func(string) bool { return true }
	list, err = data.Find(sheets, schema)
	if list != nil && !hasRating(list.Rows) {
		schema.Columns[ratingColumn].Aliases = impactWords
		if impacts, _ := data.Find(sheets, schema); impacts != nil && hasRating(impacts.Rows) {
			list = impacts
		}
	}
	switch {
	case list == nil && err == nil, list != nil && scw.Is(list.Place.File):
	case list == nil || !hasRating(list.Rows):
		if long, rest, wideErr := findColumns(sheets, schema); long != nil || list != nil && wideErr != nil {
			return long, rest, wideErr
		}
	case r.combine || repeatsAPair(list):
		schema.Columns = append(schema.Columns, expertColumn)
		signed, err := data.Find(sheets, schema)
		if err != nil || slices.ContainsFunc(signed.Rows, func(row []data.Value) bool { return !row[expertAt].Blank }) {
			return signed, data.Without(sheets, signed), err
		}
	}
	return list, data.Without(sheets, list), err
}

// findColumns reads a list with a column for each expert. Numbers that make no such list are an error,
// so that they do not pass for a list that nobody has filled in yet.
func findColumns(sheets []data.Sheet, schema data.Schema) (list *data.Table, rest []data.Sheet, err error) {
	schema.Columns, schema.Further, schema.Sparse = schema.Columns[:ratingColumn], true, true
	wide, err := data.Find(sheets, schema)
	if wide == nil || len(wide.Rows) == 0 {
		return nil, sheets, err
	}
	switch list = byColumns(wide, sheets); {
	case len(list.Rows) >= 2*len(wide.Rows) && !slices.ContainsFunc(wide.ColumnNames(), namesExperts):
		return list, data.Without(sheets, wide), nil
	case hasRating(list.Rows):
		err = data.Faults{{Place: wide.Place, Cause: "the list of pairs has no ratings", Mend: unratedMend}}
	}
	return nil, data.Without(sheets, wide), err
}

// namesExperts reports whether a header is that of the column which says whose each rating is.
func namesExperts(header string) bool {
	return (&data.Table{Columns: []data.Column{expertColumn}}).Column(header) == 0
}

func repeatsAPair(list *data.Table) bool {
	seen := map[[2]string]bool{}
	for _, row := range list.Rows {
		side := func(at int) string { return data.Key(row[at+factorColumn].Text + ": " + row[at+optionColumn].Text) }
		a, b := side(sideA), side(sideB)
		if seen[[2]string{a, b}] {
			return true
		}
		seen[[2]string{a, b}], seen[[2]string{b, a}] = true, true
	}
	return false
}
