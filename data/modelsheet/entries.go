package modelsheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/ledger"
)

// enter writes the model into the ledger, and returns the notes on what it leaves out.
func (r *reader) enter() []string {
	var entries []ledger.Entry
	add := func(area ledger.Area, role ledger.Role, as string) {
		entries = append(entries, ledger.Entry{Area: area, Role: role, As: as})
	}
	for _, u := range r.unread {
		if !r.holdsUnits(u.column) {
			add(ledger.Column(u.column, r.header, r.lines[len(r.lines)-1].row+1), u.role, u.as)
		}
	}
	variables := func(row int, role ledger.Role, as string) {
		for _, c := range r.variables {
			add(ledger.Cell(row, c), role, as)
		}
	}
	for _, row := range r.special[valuesRow] {
		add(ledger.Row(row, 0, r.sheet.RowLength(row)), ledger.Unused, "Solver's changing cells")
	}
	for _, c := range []int{r.labels, r.relations, r.limits} {
		add(ledger.Cell(r.header, c), ledger.Heading, "headers of the model")
	}
	variables(r.header, ledger.Label, "names of variables")
	for _, m := range []meaning{typeRow, integer, binary, lowerRow, upperRow} {
		for _, row := range r.special[m] {
			add(ledger.Cell(row, r.labelColumn(row)), ledger.Heading, "headers of the model")
			if m == lowerRow || m == upperRow {
				variables(row, ledger.Value, "bounds")
			} else {
				variables(row, ledger.Label, "types of variables")
			}
		}
	}
	for _, n := range r.lines {
		variables(n.row, ledger.Value, "coefficients")
		add(ledger.Cell(n.row, r.labels), ledger.Label, "names of objectives and constraints")
		if !r.rightSide(n).Blank() && n.limit == "" {
			add(ledger.Cell(n.row, r.limits), ledger.Value, "limits")
		}
		add(ledger.Cell(n.row, n.at), ledger.Label, "relations")
		for _, u := range r.unread {
			if r.holdsUnits(u.column) {
				add(ledger.Cell(n.row, u.column), ledger.Label, "units")
			}
		}
	}
	notes := ledger.Enter(r.sheet, entries...)
	for _, n := range r.lines {
		label := r.sheet.At(n.row, r.labels)
		if strings.HasPrefix(label.Text, "#") && !strings.HasPrefix(label.Text, "# of ") {
			notes = append(notes, fmt.Sprintf("The row %s (%v) counts like any other. Delete it if it is not to.",
				data.Quote(label.Text), label.Place))
		}
	}
	if len(r.typeRows()) == 0 {
		notes = slices.Insert(notes, 0,
			fmt.Sprintf("%v has no Type row, so all variables may take fractional values.", r.sheet.Place))
	}
	return notes
}

// labelColumn returns a row's first filled column.
func (l *layout) labelColumn(row int) int {
	for c := range l.sheet.RowLength(row) {
		if l.text(row, c) != "" {
			return c
		}
	}
	return -1
}
