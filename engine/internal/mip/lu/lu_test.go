package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
)

func TestMain(m *testing.M) { trial.Main(m) }

// basis is a matrix by columns beside its factors.
type basis struct {
	columns [][]Entry
	factors Factors
}

func randomColumn(random *rand.Rand, rows, entries int) (column []Entry) {
	for _, i := range random.Perm(rows)[:min(rows, entries)] {
		column = append(column, Entry{int32(i), []float64{1, -1, 2, 0.5, -3}[random.IntN(5)]})
	}
	return column
}

// randomBasis factorises random columns, of which some as a rule depend on the others.
func randomBasis(random *rand.Rand, rows, entries int) *basis {
	unit := make([]bool, rows)
	var columns [][]Entry
	for i := range unit {
		if unit[i] = random.IntN(3) == 0; !unit[i] {
			columns = append(columns, randomColumn(random, rows, 1+random.IntN(entries)))
		}
	}
	b := new(basis)
	for i, owner := range b.factors.Factorise(unit, columns, 1, new(Workspace)) {
		column := []Entry{{int32(i), 1}}
		if owner != Unit {
			column = columns[owner]
		}
		b.columns = append(b.columns, column)
	}
	return b
}

func load(x *Vector, entries []Entry) *Vector {
	x.Clear()
	for _, e := range entries {
		x.Add(e.Index, e.Value)
	}
	return x
}

// check multiplies the results of both solves by the matrix itself.
func (b *basis) check(t *rapid.T, x *Vector, side []Entry) {
	for _, transposed := range []bool{false, true} {
		residual := slices.Clone(load(x, side).Value)
		if transposed {
			b.factors.SolveTransposed(x, nil)
		} else {
			b.factors.Solve(x, nil)
		}
		size := 1.0
		for j, column := range b.columns {
			size = max(size, math.Abs(x.Value[j]))
			for _, e := range column {
				if transposed {
					residual[j] -= e.Value * x.Value[e.Index]
				} else {
					residual[e.Index] -= e.Value * x.Value[j]
				}
			}
		}
		listed := slices.Sorted(slices.Values(x.Index))
		var nonzero []int32
		for i, r := range residual {
			if !(math.Abs(r) <= 1e-7*size) {
				t.Fatalf("transposed %v, after %d exchanges: row %d is off by %v", transposed, b.factors.Updates(), i, r)
			}
			if x.Value[i] != 0 {
				nonzero = append(nonzero, int32(i))
			}
		}
		if !slices.Equal(listed, nonzero) {
			t.Fatalf("the nonzeros are %v, but the list is %v", nonzero, listed)
		}
	}
}

func TestSolvesInvertTheMatrixThroughExchanges(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1))
		rows, entries := rapid.IntRange(1, 150).Draw(t, "rows"), rapid.IntRange(1, 6).Draw(t, "entries")
		b, x := randomBasis(random, rows, entries), NewVector(rows)
		for range 30 {
			b.check(t, x, randomColumn(random, rows, entries))
			column := randomColumn(random, rows, entries)
			var columnHalf, rowHalf []Entry
			b.factors.Solve(load(x, column), &columnHalf)
			r := slices.MaxFunc(x.Index, func(i, j int32) int {
				return int(math.Copysign(1, math.Abs(x.Value[i])-math.Abs(x.Value[j])))
			})
			pivot := x.Value[r]
			b.factors.SolveTransposed(load(x, []Entry{{r, 1}}), &rowHalf)
			next := &basis{columns: b.columns}
			next.factors.Copy(&b.factors)
			next.factors.Exchange(r, 1, columnHalf, pivot, rowHalf)
			b, b.columns[r] = next, column
		}
	})
}

func TestADependentColumnGivesWayToAUnitColumn(t *testing.T) {
	columns := [][]Entry{{{0, 1}, {1, 2}}, {{1, 1}, {2, 1}}, {{0, 1}, {1, 3}, {2, 1}}}
	owners := new(Factors).Factorise(make([]bool, 3), columns, 1, new(Workspace))
	if slices.Sort(owners); owners[0] != Unit || owners[1] == Unit {
		t.Errorf("the third column is the sum of the others, but the owners are %v", owners)
	}
}
