package studyfile

import (
	"math"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/reports"
)

const (
	maxThreads = 1024
	// maxListed bounds top and max_solutions, which keep that many solutions in memory.
	maxListed = 1_000_000
	// maxDistinct is more than any wall holds.
	maxDistinct = 100
	// DefaultMaxValues lets a study and its reports fit into about 3 GB.
	DefaultMaxValues = 5_000_000
)

// key is a key of the study file. Where it is also a flag, a word of help in back quotes names
// the flag's argument.
type key struct {
	name, help string
	form       form
}

// form is a kind of value.
type form struct {
	// read returns the value for the field of Spec, or nil where there is none.
	read   func(*reader, entry) any
	schema object
	// choices are the values, where there are few.
	choices []string
	// repeats is set where a flag or a row of the Settings sheet may be given several times.
	repeats bool
	// separators split the text of such a flag or row further.
	separators string
}

var reportFormats = texts(reports.Formats())

var keys = []key{
	{"format", "the version of this file's format", form{read: (*reader).format, schema: object{"const": Format}}},
	{"title", "the title of the reports", text()},
	{"illustrative", "mark the data as made up, in every report", truth()},
	{"model", "the kind of model; it follows from the tables if left out", text()},
	{"data", "the workbook, CSV file, folder of CSV files or model file, relative to this file", form{
		read:   func(r *reader, e entry) any { return each(r, e, "", r.path) },
		schema: object{"anyOf": []object{typeOf("string"), listOf(typeOf("string")), tablesSchema}},
	}},
	{"tables", "tables written here, each a list of rows", form{read: (*reader).tables, schema: tablesSchema}},
	{"parameters", "parameters of the model, as `NAME=VALUE`", parameters},
	{"set", "the same as parameters", parameters},
	{"objectives", "the objectives in order, as `A,B,C`; A:min or A:max sets a sense", form{
		read: (*reader).objectives, schema: oneOrMany(objectiveSchema), repeats: true, separators: nameSeparators,
	}},
	{"limits", "a `LIMIT` on an objective, such as \"cost<=800000\"", form{
		read:   func(r *reader, e entry) any { return r.limits(e) },
		schema: limitsSchema, repeats: true, separators: limitSeparators,
	}},
	{"cases", "variants of the study, solved side by side", form{
		read: (*reader).variants, schema: oneOrMany(variantSchema), repeats: true,
	}},
	{"sweep", "parameters with several values; every case runs with every combination", form{
		read: (*reader).sweep, schema: oneOrMany(axisSchema), repeats: true,
	}},
	uncertaintyKey,
	{"case", "take only the case of this `NAME`", form{
		read: func(r *reader, e entry) any {
			return each(r, e, "", func(e entry) data.Cell { cell, _ := r.cell(e); return cell })
		},
		schema: oneOrMany(scalarSchema), repeats: true,
	}},
	{"solver", "the `SOLVER`", choice(engine.SolverAuto, engine.SolverBuiltin, engine.SolverHighs)},
	{"points", "the `PART` of the front", choice(engine.PointsAll, engine.PointsExtreme, engine.PointsSupported,
		engine.PointsPoly, engine.PointsPolyExtreme, engine.PointsLexicographic)},
	{"within", "a few points that stand in for all others to within `EPS`, such as 100 or 5%", form{
		read: (*reader).tolerance, schema: object{"type": []string{"number", "string"}, "minimum": 0},
	}},
	{"price", "show which point is best at each price of this `OBJECTIVE`, such as CO2e", form{
		read: func(r *reader, e entry) any { cell, _ := r.cell(e); return cell }, schema: scalarSchema,
	}},
	{"method", "the `METHOD`", choice(engine.Methods()...)},
	{"classes", "classify the points and measure the front; false saves that time", truthUnlessDenied()},
	{"all_solutions", "list every efficient solution of each point", truth()},
	{"max_solutions", "list at most `N` solutions of a point (default 100)", count(maxListed)},
	{"max_values", "start no further case once all points hold `N` values (default 5000000)", count(math.MaxInt32)},
	{"top", "with one objective, list the `N` best solutions", count(maxListed)},
	{"distinct", "set side by side the `N` scenarios that differ most", count(maxDistinct)},
	{"threads", "use at most `N` threads (default: all cores)", count(maxThreads)},
	{"time_limit", "stop after this `TIME`, such as 90s or 10m, with what has been found", form{
		read: (*reader).duration, schema: object{"type": []string{"number", "string"}, "exclusiveMinimum": 0},
	}},
	{"resolution", "round an objective's coefficients to a step, as `OBJECTIVE=STEP`", form{
		read: (*reader).resolution, schema: mapOf(object{"type": "number", "exclusiveMinimum": 0}), repeats: true,
	}},
	{"highs", "pass an option to HiGHS, as `NAME=VALUE`", form{
		read: (*reader).highs, schema: mapOf(scalarSchema), repeats: true,
	}},
	{"resume", "carry on from this partial `RESULT`", path()},
	{"log", "write every subproblem to this CSV `FILE`", path()},
	{"out", "write the reports to this `FOLDER`", path()},
	{"formats", "write only these `FORMATS`", form{
		read: func(r *reader, e entry) any {
			return each(r, e, nameSeparators,
				func(e entry) reports.Format { return reports.Format(r.choice(e, reportFormats...)) })
		},
		schema: oneOrMany(object{"enum": reportFormats}), choices: reportFormats, repeats: true, separators: nameSeparators,
	}},
}

