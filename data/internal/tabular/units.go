package tabular

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/data/internal/numeral"
	"github.com/ecofront/ecofront/data/unit"
	"github.com/ecofront/ecofront/engine/model"
)

// A number may get its unit from the header, from its own text or from its number format. The column
// has one unit: the header's, or else that of the cells. A cell in another is converted or refused.

const oneUnit = "give the whole column in one unit, and name it in the header"

var one, hundred = model.Int(1), model.Int(100)

// cellUnit returns the unit that a cell carries, and whether only its number format shows it.
func (c *numberColumn) cellUnit(i int) (text string, formatted bool) {
	if text := c.numerals[i].Unit; text != "" {
		return text, false
	}
	if text = c.formatUnit(i); text != "" {
		text, _ = cutBasis(text)
	}
	return text, true
}

// formatUnit returns what a cell's number format shows. Words that are no known unit or currency count
// only in a column with a name: in a matrix or a row of a model they may differ from cell to cell.
func (c *numberColumn) formatUnit(i int) string {
	text := grid.FormatUnit(c.cells[i])
	if text != "" && c.Name == "" && text != numeral.Unscaled {
		if _, known := unit.Parse(text); !known && !currencyLike.MatchString(text) {
			return ""
		}
	}
	return text
}

func isPartOfOne(text string) bool {
	u, _ := unit.Parse(text)
	return u.Base == "%"
}

// unitCensus is what the cells of a column say of its unit.
type unitCensus struct {
	// bare and marked are the cells with numbers without and with a unit. A bare zero is the same in any.
	bare, marked []int
	// doubtful is set if the bare numbers cannot be taken to have the unit of the others.
	doubtful bool
}

// settleUnit chooses the unit of a column whose header names none: the smallest of its cells',
// which keeps the decimals short.
func (c *numberColumn) settleUnit() {
	c.unit = c.Unit
	if c.Unit != "" || c.Kind == Share {
		return
	}
	census := &c.census
	var chosen unit.Unit
	mixed, typed := false, false
	for i, n := range c.numerals {
		text, formatted := c.cellUnit(i)
		u, known := unit.Parse(text)
		if !known || u.Base == "%" {
			if !known && text != numeral.Unscaled && (n.Value[0].Sign() != 0 || n.Value[1].Sign() != 0) {
				census.bare = append(census.bare, i)
			}
			continue
		}
		if census.marked == nil {
			chosen, c.unit = u, text
		}
		census.marked, typed = append(census.marked, i), typed || !formatted
		if u.Measures(chosen) && u.Size.Cmp(chosen.Size) != 0 {
			mixed = true
			if u.Size.Cmp(chosen.Size) < 0 {
				chosen, c.unit = u, text
			}
		}
	}
	if census.marked == nil {
		return
	}
	if chosen.Scaled() {
		c.unit = chosen.Base
	}
	c.judgeBareNumbers(chosen, mixed, typed)
}

// judgeBareNumbers decides whether the numbers with no unit may be taken to have the chosen one. The
// others may be in units of mixed size, and may have them typed or only from their format.
func (c *numberColumn) judgeBareNumbers(chosen unit.Unit, mixed, typed bool) {
	census := &c.census
	// A column without a name is a row of a model, whose limit often is the only cell with a unit.
	isTime, named, few := chosen.Base == "s", c.Name != "", len(census.marked) <= len(census.bare)
	census.doubtful = census.bare != nil && (mixed || chosen.Scaled() || isTime && (named && typed || few) ||
		named && few && !chosen.Money && chosen.Base != "pcs")
	if census.bare != nil && !census.doubtful && isTime {
		bare := c.cells[census.bare[0]]
		c.notes = append(c.notes, fmt.Sprintf("The bare %s in %v is taken to be in %s, like the numbers around it.",
			bare.Text, bare.Place, c.unit))
	}
}

// shown returns a cell's text with the unit that its number format adds.
func (c *numberColumn) shown(i int) string {
	if text := c.formatUnit(i); text != "" && text != numeral.Unscaled {
		return fault.Quote(c.cells[i].Text + " " + text)
	}
	return fault.Quote(c.cells[i].Text)
}

// applyUnit brings a value into the column's unit.
func (c *numberColumn) applyUnit(i int, v *Value) {
	text, formatted := c.cellUnit(i)
	if c.Kind == Share {
		c.applyShare(i, v)
		return
	}
	factor, basis := c.toBasis(i, v)
	switch census := c.census; {
	case v.Fault != nil:
	case census.doubtful && i == census.marked[0]:
		bare := c.cells[census.bare[0]]
		v.fail(fmt.Sprintf("%s has a unit, but %s in %s has none, so they cannot be compared",
			c.shown(i), bare.Text, bare.Place.Cell()), oneUnit)
	case text == "" || text == c.unit || census.doubtful:
	case isPartOfOne(text) && !isPartOfOne(c.Unit):
		c.applyPart(i, text, v)
	case text == numeral.Unscaled:
		// The format shows thousands, as the header says, but the cell holds ones.
		if header, ok := unit.Parse(c.unit); ok && header.Scaled() {
			factor = factor.Div(header.Size)
		}
	default:
		factor = factor.Mul(c.toMeasure(i, text, formatted, v))
	}
	if v.Fault == nil {
		c.convert(i, factor, basis, v)
	}
}

