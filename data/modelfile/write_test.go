package modelfile

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/engine/model"
)

var awkwardNames = []string{
	"Dünnschicht", "Duennschicht", "CO₂ e", "Жx", "x[1,2]", "x(1,2)", "1st", "e5", "eel", "EE",
	"end", "RHS", "BND", "MARKER", "free", "inflow", "nano", "Constant", "a b",
	"a_b", "a-b", "*", "$x", "<script>", "line\nbreak", `"\`, "st", "bin", "", strings.Repeat("long", 100),
}

func TestMain(m *testing.M) {
	if errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true"),
		flag.Set("rapid.checks", "60")) != nil {
		panic("rapid has other flags")
	}
	m.Run()
}

// randomModel has whole variables from -2 to 2 at most, and everything that a format may lack.
func randomModel(t *rapid.T) *model.Model {
	below := func(n int) int { return rapid.IntRange(0, n-1).Draw(t, "choice") }
	number := func(size int64) model.Number {
		return model.Int(rapid.Int64Range(-size, size).Draw(t, "numerator")).
			Div(model.Int([]int64{1, 3, 2, 7, 10}[below(5)]))
	}
	name := func() string { return awkwardNames[below(len(awkwardNames))] }
	m := &model.Model{Name: name()}
	for _, name := range rapid.Permutation(awkwardNames).Draw(t, "names")[:3] {
		m.AddVariable(model.Variable{Name: name, Lower: number(2).Abs().Neg(), Upper: number(2).Abs().Ceil(), Integer: true})
	}
	terms := func() (terms []model.Term) {
		for range below(5) {
			terms = append(terms, model.Term{Variable: below(3), Coefficient: number(9)})
		}
		return terms
	}
	for range 1 + below(3) {
		m.Objectives = append(m.Objectives, model.Objective{
			Name: name(), Unit: []string{"", "€"}[below(2)], Sense: model.Sense(below(2)), Terms: terms(), Constant: number(5),
		})
	}
	for range below(4) {
		lower := []model.Number{model.Inf(-1), number(9).Abs().Neg(), number(2), {}}[below(4)]
		upper := []model.Number{model.Inf(1), number(9).Abs(), number(9).Abs(), {}}[below(4)]
		m.Rows = append(m.Rows, model.Row{Name: name(), Terms: terms(), Lower: lower, Upper: upper})
	}
	return m
}

var exportNames = []string{"m.mop", "m.mps", "m.lp"}

func mustWrite(t rapid.TB, path string, m *model.Model) string {
	t.Helper()
	if _, err := Write(path, m); err != nil {
		t.Fatal(err)
	}
	return path
}

func names(m *model.Model) (objectives, variables []string) {
	for _, o := range m.Objectives {
		objectives = append(objectives, fmt.Sprint(o.Sense, o.Name, o.Unit))
	}
	for _, v := range m.Variables {
		variables = append(variables, v.Name)
	}
	slices.Sort(variables)
	return objectives, variables
}

func TestExportAndImportKeepFrontSensesAndNames(t *testing.T) {
	folder, points := t.TempDir(), 0
	rapid.Check(t, func(t *rapid.T) {
		m := randomModel(t)
		want := front(m, -2, 2)
		points += len(want)
		objectives, variables := names(m)
		for _, name := range append(exportNames, "m.lp.gz") {
			in := mustRead(t, mustWrite(t, filepath.Join(folder, name), m))
			gotObjectives, gotVariables := names(in.Model)
			if got := front(in.Model, -3, 3); !slices.Equal(got, want) || len(in.Warnings) > 0 ||
				!slices.Equal(gotObjectives, objectives) || !slices.Equal(gotVariables, variables) {
				t.Fatalf("as %s: %q\nbecame %q\nwith the front %v for %v, and the warnings %q", name, spell(m), spell(in.Model),
					got, want, in.Warnings)
			}
		}
	})
	if points < 60 {
		t.Errorf("only %d points were compared", points)
	}
}

func TestExportKeepsEveryKindOfBound(t *testing.T) {
	third, sides := model.Int(1).Div(model.Int(3)),
		[]model.Number{model.Inf(-1), model.Int(-2), {}, model.Int(1), model.Inf(1)}
	m := &model.Model{Objectives: []model.Objective{{Name: "o"}}}
	for _, lower := range sides[:4] {
		for _, upper := range sides[1:] {
			for _, integer := range []bool{false, true} {
				m.AddVariable(model.Variable{Name: fmt.Sprint("x", len(m.Variables)), Lower: lower, Upper: upper, Integer: integer})
			}
		}
	}
	want := append(spell(m), "y_bound: 3 y in 1..inf", "real y 0..inf")
	m.AddVariable(model.Variable{Name: "y", Lower: third, Upper: model.Inf(1)})
	slices.Sort(want)
	for _, name := range exportNames {
		in := mustRead(t, mustWrite(t, filepath.Join(t.TempDir(), name), m))
		if got := slices.Sorted(slices.Values(spell(in.Model))); !slices.Equal(got, want) || len(in.Warnings) > 0 {
			t.Errorf("%s gives %q with the warnings %q", name, got, in.Warnings)
		}
	}
}

func TestOtherSolversSeeAReversedObjectiveWithoutTheNotes(t *testing.T) {
	m := mustRead(t, filepath.Join("testdata", "mix.lp")).Model
	m.Objectives[1].Sense = model.Min
	for name, want := range map[string]string{
		"m.mop": "max minus_obj2: 1 x1, -4 x2, -1 x3; 0", "m.mps": "min obj2: -1 x1, 4 x2, 1 x3; 0",
		"m.lp": "min obj2: -1 x1, 4 x2, 1 x3; 0",
	} {
		path := filepath.Join(t.TempDir(), name)
		warnings, err := Write(path, m)
		if err != nil || (len(warnings) == 1) != (name == "m.mop") {
			t.Fatalf("%s: warnings %q, error %v", name, warnings, err)
		}
		content, _ := os.ReadFile(path)
		bare := regexp.MustCompile(`(?m)^[*\\].*\n`).ReplaceAllString(string(content), "")
		if got := spell(mustRead(t, save(t, t.TempDir(), name, bare)).Model); got[1] != want {
			t.Errorf("%s has %q, want %q", name, got[1], want)
		}
	}
}

func TestExportRefusesWhatCannotBeReadBack(t *testing.T) {
	m, folder := mustRead(t, filepath.Join("testdata", "mix.lp")).Model, t.TempDir()
	_, err := Write(filepath.Join(folder, "m.vlp"), m)
	checkFaults(t, err, "end the name in .mop, .mps or .lp")
	m.Rows[0].Upper = model.Float(1e25)
	_, err = Write(filepath.Join(folder, "m.lp"), m)
	checkFaults(t, err, "r1 has a bound of 1e20 or more")
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("%v was written", left)
	}
}

func TestReferenceModelsSurviveExport(t *testing.T) {
	folder := os.Getenv("ECOFRONT_REFERENCE")
	if folder == "" {
		t.Skip("ECOFRONT_REFERENCE does not name the folder of reference problems")
	}
	paths, _ := filepath.Glob(filepath.Join(folder, "*", "*.??p"))
	for _, path := range paths {
		m := mustRead(t, path).Model
		again := mustRead(t, mustWrite(t, filepath.Join(t.TempDir(), "m.mop"), m)).Model
		if !slices.Equal(spell(m), spell(again)) {
			t.Errorf("%s changed", path)
		}
	}
	if len(paths) == 0 {
		t.Errorf("%s has no model file", folder)
	}
}

func TestExportAvoidsWhatSomeSolversRefuse(t *testing.T) {
	m := &model.Model{Objectives: []model.Objective{{Name: "eel", Constant: model.Int(4)}}}
	m.AddVariable(model.Variable{Name: "EEx", Upper: model.Int(1)})
	for name, refused := range map[string]string{
		"m.mps": `OBJSENSE|(?i: ee)|RHS +\S*eel`, "m.mop": `OBJSENSE`, "m.lp": `Subject To\s+Bounds|(?i: ee)`,
	} {
		content, _ := os.ReadFile(mustWrite(t, filepath.Join(t.TempDir(), name), m))
		if found := regexp.MustCompile(refused).Find(content); found != nil {
			t.Errorf("%s has %q:\n%s", name, found, content)
		}
	}
}

func TestGLPKFindsTheBestValue(t *testing.T) {
	program, err := exec.LookPath("glpsol")
	if err != nil {
		t.Skip("glpsol is not installed")
	}
	folder := t.TempDir()
	reported := regexp.MustCompile(`(?m)^s mip \d+ \d+ o (\S+)$`)
	for seed := range 30 {
		m, want := solvableModel(seed)
		for name, option := range map[string]string{"m.lp": "--lp", "m.mps": "--freemps"} {
			if name == "m.mps" && m.Objectives[0].Sense == model.Max { // glpsol knows no OBJSENSE
				continue
			}
			path, solution := mustWrite(t, filepath.Join(folder, name), m), filepath.Join(t.TempDir(), "solution")
			log, err := exec.CommandContext(t.Context(), program, option, path, "--write", solution).CombinedOutput()
			result, _ := os.ReadFile(solution)
			match := reported.FindSubmatch(result)
			if match == nil {
				t.Fatalf("glpsol failed (%v) on %q\n%s", err, spell(m), log)
			}
			if got, _ := strconv.ParseFloat(string(match[1]), 64); math.Abs(got-want) > 1e-6 {
				t.Fatalf("glpsol finds %v for %v in %s of %q", got, want, name, spell(m))
			}
		}
	}
}

// solvableModel returns a random model with one objective, named first, and its best value.
// It is an example, since shrinking would start another solver for every step.
func solvableModel(seed int) (*model.Model, float64) {
	for ; ; seed += 100 {
		m := rapid.Custom(randomModel).Example(seed)
		first := &m.Objectives[0]
		first.Name, first.Constant = "first", first.Constant.Ceil()
		for i := range first.Terms { // whole, so that it is written unscaled
			first.Terms[i].Coefficient = first.Terms[i].Coefficient.Ceil()
		}
		m.Objectives = m.Objectives[:1]
		if best := front(m, -2, 2); len(best) > 0 {
			value, _ := strconv.ParseFloat(strings.Trim(best[0], "[]"), 64)
			return m, value
		}
	}
}

// highsProgram finds the command-line HiGHS, on the path or in the Python package highsbox.
func highsProgram(t *testing.T) string {
	t.Helper()
	if folder, err := exec.Command("python3", "-c",
		"import highsbox; print(highsbox.highs_dist_dir())").Output(); err == nil {
		return filepath.Join(strings.TrimSpace(string(folder)), "bin", "highs")
	}
	program, err := exec.LookPath("highs")
	if err != nil && os.Getenv("ECOFRONT_REQUIRE_HIGHS") != "" {
		t.Fatal("HiGHS is required, but not installed")
	} else if err != nil {
		t.Skip("HiGHS is not installed; run: pip install highsbox")
	}
	return program
}

// The cuts remove from a file all objectives but the first, which is named first.
var cuts = []*regexp.Regexp{
	regexp.MustCompile(`(?m)^ second: Priority.*\n(  .*\n)+`),
	regexp.MustCompile(`(?m)^ +\S+ +(minus_)?second( .*)?\n`),
	regexp.MustCompile(`(?m) multi-objectives| Priority=.*|( +1){2}( +0){2}$`),
}

func cutToFirstObjective(text string) string {
	for _, cut := range cuts {
		text = cut.ReplaceAllString(text, "")
	}
	return text
}

func TestHiGHSFindsTheBestValueOfTheFirstObjective(t *testing.T) {
	program, folder := highsProgram(t), t.TempDir()
	reported := regexp.MustCompile(`(?m)^Objective (\S+)$`)
	for seed := range 15 {
		m, want := solvableModel(seed)
		first := m.Objectives[0]
		m.Objectives = append(m.Objectives,
			model.Objective{Name: "second", Sense: model.Max, Terms: first.Terms, Constant: model.Int(1)})
		for _, name := range exportNames {
			content, _ := os.ReadFile(mustWrite(t, filepath.Join(folder, name), m))
			cut := save(t, folder, "cut"+strings.Replace(filepath.Ext(name), "mop", "mps", 1),
				cutToFirstObjective(string(content)))
			solution := filepath.Join(t.TempDir(), "solution")
			run := exec.CommandContext(t.Context(), program, "--solution_file", solution, cut)
			run.Dir = folder
			// highsbox's program does not know its library's place
			libraries := filepath.Join(filepath.Dir(program), "..", "lib")
			run.Env = append(os.Environ(), "LD_LIBRARY_PATH="+libraries, "DYLD_LIBRARY_PATH="+libraries)
			log, err := run.CombinedOutput()
			result, _ := os.ReadFile(solution)
			match := reported.FindSubmatch(result)
			if match == nil {
				t.Fatalf("HiGHS failed (%v) on\n%s\n%s", err, content, log)
			}
			if got, _ := strconv.ParseFloat(string(match[1]), 64); math.Abs(got-want) > 1e-6 {
				t.Fatalf("HiGHS finds %v for %v in\n%s", got, want, content)
			}
		}
	}
}
