package scenario_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/scenario"
)

// thesisPool is Example 8.1.
func thesisPool() scenario.Pool {
	pool := scenario.Pool{Options: []scenario.Option{
		{Factor: "Storage", Name: "pump storage"}, {Factor: "Storage", Name: "compressed air reservoir"},
		{Factor: "Source", Name: "generator"}, {Factor: "Source", Name: "fuel cell"},
		{Factor: "Source", Name: "photovoltaic cell"},
		{Factor: "Turbine", Name: "water turbine"}, {Factor: "Turbine", Name: "steam turbine"},
	}}
	for a, row := range [][]int64{
		{0, 0, 3, 5, 1, 2, 4},
		{0, 0, 2, 4, 2, 5, 3},
		{0, 0, 0, 0, 0, 2, 3},
		{0, 0, 0, 0, 0, 3, 2},
		{0, 0, 0, 0, 0, 4, 1},
	} {
		for b, rating := range row {
			if rating != 0 {
				pool.Ratings = append(pool.Ratings,
					scenario.Rating{OptionA: pool.Options[a].Name, OptionB: pool.Options[b].Name, Value: model.Int(rating)})
			}
		}
	}
	return pool
}

// randomPool names option j of factor i "oi.j", and draws every number from the values.
func randomPool(random *rand.Rand, sizes []int, scores int, values ...float64) scenario.Pool {
	draw := func() model.Number { return model.Float(values[random.IntN(len(values))]) }
	var pool scenario.Pool
	for i := range scores {
		pool.Scores = append(pool.Scores, fmt.Sprint("score", i))
	}
	for f, size := range sizes {
		earlier := pool.Options
		for j := range size {
			o := scenario.Option{Factor: fmt.Sprint("f", f), Name: fmt.Sprintf("o%d.%d", f, j)}
			for range scores {
				o.Scores = append(o.Scores, draw())
			}
			for _, other := range earlier {
				pool.Ratings = append(pool.Ratings, scenario.Rating{OptionA: other.Name, OptionB: o.Name, Value: draw()})
			}
			pool.Options = append(pool.Options, o)
		}
	}
	return pool
}

func must[T any](value T, err error) func(rapid.TB) T {
	return func(t rapid.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func settings(t testing.TB, assignments ...string) (s data.Settings) {
	t.Helper()
	for _, a := range assignments {
		s = append(s, must(data.ParseSetting("--set", a))(t))
	}
	return s
}

// read goes from sheets to a problem, as a study does.
func read(sheets []data.Sheet, parameters data.Settings) (*scenario.Problem, []string, error) {
	tables, notes, err := scenario.TablesFor(sheets, parameters)
	if err != nil {
		return nil, nil, err
	}
	p, err := scenario.Load(tables, parameters)
	return p, notes, err
}

func open(t testing.TB, path string, assignments ...string) *scenario.Problem {
	t.Helper()
	p, _, err := read(must(data.Read(path))(t).Sheets, settings(t, assignments...))
	return must(p, err)(t)
}

// csvSheets parses pairs of a file's name and its text.
func csvSheets(t testing.TB, namesAndTexts ...string) (sheets []data.Sheet) {
	t.Helper()
	for i := 0; i < len(namesAndTexts); i += 2 {
		sheets = append(sheets,
			must(data.Parse(namesAndTexts[i]+".csv", []byte(strings.TrimPrefix(namesAndTexts[i+1], "\n"))))(t)...)
	}
	return sheets
}

func solve(t testing.TB, p *scenario.Problem, options engine.Options) *engine.Front {
	t.Helper()
	options.Search = p
	return must(engine.Solve(t.Context(), p.Model(), options))(t)
}

func text(values []model.Number) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(values), "[]"), " ", ",")
}

func points(front *engine.Front) (texts []string) {
	for _, point := range front.Points {
		texts = append(texts, text(point.Values))
	}
	return texts
}

func reference(t testing.TB, path ...string) string {
	t.Helper()
	folder := os.Getenv("ECOFRONT_REFERENCE")
	if folder == "" {
		t.Skip("ECOFRONT_REFERENCE does not name the folder of reference problems")
	}
	return filepath.Join(folder, filepath.Join(path...))
}
