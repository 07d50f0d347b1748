package studyfile

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/data"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func fromFile(text string) (Layer, error) {
	layer, _, err := Parse(filepath.Join("dir", "s.yaml"), []byte(text))
	return layer, err
}

func fromRows(rows ...[]string) (Layer, error) {
	return FromSheet(must(data.SettingsSheet([]data.Sheet{data.NewSheet("Settings", rows)})))
}

func fromArguments(arguments ...string) (Layer, error) {
	command := &cobra.Command{}
	AddFlags(command,
		slices.DeleteFunc(keyNames(), func(name string) bool { return name == "set" || name == "format" })...)
	if err := command.ParseFlags(arguments); err != nil {
		return Layer{}, err
	}
	return FromFlags(command.Flags())
}

// summary writes what a spec asks for, without the places.
func summary(s *Spec) string {
	text := fmt.Sprint(s.Title, s.Illustrative, s.Solver, s.Points, s.Method, s.Within, s.AllSolutions, s.MaxSolutions,
		s.Top, s.Threads, s.TimeLimit, s.Highs, s.Formats,
		lists.Map(s.Limits, func(c Condition) string { return fmt.Sprintf("%s %s %v", c.Name.Text, c.Relation, c.Value) }))
	for _, o := range s.Objectives {
		text += fmt.Sprint(" ", o.Name.Text, o.Sense)
	}
	for _, step := range s.Resolution {
		text += fmt.Sprint(" ", step.Objective.Text, step.Size)
	}
	for _, p := range slices.Concat(s.Parameters, s.Set) {
		text += " " + p.Name + "=" + p.Text()
	}
	return text
}

func TestTablesMayStandUnderData(t *testing.T) {
	for _, text := range []string{"tables: {t: [{a: 7}]}", "data: {t: [{a: 7}]}", "data: {tables: {t: [{a: 7}]}}"} {
		spec := must(Merge(Layer{}, must(fromFile(text)), Layer{}))
		if len(spec.Data) != 0 || len(spec.Tables) != 1 || spec.Tables[0].Name != "t" || spec.Tables[0].At(1, 0).Text != "7" {
			t.Errorf("%s gives the files %q and the tables %v", text, spec.Data, spec.Tables)
		}
	}
}

