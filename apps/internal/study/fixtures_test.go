package study

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/reports/result"
)

const processes = `Material,Step,Procedure,Mode,Scrap rate,Capacity,Fixed cost,Labour cost,Consumables cost,Time
steel,1,cutting,manual,0.1,20,10,40,30,9
steel,1,cutting,automatic,0.02,60,150,5,30,2
steel,2,welding,manual,0.2,15,12,60,10,14
steel,2,welding,automatic,0.05,50,300,8,12,3
wood,1,gluing,manual,0.05,10,4,35,20,31
`

// pool is a random scenario study, small enough to enumerate.
type pool struct {
	// scores and ratings are indexed by option; options 3f to 3f+2 belong to factor f.
	scores  [][2]int
	ratings [][]int
}

func TestMain(m *testing.M) {
	if errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")) != nil {
		panic("rapid lacks a flag")
	}
	m.Run()
}

// dice are a seeded generator for a fixed example, or drawn for a property.
type dice interface{ IntN(n int) int }

type drawn struct{ *rapid.T }

func (d drawn) IntN(n int) int { return rapid.IntRange(0, n-1).Draw(d.T, "n") }

func newPool(r dice, factors int) pool {
	var p pool
	for a := range 3 * factors {
		p.scores, p.ratings = append(p.scores, [2]int{r.IntN(9), r.IntN(9) - 3}), append(p.ratings, nil)
		for range a / 3 * 3 {
			p.ratings[a] = append(p.ratings[a], 1+r.IntN(5))
		}
	}
	return p
}

func (p pool) files() map[string]string {
	options, ratings := "Factor,Option,eco,env\n", "Factor A,Option A,Factor B,Option B,Rating\n"
	for a, s := range p.scores {
		options += fmt.Sprintf("F%d,o%d,%d,%v\n", a/3, a, s[0], float64(s[1])/4)
		for b, rating := range p.ratings[a] {
			ratings += fmt.Sprintf("F%d,o%d,F%d,o%d,%d\n", b/3, b, a/3, a, rating)
		}
	}
	return map[string]string{"options.csv": options, "consistency.csv": ratings}
}

// bundles returns the consistency, eco and env of every bundle.
func (p pool) bundles(chosen ...int) [][3]float64 {
	if next := 3 * len(chosen); next < len(p.scores) {
		var all [][3]float64
		for a := next; a < next+3; a++ {
			all = append(all, p.bundles(append(chosen[:len(chosen):len(chosen)], a)...)...)
		}
		return all
	}
	var values [3]float64
	for n, a := range chosen {
		values[1], values[2] = values[1]+float64(p.scores[a][0]), values[2]+float64(p.scores[a][1])/4
		for _, b := range chosen[:n] {
			values[0] += float64(p.ratings[a][b])
		}
	}
	return [][3]float64{values}
}

// tryOpen writes a study of the folder's tables and opens it.
func tryOpen(t testing.TB, tables map[string]string, lines ...string) (*Study, error) {
	t.Helper()
	dir := t.TempDir()
	write := func(name, content string) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for name, content := range tables {
		write(name, content)
	}
	write(FileName, "data: .\n"+strings.Join(lines, "\n"))
	return Open(Request{Path: dir})
}

func open(t testing.TB, tables map[string]string, lines ...string) *Study {
	t.Helper()
	s, err := tryOpen(t, tables, lines...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func solved(t testing.TB, s *Study) *result.Result {
	t.Helper()
	r, failures := s.Solve(t.Context(), Watcher{})
	if len(failures) > 0 {
		t.Fatal(failures)
	}
	return r
}

func factory(table string) map[string]string { return map[string]string{"processes.csv": table} }

func asJSON(t testing.TB, value any) string {
	t.Helper()
	text, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
