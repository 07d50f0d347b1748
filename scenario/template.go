package scenario

import (
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

// The matrix admits every usual scale, such as 1 to 5 or -3 to 3, but not a digit typed twice.
var ratingRange = []model.Number{model.Int(-10), model.Int(10)}

// Templates lays out tables, as [Tables] returns them, as the sheets of a workbook to be edited:
// the options, and the ratings as a matrix. The remarks stand above each.
func Templates(tables []*data.Table, remarks ...string) ([]data.Template, error) {
	p, err := Load(tables, nil)
	if err != nil {
		return nil, err
	}
	return p.templates(remarks), nil
}

// BlankTemplates lays out a workbook for the table of options among the sheets: that table, and
// a matrix in which to rate its pairs.
func BlankTemplates(sheets []data.Sheet) ([]data.Template, error) {
	options, _, err := findOptions(sheets, nil)
	if err != nil {
		return nil, err
	}
	if options == nil {
		fault := data.Fault{Cause: "there is no table of options",
			Mend: "list them under the headers Factor and Option, with any scores to the right"}
		if len(sheets) > 0 {
			fault.Place.File = sheets[0].Place.File
		}
		return nil, data.Faults{fault}
	}
	l := newLoader()
	l.faults = options.Faults()
	l.addOptions(Pool{Options: l.readOptions(options)}, true)
	if l.faults != nil {
		return nil, l.faults.Err()
	}
	return l.templates(nil), nil
}

// templates leaves the matrix blank if the problem has no ratings.
func (p *Problem) templates(remarks []string) []data.Template {
	options := newTable(optionsSchema)
	options.Columns = append(options.Columns, p.scores...)
	for a, o := range p.options {
		row := []data.Value{data.TextValue(p.factorOf(a).name), data.TextValue(o.name)}
		for _, score := range o.scores {
			row = append(row, data.NumberValue(score))
		}
		options.Rows = append(options.Rows, row)
	}
	return []data.Template{
		data.TableTemplate(options, append(slices.Clone(remarks),
			"One row for each option. A scenario takes one option of each factor.",
			"Each column of numbers is a score, where more is better. Add or remove such columns as you need.")...),
		{
			Name: ratingsSchema.Name, Rows: p.matrixRows(), HeaderRows: 2, HeaderColumns: 2,
			Remarks: append(slices.Clone(remarks),
				"Rate how well each two options go together. The grey cells stay empty.",
				"A usual scale runs from 1 (they exclude each other) over 3 (independent) to 5 (they favour each other strongly)."),
		},
	}
}

// matrixRows returns the lower half of the matrix under two header rows and beside two header columns.
func (p *Problem) matrixRows() [][]data.Entry {
	const headers = 2
	rows := square[data.Entry](headers + len(p.options))
	for _, f := range p.factors {
		rows[0][headers+f.first] = data.Entry{Value: f.name, Across: f.end - f.first}
		rows[headers+f.first][0] = data.Entry{Value: f.name, Down: f.end - f.first}
	}
	for a, o := range p.options {
		rows[1][headers+a].Value, rows[headers+a][1].Value = o.name, o.name
		for b, other := range p.options {
			entry := &rows[headers+a][headers+b]
			if other.factor >= o.factor {
				entry.Grey = true
				continue
			}
			entry.Between = ratingRange
			if p.ratings != nil {
				entry.Value = p.ratings[a][b]
			}
		}
	}
	return rows
}