func TestAGuessAtTheLayoutIsShownTheRightOne(t *testing.T) {
	for text, want := range map[string]string{
		"format: pdf":                     `"formats"`,
		"format: [pdf, csv]":              `"formats"`,
		"frames: 100":                     `under "parameters"`,
		"cases: [{name: a, machines: 2}]": `under "parameters"`,
		"sweep: {frames: [1, 2]}":         "as in {parameter: frames",
	} {
		if _, err := fromFile(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestTheThreeSourcesSayTheSame(t *testing.T) {
	const want = "T.1truebuiltinpoly+extremeboxes&{2.5 true} true 7 3 2 1m30s map[Time.Limit:9] [pdf csv] [cost <= " +
		"1000.5 CO2e >= -2] " +
		"cost<nil> CO2emax a.B0.01 frames=10 forbid=a; b"
	file := must(fromFile(`
title: T.1
Illustrative: yes
solver: builtin
points: poly+extreme
method: Boxes
within: 2.5%
all-solutions: true
max_solutions: 7
top: 3
threads: 2
time limit: 90
highs: {Time.Limit: 9}
formats: [pdf, csv]
limits: ["cost <= 1,000.5", CO2e ≥ -2]
objectives: [cost, {name: CO2e, sense: maximise}]
resolution: {a.B: 0.01}
parameters: {frames: 10, forbid: [a, b]}`))
	rows := [][]string{
		{"title", "T.1"}, {"illustrative", "true"}, {"solver", "builtin"}, {"points", "poly+extreme"}, {"method", "boxes"},
		{"within", "2,5 %"}, {"all-solutions", "true"}, {"max-solutions", "7"}, {"top", "3"}, {"threads", "2"},
		{"time-limit", "1.5 min"}, {"highs", "Time.Limit=9"}, {"formats", "pdf, csv"}, {"limits", "cost<=1000.5"},
		{"limits", "CO2e>=-2"}, {"objectives", "cost,CO2e:max"}, {"resolution", "a.B = 0.01"},
	}
	var arguments []string
	for _, row := range rows {
		name := row[0]
		if flag, ok := flagNames[name]; ok {
			name = flag
		}
		arguments = append(arguments, "--"+name+"="+row[1])
	}
	sheet := must(fromRows(append(rows, []string{"frames", "10"}, []string{"forbid", "a"}, []string{"forbid", "b"})...))
	flags := must(fromArguments(append(arguments, "--set", "frames=9", "--set", "frames=10", "--set", "forbid=a", "--set",
		"forbid=b")...))
	for source, spec := range map[string]*Spec{
		"sheet": must(Merge(sheet, Layer{}, Layer{})), "file": must(Merge(Layer{}, file, Layer{})),
		"flags": must(Merge(Layer{}, Layer{}, flags)),
	} {
		if got := summary(spec); got != want {
			t.Errorf("%s:\n got %s\nwant %s", source, got, want)
		}
	}
}

func TestAFlagBeatsTheFileWhichBeatsTheSheet(t *testing.T) {
	sheet := must(fromRows([]string{"top", "1"}, []string{"threads", "1"}, []string{"time limit", "1s"},
		[]string{"illustrative", "yes"}, []string{"frames", "5"}))
	file := must(fromFile("top: 2\nthreads: 2\nillustrative: false\nall_solutions: true\nlimits: a <= 1\n" +
		"parameters: {frames: 6}\ndata: sub\\d.csv"))
	spec := must(Merge(sheet, file, must(fromArguments("--top", "3", "--all-solutions=false", "--limit", "b<=2"))))
	if spec.Top != 3 || spec.Threads != 2 || spec.TimeLimit != time.Second || spec.Illustrative || spec.AllSolutions ||
		len(spec.Limits) != 2 {
		t.Errorf("got %s", summary(spec))
	}
	if frames, _ := spec.Parameters.Get("frames"); frames.Text() != "6" || len(Overridden(sheet, file)) != 1 {
		t.Errorf("frames is %s, with the notes %q", frames.Text(), Overridden(sheet, file))
	}
	if spec.Place("top").Flag != "--top 3" || spec.Place("threads").Line != 2 ||
		spec.Data[0] != filepath.Join("dir", "sub", "d.csv") {
		t.Errorf("top is from %v, threads from %v, and the data %q", spec.Place("top"), spec.Place("threads"), spec.Data)
	}
}

func TestASheetHoldsCasesAndSweeps(t *testing.T) {
	spec := must(Merge(must(fromRows(
		[]string{"cases", "{name: a}"}, []string{"", "{name: b, parameters: {machines: 2}}"},
		[]string{"Sweep frames", "500, 1000"}, []string{"sweep", "{parameter: min_rating, from: 0.1, to: 0.3, step: 0.1}"},
	)), Layer{}, Layer{}))
	var values []string
	for _, s := range slices.Concat(spec.Sweep...) {
		values = append(values, s.Name+"="+s.Text())
	}
	if got := strings.Join(values, " "); got != "frames=500 frames=1000 min_rating=0.1 min_rating=0.2 min_rating=0.3" {
		t.Errorf("the sweep is %s", got)
	}
	if len(spec.Cases) != 2 || spec.Cases[1].Parameters[0].Values[0].Place.Cell() != "B2" {
		t.Errorf("the cases are %+v", spec.Cases)
	}
	_, err := fromRows([]string{"top", "1"}, []string{"top", "2"}, []string{"cases", "{name: a"},
		[]string{"data", "x.csv"})
	for _, want := range []string{"cell B2: top is also given in B1", "cell B3: \"{name: a\" cannot be read",
		"cell A4: a Settings sheet cannot"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestEveryFaultIsToldAtOnceWithItsLine(t *testing.T) {
	lines := [][2]string{
		{"format: 2", "does not read format 2"},
		{"titel: x", `did you mean "title"?`},
		{"title: [a]", "takes a single value"},
		{"points: extrem", `did you mean "extreme"?`},
		{"within: -1", "negative"},
		{"threads: 1.5", "not a whole number"},
		{"top: 0", "from 1 to"},
		{"time_limit: soon", "no length of time"},
		{"time-limit: 3s", "also given in line 8"},
		{"all_solutions: maybe", "true or false"},
		{"resolution: {cost: 0}", "above 0"},
		{"parameters: [frames]", "must be names with values"},
		{"objectives: [{name: a, sense: most}]", "use one of min, max"},
		{"limits:", ""},
		{"  - cost < 5", "use <=, >= or ="},
		{"  - cost <= 1,250", "could mean 1250 or 1.25"},
		{"  - cheap", "no comparison"},
		{"cases:", ""},
		{"  - {parameters: {a: 1}}", "has no name"},
		{"  - {name: a, change: []}", `did you mean "changes"?`},
		{"  - {name: A}", "also named"},
		{"  - {name: b, changes: [{table: t, column: c}]}", "give scale, add or set"},
		{"  - {name: c, changes: [{table: t, column: c, add: 1, set: 2}]}", "both add and set"},
		{"  - {name: d, changes: [{table: t, column: c, add: 1, where: {Mode: }}]}", "no value to look for"},
		{"sweep:", ""},
		{"  - {parameter: a, values: []}", "no values"},
		{"  - {parameter: b, values: [1, 1]}", "twice"},
		{"  - {parameter: B, values: [2]}", "swept twice"},
		{"  - {parameter: c, from: 2, to: 1}", "swap"},
		{"  - {parameter: d, from: 1, to: 1e9}", "more than 10000 values"},
		{"  - {parameter: e, from: 1}", "has no to"},
	}
	var text string
	for _, line := range lines {
		text += line[0] + "\n"
	}
	_, err := fromFile(text)
	var faults data.Faults
	faults.Merge(err)
	for n, line := range lines {
		here := slices.DeleteFunc(slices.Clone(faults), func(f data.Fault) bool { return f.Place.Line != n+1 })
		if len(here) != min(1, len(line[1])) || !strings.Contains(here.Error(), line[1]) {
			t.Errorf("%s\n got: %v\nwant: %s", line[0], here, line[1])
		}
	}
}

func TestTheSchemaHasTheKeysOfTheNestedMappings(t *testing.T) {
	for _, c := range []struct {
		schema object
		keys   []string
	}{{variantSchema, variantKeys}, {changeSchema, changeKeys}, {axisSchema, axisKeys}} {
		properties, _ := c.schema["properties"].(object)
		if got := slices.Sorted(maps.Keys(properties)); !slices.Equal(got, slices.Sorted(slices.Values(c.keys))) {
			t.Errorf("the schema has %v, the reader %v", got, c.keys)
		}
	}
}
