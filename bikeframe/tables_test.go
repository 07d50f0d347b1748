package bikeframe_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/bikeframe"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/ledger"
	"github.com/ecofront/ecofront/engine"
)

// paintShop has three files, each after a line with its name. Today, 600 steel frames cost 2,000 EUR
// for tubes, 1,560 EUR in the oven and 3,720 kg; 400 wooden ones cost 1,000 EUR and 100 kg.
const paintShop = `#processes
Material,Step,Procedure,Equipment,Mode,Today,Installed,Scrap rate,Capacity,Fixed cost (EUR),Lifetime (years),` +
	`Labour cost (EUR),Consumables cost (EUR),Time (min),Electricity (kWh),Natural gas (kWh)
steel,1,buying,mill,outsourced,x,,0,9000,200,,0,300,1,,1
steel,2,curing,gas oven,automatic,x,1,0,2000,7000,15,43,0,45,,30
steel,2,curing,electric oven,automatic,,,0,2000,9000,15,50,0,40,8,
wood,1,gluing,bench,manual,x,,0,500,550,,100,0,90,0.5,
#resources
Resource,Unit,Price (EUR),CO2e (kg),Scope
Electricity,kWh,0.25,0.5,2
Natural gas,kWh,0.07,0.2,1
#demand
Material,Minimum,Today
steel,50%,60%
wood,,40%
`

// paintShopWith returns the paint shop's sheets after replacing each first text by the second.
func paintShopWith(t *testing.T, edits ...string) (sheets []data.Sheet) {
	t.Helper()
	text := paintShop
	for edit := range slices.Chunk(edits, 2) {
		if !strings.Contains(text, edit[0]) {
			t.Fatalf("there is no %q to replace", edit[0])
		}
		text = strings.ReplaceAll(text, edit[0], edit[1])
	}
	for _, file := range strings.Split(text, "#")[1:] {
		name, content, _ := strings.Cut(file, "\n")
		parsed, err := data.Parse(name+".csv", []byte(content))
		if err != nil {
			t.Fatal(err)
		}
		sheets = append(sheets, parsed...)
	}
	return sheets
}

