package result

import (
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

// Across is what the cases of a study have in common and where they part. It rests on complete
// cases alone, since a partial front says nothing about what is absent from it. Its decisions
// have no amounts.
type Across struct {
	// Cases names the cases that were compared.
	Cases []string `json:"cases"`
	// InEveryCase are the decisions that at least one point of every case takes.
	InEveryCase []Decision `json:"in_every_case,omitempty"`
	// InEveryPoint are those among them that every point of every case takes.
	InEveryPoint []Decision `json:"in_every_point,omitempty"`
	// InSomeCases are the other decisions that any point takes.
	InSomeCases []Occurrence `json:"in_some_cases,omitempty"`
	Shifts      []Shift      `json:"shifts,omitempty"`
}

// Occurrence names the cases on whose fronts a decision is.
type Occurrence struct {
	Decision Decision `json:"decision"`
	Cases    []string `json:"cases"`
}

// Shift says that a decision enters or leaves the front between two neighbouring values of a
// swept parameter, while all else stays the same.
type Shift struct {
	Decision Decision `json:"decision"`
	// Enters is false where the decision leaves the front.
	Enters    bool   `json:"enters"`
	Parameter string `json:"parameter"`
	// From is the last value before the shift and At the first after it, as by Parameter.Text.
	From string `json:"from"`
	At   string `json:"at"`
	// Given names what stays the same, such as "two machines, batch_size=50". It is empty where
	// only Parameter varies in the study.
	Given string `json:"given,omitempty"`
}

// CompareCases returns what the cases have in common, or nil unless two or more are complete.
func CompareCases(cases []Case) *Across {
	var across Across
	var all []Decision
	var fronts []tally
	for i := range cases {
		if c := &cases[i]; c.Status == engine.Complete {
			across.Cases = append(across.Cases, c.Name)
			fronts = append(fronts, tally{c, map[Decision]int{}})
		}
	}
	if len(fronts) < 2 {
		return nil
	}
	for _, f := range fronts {
		for _, p := range f.Points {
			for _, d := range p.Taken() {
				d = Decision{Topic: d.Topic, Choice: d.Choice}
				if f.count[d] == 0 {
					all = append(all, d)
				}
				f.count[d]++
			}
		}
	}
	all = slices.Concat(lo.PartitionBy(lo.Uniq(all), func(d Decision) string { return d.Topic })...)
	for _, d := range all {
		across.add(d, fronts)
	}
	across.Shifts = shifts(all, fronts)
	return &across
}

// tally has, for each decision, how many points of the case take it.
type tally struct {
	*Case
	count map[Decision]int
}

func (a *Across) add(d Decision, fronts []tally) {
	var cases []string
	everyPoint := true
	for _, f := range fronts {
		if f.count[d] > 0 {
			cases = append(cases, f.Name)
		}
		everyPoint = everyPoint && f.count[d] >= len(f.Points)
	}
	if len(cases) < len(fronts) {
		a.InSomeCases = append(a.InSomeCases, Occurrence{d, cases})
		return
	}
	a.InEveryCase = append(a.InEveryCase, d)
	if everyPoint {
		a.InEveryPoint = append(a.InEveryPoint, d)
	}
}

func shifts(all []Decision, fronts []tally) []Shift {
	var found []Shift
	for axis, swept := range fronts[0].Sweep {
		series, given := seriesAlong(axis, fronts)
		for _, s := range series {
			for n := 1; n < len(s); n++ {
				before, after := s[n-1], s[n]
				for _, d := range all {
					if enters := after.count[d] > 0; enters != (before.count[d] > 0) {
						found = append(found,
							Shift{d, enters, swept.Name, before.Sweep[axis].Text(), after.Sweep[axis].Text(), given(after)})
					}
				}
			}
		}
	}
	return found
}

// seriesAlong splits the fronts into series along one axis of the sweep, and returns the function
// that names what a series has in common. Numbers are put in rising order, and other values stay
// in the study's.
func seriesAlong(axis int, fronts []tally) (series [][]tally, given func(tally) string) {
	variants := slices.ContainsFunc(fronts, func(f tally) bool { return f.Variant != fronts[0].Variant })
	given = func(f tally) string {
		return CaseName(lo.Ternary(variants, f.Variant, ""), slices.Delete(slices.Clone(f.Sweep), axis, axis+1))
	}
	series = lo.PartitionBy(lo.Filter(fronts, func(f tally, _ int) bool { return axis < len(f.Sweep) }), given)
	for _, s := range series {
		slices.SortStableFunc(s, func(a, b tally) int {
			x, _ := a.Sweep[axis].Value.(model.Number)
			y, _ := b.Sweep[axis].Value.(model.Number)
			return x.Cmp(y)
		})
	}
	return series, given
}

// CaseName names the case that a sweep makes from a variant, which may be empty, as in
// "two machines, frames=500".
func CaseName(variant string, sweep Parameters) string {
	name := variant
	for _, p := range sweep {
		if name != "" {
			name += ", "
		}
		value := p.Text()
		if n, ok := p.Value.(model.Number); ok && !n.IsInf() {
			if _, ends := n.Decimals(); !ends {
				value = n.Rat().String()
			}
		}
		name += p.Name + "=" + value
	}
	return name
}
