package reports

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/owned"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// sphere returns a result whose points lie just inside a sphere, so that few dominate others and
// few are extreme. Each has a solution of about 30 variables.
func sphere(t testing.TB, title string, objectives, size int) *result.Result {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	m := &model.Model{}
	for j := range 60 {
		m.AddVariable(model.Variable{Name: fmt.Sprint("x", j)})
	}
	for i := range objectives {
		m.Objectives = append(m.Objectives, model.Objective{Name: fmt.Sprint("gain ", i+1), Sense: model.Max})
	}
	points := make([][]model.Number, size)
	for n := range points {
		direction, length := make([]float64, objectives), 0.0
		for i := range direction {
			direction[i] = math.Abs(random.NormFloat64())
			length = math.Hypot(length, direction[i])
		}
		for _, v := range direction {
			points[n] = append(points[n], model.Int(int64((1e5-200*random.Float64())*v/length)))
		}
	}
	front, _, err := engine.Analyse(t.Context(), points, slices.Repeat([]model.Sense{model.Max}, objectives))
	if err != nil {
		t.Fatal(err)
	}
	for n := range front.Points {
		var solution model.Solution
		for j := range m.Variables {
			if random.IntN(2) == 0 {
				solution = append(solution, model.Value{Variable: j, Value: model.Int(1)})
			}
		}
		front.Points[n].Solutions = []model.Solution{solution}
	}
	return &result.Result{
		Format: result.Format, Title: title, Created: time.Date(2020, 1, 2, 3, 4, 5, 0, time.UTC),
		Cases: []result.Case{result.NewCase("base", m, front, nil)},
	}
}

func write(t testing.TB, dir string, r *result.Result, formats ...Format) Written {
	t.Helper()
	written, err := Write(dir, r, Options{Formats: formats})
	if err != nil {
		t.Fatal(err)
	}
	return written
}

// contents returns all files below dir, by their names with slashes.
func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := os.ReadFile(filepath.Join(dir, name))
		files[name] = string(content)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

const recordFile = ".ecofront-written.json"

func expectFiles(t *testing.T, dir, want string) {
	t.Helper()
	got := strings.Join(slices.Sorted(maps.Keys(contents(t, dir))), " ")
	if want = recordFile + " " + want; got != want {
		t.Errorf("the folder holds %s, want %s", got, want)
	}
}

func put(t *testing.T, path, content string) {
	t.Helper()
	err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o600))
	if err != nil {
		t.Fatal(err)
	}
}

func TestASavedResultGivesTheSameReports(t *testing.T) {
	first, second := t.TempDir(), t.TempDir()
	written := write(t, first, sphere(t, "Study", 2, 1))
	expectFiles(t, first,
		"charts/.written.json charts/front.png front.csv report.html report.pdf result.json results.xlsx")
	if len(written.Files) != 6 || len(written.Warnings) > 0 {
		t.Errorf("got %+v", written)
	}
	write(t, first, sphere(t, "Study", 3, 30), PDF, SVG)
	before := contents(t, first)
	saved, err := result.Read(strings.NewReader(before[resultFile]))
	if err != nil {
		t.Fatal(err)
	}
	write(t, second, saved, PDF, SVG)
	for name, content := range contents(t, second) {
		if content != before[name] && name != recordFile {
			t.Errorf("%s differs", name)
		}
	}
}

func TestAFailedWriteLeavesTheEarlierReportsWhole(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, sphere(t, "Earlier", 2, 5), PDF, CSV)
	put(t, filepath.Join(dir, chartFolder), "a file where the charts must go, which are stored last")
	before := contents(t, dir)
	for cause, options := range map[string]Options{
		"cannot write": {Formats: []Format{PDF, CSV, SVG}},
		"damaged":      {Domain: func(int) (Domain, error) { return nil, errors.New("damaged") }},
		`"pdf"`:        {Formats: []Format{"pfd"}},
	} {
		if _, err := Write(dir, sphere(t, "Later", 2, 9), options); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got the error %v, want %s", err, cause)
		}
		if !maps.Equal(contents(t, dir), before) {
			t.Errorf("%s: the folder has changed", cause)
		}
	}
}

func TestAPanicOfARendererIsAnError(t *testing.T) {
	var work renderer
	work.start("report.pdf", func(io.Writer) error { panic("out of range") })
	if err := work.group.Wait(); err == nil || err.Error() != "cannot make report.pdf: out of range" {
		t.Errorf("got %v", err)
	}
}

