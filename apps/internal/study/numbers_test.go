package study

import (
	"fmt"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/reports/result"
)

// outcome opens a study of a table with units, and returns what it shows of the result with the
// notes, or the faults.
func outcome(t *testing.T, settings, line string, show func(*result.Result) string) string {
	t.Helper()
	files := factory(strings.NewReplacer("Time", "Time (min)", " cost", " cost (EUR)").Replace(processes))
	if settings != "" {
		files["settings.csv"] = settings
	}
	s, err := tryOpen(t, files, "parameters: {frames: 10}", line)
	if err != nil {
		return "refused: " + err.Error()
	}
	return show(s.Result()) + "|" + strings.Join(s.Notes, " ")
}

// expectOutcome takes "value|" for no note, "value|words of the note" and "refused: words".
func expectOutcome(t *testing.T, input, got, want string) {
	t.Helper()
	cut := strings.Index(want, "|") + 1
	if cut == 0 {
		cut = len("refused: ")
	}
	if !strings.HasPrefix(got, want[:cut]) || !strings.Contains(got[cut:], want[cut:]) || cut == len(want) && got != want {
		t.Errorf("%s gives %q, want %q", input, got, want)
	}
}

func TestAChangeDoesWhatWasMeantOrIsRefused(t *testing.T) {
	for change, want := range map[string]string{
		"Labour cost, scale: 1.2":    "48|",
		"Labour cost, scale: 120%":   "48|",
		"Labour cost, scale: +20%":   "48|multiplies by 1.2",
		"Labour cost, scale: +2,5 %": "41|multiplies by 1.025",
		"Labour cost, scale: -10%":   "36|multiplies by 0.9",
		"Labour cost, scale: −10%":   "36|multiplies by 0.9",
		"Labour cost, scale: 20%":    "8|write scale: +20%",
		"Labour cost, scale: +0.2":   "refused: the factor 0.2 or 1.2",
		"Labour cost, scale: -120%":  "refused: more than there is",
		"Labour cost, scale: 2 EUR":  "refused: has a unit",
		"Labour cost, add: 20%":      "refused: write scale: +20%",
		"Labour cost, add: -20%":     "refused: write scale: -20%",
		"Labour cost, set: 120%":     "refused: write scale: 120%",
		"Labour cost, add: 5 €":      "45|",
		"Labour cost, set: 0.1 kEUR": "100|0.1 kEUR is taken as 100",
		"Labour cost, add: $5":       "refused: cannot be converted",
		"Capacity, add: 200%":        "refused: write scale: +200%",
		"Time, add: 2 h":             "129|2 h is taken as 120 min",
		"Time (h), set: 2":           "120|2 h is taken as 120 min",
		"Time (min), set: 2":         "2|",
		"Time (h), scale: 2":         "18|",
		"Labour cost (USD), set: 2":  "refused: cannot be converted",
		"Capacity (frames), set: 7":  "7|",
		"Scrap rate (%), set: 0.5":   "0.005|",
		"Scrap rate, add: 1%":        "0.11|",
		"Scrap rate, scale: +50%":    "0.15|multiplies by 1.5",
		"Scrap rate, set: +1%":       "refused: would not raise",
	} {
		line := fmt.Sprintf("cases: [{name: a, changes: {table: Processes, where: {Step: 1}, column: %s}}]", change)
		got := outcome(t, "", line, func(r *result.Result) string { return r.Cases[0].Changes[0].New })
		expectOutcome(t, change, got, want)
	}
}

func TestAChangeToAResourceKeepsItsBasis(t *testing.T) {
	files := factory(processes)
	files["resources.csv"] = "Resource,Unit,Price (EUR),CO2e (kg)\nPower,kWh,0.3,0.4\nPaint,kg,9,3\n"
	for change, want := range map[string]string{
		"Price, set: 210 EUR/MWh, where: {Resource: Power}":   "0.21|taken as 0.21 EUR",
		"Price (EUR/MWh), set: 210, where: {Resource: Power}": "0.21|taken as 0.21 EUR",
		"Price, add: 2 ct/kWh, where: {Resource: Power}":      "0.32|taken as 0.02 EUR",
		"CO2e (g), set: 200, where: {Resource: Power}":        "0.2|taken as 0.2 kg",
		"Price, set: 210 EUR/MWh, where: {Resource: Paint}":   "refused: its row is per kg",
		"Price, set: 210 EUR/MWh":                             "refused: rows of one unit",
	} {
		s, err := tryOpen(t, files, "cases: [{name: a, changes: {table: Resources, column: "+change+"}}]")
		got := fmt.Sprint("refused: ", err)
		if err == nil {
			got = s.Result().Cases[0].Changes[0].New + "|" + strings.Join(s.Notes, " ")
		}
		expectOutcome(t, change, got, want)
	}
}

