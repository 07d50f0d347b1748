package scenario

import (
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/scw"
)

// Load checks the tables that [Tables] found and the parameters. The error is a [data.Faults] with
// all that is wrong. For combine, or the rule cib, the tables must come from [TablesFor].
func Load(tables []*data.Table, parameters data.Settings) (*Problem, error) {
	l := newLoader()
	options, ratings := l.table(tables, optionsSchema), l.table(tables, ratingsSchema)
	if ratings == nil {
		l.faults.Add(data.Place{}, "there is no table "+ratingsSchema.Name, "add the ratings as a list or a matrix")
		return nil, l.faults.Err()
	}
	pool := Pool{Options: l.readOptions(options), Ratings: l.readRatings(ratings)}
	parameters = withRule(parameters, scw.Is(ratings.Place.File))
	whole, settings := l.addOptions(pool, options != nil), parameters.Reader()
	l.setRules(readRules(parameters, settings), settings, whole)
	return l.finish(pool.Ratings, whole)
}

// withRule sets an unset rule to cib where a ScenarioWizard file implies that.
func withRule(parameters data.Settings, implied bool) data.Settings {
	if _, set := parameters.Get(ruleName); !set && implied {
		return parameters.With(ruleName, cibRule)
	}
	return parameters
}

// table returns the table of a schema, or nil, and takes over the faults of its cells.
func (l *loader) table(tables []*data.Table, schema data.Schema) *data.Table {
	for _, t := range tables {
		if t.Name != schema.Name {
			continue
		}
		if len(t.Columns) < len(schema.Columns) {
			l.faults.Add(t.Place, "the table "+t.Name+" lacks columns", "read it with this program again")
			return nil
		}
		l.faults = append(l.faults, t.Faults()...)
		return t
	}
	return nil
}

// readOptions also takes the scores' names. The table may be nil.
func (l *loader) readOptions(t *data.Table) (options []Option) {
	if t == nil {
		return nil
	}
	l.optionRows, l.scores = origin{place: t.Place, rows: t.Rows}, t.Columns[scoreColumns:]
	for _, row := range t.Rows {
		o := Option{Factor: row[factorColumn].Text, Name: row[optionColumn].Text}
		for _, v := range row[scoreColumns:] {
			o.Scores = append(o.Scores, v.Number)
		}
		options = append(options, o)
	}
	return options
}

func (l *loader) readRatings(t *data.Table) []Rating {
	l.ratingRows = origin{place: t.Place, rows: t.Rows, directions: max(0, directionsAt(t))}
	ratings := make([]Rating, len(t.Rows))
	for i, row := range t.Rows {
		ratings[i] = Rating{
			row[sideA+factorColumn].Text, row[sideA+optionColumn].Text,
			row[sideB+factorColumn].Text, row[sideB+optionColumn].Text, row[ratingColumn].Number,
		}
		if hasExperts(t) {
			l.addExpert(mention{row[expertAt].Text, row[expertAt].Place, row[expertAt].Fault != nil})
		}
	}
	return ratings
}