func TestOnlyOwnStaleChartsGo(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, sphere(t, "Earlier", 3, 30), SVG, CSV)
	put(t, filepath.Join(dir, chartFolder, "mine.svg"), contents(t, dir)["charts/weights.svg"])
	put(t, filepath.Join(dir, chartFolder, "space.svg"), "edited")
	later := sphere(t, "Later", 2, 1)
	if err := os.Chtimes(filepath.Join(dir, "front.csv"), time.Time{}, later.Created.Add(-time.Hour)); err != nil {
		t.Fatal(err)
	}
	if written := write(t, dir, later, SVG); len(written.Warnings) != 1 ||
		!strings.Contains(written.Warnings[0], "earlier result: front.csv") {
		t.Errorf("the warnings are %q", written.Warnings)
	}
	expectFiles(t, dir, "charts/.written.json charts/front.svg charts/mine.svg charts/space.svg front.csv result.json")

	write(t, dir, later, PNG) // the same result, whose charts are not stale
	expectFiles(t, dir,
		"charts/.written.json charts/front.png charts/front.svg charts/mine.svg charts/space.svg front.csv result.json")
	write(t, dir, sphere(t, "Last", 2, 1), CSV)
	expectFiles(t, dir, "charts/mine.svg charts/space.svg front.csv result.json")
}

func TestAFolderWithoutARecordLosesNoReport(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, sphere(t, "Earlier", 2, 1), CSV, SVG)
	before := contents(t, dir)
	if err := os.Remove(filepath.Join(dir, recordFile)); err != nil { // as the first release left its folders
		t.Fatal(err)
	}
	written := write(t, dir, sphere(t, "Later", 2, 2), CSV, SVG)
	after := contents(t, dir)
	if after["front.kept-1.csv"] != before["front.csv"] || after["result.kept-1.json"] != before[resultFile] {
		t.Errorf("the folder holds %q", slices.Sorted(maps.Keys(after)))
	}
	if len(written.Warnings) != 2 { // the charts are known from their own ledger
		t.Errorf("the warnings are %q", written.Warnings)
	}
	put(t, filepath.Join(dir, chartFolder, "front.svg"), "edited")
	written = write(t, dir, sphere(t, "Last", 2, 1), CSV, SVG)
	if contents(t, dir)["charts/front.kept-1.svg"] != "edited" || len(written.Warnings) != 1 {
		t.Errorf("an edited chart gives %q", written.Warnings)
	}
}

func TestTheLedgerReachesNothingOutsideItsFolder(t *testing.T) {
	dir := t.TempDir()
	put(t, filepath.Join(dir, "notes.txt"), "mine")
	put(t, filepath.Join(dir, chartFolder, ledgerFile),
		fmt.Sprintf(`{"charts": {"../notes.txt": %q}}`, owned.Checksum([]byte("mine"))))
	write(t, dir, sphere(t, "Study", 2, 1), CSV)
	expectFiles(t, dir, "front.csv notes.txt result.json")
}

func TestInputsAreNeverOverwritten(t *testing.T) {
	dir, r := t.TempDir(), sphere(t, "Study", 2, 1)
	for name, format := range map[string]Format{"front.csv": CSV, "results.xlsx": XLSX, "charts/front.svg": SVG,
		resultFile: CSV} {
		put(t, filepath.Join(dir, name), "input")
		_, err := Write(dir, r, Options{Formats: []Format{format}, Inputs: []string{dir + "/./" + name}})
		if _, refused := errors.AsType[data.Faults](err); refused == (name == resultFile) ||
			contents(t, dir)[name] != "input" {
			t.Errorf("%s: got %v, and it holds %.20q", name, err, contents(t, dir)[name])
		}
	}
}

func TestMissingGlyphsWarn(t *testing.T) {
	for _, format := range []Format{PDF, SVG} {
		written := write(t, t.TempDir(), sphere(t, "Dünnschicht 😀", 2, 1), format)
		if len(written.Warnings) != 1 || !strings.Contains(written.Warnings[0], "lacks U+1F600 '😀',") {
			t.Errorf("%s: the warnings are %q", format, written.Warnings)
		}
	}
}

func TestChartNamesAreSafeAndDistinct(t *testing.T) {
	taken := stems{}
	for _, c := range [][2]string{
		{"wages up 20 % front", "wages-up-20-front"}, {"Wages: up 20 front", "wages-up-20-front-2"},
		{`../..\a:b*?"<>|. `, "a-b"}, {"CON", "con-chart"}, {"com¹", "com1-chart"}, {"", "chart"}, {"?", "chart-2"},
		{"Dünn", "dünn"}, {"DU\u0308NN", "dünn-2"},
		{strings.Repeat("ж", 200) + " front", strings.Repeat("ж", 25) + "-" + strings.Repeat("ж", 18) + "-front"},
	} {
		if got := taken.claim(c[0]); got != c[1] {
			t.Errorf("%q becomes %q, want %q", c[0], got, c[1])
		}
	}
}

// BenchmarkWrite writes all default reports of a large front, and reports the size of the PDF.
func BenchmarkWrite(b *testing.B) {
	r, dir := sphere(b, "Study", 3, 26_600), b.TempDir()
	for b.Loop() {
		write(b, dir, r)
	}
	pdf, err := os.Stat(filepath.Join(dir, "report.pdf"))
	if err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(float64(len(r.Cases[0].Points)), "points")
	b.ReportMetric(float64(pdf.Size())/1e6, "MB-of-PDF")
}
