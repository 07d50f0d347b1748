package engine

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"text/tabwriter"

	"github.com/ecofront/ecofront/engine/model"
)

// publishedPoints reads a file of points from the reference folder.
func publishedPoints(t testing.TB, name string) [][]model.Number {
	t.Helper()
	folder := os.Getenv("ECOFRONT_REFERENCE")
	if folder == "" {
		t.Skip("ECOFRONT_REFERENCE does not name the folder of reference problems")
	}
	text, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	return parsePoints(t, string(text))
}

// parsePoints reads points such as "1,2 3,4/5".
func parsePoints(t testing.TB, text string) (points [][]model.Number) {
	t.Helper()
	for line := range strings.FieldsSeq(text) {
		var y []model.Number
		for field := range strings.SplitSeq(line, ",") {
			v, err := model.Parse(field)
			if err != nil {
				t.Fatal(err)
			}
			y = append(y, v)
		}
		points = append(points, y)
	}
	return points
}

func analysed(t testing.TB, points [][]model.Number, sense model.Sense) *Front {
	t.Helper()
	senses := make([]model.Sense, len(points[0]))
	for i := range senses {
		senses[i] = sense
	}
	front, _, err := Analyse(t.Context(), points, senses)
	if err != nil {
		t.Fatal(err)
	}
	return front
}

func countPoints(front *Front, member func(Point) bool) model.Number {
	var count int64
	for _, p := range front.Points {
		if member(p) {
			count++
		}
	}
	return model.Int(count)
}

// figures returns a row of the table in TestFiguresOfTheThesis.
func figures(front *Front) []model.Number {
	i := front.Indicators
	return []model.Number{
		model.Int(int64(len(front.Points))),
		countPoints(front, func(p Point) bool { return p.Partition == Poly }),
		countPoints(front, func(p Point) bool { return p.Support == Extreme }),
		countPoints(front, func(p Point) bool { return p.Partition == Poly || p.Support == Extreme }),
		model.Int(*i.FeasibleBoxes), model.Int(*i.IrredundantBoxes), *i.Spread,
		*i.Coverage.PolyBound, *i.Coverage.Poly, *i.Coverage.Extreme, *i.Coverage.PolyExtreme,
	}
}

// TestFiguresOfTheThesis recomputes the means of Tables 1 to 6 over the ten published fronts of
// each size, and prints them with -v. docs/partitions.md lists where the thesis prints others.
func TestFiguresOfTheThesis(t *testing.T) {
	table := tabwriter.NewWriter(t.Output(), 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table,
		"family\tpoints\tpoly\textreme\tunion\tfeasible\tirredundant\tspread\tpoly bound\tcoverage: poly\textreme\tunion\t")
	for _, row := range []struct {
		family string
		size   int
		sense  model.Sense
		want   string
	}{
		{"assignment", 5, model.Min, "14.1 10 7.5 10.2 39.7 11.6 43.9 37.1 7.2 11.6 7.2"},
		{"assignment", 10, model.Min, "176.8 53.3 39 65.1 4980.6 147.5 106.3 104.6 21.8 23.4 14.3"},
		{"knapsack", 10, model.Max, "9.8 8.3 5 8.3 37.4 9.7 1572.8 1189.5 166 541.1 166"},
		{"knapsack", 20, model.Max, "38 25.8 14.1 26.9 364.1 54 2500.5 2104.9 342.3 634.1 327.6"},
		{"knapsack", 30, model.Max, "115.8 51 26.2 54 3828.5 168.3 4082.9 3674.7 552.4 835.3 505.8"},
	} {
		const instances = 10
		means := make([]model.Number, len(strings.Fields(row.want)))
		for n := range instances {
			points := publishedPoints(t, fmt.Sprintf("%s/p3-n%d-%d.front", row.family, row.size, n+1))
			for column, v := range figures(analysed(t, points, row.sense)) {
				means[column] = means[column].Add(v.Div(model.Int(instances)))
			}
		}
		got := strings.Trim(fmt.Sprint(means), "[]")
		fmt.Fprintf(table, "%s %d\t%s\t\n", row.family, row.size, strings.ReplaceAll(got, " ", "\t"))
		if got != row.want {
			t.Errorf("%s %d:\n got %s\nwant %s", row.family, row.size, got, row.want)
		}
	}
	if err := table.Flush(); err != nil {
		t.Fatal(err)
	}
}

func TestClassifyAffordsEveryIndicatorOfTheLargestPublishedFronts(t *testing.T) {
	for _, name := range benchmarkFronts[1:3] {
		front, senses := unclassified(t, name)
		classify(t.Context(), front, senses, 2)
		if i := front.Indicators; i.Hypervolume == nil || i.FeasibleBoxes == nil || i.IrredundantBoxes == nil ||
			i.Coverage.PolyBound == nil {
			t.Errorf("%s lacks an indicator: %+v, %+v", name, i, i.Coverage)
		}
	}
}

func unclassified(t testing.TB, name string) (*Front, []model.Sense) {
	front := &Front{Status: Complete, Subset: PointsAll}
	for _, y := range publishedPoints(t, name+".front") {
		front.Points = append(front.Points, Point{Values: y})
	}
	return front, slices.Repeat([]model.Sense{senseOfFamily(name)}, len(front.Points[0].Values))
}

var benchmarkFronts = []string{
	"knapsack/p3-n30-1", "knapsack/p3-n100-1", "assignment/p3-n50-1", "knapsack/p4-n30-1", "knapsack/p5-n20-1",
	"lp/10-12-857-a",
}

func senseOfFamily(name string) model.Sense {
	if strings.HasPrefix(name, "knapsack") {
		return model.Max
	}
	return model.Min
}

func BenchmarkAnalyse(b *testing.B) {
	for _, name := range benchmarkFronts[:5] {
		b.Run(name, func(b *testing.B) {
			points := publishedPoints(b, name+".front")
			for b.Loop() {
				analysed(b, points, senseOfFamily(name))
			}
		})
	}
}

func BenchmarkClassify(b *testing.B) {
	for _, name := range benchmarkFronts {
		b.Run(name, func(b *testing.B) {
			front, senses := unclassified(b, name)
			for b.Loop() {
				classify(b.Context(), front, senses, 2)
			}
		})
	}
}
