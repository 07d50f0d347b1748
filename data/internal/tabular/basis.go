package tabular

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/data/unit"
	"github.com/ecofront/ecofront/engine/model"
)

// A number may be for one of something, its basis, as 210 €/MWh is for a MWh. It is converted to the
// basis of its column or its row, or refused.

var (
	yearly  = naming.Words("a", "y", "annum")
	anyUnit = naming.Words("unit", "Einheit", "ME")
)

// cutBasis leaves whole what only looks like a unit with a basis: "per mille", and the fraction 1/2.
func cutBasis(text string) (counted, basis string) {
	counted, basis = unit.CutBasis(text)
	if _, isUnit := unit.Exact(text); isUnit || !strings.ContainsFunc(basis, unicode.IsLetter) && counted != "" &&
		!strings.ContainsFunc(counted, isSign) {
		return text, ""
	}
	return counted, basis
}

func isSign(r rune) bool { return unicode.In(r, unicode.L, unicode.Sc) }

// basisFactor returns what a number for one of a unit is multiplied by to be for one of another.
func basisFactor(from, to string) (model.Number, bool) {
	if naming.Key(from) == naming.Key(to) {
		return one, true
	}
	read := func(text string) (unit.Unit, bool) {
		if yearly.Has(text) {
			text = "year"
		}
		return unit.Exact(text)
	}
	a, knownA := read(from)
	b, knownB := read(to)
	if !knownA || !knownB || !a.Measures(b) {
		return one, false
	}
	return b.Size.Div(a.Size), true
}

// settleBasis gives a column whose header states no basis that of its cells.
func (c *numberColumn) settleBasis() {
	_, c.basis = unit.CutBasis(c.Unit)
	if c.basis != "" || c.rowUnits != nil || c.Kind == Share {
		return
	}
	first := slices.IndexFunc(c.bases, func(basis string) bool { return basis != "" })
	if first < 0 {
		return
	}
	c.basis = c.bases[first]
	for i, n := range c.numerals {
		// In a row of a model, which has no name here, few cells show their unit.
		if c.Name != "" && c.bases[i] == "" && (n.Value[0].Sign() != 0 || n.Value[1].Sign() != 0) {
			c.basis, c.withoutBasis = "", &c.cells[i]
			return
		}
	}
	c.adopted = "/" + c.basis
}

// toBasis returns the factor that brings a value to the basis that it counts on, and that basis.
func (c *numberColumn) toBasis(i int, v *Value) (model.Number, string) {
	wanted, owner := c.basis, "the column"
	if c.rowUnits != nil && (wanted == "" || anyUnit.Has(wanted)) {
		wanted, owner = c.rowUnits[i].Text, "its row"
	}
	if c.bases[i] == "" || v.Number.Sign() == 0 || c.rowUnits != nil && anyUnit.Has(c.bases[i]) {
		return one, ""
	}
	factor, plain := basisFactor(c.bases[i], wanted)
	if plain {
		return factor, wanted
	}
	stated := fmt.Sprintf("%s is per %s, but ", c.shown(i), c.bases[i])
	switch {
	case c.withoutBasis != nil:
		v.fail(stated+fmt.Sprintf("%s in %s is not", c.withoutBasis.Text, c.withoutBasis.Place.Cell()), oneUnit)
	case wanted == "":
		v.fail(stated+"its row names no unit", "name it in the column Unit")
	default:
		v.fail(stated+owner+" is per "+wanted, "give the number for one "+strings.TrimPrefix(wanted, "1 "))
	}
	return factor, wanted
}
