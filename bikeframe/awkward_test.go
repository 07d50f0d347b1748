package bikeframe_test

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/data"
)

var awkwardNames = []string{
	"Total", "Average", "No.", "Value", "min", "# of sites", "2030", "Summe", "Note", "x", "n/a", "Sum of all", "Unit",
}

// awkwardShop is the paint shop with some things renamed, and its rows and columns in any order.
var awkwardShop = rapid.Custom(func(t *rapid.T) (files map[string]string) {
	things := rapid.Permutation([]string{"steel", "wood", "gas oven", "bench", "curing", "Electricity"}).Draw(t, "things")
	names := rapid.Permutation(awkwardNames).Draw(t, "names")
	files = map[string]string{}
	for _, file := range strings.Split(paintShop, "#")[1:] {
		for i, thing := range things[:3] {
			file = strings.ReplaceAll(file, thing, names[i])
		}
		lines := strings.Split(strings.TrimSpace(file), "\n")
		order := make([]int, strings.Count(lines[1], ",")+1)
		for j := range order {
			order[j] = j
		}
		order = rapid.Permutation(order).Draw(t, "columns")
		for _, row := range slices.Concat(lines[1:2], rapid.Permutation(lines[2:]).Draw(t, "rows")) {
			cells, moved := strings.Split(row, ","), make([]string, len(order))
			for j, from := range order {
				moved[j] = cells[from]
			}
			files[lines[0]] += strings.Join(moved, ",") + "\n"
		}
	}
	return files
})

func TestAwkwardNamesAndAnyOrderKeepTheFront(t *testing.T) {
	t.Parallel()
	settings := []string{"split=false", "mix_step=10%"}
	plain, _, _ := loadSheets(paintShopWith(t), settings...)
	want, refused := lines(solve(t, plain, 0, 3)), 0
	const seeds = 150
	for seed := range seeds {
		files := awkwardShop.Example(seed)
		var sheets []data.Sheet
		for _, name := range []string{"processes", "resources", "demand"} {
			parsed, err := data.Parse(name+".csv", []byte(files[name]))
			if err != nil {
				t.Fatal(err)
			}
			sheets = append(sheets, parsed...)
		}
		p, notes, err := loadSheets(sheets, settings...)
		if err != nil {
			t.Logf("seed %d is refused: %v", seed, err)
			refused++
			continue
		}
		today, _ := p.Today()
		if got := lines(solve(t, p, 0, 3)); !slices.Equal(got, want) || valueOf(p, today, "cost") != "4560" {
			t.Errorf("seed %d: got %v with the notes %q, want %v, from\n%v", seed, got, notes, want, files)
		}
	}
	if refused > seeds/10 {
		t.Errorf("%d of %d are refused", refused, seeds)
	}
}
