package scenario

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/scenario/internal/matrix"
)

// loader checks a pool and its rules and makes their problem. For values that were read from
// tables it knows where each stood.
type loader struct {
	*Problem
	faults, asymmetric     data.Faults
	optionRows, ratingRows origin
	// listed says that the options have a list of their own.
	listed bool
	// factorIndex and optionIndex find things by the keys of their names.
	factorIndex map[string]int
	optionIndex map[string][]int
}

func newLoader() *loader {
	return &loader{
		Problem:    &Problem{},
		optionRows: origin{place: data.Place{Sheet: optionsSchema.Name}},
		ratingRows: origin{place: data.Place{Sheet: ratingsSchema.Name}},
	}
}

// origin is where one of the pool's lists comes from. A list of Go values has no rows.
type origin struct {
	place data.Place
	rows  [][]data.Value
	// directions is the column that says which ratings stand for both, or 0 if none does.
	directions int
	// experts says whose rating each row is, and is nil without experts.
	experts []int
}

// cell tells the place of a value, and whether it was left blank or could not be read.
func (o origin) cell(row, column int) data.Value {
	if o.rows == nil {
		return data.Value{Place: data.Place{Sheet: o.place.Sheet, Row: row + 1}}
	}
	return o.rows[row][column]
}

// mention is a name where it stands. A faulty one has been reported already.
type mention struct {
	text   string
	place  data.Place
	faulty bool
}

// mentions returns those of a factor and its option on one side of a row.
func (o origin) mentions(row, side int, factor, name string) (mention, mention) {
	f, n := o.cell(row, side+factorColumn), o.cell(row, side+optionColumn)
	return mention{factor, f.Place, f.Fault != nil}, mention{name, n.Place, n.Fault != nil}
}

// filled reports whether a name can be used, and adds a fault if it is empty.
func (l *loader) filled(name mention, what string) bool {
	if !name.faulty && name.text == "" {
		l.faults.Add(name.place, what+" is empty", "fill it in")
	}
	return !name.faulty && name.text != ""
}

// checkNumbers finds the faults that only Go values can have.
func (l *loader) checkNumbers(pool Pool) {
	finite := func(place data.Place, numbers ...model.Number) {
		if slices.ContainsFunc(numbers, model.Number.IsInf) {
			l.faults.Add(place, "a value is infinite", "give a number")
		}
	}
	for row, o := range pool.Options {
		if len(o.Scores) != len(pool.Scores) {
			l.faults.Add(l.optionRows.place, fmt.Sprintf("%s has %d scores", data.Quote(o.Name), len(o.Scores)),
				fmt.Sprintf("give %d", len(pool.Scores)))
		}
		finite(l.optionRows.cell(row, scoreColumns).Place, o.Scores...)
	}
	for row, r := range pool.Ratings {
		finite(l.ratingRows.cell(row, ratingColumn).Place, r.Value)
	}
}

// finish adds the ratings, if the options make a pool, and returns the problem or all faults.
func (l *loader) finish(ratings []Rating, whole bool) (*Problem, error) {
	if whole {
		l.checkSizes()
		l.addRatings(ratings)
	}
	if l.faults != nil {
		return nil, l.faults.Err()
	}
	return l.Problem, nil
}

// roster gathers options by factor, in the order in which they first occur.
type roster struct {
	factors []string
	options [][]option
	index   map[string]int
	places  map[[2]string]data.Place
}

// add enters an option, or returns where it was entered before.
func (r *roster) add(factor, name mention, scores []model.Number) (earlier data.Place, isNew bool) {
	key := [2]string{data.Key(factor.text), data.Key(name.text)}
	if earlier, ok := r.places[key]; ok {
		return earlier, false
	}
	r.places[key] = name.place
	f, ok := r.index[key[0]]
	if !ok {
		f = len(r.factors)
		r.index[key[0]], r.factors, r.options = f, append(r.factors, factor.text), append(r.options, nil)
	}
	r.options[f] = append(r.options[f], option{name.text, f, slices.Clone(scores), name.place})
	return data.Place{}, true
}

