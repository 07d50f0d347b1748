package bikeframe_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/bikeframe"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

// edited returns the bundled table with its rows replaced by what edit makes of their cells.
func edited(b *testing.B, moreHeaders string, edit func(r *rand.Rand, cells []string) [][]string) string {
	b.Helper()
	rows, r := strings.Split(strings.TrimSpace(bundled(b)), "\n"), rand.New(rand.NewPCG(1, 1))
	csv := rows[0] + moreHeaders + "\n"
	for _, row := range rows[1:] {
		for _, cells := range edit(r, strings.Split(row, ",")) {
			csv += strings.Join(cells, ",") + "\n"
		}
	}
	return csv
}

// withEmissions adds CO2e: little for bamboo, and for a machine so many tenths of a worker's.
func withEmissions(b *testing.B, machineTenths int) string {
	return edited(b, ",CO2e (kg)", func(_ *rand.Rand, cells []string) [][]string {
		step, _ := strconv.Atoi(cells[1])
		kg := 10 * (2 + step*5%7)
		if cells[0] == "bamboo" {
			kg /= 4
		} else if cells[3] == "automatic" {
			kg = kg * machineTenths / 10
		}
		return [][]string{append(cells, fmt.Sprint(float64(kg)/100))}
	})
}

// withMaterials adds materials whose numbers are within a third of aluminium's.
func withMaterials(b *testing.B, names ...string) string {
	return edited(b, "", func(r *rand.Rand, cells []string) [][]string {
		rows := [][]string{cells}
		for _, name := range names {
			row := append([]string{name}, cells[1:5]...)
			for _, cell := range cells[5:] {
				n, _ := strconv.Atoi(cell)
				row = append(row, strconv.Itoa(n*(67+r.IntN(67))/100))
			}
			if cells[0] == "aluminium" {
				rows = append(rows, row)
			}
		}
		return rows
	})
}

// withRoughMachines makes machines scrap more than workers, and cost more for a batch.
func withRoughMachines(b *testing.B) string {
	return edited(b, "", func(r *rand.Rand, cells []string) [][]string {
		if cells[3] == "automatic" {
			cells[4], cells[7] = fmt.Sprint(float64(20+r.IntN(40))/1000), strconv.Itoa(500+r.IntN(2000))
		}
		return [][]string{cells}
	})
}

func BenchmarkBike(b *testing.B) {
	plain, cleaner, dirtier := bundled(b), withEmissions(b, 8), withEmissions(b, 15)
	for _, c := range []struct {
		name, csv                    string
		machines, frames, objectives int
	}{
		{"bundled", plain, 2, 1000, 2}, {"bundled", plain, 2, 5000, 2}, {"bundled", plain, 2, 20000, 2},
		{"bundled", plain, 6, 5000, 2}, {"bundled", plain, 100, 5000, 2}, {"bundled", plain, 8, 20000, 2},
		{"bundled", plain, 2, 1000, 3}, {"bundled", plain, 2, 5000, 3}, {"bundled", plain, 2, 20000, 3},
		{"clean-machines", cleaner, 2, 1000, 4}, {"clean-machines", cleaner, 2, 5000, 4},
		{"dirty-machines", dirtier, 1, 200, 4},
		{"rough-machines", withRoughMachines(b), 2, 1000, 2}, {"rough-machines", withRoughMachines(b), 2, 5000, 2},
		{"three-materials", withMaterials(b, "steel"), 2, 1000, 2},
		{"three-materials", withMaterials(b, "steel"), 2, 5000, 2},
		{"five-materials", withMaterials(b, "steel", "titanium", "carbon"), 2, 1000, 2},
	} {
		b.Run(fmt.Sprintf("%s/m%d-n%d-p%d", c.name, c.machines, c.frames, c.objectives), func(b *testing.B) {
			for b.Loop() {
				p := mustLoad(b, c.csv, fmt.Sprint("machines=", c.machines), fmt.Sprint("frames=", c.frames))
				b.ReportMetric(float64(len(solve(b, p, []int{0, 1, 2, 3}[:c.objectives]...).Points)), "points")
			}
		})
	}
}

func BenchmarkSweepOf100Cases(b *testing.B) {
	csv := bundled(b)
	for b.Loop() {
		for i := range 100 {
			solve(b, mustLoad(b, csv, "machines=2", fmt.Sprint("frames=", 200+800*i/99)))
		}
	}
}

// BenchmarkWorks times loading, searching, checking and classifying the bundled factory.
func BenchmarkWorks(b *testing.B) {
	for _, c := range []struct{ settings, objectives string }{
		{"mix_step=10%", "cost,CO2e"}, {"mix_step=1%", "cost,CO2e"}, {"mix_step=none", "cost,CO2e"},
		{"machines=4", "cost,CO2e"}, {"mix_step=5%", "cost,CO2e,time"}, {"machines=8", "cost,CO2e,time"},
		{"max_investment=600000", "cost,CO2e,time"}, {"mix_step=10%", "cost,CO2e,time,investment"},
	} {
		b.Run(c.settings+"/"+c.objectives, func(b *testing.B) {
			for b.Loop() {
				p := works(b, c.settings)
				front := mustSolve(b, modelOf(p, strings.Split(c.objectives, ",")...), engine.Options{Search: p})
				b.ReportMetric(float64(len(front.Points)), "points")
			}
		})
	}
}

func benchmarkWithin(b *testing.B, p *bikeframe.Problem, objectives string, percent int64) {
	b.Helper()
	options := engine.Options{Search: p, Within: &engine.Tolerance{Amount: model.Int(percent), Percent: true}}
	for b.Loop() {
		b.ReportMetric(float64(len(mustSolve(b, modelOf(p, strings.Split(objectives, ",")...), options).Points)), "points")
	}
}

// BenchmarkShortList times --within where the whole front is out of reach.
func BenchmarkShortList(b *testing.B) {
	for _, c := range []struct{ machines, frames, percent int64 }{{3, 5000, 2}, {12, 100_000, 1}} {
		b.Run(fmt.Sprintf("frames-co2/m%d-n%d", c.machines, c.frames), func(b *testing.B) {
			csv, err := os.ReadFile(filepath.Join(os.Getenv("ECOFRONT_REFERENCE"), "hard", "frames-co2", "processes.csv"))
			if err != nil {
				b.Skip("ECOFRONT_REFERENCE does not name the folder of reference problems")
			}
			p := mustLoad(b, string(csv), fmt.Sprint("machines=", c.machines), fmt.Sprint("frames=", c.frames))
			benchmarkWithin(b, p, "cost,time,CO2e", c.percent)
		})
	}
	for _, c := range []struct{ settings, objectives string }{
		{"split=true", "cost,CO2e"}, {"split=true mix_step=none", "cost,CO2e"}, {"mix_step=none", "cost,CO2e,time"},
	} {
		b.Run("works/"+c.settings+"/"+c.objectives, func(b *testing.B) {
			benchmarkWithin(b, works(b, strings.Fields(c.settings)...), c.objectives, 2)
		})
	}
}
