package mip

// Clique cuts. A literal is a binary column or its complement; two conflict if they cannot both
// be true; and of a clique of literals in mutual conflict at most one is. Many rows say nothing
// but that some literals conflict: x + y ≤ 1, or 2z ≤ x + y. Such a row is replaced by cliques
// that cover its conflicts and are as large as probing can make them. That turns the usual
// linearisation of a product into the tight one, and merges the rows of a packing problem.
//
// References: Atamtürk, Nemhauser and Savelsbergh, "Conflict graphs in solving integer
// programming problems", EJOR 121 (2000).

import (
	"cmp"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/program"
)

const (
	// probingEffort is the number of row entries that probing may scan in all.
	probingEffort = 3e7
	// longestConflictRow is the length beyond which a row is not worth replacing.
	longestConflictRow = 200
)

// literal is twice the column, plus one if it is true when the column is 1.
type literal int32

func newLiteral(column int32, positive bool) literal {
	if positive {
		return literal(2*column + 1)
	}
	return literal(2 * column)
}

func (l literal) column() int32  { return int32(l / 2) }
func (l literal) value() float64 { return float64(l % 2) }

type cliqueFinder struct {
	probe     *probe
	conflicts map[literal][]literal
	cliques   [][]literal
	// member lists the cliques that hold each literal, in rising order.
	member map[literal][]int
}

// withCliques returns the rows with those that only state conflicts replaced by cliques.
func withCliques(s *presolver, probe *probe) []program.Row {
	f := cliqueFinder{probe: probe, conflicts: map[literal][]literal{}, member: map[literal][]int{}}
	var rows []program.Row
	for _, row := range s.rows {
		seeds := conflictsOf(row, probe)
		if seeds == nil || probe.scanned > probingEffort || len(f.cliques) > len(s.rows) {
			rows = append(rows, row)
			continue
		}
		for _, seed := range seeds {
			f.cover(seed)
		}
	}
	for _, clique := range f.cliques {
		rows = append(rows, cliqueRow(clique))
	}
	return rows
}

// conflictsOf returns cliques that together say the same as the row, or nil if there are none
// or too many: the row must be a clique, or a short row in which one literal excludes all others.
func conflictsOf(row program.Row, probe *probe) [][]literal {
	const longestStar = 4
	if !row.Discrete || !math.IsInf(row.Lower, -1) || len(row.Index) < 2 || len(row.Index) > longestConflictRow {
		return nil
	}
	type item struct {
		literal literal
		weight  float64
	}
	var items []item
	capacity, total := row.Upper, 0.0
	for n, j := range row.Index {
		if !probe.binary(j) {
			return nil
		}
		a := row.Value[n]
		items = append(items, item{newLiteral(j, a > 0), math.Abs(a)})
		capacity, total = capacity-min(a, 0), total+math.Abs(a)
	}
	slices.SortStableFunc(items, func(a, b item) int { return cmp.Compare(a.weight, b.weight) })
	heaviest := items[len(items)-1]
	var cliques [][]literal
	switch {
	case heaviest.weight > capacity:
	case items[0].weight+items[1].weight > capacity:
		cliques = make([][]literal, 1)
		for _, it := range items {
			cliques[0] = append(cliques[0], it.literal)
		}
	case len(items) <= longestStar && items[0].weight+heaviest.weight > capacity && total-heaviest.weight <= capacity:
		for _, it := range items[:len(items)-1] {
			cliques = append(cliques, []literal{it.literal, heaviest.literal})
		}
	}
	return cliques
}

// cover makes sure that some clique holds all of seed, growing a new one greedily if none does.
func (f *cliqueFinder) cover(seed []literal) {
	holders, candidates := f.member[seed[0]], f.conflicting(seed[0])
	for _, l := range seed[1:] {
		holders, candidates = intersection(holders, f.member[l]), intersection(candidates, f.conflicting(l))
	}
	if len(holders) > 0 {
		return
	}
	clique := seed
	for len(candidates) > 0 && f.probe.scanned <= probingEffort {
		next := candidates[0]
		clique = append(clique, next)
		// The complement of next is not among its conflicts, so no column comes twice.
		candidates = intersection(candidates[1:], f.conflicting(next))
	}
	for _, l := range clique {
		f.member[l] = append(f.member[l], len(f.cliques))
	}
	f.cliques = append(f.cliques, clique)
}

func (f *cliqueFinder) conflicting(l literal) []literal {
	others, known := f.conflicts[l]
	if !known {
		others = f.probe.excluded(l)
		f.conflicts[l] = others
	}
	return others
}

// intersection returns what two sorted lists share.
func intersection[T cmp.Ordered](a, b []T) []T {
	var shared []T
	for _, x := range a {
		if _, found := slices.BinarySearch(b, x); found {
			shared = append(shared, x)
		}
	}
	return shared
}

func cliqueRow(clique []literal) program.Row {
	row := program.Row{Lower: math.Inf(-1), Upper: 1, Discrete: true}
	row.Largest = 1
	for _, l := range slices.Sorted(slices.Values(clique)) {
		row.Index, row.Value = append(row.Index, l.column()), append(row.Value, 2*l.value()-1)
		row.Upper -= 1 - l.value()
	}
	return row
}
