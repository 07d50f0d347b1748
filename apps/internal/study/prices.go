package study

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// going is a domain that may describe a going concern.
type going interface {
	// Today returns how things are done now.
	Today() (model.Solution, bool)
	// Price returns the ladder that a study gets unasked, if it has both objectives.
	Price() (engine.Price, bool)
}

func (p *problem) today() *result.Today {
	if d, ok := p.domain.(going); ok {
		if solution, marked := d.Today(); marked {
			return result.NewToday(p.model, solution, p.domain.Decisions)
		}
	}
	return nil
}

// setPrice settles the price ladder: that of the named objective, or else the domain's own.
func (p *problem) setPrice(name data.Cell) error {
	var chosen []string
	for _, o := range p.model.Objectives {
		chosen = append(chosen, o.Name)
	}
	if name.Text == "" {
		if d, ok := p.domain.(going); ok {
			price, has := d.Price()
			if has && slices.Contains(chosen, price.Of) && slices.Contains(chosen, price.In) {
				p.price = &price
			}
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
