package compose

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

var caseNoun = document.Noun{One: "case", Many: "cases"}

func pickBySense[T any](o document.Objective, ifMin, ifMax T) T {
	return lo.Ternary(o.Sense == model.Max, ifMax, ifMin)
}

func superlative(o document.Objective) string { return pickBySense(o, "lowest ", "highest ") + o.Name }

func quoted(name string) string { return "“" + name + "”" }

func count[N int | int64](n N) string { return document.Int(n).String() }

// agree returns the form of a verb that goes with a number of things.
func agree(n int, one, many string) string { return lo.Ternary(n == 1, one, many) }

// sentence makes one of a message.
func sentence(message string) string {
	return document.Capitalise(strings.TrimRight(message, ". \n")) + "."
}

func mapped[From, To any](all []From, convert func(From) To) []To {
	return lo.Map(all, func(v From, _ int) To { return convert(v) })
}

func where[T any](all []T, keep func(T) bool) []T {
	return lo.Filter(all, func(v T, _ int) bool { return keep(v) })
}

// allObjectives returns "both cost and time" or "all 3 objectives".
func allObjectives(objectives []document.Objective) string {
	if len(objectives) == 2 {
		return "both " + objectives[0].Name + " and " + objectives[1].Name
	}
	return "all " + count(len(objectives)) + " objectives"
}

// valuesOf returns "cost 1,200 EUR and time 30 min".
func valuesOf(objectives []document.Objective, values []model.Number) string {
	parts := make([]string, len(objectives))
	for i, o := range objectives {
		joint := " "
		if last, _ := utf8.DecodeLastRuneInString(o.Name); unicode.IsDigit(last) {
			joint = "\u00a0=\u00a0" // or "obj1 2" would read as one number
		}
		parts[i] = o.Name + joint + document.FormatRough(values[i], o.Unit)
	}
	return document.Enumerate(parts, 10)
}

// hasPercentage reports whether a change can be told as a percentage, which has no meaning for a
// base of zero or less, or across zero.
func hasPercentage(from, to model.Number) bool { return from.Sign() > 0 && to.Sign() >= 0 }

// difference returns "23 % more", or else "12 EUR more".
func difference(o document.Objective, from, to model.Number) string {
	if hasPercentage(from, to) {
		return changeOf(o, to.Sub(from).Div(from), true)
	}
	return changeOf(o, to.Sub(from), false)
}

// changeOf words a change, which is a share if relative and else in the objective's unit.
func changeOf(o document.Objective, change model.Number, relative bool) string {
	size := document.FormatRough(change.Abs(), o.Unit)
	if relative {
		size = document.FormatPercent(change.Abs())
	}
	return []string{size + " less", "the same", size + " more"}[change.Sign()+1]
}

// exchange returns "23 % more cost buys 72 % less time", or "" unless the move both gains and loses.
func exchange(objectives []document.Objective, from, to []model.Number) string {
	changes := map[int][]string{}
	for i, o := range objectives {
		if gain := gainOf(o, from[i], to[i]); gain != 0 {
			changes[gain] = append(changes[gain], difference(o, from[i], to[i])+" "+o.Name)
		}
	}
	losses, gains := changes[-1], changes[1]
	if losses == nil || gains == nil {
		return ""
	}
	list := func(parts []string) string {
		if most := 3; len(parts) > most+1 {
			return strings.Join(parts[:most], ", ") + " and the like in " + count(len(parts)-most) + " other objectives"
		}
		return document.Enumerate(parts, len(parts))
	}
	return list(losses) + agree(len(losses), " buys ", " buy ") + list(gains)
}

// parameterCell keeps a number a number.
func parameterCell(p result.Parameter) document.Cell {
	switch v := p.Value.(type) {
	case model.Number:
		return document.Number(v)
	case bool:
		return report.YesOrNo(v)
	}
	if p.Text() == "" {
		return document.Text("none")
	}
	return document.Text(p.Text())
}

// textCell makes a number of text that is one.
func textCell(text string) document.Cell {
	if n, err := model.Parse(text); err == nil && n.String() == text {
		return document.Number(n)
	}
	return document.Text(text)
}

// addColumn adds a column to the right of a table whose rows are full.
func addColumn(t *document.Table, column document.Column, cell func(row int) document.Cell) {
	t.Columns = append(t.Columns, column)
	for row := range t.Rows {
		t.Rows[row] = append(t.Rows[row], cell(row))
	}
}
