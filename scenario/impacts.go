package scenario

// Under cross-impact balances, an option a that is chosen must not trail a rival r of its factor by
// more than the tolerance. With impact(b,a) for what b does to a, and y(a,a) = x(a), that is the row
//
//	Σ (impact(b,a) − impact(b,r))·y(a,b) + tolerance·x(a) ≥ 0   over a and the options b of other factors.
//
// All its terms are 0 unless a is chosen, so it needs no big coefficient.
//
// References: W. Weimer-Jehle, Cross-impact balances: a system-theoretical approach to cross-impact
// analysis, Technological Forecasting and Social Change 73 (2006).

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/scenario/internal/balance"
)

func (p *Problem) sizes() []int {
	sizes := make([]int, len(p.factors))
	for i, f := range p.factors {
		sizes[i] = f.end - f.first
	}
	return sizes
}

// checkSizes refuses a pool whose rows, one for each option and rival, would fill the memory.
func (l *loader) checkSizes() {
	if l.rules.CrossImpact && !balance.Fits(l.sizes()) {
		l.faults.Add(l.ratingRows.place, "the factors have too many options for cross-impact balances",
			"merge or remove options of the largest factors")
	}
}

func (p *Problem) balanceMeaning() string {
	if p.rules.Tolerance.Sign() == 0 {
		return "each chosen option has the highest balance of its factor (tolerance 0)"
	}
	return fmt.Sprintf("no chosen option's balance is more than %s below the highest of its factor (tolerance)",
		document.FormatNumber(p.rules.Tolerance))
}

func (p *Problem) balanceRows(y func(a, b int) int) (rows []model.Row) {
	meaning := p.balanceMeaning()
	for a, o := range p.options {
		f := p.factorOf(a)
		for r := f.first; r < f.end; r++ {
			if r == a {
				continue
			}
			row := model.Row{Name: fmt.Sprintf("balance[%s,%d]", p.index(a), r-f.first+1), Meaning: meaning,
				Upper: model.Inf(1)}
			add := func(variable int, lead model.Number) {
				if lead.Sign() != 0 {
					row.Terms = append(row.Terms, model.Term{Variable: variable, Coefficient: lead})
				}
			}
			add(a, p.impacts[a][a].Sub(p.impacts[a][r]).Add(p.rules.Tolerance))
			for b, other := range p.options {
				if other.factor != o.factor {
					add(y(a, b), p.impacts[b][a].Sub(p.impacts[b][r]))
				}
			}
			if row.Terms != nil {
				rows = append(rows, row)
			}
		}
	}
	return rows
}

// balances returns what the options of a bundle together do to each option of the pool.
func (p *Problem) balances(bundle []int) []model.Number {
	balances := make([]model.Number, len(p.options))
	for _, a := range bundle {
		for b, impact := range p.impacts[a] {
			balances[b] = balances[b].Add(impact)
		}
	}
	return balances
}

// rival returns the other option of a's factor that has the highest balance, or -1 if there is none.
func (p *Problem) rival(a int, balances []model.Number) int {
	best, f := -1, p.factorOf(a)
	for r := f.first; r < f.end; r++ {
		if r != a && (best < 0 || balances[r].Cmp(balances[best]) > 0) {
			best = r
		}
	}
	return best
}

// leastLead returns the least by which an option of a bundle leads its rival. It is negative where the
// bundle needs a tolerance, and 0 if no option has a rival.
func (p *Problem) leastLead(bundle []int) model.Number {
	balances := p.balances(bundle)
	var leads []model.Number
	for _, a := range bundle {
		if r := p.rival(a, balances); r >= 0 {
			leads = append(leads, balances[a].Sub(balances[r]))
		}
	}
	if leads == nil {
		return zero
	}
	return slices.MinFunc(leads, model.Number.Cmp)
}

// consistencyOf returns the value of that objective.
func (p *Problem) consistencyOf(bundle []int) (sum model.Number) {
	for i, a := range bundle {
		if p.rules.CrossImpact {
			sum = sum.Add(p.impacts[a][a])
		}
		for _, b := range bundle[:i] {
			sum = sum.Add(p.ratings[a][b])
		}
	}
	return sum
}