// toMeasure returns the factor from a cell's unit to the column's.
func (c *numberColumn) toMeasure(i int, text string, formatted bool, v *Value) model.Number {
	from, knownFrom := unit.Parse(text)
	to, known := unit.Parse(c.unit)
	if c.unit == "" {
		to, known = unit.Unit{Size: one}, true
	}
	// Formats write every dollar as $, and the yuan as ¥.
	sameSign := text == "$" && strings.HasSuffix(to.Base, "D") || text == "¥" && to.Base == "CNY"
	switch {
	case !knownFrom && to.Money && currencyLike.MatchString(text):
		from.Money = true
	case formatted && (!knownFrom || !known && !from.Scaled()):
		if from.Base != "pcs" {
			c.noteFormat(i, text)
		}
		return one
	case formatted && from.Size.Cmp(to.Size) == 0 && (sameSign || from.Base == ""):
		return one
	case !knownFrom || !known || !from.Measures(to):
	case formatted && to.Scaled() && from.Size.Cmp(one) == 0:
		// A plain currency format under "kEUR" may be mere habit.
	default:
		return from.Size.Div(to.Size)
	}
	cause := fmt.Sprintf("%s is in %s, but the column is in %s", c.shown(i), text, c.unit)
	if from.Money && to.Money && from.Base != to.Base {
		v.fail(cause, "give all amounts in one currency")
	} else {
		v.fail(cause, "give the whole column in one unit")
	}
	return one
}

var currencyLike = regexp.MustCompile(`^[A-Z]{3}$|\p{Sc}`)

// noteFormat tells of words in a number format that convert into nothing, unless they are the
// header's, or are the same all down a column that has no unit.
func (c *numberColumn) noteFormat(i int, text string) {
	c.words = cmp.Or(c.words, c.unit, text)
	if counted, _ := unit.CutBasis(c.words); naming.Key(counted) != naming.Key(text) {
		c.noteOnce(text, "%s in %v is in %s by its number format, which is not converted: it counts as %s, "+
			"and so does every cell like it in %s.", c.shown(i), c.cells[i].Place, text,
			c.cells[i].Text+" "+c.words, cmp.Or(c.Name, "its row"))
	}
}

// applyPart reads 5% or 5‰ in a column of plain numbers as a fraction.
func (c *numberColumn) applyPart(i int, text string, v *Value) {
	u, _ := unit.Parse(text)
	header, _ := unit.Parse(c.Unit)
	switch {
	case header.Money || header.Base == "s":
		v.fail(fmt.Sprintf("%s is in %s, but the column is in %s", c.shown(i), text, c.Unit), "enter the amount itself")
	case text == "%":
		v.Number = v.Number.Div(hundred)
	default:
		c.convert(i, u.Size.Div(hundred), "", v)
	}
}

// convert multiplies a value, and notes the first cell of each factor.
func (c *numberColumn) convert(i int, factor model.Number, basis string, v *Value) {
	if factor.Cmp(one) == 0 {
		return
	}
	if !c.converts {
		v.fail(fmt.Sprintf("%s has a scale or unit that is not converted here", c.shown(i)),
			fmt.Sprintf("enter %v, with a plain number format", v.Number.Mul(factor)))
		return
	}
	v.Number = v.Number.Mul(factor)
	result := strings.TrimSpace(v.Number.String() + " " + c.unit)
	if basis != "" && !strings.HasSuffix(result, basis) {
		result += " per " + basis
	}
	c.noteOnce(factor.String(), "%s in %v is converted to %s, and so is every cell like it in %s.",
		c.shown(i), v.Place, result, cmp.Or(c.Name, "its row"))
}

func (c *numberColumn) noteOnce(key, format string, arguments ...any) {
	if !c.noted[key] {
		c.noted[key], c.notes = true, append(c.notes, fmt.Sprintf(format, arguments...))
	}
}

// applyShare turns a value into a part of one.
func (c *numberColumn) applyShare(i int, v *Value) {
	text, formatted := c.cellUnit(i)
	if formatted && !isPartOfOne(text) {
		text = ""
	}
	u, _ := unit.Parse(cmp.Or(text, c.Unit))
	switch {
	case text != "" && u.Base != "%":
		v.fail(fmt.Sprintf("%s is in %s, but %s is a share", c.shown(i), text, c.subject()), "write it as 0.05 or 5%")
	case u.Base == "%" && u.Size.Cmp(one) != 0:
		v.Number = v.Number.Mul(u.Size).Div(hundred)
		c.noteOnce(u.Size.String(), "%s is in %s, so %s in %v is read as %v%%.",
			c.subject(), cmp.Or(text, c.Unit), c.shown(i), v.Place, v.Number.Mul(hundred))
	case text != "", c.Unit == "%" && !c.doubtful(v.Number):
		v.Number = v.Number.Div(hundred)
	case c.doubtful(v.Number) || v.Number.Cmp(one) >= 0:
		mend := "add the percent sign, as in the other cells"
		if c.largestPercent == nil {
			mend = fmt.Sprintf("write %v%% or %v, or end the header in (%%) if the whole column is in percent",
				v.Number, v.Number.Div(hundred))
		}
		v.fail(fmt.Sprintf("%s is %v with no percent sign, which could mean %[2]v%% or %v%%",
			c.subject(), v.Number, v.Number.Mul(hundred)), mend)
	}
}

// doubtful reports whether a share with no percent sign, among shares that have one, may be meant
// the other way: 0.5 beside 3% is more likely half a percent than half.
func (c *numberColumn) doubtful(share model.Number) bool {
	if c.largestPercent == nil || share.Sign() <= 0 {
		return false
	}
	fitsAsFraction := share.Mul(hundred).Cmp(*c.largestPercent) <= 0
	return fitsAsFraction == (c.Unit == "%")
}
