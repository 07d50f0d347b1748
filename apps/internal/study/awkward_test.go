package study

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/data"
)

// awkwardNames are those that a reader might take for a total, a header, a sense or a number.
var awkwardNames = []string{
	"Total", "Average", "No.", "Value", "min", "# of sites", "2030", "Mittelwert", "Position", "Used", "Sum", "max",
	"Result", "ID", "total recycling",
}

// writing is one way to write down an input. Its zero value gives plain names in the given order.
type writing struct {
	t     *rapid.T
	names map[string]string
}

func drawWriting(t *rapid.T, plain ...string) writing {
	w := writing{t, map[string]string{}}
	awkward := rapid.Permutation(awkwardNames).Draw(t, "names")
	for i, name := range rapid.Permutation(plain).Draw(t, "renamed")[:rapid.IntRange(1, 3).Draw(t, "count")] {
		w.names[name] = awkward[i]
	}
	return w
}

func (w writing) order(count int) []int {
	order := make([]int, count)
	for i := range order {
		order[i] = i
	}
	if w.t == nil {
		return order
	}
	return rapid.Permutation(order).Draw(w.t, "order")
}

// table renames the cells, and reorders the rows below the header and the columns from..to.
func (w writing) table(rows [][]string, from, to int) string {
	columns, moved := w.order(to-from), [][]string{rows[0]}
	for _, r := range w.order(len(rows) - 1) {
		moved = append(moved, rows[1+r])
	}
	for r, row := range moved {
		moved[r] = slices.Clone(row)
		for i, c := range columns {
			moved[r][from+i] = row[from+c]
		}
	}
	return w.text(moved)
}

func (w writing) text(rows [][]string) string {
	var text strings.Builder
	out := csv.NewWriter(&text)
	for _, row := range rows {
		row = slices.Clone(row)
		for i, cell := range row {
			row[i] = cmp.Or(w.names[cell], cell)
		}
		_ = out.Write(row) // a strings.Builder does not fail
	}
	out.Flush()
	return text.String()
}

func cells(table string) (rows [][]string) {
	for line := range strings.Lines(table) {
		rows = append(rows, strings.Split(strings.TrimSpace(line), ","))
	}
	return rows
}

// frontOf returns the points with their objectives under the plain names, in no particular order.
func (w writing) frontOf(t *testing.T, s *Study) []string {
	plain := map[string]string{}
	for name, awkward := range w.names {
		plain[awkward] = name
	}
	c := solved(t, s).Cases[0]
	var front []string
	for _, p := range c.Points {
		var values []string
		for i, o := range c.Objectives {
			values = append(values, fmt.Sprint(o.Sense, " ", cmp.Or(plain[o.Name], o.Name), "=", p.Values[i]))
		}
		front = append(front, strings.Join(slices.Sorted(slices.Values(values)), " "))
	}
	return slices.Sorted(slices.Values(front))
}

// checkWritings demands the front of the plain writing, or a refusal that quotes an awkward name.
// draw makes an input, and returns the names in it and a function that writes it.
func checkWritings(t *testing.T, draw func(*rapid.T) ([]string, func(writing) map[string]string), study ...string) {
	read, refused := 0, 0
	rapid.Check(t, func(r *rapid.T) {
		names, write := draw(r)
		want := writing{}.frontOf(t, open(t, write(writing{}), study...))
		w := drawWriting(r, names...)
		files := write(w)
		s, err := tryOpen(t, files, study...)
		if err == nil {
			read++
			if got := w.frontOf(t, s); !slices.Equal(got, want) {
				r.Fatalf("%v\ngot  %q\nwant %q\n%q", files, got, want, s.Notes)
			}
			return
		}
		refused++
		faults, _ := errors.AsType[data.Faults](err)
		for _, name := range w.names {
			if slices.ContainsFunc(faults, func(f data.Fault) bool { return strings.Contains(f.Cause, name) }) {
				return
			}
		}
		r.Fatalf("%v\nthe refusal names no cause: %v", files, err)
	})
	t.Logf("%d read, %d refused", read, refused)
	if 4*refused > read {
		t.Errorf("%d writings were refused, and only %d read", refused, read)
	}
}

func drawNumber(t *rapid.T, least, most int) string {
	return strconv.Itoa(rapid.IntRange(least, most).Draw(t, "number"))
}