func TestFactoryFaultsNameTheCellTheCauseAndTheMend(t *testing.T) {
	for _, c := range []struct {
		edits         []string
		setting, want string
	}{
		{edits: []string{"oven,automatic,,", "oven,automatic,x,"}, want: `F4: step 2 .* second Today mark, after F3`},
		{edits: []string{"oven,automatic,x", "oven,automatic,no"}, want: `F3: step 2 of steel .* no Today mark`},
		{edits: []string{"Electricity (kWh)", "Elektricity (kWh)"}, want: `O1: .*nearly names.*did you mean "Electricity"`},
		{edits: []string{"Natural gas (kWh)", "Gas (kWh)"}, want: `P1: .*nearly names.*"Natural gas"`},
		{edits: []string{"Natural gas (kWh)", "Natural gas (m3)"}, want: `P1: .*in m3.*does not convert.*in kWh`},
		{edits: []string{"Electricity (kWh)", "Electricity (mWh)"}, want: `O1: .*does not convert`},
		{edits: []string{"wood,,", "wood,501,"}, want: `B3: the minimums add up to 1,001.frames`},
		{edits: []string{"wood,,", "wood,10%,", "50%", "55%"}, setting: "mix_step=50%", want: `B3: in whole mix steps`},
		{setting: "mix_step=300", want: `mix_step is 300, which does not divide.*such as 250`},
		{setting: "mix_step=0.1", want: `neither whole frames nor a percentage`},
		{edits: []string{"electric oven", "Gas Oven"}, want: `D4: .*second row named "Gas Oven", after D3`},
		{edits: []string{"wood,,", "wod,,"}, want: `A3: .*no material "wod".*did you mean "wood"`},
		{edits: []string{"50%", "0.125"}, want: `B2: .*neither whole frames nor a percentage`},
		{edits: []string{"40%", "30%"}, want: `C3: today's shares add up to 90%`},
		{edits: []string{"manual,x", "manual,"}, want: `C3: wood has a share today, but none of its rows`},
		{edits: []string{"Minimum,Today", "Minimun,Today"}, want: `B1: .*did you mean "Minimum"`},
		{edits: []string{"Minimum,", "Minimum (t),", "50%", "5"}, want: `B1: Minimum is in t`},
		{edits: []string{"0.5,2", "0.5,4"}, want: `E2: there is no scope 4`},
		{edits: []string{"kWh,0.25", "kWh,"}, want: `C2: .*Price`},
		{edits: []string{"Price (EUR)", "Price (USD)"}, want: `C1: Price is in USD, but another cost in EUR`},
		{edits: []string{"x,1,0,", "x,1.5,0,"}, want: `G3: Installed is 1.5`},
		{edits: []string{"9000,15", "9000,2035"}, want: `K4: Lifetime is 2035 years`},
		{edits: []string{"Labour cost (EUR)", "Labour cost (EUR/unit)"}, want: `L1: .*batch; .*costs per frame`},
		{edits: []string{"Labour cost (EUR)", "Labour cost (EUR per year)"}, want: `L1: .*each batch`},
		{edits: []string{"Fixed cost (EUR)", "Fixed cost (EUR/a)"}, want: `J1: .*spread over its lifetime`},
		{edits: []string{"d cost (EUR)", "d cost (kEUR)", "Labour cost (EUR)", "Labour cost"}, want: `L1: .*kEUR.*no unit`},
		{edits: []string{"Capacity", "Capacity (frames/day)"}, want: `I1: .*for a year`},
		{edits: []string{"Capacity", "Capacity (batches)"}, want: `I1: .*in frames`},
		{edits: []string{"Electricity (kWh)", "Electricity (kWh/h)"}, want: `O1: .*each frame`},
		{edits: []string{"Electricity (kWh)", "Electricity (kWh/kg)"}, want: `O1: .*each frame`},
		{edits: []string{"Time (min)", "Time (min/batch)"}, want: `N1: .*divide the numbers by batch_size`},
		{edits: []string{"Procedure", "Note"}, want: `A1: .*no column "Procedure"`},
		{edits: []string{"Electricity (kWh)", "Electricity MWh"}, want: `O1: .*did you mean "Electricity \(MWh\)"`},
		{edits: []string{"Installed", "Installed (kW)"}, want: `G1: Installed is in kW`},
		{edits: []string{"Installed", "Instaled"}, want: `G1: .*did you mean "Installed"`},
		{edits: []string{"Equipment", "Machine", ",x,,", ",x,0,", ",,,0", ",,0,0"}, want: `K1: .*beside a column Equipment`},
		{edits: []string{"Minimum,Today", "Minimum,Today,Maximum", "60%", "60%,70%"}, want: `D1: .*but no Maximum`},
		{edits: []string{"Scope", "Currency", "0.5,2", "0.5,EUR", "0.2,1\n", "0.2,USD\n"}, want: `E3: .*USD, beside EUR`},
		{edits: []string{"Scope", "Price unit", "0.5,2", "0.5,€/MWh", "0.2,1\n", "0.2,€/MWh\n"}, want: `E2: .*beside "kWh"`},
		{edits: []string{"Scope", "Per", "0.5,2", "0.5,1000"}, want: `E1: .*not applied to the prices`},
		{edits: []string{"0.25", "250 EUR/t"}, want: `C2: .*per t, but its row is per kWh`},
		{edits: []string{"60%", "60.0%", "40%", "39.8%"}, want: `C3: today's shares add up to 99.8%`},
		{setting: "max_investment=9000 USD", want: `in USD, but cost is in EUR`},
		{setting: "interest=6", want: `interest is 6.*as in 6%`},
		{setting: "machines=many", want: `whole number, or any`},
		{setting: "forbid=gas ofen", want: `did you mean "gas oven"`},
	} {
		_, _, err := loadSheets(paintShopWith(t, c.edits...), cmp.Or(c.setting, "frames=1000"))
		faults, _ := errors.AsType[data.Faults](err)
		if len(faults) != 1 || faults[0].Mend == "" || !regexp.MustCompile(c.want).MatchString(faults[0].String()) {
			t.Errorf("%q %s: want %s, got:\n%v", c.edits, c.setting, c.want, err)
		}
	}
}

