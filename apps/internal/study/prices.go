package study

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
)

// setPrice settles the price ladder: that of the named objective, or else the domain's own.
func (p *problem) setPrice(name data.Cell) error {
	chosen := lists.Map(p.model.Objectives, objectiveName)
	if name.Text == "" {
		if p.price != nil && (!slices.Contains(chosen, p.price.Of) || !slices.Contains(chosen, p.price.In)) {
			p.price = nil
		}
		return nil
	}
	if o, err := p.objective(name); err == nil && !slices.Contains(chosen, o.Name) {
		return data.Faults{{
			Place: name.Place, Cause: fmt.Sprintf("%s is not among the study's objectives, so it has no price", o.Name),
			Mend: `add it to "objectives"`,
		}}
	}
	price, err := FindPrice(name, chosen)
	p.price = &price
	return err
}

// FindPrice prices the named objective in the first other one.
func FindPrice(name data.Cell, objectives []string) (engine.Price, error) {
	of, err := FindName("objective", name, objectives)
	switch {
	case err != nil:
		return engine.Price{}, err
	case len(objectives) == 1:
		return engine.Price{}, data.Faults{{
			Place: name.Place, Cause: objectives[0] + " is the only objective, so there is none to price it in",
			Mend: `add one, such as a cost, to "objectives"`,
		}}
	case of == 0:
		return engine.Price{Of: objectives[0], In: objectives[1]}, nil
	}
	return engine.Price{Of: objectives[of], In: objectives[0]}, nil
}
