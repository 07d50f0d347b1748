package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
)

// A table of pairs has columns such as "Option A" and "Option B". Which of two options stands in
// which is chance where the table was read from a matrix, so "Option" means either of them, and a
// pair is also looked for the other way round.
const sideA, sideB = " A", " B"

// criterion demands that one of the columns holds one of the values.
type criterion struct {
	columns []int
	values  []data.Value
}

func (c criterion) holds(t *data.Table, row []data.Value) bool {
	return slices.ContainsFunc(c.columns, func(j int) bool {
		return slices.ContainsFunc(c.values, func(v data.Value) bool { return sameValue(t.Columns[j], row[j], v) })
	})
}

func sameValue(column data.Column, a, b data.Value) bool {
	if column.Kind == data.Text {
		return data.Key(a.Text) == data.Key(b.Text)
	}
	return !a.Blank && a.Number.Cmp(b.Number) == 0
}

// matchingRows returns the rows that a change selects, of which there must be at least one.
func matchingRows(t *data.Table, change studyfile.Change) ([]int, error) {
	var faults data.Faults
	var criteria []criterion
	for _, condition := range change.Where {
		c, err := newCriterion(t, condition)
		faults.Merge(err)
		criteria = append(criteria, c)
	}
	if len(faults) > 0 {
		return nil, faults
	}
	rows := rowsMeeting(t, criteria)
	if rows == nil {
		rows = rowsMeeting(t, mirrored(t, criteria))
	}
	if rows == nil {
		faults.Add(change.Place, "no row of "+t.Name+" meets all that stands under where",
			"check the combination against the table")
	}
	return rows, faults.Err()
}

func rowsMeeting(t *data.Table, criteria []criterion) []int {
	var rows []int
	for i, row := range t.Rows {
		if !slices.ContainsFunc(criteria, func(c criterion) bool { return !c.holds(t, row) }) {
			rows = append(rows, i)
		}
	}
	return rows
}

// newCriterion makes sure that each value occurs, so that a slip in a list does not go unnoticed.
func newCriterion(t *data.Table, condition data.Setting) (criterion, error) {
	j, err := findColumn(t, data.Cell{Text: condition.Name, Place: condition.Place})
	if err != nil {
		j = t.Column(condition.Name + sideA)
	}
	if j < 0 {
		return criterion{}, err
	}
	c, bothSides := criterion{columns: []int{j}}, []int{j, otherSide(t, j)}
	if err != nil {
		c.columns = bothSides
	}
	var faults data.Faults
	for _, cell := range condition.Values {
		v := t.Columns[j].Read(cell)
		if v.Fault != nil {
			faults = append(faults, *v.Fault)
		} else if rowsMeeting(t, []criterion{{bothSides, []data.Value{v}}}) == nil {
			cause := fmt.Sprintf("no row of %s has %s %.60q", t.Name, condition.Name, cell.Text)
			faults.Add(cell.Place, cause, data.Suggest(cell.Text, distinctTexts(t, bothSides)))
		}
		c.values = append(c.values, v)
	}
	return c, faults.Err()
}

// otherSide returns the column that makes a pair with column j, or j if there is none.
func otherSide(t *data.Table, j int) int {
	names := t.ColumnNames()
	for own, other := range map[string]string{sideA: sideB, sideB: sideA} {
		if stem, ok := strings.CutSuffix(names[j], own); ok && t.Columns[j].Kind == data.Text &&
			slices.Contains(names, stem+other) {
			return slices.Index(names, stem+other)
		}
	}
	return j
}

func mirrored(t *data.Table, criteria []criterion) []criterion {
	return lists.Map(criteria, func(c criterion) criterion {
		return criterion{lists.Map(c.columns, func(j int) int { return otherSide(t, j) }), c.values}
	})
}

func distinctTexts(t *data.Table, columns []int) []string {
	var texts []string
	for _, row := range t.Rows {
		for _, j := range columns {
			texts = append(texts, row[j].Text)
		}
	}
	return slices.DeleteFunc(lists.Distinct(texts), func(text string) bool { return text == "" })
}
