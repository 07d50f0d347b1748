package scenario

import (
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// Parameters returns the rules as the parameters of a study. Those that are unset are left out.
func (p *Problem) Parameters() result.Parameters { return p.rules.parameters() }

func (r Rules) parameters() (parameters result.Parameters) {
	add := func(name string, value any) {
		parameters = append(parameters, result.Parameter{Name: name, Value: value})
	}
	if r.MinRating != nil {
		add("min_rating", *r.MinRating)
	}
	if r.WeakRating != nil {
		add("weak_rating", *r.WeakRating)
	}
	if r.MaxWeakPairs != nil {
		add("max_weak_pairs", model.Int(int64(*r.MaxWeakPairs)))
	}
	if len(r.Require) > 0 {
		add("require", slices.Clone(r.Require))
	}
	if len(r.Forbid) > 0 {
		add("forbid", slices.Clone(r.Forbid))
	}
	if r.BlankRating != nil {
		add("blank_rating", *r.BlankRating)
	}
	add("directed", r.Directed)
	if r.ThesisLinearisation {
		add("linearisation", "thesis")
	} else {
		add("linearisation", "tight")
	}
	return parameters
}

// readRules reads the parameters. The options that they name are checked only if there is a pool.
func (l *loader) readRules(parameters data.Settings, havePool bool) {
	r := parameters.Reader()
	number := func(name string) *model.Number {
		if n, ok := r.Number(name); ok {
			return &n
		}
		return nil
	}
	l.rules = Rules{
		MinRating: number("min_rating"), WeakRating: number("weak_rating"), BlankRating: number("blank_rating"),
		Directed:            r.Bool("directed", false),
		ThesisLinearisation: r.Choice("linearisation", "tight", "thesis") == "thesis",
	}
	most := r.Int("max_weak_pairs", 0)
	if _, set := parameters.Get("max_weak_pairs"); set {
		l.rules.MaxWeakPairs = &most
		if most < 0 {
			l.faults.Add(r.Place("max_weak_pairs"), "max_weak_pairs is negative", "enter 0 or more")
		}
		if _, set := parameters.Get("weak_rating"); !set {
			l.faults.Add(r.Place("max_weak_pairs"), "max_weak_pairs needs weak_rating", "set weak_rating to the highest rating that counts as weak")
		}
	}
	isOption := func(text string) bool { return len(l.called(text)) > 0 }
	require, forbid := r.List("require", isOption), r.List("forbid", isOption)
	if havePool {
		l.required, l.rules.Require = l.resolve(require)
		l.forbidden, l.rules.Forbid = l.resolve(forbid)
	}
	l.faults = append(l.faults, r.Faults()...)
}

// called returns the options that a text names, as "Factor: Option" or as "Option".
func (l *loader) called(text string) []int {
	key := data.Key(text)
	for a := range l.options {
		if data.Key(l.fullName(a)) == key {
			return []int{a}
		}
	}
	return l.optionIndex[key]
}

// resolve returns the options that the items name, each once, and their full names.
func (l *loader) resolve(items []data.Cell) (options []int, names []string) {
	for _, item := range items {
		var a int
		fitting := l.called(item.Text)
		if factor, name, ok := strings.Cut(item.Text, ":"); ok && len(fitting) == 0 {
			value := func(text string) data.Value { return data.Value{Text: strings.TrimSpace(text), Place: item.Place} }
			a = l.optionIn(value(factor), value(name))
		} else if len(fitting) > 1 {
			a = l.theOnly(fitting, item.Text, item.Place, "name its factor too, as in "+data.Quote(l.fullName(fitting[0])))
		} else {
			a = l.theOnly(fitting, item.Text, item.Place, "")
		}
		if a >= 0 && !slices.Contains(options, a) {
			options, names = append(options, a), append(names, l.fullName(a))
		}
	}
	return options, names
}

func (p *Problem) clashes(a, b int) bool {
	return p.rules.MinRating != nil && p.ratings[a][b].Cmp(*p.rules.MinRating) < 0
}

func (p *Problem) isWeak(a, b int) bool {
	return p.rules.WeakRating != nil && p.ratings[a][b].Cmp(*p.rules.WeakRating) <= 0
}

// isAllowed reports whether require and forbid leave option a a chance.
func (p *Problem) isAllowed(a int) bool {
	return !slices.Contains(p.forbidden, a) && !slices.ContainsFunc(p.required, func(b int) bool {
		return b != a && p.options[b].factor == p.options[a].factor
	})
}
