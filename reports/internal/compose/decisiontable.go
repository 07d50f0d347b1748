package compose

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

// decisionTable sets the decisions of the highlighted points side by side.
func (f *front) decisionTable() document.Table {
	t := document.Table{Title: f.say("The decisions of the highlighted " + agree(len(f.highlights), "{plan}", "{plans}")),
		Columns: report.Columns("Decision")}
	cells := map[string][]document.Cell{}
	for i, h := range f.highlights {
		t.Columns = append(t.Columns, document.Column{Name: f.label(h), Mixed: true})
		for _, d := range f.Points[h.Point].Cells {
			if cells[d.Name] == nil {
				cells[d.Name] = make([]document.Cell, len(f.highlights))
			}
			cells[d.Name][i] = d.Value
		}
	}
	names := slices.DeleteFunc(slices.Clone(f.DecisionNames), func(name string) bool { return cells[name] == nil })
	prominences := f.prominences()
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(prominences[a], prominences[b]) })
	groups := mapped(names, func(name string) []string { return []string{name} })
	if f.domain == nil && len(names) > mostListed/2 {
		groups = groupAlike(names, cells, prominences)
	}
	const mostInRow = 20
	shown := 0
	for _, group := range groups[:min(len(groups), mostListed)] {
		t.Rows = append(t.Rows,
			append([]document.Cell{document.Text(document.Enumerate(group, mostInRow))}, cells[group[0]]...))
		shown += len(group)
	}
	if shown < len(names) {
		t.Note = fmt.Sprintf("The table covers %s of %s decisions. All are in results.xlsx. ", count(shown),
			count(len(names)))
	}
	if slices.ContainsFunc(slices.Concat(t.Rows...), func(c document.Cell) bool { return c.Kind == document.BlankCell }) {
		t.Note += "An empty cell means none."
	}
	return t
}

// groupAlike gathers the names whose cells are the same, the most prominent and then the largest
// groups first. The many yes-or-no variables of a generic model fall into few such groups.
func groupAlike(names []string, cells map[string][]document.Cell, prominences map[string]result.Prominence) [][]string {
	groups := lo.PartitionBy(names,
		func(name string) string { return fmt.Sprintf("%d %q", prominences[name], cells[name]) })
	slices.SortStableFunc(groups, func(a, b []string) int {
		return cmp.Or(cmp.Compare(prominences[a[0]], prominences[b[0]]), len(b)-len(a))
	})
	return groups
}
