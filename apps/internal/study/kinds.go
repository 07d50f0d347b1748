package study

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/bikeframe"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/kind"
	"github.com/ecofront/ecofront/data/ledger"
	"github.com/ecofront/ecofront/data/modelsheet"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports"
	"github.com/ecofront/ecofront/reports/result"
	"github.com/ecofront/ecofront/scenario"
)

// kinds has a line for each kind of model.
var kinds = []*modelKind{
	withDomain(bikeframe.Kind),
	withDomain(scenario.Kind),
	linear,
}

// linear is also the kind of every model file.
var linear = plain(modelsheet.Kind)

// modelKind is a kind.Kind without the type of its problems.
type modelKind struct {
	kind.Description
	load      func([]*data.Table, data.Settings) (*problem, error)
	hasDomain bool
	// endings are those of the kind's own file formats.
	endings []string
}

func (k *modelKind) owns(sheet data.Sheet) bool {
	return slices.Contains(k.endings, strings.ToLower(filepath.Ext(sheet.Place.File)))
}

// domain is a problem that has words and a search of its own.
type domain interface {
	kind.Problem
	reports.Domain
	engine.Search
	// Parameters returns those in effect, in a form that the kind loads again.
	Parameters() result.Parameters
	// Annotate adds measures to a case, given each point's first solution.
	Annotate(*result.Case, []model.Solution)
}

// plain lists a kind that is solved and reported as a linear model.
func plain[P kind.Holder[P]](k kind.Kind[P]) *modelKind { return listed(k, nil) }

func withDomain[P interface {
	domain
	kind.Holder[P]
}](k kind.Kind[P]) *modelKind {
	return listed(k, func(p P) domain { return p })
}

func listed[P kind.Holder[P]](k kind.Kind[P], domainOf func(P) domain) *modelKind {
	load := func(tables []*data.Table, parameters data.Settings) (*problem, error) {
		loaded, err := k.Load(tables, parameters)
		if err != nil {
			return nil, err
		}
		p := &problem{model: loaded.Model(), offered: loaded.Objectives(), tables: tables, holder: loaded}
		p.carry = func(from *problem, s model.Solution) (model.Solution, []string, bool) {
			return loaded.Carry(from.holder.(P), s)
		}
		if domainOf != nil {
			p.domain = domainOf(loaded)
		}
		if k.Notes != nil {
			p.notes = k.Notes(loaded)
		}
		if k.Today != nil {
			p.today, p.hasToday = k.Today(loaded)
		}
		if k.Price != nil {
			if of, in, ok := k.Price(loaded); ok {
				p.price = &engine.Price{Of: of, In: in}
			}
		}
		if k.Listing != nil {
			if objective, size, ok := k.Listing(loaded); ok {
				p.listing = &listing{objective, size}
			}
		}
		p.export = func(name string) ([]byte, []string) {
			if write := k.Exports[strings.ToLower(filepath.Ext(name))]; write != nil {
				return write(loaded, name)
			}
			return nil, nil
		}
		return p, nil
	}
	return &modelKind{k.Description, load, domainOf != nil, slices.Collect(maps.Keys(k.Exports))}
}

// Kinds describes every kind of model.
func Kinds() []kind.Description {
	return lists.Map(kinds, func(k *modelKind) kind.Description { return k.Description })
}

// reading is what one kind makes of the sheets.
type reading struct {
	kind   *modelKind
	tables []*data.Table
	notes  []string
	ledger *ledger.Ledger
	err    error
}

func (s *Study) tablesOf(k *modelKind, sheets []data.Sheet) ([]*data.Table, []string, error) {
	if k.TablesFor == nil {
		return k.Tables(sheets)
	}
	cases, _ := s.plannedCases() // too many are refused when they are made
	return k.TablesFor(sheets, lists.Map(cases, s.parametersOf)...)
}

// findTables settles the kind of model and its tables, and reports whether it could.
func (s *Study) findTables(faults *data.Faults) bool {
	candidates := kinds
	for _, k := range kinds {
		if slices.ContainsFunc(s.ledger.Sheets(), k.owns) {
			candidates = []*modelKind{k}
		}
	}
	if s.Spec.Model != "" {
		names := lists.Map(kinds, func(k *modelKind) string { return k.Name })
		i, err := FindName("model", data.Cell{Text: s.Spec.Model, Place: s.Spec.Place("model")}, names)
		faults.Merge(err)
		if err == nil {
			candidates = kinds[i : i+1]
		}
	}
	var readings []reading
	var needs []string
	for _, k := range candidates {
		// Each kind writes into a ledger of its own, so that only the chosen reading counts.
		trial := ledger.Open(s.ledger.Sheets())
		tables, notes, err := s.tablesOf(k, slices.DeleteFunc(trial.Sheets(), s.isUncertainty))
		if len(tables) > 0 || err != nil {
			readings = append(readings, reading{k, tables, notes, trial, err})
		}
		needs = append(needs, fmt.Sprintf("%s needs %s", k.Name, k.Needs))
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
		faults.Add(place, fmt.Sprintf("there are tables for both %s and %s", sound[0].kind.Name, sound[1].kind.Name),
			`name one as "model", in the study file or on a Settings sheet`)
	default:
		s.kind, s.Tables, s.Notes = sound[0].kind, sound[0].tables, append(s.Notes, sound[0].notes...)
		s.ledger = sound[0].ledger
		s.ledger.Keep(s.Tables)
		s.addNotes(s.ledger.Notes())
	}
	return s.kind != nil
}
