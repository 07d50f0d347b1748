package mps

import (
	"bytes"
	"fmt"
	"io"

	"github.com/ecofront/ecofront/data/modelfile/internal/export"
	"github.com/ecofront/ecofront/engine/model"
)

// Write writes free MPS. It states every bound on whose default solvers disagree.
func (form Form) Write(w *bytes.Buffer, p *export.Plain) {
	for _, comment := range p.Comments {
		fmt.Fprintln(w, "*", comment)
	}
	fmt.Fprintln(w, "NAME         ", p.Name)
	if p.Objectives[0].Sense == model.Max { // glpsol does not know the section
		fmt.Fprintln(w, "OBJSENSE\n    MAX")
	}
	fmt.Fprintln(w, "ROWS")
	for _, o := range p.Objectives {
		if form == Solver && len(p.Objectives) > 1 {
			writeLine(w, "N", o.Name, 1, p.Weight(o), 0, 0)
		} else {
			writeLine(w, "N", o.Name)
		}
	}
	for _, r := range p.Rows {
		kind, _ := rightSide(r)
		writeLine(w, kind, r.Name)
	}
	writeColumns(w, p)
	writeSides(w, p)
	fmt.Fprintln(w, "BOUNDS")
	for _, v := range p.Variables {
		writeBounds(w, v)
	}
	fmt.Fprintln(w, "ENDATA")
}

// writeLine starts each field in its fixed column where the one before leaves room. Readers guess
// between free and fixed MPS, and Gurobi misreads short lines that are only free.
func writeLine(w io.Writer, fields ...any) {
	line := ""
	for i, field := range fields {
		line = fmt.Sprintf("%-*s %v", fixedColumns[i][0]-1, line, field)
	}
	fmt.Fprintln(w, line)
}

func rightSide(r model.Row) (kind string, value model.Number) {
	switch {
	case r.Lower.Cmp(r.Upper) == 0:
		return "E", r.Lower
	case r.Lower.IsInf():
		return "L", r.Upper
	}
	return "G", r.Lower
}

func writeColumns(w io.Writer, p *export.Plain) {
	type entry struct {
		row   string
		value model.Number
	}
	columns := make([][]entry, len(p.Variables))
	add := func(row string, terms []model.Term) {
		for _, t := range terms {
			columns[t.Variable] = append(columns[t.Variable], entry{row, t.Coefficient})
		}
	}
	for _, o := range p.Objectives {
		add(o.Name, o.Terms)
	}
	for _, r := range p.Rows {
		add(r.Name, r.Terms)
	}
	fmt.Fprintln(w, "COLUMNS")
	for j, v := range p.Variables {
		if v.Integer && (j == 0 || !p.Variables[j-1].Integer) {
			writeLine(w, "", "MARKER", "'MARKER'", "", "'INTORG'")
		}
		if len(columns[j]) == 0 { // only an entry declares a column
			columns[j] = []entry{{row: p.Objectives[0].Name}}
		}
		for _, e := range columns[j] {
			writeLine(w, "", v.Name, e.row, e.value)
		}
		if v.Integer && (j == len(p.Variables)-1 || !p.Variables[j+1].Integer) {
			writeLine(w, "", "MARKER", "'MARKER'", "", "'INTEND'")
		}
	}
}

func writeSides(w io.Writer, p *export.Plain) {
	fmt.Fprintln(w, "RHS")
	var ranged []model.Row
	for _, r := range p.Rows {
		kind, value := rightSide(r)
		if value.Sign() != 0 {
			writeLine(w, "", "RHS", r.Name, value)
		}
		if kind == "G" && !r.Upper.IsInf() {
			ranged = append(ranged, r)
		}
	}
	if len(ranged) > 0 {
		fmt.Fprintln(w, "RANGES")
	}
	for _, r := range ranged {
		writeLine(w, "", "RNG", r.Name, r.Upper.Sub(r.Lower))
	}
}

func writeBounds(w io.Writer, v model.Variable) {
	switch {
	case v.Lower.Cmp(v.Upper) == 0:
		writeLine(w, "FX", "BND", v.Name, v.Lower)
		return
	case v.Lower.IsInf() && v.Upper.IsInf():
		writeLine(w, "FR", "BND", v.Name)
		return
	case v.Lower.IsInf():
		writeLine(w, "MI", "BND", v.Name)
	case v.Lower.Sign() != 0 || v.Upper.Sign() < 0:
		writeLine(w, "LO", "BND", v.Name, v.Lower)
	}
	if !v.Upper.IsInf() {
		writeLine(w, "UP", "BND", v.Name, v.Upper)
	} else if v.Integer {
		writeLine(w, "PL", "BND", v.Name)
	}
}
