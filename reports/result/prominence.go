package result

import (
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
)

// Prominence says how much a variable tells about a point of a front. Lower values tell more.
type Prominence int

// A whole number has a Prominence between YesOrNo and fractional, which rises with its digits: a
// count of machines is a choice, and a flow of thousands merely follows from the choices.
const (
	// YesOrNo is that of a variable that is 1 at some points and 0 at the others.
	YesOrNo Prominence = 0
	// fractional is that of a variable that is not always whole.
	fractional Prominence = 100
	// unchanging is that of a variable with one value all along the front.
	unchanging Prominence = 101
)

// Prominences rates each variable of the points' solutions. It goes by their values, since most
// results do not say which variables are integers.
func (c *Case) Prominences() map[string]Prominence {
	values, solutions := map[string][]model.Number{}, 0
	for _, p := range c.Points {
		for _, s := range p.Solutions {
			solutions++
			for _, v := range s {
				values[v.Variable] = append(values[v.Variable], v.Value)
			}
		}
	}
	prominences := make(map[string]Prominence, len(values))
	for name, taken := range values {
		least, most := slices.MinFunc(taken, model.Number.Cmp), slices.MaxFunc(taken, model.Number.Cmp)
		switch constant := least.Cmp(most) == 0; {
		case constant && len(taken) == solutions:
			prominences[name] = unchanging
		case slices.ContainsFunc(taken, func(n model.Number) bool { return !n.IsInt() }):
			prominences[name] = fractional
		case constant && most.Cmp(model.Int(1)) == 0:
			prominences[name] = YesOrNo
		default:
			digits := 1 + math.Log10(max(1, -least.Float64(), most.Float64()))
			prominences[name] = Prominence(min(digits, float64(fractional-1)))
		}
	}
	return prominences
}