func TestOtherSpellingsGiveTheSameFactory(t *testing.T) {
	plain, _, _ := loadSheets(paintShopWith(t))
	for _, c := range []struct {
		edits []string
		note  string
	}{
		{},
		{edits: []string{
			"Material", "Werkstoff", "Equipment", "Anlage", "Today", "Heute", "Installed", "Vorhanden", "outsourced", "extern",
			"Lifetime (years)", "Nutzungsdauer (Jahre)", "Resource,Unit,Price", "Ressource,Einheit,Preis",
			"Minimum", "Mindestmenge", "#resources", "#Ressourcen", "#demand", "#Bedarf", ",x,", ",ja,", "tic,,", "tic,nein,",
		}},
		{edits: []string{"50%", "500", "60%", "600", "40%", "400"}},
		{edits: []string{"Minimum,Today", "Minimum (%),Today %", "0%", "0"}},
		{edits: []string{"Minimum,", "Minimum (‰),", "50%", "500"}, note: "Minimum in Demand is in ‰"},
		{edits: []string{"Minimum,", "Minimum (1000 frames),", "50%", "0.5"}, note: "multiplied by 1000"},
		{edits: []string{"60%", "300", "40%", "200"}, note: "makes 1,000 in the same shares"},
		{edits: []string{"wood,,40%", "wood,,40%\nTotal,50%,100%"}, note: "Total"},
		{edits: []string{"Minimum,Today", "Minimum,Today,Margin", "60%", "60%,7"}, note: "Margin"},
		{edits: []string{"gas (kWh)", "gas (MWh)", ",,1\n", ",,0.001\n", ",,30", ",,0.03"}, note: "from MWh to kWh"},
		{edits: []string{"gas (kWh)", "gas (kWh/100 frames)", ",,1\n", ",,100\n", ",,30", ",,3000"}, note: "for one frame"},
		{edits: []string{"Price (EUR)", "Price (ct)", "0.25", "25", "0.07", "7"}, note: "from ct to EUR"},
		{edits: []string{"Price (EUR)", "Price (EUR/MWh)", "0.25", "250", "0.07", "70"}, note: "from one MWh to one kWh"},
		{edits: []string{"(years)", "(months)", ",15,", ",180,"}, note: "from months to years"},
		{
			edits: []string{"d cost (EUR)", "d cost (kEUR)", ",200,", ",0.2,", "7000", "7", "9000,15", "9,15", "550", "0.55"},
			note:  "from kEUR to EUR",
		},
		{
			edits: []string{"Capacity", "Capacity (1000 frames)", ",0,9000", ",0,9", "2000", "2", ",500,", ",0.5,"},
			note:  "Capacity is converted",
		},
		{edits: []string{"0.25", "0.25 €/kWh", "0.5,2", "0.5,Scope 2"}},
		{edits: []string{",,1\n", ",-,1\n", "x,,0", "x,–,0", "wood,,", "wood,-,"}},
		{edits: []string{"oven,automatic,,", "oven,automatic,n/a,"}},
		{edits: []string{"0.25,0.5", "25 ct/kWh,500 kg/MWh", "0.07,0.2", "70 EUR/MWh,200 g/kWh"}, note: "0.5 kg per kWh"},
		{edits: []string{"kWh,0.25,0.5", "100 kWh,25,50"}, note: "from kWh to 100 kWh"},
		{edits: []string{"50%", "500", "60%", "60", "40%", "40"}, note: "Minimum in Demand counts as frames"},
		{edits: []string{"#processes\n", "#processes\nAll costs in kEUR\n"}, note: "is not applied to the numbers below"},
		{edits: []string{"gas (kWh)", "gas (kWh),Exclude", ",8,\n", ",8,,x\n"}, note: `a column of marks: "Exclude"`},
		{edits: []string{",45,", ",0.75 h,"}, note: "converted to 45 min"},
		{edits: []string{"Labour cost (EUR)", "Labour cost (EUR/100 frames)"}, note: "batch_size of 100"},
		{edits: []string{"0.2,1\n", "0.2,1\nWater,l,0.01,-,3\n"}, note: "No process uses Water"},
	} {
		p, notes, err := loadSheets(paintShopWith(t, c.edits...))
		if err != nil {
			t.Errorf("%q: %v", c.edits, err)
			continue
		}
		today, _ := p.Today()
		if cost, emitted := valueOf(p, today, "cost"), valueOf(p, today, "CO2e"); cost != "4560" || emitted != "3820" {
			t.Errorf("%q: today costs %s and emits %s", c.edits, cost, emitted)
		}
		if !reflect.DeepEqual(describe(p.Model()), describe(plain.Model())) {
			t.Errorf("%q: the model differs", c.edits)
		}
		if all := strings.Join(notes, "\n"); !strings.Contains(all, c.note) || c.note == "" && all != "" {
			t.Errorf("%q: want a note with %q, got %q", c.edits, c.note, notes)
		}
	}
}

