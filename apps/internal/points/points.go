// Package points reads a table of points that were computed elsewhere, and makes a result of their front.
package points

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/data"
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
}

// Read reads the points of a CSV file or of a workbook's first filled sheet. The senses are "min" or
// "max", once for all objectives or with commas for each. Its error is a data.Faults.
func Read(path, senses string) (*List, error) {
	content, file, err := data.ReadFile(path)
	if err != nil {
		return nil, err
	}
	sheets, err := data.Parse(path, content)
	if err != nil {
		return nil, err
	}
	l := &List{file: file}
	var faults data.Faults
	for _, sheet := range sheets {
		if rows := filledRows(sheet); len(rows) > 0 && !sheet.Hidden {
			faults = l.readRows(rows)
			break
		}
	}
	if len(l.objectives) == 0 {
		return nil, data.Faults{{Place: data.Place{File: path}, Cause: "there are no points", Mend: "give a row for each point, with a column of numbers for each objective"}}
	}
	faults.Merge(l.setSenses(senses))
	return l, faults.Err()
}

// filledRows splits a single column at spaces too, which is how many solvers print a front.
func filledRows(sheet data.Sheet) [][]data.Cell {
	height, width := sheet.Size()
	var rows [][]data.Cell
	for r := range height {
		row := make([]data.Cell, width)
		for c := range row {
			row[c] = sheet.At(r, c)
		}
		if width == 1 && strings.Contains(row[0].Text, " ") {
			cell := row[0]
			row = nil
			for _, cell.Text = range strings.Fields(cell.Text) {
				row = append(row, cell)
			}
		}
		if slices.ContainsFunc(row, func(c data.Cell) bool { return !c.Blank() }) {
			rows = append(rows, row)
		}
	}
	return rows
}

func (l *List) readRows(rows [][]data.Cell) data.Faults {
	// Titles may stand above the header, which is the last row before any has a number.
	first := slices.IndexFunc(rows, func(row []data.Cell) bool { return slices.ContainsFunc(row, data.Cell.IsNumber) })
	if first < 0 {
		return nil
	}
	var header []data.Cell
	if first > 0 {
		header = rows[first-1]
	}
	rows = rows[first:]
	l.Values, l.origins = make([][]model.Number, len(rows)), make([][]result.Decision, len(rows))
	var faults data.Faults
	width := len(slices.MaxFunc(rows, func(a, b []data.Cell) int { return len(a) - len(b) }))
	for j := range width {
		faults = append(faults, l.readColumn(cellAt(header, j).Text, rows, j)...)
	}
	for n, row := range rows {
		if l.origins[n] == nil {
			l.origins[n] = []result.Decision{{Topic: "Row", Choice: fmt.Sprint(row[0].Place.Row)}}
		}
	}
	return faults
}

func cellAt(row []data.Cell, j int) data.Cell {
	if j < len(row) {
		return row[j]
	}
	if len(row) == 0 {
		return data.Cell{}
	}
	return data.Cell{Place: row[0].Place}
}

// A column of numbers with one of these headers counts the points and is no objective.
var countingHeaders = []string{"id", "no", "no.", "nr", "nr.", "#", "point", "plan", "scenario"}

// readColumn takes a column as names if it has no number at all, so that a slip in a column of
// numbers is a fault and never drops an objective.
func (l *List) readColumn(header string, rows [][]data.Cell, j int) data.Faults {
	cells := make([]data.Cell, len(rows))
	for n, row := range rows {
		cells[n] = cellAt(row, j)
	}
	if !slices.ContainsFunc(cells, data.Cell.IsNumber) || j == 0 && slices.Contains(countingHeaders, data.Key(header)) {
		for n, cell := range cells {
			if !cell.Blank() {
				l.origins[n] = append(l.origins[n], result.Decision{Topic: header, Choice: cell.Text})
			}
		}
		return nil
	}
	name, unit := data.SplitUnit(header)
	if name == "" {
		name = fmt.Sprint("f", len(l.objectives)+1)
	}
	l.objectives = append(l.objectives, model.Objective{Name: name, Unit: unit})
	var faults data.Faults
	for n, v := range data.ReadNumbers(cells) {
		if v.Fault != nil {
			faults = append(faults, *v.Fault)
		} else if v.Blank {
			faults.Add(v.Place, name+" is empty", "enter a number, or remove the point")
		}
		l.Values[n] = append(l.Values[n], v.Number)
	}
	return faults
}

func (l *List) setSenses(text string) error {
	names := make([]string, len(l.objectives))
	for i, o := range l.objectives {
		names[i] = o.Name
	}
	place := data.Place{Flag: strings.TrimSpace("--sense " + text)}
	mend := "give min or max once for all, or for each of " + document.Enumerate(names, len(names)) + ", with commas"
	senses := strings.Split(text, ",")
	switch {
	case text == "":
		return data.Faults{{Cause: "--sense is missing, which says whether less or more is better", Mend: mend}}
	case len(senses) != 1 && len(senses) != len(names):
		return data.Faults{{Place: place, Cause: fmt.Sprintf("there are %d senses for %d objectives", len(senses), len(names)), Mend: mend}}
	}
	var faults data.Faults
	for i := range l.objectives {
		if sense := senses[i%len(senses)]; l.objectives[i].Sense.UnmarshalText([]byte(sense)) != nil {
			faults.Add(place, data.Quote(sense)+" is not a sense", data.Suggest(sense, []string{"min", "max"}))
		}
	}
	return faults.Err()
}

// Analyse returns the front of the points as a result with one case.
func (l *List) Analyse(ctx context.Context) (*result.Result, error) {
	senses := make([]model.Sense, len(l.objectives))
	for i, o := range l.objectives {
		senses[i] = o.Sense
	}
	front, kept, err := engine.Analyse(ctx, l.Values, senses)
	if err != nil {
		return nil, err
	}
	c := result.NewCase(study.BaseCase, &model.Model{Objectives: l.objectives}, front, nil)
	for n, row := range kept {
		c.Points[n].Decisions = l.origins[row]
	}
	analysed := &result.Result{
		Format: result.Format, Title: study.Name(l.file.Path), Cases: []result.Case{c},
		Inputs: []result.Input{{Name: filepath.Base(l.file.Path), SHA256: l.file.SHA256}},
	}
	if len(kept) < len(l.Values) {
		analysed.Notes = []string{fmt.Sprintf("Dominated or repeated, and left out: %d of the %d points.", len(l.Values)-len(kept), len(l.Values))}
	}
	return analysed, nil
}
