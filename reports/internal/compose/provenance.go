package compose

import (
	"cmp"
	"slices"
	"strings"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

func (s *study) provenanceTables() []document.Table {
	tables := []document.Table{
		s.fileTable(), s.omissionTable(), s.settingTable(), s.changeTable(), s.runTable(), s.noteTable(),
	}
	return slices.DeleteFunc(tables, func(t document.Table) bool { return len(t.Rows) == 0 })
}

func (s *study) omissionTable() document.Table {
	return document.Table{
		Title: "Left out of the input", Columns: report.Columns("Sheet or file", "Where", "Begins with", "Why", "Cells"),
		Note: "These cells have no effect on the results. Titles and remarks with no number are not listed.",
		Rows: mapped(s.LeftOut, func(o result.Omission) []document.Cell {
			row := report.Texts(cmp.Or(o.Sheet, o.File), o.Where, o.Words, o.As)
			return append(row, document.Int(o.Cells))
		}),
	}
}

func (s *study) fileTable() document.Table {
	return document.Table{
		Title: "Input files", Columns: report.Columns("File", "Checksum (SHA-256)"),
		Note: "A file with the same checksum has exactly the same content.",
		Rows: mapped(s.Inputs, func(in result.Input) []document.Cell {
			return report.Texts(in.Name, in.SHA256)
		}),
	}
}

// setting is a parameter, or the limits, with its value in each case.
type setting struct {
	name   string
	values []document.Cell
}

func alike(cells []document.Cell) bool {
	return !slices.ContainsFunc(cells, func(c document.Cell) bool {
		return c.Kind != cells[0].Kind || c.Text != cells[0].Text || c.Number.Cmp(cells[0].Number) != 0
	})
}

func (s *study) settings() []setting {
	var all []setting
	for i, c := range s.Cases {
		parameters := c.Parameters
		if len(c.Limits) > 0 {
			parameters = append(slices.Clip(parameters), result.Parameter{Name: "limits", Value: c.Limits})
		}
		for _, p := range parameters {
			at := slices.IndexFunc(all, func(known setting) bool { return known.name == p.Name })
			if at < 0 {
				at, all = len(all), append(all, setting{p.Name, make([]document.Cell, len(s.Cases))})
			}
			all[at].values[i] = parameterCell(p)
		}
	}
	return all
}

// settingTable lists what all cases share. differenceTable has the rest.
func (s *study) settingTable() document.Table {
	t := document.Table{Title: "Parameters", Columns: []document.Column{{Name: "Parameter"}, {Name: "Value", Mixed: true}}}
	for _, setting := range s.settings() {
		value := setting.values[0]
		if !alike(setting.values) {
			value = document.Text("differs between cases")
		}
		t.Rows = append(t.Rows, []document.Cell{document.Text(setting.name), value})
	}
	return t
}

// changeTable lists each changed cell. The cases that a sweep makes of one variant share its changes.
func (s *study) changeTable() document.Table {
	t := document.Table{Title: "Changes to the input tables",
		Columns: report.Columns("Case", "Table", "Row", "Column", "Old", "New")}
	t.Columns[4].Mixed, t.Columns[5].Mixed = true, true
	told := map[string][]result.Change{}
	for _, c := range s.Cases {
		name := cmp.Or(c.Variant, c.Name)
		if earlier, ok := told[name]; ok && slices.Equal(earlier, c.Changes) {
			continue
		} else if ok {
			name = c.Name
		}
		told[name] = c.Changes
		for _, change := range c.Changes {
			row := report.Texts(name, change.Table, change.Label, change.Column)
			t.Rows = append(t.Rows, append(row, textCell(change.Old), textCell(change.New)))
		}
	}
	return t
}

var solverNames = map[string]string{
	"search": "the model's own exact search", "builtin": "the embedded solver", "highs": "HiGHS",
	"builtin+highs": "the embedded solver with HiGHS", "diagram": "a decision diagram",
}

func (s *study) runTable() document.Table {
	t := document.Table{Title: "The run", Columns: report.Columns("Item", "Value")}
	add := func(name, value string) {
		if value != "" {
			t.Rows = append(t.Rows, report.Texts(name, value))
		}
	}
	var solvers []string
	var total result.Stats
	for _, c := range s.Cases {
		solvers = append(solvers, cmp.Or(solverNames[c.Stats.Solver], c.Stats.Solver))
		total.Subproblems, total.Seconds = total.Subproblems+c.Stats.Subproblems, total.Seconds+c.Stats.Seconds
	}
	add("Program", strings.TrimSpace("EcoFront "+s.Version))
	if !s.Created.IsZero() {
		add("Solved on", s.Created.UTC().Format("2 January 2006, 15:04 UTC"))
	}
	add("Kind of model", s.Model)
	add("Solver", document.Enumerate(lo.Uniq(lo.Compact(solvers)), len(solvers)))
	add("Margin of the proof", s.marginText())
	if total.Subproblems > 0 {
		add("Subproblems solved", count(total.Subproblems))
	}
	if total.Seconds > 0 {
		add(agree(len(s.Cases), "Solving time", "Solving time, all cases added"),
			document.FormatAmount(document.Rounded(model.Float(total.Seconds), 2), "s"))
	}
	return t
}

// noteTable lists each note once, with its cases unless it belongs to all.
func (s *study) noteTable() document.Table {
	notes, cases := slices.Clone(s.Notes), map[string][]string{}
	for _, c := range s.Cases {
		for _, note := range c.Notes {
			cases[note] = append(cases[note], quoted(c.Name))
			if !slices.Contains(notes, note) {
				notes = append(notes, note)
			}
		}
	}
	return document.Table{Title: "Notes on the input and the run", Columns: report.Columns("Note"),
		Rows: mapped(notes, func(note string) []document.Cell {
			if n := len(cases[note]); n > 0 && n < len(s.Cases) {
				note = agree(n, "Case ", "Cases ") + document.Enumerate(cases[note], 3) + ": " + note
			}
			return []document.Cell{document.Text(note)}
		})}
}

func inputTables(tables []*data.Table) []document.Table {
	return mapped(tables, func(in *data.Table) document.Table {
		t := document.Table{Title: in.Name, Rows: make([][]document.Cell, len(in.Rows))}
		for j, column := range in.Columns {
			if column.Kind == data.Share {
				column.Unit = ""
			}
			t.Columns = append(t.Columns, document.Column{Name: column.Name, Unit: column.Unit})
			for i, row := range in.Rows {
				t.Rows[i] = append(t.Rows[i], inputCell(column.Kind, row[j]))
			}
		}
		return t
	})
}

func inputCell(kind data.Kind, v data.Value) document.Cell {
	switch {
	case v.Blank:
		return document.Cell{}
	case kind == data.Share:
		return document.Percent(v.Number)
	case kind == data.Number || kind == data.Whole:
		return document.Number(v.Number)
	}
	return document.Text(v.Text)
}
