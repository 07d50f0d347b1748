package data

import (
	"fmt"
	"strings"
	"testing"
)

const stepsYAML = `processes:
  - {material: Stähl, step: 1, mode: manual, scrap_rate: 0.03, capacity: 1250}
  - {material: Stähl, step: 2, mode: automatic, scrap_rate: 0.004, capacity: 42500.5}
  - {material: bamboo, step: 1, mode: manual, scrap_rate: 0, capacity: 68}
`

func editedYAML(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(stepsYAML) }

func TestOrdinaryYAMLReadsAsTheCleanTable(t *testing.T) {
	for name, content := range map[string]string{
		"records":        stepsYAML,
		"Windows":        editedYAML("\n", "\r\n", "ä", "\xe4"),
		"marks":          "\ufeff---\n" + stepsYAML + "---\n",
		"pasted":         "```yaml\n" + editedYAML(" ", "\u00a0") + "```\n",
		"decimal commas": editedYAML("0.03", "0,03", "0.004", "0,004", "1250", "1.250", "42500.5", "42.500,5"),
		"keys vary":      strings.Replace(editedYAML("1250", "1_250"), "scrap_rate", "Scrap Rate", 1),
		"merge keys": editedYAML("- {material: Stähl, step: 1", "- &first {material: Stähl, step: 1",
			"material: Stähl, step: 2", "<<: *first, step: 2"),
		"rows":      "processes:\n  - [" + strings.ReplaceAll(strings.TrimSpace(stepsCSV), "\n", "]\n  - [") + "]\n",
		"CSV block": "processes: |\n  " + strings.ReplaceAll(stepsCSV, "\n", "\n  "),
		"columns": "processes:\n  material: [Stähl, Stähl, bamboo]\n  step: [1, 2, 1]\n" +
			"  mode: [manual, automatic, manual]\n" +
			"  scrap rate: [3%, 0.4%, 0]\n  capacity: [1250, 42500.5, 68]\n",
	} {
		t.Run(name, func(t *testing.T) { wantTable(t, "s.yaml", content, steps, stepsCSV) })
	}
}

func TestYAMLNamesStayAsTyped(t *testing.T) {
	wantTable(t, "s.yaml", "o: [{factor: no, option: 1.10}, {factor: NULL, option: 010}]", options,
		"Factor,Option\nno,1.10\nNULL,010\n")
}

func TestFaultyYAML(t *testing.T) {
	laughs := "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
	for i := range 9 {
		laughs += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 10))
	}
	for want, content := range map[string]string{
		"line 3…not a number":             editedYAML("42500.5", "many"),
		"line 4…Material is empty":        editedYAML("material: bamboo", "materal: bamboo"),
		"line 2…given again":              editedYAML("capacity: 1250", "capacity: 1250, capacity: 3"),
		"line 2…column…twice":             editedYAML("capacity: 1250", "capacity: 1250, Capacity: 3"),
		`line 4…"split" stands alone`:     editedYAML("bamboo", "bamboo, split"),
		"line 2…tab":                      editedYAML("  -", "\t-"),
		"not valid YAML":                  editedYAML("68}", "68"),
		"line 4…a single value":           editedYAML("68", "[6, 8]"),
		"line 5…second YAML document":     stepsYAML + "---\n" + stepsYAML,
		"nested more than 32":             strings.Repeat("[", 40) + strings.Repeat("]", 40),
		"nested more than 32…aliases":     "a: &a [*a]",
		"more than 5 million values":      laughs,
		"line 1…the table…has no rows":    "processes:\n",
		"line 3…not a list as long as":    "p:\n  a: [1, 2]\n  b: [1]\n",
		"line 3…Capacity…not a number…12": "p: |\n  " + stepsHeader + "  a,1,m,0,x\n",
	} {
		t.Run(want, func(t *testing.T) {
			_, err := tableIn("s.yaml", content, steps)
			wantFaults(t, err, "s.yaml…"+want)
		})
	}
}
