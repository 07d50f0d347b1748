package modelfile

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/engine/model"
)

func save(t testing.TB, folder, name, content string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func sample(t testing.TB, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func mustRead(t rapid.TB, path string) Input {
	t.Helper()
	in, err := Read(path)
	if err != nil {
		t.Fatal(err)
	}
	if err := in.Model.Validate(); err != nil {
		t.Fatal(err)
	}
	return in
}

// spell writes a model with a line for each objective, row and variable.
func spell(m *model.Model) []string {
	sum := func(terms []model.Term) string {
		var parts []string
		for _, t := range terms {
			parts = append(parts, fmt.Sprint(t.Coefficient, " ", m.Variables[t.Variable].Name))
		}
		return strings.Join(parts, ", ")
	}
	var lines []string
	for _, o := range m.Objectives {
		lines = append(lines, fmt.Sprintf("%v %s: %s; %v", o.Sense, o.Name, sum(o.Terms), o.Constant))
	}
	for _, r := range m.Rows {
		lines = append(lines, fmt.Sprintf("%s: %s in %v..%v", r.Name, sum(r.Terms), r.Lower, r.Upper))
	}
	for _, v := range m.Variables {
		lines = append(lines,
			fmt.Sprintf("%s %s %v..%v", map[bool]string{true: "int", false: "real"}[v.Integer], v.Name, v.Lower, v.Upper))
	}
	return lines
}

// reading is a file and what must come of it: lines of spell and the one warning, or the faults.
type reading struct {
	name, text string
	lines      []string
	warning    string
	faults     []string
}

func checkReadings(t *testing.T, file string, readings []reading) {
	t.Helper()
	for _, r := range readings {
		t.Run(r.name, func(t *testing.T) {
			in, err := Read(save(t, t.TempDir(), file, r.text))
			if r.faults != nil {
				checkFaults(t, err, r.faults...)
				return
			} else if err != nil {
				t.Fatal(err)
			}
			got := spell(in.Model)
			for _, line := range r.lines {
				if !slices.Contains(got, line) {
					t.Errorf("no line %q in\n%s", line, strings.Join(got, "\n"))
				}
			}
			if all := strings.Join(in.Warnings, "\n"); !strings.Contains(all, r.warning) ||
				len(in.Warnings) != min(1, len(r.warning)) {
				t.Errorf("warnings %q, want %q", all, r.warning)
			}
		})
	}
}

func checkFaults(t *testing.T, err error, want ...string) {
	t.Helper()
	faults, ok := errors.AsType[data.Faults](err)
	if !ok || len(faults) != len(want) {
		t.Fatalf("got\n%v\nwant the faults %q", err, want)
	}
	for i, fault := range faults {
		if !strings.Contains(fault.String(), want[i]) || fault.Mend == "" {
			t.Errorf("got %q, want %q and a mend", fault, want[i])
		}
	}
}

// edit replaces pieces of a text, each of which must be there.
func edit(text string, pairs ...string) string {
	for pair := range slices.Chunk(pairs, 2) {
		if !strings.Contains(text, pair[0]) {
			panic("no " + pair[0] + " to replace")
		}
		text = strings.Replace(text, pair[0], pair[1], 1)
	}
	return text
}

// front enumerates the nondominated points among the whole solutions from lowest to highest.
func front(m *model.Model, lowest, highest int64) []string {
	evaluator := model.NewEvaluator(m)
	var points [][]model.Number
	var visit func(s model.Solution, j int)
	visit = func(s model.Solution, j int) {
		if j == len(m.Variables) {
			if point, err := evaluator.Evaluate(s); err == nil {
				points = append(points, point)
			}
			return
		}
		for x := lowest; x <= highest; x++ {
			if next := append(slices.Clip(s), model.Value{Variable: j, Value: model.Int(x)}); x == 0 {
				visit(s, j+1)
			} else if lowest < 0 || !overfull(m, next) {
				visit(next, j+1)
			}
		}
	}
	visit(nil, 0)
	var kept []string
	for _, p := range points {
		if !slices.ContainsFunc(points, func(q []model.Number) bool { return covers(m, q, p) && !covers(m, p, q) }) {
			kept = append(kept, fmt.Sprint(p))
		}
	}
	slices.Sort(kept)
	return slices.Compact(kept)
}

// overfull reports whether s exceeds a row that no further positive value can relieve.
func overfull(m *model.Model, s model.Solution) bool {
	return slices.ContainsFunc(m.Rows, func(r model.Row) bool {
		var sum model.Number
		for _, t := range r.Terms {
			if t.Coefficient.Sign() < 0 {
				return false
			}
			if i := slices.IndexFunc(s, func(v model.Value) bool { return v.Variable == t.Variable }); i >= 0 {
				sum = sum.Add(t.Coefficient.Mul(s[i].Value))
			}
		}
		return sum.Cmp(r.Upper) > 0
	})
}

func covers(m *model.Model, p, q []model.Number) bool {
	for i, o := range m.Objectives {
		if order := p[i].Cmp(q[i]); order != 0 && (order > 0) == (o.Sense == model.Min) {
			return false
		}
	}
	return true
}

// parse reads a text that is in no file.
func parse(path, text string) *draft.Draft {
	return formatOf(path).read(draft.Source{File: path, Text: text, Open: new(Input).opener(filepath.Dir(path))})
}
