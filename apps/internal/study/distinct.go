package study

import (
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports"
	"github.com/ecofront/ecofront/reports/result"
)

// distinguisher is a domain that can pick the solutions that differ most.
type distinguisher interface {
	Distinct(solutions []model.Solution, count int) (picked []int, apart int, exact bool)
}

// RefuseDistinct returns why so many distinct points cannot be asked of a domain, which may be nil.
func RefuseDistinct(domain reports.Domain, count int, place data.Place) error {
	if _, can := domain.(distinguisher); !can {
		return data.Faults{{Place: place, Cause: "distinct picks among scenarios, and this is another kind of model",
			Mend: "leave it out; within gives a few points that stand in for any front"}}
	}
	if count < 2 {
		return data.Faults{{Place: place, Cause: "it takes two scenarios to differ", Mend: "give 2 or more"}}
	}
	return nil
}

// Distinct picks among the points of a domain that [RefuseDistinct] accepts. Without points it returns nil.
func Distinct(domain reports.Domain, points []result.Point, count int) (*result.Distinct, error) {
	if len(points) == 0 {
		return nil, nil
	}
	solutions, err := Solutions(domain, points)
	if err != nil {
		return nil, err
	}
	picked, apart, exact := domain.(distinguisher).Distinct(solutions, count)
	for n, i := range picked {
		picked[n] = points[i].ID
	}
	return &result.Distinct{Asked: count, Points: picked, Apart: apart, Exact: exact}, nil
}

// Solutions returns the first solution of each point, in the variables of the domain's model.
func Solutions(domain reports.Domain, points []result.Point) ([]model.Solution, error) {
	resolve, solutions := result.Resolver(domain.Model()), make([]model.Solution, len(points))
	damaged := func(cause string) error {
		return data.Faults{{Cause: "the result is damaged: " + cause, Mend: "run the study again"}}
	}
	for n, p := range points {
		if len(p.Solutions) == 0 {
			return nil, damaged("a point has no solution")
		}
		var err error
		if solutions[n], err = resolve(p.Solutions[0]); err != nil {
			return nil, damaged(err.Error())
		}
	}
	return solutions, nil
}

// MarkDistinct picks so many points in each case of a result, or none if count is 0.
func MarkDistinct(r *result.Result, domains Domains, count int, place data.Place) error {
	for i := range r.Cases {
		c := &r.Cases[i]
		if c.Distinct = nil; count == 0 {
			continue
		}
		domain, err := domains(i)
		if err == nil {
			err = RefuseDistinct(domain, count, place)
		}
		if err == nil {
			c.Distinct, err = Distinct(domain, c.Points, count)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
