package bikeframe_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/bikeframe"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

const cutting = "steel,1,cutting,manual,0.1,50,10,5,1,2\n"

func TestFaultsNameThePlaceTheCauseAndTheMend(t *testing.T) {
	for _, c := range []struct {
		csv, setting string
		want         []string // a part of each fault
	}{
		{csv: strings.Replace(header, "Capacity", "Capacty", 1) + cutting, want: []string{`did you mean "Capacity"`}},
		{csv: header + "steel,1,cutting,manual,0.1,many,10,5,1,2\n", want: []string{"many"}},
		{csv: header + "steel,1,cutting,manual,100%,50,10,5,1,2\n", want: []string{"100 % leaves no good frame"}},
		{csv: header + "steel,1,cutting,manual,-0.1,0,-10,5,1,-2\n",
			want: []string{"Scrap rate", "Capacity is 0", "Fixed cost is negative", "Time is negative"}},
		{csv: header + "steel,1,cutting,manual,0.1,50,10,,1,2\n", want: []string{"Labour cost"}},
		{csv: header + cutting + "steel,4,welding,manual,0,9,1,1,1,1\n",
			want: []string{"steel has a step 4, but no steps 2 to 3"}},
		{csv: header + cutting + "steel,0,welding,manual,0,9,1,1,1,1\n", want: []string{"0 is not a step number"}},
		{csv: header + cutting + "Steel,1,sawing,by hand,0,9,1,1,1,1\n",
			want: []string{"step 1 of steel has a second manual row"}},
		{csv: header + cutting + "steel,2,a,manual,0,9,1,1,1,1\nsteeel,3,b,manual,0,9,1,1,1,1\n",
			want: []string{`did you mean "steel"`}},
		// Neither slip leaves a gap in its own material.
		{csv: header + cutting + "stel,1,cutting,automatic,0,9,1,1,1,1\nsteel,2,b,manual,0,9,1,1,1,1\n",
			want: []string{`did you mean "steel"`}},
		{csv: header + "stel,1,a,manual,0,9,1,1,1,1\nsteel,2,b,manual,0,9,1,1,1,1\nsteel,3,c,manual,0,9,1,1,1,1\n",
			want: []string{`did you mean "steel"`}},
		{csv: header + "steel,1,a,manul,0,9,1,1,1,1\nsteel,2,b,manual,0,9,1,1,1,1\nsteel,4,c,manual,0,9,1,1,1,1\n",
			want: []string{`"manul"`, "no step 3"}},
		// A row that cannot be placed is not reported again as a gap.
		{csv: header + "steel,1,a,automatik,0,9,1,1,1,1\nsteel,2,b,manual,0,9,1,1,1,1\n",
			want: []string{`did you mean "automatic"`}},
		{csv: strings.Replace(header, "Time", "Time,Cost", 1) + "steel,1,a,manual,0,9,1,1,1,1,7\n",
			want: []string{`"Cost" has no name of its own`}},
		{csv: strings.NewReplacer("Fixed cost", "Fixed cost (USD)", "Labour cost", "Labour cost (EUR)").Replace(header) +
			cutting, want: []string{"in EUR, but another cost in USD"}},
		{csv: strings.Replace(header, "Labour cost", "Labour cost (EUR/h)", 1) + cutting,
			want: []string{"counts it for each batch"}},
		{setting: "frames=0", want: []string{"--set frames=0: frames is 0"}},
		{setting: "machines=-1", want: []string{"machines is -1"}},
		{setting: "batch_size=0", want: []string{"batch_size is 0"}},
		{setting: "time_basis=bach", want: []string{`"batch"`}},
		{setting: "max_investment=-5", want: []string{"max_investment is -5"}},
		{setting: "machnes=2", want: []string{`"machines"`}},
		{setting: "forbid=bambo;wedling", want: []string{`did you mean "bamboo"`, `did you mean "automatic welding"`}},
		{setting: "forbid=wood", want: []string{"one of aluminium, bamboo"}},
		{setting: "require=adhesion", want: []string{`only as "manual adhesion"`}},
		{setting: "require=deburring", want: []string{`"automatic deburring (step 4)" or "automatic deburring (step 10)"`}},
		{csv: header + "steel,1,cutting,manual,0.1,50,-10,5,1,2\n", setting: "require=stel",
			want: []string{"negative", `"steel"`}},
	} {
		var settings []string
		if c.setting != "" {
			settings = []string{c.setting}
		}
		if c.csv == "" {
			c.csv = bundled(t)
		}
		_, err := load(c.csv, settings...)
		faults, _ := errors.AsType[data.Faults](err)
		if !slices.EqualFunc(faults, c.want, func(f data.Fault, part string) bool {
			return strings.Contains(f.String(), part) && f.Mend != "" && (f.Place.Flag != "" || f.Place.Cell() != "")
		}) {
			t.Errorf("want %q, got:\n%v", c.want, err)
		}
	}
}

func TestMaterialsMayHaveSimilarNames(t *testing.T) {
	for _, c := range [][3]string{
		{"steel A", "steel B", "automatic"}, {"alloy 6061", "alloy 6063", "automatic"}, {"ash", "ask", "automatic"},
		{"steel", "steal", "manual"},
	} {
		const rest = ",0,9,1,1,1,1\n"
		mustLoad(t, header+c[0]+",1,a,manual"+rest+c[0]+",2,b,manual"+rest+c[1]+",1,a,"+c[2]+rest)
	}
}

