// Package points reads a table of points that were computed elsewhere, and makes a result of their front.
package points

import (
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/ledger"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// List is the points of a file.
type List struct {
	Values     [][]model.Number
	objectives []model.Objective
	// origins say where each point stands in the file, and what it is called there.
	origins [][]result.Decision
	file    data.File
	notes   []string
}

// Read reads the points of a text file or of a workbook's first sheet with a table of numbers. The senses
// are "min" or "max", once for all objectives or with commas for each. Its error is a data.Faults.
func Read(path, senses string) (*List, error) {
	content, file, err := data.ReadFile(path)
	if err != nil {
		return nil, err
	}
	sheets, err := readSheets(path, content)
	if err != nil {
		return nil, err
	}
	book, l := ledger.Open(sheets), &List{file: file}
	t := chooseTable(book.Sheets())
	if t != nil {
		t.findRows()
		t.dropTotals()
		columns := t.columns()
		t.settle(columns, strings.Count(senses, ",")+1)
		l.take(t, columns)
	}
	if len(l.objectives) == 0 {
		return nil, data.Faults{{
			Place: data.Place{File: path}, Cause: "there are no points",
			Mend: "give a row for each point, with a column of numbers for each objective",
		}}
	}
	t.faults.Merge(l.setSenses(senses))
	l.notes = slices.Concat(t.notes, book.Notes(), l.senseNotes())
	return l, t.faults.Err()
}

// chooseTable passes over a sheet with a lone row of numbers, as a cover has, if another has more.
func chooseTable(sheets []data.Sheet) (chosen *table) {
	for _, sheet := range sheets {
		if sheet.Hidden {
			continue
		}
		t, rows := survey(sheet)
		if rows > 1 {
			return t
		}
		if rows == 1 && chosen == nil {
			chosen = t
		}
	}
	return chosen
}

// take reads the columns' cells and enters them in the ledger.
func (l *List) take(t *table, columns []column) {
	l.Values, l.origins = make([][]model.Number, len(t.rows)), make([][]result.Decision, len(t.rows))
	var described []data.Column
	var cells [][]data.Cell
	for _, col := range columns {
		if !col.objective {
			t.enter(col, ledger.Label, "the points' names")
			l.takeNames(col)
			continue
		}
		objective := t.describe(col, len(described)+1)
		t.enter(col, ledger.Value, objective.Name)
		described, cells = append(described, objective), append(cells, col.cells)
	}
	values, notes := data.ReadMeasures(described, cells)
	t.notes = append(t.notes, notes...)
	for j, objective := range described {
		l.objectives = append(l.objectives, model.Objective{Name: objective.Name, Unit: objective.Unit})
		for n, v := range values[j] {
			if v.Fault != nil {
				t.faults = append(t.faults, *v.Fault)
			} else if v.Blank {
				t.faults.Add(v.Place, objective.Name+" is empty", "enter a number, or remove the point")
			}
			l.Values[n] = append(l.Values[n], v.Number)
		}
	}
	for n, row := range t.rows {
		if l.origins[n] == nil {
			l.origins[n] = []result.Decision{{Topic: "Row", Choice: fmt.Sprint(row + 1)}}
		}
	}
}

func (l *List) takeNames(col column) {
	for n, cell := range col.cells {
		if !cell.Blank() {
			l.origins[n] = append(l.origins[n], result.Decision{Topic: col.header, Choice: cell.Text})
		}
	}
}

func (t *table) enter(col column, role ledger.Role, as string) {
	var entries []ledger.Entry
	for _, r := range []int{t.header, t.units} {
		if r >= 0 {
			entries = append(entries, ledger.Entry{Area: ledger.Cell(r, col.index), Role: ledger.Heading, As: "a header"})
		}
	}
	for n, r := range t.rows {
		if n > 0 && t.rows[n-1] == r-1 {
			entries[len(entries)-1].Area.Bottom++
		} else {
			entries = append(entries, ledger.Entry{Area: ledger.Cell(r, col.index), Role: role, As: as})
		}
	}
	ledger.Enter(t.sheet, entries...)
}

var (
	costWords = regexp.MustCompile(`(?i)(^|[^\pL])(costs?|price|capex|opex|expenses?)($|[^\pL])|kosten`)
	gainWords = regexp.MustCompile(`(?i)sav|avoid|reduc|sell|sales|effic|score|rating|spar`)
)

// senseNotes names the costs that are maximised, as happens when the senses are listed in another order.
func (l *List) senseNotes() (notes []string) {
	for _, o := range l.objectives {
		if o.Sense == model.Max && costWords.MatchString(o.Name) && !gainWords.MatchString(o.Name) {
			notes = append(notes, fmt.Sprintf("%s is maximised, although it reads like a cost. "+
				"The senses follow the order of the columns.", data.Quote(o.Name)))
		}
	}
	return notes
}

func (l *List) setSenses(text string) error {
	names := lists.Map(l.objectives, func(o model.Objective) string { return o.Name })
	place := data.Place{Flag: strings.TrimSpace("--sense " + text)}
	mend := "give min or max once for all, or for each of " + document.Enumerate(names, len(names)) + ", with commas"
	senses := strings.Split(text, ",")
	switch {
	case text == "":
		return data.Faults{{Cause: "--sense is missing, which says whether less or more is better", Mend: mend}}
	case len(senses) != 1 && len(senses) != len(names):
		cause := fmt.Sprintf("there are %d senses for %d objectives", len(senses), len(names))
		return data.Faults{{Place: place, Cause: cause, Mend: mend}}
	}
	var faults data.Faults
	for i := range l.objectives {
		if sense := senses[i%len(senses)]; l.objectives[i].Sense.UnmarshalText([]byte(sense)) != nil {
			faults.Add(place, data.Quote(sense)+" is not a sense", data.Suggest(sense, []string{"min", "max"}))
		}
	}
	return faults.Err()
}

// Analyse returns the front of the points as a result with one case. Each costly indicator gets about
// the given effort.
func (l *List) Analyse(ctx context.Context, effort time.Duration) (*result.Result, error) {
	senses := lists.Map(l.objectives, func(o model.Objective) model.Sense { return o.Sense })
	front, kept, err := engine.AnalyseFor(ctx, effort, l.Values, senses)
	if err != nil {
		return nil, err
	}
	c := result.NewCase(study.BaseCase, &model.Model{Objectives: l.objectives}, front, nil)
	for n, row := range kept {
		c.Points[n].Decisions = l.origins[row]
	}
	analysed := &result.Result{
		Format: result.Format, Title: study.Name(l.file.Path), Cases: []result.Case{c}, Notes: l.notes,
		Inputs: []result.Input{{Name: filepath.Base(l.file.Path), SHA256: l.file.SHA256}},
	}
	if len(kept) < len(l.Values) {
		analysed.Notes = append(analysed.Notes, fmt.Sprintf("Dominated or repeated, and left out: %d of the %d points.",
			len(l.Values)-len(kept), len(l.Values)))
	}
	return analysed, nil
}