// Parameters merge one by one, whereas any other key replaces what a lower layer says.
var parameters = form{
	read: func(r *reader, e entry) any {
		r.layer.parameters = append(r.layer.parameters, r.settings(e, "{frames: 1000}")...)
		return nil
	},
	schema: parametersSchema, repeats: true,
}

func text() form {
	return form{read: func(r *reader, e entry) any { return r.text(e) }, schema: scalarSchema}
}

func path() form {
	return form{read: func(r *reader, e entry) any { return r.path(e) }, schema: typeOf("string")}
}

func truth() form {
	return form{read: func(r *reader, e entry) any { return r.truth(e) }, schema: typeOf("boolean")}
}

// truthUnlessDenied is read as a pointer, which is nil where nothing was said.
func truthUnlessDenied() form {
	return form{
		read:   func(r *reader, e entry) any { return new(r.truth(e)) },
		schema: object{"type": "boolean", "default": true},
	}
}

func count(most int) form {
	return form{
		read:   func(r *reader, e entry) any { return r.count(e, most) },
		schema: object{"type": "integer", "minimum": 1, "maximum": most},
	}
}

func texts[T ~string](values []T) []string {
	return lists.Map(values, func(v T) string { return string(v) })
}

func choice[T ~string](values ...T) form {
	choices := texts(values)
	return form{
		read:   func(r *reader, e entry) any { return T(r.choice(e, choices...)) },
		schema: object{"enum": choices}, choices: choices,
	}
}

func keyNames() []string {
	return lists.Map(keys, func(k key) string { return k.name })
}

// looseKeys are those that a flag or a row of the Settings sheet can give.
func looseKeys() []key { return slices.Concat(keys, uncertaintyKeys) }

func findKey(name string) (key, bool) {
	for _, k := range looseKeys() {
		if data.Key(k.name) == data.Key(name) {
			return k, true
		}
	}
	return key{}, false
}

// description is the help, with the choices where there are some.
func (k key) description() string {
	if len(k.form.choices) == 0 {
		return k.help
	}
	return k.help + ": " + strings.Join(k.form.choices, ", ")
}

// take reads the value of a key into the layer. A key with no value counts as not given.
func (r *reader) take(k key, e entry) {
	if e.empty() {
		return
	}
	if value := k.form.read(r, e); value != nil {
		r.layer.values[k.name], r.layer.places[k.name] = value, e.place
	}
}

// takeParts reads a key from what its flags or cells say, as if the study file had it all in one place.
func (r *reader) takeParts(k key, parts []*yaml.Node) {
	if len(parts) == 0 {
		return
	}
	first := r.place(parts[0])
	whole := listNode(nil)
	switch {
	case !k.form.repeats:
		whole = parts[0]
		for _, extra := range parts[1:] {
			r.faults.Add(r.place(extra), k.name+" is also given in "+first.Cell(), "keep one of them")
		}
	case k.form.isMapping():
		whole = mappingNode()
		for _, part := range parts {
			for _, member := range r.members(entry{k.name, r.place(part), part}, "NAME=VALUE") {
				whole.Content = append(whole.Content, r.from(member.place, textNode(member.name)), member.node)
			}
		}
	default:
		for _, part := range parts {
			for _, item := range r.items(entry{k.name, r.place(part), part}, k.name, k.form.separators) {
				whole.Content = append(whole.Content, item.node)
			}
		}
	}
	r.take(k, entry{k.name, first, whole})
}

// part returns the node for the text of a flag or cell. A mapping may be written as NAME=VALUE.
func (r *reader) part(k key, text string, place data.Place) *yaml.Node {
	if name, value, ok := strings.Cut(text, "="); ok && k.form.isMapping() && strings.TrimSpace(name) != "" {
		return r.from(place, mappingNode(textNode(strings.TrimSpace(name)), textNode(value)))
	}
	return r.from(place, textNode(text))
}

func (f form) isMapping() bool { return f.schema["type"] == "object" }
