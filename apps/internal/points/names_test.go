package points

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	if errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")) != nil {
		panic("rapid lacks a flag")
	}
	m.Run()
}

func written(t *rapid.T, folder string, lines []string) string {
	path := filepath.Join(folder, "p.csv")
	if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// No row's numbers follow from the others, so each is a point whatever it is called.
func TestNamesAndOrderLoseNoPoint(t *testing.T) {
	folder := t.TempDir()
	awkward := rapid.SampledFrom(strings.Split("A,Total,Average,No.,Value,min,# of sites,2030,Plan,n/a", ","))
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.Permutation([][]int{{101, 977}, {230, 511}, {467, 389}, {853, 127}}).Draw(t, "points")
		names := rapid.SliceOfNDistinct(awkward, 4, 4, rapid.ID).Draw(t, "names")
		headers := rapid.SliceOfNDistinct(awkward, 2, 2, rapid.ID).Draw(t, "headers")
		layouts := []string{"%[1]v,%[2]v,%[3]v", "%[2]v,%[1]v,%[3]v", "%[2]v,%[3]v,%[1]v"}
		layout := rapid.SampledFrom(layouts).Draw(t, "layout")
		lines := []string{fmt.Sprintf(layout, "Offer", headers[0], headers[1])}
		for n, v := range values {
			lines = append(lines, fmt.Sprintf(layout, names[n], v[0], v[1]))
		}
		l, err := Read(written(t, folder, lines), "min,max")
		if err == nil && fmt.Sprint(l.Values) != fmt.Sprint(values) {
			t.Fatalf("%q is read as %v", lines, l.Values)
		}
		if err != nil && !strings.Contains(lines[0], "2030") {
			t.Fatalf("%q is refused: %v", lines, err)
		}
	})
}

func TestAnyGridGivesWholePointsOrFaults(t *testing.T) {
	folder := t.TempDir()
	cell := rapid.SampledFrom(strings.Split("||0|1|2|2030|1,5|id|Total|min|#|-|2 h|3:30|(EUR)", "|"))
	rapid.Check(t, func(t *rapid.T) {
		delimiter := rapid.SampledFrom([]string{",", ";", " ", "\t"}).Draw(t, "delimiter")
		var lines []string
		for _, row := range rapid.SliceOfN(rapid.SliceOfN(cell, 0, 4), 1, 5).Draw(t, "rows") {
			lines = append(lines, strings.Join(row, delimiter))
		}
		l, err := Read(written(t, folder, lines), "min")
		if err != nil {
			return
		}
		if _, err := l.Analyse(t.Context(), 0); err != nil {
			t.Fatalf("%q is read as %v: %v", lines, l.Values, err)
		}
	})
}
