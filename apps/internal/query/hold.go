package query

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// Held is one case's point, kept as it was decided and valued in every case.
type Held struct {
	// Index is that of the case that it is from. Point is 0 for today's plan.
	Index int        `json:"-"`
	Case  string     `json:"case"`
	Point int        `json:"point"`
	Cases []HeldCase `json:"cases"`
}

// HeldCase is how a held point fares in one case.
type HeldCase struct {
	Name   string        `json:"name"`
	Status engine.Status `json:"status"`
	// Values is nil if the point has no meaning in the case, and Broken then says why.
	Values []model.Number `json:"values,omitempty"`
	Holds  bool           `json:"holds"`
	Broken []string       `json:"broken,omitempty"`
	// Best has the best value of each objective among the case's points, and Regret how far the held
	// point is behind it. That is negative where breaking a rule makes it better.
	Best   []model.Number `json:"best,omitempty"`
	Regret []model.Number `json:"regret,omitempty"`
	// BeatenBy is, of the case's points that dominate it, the best in the first objective.
	BeatenBy *Rival `json:"beaten_by,omitempty"`
	// BeatsToday, Investment, Saving and Payback set it against today's plan in that case.
	BeatsToday *bool         `json:"beats_today,omitempty"`
	Investment *model.Number `json:"investment,omitempty"`
	Saving     *model.Number `json:"saving,omitempty"`
	Payback    *model.Number `json:"payback,omitempty"`
}

// Rival is a point that does better than a held one.
type Rival struct {
	ID     int            `json:"id"`
	Values []model.Number `json:"values"`
}

// hold values the point that a question names, of the first or the only selected case, in all cases.
func (a *Answer) hold(saved *result.Result, q Question, selected []int) error {
	place := data.Place{Flag: "--hold " + q.Hold}
	if len(q.Where)+len(q.Points)+len(q.Compare)+q.Top > 0 || q.Weights+q.Price != "" || q.Steadiest || q.Balanced {
		return data.Faults{{Place: place, Cause: "it takes one point, and sets it against whole fronts",
			Mend: "find the point's number with a query of its own, and give only --case here"}}
	}
	if len(q.Cases) > 0 && len(selected) > 1 {
		return data.Faults{{Place: place, Cause: fmt.Sprintf("--case selects %d cases, and each numbers its own points",
			len(selected)), Mend: fmt.Sprintf("name the one that the point is from, such as %q", saved.Cases[selected[0]].Name)}}
	}
	source := &saved.Cases[selected[0]]
	id, err := heldID(source, q.Hold, place)
	if err != nil {
		return err
	}
	carry, err := study.Carrier(saved, selected[0], id)
	if err != nil {
		return err
	}
	if len(selected) > 1 {
		a.Notes = append(a.Notes, fmt.Sprintf("The point is that of the first case, %q. Name another with --case.",
			source.Name))
	}
	a.Held = &Held{Index: selected[0], Case: source.Name, Point: id}
	for i := range saved.Cases {
		carried, err := carry(i)
		if err != nil {
			return err
		}
		for _, limit := range carried.Unchecked {
			note := fmt.Sprintf("The limit %s is not checked, since the result lacks that quantity.", limit)
			if !slices.Contains(a.Notes, note) {
				a.Notes = append(a.Notes, note)
			}
		}
		a.Held.Cases = append(a.Held.Cases, fare(&saved.Cases[i], carried))
	}
	return nil
}

func heldID(c *result.Case, text string, place data.Place) (int, error) {
	id, err := strconv.Atoi(text)
	mend := fmt.Sprintf("give a number from 1 to %d", len(c.Points))
	if len(c.Points) == 0 {
		mend = "choose a case that has points with --case"
	}
	switch today := data.Key(text) == "today"; {
	case today && c.Today != nil:
		return 0, nil
	case today:
		return 0, data.Faults{{Place: place, Cause: "the data marks no plan as today's", Mend: mend}}
	case err != nil || id < 1 || id > len(c.Points):
		return 0, data.Faults{{Place: place, Cause: fmt.Sprintf("there is no point %.60s in the case %q", text, c.Name),
			Mend: mend}}
	}
	return id, nil
}

func fare(c *result.Case, carried study.Carried) HeldCase {
	h := HeldCase{
		Name: c.Name, Status: c.Status, Values: carried.Values, Broken: carried.Broken, Holds: len(carried.Broken) == 0,
	}
	if h.Values == nil {
		return h
	}
	for i := 0; i < len(c.Objectives) && len(c.Points) > 0; i++ {
		best := slices.MinFunc(c.Points, func(a, b result.Point) int { return loss(c, i, a.Values, b.Values).Sign() })
		h.Best, h.Regret = append(h.Best, best.Values[i]), append(h.Regret, loss(c, i, h.Values, best.Values))
	}
	if n := slices.IndexFunc(c.Points, func(p result.Point) bool { return dominates(c, p.Values, h.Values) }); n >= 0 {
		h.BeatenBy = &Rival{c.Points[n].ID, c.Points[n].Values}
	}
	if c.Today != nil {
		h.BeatsToday = new(dominates(c, h.Values, c.Today.Values))
	}
	if change := carried.Change; change != nil {
		h.Investment, h.Saving = &change.Investment, &change.Saving
		if periods, pays := change.Payback(); pays {
			h.Payback = &periods
		}
	}
	return h
}

// loss returns by how much a is worse than b in an objective.
func loss(c *result.Case, objective int, a, b []model.Number) model.Number {
	switch {
	case study.Alike(a[objective], b[objective]):
		return model.Number{}
	case c.Objectives[objective].Sense == model.Max:
		return b[objective].Sub(a[objective])
	}
	return a[objective].Sub(b[objective])
}

func dominates(c *result.Case, a, b []model.Number) (better bool) {
	for i := range c.Objectives {
		sign := loss(c, i, a, b).Sign()
		if sign > 0 {
			return false
		}
		better = better || sign < 0
	}
	return better
}
