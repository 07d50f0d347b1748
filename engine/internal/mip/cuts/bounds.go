package cuts

// A row such as "the deliveries of a site are at most its capacity, if it is open" bounds each delivery
// by its own largest value times the switch. Such a bound is a cut by itself, and takes the place of a
// plain one in the other cuts.

import (
	"github.com/ecofront/ecofront/engine/internal/exact"
	"github.com/ecofront/ecofront/engine/model"
)

// fewChoices is the most choices in a row from which bounds are taken; each gives one for every amount.
const fewChoices = 3

// bound is constant + factor × a column. A plain one has no factor.
type bound struct {
	constant, factor         model.Number
	column                   int
	nearConstant, nearFactor float64
}

func newBound(constant, factor model.Number, column int) bound {
	return bound{constant, factor, column, constant.Float64(), factor.Float64()}
}

func (b *bound) at(x []float64) float64 { return b.nearConstant + b.nearFactor*x[b.column] }

// inside returns the distance of column j from its bound on that side, which no solution has negative, as
// terms and a constant.
func (b *bound) inside(j, side int) ([]model.Term, model.Number) {
	sign := model.Float(outwards[side])
	terms := []model.Term{{Variable: j, Coefficient: sign.Neg()}, {Variable: b.column, Coefficient: sign.Mul(b.factor)}}
	return terms, sign.Mul(b.constant)
}

// addBounds adds the bounds that terms ≤ limit sets on each amount, for each choice.
func (f *Finder) addBounds(terms []model.Term, limit model.Number) {
	if limit.IsInf() {
		return
	}
	var choices, amounts []model.Term
	room := limit
	for _, t := range terms {
		if f.columns[t.Variable].amount {
			amounts = append(amounts, t)
		} else {
			choices = append(choices, t)
		}
		least, _ := exact.Ends(f.model.Variables, t)
		if least.IsInf() {
			return
		}
		room = room.Sub(least)
	}
	if len(choices) > fewChoices {
		return
	}
	for _, c := range choices {
		for _, a := range amounts {
			f.addBound(a, c, room)
		}
	}
}

// addBound uses that the two terms together exceed their least values by at most room.
func (f *Finder) addBound(amount, choice model.Term, room model.Number) {
	leastAmount, mostAmount := exact.Ends(f.model.Variables, amount)
	leastChoice, mostChoice := exact.Ends(f.model.Variables, choice)
	// The amount's term is at most off where the choice's is largest, and gains rate with each step from there.
	off, rate := leastAmount.Add(room).Sub(mostChoice.Sub(leastChoice)), choice.Coefficient.Abs()
	if off.Cmp(mostAmount) >= 0 {
		return
	}
	if whole := mostAmount.Sub(off); whole.Cmp(rate) < 0 { // one step frees it altogether
		rate = whole
	}
	share := rate.Div(choice.Coefficient.Abs())
	constant := off.Add(share.Mul(mostChoice)).Div(amount.Coefficient)
	factor := share.Mul(choice.Coefficient).Neg().Div(amount.Coefficient)
	c, side := &f.columns[amount.Variable], (1+amount.Coefficient.Sign())/2
	c.bounds[side] = append(c.bounds[side], newBound(constant, factor, choice.Variable))
}

// brokenBounds offers the bounds that x lies beyond.
func (f *Finder) brokenBounds() (offers []offer) {
	for j := range f.columns {
		for side, b := range f.columns[j].nearest {
			if b == nil || b.nearFactor == 0 {
				continue
			}
			if depth := -f.columns[j].distance[side] / max(1, b.nearFactor, -b.nearFactor); depth > leastDepth {
				offers = append(offers, offer{depth, func() (model.Row, bool) {
					var cut inequality
					terms, constant := b.inside(j, side)
					cut.add(terms, constant, model.Int(-1))
					return cut.row(), true
				}})
			}
		}
	}
	return offers
}
