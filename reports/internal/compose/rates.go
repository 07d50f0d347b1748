package compose

import (
	"cmp"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

// rate is a column of the table of two objectives, with a cell for each point.
type rate struct {
	column document.Column
	note   string
	cells  []document.Cell
}

// rates returns what the second objective costs in the first, along the hull and against today.
// The rate between any two neighbours would mislead, since nobody need choose either.
func (f *front) rates() []rate {
	v := f.mainView()
	x, y := f.Objectives[v.x], f.Objectives[v.y]
	unit, _ := document.PriceUnit(y.Unit, x.Unit)
	bulk, _ := document.InBulk(y.Unit)
	meaning := f.say("%s %s by so much for each %s by which %s %s", x.Name, pickBySense(x, "rises", "falls"),
		cmp.Or(bulk, "unit"), y.Name, pickBySense(y, "falls", "rises"))
	along := rate{
		column: document.Column{Name: "Rate along the hull", Unit: unit, Mixed: true},
		cells:  make([]document.Cell, len(f.Points)),
		note: f.say("Rate along the hull: only for the {plans} that win under some weighting. "+
			"Coming from the one before among them, %s. ", meaning),
	}
	against := rate{
		column: document.Column{Name: "Rate against today", Unit: unit, Mixed: true},
		cells:  make([]document.Cell, len(f.Points)),
		note:   f.say("Rate against today: coming from today, %s. Below 0, both get better. ", meaning),
	}
	var hull []int
	for n, p := range f.Points {
		if isExtreme(p) && f.knowsHull() {
			hull = append(hull, n)
		}
		if f.Today != nil {
			against.cells[n] = f.rateCell(f.Today.Values, p.Values)
		}
	}
	if v.x == 1 {
		slices.Reverse(hull)
	}
	for i := 1; i < len(hull); i++ {
		along.cells[hull[i]] = f.rateCell(f.Points[hull[i-1]].Values, f.Points[hull[i]].Values)
	}
	return where([]rate{along, against}, func(r rate) bool {
		return slices.ContainsFunc(r.cells, func(c document.Cell) bool { return c.Kind != document.BlankCell })
	})
}

// gain returns by how much an objective gets better from some values to others.
func (f *front) gain(objective int, from, to []model.Number) model.Number {
	change := to[objective].Sub(from[objective])
	return pickBySense(f.Objectives[objective], change.Neg(), change)
}

// rateCell shows what a move loses in the main view's first objective for each unit that it gains
// in the second. It is blank unless the move does gain there.
func (f *front) rateCell(from, to []model.Number) document.Cell {
	v := f.mainView()
	gain := f.gain(v.y, from, to)
	if gain.Sign() <= 0 {
		return document.Cell{}
	}
	_, scale := document.PriceUnit(f.Objectives[v.y].Unit, f.Objectives[v.x].Unit)
	return document.Number(document.Rounded(f.gain(v.x, from, to).Neg().Div(gain).Mul(scale), 3))
}

// nearBestFindings name the points that are practically as good as a best one, at a far lower loss.
func (f *front) nearBestFindings() []string {
	// Shares of the objectives' ranges.
	const negligible, worthwhile = 0.005, 0.02
	if f.saved.Continuous || len(f.Points) < 3 {
		return nil
	}
	var findings []string
	for i, best := range f.best {
		if f.endless(i) || f.constant(i) || !f.highlighted(best) {
			continue
		}
		own, near, most := f.set.Normalised(best), -1, worthwhile
		for n := range f.Points {
			loss := f.gain(i, f.Points[n].Values, f.Points[best].Values)
			other := f.set.Normalised(n)
			if loss.Sign() == 0 || other[i] > negligible || loss.Float64() > negligible*f.bestValue(i).Abs().Float64() {
				continue
			}
			if gained, lost := balance(own, other); gained > most && lost <= negligible && gained > 10*lost {
				near, most = n, gained
			}
		}
		if near >= 0 && len(findings) < 2 {
			findings = append(findings, f.say("%s is practically as good as %s: %s.", document.Capitalise(f.name(near)),
				f.name(best), f.differences(f.Points[best].Values, f.Points[near].Values)))
		}
	}
	return findings
}

// balance returns the sum of what a move gains in normalised values, and its largest loss.
func balance(from, to []float64) (gained, lost float64) {
	for j := range from {
		gained, lost = gained+max(0, from[j]-to[j]), max(lost, to[j]-from[j])
	}
	return gained, lost
}

// differences returns "29 kg more CO2e, but 19,000 EUR less cost".
func (f *front) differences(from, to []model.Number) string {
	changes := map[int][]string{}
	for i, o := range f.Objectives {
		gain := gainOf(o, from[i], to[i])
		changes[gain] = append(changes[gain], changeOf(o, to[i].Sub(from[i]), false)+" "+o.Name)
	}
	losses, gains := document.Enumerate(changes[-1], 4), document.Enumerate(changes[1], 4)
	if losses == "" || gains == "" {
		return losses + gains
	}
	return losses + ", but " + gains
}
