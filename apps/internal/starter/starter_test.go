package starter

import (
	"bytes"
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data/examples"
	"github.com/ecofront/ecofront/data/kind"
)

var update = flag.Bool("update", false, "write docs/study.schema.json anew")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func schema() ([]byte, error) { return studyfile.Schema(study.Kinds()) }

func validate(text []byte) error {
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource(schemaName,
		must(jsonschema.UnmarshalJSON(bytes.NewReader(must(schema()))))); err != nil {
		panic(err)
	}
	var value any
	if err := yaml.Unmarshal(text, &value); err != nil {
		panic(err)
	}
	return compiler.MustCompile(schemaName).Validate(value)
}

// openExample opens a study file of the given text beside an example's tables.
func openExample(example kind.Example, text string) (*study.Study, error) {
	files := fstest.MapFS{study.FileName: {Data: []byte("data: .\n" + text)}}
	for _, path := range must(fs.Glob(example.Files, example.Folder+"/*.csv")) {
		files[filepath.Base(path)] = &fstest.MapFile{Data: must(fs.ReadFile(example.Files, path))}
	}
	return study.Open(study.Request{Path: study.FileName, Files: files})
}

func TestThePublishedSchemaIsCurrent(t *testing.T) {
	const path = "../../../docs/" + schemaName
	if *update {
		if err := os.WriteFile(path, must(schema()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if published := bytes.ReplaceAll(must(os.ReadFile(path)), []byte("\r"), nil); !bytes.Equal(published, must(schema())) {
		t.Errorf("%s is out of date; run this test with -update", path)
	}
}

func TestTheSchemaAndTheProgramAgree(t *testing.T) {
	const change = "cases: [{name: a, changes: [{table: Processes, column: Time"
	for text, valid := range map[string]bool{
		"format: 1\nmodel: bikeframe\nwithin: 5%\ntime_limit: 90\nformats: [pdf]\nhighs: {presolve: on}": true,
		"objectives: [cost, {name: time, sense: max}]\nlimits: cost <= 5\nresolution: {cost: 0.5}":       true,
		"parameters: {forbid: bamboo, time_basis: batch}\nsweep: [{parameter: frames, from: 1, to: 2}]":  true,
		change + ", where: {Step: [1, 2]}, add: 1}]}]":                                                   true,
		"parameters: {machines: any, interest: 6%, split: false, mix_step: 10%}":                         true,
		"parameters: {machines: 3, interest: 0.06, mix_step: 100}":                                       true,

		"parameters: {machines: many}": false, "parameters: {split: 3}": false, "parameters: {mix_step: 0.1}": false,
		"format: 2": false, "model: bike": false, "titel: x": false, "points: some": false, "threads: 0": false,
		"within: -1": false, "formats: [doc]": false, "limits: [cheap]": false, "resolution: {cost: 0}": false,
		"parameters: {frame: 1}": false, "parameters: {frames: 1.5}": false, "parameters: {time_basis: day}": false,
		"objectives: [{name: cost, sense: up}]": false, "cases: [{parameters: {}}]": false,
		change + "}]}]": false, change + ", add: 1, set: 1}]}]": false,
		"sweep: [{parameter: frames}]": false, "sweep: [{parameter: frames, values: []}]": false,
		"sweep: [{parameter: frame, values: [1]}]": false, "sweep: [{parameter: frames, values: [1], from: 1, to: 2}]": false,
	} {
		_, err := openExample(kind.Example{Files: examples.Studies, Folder: "bikeframe"}, text)
		if bySchema := validate([]byte(text)); (err == nil) != valid || (bySchema == nil) != valid {
			t.Errorf("%s\nvalid: %v\nprogram: %v\nschema: %v", text, valid, err, bySchema)
		}
	}
	for _, path := range must(fs.Glob(examples.Studies, "*/"+study.FileName)) {
		if err := validate(must(examples.Studies.ReadFile(path))); err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestTheListedParametersAreThoseOfTheDomains(t *testing.T) {
	for _, k := range All() {
		var listed, taken []string
		for _, p := range k.Kind.Parameters {
			listed = append(listed, p.Name)
		}
		// The advice for a name that resembles none lists them all.
		_, err := openExample(k.Example, "parameters: {zzzzzzzz: 1}")
		if _, names, ok := strings.Cut(err.Error(), "use one of "); ok {
			taken = strings.Split(names, ", ")
		}
		if !slices.Equal(slices.Sorted(slices.Values(listed)), slices.Sorted(slices.Values(taken))) {
			t.Errorf("%s takes %q, but %q are listed", k.Name, taken, listed)
		}
	}
}

var switchedOff = regexp.MustCompile(`(?m)^#([a-z]|  )`)

func TestANewStudyIsValidWithAllItsLinesSwitchedOn(t *testing.T) {
	for _, k := range All() {
		path := filepath.Join(t.TempDir(), study.FileName)
		if err := Write(k.Name, filepath.Dir(path), Blank{}); err != nil {
			t.Fatal(err)
		}
		plain := must(os.ReadFile(path))
		for cases, text := range map[int][]byte{1: plain, 2: switchedOff.ReplaceAll(plain, []byte("$1"))} {
			if err := os.WriteFile(path, text, 0o600); err != nil {
				t.Fatal(err)
			}
			s, err := study.Open(study.Request{Path: path})
			if bySchema := validate(text); err != nil || bySchema != nil {
				t.Fatalf("%s\nprogram: %v\nschema: %v", text, err, bySchema)
			}
			if r := s.Result(); min(2, len(r.Cases)) != cases || !r.Illustrative || r.Model != k.Kind.Name {
				t.Errorf("%s gives %d cases of %s", text, len(r.Cases), r.Model)
			}
		}
	}
}