func TestCostsPerFrameAreSoundInBatchesOfOne(t *testing.T) {
	sheets := paintShopWith(t, "Labour cost (EUR)", "Labour cost (EUR/frame)", "Time (min)", "Time (min/batch)")
	got, _, err := loadSheets(sheets, "batch_size=1")
	want, _, _ := loadSheets(paintShopWith(t), "batch_size=1")
	if err != nil || !reflect.DeepEqual(describe(got.Model()), describe(want.Model())) {
		t.Errorf("the model differs: %v", err)
	}
	if _, _, err := loadSheets(sheets, "batch_size=2"); err == nil {
		t.Error("they pass in batches of two")
	}
}

func TestSharesThatMissTheWholeByRoundingAreScaled(t *testing.T) {
	p, notes, err := loadSheets(paintShopWith(t, "60%", "66%", "40%", "33%"), "frames=900")
	if err != nil || !strings.Contains(strings.Join(notes, ""), "same shares") {
		t.Fatal(notes, err)
	}
	// 600 steel frames emit 6.2 kg each, and 300 wooden ones 0.25 kg.
	if today, _ := p.Today(); valueOf(p, today, "CO2e") != "3795" {
		t.Errorf("today emits %s", valueOf(p, today, "CO2e"))
	}
}

func TestAColumnOfTotalsIsNamed(t *testing.T) {
	for cells, noted := range map[string]bool{"3,4,7": true, "3,4,8": false} {
		csv := strings.Replace(header, "Time", "Time,Dust,Chips,Total", 1) + "steel,1,cutting,manual,0,50,10,5,1,2," + cells
		sheets, _ := data.Parse("processes.csv", []byte(csv))
		_, notes, err := loadSheets(sheets)
		if err != nil || strings.Contains(strings.Join(notes, ""), "sums up the columns before it") != noted {
			t.Errorf("%s: %q, %v", cells, notes, err)
		}
	}
}

func TestFurtherColumnsKeepTheirMeaningAndSaySo(t *testing.T) {
	for column, want := range map[string]string{
		"Material cost (EUR)": "no part of cost", "Tooling cost": "no part of cost", "Lifetime": "no Equipment column",
		"Installed": "no Equipment column", "Investment": "not the fixed cost", "Noise (dB/h)": "counted for each frame",
	} {
		csv := strings.Replace(header, "Time", "Time,"+column, 1) + "steel,1,cutting,manual,0,50,10,5,1,2,7\n"
		sheets, _ := data.Parse("processes.csv", []byte(csv))
		p, notes, err := loadSheets(sheets, "frames=10")
		if err != nil || !strings.Contains(strings.Join(notes, "\n"), want) {
			t.Fatalf("%s: want a note with %q, got %q, %v", column, want, notes, err)
		}
		if got := lines(solve(t, p, 0, 3)); !slices.Equal(got, []string{"16,70"}) {
			t.Errorf("%s: the front is %v", column, got)
		}
	}
}

func TestSlipsInTheThesisTableAreMendedOrRefused(t *testing.T) {
	const robot = "steel,1,cutting,automatic,0.005,2600,12000,0,50,2\n"
	for csv, want := range map[string]string{
		header + cutting + strings.Replace(robot, ",2\n", ",2 h\n", 1):                                       "2 h",
		header + strings.Replace(cutting, ",10,", ",$10,", 1) + strings.Replace(robot, "12000", "€12000", 1): "currency",
		header + cutting + strings.Replace(robot, "12000", "12,000", 1):                                      "line 3",
	} {
		if _, err := load(csv); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: want a refusal with %q, got %v", csv, want, err)
		}
	}
	p, err := load(header + cutting + "\nRejected ideas\n" + header + robot)
	if err == nil && len(p.Model().Variables) != 3 {
		t.Error("the rejected ideas were joined to the table")
	}
}