// matrix lays out ratings under factors and options. A triangle keeps each factor's options together.
func (w writing) matrix(factors, options []string, ratings [7][7]string, triangle bool) [][]string {
	columns, rows := w.order(len(options)), w.order(len(options))
	if triangle {
		slices.SortStableFunc(columns, func(a, b int) int { return strings.Compare(factors[a], factors[b]) })
		rows = columns
	}
	matrix := [][]string{{"", ""}, {"", ""}}
	for _, b := range columns {
		matrix[0], matrix[1] = append(matrix[0], factors[b]), append(matrix[1], options[b])
	}
	for _, a := range rows {
		row := []string{factors[a], options[a]}
		for _, b := range columns {
			if triangle && factors[b] > factors[a] {
				break
			}
			row = append(row, ratings[a][b])
		}
		matrix = append(matrix, row)
	}
	return matrix
}

func TestAwkwardScenariosKeepTheirFront(t *testing.T) {
	factors := []string{"Drive", "Drive", "Fuel", "Fuel", "Fuel", "Site", "Site"}
	options := []string{"belt", "chain", "gas", "oil", "wood", "north", "south"}
	checkWritings(t, func(t *rapid.T) ([]string, func(writing) map[string]string) {
		scores := [][]string{{"Factor", "Option", "eco", "jobs"}}
		list := [][]string{{"Factor A", "Option A", "Factor B", "Option B", "Rating"}}
		var ratings [7][7]string
		for a, option := range options {
			// Scores of 11 and more cannot pass for the rows' numbers, unless they happen to count up.
			scores = append(scores, []string{factors[a], option, drawNumber(t, 11, 19) + ".5", drawNumber(t, 0, 9) + ".25"})
			for b := range slices.Index(factors, factors[a]) {
				ratings[a][b] = drawNumber(t, 1, 5)
				ratings[b][a] = ratings[a][b]
				list = append(list, []string{factors[b], options[b], factors[a], option, ratings[a][b]})
			}
		}
		layout := rapid.SampledFrom([]string{"list", "matrix", "matrix with factors"}).Draw(t, "layout")
		// Without a table of options, nothing but the ratings tells an option from a total.
		alone := layout != "matrix" && rapid.Bool().Draw(t, "alone")
		triangle := rapid.Bool().Draw(t, "triangle")
		return append([]string{"eco", "jobs", "Fuel"}, options...), func(w writing) map[string]string {
			files := map[string]string{"options.csv": w.table(scores, 0, 4), "consistency.csv": w.table(list, 0, 5)}
			if alone {
				delete(files, "options.csv")
			}
			if layout == "list" {
				return files
			}
			matrix := w.matrix(factors, options, ratings, triangle)
			if layout == "matrix" {
				matrix = matrix[1:]
				for r := range matrix {
					matrix[r] = matrix[r][1:]
				}
			}
			files["consistency.csv"] = w.text(matrix)
			return files
		}
	})
}

func TestAwkwardModelsKeepTheirFront(t *testing.T) {
	checkWritings(t, func(t *rapid.T) ([]string, func(writing) map[string]string) {
		row := func(name string, rest ...string) []string {
			return append([]string{name, drawNumber(t, 1, 9), drawNumber(t, 1, 9), drawNumber(t, 1, 9)}, rest...)
		}
		rows := [][]string{
			{"", "oak", "ash", "elm", "Relation", "Limit"}, row("gain", "max", ""), row("waste", "min", ""),
			row("room", "<=", "12"), {"Type", "integer", "integer", "integer", "", ""}, {"Upper bound", "2", "1", "2", "", ""},
		}
		return []string{"oak", "ash", "elm", "gain", "waste", "room"}, func(w writing) map[string]string {
			return map[string]string{"model.csv": w.table(rows, 1, 4)}
		}
	}, "solver: builtin")
}

func TestAwkwardProcessesKeepTheirFront(t *testing.T) {
	checkWritings(t, func(*rapid.T) ([]string, func(writing) map[string]string) {
		rows := cells(processes)
		return []string{"steel", "wood", "cutting", "welding", "gluing"}, func(w writing) map[string]string {
			return factory(w.table(rows, 0, len(rows[0])))
		}
	}, "parameters: {frames: 20, batch_size: 10}")
}
