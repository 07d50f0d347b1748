package engine

// A search that minimises every limited quantity proposes, for any solution, one that is no worse
// in them (see limitsearch.go). So some of the limits can hold together just if a proposal keeps them,
// and the best value of a quantity under them is a proposal's.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/ecofront/ecofront/engine/model"
)

// limitFilter tests proposals against the limits, and remembers enough to say why none passed.
type limitFilter struct {
	checks []limitCheck

	mutex  sync.Mutex
	passed bool
	// dropped has, for each set of broken limits, the best value of each limited quantity.
	dropped map[string][]model.Number
}

// passes is safe for concurrent use.
func (s *limitFilter) passes(solution model.Solution) bool {
	values, broken := make([]model.Number, len(s.checks)), make([]byte, len(s.checks))
	for i, c := range s.checks {
		values[i] = c.value(solution)
		if c.better(values[i], c.Value).Cmp(values[i]) != 0 {
			broken[i] = 1
		}
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !slices.Contains(broken, 1) {
		s.passed = true
		return true
	}
	for i, earlier := range s.dropped[string(broken)] {
		values[i] = s.checks[i].better(earlier, values[i])
	}
	s.dropped[string(broken)] = values
	return false
}

// keeping returns the values of the dropped proposals that keep the limits with these indices.
func (s *limitFilter) keeping(limits []int) [][]model.Number {
	var kept [][]model.Number
	for broken, values := range s.dropped {
		if !slices.ContainsFunc(limits, func(i int) bool { return broken[i] == 1 }) {
			kept = append(kept, values)
		}
	}
	return kept
}

// conflict returns limits that drop every proposal, of which none can be spared, and how near the
// last of them comes to holding. It is nil if a proposal passed or there was none.
func (s *limitFilter) conflict(words Wording) []string {
	if s.passed || len(s.dropped) == 0 {
		return nil
	}
	limits := make([]int, len(s.checks))
	for i := range limits {
		limits[i] = i
	}
	for n := len(limits) - 1; n >= 0; n-- {
		if fewer := slices.Delete(slices.Clone(limits), n, n+1); s.keeping(fewer) == nil {
			limits = fewer
		}
	}
	var demands []string
	for _, i := range limits {
		demands = append(demands, s.checks[i].meaning())
	}
	others, last := limits[:len(limits)-1], limits[len(limits)-1]
	check, kept := s.checks[last], s.keeping(others)
	best := kept[0][last]
	for _, values := range kept {
		best = check.better(best, values[last])
	}
	superlative, among := "lowest", "any "+cmp.Or(words.Solution, "solution")
	if check.Relation == AtLeast {
		superlative = "highest"
	}
	if len(others) > 0 {
		among += " that keeps the rest"
	}
	amount := strings.TrimSpace(best.String() + " " + check.Objective.Unit)
	if words.Amount != nil {
		amount = words.Amount(best, check.Objective.Unit)
	}
	return append(demands, fmt.Sprintf("the %s %s of %s is %s", superlative, check.Objective.Name, among, amount))
}
