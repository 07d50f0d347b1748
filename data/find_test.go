package data

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine/model"
)

func TestTablesAmongOthers(t *testing.T) {
	const list = "Factor A,Option A,Factor B,Option B,Rating\nDrive,diesel,Fuel,none,4\nDrive,average,Fuel,none,2\n"
	const bare = "Factor,Option\nDrive,diesel\nFuel,none\n"
	const matrix = ",,Drive,Fuel\n,,diesel,none\nDrive,diesel,,\nFuel,none,4,\n"
	beside := func(left, right string) string {
		var lines []string
		l, r := strings.Split(left, "\n"), strings.Split(right, "\n")
		for i := range 5 {
			l, r = append(l, ""), append(r, "")
			lines = append(lines, l[i]+strings.Repeat(",", 7-strings.Count(l[i], ","))+r[i])
		}
		return strings.Join(lines, "\n")
	}
	for name, test := range map[string]struct{ content, want string }{
		"list below":            {optionsCSV + "\n" + list, optionsCSV},
		"titled list below":     {optionsCSV + "\nConsistency\n" + list, optionsCSV},
		"list above":            {list + "\n" + optionsCSV, optionsCSV},
		"list on the right":     {beside(optionsCSV, list), optionsCSV},
		"list on the left":      {beside(list, optionsCSV), optionsCSV},
		"matrix on the right":   {beside(optionsCSV, matrix), optionsCSV},
		"matrix below":          {optionsCSV + "\n" + matrix, optionsCSV},
		"no scores, list below": {bare + "\n" + list, bare},
		"no scores, matrix":     {bare + "\n" + matrix, bare},
		"no scores, note":       {bare + "\nChecked in the workshop\n", bare},
		"score after a gap": {"Factor,Option,,Cost\nDrive,diesel,,3\nDrive,average,,-2\nFuel,total recycling,,1\n" +
			"Fuel,none,,4\n", optionsCSV},
		"factor named once":  {strings.NewReplacer("Drive,av", ",av", "Fuel,no", ",no").Replace(optionsCSV), optionsCSV},
		"total as an option": {optionsCSV + ",Total,6\n", optionsCSV},
		"total as a factor":  {optionsCSV + "Total,,6\n", optionsCSV},
		"other order":        {"Option,Factor\ndiesel,Drive\npetrol,\n", "Factor,Option\nDrive,diesel\nDrive,petrol\n"},
		"score before":       {"Cost,Factor,Option\n3,Drive,diesel\n", "Factor,Option,Cost\nDrive,diesel,3\n"},
	} {
		t.Run(name, func(t *testing.T) { wantTable(t, "x.csv", test.content, options, test.want) })
	}
}

func TestRowsOfDataAreNeverTakenForNotes(t *testing.T) {
	for name, test := range map[string]struct{ rows, want string }{
		"no score":             {"\nTyre,wide,\n", "cell C7…empty"},
		"lone option":          {",hydrogen,\n", "cell C6…empty"},
		"placeholder":          {"\nTyre,wide,tbd\nRim,steel,1\n", "cell C7…not a number"},
		"word":                 {"\nTyre,wide,high\nTyre,slim,1\n", "cell C7…not a number"},
		"word in the last row": {"\nTyre,wide,high\n", "cell C7…not a number"},
		"no option":            {"Fuel,,5\n", "cell B6…empty"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := tableIn("x.csv", optionsCSV+test.rows, options)
			wantFaults(t, err, test.want)
		})
	}
}

func TestNotesSayWhatWasLeftOut(t *testing.T) {
	table := wantTable(t, "x.csv", "Factor,Option,Cost (EUR),Owner\nDrive,diesel,3,Kim\nTotal,,3\n", options,
		"Factor,Option,Cost\nDrive,diesel,3\n")
	want := []string{`Left out of x.csv as a column of text: "Owner" (D1:D2).`,
		`Left out of x.csv as a total: "Total" (line 3).`}
	if !slices.Equal(table.Notes, want) || table.Columns[2].Unit != "EUR" || !table.Columns[2].Further {
		t.Errorf("notes %q, columns %+v", table.Notes, table.Columns)
	}
}

func TestAHalfFilledFurtherColumnCanBeLeftOut(t *testing.T) {
	faults := func(header string) Faults {
		table, err := Find([]Sheet{NewSheet("A",
			[][]string{{"Factor", "Option", header}, {"Drive", "diesel", "3"}, {"Drive", "steam"}})}, options)
		if err != nil {
			t.Fatal(err)
		}
		return table.Faults()
	}
	if got := faults("CO2e"); len(got) != 1 || !strings.Contains(got[0].Mend, `head the column "Note"`) {
		t.Errorf("got %v", got)
	}
	if got := faults("Note"); len(got) != 0 {
		t.Errorf("the advice does not help: %v", got)
	}
}

func TestChoiceBetweenTables(t *testing.T) {
	sheet := func(name, option string) Sheet {
		return NewSheet(name, [][]string{{"Factor", "Option"}, {"Drive", option}})
	}
	hidden := sheet("Old", "steam")
	hidden.Hidden = true
	for _, sheets := range [][]Sheet{{sheet("Copy", "steam"), sheet(" options", "diesel")},
		{hidden, sheet("New", "diesel")}} {
		table, err := Find(sheets, options)
		if err != nil || table.Rows[0][1].Text != "diesel" || len(table.Notes) != 1 {
			t.Errorf("got %+v, %v", table, err)
		}
	}
	_, err := Find([]Sheet{sheet("A", "steam"), sheet("B", "diesel")}, options)
	wantFaults(t, err, "sheet B, cell A1…second Options table…sheet A")
	_, err = Find([]Sheet{sheet("Old", "steam"),
		NewSheet("Options", [][]string{{"Factor", "Opton"}, {"Drive", "diesel"}})}, options)
	wantFaults(t, err, `sheet Options, cell B1…did you mean "Option"?`)
	if table, err := Find([]Sheet{sheet("A", "steam")}, steps); table != nil || err != nil {
		t.Errorf("found %v, %v in another kind of table", table, err)
	}
}

func TestWithoutLeavesTheRest(t *testing.T) {
	sheets := []Sheet{NewSheet("A", [][]string{{"Factor", "Option", "", "x"}, {"Drive", "diesel"}})}
	table, err := Find(sheets, options)
	must(t, err)
	if rest := Without(sheets, table)[0]; !rest.At(1, 1).Blank() || rest.At(0, 3).Text != "x" ||
		sheets[0].At(1, 1).Blank() {
		t.Errorf("the rest is %v, the original %v", rest, sheets[0])
	}
}

func TestTableSurvivesJSONAndCloning(t *testing.T) {
	table := wantTable(t, "x.csv", stepsCSV, steps, stepsCSV)
	clone := table.Clone()
	third := model.Int(1).Div(model.Int(3))
	clone.Rows[0][clone.Column("ausschuss (%)")], clone.Rows[1][0] = NumberValue(third), TextValue("")
	if show(table) != stepsCSV {
		t.Error("the clone shares its values")
	}
	text, err := json.Marshal(clone)
	var back Table
	must(t, err, json.Unmarshal(text, &back))
	if show(&back) != show(clone) || back.Rows[0][3].Number.Cmp(third) != 0 || !back.Rows[1][0].Blank {
		t.Errorf("%s came back as\n%s", text, show(&back))
	}
	if err := json.Unmarshal([]byte(`{"columns":[{"name":"a","kind":"number"}],"rows":[[1,2]]}`), &back); err == nil {
		t.Error("a row longer than the header was accepted")
	}
}
