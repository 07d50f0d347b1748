package scenario

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/scenario/internal/matrix"
)

var optionsSchema = data.Schema{
	Name:    "Options",
	Aliases: []string{"Optionen", "Ausprägungen", "Projektionen", "Factors", "Faktoren", "Schlüsselfaktoren"},
	Columns: []data.Column{
		{Name: "Factor", Aliases: matrix.FactorWords, Kind: data.Text, FillDown: true,
			Note: "A scenario takes one option of each factor."},
		{Name: "Option", Aliases: matrix.OptionWords, Kind: data.Text,
			Note: "Each column of numbers to the right is a score, summed over a scenario's options."},
	},
	Further: true,
}

var ratingsSchema = data.Schema{
	Name:    "Consistency",
	Aliases: []string{"Ratings", "Consistency matrix", "Matrix", "Konsistenz", "Konsistenzmatrix", "Bewertungen"},
	Columns: []data.Column{
		{Name: "Factor A", Aliases: sided(matrix.FactorWords, "A", "1"), Kind: data.Text, Optional: true, FillDown: true},
		{Name: "Option A", Aliases: sided(matrix.OptionWords, "A", "1"), Kind: data.Text, FillDown: true},
		{Name: "Factor B", Aliases: sided(matrix.FactorWords, "B", "2"), Kind: data.Text, Optional: true, FillDown: true},
		{Name: "Option B", Aliases: sided(matrix.OptionWords, "B", "2"), Kind: data.Text},
		{Name: "Rating", Kind: data.Number, Optional: true,
			Aliases: []string{"Consistency", "Consistency rating", "Value", "Score", "Bewertung", "Konsistenz", "Konsistenzwert",
				"Wert"}},
	},
}

// The columns of the two tables.
const (
	factorColumn = 0
	optionColumn = 1
	scoreColumns = 2 // the first of them
	sideA        = 0 // added to factorColumn or optionColumn
	sideB        = 2
	ratingColumn = 4
)

// directionsColumn is added to the list that a symmetric matrix becomes. With one row for both
// cells, a change of a rating keeps the symmetry, and a directed study still counts both.
const directionsColumn = "Directions"

func sided(words []string, sides ...string) (aliases []string) {
	for _, word := range words {
		for _, side := range sides {
			aliases = append(aliases, word+" "+side)
		}
	}
	return aliases
}

func newTable(schema data.Schema) *data.Table {
	return &data.Table{Name: schema.Name, Place: data.Place{Sheet: schema.Name}, Columns: slices.Clone(schema.Columns)}
}

// Tables finds the table Options, if there is one, and the table Consistency, into which a matrix
// is turned. The notes say how they were read. With neither table among the sheets, it returns
// neither tables nor an error. Faulty cells stay in the tables, for [Load] to report.
func Tables(sheets []data.Sheet) (tables []*data.Table, notes []string, err error) {
	var faults data.Faults
	// A list of pairs has no totals that could pass for pairs, so every full row counts.
	listSchema := ratingsSchema
	listSchema.Mentioned = func(string) bool { return true }
	ratings, listErr := data.Find(sheets, listSchema)
	faults.Merge(listErr)
	// The column may be missing, and blank_rating must not cover that up.
	if ratings != nil && !hasRating(ratings.Rows) {
		faults.Add(ratings.Place, "the list of pairs has no ratings", "put them in a column named Rating")
	}
	sheets = data.Without(sheets, ratings)
	options, grids, err := findOptions(sheets, ratings)
	faults.Merge(err)
	if ratings == nil && faults == nil {
		ratings, err = readMatrix(withoutOptions(sheets, options, grids), knownOptions(options))
		faults.Merge(err)
	} else if ratings != nil {
		for _, g := range grids {
			ratings.Notes = append(ratings.Notes,
				fmt.Sprintf("The matrix in %s is not used: the ratings are those of the list in %s.", g.Sheet.Place, ratings.Place))
		}
	}
	if options != nil && ratings == nil && faults == nil {
		faults.Add(options.Place, "there are options, but no ratings of their pairs",
			"add a matrix, or a list with the columns Factor A, Option A, Factor B, Option B and Rating; "+
				"\"ecofront init scenario DIR --from FILE\" writes a blank matrix")
	}
	for _, t := range []*data.Table{options, ratings} {
		if t != nil {
			restoreAverages(t)
			tables, notes = append(tables, t), append(notes, t.Notes...)
		}
	}
	if faults == nil {
		return tables, notes, nil
	}
	for _, t := range tables {
		faults = append(faults, t.Faults()...)
	}
	return nil, nil, faults.Err()
}

