package scenario

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// Parameters returns the rules as the parameters of a study. Those that are unset are left out.
func (p *Problem) Parameters() (parameters result.Parameters) {
	r := p.rules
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
		add(requireName, slices.Clone(r.Require))
	}
	if len(r.Forbid) > 0 {
		add(forbidName, slices.Clone(r.Forbid))
	}
	if r.BlankRating != nil {
		add("blank_rating", *r.BlankRating)
	}
	if r.Combine != "" {
		add(combineName, string(r.Combine))
	}
	if r.Clusters > 0 {
		add("clusters", model.Int(int64(r.Clusters)))
	}
	if r.CrossImpact {
		add(ruleName, cibRule)
		add("tolerance", r.Tolerance)
	} else {
		add("directed", r.Directed)
	}
	if r.ThesisLinearisation {
		add("linearisation", "thesis")
	} else {
		add("linearisation", "tight")
	}
	return parameters
}

const (
	requireName, forbidName, combineName = "require", "forbid", "combine"
	ruleName, pairsRule, cibRule         = "rule", "pairs", "cib"
	// mostClusters keeps the table of their representatives readable.
	mostClusters = 12
)

// readRules reads the parameters, but for require and forbid, whose lists can be split only once the
// options are known.
func readRules(parameters data.Settings, r *data.SettingsReader) Rules {
	number := func(name string) *model.Number {
		if n, ok := readRating(parameters, r, name); ok {
			return &n
		}
		return nil
	}
	rules := Rules{
		MinRating: number("min_rating"), WeakRating: number("weak_rating"), BlankRating: number("blank_rating"),
		Directed:            r.Bool("directed", false),
		ThesisLinearisation: r.Choice("linearisation", "tight", "thesis") == "thesis",
		CrossImpact:         r.Choice(ruleName, pairsRule, cibRule) == cibRule,
		Clusters:            r.Int("clusters", 0),
	}
	rules.Tolerance, _ = readRating(parameters, r, "tolerance")
	combine := r.Choice(combineName, combinations...)
	if _, set := parameters.Get(combineName); set {
		rules.Combine = Combination(combine)
	}
	if _, set := parameters.Get("weak_rating"); set && rules.WeakRating == nil {
		rules.WeakRating = &zero // it is faulty, and not to be reported as missing too
	}
	most := r.Int("max_weak_pairs", 0)
	if _, set := parameters.Get("max_weak_pairs"); set {
		rules.MaxWeakPairs = &most
	}
	return rules
}

// setRules checks the rules, and takes the lists of require and forbid from r. It looks up their
// options only if there is a pool.
func (l *loader) setRules(rules Rules, r *data.SettingsReader, havePool bool) {
	own := func(name string, n *model.Number) *model.Number {
		if n == nil {
			return nil
		}
		if n.IsInf() {
			l.faults.Add(r.Place(name), name+" is infinite", "give a number, or leave it out")
			return &zero
		}
		return new(*n)
	}
	l.rules = rules
	l.rules.MinRating, l.rules.WeakRating = own("min_rating", rules.MinRating), own("weak_rating", rules.WeakRating)
	l.rules.BlankRating = own("blank_rating", rules.BlankRating)
	if most := rules.MaxWeakPairs; most != nil {
		l.rules.MaxWeakPairs = new(*most)
		if *most < 0 {
			l.faults.Add(r.Place("max_weak_pairs"), "max_weak_pairs is negative", "enter 0 or more")
		}
		if rules.WeakRating == nil {
			l.faults.Add(r.Place("max_weak_pairs"), "max_weak_pairs needs weak_rating",
				"set weak_rating to the highest rating that counts as weak")
		}
	}
	l.checkWorkshopRules(r)
	isOption := func(text string) bool { return len(l.called(text)) > 0 }
	require, forbid := r.List(requireName, isOption), r.List(forbidName, isOption)
	if havePool {
		l.required, l.rules.Require = l.resolve(require)
		l.forbidden, l.rules.Forbid = l.resolve(forbid)
	}
	l.faults = append(l.faults, r.Faults()...)
}

func (l *loader) checkWorkshopRules(r *data.SettingsReader) {
	rules := &l.rules
	switch place := r.Place("tolerance"); {
	case rules.Tolerance.Sign() < 0 || rules.Tolerance.IsInf():
		l.faults.Add(place, fmt.Sprintf("tolerance is %v", rules.Tolerance), "enter 0 or more")
	case rules.Tolerance.Sign() > 0 && !rules.CrossImpact:
		l.faults.Add(place, "tolerance is for cross-impact balances", "set rule to cib, or leave tolerance out")
	}
	if rules.Clusters < 0 || rules.Clusters > mostClusters {
		l.faults.Add(r.Place("clusters"), fmt.Sprintf("clusters is %d", rules.Clusters),
			fmt.Sprintf("enter a number from 1 to %d, or leave it out", mostClusters))
	}
	switch how := string(rules.Combine); {
	case how == "" && l.experts != nil:
		rules.Combine = Mean
	case how != "" && !slices.Contains(combinations, how):
		l.faults.Add(r.Place(combineName), "combine cannot be "+data.Quote(how), data.Suggest(how, combinations))
	}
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
			part := func(text string) mention { return mention{text: strings.TrimSpace(text), place: item.Place} }
			a = l.optionIn(part(factor), part(name))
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
