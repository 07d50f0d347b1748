package study

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/apps/internal/risk"
	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/kind"
	"github.com/ecofront/ecofront/data/modelsheet"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// uncertain has the figures of one case that vary.
type uncertain struct {
	holder holder
	tables []*data.Table
	// figures are what the kind of model is told, and drawn what the draws need of the same numbers.
	figures     []kind.Figure
	drawn       []risk.Figure
	assumptions []result.Assumption
	notes       []string
	// labels name rows, and rowNames keeps what they said.
	labels   changeLog
	rowNames map[figureAt]string
}

// assumption is an entry of the study, or a part of one that varies everything, with its figures.
type assumption struct {
	studyfile.Variation
	name    string
	extent  extent
	figures []kind.Figure
}

// uncertainOf finds the figures that the study's entries mean in a case, and refuses those that cannot
// vary as asked.
func (s *Study) uncertainOf(p *problem) (*uncertain, error) {
	u, complete := &uncertain{holder: p.holder, tables: p.tables, labels: changeLog{descriptive: s.kind.Descriptive}}, true
	u.rowNames = map[figureAt]string{}
	if s.fileModel != nil {
		named := slices.ContainsFunc(s.Spec.Vary, func(v studyfile.Variation) bool { return !v.All() })
		u.holder, u.tables, complete = modelsheet.View(s.fileModel, named)
	}
	var faults data.Faults
	var all []assumption
	for _, v := range s.Spec.Vary {
		var found []assumption
		var err error
		switch {
		case v.All():
			found, err = u.everything(v)
		case !v.Parameter.Blank():
			found, err = u.parameter(v, s.kind.Parameters, p)
		case !complete && !namesObjectives(v, p.offered):
			err = data.Faults{{
				Place: v.Place, Cause: "in a model with over a million coefficients, counting zeros, only objectives can vary",
				Mend: "select them, as in where: {Name: " + p.offered[0].Name + "}",
			}}
		default:
			found, err = u.cells(v)
		}
		faults.Merge(err)
		all = append(all, found...)
	}
	faults.Merge(u.take(all))
	_, err := u.holder.Hold(kind.Holding{Tables: u.tables, Figures: u.figures})
	faults.Merge(err)
	return u, faults.Err()
}

// namesObjectives reports whether an entry leaves the constraints of a model file alone.
func namesObjectives(v studyfile.Variation, objectives []model.Objective) bool {
	names, given := v.Where.Get("Name")
	return data.Key(v.Table.Text) != "model" || given && !slices.ContainsFunc(names.Values, func(name data.Cell) bool {
		_, err := FindName("objective", name, lists.Map(objectives, objectiveName))
		return err != nil
	})
}

// everything makes an assumption of each group of cells that the kind of model counts as uncertain.
func (u *uncertain) everything(v studyfile.Variation) (all []assumption, err error) {
	e, err := readExtent(v, data.Column{Name: "vary", Kind: data.Number}, &u.notes)
	if err != nil {
		return nil, err
	}
	for _, cells := range u.holder.Uncertain(u.tables) {
		for i, row := range cells.Table.Rows {
			if row[cells.Column].Number.Sign() == 0 || cells.Rows != nil && !slices.Contains(cells.Rows, i) {
				continue
			}
			if len(all) == 0 || all[len(all)-1].name != cells.Name {
				all = append(all, assumption{Variation: v, name: cells.Name, extent: e})
			}
			last := &all[len(all)-1]
			last.figures = append(last.figures, u.figure(cells.Table, i, cells.Column))
		}
	}
	if all == nil {
		return nil, data.Faults{{Place: v.Place, Cause: "the data has no figure to vary", Mend: "leave this out"}}
	}
	return all, nil
}

