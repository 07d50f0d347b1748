package modelsheet

// A held solution of a linear model keeps every variable. Its values follow the coefficients, and it
// holds as long as it meets the rows and the bounds.

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/kind"
	"github.com/ecofront/ecofront/engine/model"
)

// Uncertain returns the coefficients of each objective.
func (p *Problem) Uncertain(tables []*data.Table) (cells []kind.Cells) {
	lines, _, err := pick(tables)
	if err != nil {
		return nil
	}
	for i, row := range lines.Rows {
		if !relations.of(row[relationColumn].Text).isSense() {
			continue
		}
		name, rows := "Coefficients of "+row[nameColumn].Text, []int{i}
		for j := firstVariable; j < len(row); j++ {
			cells = append(cells, kind.Cells{Name: name, Table: lines, Column: j, Rows: rows})
		}
	}
	return cells
}

// Carry returns the same solution, with the rows and bounds that it breaks here.
func (p *Problem) Carry(_ *Problem, s model.Solution) (held model.Solution, broken []string, ok bool) {
	rows := slices.Clone(p.model.Rows)
	for j, v := range p.model.Variables {
		terms := []model.Term{{Variable: j, Coefficient: model.Int(1)}}
		rows = append(rows,
			model.Row{Name: fmt.Sprintf("%s >= %v", v.Name, v.Lower), Terms: terms, Lower: v.Lower, Upper: model.Inf(1)},
			model.Row{Name: fmt.Sprintf("%s <= %v", v.Name, v.Upper), Terms: terms, Lower: model.Inf(-1), Upper: v.Upper})
	}
	broken = kind.Broken(rows, s)
	for _, v := range s {
		if variable := p.model.Variables[v.Variable]; variable.Integer && !v.Value.IsInt() {
			broken = append(broken, variable.Name+" is a whole number")
		}
	}
	return s, broken, true
}

// shift is how a sum moves with the figures: by each one's change, times its weight.
type shift []weighted

type weighted struct {
	figure int
	weight float64
}

func (s shift) at(changes []float64) (sum, size float64) {
	for _, w := range s {
		term := w.weight * changes[w.figure]
		sum, size = sum+term, size+math.Abs(term)
	}
	return sum, size
}

// margin is how far a row or a variable may move down and up before it passes a limit.
type margin struct {
	name     string
	shift    shift
	down, up float64
}

func newMargin(name string, s shift, excess model.Number, r meaning) margin {
	// The solution keeps the row, so a margin below 0 comes from the rounding of a saved value.
	m := margin{name, s, max(0, excess.Float64()), max(0, -excess.Float64())}
	switch r {
	case atMost:
		m.down = math.Inf(1)
	case atLeast:
		m.up = math.Inf(1)
	}
	return m
}

func (m margin) kept(changes []float64) bool {
	const noise = 1e-12
	sum, size := m.shift.at(changes)
	return -m.down-noise*size <= sum && sum <= m.up+noise*size
}

type heldSolution struct {
	objectives []shift
	margins    []margin
}

// Hold prepares to value solutions. Every number of both tables can vary.
func (p *Problem) Hold(holding kind.Holding) (func() kind.Valuer, error) {
	lines, _, err := pick(holding.Tables)
	if err != nil {
		return nil, err
	}
	given := make([]float64, len(holding.Figures))
	for n, f := range holding.Figures {
		given[n] = f.Value.Float64()
	}
	held := make([]heldSolution, len(holding.Solutions))
	for n, s := range holding.Solutions {
		held[n] = holdSolution(holding, lines, s)
	}
	return func() kind.Valuer {
		changes := make([]float64, len(given))
		return func(figures []float64, outcomes []kind.Outcome) {
			for n, value := range figures {
				changes[n] = value - given[n]
			}
			for n, s := range held {
				for i, objective := range s.objectives {
					outcomes[n].Values[i], _ = objective.at(changes)
				}
				outcomes[n].Broken = ""
				if i := slices.IndexFunc(s.margins, func(m margin) bool { return !m.kept(changes) }); i >= 0 {
					outcomes[n].Broken = s.margins[i].name
				}
			}
		}
	}, nil
}

func holdSolution(holding kind.Holding, lines *data.Table, s model.Solution) heldSolution {
	held := heldSolution{objectives: make([]shift, len(holding.Objectives))}
	x := make([]model.Number, len(lines.Columns)-firstVariable)
	for _, v := range s {
		x[v.Variable] = v.Value
	}
	shifts := make([]shift, len(lines.Rows))
	for n, f := range holding.Figures {
		switch {
		case f.Table != lines:
			side, r := "upper", atMost
			if f.Column == lowerColumn {
				side, r = "lower", atLeast
			}
			name := side + " bound of " + f.Table.Rows[f.Row][nameColumn].Text
			held.margins = append(held.margins, newMargin(name, shift{{n, -1}}, x[f.Row].Sub(f.Value), r))
		case f.Column == rightSideColumn:
			shifts[f.Row] = append(shifts[f.Row], weighted{n, -1})
		case x[f.Column-firstVariable].Sign() != 0:
			shifts[f.Row] = append(shifts[f.Row], weighted{n, x[f.Column-firstVariable].Float64()})
		}
	}
	for i, row := range lines.Rows {
		if shifts[i] == nil {
			continue
		}
		r := relations.of(row[relationColumn].Text)
		if r.isSense() {
			if at := slices.Index(holding.Objectives, row[nameColumn].Text); at >= 0 {
				held.objectives[at] = shifts[i]
			}
			continue
		}
		excess := row[rightSideColumn].Number.Neg()
		for _, v := range s {
			excess = excess.Add(row[firstVariable+v.Variable].Number.Mul(v.Value))
		}
		name := cmp.Or(row[nameColumn].Text, fmt.Sprint("row ", i+1))
		held.margins = append(held.margins, newMargin(name, shifts[i], excess, r))
	}
	return held
}