// findOptions looks for the table of options outside the matrices, whose corners may have the
// same headings.
func findOptions(sheets []data.Sheet, ratings *data.Table) (options *data.Table, grids []*matrix.Grid, err error) {
	rest, mentioned := slices.Clone(sheets), map[string]bool{}
	for i, sheet := range sheets {
		g := matrix.Locate(sheet, nil)
		if g == nil {
			continue
		}
		if g.Certain() {
			grids, rest[i] = append(grids, g), g.Sheet.Cleared(g.Area())
		}
		if g.Certain() || g.Doubtful() {
			for _, key := range g.Names() {
				mentioned[key] = true
			}
		}
	}
	if ratings != nil {
		for _, row := range ratings.Rows {
			for _, v := range row[:ratingColumn] {
				mentioned[data.Key(v.Text)] = true
			}
		}
	}
	schema := optionsSchema
	schema.Mentioned = func(name string) bool { return mentioned[data.Key(name)] }
	options, err = data.Find(rest, schema)
	return options, grids, err
}

// withoutOptions blanks the table of options, except on sheets with a matrix, over which its empty
// rows would reach.
func withoutOptions(sheets []data.Sheet, options *data.Table, grids []*matrix.Grid) []data.Sheet {
	rest := data.Without(sheets, options)
	for i, sheet := range sheets {
		if slices.ContainsFunc(grids, func(g *matrix.Grid) bool { return g.Sheet.Place == sheet.Place }) {
			rest[i] = sheet
		}
	}
	return rest
}

func knownOptions(options *data.Table) (known []matrix.Option) {
	if options == nil {
		return nil
	}
	for _, row := range options.Rows {
		known = append(known, matrix.Option{Factor: row[factorColumn].Text, Name: row[optionColumn].Text})
	}
	return known
}

// readMatrix returns the one rating matrix among the sheets as a list, or nil if there is none.
func readMatrix(sheets []data.Sheet, known []matrix.Option) (*data.Table, error) {
	var grids []*matrix.Grid
	for _, sheet := range sheets {
		if g := matrix.Locate(sheet, known); g != nil {
			grids = append(grids, g)
		}
	}
	all := grids
	grids = prefer(grids, func(g *matrix.Grid) bool { return !g.Sheet.Hidden })
	grids = prefer(grids, func(g *matrix.Grid) bool { return data.Key(g.Sheet.Name) == data.Key(ratingsSchema.Name) })
	grids = prefer(grids, func(g *matrix.Grid) bool { return g.Grouped(known) })
	grids = prefer(grids, func(g *matrix.Grid) bool {
		return slices.ContainsFunc(ratingsSchema.Aliases,
			func(name string) bool { return data.Key(name) == data.Key(g.Sheet.Name) })
	})
	switch {
	case len(grids) == 0:
		return nil, nil
	case len(grids) > 1:
		return nil, data.Faults{{Place: grids[1].Sheet.Place,
			Cause: fmt.Sprintf("there is a matrix here and another in %s", grids[0].Sheet.Place),
			Mend:  "name the sheet or file with the ratings " + ratingsSchema.Name}}
	}
	m, err := grids[0].Read(known)
	omissions := grids[0].Enter(m)
	if err != nil {
		return nil, err
	}
	list := listOf(m, grids[0].Sheet.Place)
	list.Notes = append(list.Notes, omissions...)
	for _, g := range all {
		if g != grids[0] {
			list.Notes = append(list.Notes, fmt.Sprintf("The matrix in %s is not used.", g.Sheet.Place))
		}
	}
	return list, nil
}

// prefer returns the grids that pass a test, or all of them if none does.
func prefer(grids []*matrix.Grid, passes func(*matrix.Grid) bool) []*matrix.Grid {
	if len(grids) < 2 || !slices.ContainsFunc(grids, passes) {
		return grids
	}
	return slices.DeleteFunc(slices.Clone(grids), func(g *matrix.Grid) bool { return !passes(g) })
}

func listOf(m *matrix.Matrix, place data.Place) *data.Table {
	list := newTable(ratingsSchema)
	list.Place, list.Notes = place, m.Notes
	if m.Symmetric {
		list.Columns = append(list.Columns, data.Column{Name: directionsColumn, Kind: data.Whole})
	}
	for _, r := range m.Ratings {
		row := []data.Value{
			{Text: r.A.Factor, Place: r.A.FactorPlace}, {Text: r.A.Name, Place: r.A.Place},
			{Text: r.B.Factor, Place: r.B.FactorPlace}, {Text: r.B.Name, Place: r.B.Place}, r.Value,
		}
		if m.Symmetric {
			row = append(row, data.NumberValue(model.Int(2)))
		}
		list.Rows = append(list.Rows, row)
	}
	return list
}
