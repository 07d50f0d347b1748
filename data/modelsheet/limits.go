package modelsheet

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/internal/grid"
	units "github.com/ecofront/ecofront/data/unit"
	"github.com/ecofront/ecofront/engine/model"
)

// checkLimitsFollow refuses limits that stand just before their relations, where "2 <=" may be
// an upper limit of 2 or, read from left to right, a lower one.
func (l *layout) checkLimitsFollow() error {
	if l.stated.limits < 0 || l.stated.limits != l.stated.relations-1 {
		return nil
	}
	return data.Faults{{Place: l.sheet.At(l.lines[0].row, l.stated.limits).Place,
		Cause: `the limits stand before their relations, so "2 <=" could mean at most 2 or at least 2`,
		Mend:  "move the limits to the right of the relations"}}
}

// applyLimitUnit brings a bare limit under a header such as "Limit (h)" into the unit of its row.
func (r *reader) applyLimitUnit(cell data.Cell, rowUnit string, limit *data.Value) {
	header := r.sheet.At(r.header, r.limits)
	_, text := data.SplitUnit(header.Text)
	from, known := units.Parse(text)
	_, formatted := units.Parse(grid.FormatUnit(cell))
	hasOwnUnit := formatted || strings.ContainsFunc(cell.Text, func(c rune) bool {
		return unicode.IsLetter(c) && unicode.ToLower(c) != 'e' || unicode.Is(unicode.Sc, c) || c == '%'
	})
	if !known || limit.Blank || limit.Fault != nil || hasOwnUnit || cell.Place.Column != header.Place.Column {
		return
	}
	to, rowKnown := units.Parse(rowUnit)
	factor, plain := units.Factor(text, rowUnit)
	switch {
	case plain && factor.Cmp(model.Int(1)) == 0:
	case plain:
		limit.Number = limit.Number.Mul(factor)
		limit.Text = limit.Number.String()
		r.conversions = append(r.conversions, fmt.Sprintf("%s %s in %v is converted to %v %s, the unit of its row.",
			cell.Text, text, cell.Place, limit.Number, rowUnit))
	case rowKnown && (from.Scaled() || from.Money && to.Money):
		r.faults.Add(cell.Place, fmt.Sprintf("the limits are in %s, but this row is in %s", text, rowUnit),
			"take the unit out of the header, and give each limit in the unit and currency of its row")
	case rowKnown:
		r.conversions = append(r.conversions, fmt.Sprintf("The limit in %v is taken to be in %s like its row, not in %s.",
			cell.Place, rowUnit, text))
	case from.Scaled() || from.Base == "%":
		r.conversions = append(r.conversions, fmt.Sprintf(
			"The limit in %v is in %s, and its row's coefficients are taken to be so too.", cell.Place, text))
	}
}
