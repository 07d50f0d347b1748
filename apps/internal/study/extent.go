package study

import (
	"fmt"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

// extent says how far an entry lets a figure vary: by a share of its value, by an amount, or between
// two fixed ends.
type extent struct {
	share, fixed bool
	by, from, to model.Number
	text         string
}

// ends returns those of a figure's range. By a share, a negative value has the greater one first.
func (e extent) ends(value model.Number) (from, to model.Number) {
	switch {
	case e.fixed:
		return e.from, e.to
	case e.share:
		return value.Sub(value.Mul(e.by)), value.Add(value.Mul(e.by))
	}
	return value.Sub(e.by), value.Add(e.by)
}

// readExtent reads an entry's range for a column, and adds notes on how it did.
func readExtent(v studyfile.Variation, column data.Column, notes *[]string) (e extent, _ error) {
	var faults data.Faults
	if column.Kind == data.Whole {
		column.Kind = data.Number
	}
	amount := func(cell data.Cell) model.Number {
		if studyfile.IsPercentage(cell.Text) && column.Kind != data.Share && column.Unit != "%" {
			faults.Add(cell.Place, fmt.Sprintf("%s is a percentage, but from and to are values of %s", cell.Text, column.Name),
				"give the values themselves, or by: 15% for a share to either side")
		}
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
	switch by := studyfile.PlusMinus(v.By); {
	case by.Blank():
		e = extent{fixed: true, from: amount(v.From), to: amount(v.To)}
		e.text = strings.TrimSuffix(text(e.from), "\u00a0"+column.Unit) + " to " + text(e.to)
		if len(faults) == 0 && e.from.Cmp(e.to) > 0 {
			faults.Add(v.From.Place, fmt.Sprintf("the range runs from %v down to %v", e.from, e.to), "swap from and to")
		}
	case studyfile.IsPercentage(by.Text):
		value, err := readCell(data.Column{Name: "by", Kind: data.Number}, by)
		faults.Merge(err)
		e = extent{share: true, by: value.Number}
		e.text = "±" + document.FormatNumber(e.by.Mul(model.Int(100))) + "\u00a0%"
		*notes = append(*notes, shareNote(column, by.Text, e.by))
	default:
		e.by = amount(by)
		if e.text = "±" + text(e.by); column.Kind == data.Share {
			e.text = "±" + document.FormatNumber(e.by.Mul(model.Int(100))) + " percentage points"
		}
	}
	if len(faults) == 0 && (e.by.Sign() < 0 || studyfile.IsRise(studyfile.PlusMinus(v.By).Text)) {
		faults.Add(v.By.Place, fmt.Sprintf("by is %s, but it counts to both sides", v.By.Text),
			"leave out the sign, or give from and to")
	}
	if e.by.IsInf() || e.from.IsInf() || e.to.IsInf() {
		faults.Add(v.Place, "the range has no end", "give a number")
	}
	return e, faults.Err()
}

func shareNote(column data.Column, written string, share model.Number) string {
	switch {
	case column.Kind == data.Share && share.Sign() > 0:
		return fmt.Sprintf("For %s, by: %s is a share of the value, and not percentage points. For those, give an amount "+
			"such as 0.01.", column.Name, written)
	case share.Cmp(one) > 0:
		return fmt.Sprintf("A range of %s to either side lets figures change their sign.", written)
	}
	return ""
}
