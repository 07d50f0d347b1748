package scenario

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/scenario/internal/matrix"
)

// Load checks the tables that [Tables] found and the parameters. The error is a [data.Faults] with
// all that is wrong.
func Load(tables []*data.Table, parameters data.Settings) (*Problem, error) {
	l := &loader{Problem: &Problem{}}
	options, ratings := l.table(tables, optionsSchema), l.table(tables, ratingsSchema)
	if ratings == nil {
		l.faults.Add(data.Place{}, "there is no table "+ratingsSchema.Name, "add the ratings as a list or a matrix")
		return nil, l.faults.Err()
	}
	var ok bool
	if options != nil {
		ok = l.readOptions(options)
	} else {
		ok = l.deriveOptions(ratings)
	}
	l.readRules(parameters, ok)
	if ok {
		l.readRatings(ratings)
	}
	if l.faults != nil {
		return nil, l.faults.Err()
	}
	return l.Problem, nil
}

// loader builds a Problem and collects the faults on the way.
type loader struct {
	*Problem
	faults data.Faults
	// factorIndex and optionIndex find things by the keys of their names.
	factorIndex map[string]int
	optionIndex map[string][]int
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

// filled reports whether a value can be used, and adds a fault if it is blank.
func (l *loader) filled(v data.Value, column string) bool {
	if v.Fault == nil && v.Blank {
		l.faults.Add(v.Place, column+" is empty", "fill it in")
	}
	return v.Fault == nil && !v.Blank
}

// roster gathers options by factor, in the order in which they first occur.
type roster struct {
	factors []string
	options [][]option
	index   map[string]int
	places  map[[2]string]data.Place
}

func newRoster() *roster { return &roster{index: map[string]int{}, places: map[[2]string]data.Place{}} }

// add enters an option, or returns where it was entered before.
func (r *roster) add(factor, name data.Value, scores []model.Number) (earlier data.Place, isNew bool) {
	key := [2]string{data.Key(factor.Text), data.Key(name.Text)}
	if earlier, ok := r.places[key]; ok {
		return earlier, false
	}
	r.places[key] = name.Place
	f, ok := r.index[key[0]]
	if !ok {
		f = len(r.factors)
		r.index[key[0]], r.factors, r.options = f, append(r.factors, factor.Text), append(r.options, nil)
	}
	r.options[f] = append(r.options[f], option{name.Text, f, scores, name.Place})
	return data.Place{}, true
}

// readOptions takes the options from their table, and reports whether they make a pool.
func (l *loader) readOptions(t *data.Table) bool {
	l.scores = t.Columns[scoreColumns:]
	names := []string{data.Key(consistency)}
	for _, c := range l.scores {
		if slices.Contains(names, data.Key(c.Name)) || c.Name == "" {
			l.faults.Add(t.Place, "a score column cannot be named "+data.Quote(c.Name), "give each objective a name of its own")
		}
		names = append(names, data.Key(c.Name))
	}
	r := newRoster()
	for _, row := range t.Rows {
		scores := make([]model.Number, len(l.scores))
		for i, v := range row[scoreColumns:] {
			if l.filled(v, l.scores[i].Name) {
				scores[i] = v.Number
			}
		}
		factor, name := row[factorColumn], row[optionColumn]
		if hasFactor := l.filled(factor, "Factor"); !l.filled(name, "Option") || !hasFactor {
			continue
		}
		if earlier, isNew := r.add(factor, name, scores); !isNew {
			l.faults.Add(name.Place, fmt.Sprintf("%s of %s is listed twice, here and in %s", data.Quote(name.Text), factor.Text, earlier.Cell()),
				"remove one, or rename it")
		}
	}
	return l.adopt(r, t.Place)
}

// deriveOptions takes the options from the ratings, and reports whether they make a pool.
func (l *loader) deriveOptions(t *data.Table) bool {
	r := newRoster()
	for _, row := range t.Rows {
		for _, side := range []int{sideA, sideB} {
			factor, name := row[side+factorColumn], row[side+optionColumn]
			if factor.Blank && !name.Blank {
				l.faults.Add(name.Place, "nothing names the factor of "+data.Quote(name.Text),
					"fill in the columns Factor A and Factor B, or list the options in a table with the columns Factor and Option")
				return false
			}
			if factor.Fault == nil && name.Fault == nil && !name.Blank {
				r.add(factor, name, nil)
			}
		}
	}
	return l.adopt(r, t.Place)
}

func (l *loader) adopt(r *roster, place data.Place) bool {
	switch {
	case len(r.factors) < 2:
		l.faults.Add(place, "there are fewer than two factors", "list at least two, each with its options")
		return false
	case len(r.places) > matrix.MostOptions:
		l.faults = append(l.faults, matrix.TooMany(place, len(r.places)))
		return false
	}
	l.factorIndex, l.optionIndex = r.index, map[string][]int{}
	for f, name := range r.factors {
		l.factors = append(l.factors, factor{name, len(l.options), len(l.options) + len(r.options[f])})
		l.options = append(l.options, r.options[f]...)
	}
	for a, o := range l.options {
		key := data.Key(o.name)
		l.optionIndex[key] = append(l.optionIndex[key], a)
	}
	l.namesRecur = len(l.optionIndex) < len(l.options)
	return true
}

// optionIn returns the option with that name in a factor, or in any factor if that is blank.
// It adds a fault and returns -1 where there is not exactly one.
func (l *loader) optionIn(factor, name data.Value) int {
	if factor.Fault != nil || !l.filled(name, "the option") {
		return -1
	}
	fitting := l.optionIndex[data.Key(name.Text)]
	if factor.Blank {
		return l.theOnly(fitting, name.Text, name.Place, "name its factor")
	}
	f, ok := l.factorIndex[data.Key(factor.Text)]
	if !ok {
		var names []string
		for _, f := range l.factors {
			names = append(names, f.name)
		}
		l.faults.Add(factor.Place, "there is no factor "+data.Quote(factor.Text), data.Suggest(factor.Text, names))
		return -1
	}
	for _, a := range fitting {
		if l.options[a].factor == f {
			return a
		}
	}
	l.faults.Add(name.Place, l.factors[f].name+" has no option "+data.Quote(name.Text), data.Suggest(name.Text, l.optionNames(l.factors[f])))
	return -1
}

func (l *loader) theOnly(fitting []int, name string, place data.Place, mend string) int {
	switch len(fitting) {
	case 0:
		l.faults.Add(place, "there is no option "+data.Quote(name), data.Suggest(name, l.optionNames(factor{end: len(l.options)})))
	case 1:
		return fitting[0]
	default:
		l.faults.Add(place, fmt.Sprintf("%s is an option of both %s and %s", data.Quote(name), l.factorOf(fitting[0]).name, l.factorOf(fitting[1]).name), mend)
	}
	return -1
}

func (p *Problem) optionNames(f factor) []string {
	var names []string
	for _, o := range p.options[f.first:f.end] {
		names = append(names, o.name)
	}
	return names
}
