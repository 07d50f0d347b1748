package diagram

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/program"
)

const (
	// maxReach bounds the sums of a row. Labels, limits and their differences then stay far from 2⁶³.
	maxReach = 1 << 58
	// maxCells bounds the variables times the rows, of which the options are a dense table.
	maxCells = 1 << 18
	// maxWidth bounds the range of a variable, each of whose values may need a label.
	maxWidth = 1 << 12
)

// Problem is a program as layers of options, each of which adds to some axes.
type Problem struct {
	// axes are the objectives, followed by the sides of the rows as "at most".
	axes       []axis
	objectives int
	layers     []*layer
	// The options count from the columns' lower bounds, at which the objectives have their offset.
	lower, offset []int64
}

type axis struct {
	limit int64
	// paired marks a side of a row that has two, on which few labels but equal ones can be compared.
	paired bool
}

// layer is a choice of exactly one option.
type layer struct {
	options []option
	// spans are for the axes that some option adds to.
	spans []span
}

// option raises a column by an amount, which may be 0.
type option struct {
	column int
	amount int64
	adds   []int64
}

type span struct {
	axis        int
	least, most int64
}

// opens counts the axes that the layer adds to and that are not among the given ones.
func (l *layer) opens(axes []int) (count int) {
	for _, s := range l.spans {
		if !slices.Contains(axes, s.axis) {
			count++
		}
	}
	return count
}

// priorities returns how soon a tree should cut each of the axes.
func (p *Problem) priorities(axes []int) []float64 {
	priority := slices.Repeat([]float64{1}, len(axes))
	for d, a := range axes {
		if p.axes[a].paired {
			priority[d] = 1 << 10
		}
	}
	return priority
}

// New returns the diagram of p, or an error whose text says why p has none.
func New(p *program.Program) (*Problem, error) {
	if len(p.Columns)*(len(p.Rows)+len(p.Objectives)) > maxCells {
		return nil, errors.New("the model has too many variables and constraints")
	}
	b := &builder{program: p, Problem: &Problem{objectives: len(p.Objectives)}}
	if err := b.takeColumns(); err != nil {
		return nil, err
	}
	for i, o := range p.Objectives {
		if !o.Discrete || b.reach(o.Sum) > program.MaxExact {
			return nil, fmt.Errorf("the values of %q have too many digits", p.Model.Objectives[i].Name)
		}
		b.addSide(o.Sum, 1, math.Inf(1), false)
	}
	for i, r := range p.Rows {
		if !r.Discrete || b.reach(r.Sum) > maxReach {
			return nil, fmt.Errorf("the coefficients of %q have too many digits", p.Model.Rows[i].Label())
		}
		if !b.takeChoice(r) {
			paired := b.binds(r.Sum, 1, r.Upper) && b.binds(r.Sum, -1, -r.Lower)
			b.addSide(r.Sum, 1, r.Upper, paired)
			b.addSide(r.Sum, -1, -r.Lower, paired)
		}
	}
	b.layers = b.arrange(b.parts())
	// Each half raises a row's value to what fits whatever the other half adds. Two such values fit
	// beside each other only if the limit is no more than all layers can add.
	for a, most := range newHalf(b.Problem).most {
		b.axes[a].limit = min(b.axes[a].limit, most)
	}
	return b.Problem, nil
}

type builder struct {
	*Problem
	program *program.Program
	// widths holds each column's upper bound less its lower, which is negative if it has no value.
	widths []int64
	// factors[a][j] is what a unit of column j adds to axis a.
	factors [][]int64
	// choices are the rows that allow at most one of their columns, and chosen marks those columns.
	choices []program.Row
	chosen  []bool
}

func (b *builder) takeColumns() error {
	columns, variables := b.program.Columns, b.program.Model.Variables
	if j := slices.IndexFunc(columns, func(c program.Column) bool { return !c.Integer }); j >= 0 {
		return fmt.Errorf("the variable %q is continuous", variables[j].Name)
	}
	wide := func(c program.Column) bool { return c.Upper-c.Lower > 1 }
	if slices.ContainsFunc(columns, wide) {
		if columns = b.program.Tight().Columns; columns == nil {
			// Presolve has found that there is no solution, which a column without a value says too.
			columns = slices.Repeat([]program.Column{{Upper: -1}}, len(variables))
		}
	}
	for j, c := range columns {
		if max(math.Abs(c.Lower), math.Abs(c.Upper)) > program.MaxExact || c.Upper-c.Lower > maxWidth {
			return fmt.Errorf("the variable %q has too wide a range", variables[j].Name)
		}
		b.lower, b.widths = append(b.lower, int64(c.Lower)), append(b.widths, int64(c.Upper-c.Lower))
	}
	b.chosen = make([]bool, len(columns))
	return nil
}

