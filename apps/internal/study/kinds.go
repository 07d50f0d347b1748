package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/bikeframe"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/ledger"
	"github.com/ecofront/ecofront/data/modelsheet"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports"
	"github.com/ecofront/ecofront/reports/result"
	"github.com/ecofront/ecofront/scenario"
)

// kinds has a line for each kind of model.
var kinds = []*kind{
	{
		name: "bikeframe", needs: "a Processes table (Material, Step, Procedure, Mode, Scrap rate and so on)",
		tables: bikeframe.Tables, load: loader(bikeframe.Load), objectiveNames: factoryObjectives,
	},
	{
		name: "scenario", needs: "a Consistency matrix or list, and Options (Factor, Option)",
		tables: scenario.Tables, load: loader(scenario.Load), objectiveNames: withFurtherColumns("consistency"),
	},
	linear,
}

// linear is also the kind of every model file.
var linear = &kind{
	name: "linear", needs: "a Model sheet with a column for each variable",
	tables: modelsheet.Tables, load: loader(modelsheet.Load), objectiveNames: modelsheet.ObjectiveNames,
}

type kind struct {
	name string
	// needs says, for a message, which tables it looks for.
	needs string
	// tables returns no tables and no error for sheets that are not of this kind.
	tables func([]data.Sheet) (tables []*data.Table, notes []string, err error)
	load   func([]*data.Table, data.Settings) (*problem, error)
	// objectiveNames returns those that load would offer, also from tables with faulty cells.
	objectiveNames func([]*data.Table) []string
}

// loaded is the least that a kind makes of its tables.
type loaded interface {
	Model() *model.Model
	// Objectives returns all that can be chosen or limited.
	Objectives() []model.Objective
}

// domain is what a kind makes that has words and a search of its own.
type domain interface {
	reports.Domain
	engine.Search
	// Parameters returns those in effect, in a form that the kind loads again.
	Parameters() result.Parameters
}

// annotator is a domain that adds measures to a case, given each point's first solution.
type annotator interface {
	Annotate(*result.Case, []model.Solution)
}

func loader[P loaded](load func([]*data.Table, data.Settings) (P, error)) func([]*data.Table, data.Settings) (*problem, error) {
	return func(tables []*data.Table, parameters data.Settings) (*problem, error) {
		p, err := load(tables, parameters)
		if err != nil {
			return nil, err
		}
		d, _ := any(p).(domain)
		built := &problem{model: p.Model(), offered: p.Objectives(), domain: d}
		if noted, ok := d.(interface{ Notes() []string }); ok {
			built.notes = noted.Notes()
		}
		return built, nil
	}
}

// withFurtherColumns names the objectives of a domain that has its own, and one for each further column.
func withFurtherColumns(own ...string) func([]*data.Table) []string {
	return func(tables []*data.Table) []string {
		names := slices.Clone(own)
		for _, t := range tables {
			for _, column := range t.Columns {
				if column.Further {
					names = append(names, column.Name)
				}
			}
		}
		return names
	}
}

// factoryObjectives also names investment and the amount of each resource.
func factoryObjectives(tables []*data.Table) []string {
	names := append(withFurtherColumns("cost", "time", "scrap")(tables), "investment")
	for _, t := range tables {
		for _, row := range t.Rows {
			if t.Name == "Resources" {
				names = append(names, row[0].Text)
			}
		}
	}
	return names
}

func kindNames() []string {
	names := make([]string, len(kinds))
	for i, k := range kinds {
		names[i] = k.name
	}
	return names
}

// reading is what one kind makes of the sheets.
type reading struct {
	kind   *kind
	tables []*data.Table
	notes  []string
	ledger *ledger.Ledger
	err    error
}

// findTables settles the kind of model and its tables, and reports whether it could.
func (s *Study) findTables(faults *data.Faults) bool {
	candidates := kinds
	if s.Spec.Model != "" {
		i, err := FindName("model", data.Cell{Text: s.Spec.Model, Place: s.Spec.Place("model")}, kindNames())
		if faults.Merge(err); err == nil {
			candidates = kinds[i : i+1]
		}
	}
	var readings []reading
	var needs []string
	for _, k := range candidates {
		// Each kind writes into a ledger of its own, so that only the chosen reading counts.
		trial := ledger.Open(s.ledger.Sheets())
		tables, notes, err := k.tables(trial.Sheets())
		if len(tables) > 0 || err != nil {
			readings = append(readings, reading{k, tables, notes, trial, err})
		}
		needs = append(needs, fmt.Sprintf("%s needs %s", k.name, k.needs))
	}
	sound := slices.DeleteFunc(slices.Clone(readings), func(r reading) bool { return r.err != nil })
	switch place := (data.Place{File: s.Path}); {
	case len(readings) == 0:
		if first, found := bareNumbers(s.ledger.Sheets()); found {
			faults.Add(first, "these numbers have no labels",
				"put a header above them, and for a rating matrix the same labels on the left, such as 1a, 1b and 2a")
			break
		}
		faults.Add(place, "no table of a model was found", strings.Join(needs, "; ")+`; "ecofront init" writes an example`)
	case len(sound) == 0:
		s.ledger = readings[0].ledger
		faults.Merge(readings[0].err)
	case len(sound) > 1:
		faults.Add(place, fmt.Sprintf("there are tables for both %s and %s", sound[0].kind.name, sound[1].kind.name),
			`name one as "model", in the study file or on a Settings sheet`)
	default:
		s.kind, s.Tables, s.Notes = sound[0].kind, sound[0].tables, append(s.Notes, sound[0].notes...)
		s.ledger = sound[0].ledger
		s.ledger.Keep(s.Tables)
		s.addNotes(s.ledger.Notes())
	}
	return s.kind != nil
}
