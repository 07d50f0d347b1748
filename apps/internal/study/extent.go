package study

import (
	"fmt"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

// extent says how far an entry lets a figure vary. From and to are shares of its value or amounts to
// add to it, or else the two ends themselves.
type extent struct {
	share, fixed bool
	from, to     model.Number
	text         string
}

// ends returns those of a figure's range. By a share, a negative value has the greater one first.
func (e extent) ends(value model.Number) (from, to model.Number) {
	switch {
	case e.fixed:
		return e.from, e.to
	case e.share:
		return value.Add(value.Mul(e.from)), value.Add(value.Mul(e.to))
	}
	return value.Add(e.from), value.Add(e.to)
}

// readExtent reads an entry's range for a column, and adds notes on how it did.
func readExtent(v studyfile.Variation, column data.Column, notes *[]string) (e extent, _ error) {
	var faults data.Faults
	if column.Kind == data.Whole {
		column.Kind = data.Number
	}
	share := func(cell data.Cell) model.Number {
		value, err := readCell(data.Column{Name: "by", Kind: data.Number}, cell)
		faults.Merge(err)
		return value.Number
	}
	amount := func(cell data.Cell) model.Number {
		change := studyfile.Change{Place: cell.Place, Column: v.Column, Operand: cell}
		value, note, err := readAmount(column, withNamedPercent(column, change))
		faults.Merge(err)
		*notes = append(*notes, note)
		return value.Number
	}
	text := func(n model.Number) string {
		if column.Kind == data.Share {
			return document.Percent(n).String()
		}
		return document.FormatAmount(n, column.Unit)
	}
	percent := func(n model.Number) string { return document.FormatNumber(n.Mul(model.Int(100))) }
	fromShare, toShare := studyfile.IsPercentage(v.From.Text), studyfile.IsPercentage(v.To.Text)
	by := studyfile.PlusMinus(v.By)
	switch {
	case (fromShare || toShare) && column.Kind != data.Share && column.Unit != "%":
		if e.share = true; fromShare && toShare {
			e.from, e.to = share(v.From), share(v.To)
		}
		// From 80% to 120% could be of the value, or on top of it.
		if !fromShare || !toShare || e.from.Sign() > 0 || e.to.Sign() < 0 {
			faults.Add(v.From.Place, fmt.Sprintf("%s to %s is a percentage, but no range around the value of %s", v.From.Text,
				v.To.Text, column.Name), "write it like from: -10%, to: +30%, or give the values themselves")
		}
		e.text = percent(e.from) + "\u00a0% to +" + percent(e.to) + "\u00a0%"
	case by.Blank():
		e = extent{fixed: true, from: amount(v.From), to: amount(v.To)}
		e.text = strings.TrimSuffix(text(e.from), "\u00a0"+column.Unit) + " to " + text(e.to)
		if len(faults) == 0 && e.from.Cmp(e.to) > 0 {
			faults.Add(v.From.Place, fmt.Sprintf("the range runs from %v down to %v", e.from, e.to), "swap from and to")
		}
	case studyfile.IsPercentage(by.Text):
		e = extent{share: true, to: share(by)}
		e.from, e.text = e.to.Neg(), "±"+percent(e.to)+"\u00a0%"
		if column.Kind == data.Share && e.to.Sign() > 0 {
			*notes = append(*notes, fmt.Sprintf("For %s, by: %s is a share of the value, and not percentage points. "+
				"For those, give an amount such as 0.01.", column.Name, by.Text))
		}
	default:
		e.to = amount(by)
		if e.from, e.text = e.to.Neg(), "±"+text(e.to); column.Kind == data.Share {
			e.text = "±" + percent(e.to) + " percentage points"
		}
	}
	if len(faults) == 0 && !by.Blank() && (e.to.Sign() < 0 || studyfile.IsRise(by.Text)) {
		faults.Add(v.By.Place, fmt.Sprintf("by is %s, but it counts to both sides", v.By.Text),
			"leave out the sign, or give from and to")
	}
	if e.from.IsInf() || e.to.IsInf() {
		faults.Add(v.Place, "the range has no end", "give a number")
	}
	return e, faults.Err()
}
