package scenario

import (
	"fmt"
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/scenario/internal/matrix"
)

func locateMatrices(sheets []data.Sheet, known []matrix.Option) (grids []*matrix.Grid) {
	for _, sheet := range sheets {
		if g := matrix.Locate(sheet, known); g != nil {
			grids = append(grids, g)
		}
	}
	return grids
}

// namesRatings reports whether a sheet has one of the usual names for the ratings.
func namesRatings(sheet string) bool {
	return slices.ContainsFunc(append([]string{ratingsSchema.Name}, ratingsSchema.Aliases...),
		func(name string) bool { return data.Key(name) == data.Key(sheet) })
}

// readMatrix returns the one rating matrix among the sheets as a list, or nil if there is none.
func (r reading) readMatrix(sheets []data.Sheet, known []matrix.Option) (*data.Table, error) {
	all := locateMatrices(sheets, known)
	grids := prefer(all, func(g *matrix.Grid) bool { return !g.Sheet.Hidden })
	grids = prefer(grids, func(g *matrix.Grid) bool { return data.Key(g.Sheet.Name) == data.Key(ratingsSchema.Name) })
	grids = prefer(grids, func(g *matrix.Grid) bool { return g.Grouped(known) })
	grids = prefer(grids, func(g *matrix.Grid) bool { return namesRatings(g.Sheet.Name) })
	switch {
	case len(grids) == 0:
		return nil, nil
	case len(grids) > 1:
		return nil, data.Faults{{Place: grids[1].Sheet.Place,
			Cause: fmt.Sprintf("there is a matrix here and another in %s", grids[0].Sheet.Place),
			Mend:  "name the sheet or file with the ratings " + ratingsSchema.Name + "; " + combineMend}}
	}
	list, err := r.listOf(grids[0], known)
	if err != nil {
		return nil, err
	}
	list.Notes = append(list.Notes, unusedMatrices(all, grids[0])...)
	if slices.ContainsFunc(all, func(g *matrix.Grid) bool { return g != grids[0] && g.Grouped(known) }) {
		list.Notes = append(list.Notes, combineNote)
	}
	return list, nil
}

func unusedMatrices(all []*matrix.Grid, used ...*matrix.Grid) (notes []string) {
	for _, g := range lo.Without(all, used...) {
		notes = append(notes, fmt.Sprintf("The matrix in %s is not used.", g.Sheet.Place))
	}
	return notes
}

// prefer returns the items that pass a test, or all of them if none does.
func prefer[T any](items []T, passes func(T) bool) []T {
	if len(items) < 2 || !slices.ContainsFunc(items, passes) {
		return items
	}
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !passes(item) })
}

// listOf reads a matrix into a list, and enters its cells in the ledger.
func (r reading) listOf(g *matrix.Grid, known []matrix.Option) (*data.Table, error) {
	g.Impacts = r.impacts
	m, err := g.Read(known)
	omissions := g.Enter(m)
	if err != nil {
		return nil, err
	}
	if m.OneHalf && r.pairs {
		return nil, data.Faults{{Place: g.Sheet.Place,
			Cause: "only one half of this matrix is filled, which the rules pairs and cib read in different ways",
			Mend:  "give all cases the same rule"}}
	}
	list := newTable(ratingsSchema)
	list.Place, list.Notes = g.Sheet.Place, slices.Concat(m.Notes, omissions)
	if m.Symmetric {
		list.Columns = append(list.Columns, directions)
	}
	for _, r := range m.Ratings {
		row := []data.Value{
			{Text: r.A.Factor, Place: r.A.FactorPlace}, {Text: r.A.Name, Place: r.A.Place},
			{Text: r.B.Factor, Place: r.B.FactorPlace}, {Text: r.B.Name, Place: r.B.Place}, r.Value,
		}
		if m.Symmetric {
			row = append(row, data.NumberValue(model.Int(2)))
		}
		list.Rows = append(list.Rows, row)
	}
	return list, nil
}