func (u *uncertain) parameter(v studyfile.Variation, known []kind.Parameter, p *problem) ([]assumption, error) {
	if len(known) == 0 {
		return nil, data.Faults{{Place: v.Parameter.Place, Cause: "this kind of model has no parameters",
			Mend: "vary a column, as in {table: Model, column: Limit, by: 10%}"}}
	}
	i, err := FindName("parameter", v.Parameter, lists.Map(known, func(p kind.Parameter) string { return p.Name }))
	if err != nil {
		return nil, err
	}
	name := known[i].Name
	refuse := func(cause, mend string) ([]assumption, error) {
		return nil, data.Faults{{Place: v.Parameter.Place, Cause: name + cause, Mend: mend}}
	}
	var given any
	if p.domain != nil {
		given = effective(data.Setting{Name: name}, p.domain.Parameters()).Value
	}
	value, isNumber := given.(model.Number)
	column := data.Column{Name: name, Kind: data.Number}
	switch {
	case known[i].Type != "number" && known[i].Type != "integer", !isNumber && given != "none":
		return refuse(" is no number, so it cannot be drawn from a range", "compare its values in cases or a sweep instead")
	case !isNumber:
		return refuse(" has no value that could vary", "give it one under parameters: the front is found for that")
	case known[i].Pattern == "%$":
		column.Kind = data.Share
	}
	e, err := readExtent(v, column, &u.notes)
	if err != nil {
		return nil, err
	}
	return []assumption{{v, name, e, []kind.Figure{{Name: name, Value: value}}}}, nil
}

func (u *uncertain) cells(v studyfile.Variation) ([]assumption, error) {
	i, err := FindName("table", v.Table, tableNames(u.tables))
	if err != nil {
		return nil, err
	}
	t := u.tables[i]
	var faults data.Faults
	rows, err := matchingRows(t, studyfile.Change{Place: v.Place, Where: v.Where})
	faults.Merge(err)
	j, err := findColumn(t, v.Column)
	faults.Merge(err)
	if len(faults) > 0 {
		return nil, faults
	}
	column := t.Columns[j]
	if column.Kind == data.Text {
		return nil, data.Faults{{Place: v.Column.Place, Cause: column.Name + " cannot be drawn from a range",
			Mend: "choose a column of numbers, or compare its values in cases"}}
	}
	a := assumption{Variation: v, name: entryName(t, j, v.Where)}
	a.extent, err = readExtent(v, column, &u.notes)
	if err != nil {
		return nil, err
	}
	for _, i := range rows {
		if cell := t.Rows[i][j]; !cell.Blank && !cell.Number.IsInf() {
			a.figures = append(a.figures, u.figure(t, i, j))
		}
	}
	if a.figures == nil {
		return nil, data.Faults{{Place: v.Place, Cause: column.Name + " is empty in every row that the entry selects",
			Mend: "fill in the cells, or remove the entry"}}
	}
	return []assumption{a}, nil
}

func (u *uncertain) figure(t *data.Table, row, column int) kind.Figure {
	at := figureAt{table: t, row: row}
	switch {
	case u.rowNames[at] != "":
	case t.Name == "Model" || t.Name == "Variables":
		u.rowNames[at] = cmp.Or(t.Rows[row][0].Text, fmt.Sprint("row ", row+1))
	default:
		u.rowNames[at] = u.labels.rowLabel(t, row, -1)
	}
	name := columnOf(t, column) + u.rowNames[at]
	return kind.Figure{Table: t, Row: row, Column: column, Name: name, Value: t.Rows[row][column].Number}
}

// columnOf begins the name of a cell: "Price of ", or for a variable's coefficient "Importer in ".
func columnOf(t *data.Table, column int) string {
	c := t.Columns[column]
	if t.Name == "Model" && c.Further {
		return c.Name + " in "
	}
	return c.Name + " of "
}

// entryName returns "Price of Electricity", or "Time in Processes" for all rows.
func entryName(t *data.Table, column int, where data.Settings) string {
	if len(where) == 0 {
		return t.Columns[column].Name + " in " + t.Name
	}
	return columnOf(t, column) + strings.Join(lists.Map(where, func(s data.Setting) string {
		return document.Enumerate(lists.Map(s.Values, func(c data.Cell) string {
			if c.IsNumber() {
				return strings.ToLower(s.Name) + " " + c.Text
			}
			return c.Text
		}), 3)
	}), ", ")
}

