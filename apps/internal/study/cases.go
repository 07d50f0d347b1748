package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"sync/atomic"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// BaseCase names the only case of a study that lists none.
const BaseCase = "base"

// studyCase is one variant with one combination of the sweep.
type studyCase struct {
	variant *studyfile.Variant
	sweep   data.Settings
	// selected is set for a case to be solved, and resumed for one that an earlier result had.
	selected, resumed bool
	result            result.Case
	price             *engine.Price
	// planned is what its risks are to rest on, or nil.
	planned *result.Uncertainty
	// problem is nil for a case beyond keptSize, which is built anew when it is needed.
	problem *problem
}

// plannedCases multiplies the variants by the sweep.
func (s *Study) plannedCases() (cases []*studyCase, err error) {
	variants := s.Spec.Cases
	if len(variants) == 0 {
		variants = []studyfile.Variant{{}}
	}
	combinations, err := s.combinations(len(variants))
	for i := range variants {
		for _, sweep := range combinations {
			cases = append(cases, &studyCase{variant: &variants[i], sweep: sweep})
		}
	}
	return cases, err
}

// makeCases makes and checks every case.
func (s *Study) makeCases() (err error) {
	if s.cases, err = s.plannedCases(); err != nil {
		return err
	}
	s.addNotes(s.Spec.Notes)
	s.noteOverriddenCases()
	faults := s.checkCases()
	faults.Merge(s.selectCases())
	return faults.Err()
}

// combinations returns the settings of each combination of the sweep, with the last axis changing fastest.
func (s *Study) combinations(variants int) ([]data.Settings, error) {
	tooMany := func(key string) error {
		return data.Faults{{Place: s.Spec.Place(key), Cause: fmt.Sprintf("the study has more than %d cases",
			studyfile.MaxCases), Mend: "take fewer values, or split the study"}}
	}
	if variants > studyfile.MaxCases {
		return nil, tooMany("cases")
	}
	combinations := []data.Settings{nil}
	for _, axis := range s.Spec.Sweep {
		if name := axis[0].Name; gives(s.Spec.Set, name) {
			s.addNotes([]string{"The command line sets " + name + ", so it is not swept."})
			continue
		}
		if variants*len(combinations)*len(axis) > studyfile.MaxCases {
			return nil, tooMany("sweep")
		}
		var longer []data.Settings
		for _, combination := range combinations {
			for _, value := range axis {
				longer = append(longer, append(slices.Clip(combination), value))
			}
		}
		combinations = longer
	}
	return combinations, nil
}

func gives(settings data.Settings, name string) bool {
	return slices.ContainsFunc(settings, func(s data.Setting) bool { return data.Key(s.Name) == data.Key(name) })
}

// noteOverriddenCases warns where a case's name may promise a parameter that does not count.
func (s *Study) noteOverriddenCases() {
	for _, v := range s.Spec.Cases {
		for _, p := range v.Parameters {
			if gives(s.Spec.Set, p.Name) {
				s.Notes = append(s.Notes, fmt.Sprintf("The command line sets %s, also for the case %q.", p.Name, v.Name))
			} else if gives(s.cases[0].sweep, p.Name) {
				s.Notes = append(s.Notes, fmt.Sprintf("The sweep sets %s, also for the case %q.", p.Name, v.Name))
			}
		}
	}
}

// addNotes passes over empty notes and those that the study has.
func (s *Study) addNotes(notes []string) {
	for _, note := range notes {
		if note != "" && !slices.Contains(s.Notes, note) {
			s.Notes = append(s.Notes, note)
		}
	}
}

// checkCases builds each case once, to find its faults and to describe it. A fault is told once,
// with the cases that have it unless all do.
func (s *Study) checkCases() data.Faults {
	own, crashes := make([]data.Faults, len(s.cases)), make([]error, len(s.cases))
	notes := make([][]string, len(s.cases))
	var kept atomic.Int64
	shareThreads(context.Background(), s.threads(), len(s.cases), func(n, _ int) {
		defer Recover(&crashes[n])
		p, err := s.build(s.cases[n])
		s.cases[n].result = s.describe(s.cases[n], p)
		own[n].Merge(err)
		if p == nil {
			return
		}
		s.cases[n].planned, err = s.checkUncertainty(p)
		own[n].Merge(err)
		s.cases[n].price, notes[n] = p.price, p.notes
		if kept.Add(p.size()) <= keptSize || len(s.cases) == 1 {
			s.cases[n].problem = p
		}
	})
	if crash := cmp.Or(crashes...); crash != nil {
		panic(crash) // here the caller can catch it
	}
	var faults data.Faults
	sufferers := map[data.Fault][]string{}
	for n, c := range s.cases {
		s.addNotes(notes[n])
		for _, f := range own[n] {
			if len(sufferers[f]) == 0 {
				faults = append(faults, f)
			}
			sufferers[f] = append(sufferers[f], strconv.Quote(c.result.Name))
		}
	}
	for i, f := range faults {
		if names := slices.Compact(sufferers[f]); len(names) < len(s.cases) {
			faults[i].Cause += " (in " + document.Enumerate(names, 2) + ")"
		}
	}
	return faults
}

