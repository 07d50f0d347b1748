package scenario_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/ledger"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/reports/result"
	"github.com/ecofront/ecofront/scenario"
)

// Three experts rate diesel and battery against low and high. Cy leaves one pair blank.
const (
	byAda = ",,Drive,\n,,diesel,battery\nDemand,low,1,4\n,high,2,3\n"
	byBen = ",,Drive,,Demand,\n,,diesel,battery,low,high\nDrive,diesel,,,5,2\n,battery,,,4,1\n" +
		"Demand,low,5,4,,\n,high,2,1,,\n"
	pairHeader = "Factor A,Option A,Factor B,Option B,"
	byCy       = pairHeader + "Rating\nDemand,low,Drive,diesel,2\nDrive,diesel,Demand,high,2\nDrive,battery,Demand,low,4\n"
	twoFactors = "Factor,Option\nDrive,diesel\nDrive,battery\nDemand,low\nDemand,high\n"
	byColumn   = "Drive,diesel,Demand,low,1,5,2,2.7\nDrive,diesel,Demand,high,2,2,2,2\n" +
		"Drive,battery,Demand,low,4,4,4,4\nDrive,battery,Demand,high,3,1,,2\n"
	byRow = "Expert," + pairHeader + `Rating
Ada,Drive,diesel,Demand,low,1
,Drive,diesel,Demand,high,2
,Drive,battery,Demand,low,4
,Drive,battery,Demand,high,3
Ben,Demand,low,Drive,diesel,5
Ben,Drive,diesel,Demand,high,2
ben,Drive,battery,Demand,low,4
Ben,Drive,battery,Demand,high,1
Cy,Drive,diesel,Demand,low,2
Cy,Drive,diesel,Demand,high,2
Cy,Drive,battery,Demand,low,4
`
)

func TestExpertsInEveryLayout(t *testing.T) {
	const disagreement = `[{"a":"Drive: diesel","b":"Demand: low","ratings":{"Ada":1,"Ben":5,"Cy":2},"range":4},` +
		`{"a":"Drive: battery","b":"Demand: high","ratings":{"Ada":3,"Ben":1},"range":2}]`
	blank := strings.NewReplacer("1", "", "2", "", "3", "", "4", "").Replace(byAda)
	for name, c := range map[string]struct {
		files   []string
		leftOut int
	}{
		"tables": {[]string{"options", twoFactors, "Ada", byAda, "Ben", byBen, "Cy", byCy, "Dee", blank}, 0},
		"folders": {[]string{"Ada/ratings", byAda, "Ben/ratings", byBen, "Cy/ratings", byCy, "a", twoFactors,
			"b", twoFactors}, 10},
		"no factors": {[]string{"Ada", ",diesel,battery,low,high\ndiesel\nbattery\nlow,1,4\nhigh,2,3\n",
			"Ben", byBen, "Cy", byCy}, 0},
		"rows":    {[]string{"list", byRow}, 0},
		"columns": {[]string{"list", pairHeader + "Ada,Ben,Cy,Mean\n" + byColumn}, 5},
		"rated":   {[]string{"list", pairHeader + "Rating (Ada),Rating (Ben),Rating (Cy),Median\n" + byColumn}, 5},
	} {
		for how, want := range map[string]string{
			"mean": "2 2 2.66666666666667 4", "median": "2 2 2 4", "min": "1 1 2 4", "": "2 2 2.66666666666667 4",
		} {
			if how == "" && len(c.files) > 2 {
				continue
			}
			book, parameters := ledger.Open(csvSheets(t, c.files...)), settings(t, "combine="+how)
			tables, _, err := scenario.TablesFor(book.Sheets(), parameters)
			p := must(scenario.Load(must(tables, err)(t), parameters))(t)
			front, _ := listAll(t, p, engine.Options{})
			var values []string
			for _, point := range slices.Backward(front.Points) {
				values = append(values, fmt.Sprintf("%.15g", point.Values[0].Float64()))
			}
			var annotated result.Case
			p.Annotate(&annotated, nil)
			book.Keep(tables)
			if got := string(must(json.Marshal(annotated.Disagreement))(t)); got != disagreement ||
				strings.Join(values, " ") != want || notedCells(book) != c.leftOut {
				t.Errorf("%s by %q: %v with %s, and %d cells left out", name, how, values, got, notedCells(book))
			}
		}
	}
}

func notedCells(book *ledger.Ledger) (cells int) {
	for _, account := range book.Accounts() {
		for _, item := range account.Items {
			if item.Noted() {
				cells += item.Cells
			}
		}
	}
	return cells
}