// figureAt identifies a figure.
type figureAt struct {
	table       *data.Table
	row, column int
	parameter   string
}

func placeOf(f kind.Figure) figureAt {
	if f.Table == nil {
		return figureAt{parameter: f.Name}
	}
	return figureAt{f.Table, f.Row, f.Column, ""}
}

// breadth orders the entries that select one figure. The narrowest has it, so that an exception may
// stand before or after its rule.
func (a *assumption) breadth() int {
	if a.All() {
		return 1 << 30
	}
	return len(a.figures)
}

// take gives each figure to one assumption, and each assumption its random numbers.
func (u *uncertain) take(all []assumption) error {
	var faults data.Faults
	owners := map[figureAt]*assumption{}
	for n := range all {
		for _, f := range all[n].figures {
			if owner := owners[placeOf(f)]; owner == nil || all[n].breadth() < owner.breadth() {
				owners[placeOf(f)] = &all[n]
			}
		}
	}
	for n := range all {
		a, first := &all[n], len(u.figures)
		var rival *assumption
		for _, f := range a.figures {
			if owner := owners[placeOf(f)]; owner != a {
				rival = owner
			} else {
				u.add(a, f, first)
			}
		}
		switch {
		case rival != nil && rival.breadth() == a.breadth():
			faults.Add(a.Place, fmt.Sprintf("%s has figures that %s varies too", a.name, placeName(rival.Place)),
				"give each figure one range")
			continue
		case rival != nil:
			u.notes = append(u.notes, fmt.Sprintf("The range for %s does not apply where a narrower entry gives one, "+
				"as for %s.", a.name, rival.name))
		}
		u.record(a, first)
	}
	return faults.Err()
}

func placeName(p data.Place) string {
	if p.Flag != "" {
		return p.Flag
	}
	return "the entry in " + p.Cell()
}

// add appends a figure of the assumption whose figures begin at first.
func (u *uncertain) add(a *assumption, f kind.Figure, first int) {
	from, to := a.extent.ends(f.Value)
	f.Place, f.Low, f.High = a.Place, from, to
	if from.Cmp(to) > 0 {
		f.Low, f.High = to, from
	}
	source := first
	if a.Each {
		source = len(u.figures)
	}
	u.figures, u.drawn = append(u.figures, f), append(u.drawn, risk.Figure{
		Given: f.Value.Float64(), From: from.Float64(), To: to.Float64(), Triangular: a.Triangular,
		Source: source, Assumption: len(u.assumptions),
	})
}

func (u *uncertain) record(a *assumption, first int) {
	figures := u.figures[first:]
	if len(figures) == 0 {
		return
	}
	u.assumptions = append(u.assumptions, result.Assumption{
		Name: a.name, Range: a.extent.text, Figures: len(figures), Each: a.Each && len(figures) > 1, Triangular: a.Triangular,
	})
	outside := func(f kind.Figure) bool { return f.Value.Cmp(f.Low) < 0 || f.Value.Cmp(f.High) > 0 }
	if n := slices.IndexFunc(figures, outside); n >= 0 {
		u.notes = append(u.notes, fmt.Sprintf("The front is found with %s at %v, which is outside its range of %s.",
			figures[n].Name, figures[n].Value, a.extent.text))
	}
	negative := func(f kind.Figure) bool { return f.Value.Sign() < 0 }
	if n := slices.IndexFunc(figures, func(f kind.Figure) bool { return f.Low.Sign() < 0 }); n >= 0 &&
		!a.extent.fixed && !slices.ContainsFunc(figures, negative) {
		note := fmt.Sprintf("With %s, %s can be drawn below 0, down to %v.", a.extent.text, figures[n].Name, figures[n].Low)
		if !a.extent.share {
			note += " For a share of each value, write by with a percent sign."
		}
		u.notes = append(u.notes, note)
	}
	if a.extent.share && !slices.ContainsFunc(figures, func(f kind.Figure) bool { return f.Value.Sign() != 0 }) {
		u.notes = append(u.notes, fmt.Sprintf("A percentage does not move %s, which is 0. Give an amount.", a.name))
	}
}