// describe returns all that is known of a case before it is solved. A faulty one has no problem.
func (s *Study) describe(c *studyCase, p *problem) result.Case {
	described := result.Case{}
	if p != nil {
		described = result.NewCase("", p.model, &engine.Front{Status: engine.Partial}, nil)
		described.Changes, described.Top = p.changes, s.Spec.Top
		for _, l := range p.limits {
			described.Limits = append(described.Limits, l.String())
		}
		if p.domain != nil {
			described.Parameters = p.domain.Parameters()
		}
	}
	for _, swept := range c.sweep {
		described.Sweep = append(described.Sweep, effective(swept, described.Parameters))
	}
	if len(c.sweep) > 0 {
		described.Variant = c.variant.Name
	}
	described.Name = cmp.Or(result.CaseName(c.variant.Name, described.Sweep), BaseCase)
	return described
}

// effective returns a swept setting as the domain understood it.
func effective(swept data.Setting, parameters result.Parameters) result.Parameter {
	for _, p := range parameters {
		if data.Key(p.Name) == data.Key(swept.Name) && p.Text() != "" {
			return p
		}
	}
	if swept.Text() == "" {
		return result.Parameter{Name: swept.Name, Value: "none"}
	}
	return result.Parameter{Name: swept.Name, Value: swept.Text()}
}

func (s *Study) selectCases() error {
	cases := lists.Map(s.cases, func(c *studyCase) result.Case { return c.result })
	var faults data.Faults
	taken := map[string]bool{}
	for _, c := range s.cases {
		c.selected = len(s.Spec.Case) == 0
		if taken[c.result.Name] && c.result.Status != "" {
			faults.Add(s.Spec.Place("sweep"), fmt.Sprintf("the sweep makes the case %q twice", c.result.Name),
				"give each value once")
		}
		taken[c.result.Name] = true
	}
	for _, name := range s.Spec.Case {
		indices, err := FindCases(cases, name)
		faults.Merge(err)
		for _, i := range indices {
			s.cases[i].selected = true
		}
	}
	return faults.Err()
}

// FindCases returns the indices of the cases that a name means: the one so named, or else all
// that a sweep made from the variant so named, or with the value so named, as in "frames=500".
func FindCases(cases []result.Case, name data.Cell) ([]int, error) {
	key := data.Key(name.Text)
	var names, parts []string
	var family []int
	for i := range cases {
		if data.Key(cases[i].Name) == key {
			return []int{i}, nil
		}
		own := nameParts(&cases[i])
		if slices.ContainsFunc(own, func(part string) bool { return data.Key(part) == key }) {
			family = append(family, i)
		}
		names, parts = append(names, cases[i].Name), append(parts, own...)
	}
	if family != nil {
		return family, nil
	}
	// Under a sweep the whole names are many and long, so the choice on offer is that of their parts.
	choice := slices.Concat(parts, names)
	if _, near := data.Nearest(name.Text, choice); !near && len(parts) > 0 {
		choice = lists.Distinct(parts)
	}
	return nil, data.Faults{{Place: name.Place, Cause: fmt.Sprintf("there is no case %.60q", name.Text),
		Mend: data.Suggest(name.Text, choice)}}
}

// nameParts returns the variant and each swept value of a case that a sweep made.
func nameParts(c *result.Case) []string {
	parts := lists.Map(c.Sweep, func(p result.Parameter) string { return result.CaseName("", result.Parameters{p}) })
	if c.Variant != "" {
		return append([]string{c.Variant}, parts...)
	}
	return parts
}

// Model returns the linear model of the study's only selected case, with its objectives and limits.
func (s *Study) Model() (*model.Model, error) {
	p, err := s.onlyProblem()
	if err != nil {
		return nil, err
	}
	return engine.WithLimits(p.model, p.limits), nil
}

// Export returns the only selected case as a file of that name, if its kind has a format with that
// ending, and otherwise nil.
func (s *Study) Export(name string) (content []byte, notes []string, err error) {
	p, err := s.onlyProblem()
	if err != nil || p.export == nil {
		return nil, nil, err
	}
	content, notes = p.export(name)
	if content != nil && len(p.limits) > 0 {
		notes = append(notes, "The file does not hold the limits.")
	}
	return content, notes, nil
}

func (s *Study) onlyProblem() (*problem, error) {
	selected := s.reported()
	names := lists.Map(selected, func(c *studyCase) string { return strconv.Quote(c.result.Name) })
	if len(selected) > 1 {
		return nil, data.Faults{{
			Place: data.Place{File: s.Path},
			Cause: fmt.Sprintf("there are %d cases, each with a model of its own", len(selected)),
			Mend:  "choose one with --case; they are " + document.Enumerate(names, 5),
		}}
	}
	return s.build(selected[0])
}
