package studyfile

import (
	"fmt"
	"path/filepath"
	"strings"
	"time"
	"unicode"

	"go.yaml.in/yaml/v3"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/unit"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

// cell reads a single value, which must be there.
func (r *reader) cell(e entry) (data.Cell, bool) {
	if !e.empty() && e.node.Kind != yaml.ScalarNode {
		r.fault(e, e.name+" takes a single value", "put text that has brackets or a colon in quotes")
		return data.Cell{}, false
	}
	s := r.setting(e)
	if s.Text() == "" {
		r.fault(e, e.name+" is empty", "fill it in or remove it")
		return data.Cell{}, false
	}
	return s.Values[0], true
}

func (r *reader) text(e entry) string {
	cell, _ := r.cell(e)
	return cell.Text
}

// typed reads a single value with one of data's getters, and reports whether that went well.
func typed[T any](r *reader, e entry, get func(*data.SettingsReader) T) (value T, ok bool) {
	cell, ok := r.cell(e)
	if !ok {
		return value, false
	}
	settings := data.Settings{{Name: e.name, Place: e.place, Values: []data.Cell{cell}}}.Reader()
	value = get(settings)
	faults := settings.Faults()
	r.faults = append(r.faults, faults...)
	return value, len(faults) == 0
}

func (r *reader) truth(e entry) bool {
	value, _ := typed(r, e, func(s *data.SettingsReader) bool { return s.Bool(e.name, false) })
	return value
}

func (r *reader) choice(e entry, choices ...string) string {
	value, _ := typed(r, e, func(s *data.SettingsReader) string { return s.Choice(e.name, choices...) })
	return value
}

func (r *reader) count(e entry, most int) int {
	n, ok := typed(r, e, func(s *data.SettingsReader) int { return s.Int(e.name, 0) })
	if ok && (n < 1 || n > most) {
		r.fault(e, fmt.Sprintf("%s is %d", e.name, n), fmt.Sprintf("give a number from 1 to %d", most))
		return 0
	}
	return n
}

// number refuses a time, since nothing here says which unit it should be in.
func (r *reader) number(e entry) (model.Number, bool) {
	if !e.empty() {
		_, written := CutUnit(e.node.Value)
		if u, _ := unit.Exact(written); u.Base == "s" {
			r.fault(e, fmt.Sprintf("%s is %.60q, whose unit cannot be converted here", e.name, e.node.Value),
				"give a bare number in the unit of the data")
			return model.Number{}, false
		}
	}
	return r.quantity(e)
}

// quantity reads a number that may have any unit.
func (r *reader) quantity(e entry) (model.Number, bool) {
	return typed(r, e, func(s *data.SettingsReader) model.Number {
		n, _ := s.Number(e.name)
		return n
	})
}

func (r *reader) positive(e entry) (model.Number, bool) {
	n, ok := r.number(e)
	if ok && n.Sign() <= 0 {
		r.fault(e, fmt.Sprintf("%s is %v", e.name, n), "give a number above 0")
		return n, false
	}
	return n, ok
}

func (r *reader) format(e entry) any {
	// The flag --format names reports, so that is what a word or a list is likely to mean.
	if e.node.Kind == yaml.SequenceNode || strings.IndexFunc(e.node.Value, unicode.IsLetter) == 0 {
		r.fault(e, "format is the version of the study's own format",
			fmt.Sprintf(`write format: %d, and choose reports with "formats"`, Format))
		return Format
	}
	if n, ok := r.number(e); ok && n.Cmp(model.Int(Format)) != 0 {
		r.fault(e, fmt.Sprintf("this version of EcoFront does not read format %v", n),
			fmt.Sprintf("write format: %d, or update the program", Format))
	}
	return Format
}

func (r *reader) tolerance(e entry) any {
	cell, ok := r.cell(e)
	if !ok {
		return nil
	}
	amount, ok := r.number(e)
	if ok && amount.Sign() < 0 {
		r.fault(e, e.name+" is negative", "give an amount such as 100, or a share such as 5%")
	}
	if strings.Contains(cell.Text, "%") {
		return &engine.Tolerance{Amount: amount.Mul(model.Int(100)), Percent: true}
	}
	return &engine.Tolerance{Amount: amount}
}

var timeUnits = strings.NewReplacer(" ", "", ",", ".", "seconds", "s", "second", "s", "sec", "s",
	"minutes", "m", "minute", "m", "min", "m", "hours", "h", "hour", "h")

func (r *reader) duration(e entry) any {
	cell, ok := r.cell(e)
	if !ok {
		return nil
	}
	text := timeUnits.Replace(strings.ToLower(cell.Text))
	d, err := time.ParseDuration(text)
	if err != nil {
		d, err = time.ParseDuration(text + "s")
	}
	if err != nil || d <= 0 {
		r.fault(e, fmt.Sprintf("%s is %.60q, which is no length of time", e.name, cell.Text),
			"write it like 90s, 10m or 1h30m")
	}
	return d
}

// path reads a path, which in a file is relative to that file.
func (r *reader) path(e entry) string {
	if _, ok := r.cell(e); !ok {
		return ""
	}
	// A cell's text is tidied, whereas a file's name must stay as it is.
	path := e.node.Value
	if r.file == "" || filepath.IsAbs(path) {
		return path
	}
	// A study written on Windows runs anywhere.
	return filepath.Join(filepath.Dir(r.file), strings.ReplaceAll(path, `\`, "/"))
}

// A text may stand for a list. Limits are not split at commas, which their numbers may hold.
const (
	nameSeparators  = ",;"
	limitSeparators = ";"
)

const objectiveExample = "{name: cost, sense: min}"

func (r *reader) objectives(e entry) any {
	var objectives []Objective
	for _, item := range r.items(e, "an objective", nameSeparators) {
		if objective, ok := r.objective(item); ok {
			objectives = append(objectives, objective)
		}
	}
	return objectives
}

// objective reads "cost", "cost:max" or {name: cost, sense: max}.
func (r *reader) objective(e entry) (objective Objective, ok bool) {
	sense := new(model.Sense)
	if e.node.Kind != yaml.MappingNode {
		objective.Name, ok = r.cell(e)
		text := objective.Name.Text
		if at := strings.LastIndexByte(text, ':'); at > 0 && sense.UnmarshalText([]byte(text[at+1:])) == nil {
			objective.Name.Text, objective.Sense = strings.TrimSpace(text[:at]), sense
		}
		return objective, ok
	}
	fields := r.fields(e, objectiveExample, "name", "sense")
	if given := fields["sense"]; !given.empty() {
		if cell, ok := r.cell(given); ok && sense.UnmarshalText([]byte(cell.Text)) != nil {
			r.fault(given, fmt.Sprintf("sense cannot be %.60q", cell.Text), data.Suggest(cell.Text, []string{"min", "max"}))
		}
		objective.Sense = sense
	}
	if r.require(e, fields, objectiveExample, "name") {
		objective.Name, ok = r.cell(fields["name"])
	}
	return objective, ok
}

func (r *reader) limits(e entry) []Condition {
	var limits []Condition
	for _, item := range r.items(e, "a limit", limitSeparators) {
		cell, ok := r.cell(item)
		if !ok {
			continue
		}
		limit, err := parseLimit(cell.Text, cell.Place)
		switch {
		case err != nil:
			r.faults.Merge(err)
		case limit.Relation != AtMost && limit.Relation != AtLeast && limit.Relation != Equal:
			r.fault(item, "a limit cannot use "+string(limit.Relation), "use <=, >= or =")
		default:
			limits = append(limits, limit)
		}
	}
	return limits
}

func (r *reader) resolution(e entry) any {
	var steps []Step
	for _, member := range r.members(e, "{cost: 0.01}") {
		objective := data.Cell{Text: member.name, Place: member.place}
		member.name = "the resolution"
		bare, written := CutUnit(member.node.Value)
		if written != "" {
			member.node = r.from(member.place, textNode(bare))
		}
		if size, ok := r.positive(member); ok {
			steps = append(steps, Step{objective, size, written})
		}
	}
	return steps
}

func (r *reader) highs(e entry) any {
	options := map[string]string{}
	for _, member := range r.members(e, "{presolve: off}") {
		options[member.name] = r.text(member)
	}
	return options
}

// each reads every item of a list.
func each[T any](r *reader, e entry, separators string, read func(entry) T) []T {
	var values []T
	for _, item := range r.items(e, e.name, separators) {
		faults := len(r.faults)
		if value := read(item); len(r.faults) == faults {
			values = append(values, value)
		}
	}
	return values
}