func TestALimitKeepsItsUnit(t *testing.T) {
	for limit, want := range map[string]string{
		"time <= 2 h":            "time <= 120|2 h is taken as 120 min",
		"time (h) <= 2":          "time <= 120|2 h is taken as 120 min",
		"time <= 90 min":         "time <= 90|",
		"cost <= 1.5 kEUR":       "cost <= 1500|1.5 kEUR is taken as 1500",
		"cost <= €900":           "cost <= 900|",
		"[cost<=1,200,000]":      "cost <= 1200000|part of the number",
		"cost <= 900 USD":        "refused: cannot be converted",
		"cost <= 110%":           "refused: cannot be converted",
		"cost <= +10%":           "refused: gives a rise",
		"time <= 5 EUR":          "refused: cannot be converted",
		"[cost<=900,time<=1000]": "cost <= 900;time <= 1000|",
	} {
		got := outcome(t, "", "limits: "+limit, func(r *result.Result) string { return strings.Join(r.Cases[0].Limits, ";") })
		expectOutcome(t, limit, got, want)
	}
}

func sweptFrames(r *result.Result) string {
	var values []string
	for _, c := range r.Cases {
		values = append(values, c.Sweep[0].Text())
	}
	return strings.Join(values, " ")
}

func TestCommasInASweep(t *testing.T) {
	for values, want := range map[string]string{
		"values: [1,250, 2,500]":        `1250 2500|"1,250" and "2,500"`,
		"values: [500, 1,000]":          `500 1000|"1,000"`,
		"values: [2,500, 1,250]":        `2500 1250|"2,500"`,
		"values: [1,000]":               `1000|"1,000"`,
		"values: [100,200,300]":         "100 200 300|",
		"values: [300,200,100]":         "300 200 100|",
		"values: [50,100]":              "50 100|",
		"values: [1, 250, 2, 500]":      "1 250 2 500|",
		"values: [100,200, 300]":        "100 200 300|part 3 values",
		"values: [1,250]":               "1 250|part 2 values",
		"values: [1,250,2,500]":         "1 250 2 500|part 4 values",
		"values: [1,5, 2,5]":            "refused: not a whole number",
		"values: [1,000,2,000]":         "refused: which commas",
		"values: '1,250, 2,500'":        "1250 2500|",
		"values: [10, +20%]":            "refused: not a rise",
		"from: 200, to: 200.5":          "200|has no step",
		"from: 100, to: 200, step: 10%": "refused: equal steps",
	} {
		expectOutcome(t, values, outcome(t, "", "sweep: {parameter: frames, "+values+"}", sweptFrames), want)
	}
	for row, want := range map[string]string{
		`sweep frames,"1,250, 2,500"`:                         "1250 2500|",
		`sweep frames,"1,250; 2,500"`:                         "1250 2500|",
		`sweep frames,"100,200,300"`:                          "100 200 300|",
		`sweep frames,"100,200"`:                              "100200|is taken as one value",
		`sweep,"{parameter: frames, values: [1,250, 2,500]}"`: `1250 2500|"1,250"`,
		"machines,+100%":                                      "refused: not a rise",
	} {
		expectOutcome(t, row, outcome(t, "Name,Value\n"+row, "", sweptFrames), want)
	}
}

func TestTheDefaultSizeFitsALimitOnMemory(t *testing.T) {
	plain, stated := open(t, factory(processes)), open(t, factory(processes), "max_values: 9000000")
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(1e9))
	if got := plain.maxValues(); got != 2_000_000 || stated.maxValues() != 9_000_000 {
		t.Errorf("in 1 GB the limit is %d, and %d where it is stated", got, stated.maxValues())
	}
}

func TestAFullStudyStopsAndCanCarryOn(t *testing.T) {
	whole := solved(t, open(t, factory(processes), fiveCases))
	limit := fmt.Sprint("max_values: ", valuesOf(&whole.Cases[0])+1)
	s := open(t, factory(processes), fiveCases, limit)
	stopped, failures := s.Solve(t.Context(), Watcher{})
	if got := statuses(stopped); got != "complete complete partial partial partial" || len(failures) > 0 || !s.Full() {
		t.Fatalf("the cases are %s, with the failures %v", got, failures)
	}
	for lines, want := range map[string]string{limit: statuses(stopped), "": statuses(whole)} {
		s = open(t, factory(processes), fiveCases, lines)
		if err := s.Resume(stopped, s.Spec.Place("resume")); err != nil {
			t.Fatal(err)
		}
		again, _ := s.Solve(t.Context(), Watcher{})
		advised := strings.Count(asJSON(t, again), `leaves 3 cases unsolved, from \"frames=30\" on`)
		if statuses(again) != want || advised != strings.Count(want, "partial") {
			t.Errorf("with %q the cases are %s, and %d have advice", lines, statuses(again), advised)
		}
	}
}
