package risk

import (
	"maps"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// spread follows the low, median and high values of a stream.
type spread [3]percentile

func newSpread(values int) spread {
	return spread{newPercentile(low, values), newPercentile(median, values), newPercentile(high, values)}
}

func (s *spread) add(x float64) {
	for n := range s {
		s[n].add(x)
	}
}

// tally counts what the draws do to one solution.
type tally struct {
	*baseline
	solution int
	changes  []spread
	regrets  []percentile
	// paybacks is nil where there are none.
	paybacks                          *spread
	holds, short, onFront, beatsToday int64
	// broken counts the draws by the rule that they break.
	broken map[string]int
}

func (b *baseline) newTally(solution, draws int) tally {
	t := tally{baseline: b, solution: solution, broken: map[string]int{}}
	for range b.Senses {
		t.changes, t.regrets = append(t.changes, newSpread(draws)), append(t.regrets, newPercentile(high, draws))
	}
	if b.HasPayback && solution < b.rivals {
		t.paybacks = new(newSpread(draws))
	}
	return t
}

func (t *tally) add(trials []trial) {
	count := func(sum *int64, yes bool) {
		if yes {
			*sum++
		}
	}
	for n := range trials {
		trial := &trials[n]
		for i := range t.changes {
			t.changes[i].add(trial.changes[t.solution*len(t.changes)+i])
			t.regrets[i].add(t.loss(trial, t.solution, i) - trial.best[i])
		}
		if t.paybacks != nil {
			t.paybacks.add(trial.paybacks[t.solution])
		}
		v := trial.verdicts[t.solution]
		if v.broken != "" {
			t.broken[v.broken]++
		}
		count(&t.holds, v.broken == "" && !v.short)
		count(&t.short, v.short)
		count(&t.onFront, v.onFront)
		count(&t.beatsToday, v.beatsToday)
	}
}

func (t *tally) risk(draws int) *result.Risk {
	share := func(count int64) model.Number { return model.Int(count).Div(model.Int(int64(draws))) }
	r := &result.Risk{OnFront: share(t.onFront), Holds: share(t.holds), FurtherMachine: share(t.short)}
	for _, rule := range slices.Sorted(maps.Keys(t.broken)) {
		if t.broken[rule] > t.broken[r.Breaks] {
			r.Breaks = rule
		}
	}
	for i := range t.changes {
		at := func(n int) model.Number { return t.Values[t.solution][i].Add(rounded(t.changes[i][n].value())) }
		r.Low, r.Median, r.High = append(r.Low, at(0)), append(r.Median, at(1)), append(r.High, at(2))
		r.Regret = append(r.Regret, t.regret(i))
	}
	if t.HasToday && t.solution < t.rivals {
		r.BeatsToday = new(share(t.beatsToday))
	}
	if t.paybacks != nil {
		at := func(n int) *model.Number {
			if periods := t.paybacks[n].value(); !math.IsInf(periods, 0) {
				return new(rounded(periods))
			}
			return nil
		}
		r.Payback = &result.Payback{Low: at(0), Median: at(1), High: at(2)}
	}
	return r
}

func (t *tally) regret(objective int) model.Number {
	switch regret := t.regrets[objective].value(); {
	case regret > 0 && regret == t.gaps[t.solution*len(t.changes)+objective]:
		return t.behind[t.solution][objective]
	case regret > t.floor[objective]:
		return rounded(regret)
	}
	return model.Number{}
}
