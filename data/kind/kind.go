// Package kind describes a kind of model to the ecofront command. The package of a kind exports
// one [Kind], from which the command learns all that it reads, offers and explains.
package kind

import (
	"io/fs"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

// Problem is the least that a kind makes of its tables.
type Problem interface {
	Model() *model.Model
	// Objectives returns all that can be chosen or limited.
	Objectives() []model.Objective
}

// Kind is a kind of model whose problems have the type P.
type Kind[P Holder[P]] struct {
	Description
	// Load makes the problem of one case. Its error is a data.Faults.
	Load func(tables []*data.Table, parameters data.Settings) (P, error)

	// Notes, if not nil, returns sentences on how the tables and parameters were read.
	Notes func(P) []string
	// Today, if not nil, returns how things are done now, where the tables say so.
	Today func(P) (model.Solution, bool)
	// Price, if not nil, names the objectives of the price ladder that a study gets unasked.
	Price func(P) (of, in string, ok bool)
	// Listing, if not nil, reports whether the rules single out the solutions that count. A study that has
	// only the objective named then lists them all, and each takes about size numbers in its result.
	Listing func(P) (objective string, size int, ok bool)
	// Exports has, by their endings, the kind's own file formats. Each is given the file's name, and
	// returns notes on what the file cannot hold.
	Exports map[string]func(p P, name string) (content []byte, notes []string)
}

// Description is what is known of a kind before a problem is loaded.
type Description struct {
	// Name is the value of a study's key "model".
	Name string
	// Needs says, for a message, which tables it looks for.
	Needs string
	// Tables returns no tables and no error for sheets that are not of this kind.
	Tables func([]data.Sheet) (tables []*data.Table, notes []string, err error)
	// TablesFor stands in its place where the parameters of the cases decide how sheets are read.
	TablesFor func(sheets []data.Sheet, cases ...data.Settings) (tables []*data.Table, notes []string, err error)
	// ObjectiveNames, if not nil, returns those that a problem would offer, also from tables with
	// faulty cells, so that a study's faults are found together with the tables'.
	ObjectiveNames func([]*data.Table) []string
	// Descriptive has, by table, the columns of text that are no part of a row's name.
	Descriptive map[string][]string
	// SeparateScores is set where no further column of the first table counts towards a cost.
	SeparateScores bool

	Parameters []Parameter
	// Demand names the parameter, if any, that counts what is demanded. Where it is uncertain, the
	// reports follow the held solutions over its range.
	Demand string
	// Templates lays tables out for the workbook of a starter.
	Templates func(tables []*data.Table, remarks ...string) ([]data.Template, error)
	Starters  []Starter
	// Demos are what "ecofront demo" runs.
	Demos []Example
}

// Parameter is a parameter of a model, as the schema and a Settings sheet offer it.
type Parameter struct {
	Name, Help string
	// Type is "integer", "number", "boolean", "string" or "array", which means one name or many.
	Type    string
	Choices []string
	// Pattern, if set, matches the texts that may stand in place of a value of that type.
	Pattern string
}

// Example is a bundled study: a folder with a study.yaml and CSV files.
type Example struct {
	Files  fs.FS
	Folder string
	// About says in a few words what a demo shows.
	About string
}

// Starter is a study that "ecofront init" writes.
type Starter struct {
	Name, Help string
	// Study is the study file after its title, model and data.
	Study string
	// Example has the tables that fill the workbook.
	Example Example
	// NeedsSettings is set where the defaults would make another study of the example's tables.
	NeedsSettings bool
	// Blank, if not nil, lays out a workbook from a user's sheets.
	Blank func([]data.Sheet, Workshop) (Blank, error)
}

// Workshop says who will fill in a blank workbook, and for which rule. The zero value is one person
// and the kind's usual rule.
type Workshop struct {
	Experts []string
	Rule    data.Cell
}

// Blank is a workbook to fill in, with the parameters that it needs and its own Starter.Study.
type Blank struct {
	Sheets     []data.Template
	Parameters data.Settings
	Study      string
}

// FurtherColumns returns the names of the columns that users have added to the tables.
func FurtherColumns(tables []*data.Table) (names []string) {
	for _, t := range tables {
		for _, column := range t.Columns {
			if column.Further {
				names = append(names, column.Name)
			}
		}
	}
	return names
}