// reach bounds the magnitude of the sum, and of any part of it.
func (b *builder) reach(s program.Sum) (total float64) {
	for n, j := range s.Index {
		total += math.Abs(s.Value[n]) * max(math.Abs(float64(b.lower[j])), math.Abs(float64(b.lower[j]+b.widths[j])))
	}
	return total
}

// extent returns the signed sum at the lower bounds, and the most that the columns can add to that.
func (b *builder) extent(s program.Sum, sign int64) (start, most int64) {
	for n, j := range s.Index {
		factor := sign * int64(s.Value[n])
		start, most = start+factor*b.lower[j], most+max(0, factor*b.widths[j])
	}
	return start, most
}

// binds reports whether the signed sum can exceed the limit.
func (b *builder) binds(s program.Sum, sign int64, limit float64) bool {
	start, most := b.extent(s, sign)
	return !math.IsInf(limit, 1) && start+most > whole(limit)
}

func whole(limit float64) int64 { return int64(min(max(limit, -2*maxReach), 2*maxReach)) }

// addSide adds an objective, or the demand that the signed sum is at most the limit. A limit on an
// objective needs no axis of its own.
func (b *builder) addSide(s program.Sum, sign int64, limit float64, paired bool) {
	start, _ := b.extent(s, sign)
	factors := make([]int64, len(b.lower))
	for n, j := range s.Index {
		factors[j] = sign * int64(s.Value[n])
	}
	side := axis{limit: whole(limit) - start, paired: paired}
	if len(b.axes) < b.objectives {
		b.offset = append(b.offset, start)
	} else if !b.binds(s, sign, limit) {
		return
	} else if a := slices.IndexFunc(b.factors, func(f []int64) bool { return slices.Equal(f, factors) }); a >= 0 {
		b.axes[a].limit = min(b.axes[a].limit, side.limit)
		return
	}
	b.axes, b.factors = append(b.axes, side), append(b.factors, factors)
}

// takeChoice takes a row that allows one, or at most one, of some binary columns. They become one
// layer, and the row needs no axis.
func (b *builder) takeChoice(r program.Row) bool {
	if r.Upper != 1 || r.Lower > 1 || len(r.Index) < 2 {
		return false
	}
	for n, j := range r.Index {
		if r.Value[n] != 1 || b.lower[j] != 0 || b.widths[j] != 1 || b.chosen[j] {
			return false
		}
	}
	for _, j := range r.Index {
		b.chosen[j] = true
	}
	b.choices = append(b.choices, r)
	return true
}

// parts returns the layers of each choice and of each other column. A column of several values is a
// sum of powers of two and a rest, each of which is taken or not.
func (b *builder) parts() (parts [][]*layer) {
	for _, r := range b.choices {
		var options []option
		if r.Lower < 1 {
			options = append(options, b.option(0, 0))
		}
		for _, j := range r.Index {
			options = append(options, b.option(int(j), 1))
		}
		parts = append(parts, []*layer{newLayer(options)})
	}
	for j, left := range b.widths {
		var part []*layer
		if left < 0 {
			part = append(part, &layer{})
		}
		for amount := int64(1); left > 0 && !b.chosen[j]; left, amount = left-amount, 2*amount {
			part = append(part, newLayer([]option{b.option(j, 0), b.option(j, min(amount, left))}))
		}
		if part != nil {
			parts = append(parts, part)
		}
	}
	return parts
}

func (b *builder) option(column int, amount int64) option {
	o := option{column: column, amount: amount, adds: make([]int64, len(b.axes))}
	for a, factors := range b.factors {
		o.adds[a] = amount * factors[column]
	}
	return o
}

func newLayer(options []option) *layer {
	l := &layer{options: options}
	for a, first := range options[0].adds {
		s := span{a, first, first}
		for _, o := range options {
			s.least, s.most = min(s.least, o.adds[a]), max(s.most, o.adds[a])
		}
		if s.least != 0 || s.most != 0 {
			l.spans = append(l.spans, s)
		}
	}
	return l
}
