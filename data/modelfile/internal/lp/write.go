package lp

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data/modelfile/internal/export"
	"github.com/ecofront/ecofront/engine/model"
)

// Solvers limit the length of a line, so sums are wrapped.
const lineWidth = 100

type writer struct {
	*bytes.Buffer
	*export.Plain
	column int
}

// Write writes an LP file. No row may be a range, on whose form solvers disagree.
func Write(to *bytes.Buffer, p *export.Plain) {
	w := &writer{Buffer: to, Plain: p}
	for _, comment := range p.Comments {
		fmt.Fprintln(w, `\`, comment)
	}
	w.objectives()
	fmt.Fprintln(w, "Subject To")
	for _, r := range p.Rows {
		w.row(r)
	}
	fmt.Fprintln(w, "Bounds")
	for _, v := range p.Variables {
		w.bounds(v)
	}
	w.list("Generals", func(v model.Variable) bool { return v.Integer && !isBinary(v) })
	w.list("Binaries", isBinary)
	fmt.Fprintln(w, "End")
}

func isBinary(v model.Variable) bool {
	return v.Integer && v.Lower.Sign() == 0 && v.Upper.Cmp(model.Int(1)) == 0
}

// piece writes text after a space, on a new line if this one is full.
func (w *writer) piece(text string) {
	if w.column > 0 && w.column+len(text) >= lineWidth {
		fmt.Fprint(w, "\n  ")
		w.column = 2
	}
	fmt.Fprint(w, " ", text)
	w.column += 1 + len(text)
}

func (w *writer) endLine() {
	fmt.Fprintln(w)
	w.column = 0
}

func signed(n model.Number) string {
	if n.Sign() < 0 {
		return "- " + n.Neg().String()
	}
	return "+ " + n.String()
}

func (w *writer) sum(terms []model.Term) {
	if len(terms) == 0 { // the format has no empty sum
		terms = []model.Term{{}}
	}
	for _, t := range terms {
		w.piece(signed(t.Coefficient) + " " + w.Variables[t.Variable].Name)
	}
}

// unused returns a term of zero for each variable in no sum, since only a sum declares one.
func (w *writer) unused() []model.Term {
	used := make([]bool, len(w.Variables))
	mark := func(terms []model.Term) {
		for _, t := range terms {
			used[t.Variable] = true
		}
	}
	for _, o := range w.Objectives {
		mark(o.Terms)
	}
	for _, r := range w.Rows {
		mark(r.Terms)
	}
	var terms []model.Term
	for j, isUsed := range used {
		if !isUsed {
			terms = append(terms, model.Term{Variable: j})
		}
	}
	return terms
}

func (w *writer) objectives() {
	header := map[model.Sense]string{model.Min: "Minimize", model.Max: "Maximize"}[w.Objectives[0].Sense]
	several := len(w.Objectives) > 1
	if several {
		header += " multi-objectives"
	}
	fmt.Fprintln(w, header)
	for i, o := range w.Objectives {
		if several {
			fmt.Fprintf(w, " %s: Priority=1 Weight=%d AbsTol=0 RelTol=0\n ", o.Name, w.Weight(o))
		} else {
			w.piece(o.Name + ":")
		}
		if i == 0 {
			o.Terms = slices.Concat(o.Terms, w.unused())
		}
		w.sum(o.Terms)
		w.endLine()
	}
}

func (w *writer) row(r model.Row) {
	w.piece(r.Name + ":")
	w.sum(r.Terms)
	switch {
	case r.Lower.IsInf():
		w.piece("<= " + r.Upper.String())
	case r.Upper.IsInf():
		w.piece(">= " + r.Lower.String())
	default:
		w.piece("= " + r.Lower.String())
	}
	w.endLine()
}

func (w *writer) bounds(v model.Variable) {
	switch {
	case isBinary(v), v.Lower.Sign() == 0 && v.Upper.IsInf():
	case v.Lower.IsInf() && v.Upper.IsInf():
		fmt.Fprintln(w, "", v.Name, "free")
	case v.Lower.Cmp(v.Upper) == 0:
		fmt.Fprintln(w, "", v.Name, "=", v.Lower)
	case v.Upper.IsInf():
		fmt.Fprintln(w, "", v.Name, ">=", v.Lower)
	default:
		fmt.Fprintln(w, "", v.Lower, "<=", v.Name, "<=", v.Upper)
	}
}

func (w *writer) list(header string, belongs func(model.Variable) bool) {
	for _, v := range w.Variables {
		if !belongs(v) {
			continue
		}
		if w.column == 0 {
			fmt.Fprintln(w, header)
		}
		w.piece(v.Name)
	}
	if w.column > 0 {
		w.endLine()
	}
}
