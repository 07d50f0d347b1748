package mip

import (
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/mip/simplex"
	"github.com/ecofront/ecofront/engine/internal/program"
)

// relaxation is the presolved program as a scaled linear program. Its columns are the
// program's; its rows are the objectives, the constraints and the cuts. All scales are powers of two.
type relaxation struct {
	problem      *simplex.Problem
	rows         []simplex.Row // the problem's
	lower, upper []float64
	integer      []bool
	// A column's value times its scale is the program's; only continuous columns have one.
	columnScale []float64
	// An objective's row is the objective times its scale.
	objectiveScale []float64
	discrete       bool  // whether some integer column is not fixed
	general        bool  // whether some integer column has more than two values
	wide           bool  // whether some integer column has too many values to try them all
	infeasible     bool  // as presolve has proved
	entries        int64 // of all rows but the cuts
	ownRows        int   // those that are no cuts
	// continuousColumns counts those that are not fixed.
	continuousColumns int
}

func relax(p *program.Program, tight *program.Tight) *relaxation {
	const fewValues = 64
	presolved := presolve(tight)
	r := &relaxation{infeasible: presolved.infeasible}
	r.columnScale = columnScales(presolved)
	for j, c := range presolved.columns {
		r.lower, r.upper = append(r.lower, c.Lower/r.columnScale[j]), append(r.upper, c.Upper/r.columnScale[j])
		r.integer = append(r.integer, c.Integer)
		v := tight.Model.Variables[j]
		if !c.Integer && v.Lower.Cmp(v.Upper) < 0 {
			r.continuousColumns++
		}
		r.discrete = r.discrete || c.Integer && c.Lower < c.Upper
		r.general = r.general || c.Integer && c.Upper-c.Lower > 1
		r.wide = r.wide || c.Integer && c.Upper-c.Lower > fewValues
	}
	for _, o := range p.Objectives {
		r.objectiveScale = append(r.objectiveScale, r.addRow(o.Sum, math.Inf(-1), math.Inf(1)))
	}
	for _, row := range presolved.rows {
		r.addRow(row.Sum, row.Lower, row.Upper)
	}
	for _, row := range r.rows {
		r.entries += int64(len(row.Index))
	}
	r.ownRows = len(r.rows)
	r.setCuts(nil)
	return r
}

// setCuts makes a new problem of the model's own rows and the cuts.
func (r *relaxation) setCuts(cuts []program.Row) {
	variables := len(r.integer) + r.ownRows
	r.rows, r.lower, r.upper = slices.Clone(r.rows[:r.ownRows]), r.lower[:variables], r.upper[:variables]
	for _, cut := range cuts {
		r.addRow(cut.Sum, cut.Lower, cut.Upper)
	}
	r.problem = simplex.NewProblem(r.rows, r.lower, r.upper)
}

// addRow adds a row with its entries scaled to lie around 1, and returns the scale.
func (r *relaxation) addRow(sum program.Sum, lower, upper float64) float64 {
	const widest = 16 // the largest entry stays below this, however small the others get
	values := make([]float64, len(sum.Value))
	least, most := math.Inf(1), 0.0
	for n, j := range sum.Index {
		values[n] = sum.Value[n] * r.columnScale[j]
		least, most = min(least, math.Abs(values[n])), max(most, math.Abs(values[n]))
	}
	scale := 1.0
	if most > 0 {
		scale = 2 * inversePowerOfTwo(max(math.Sqrt(least*most), most/widest))
	}
	for n := range values {
		values[n] *= scale
	}
	r.rows = append(r.rows, simplex.NewRow(sum.Index, values))
	r.lower, r.upper = append(r.lower, lower*scale), append(r.upper, upper*scale)
	return scale
}

// columnScales brings the entries of each continuous column near the largest in their rows.
func columnScales(p *presolver) []float64 {
	share := make([]float64, len(p.columns))
	for _, row := range p.rows {
		if len(row.Index) < 2 {
			continue
		}
		largest := row.Largest
		for n, j := range row.Index {
			share[j] = max(share[j], math.Abs(row.Value[n])/largest)
		}
	}
	const tolerable = 1.0 / 64
	scales := make([]float64, len(share))
	for j, c := range p.columns {
		scales[j] = 1
		if !c.Integer && share[j] < tolerable {
			scales[j] = inversePowerOfTwo(share[j] / tolerable)
		}
	}
	return scales
}

// weigh sets the objective rows' weights.
func (r *relaxation) weigh(g *goal) {
	for i, w := range g.request.Weights {
		r.rows[i].Weight = w * g.scale / r.objectiveScale[i]
	}
}

// unscale turns values of the columns into the program's, in place.
func (r *relaxation) unscale(x []float64) []float64 {
	for j, scale := range r.columnScale {
		x[j] *= scale
	}
	return x
}