func TestAConflictNamesTheMinimum(t *testing.T) {
	p, _, err := loadSheets(paintShopWith(t), "frames=10", "mix_step=50%", "forbid=steel")
	if err != nil {
		t.Fatal(err)
	}
	front, err := engine.Solve(t.Context(), p.Model(), engine.Options{})
	if err != nil || !strings.Contains(strings.Join(front.Conflict, "|"), "steel delivers at least 5") {
		t.Errorf("got %+v, %v", front, err)
	}
}

func TestTablesMayShareASheet(t *testing.T) {
	plain, _, _ := loadSheets(paintShopWith(t))
	files := strings.Split(paintShop, "#")
	var below string
	for _, file := range files[1:] {
		_, content, _ := strings.Cut(file, "\n")
		below += content + "\n"
	}
	beside := strings.Split(strings.TrimSpace(files[1]), "\n")[1:]
	for i, row := range strings.Split(strings.TrimSpace(files[3]), "\n")[1:] {
		beside[i] += ",," + row
	}
	_, resources, _ := strings.Cut(files[2], "\n")
	for _, csv := range []string{below, strings.Join(beside, "\n") + "\n\n" + resources} {
		sheets, _ := data.Parse("all.csv", []byte(csv))
		if p, _, err := loadSheets(sheets); err != nil || !reflect.DeepEqual(p.Model(), plain.Model()) {
			t.Errorf("%s\ngives another model (%v)", csv, err)
		}
	}
}

func TestTheLedgerHasEveryCellOfAFactoryAsUsed(t *testing.T) {
	book := ledger.Open(paintShopWith(t))
	tables, _, err := bikeframe.Tables(book.Sheets())
	if err != nil {
		t.Fatal(err)
	}
	book.Keep(tables)
	var uses []string
	for _, account := range book.Accounts() {
		for _, item := range account.Items {
			uses = append(uses, item.As)
			if !item.Role.Used() {
				t.Errorf("%s is left out as %s", item.Where, item.As)
			}
		}
	}
	if notes := book.Notes(); notes != nil || !slices.Contains(uses, "Equipment in Processes") {
		t.Errorf("the notes are %q, and the uses %q", notes, uses)
	}
}

func TestAFactoryReadsBackFromItsWorkbookAndItsResult(t *testing.T) {
	sheets := paintShopWith(t, "wood,,", "wood,100,", "50%", "12.125%", "gas (kWh)", "gas (MWh)")
	settings := []string{"machines=any", "interest=6%", "split=false", "mix_step=10%", "forbid=electric oven"}
	p, _, err := loadSheets(sheets, settings...)
	if err != nil {
		t.Fatal(err)
	}
	tables, _, _ := bikeframe.Tables(sheets)
	var workbook bytes.Buffer
	if err := data.WriteWorkbook(&workbook, bikeframe.Templates(tables, data.IllustrativeRemark)...); err != nil {
		t.Fatal(err)
	}
	sheets, _ = data.Parse("data.xlsx", workbook.Bytes())
	if again, _, err := loadSheets(sheets, settings...); err != nil || !reflect.DeepEqual(again.Model(), p.Model()) {
		t.Errorf("the workbook gives another model (%v)", err)
	}
	var stored struct {
		Tables     []*data.Table
		Parameters data.Settings
	}
	text, err := json.Marshal(map[string]any{"Tables": tables, "Parameters": p.Parameters()})
	err = errors.Join(err, json.Unmarshal(text, &stored))
	if err != nil {
		t.Fatal(err)
	}
	again, err := bikeframe.Load(stored.Tables, stored.Parameters)
	if err != nil || !reflect.DeepEqual(again.Model(), p.Model()) {
		t.Errorf("the result gives another model (%v)", err)
	}
}