const impacts = ",,Drive,,Demand,\n,,diesel,battery,low,high\nDrive,diesel,1,,0,0\n,battery,,,0,0\n" +
	"Demand,low,2,-2,,\n,high,-1,1,,\n"

// The zeros of one half are no padding here, and the cell within Drive counts.
func TestTheRowActsOnTheColumn(t *testing.T) {
	book := ledger.Open(csvSheets(t, "matrix", impacts))
	p, _, err := read(book.Sheets(), settings(t, "rule=cib"))
	_, got := listAll(t, must(p, err)(t), engine.Options{})
	if want := []string{"1 battery, high", "3 diesel, low"}; !slices.Equal(got, want) || notedCells(book) > 0 {
		t.Errorf("got %q, want %q; %d cells are left out", got, want, notedCells(book))
	}
}

// "no" is no caption of running numbers, though it acts on its neighbour; nor is a listed option a total.
func TestImpactsKeepOptionsWithTheNamesOfCaptionsAndTotals(t *testing.T) {
	const options = "Factor,Option\nTax,no\nTax,yes\nTotal cost,low\nTotal cost,high\n"
	const body = "%s,0,1,2,3\n%s,0,0,1,2\n%s,1,1,0,1\n%s,1,2,0,0\n"
	for _, files := range [][]string{
		{"m", ",,Tax,,Total cost,\n,,no,yes,low,high\n" + fmt.Sprintf(body, "Tax,no", ",yes", "Total cost,low", ",high")},
		{"options", options, "m", ",Tax: no,Tax: yes,Total cost: low,Total cost: high\n" +
			fmt.Sprintf(body, "Tax: no", "Tax: yes", "Total cost: low", "Total cost: high")},
	} {
		p, _, err := read(csvSheets(t, files...), settings(t, "rule=cib").With("tolerance", 9))
		_, got := listAll(t, must(p, err)(t), engine.Options{})
		if want := []string{"2 yes, low", "3 no, low", "4 no, high", "4 yes, high"}; !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// Lag is no second expert, and the source acts on the target.
func TestAListOfImpacts(t *testing.T) {
	const list = "Target option,Source option,Impact,Lag\ndiesel,diesel,1,9\ndiesel,low,2,9\nbattery,low,-2,9\n" +
		"diesel,high,-1,9\nbattery,high,1,9\n"
	p, _, err := read(csvSheets(t, "options", twoFactors, "list", list), settings(t, "rule=cib").With("blank_rating", 0))
	_, got := listAll(t, must(p, err)(t), engine.Options{})
	if want := []string{"1 battery, high", "3 diesel, low"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// Under low, battery trails diesel by a mean of exactly 1/3.
func TestAToleranceMayBeAFraction(t *testing.T) {
	const list = pairHeader + "Ada,Ben,Cy\nDemand,low,Drive,diesel,1,0,0\nDemand,low,Drive,battery,0,0,0\n"
	for tolerance, want := range map[string]int{"1/3": 2, "0.333333333333333": 2, "0.3333": 1, "1/4": 1} {
		parameters := settings(t, "tolerance="+tolerance).With("rule", "cib").With("blank_rating", 0)
		p, _, err := read(csvSheets(t, "list", list), parameters)
		if _, got := listAll(t, must(p, err)(t), engine.Options{}); len(got) != want {
			t.Errorf("tolerance %s admits %q, want %d", tolerance, got, want)
		}
	}
}

func TestWhatAWorkshopIsTold(t *testing.T) {
	asymmetric := strings.Replace(impacts, ",,,0,0", ",,,0,1", 1)
	three, numbered := byCy+"Grid,weak,Drive,diesel,1\n", "Pair,"+pairHeader+"Ada,Ben\n"
	for i := range 9 {
		numbered += fmt.Sprintf("%d,f,a%d,g,b%d,1,2\n", i+1, i/3, i%3)
	}
	for _, c := range []struct {
		files     []string
		set, want string
	}{
		{[]string{"Ada", byBen, "Ben", byBen}, "", "another in Ada.csv; name the sheet or file with the ratings " +
			"Consistency; if each is one expert's, set combine"},
		{[]string{"Ada", byCy, "Ben", byCy}, "", "to itself; if each is one expert's, set combine"},
		{[]string{"Consistency", byBen, "Ada", byBen}, "", "Only one table of ratings is read; if each"},
		{[]string{"Consistency", byCy, "Ada", byCy}, "blank_rating=1", "Only one table of ratings is read; if each"},
		{[]string{"Ben", byBen}, "combine=min", "combine has no effect"},
		{[]string{"Ben", byBen, "Mean", byBen}, "combine=min", `"Mean" counts as one expert`},
		{[]string{"Ben", byBen, "Cy", byCy}, "combine=min", "2 experts are combined: Ben (4 ratings), Cy (3 ratings)"},
		{[]string{"Ben", byBen, "Cy", byCy}, "combine=max", `combine cannot be "max"`},
		{[]string{"Ada", byCy, "Cy", byCy}, "combine=min", `"high" and "battery" have no rating`},
		{[]string{"Ada", byBen, "Ben", byBen, "Cy", strings.ReplaceAll(byCy, "diesel", "disel")}, "combine=min",
			`Cy.csv, line 2, cell D2: Cy has "Drive: disel", where Ada has "Drive: diesel"`},
		{[]string{"Ada", three, "Ben", strings.ReplaceAll(three, "Grid", "Netz")}, "combine=min",
			`Ben has "Netz", where Ada has "Grid"`},
		{[]string{"Ben", byBen, "Cy", strings.Replace(byCy, "Rating", "My view", 1)}, "combine=min",
			"Cy.csv, line 1, cell A1: the list of pairs has no ratings"},
		{[]string{"m", "Ada\n" + byBen + "\nBen\n" + byBen}, "combine=min", "give each matrix a sheet or file of its own"},
		{[]string{"list", pairHeader + "Ada,Ben,Ada,Diff\n" + byColumn}, "", "cell G1"},
		{[]string{"list", pairHeader + "Ada,Ben,Cy,Diff\n" + byColumn}, "", "3 experts are combined: Ada"},
		{[]string{"list", pairHeader + "Expert,View,Why,How\n" + byColumn}, "", "the list of pairs has no ratings"},
		{[]string{"list", numbered}, "", "2 experts are combined: Ada, Ben"},
		{[]string{"list", byRow + "Cy,Drive,battery,Demand,low,1\n"}, "", "rated twice, here and in F12"},
		{[]string{"list", strings.Replace(byRow, "Ada", "", 1)}, "", "cell A2: Expert is empty"},
		{[]string{"list", strings.Replace(byRow, "Expert", "Who", 1)}, "", "in a column named Expert"},
		{[]string{"list", pairHeader + "Ada,Ben,Max,SD\n" + byColumn}, "", "4 experts are combined: Ada"},
		{[]string{"list", pairHeader + "Ada,Ben,Max\nf,a,g,b,1,2,2\nf,a,g,c,3,,3\n"}, "", `"Max" of list.csv is taken for`},
		{[]string{"m", asymmetric}, "", "by that sum, or set rule to cib for cross-impact balances"},
		{[]string{"m", strings.Replace(impacts, "2,-2", "2,", 1)}, "rule=cib",
			`cell D5: the impact of "low" on "battery" is missing`},
		{[]string{"m", byBen}, "tolerance=1", "tolerance is for cross-impact balances"},
		{[]string{"m", byBen}, "tolerance=-1", "tolerance is -1"},
		{[]string{"m", byBen}, "clusters=13", "clusters is 13"},
	} {
		var parameters data.Settings
		if c.set != "" {
			parameters = settings(t, c.set)
		}
		_, notes, err := read(csvSheets(t, c.files...), parameters)
		if got := fmt.Sprint(notes, err); !strings.Contains(got, c.want) {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestHalfAMatrixIsNotReadByTwoRules(t *testing.T) {
	_, _, err := scenario.TablesFor(csvSheets(t, "m", impacts), settings(t, "rule=cib"), nil)
	if err == nil || !strings.Contains(err.Error(), "give all cases the same rule") {
		t.Errorf("got %v", err)
	}
}

func TestAScenarioWizardFileImpliesItsRuleForAllExperts(t *testing.T) {
	const project = "$\n\n&Drive\n -diesel\n -battery\n&Demand\n -low\n -high\n#\n#\n#\n#\n#\n" +
		"1,0,0,0\n0,0,0,0\n2,-2,0,0\n-1,1,0,0\n"
	sheets := append(csvSheets(t, "Ada", impacts), must(data.Parse("Ben.scw", []byte(project)))(t)...)
	p, _, err := read(sheets, settings(t, "combine=mean"))
	_, got := listAll(t, must(p, err)(t), engine.Options{})
	if want := []string{"1 battery, high", "3 diesel, low"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
