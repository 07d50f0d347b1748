package scenario

import (
	"fmt"
	"slices"
	"strings"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/scw"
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
		{Name: "Factor A", Aliases: sided(matrix.FactorWords, sourceWords), Kind: data.Text, Optional: true, FillDown: true},
		{Name: "Option A", Aliases: sided(matrix.OptionWords, sourceWords), Kind: data.Text, FillDown: true},
		{Name: "Factor B", Aliases: sided(matrix.FactorWords, targetWords), Kind: data.Text, Optional: true, FillDown: true},
		{Name: "Option B", Aliases: sided(matrix.OptionWords, targetWords), Kind: data.Text},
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

// directions is added to the list that a symmetric matrix becomes. With one row for both
// cells, a change of a rating keeps the symmetry, and a directed study still counts both.
var directions = data.Column{Name: "Directions", Kind: data.Whole}

// directionsAt returns the index of that column, or -1.
func directionsAt(t *data.Table) int {
	return slices.IndexFunc(t.Columns, func(c data.Column) bool { return c.Name == directions.Name })
}

// These make the headers of a list's two sides from a word for factor or option.
var (
	sourceWords = []string{"%s A", "%s 1", "From %s", "Source %s"}
	targetWords = []string{"%s B", "%s 2", "To %s", "Target %s"}
)

func sided(words, sides []string) (aliases []string) {
	for _, word := range words {
		for _, side := range sides {
			aliases = append(aliases, fmt.Sprintf(side, word))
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
	return TablesFor(sheets)
}

// reading is what the parameters say of how to read the sheets.
type reading struct {
	// combine makes every rating table an expert's. impacts and pairs say which rules are wanted.
	combine, impacts, pairs bool
}

// TablesFor is [Tables] for the parameters with which each case will be loaded. It is needed where
// they set combine, or rule to cib.
func TablesFor(sheets []data.Sheet, cases ...data.Settings) (tables []*data.Table, notes []string, err error) {
	var r reading
	implied := slices.ContainsFunc(sheets, func(s data.Sheet) bool { return scw.Is(s.Place.File) })
	for _, parameters := range cases {
		_, combine := parameters.Get(combineName)
		impacts := withRule(parameters, implied).Reader().Choice(ruleName, pairsRule, cibRule) == cibRule
		r = reading{r.combine || combine, r.impacts || impacts, r.pairs || !impacts}
	}
	read := r.readOne
	if r.combine {
		read = r.readPanel
	}
	options, ratings, err := read(sheets)
	var faults data.Faults
	faults.Merge(err)
	if ratings != nil && hasExperts(ratings) {
		ratings.Notes = append(ratings.Notes, expertNote(ratings))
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

const combineNote = "Only one table of ratings is read; " + combineMend + "."

// readOne finds the options and the one table of ratings that counts.
func (r reading) readOne(sheets []data.Sheet) (options, ratings *data.Table, err error) {
	var faults data.Faults
	ratings, sheets, err = r.findList(sheets)
	faults.Merge(err)
	for i, f := range faults {
		if strings.HasPrefix(f.Cause, "here is a second") {
			faults[i].Mend += "; " + combineMend
		}
	}
	// The column may be missing, and blank_rating must not cover that up.
	if ratings != nil && !hasRating(ratings.Rows) {
		faults.Add(ratings.Place, "the list of pairs has no ratings", unratedMend)
	}
	if ratings != nil && len(sheets) == 1 && scw.Is(ratings.Place.File) { // such a file has no other table
		return nil, ratings, faults.Err()
	}
	options, grids, err := findOptions(sheets, false, ratings)
	faults.Merge(err)
	if ratings == nil && faults == nil {
		ratings, err = r.readMatrix(withoutOptions(sheets, options, grids), knownOptions(options))
		faults.Merge(err)
	} else if ratings != nil {
		for _, g := range grids {
			ratings.Notes = append(ratings.Notes,
				fmt.Sprintf("The matrix in %s is not used: the ratings are those of the list in %s.", g.Sheet.Place, ratings.Place))
		}
		if other, err := data.Find(sheets, ratingsSchema); grids != nil || other != nil || err != nil {
			ratings.Notes = append(ratings.Notes, combineNote)
		}
	}
	return options, ratings, faults.Err()
}

// findOptions looks for the table of options outside the matrices, whose corners may have the
// same headings. With copies, each expert's workbook may have the same one. A list may be nil.
func findOptions(sheets []data.Sheet, copies bool, lists ...*data.Table) (*data.Table, []*matrix.Grid, error) {
	var grids []*matrix.Grid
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
	for _, list := range lo.Compact(lists) {
		for _, row := range list.Rows {
			for _, v := range row[:ratingColumn] {
				mentioned[data.Key(v.Text)] = true
			}
		}
	}
	schema := optionsSchema
	schema.Mentioned = func(name string) bool { return mentioned[data.Key(name)] }
	var first *data.Table
	for i := 0; copies && i < len(rest); i++ {
		if t, _ := data.Find(rest[i:i+1], schema); first == nil {
			first = t
		} else if t != nil && sameTable(first, t) {
			rest[i] = data.Without(rest[i:i+1], t)[0]
		}
	}
	options, err := data.Find(rest, schema)
	return options, grids, err
}

func sameTable(t, u *data.Table) bool {
	sameRow := func(a, b []data.Value) bool {
		return slices.EqualFunc(a, b, func(v, w data.Value) bool { return v.Text == w.Text })
	}
	return slices.Equal(t.ColumnNames(), u.ColumnNames()) && slices.EqualFunc(t.Rows, u.Rows, sameRow)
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