func TestNoneIsTheEmptyList(t *testing.T) {
	if got, want := mustLoad(t, header+cutting, "forbid=none").Model(),
		mustLoad(t, header+cutting).Model(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestNewRefusesWhatLoadRefuses(t *testing.T) {
	_, err := bikeframe.New(bikeframe.Factory{Measures: []bikeframe.Measure{{Name: "CO2e"}},
		Processes: []bikeframe.Process{
			{Material: "steel", Step: 1, Procedure: "cutting", Capacity: model.Inf(1), ScrapRate: model.Int(1),
				Measures: make([]model.Number, 1)},
			{Material: "steel", Step: 2, Procedure: "welding", Capacity: model.Int(1)},
		}}, bikeframe.Options{})
	if faults, _ := errors.AsType[data.Faults](err); len(faults) != 4 { // scrap, capacity, measures, frames
		t.Errorf("got:\n%v", err)
	}
	if _, err := bikeframe.New(bikeframe.Factory{}, bikeframe.Options{Frames: 1}); err == nil {
		t.Error("a factory without processes was accepted")
	}
}

func TestOtherTablesAreNotMistakenForProcesses(t *testing.T) {
	sheet := data.NewSheet("Options", [][]string{{"Factor", "Option", "Time"}, {"Material", "steel", "3"}})
	if tables, _, err := bikeframe.Tables([]data.Sheet{sheet}); tables != nil || err != nil {
		t.Errorf("got %v, %v", tables, err)
	}
}

func TestGermanTableInAnyOrderGivesTheSameModel(t *testing.T) {
	english := mustLoad(t, "Material,Step,Procedure,Mode,Scrap rate,Capacity,Fixed cost (€),Labour cost,Consumables "+
		"cost,Time (min),CO2e (kg)\n"+
		"Stahl,1,Sägen,manual,0.025,50,10,5,1,2,0.5\nStahl,1,Sägen,automatic,0.01,500,900,1,1,0.5,0.75\n"+
		"Stahl,2,Löten,manual,0,20,3,8,2,9,1\n")
	german := mustLoad(t, "Schritt;Werkstoff;Arbeitsgang;Ausführung;Kapazität;Ausschuss (%);Fixkosten [€];Lohnkosten "+
		"(EUR/Los);Verbrauchskosten;Zeit (min pro Rahmen);CO2e (kg/Rahmen)\n"+
		"2;Stahl;Löten;von Hand;20;0;3;8;2;9;1\n1;STAHL;Sägen;Maschinell;500;1;900;1;1;0,5;0,75\n"+
		";;;manuell;50;2,5;10;5;1;2;0,5\n")
	if a, b := modelWith(english, 0, 1, 2, 3), modelWith(german, 0, 1, 2, 3); !reflect.DeepEqual(a, b) {
		t.Errorf("got %v, want %v", b, a)
	}
}

func bundledTables(t *testing.T) []*data.Table {
	t.Helper()
	input, err := data.Read("../data/examples/bikeframe/processes.csv")
	if err != nil {
		t.Fatal(err)
	}
	tables, _, err := bikeframe.Tables(input.Sheets)
	if err != nil {
		t.Fatal(err)
	}
	return tables
}

func TestWorkbookReadsBackAsTheSameModel(t *testing.T) {
	var workbook bytes.Buffer
	if err := data.WriteWorkbook(&workbook,
		bikeframe.Templates(bundledTables(t), data.IllustrativeRemark)...); err != nil {
		t.Fatal(err)
	}
	if !reflect.DeepEqual(mustLoad(t, workbook.String()).Model(), mustLoad(t, bundled(t)).Model()) {
		t.Error("the models differ")
	}
}

func TestStoredTablesAndParametersGiveTheSameModel(t *testing.T) {
	p := mustLoad(t, bundled(t), "frames=70", "time_basis=batch", "require=Aluminium: 7", "forbid=bamboo, deburring",
		"max_investment=600000.5")
	var stored struct {
		Tables     []*data.Table
		Parameters data.Settings
	}
	text, err := json.Marshal(map[string]any{"Tables": bundledTables(t), "Parameters": p.Parameters()})
	err = errors.Join(err, json.Unmarshal(text, &stored))
	if err != nil {
		t.Fatal(err)
	}
	again, err := bikeframe.Load(stored.Tables, stored.Parameters)
	if err != nil || !reflect.DeepEqual(again.Model(), p.Model()) {
		t.Errorf("the models differ (%v)", err)
	}
	if want := `"require":["automatic welding"],"forbid":["bamboo","automatic deburring (step 4)","automatic deburring ` +
		`(step 10)"]`; !strings.Contains(string(text), want) {
		t.Errorf("the parameters are %v", p.Parameters())
	}
}

func TestNamesAreUniqueWhateverTheMaterialsAreCalled(t *testing.T) {
	csv := header
	for _, material := range []string{"A+", "A-", "A v2", "?", "!", "A 1"} {
		csv += material + ",1,cutting,manual,0,9,1,1,1,1\n" + material + ",2,cutting,automatic,0,9,1,1,1,1\n"
	}
	m, seen := mustLoad(t, csv).Model(), map[string]bool{}
	for _, v := range m.Variables {
		seen[v.Name] = true
	}
	for _, row := range m.Rows {
		seen[row.Name] = true
	}
	if len(seen) != len(m.Variables)+len(m.Rows) || !seen["frames_A_1_manual"] {
		t.Errorf("the names are %v", seen)
	}
}
