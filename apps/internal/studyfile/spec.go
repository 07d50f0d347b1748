// Package studyfile reads what a study asks for from its three sources: a workbook's Settings
// sheet, the study file and the command line. One table of keys serves all three, and the JSON
// Schema too.
package studyfile

import (
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/spf13/viper"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports"
)

// Format is the version of the study file that this package reads.
const Format = 1

// Spec is what a study asks for. What was not given has its zero value.
type Spec struct {
	Format       int
	Title        string
	Illustrative bool
	Model        string
	// Data are paths of files and folders.
	Data []string
	// Tables are those written in the study file.
	Tables     []data.Sheet
	Objectives []Objective
	Limits     []Condition
	Cases      []Variant
	Sweep      []Axis
	// Case names the cases to solve; none means all.
	Case []data.Cell

	// Vary, Draws and Seed are the study's uncertainty.
	Vary  []Variation
	Draws int
	Seed  *int64

	Solver       engine.Solver
	Points       engine.Subset
	Method       engine.Method
	Within       *engine.Tolerance
	Price        data.Cell
	AllSolutions bool `mapstructure:"all_solutions"`
	MaxSolutions int  `mapstructure:"max_solutions"`
	MaxValues    int  `mapstructure:"max_values"`
	Top          int
	Distinct     int
	Threads      int
	TimeLimit    time.Duration `mapstructure:"time_limit"`
	Resolution   []Step
	Highs        map[string]string

	// Classes is nil where it was not given, which counts as true.
	Classes *bool

	Resume, Log, Out string
	Formats          []reports.Format

	// Parameters are the study's own, which a case overrides. Set are those of the command line,
	// which override a case's.
	Parameters, Set data.Settings `mapstructure:"-"`

	// Notes say which of two readings was taken.
	Notes []string `mapstructure:"-"`

	places map[string]data.Place
}

// Objective is an entry of the study's objectives.
type Objective struct {
	Name data.Cell
	// Sense is nil where the objective keeps its own.
	Sense *model.Sense
}

// Step is the resolution of one objective.
type Step struct {
	Objective data.Cell
	Size      model.Number
	// Unit is that of Size, as it was written.
	Unit string
}

// Place returns where the value of a key was given.
func (s *Spec) Place(key string) data.Place { return s.places[key] }

// Layer is what one source says. The zero value says nothing.
type Layer struct {
	values     map[string]any
	places     map[string]data.Place
	parameters data.Settings
	// moreLimits add to those of the other layers.
	moreLimits []Condition
	notes      []string
}

// Merge lays the study file over the Settings sheet, and the command line over both.
func Merge(sheet, file, flags Layer) (*Spec, error) {
	v := viper.New()
	for key, value := range sheet.values {
		v.SetDefault(key, value)
	}
	err := v.MergeConfigMap(maps.Clone(file.values))
	for key, value := range flags.values {
		v.Set(key, value)
	}
	var spec Spec
	if err := errors.Join(err, v.UnmarshalExact(&spec)); err != nil {
		return nil, err
	}
	spec.Parameters, spec.Set = slices.Concat(sheet.parameters, file.parameters), flags.parameters
	spec.Limits = slices.Concat(spec.Limits, flags.moreLimits)
	spec.places = map[string]data.Place{}
	for _, layer := range []Layer{sheet, file, flags} {
		if lower, given := spec.places["vary"]; given && layer.values["vary"] != nil && len(spec.Vary) > 0 {
			spec.Notes = append(spec.Notes, replacedNote(lower, layer.places["vary"]))
		}
		maps.Copy(spec.places, layer.places)
		spec.Notes = append(spec.Notes, layer.notes...)
	}
	return &spec, spec.refuseRises()
}

// Overridden returns a sentence for each parameter of the Settings sheet to which the study file
// gives another value, since whoever edits the sheet would expect it to count.
func Overridden(sheet, file Layer) []string {
	var notes []string
	for _, s := range sheet.parameters {
		if other, ok := file.parameters.Get(s.Name); ok && s.Text() != "" && other.Text() != s.Text() {
			notes = append(notes,
				"The study file sets "+s.Name+" to "+other.Text()+", so the Settings sheet's "+s.Text()+" is not used.")
		}
	}
	return notes
}