// addOptions takes the options from their list, or else from the ratings, and reports whether they make a pool.
func (l *loader) addOptions(pool Pool, listed bool) bool {
	r := &roster{index: map[string]int{}, places: map[[2]string]data.Place{}}
	l.listed = listed
	if !listed {
		return l.deriveOptions(r, pool.Ratings) && l.adopt(r, l.ratingRows.place)
	}
	names := []string{data.Key(consistency)}
	for _, c := range l.scores {
		if slices.Contains(names, data.Key(c.Name)) || c.Name == "" {
			l.faults.Add(l.optionRows.place, "a score column cannot be named "+data.Quote(c.Name),
				"give each objective a name of its own")
		}
		names = append(names, data.Key(c.Name))
	}
	for row, o := range pool.Options {
		for i, c := range l.scores {
			if v := l.optionRows.cell(row, scoreColumns+i); isBlank(&v) {
				l.faults.Add(v.Place, c.Name+" is empty", "fill it in")
			}
		}
		factor, name := l.optionRows.mentions(row, sideA, o.Factor, o.Name)
		hasFactor := l.filled(factor, "Factor")
		if !l.filled(name, "Option") || !hasFactor {
			continue
		}
		if earlier, isNew := r.add(factor, name, o.Scores); !isNew {
			l.faults.Add(name.place,
				fmt.Sprintf("%s of %s is listed twice, here and in %s", data.Quote(o.Name), o.Factor, earlier.Cell()),
				"remove one, or rename it")
		}
	}
	return l.adopt(r, l.optionRows.place)
}

// deriveOptions reports whether every option of the ratings has a factor.
func (l *loader) deriveOptions(r *roster, ratings []Rating) bool {
	derive := func(factor, name mention) bool {
		if factor.text == "" && name.text != "" {
			l.faults.Add(name.place, "nothing names the factor of "+data.Quote(name.text),
				"fill in the columns Factor A and Factor B, or list the options in a table with the columns Factor and Option")
			return false
		}
		if !factor.faulty && !name.faulty && name.text != "" {
			r.add(factor, name, nil)
		}
		return true
	}
	for row, pair := range ratings {
		if !derive(l.ratingRows.mentions(row, sideA, pair.FactorA, pair.OptionA)) ||
			!derive(l.ratingRows.mentions(row, sideB, pair.FactorB, pair.OptionB)) {
			return false
		}
	}
	return true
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
func (l *loader) optionIn(factor, name mention) int {
	if factor.faulty || !l.filled(name, "the option") {
		return -1
	}
	fitting := l.optionIndex[data.Key(name.text)]
	if factor.text == "" {
		return l.theOnly(fitting, name.text, name.place, "name its factor")
	}
	f, ok := l.factorIndex[data.Key(factor.text)]
	if !ok {
		var names []string
		for _, f := range l.factors {
			names = append(names, f.name)
		}
		l.faults.Add(factor.place, "there is no factor "+data.Quote(factor.text), data.Suggest(factor.text, names))
		return -1
	}
	for _, a := range fitting {
		if l.options[a].factor == f {
			return a
		}
	}
	l.faults.Add(name.place, l.factors[f].name+" has no option "+data.Quote(name.text),
		data.Suggest(name.text, l.optionNames(l.factors[f])))
	return -1
}

func (l *loader) theOnly(fitting []int, name string, place data.Place, mend string) int {
	switch len(fitting) {
	case 0:
		l.faults.Add(place, "there is no option "+data.Quote(name),
			data.Suggest(name, l.optionNames(factor{end: len(l.options)})))
	case 1:
		return fitting[0]
	default:
		l.faults.Add(place, fmt.Sprintf("%s is an option of both %s and %s", data.Quote(name), l.factorOf(fitting[0]).name,
			l.factorOf(fitting[1]).name), mend)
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
