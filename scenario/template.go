package scenario

import (
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/kind"
	"github.com/ecofront/ecofront/engine/model"
)

// The matrix admits every usual scale, such as 1 to 5 or -3 to 3, but not a digit typed twice.
var ratingRange = []model.Number{model.Int(-10), model.Int(10)}

// Templates lays out tables, as [Tables] returns them, as the sheets of a workbook to be edited:
// the options, and the ratings as a matrix, or as one for each expert with the blanks filled in from
// the others. The remarks stand above each.
func Templates(tables []*data.Table, remarks ...string) ([]data.Template, error) {
	p, err := Load(tables, nil)
	if err != nil {
		impacts, notImpacts := Load(tables, data.Settings{}.With(ruleName, cibRule))
		if notImpacts != nil {
			return nil, err
		}
		p = impacts
	}
	if p.experts != nil {
		return p.templates(remarks, p.experts...), nil
	}
	return p.templates(remarks, ratingsSchema.Name), nil
}

// BlankTemplates lays out a workbook for the table of options among the sheets: that table, and
// a matrix in which to rate its pairs.
func BlankTemplates(sheets []data.Sheet) ([]data.Template, error) {
	blank, err := blankFor(sheets, kind.Workshop{})
	return blank.Sheets, err
}

// blankFor lays out a matrix for each expert.
func blankFor(sheets []data.Sheet, w kind.Workshop) (kind.Blank, error) {
	p, err := optionsAlone(sheets)
	if err != nil {
		return kind.Blank{}, err
	}
	blank, matrices := kind.Blank{Study: starter}, []string{ratingsSchema.Name}
	rule := data.Settings{{Name: ruleName, Values: []data.Cell{w.Rule}}}.Reader()
	if p.rules.CrossImpact = rule.Choice(ruleName, pairsRule, cibRule) == cibRule; p.rules.CrossImpact {
		blank.Study, blank.Parameters = impactStarter, blank.Parameters.With(ruleName, cibRule)
	}
	if len(w.Experts) > 0 {
		matrices, blank.Parameters = w.Experts, blank.Parameters.With(combineName, string(Mean))
	}
	blank.Sheets = p.templates(nil, matrices...)
	return blank, rule.Faults().Err()
}

func optionsAlone(sheets []data.Sheet) (*Problem, error) {
	options, _, err := findOptions(sheets, false)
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
	return l.Problem, nil
}

// templates leaves the matrices, which get these names, blank if the problem has no ratings.
func (p *Problem) templates(remarks []string, matrices ...string) []data.Template {
	options := newTable(optionsSchema)
	options.Columns = append(options.Columns, p.scores...)
	for a, o := range p.options {
		row := []data.Value{data.TextValue(p.factorOf(a).name), data.TextValue(o.name)}
		for _, score := range o.scores {
			row = append(row, data.NumberValue(score))
		}
		options.Rows = append(options.Rows, row)
	}
	templates := []data.Template{data.TableTemplate(options, append(slices.Clone(remarks),
		"One row for each option. A scenario takes one option of each factor.",
		"Each column of numbers is a score, where more is better. Add or remove such columns as you need.")...)}
	task := []string{"Rate how well each two options go together. The grey cells stay empty.",
		"A usual scale runs from 1 (they exclude each other) over 3 (independent) to 5 (they favour each other strongly)."}
	if p.rules.CrossImpact {
		task = []string{"If the option of a row came about, what would that do to the option of a column? The grey " +
			"cells stay empty.", "A usual scale runs from -3 (hinder it strongly) over 0 (nothing) to 3 (promote it strongly)."}
	}
	if len(matrices) > 1 {
		task = append(task, "A cell that you leave empty is taken from the other experts.")
	}
	for expert, name := range matrices {
		templates = append(templates, data.Template{Name: name, Rows: p.asSeenBy(expert).matrixRows(),
			HeaderRows: 2, HeaderColumns: 2, Remarks: slices.Concat(remarks, task)})
	}
	return templates
}

// matrixRows returns the lower half of the matrix, or both for impacts, under two header rows and beside
// two header columns.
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
			if other.factor == o.factor || other.factor > o.factor && !p.rules.CrossImpact {
				if entry.Grey = true; other.factor == o.factor && p.impacts != nil && p.impacts[a][b].Sign() != 0 {
					entry.Value = p.impacts[a][b]
				}
				continue
			}
			entry.Between = ratingRange
			if p.impacts != nil {
				entry.Value = p.impacts[a][b]
			} else if p.ratings != nil {
				entry.Value = p.ratings[a][b]
			}
		}
	}
	return rows
}
