package kind

import (
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

// Holder is a problem, of the type P, whose solutions can be held: kept as they were decided, while
// the figures turn out otherwise. Each kind says which part of a solution is held and which follows.
type Holder[P any] interface {
	Problem
	// Uncertain returns the cells that count as uncertain where a study names no column: costs,
	// times, amounts, factors and scores. The tables are those that the problem was loaded from.
	Uncertain(tables []*data.Table) []Cells
	// Hold prepares to value solutions many times over, in floats. Each thread makes a Valuer of its
	// own. The error, a data.Faults, refuses the figures that cannot vary as asked.
	Hold(Holding) (newValuer func() Valuer, err error)
	// Carry holds a solution of another case of the same study, exactly. It returns what that
	// becomes in this case, and in a few words each rule that it breaks. The result is false if the
	// solution has no meaning here, and broken then says why.
	Carry(from P, s model.Solution) (held model.Solution, broken []string, ok bool)
}

// Cells are some cells of a column.
type Cells struct {
	// Name tells a reader which they are.
	Name   string
	Table  *data.Table
	Column int
	// Rows is nil for all.
	Rows []int
}

// Figure is an uncertain number: a filled cell, or else a parameter.
type Figure struct {
	// Table is one of the holding's, or nil for a parameter.
	Table       *data.Table
	Row, Column int
	// Name tells a reader which number it is. A parameter's is its name in [Description.Parameters].
	Name string
	// Value is the number as given, and Low and High are the ends of its range. A cell's are in the
	// unit of its column, before any conversion.
	Value, Low, High model.Number
	// Place is that of the entry that varies it.
	Place data.Place
}

// Refuse adds a fault, unless the figure's entry has one already.
func (f Figure) Refuse(faults *data.Faults, cause, mend string) {
	if !slices.ContainsFunc(*faults, func(other data.Fault) bool { return other.Place == f.Place }) {
		faults.Add(f.Place, cause, mend)
	}
}

// Holding says what is held, and what may differ.
type Holding struct {
	// Tables are those that the problem was loaded from.
	Tables  []*data.Table
	Figures []Figure
	// Objectives name the quantities to value, among the problem's objectives.
	Objectives []string
	// Solutions keep the model's rows, but for today's.
	Solutions []model.Solution
	// HasToday says that the last of the solutions is how things are done now.
	HasToday bool
}

// Valuer fills in an outcome for each solution of a holding, given a value for each of its figures.
// The same values give the same outcomes, bit for bit.
type Valuer func(figures []float64, outcomes []Outcome)

// Outcome is how a held solution fares.
type Outcome struct {
	// Values has a place for each objective. Only differences from the values at the given figures
	// count, so a valuer may leave out what no figure moves.
	Values []float64
	// Broken names a rule that the solution breaks, and Short something of which it needs more than was
	// bought. It holds if both are empty.
	Broken, Short string
	// Investment and Saving lead from today to the solution, in a kind that has such things.
	Investment, Saving float64
}

// Broken returns the labels of the rows that a solution breaks, each once. A saved result rounds
// values that are not whole, so a row with such a value may be off in its tenth digit.
func Broken(rows []model.Row, s model.Solution) (labels []string) {
	values := map[int]model.Number{}
	for _, v := range s {
		values[v.Variable] = v.Value
	}
	for _, row := range rows {
		var sum, rounded model.Number
		for _, t := range row.Terms {
			if x, used := values[t.Variable]; used {
				sum = sum.Add(t.Coefficient.Mul(x))
				if !x.IsInt() {
					rounded = rounded.Add(t.Coefficient.Mul(x).Abs())
				}
			}
		}
		room := rounded.Div(model.Int(1e10))
		if (sum.Add(room).Cmp(row.Lower) < 0 || sum.Sub(room).Cmp(row.Upper) > 0) && !slices.Contains(labels, row.Label()) {
			labels = append(labels, row.Label())
		}
	}
	return labels
}
