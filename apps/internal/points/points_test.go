package points

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// reading returns the objectives with their units and the points, or else the faults, and the notes.
func reading(path, senses string) (read, notes string) {
	l, err := Read(path, senses)
	if err != nil {
		return "refused: " + err.Error(), ""
	}
	for _, o := range l.objectives {
		read += strings.TrimSuffix(o.Name+"/"+o.Unit, "/") + " "
	}
	return read + fmt.Sprint(l.Values), strings.Join(l.notes, "\n")
}

func TestLayouts(t *testing.T) {
	const two = "cost time [[10 9] [14 5]]"
	const bare = "f1 f2 [[10 9] [14 5]]"
	// A wanted reading that begins with "refused" is a pattern, as the note is. No note means none at all.
	for _, c := range []struct{ name, text, senses, want, note string }{
		{"clean", "Offer,cost,time\nA,10,9\nB,14,5", "", two, ""},
		{"no header", "10,9\n14,5", "", bare, ""},
		{"one point", "10,9", "", "f1 f2 [[10 9]]", ""},
		{"one objective", "Offer,cost\nA,10\nB,14", "", "cost [[10] [14]]", ""},
		{"names last", "cost,time,Offer\n10,9,A\n14,5,B", "", two, ""},
		{"title", "Offers\n\ncost,time\n10,9\n14,5", "", two, ""},
		{"figure above", "Rate,5\n\ncost,time\n10,9\n14,5", "", two, `"Rate"`},
		{"figure above no header", "Rate,5\n\n10,9\n14,5", "", bare, `"Rate"`},
		{"footer", "cost,time\n10,9\n14,5\n\nSource: ours", "", two, "Source: ours"},
		{"stray number", "cost,time\n10,9\n14,5,,,,77", "", two, "77"},
		{"repeated header", "cost,time\n10,9\ncost,time\n14,5", "", two, ""},
		{"row of units", "cost,time\nEUR,min\n10,9\n14,5", "", "cost/EUR time/min [[10 9] [14 5]]", ""},
		{"unit said twice", "a (EUR),b\n€,h\n10,9\n14,5", "", "a/EUR b/h [[10 9] [14 5]]", ""},
		{"units at odds", "a (EUR),b\nkEUR,h\n10,9\n14,5", "", "refused.*kEUR here", ""},
		{"row of senses", "cost,time\nmin,max\n10,9\n14,5", "", two, "--sense alone"},

		{"NumPy", "# cost time\n1.0e+01 9.0e+00\n1.4e+01 5.0e+00", "", two, ""},
		{"comments", "# run 3, seed 7\n# cost time\n10 9\n# 2 left\n14 5", "", two, ""},
		{"tabs and spaces", "10 9\n\n14\t5", "", bare, ""},
		{"decimal commas", "1,5 2,5\n2,5 1,5", "", "f1 f2 [[1.5 2.5] [2.5 1.5]]", ""},
		{"three decimals", "1.250 2\n2.500 1", "", "f1 f2 [[1.25 2] [2.5 1]]", ""},
		{"grouped digits", "1 000\t9\n2 000\t5", "", "f1 f2 [[1000 9] [2000 5]]", ""},
		{"names with numbers", "Plan 1 2\t10\t9\nPlan 3 4\t14\t5", "", bare, ""},
		{"spaced units", "cost (EUR) time (min)\n10 9\n14 5", "", "cost/EUR time/min [[10 9] [14 5]]", ""},
		{"printed frame", "   cost  time\n0  10  9\n1  14  5", "", two, "numbers them"},

		{"pandas", ",cost,time\n0,10,9\n1,14,5", "", two, "numbers them"},
		{"filtered index", ",cost,time\n17,10,9\n4,14,5", "", two, "numbers them"},
		{"numbered columns", ",0,1\n0,10,9\n1,14,5", "", bare, "as the header"},
		{"id", "id,cost,time\n1,10,9\n2,14,5", "", two, ""},
		{"id later", "cost,time,ID\n10,9,1\n14,5,2", "", two, `"ID".*numbers them`},
		{"NO is a gas", "NO,cost,time\n0.5,10,9\n0.7,14,5", "", two, `"NO".*list a sense for it`},
		{"settled by senses", "NO,a,b\n0.5,10,9\n0.7,14,5", "min,min,min", "NO a b [[0.5 10 9] [0.7 14 5]]", "3 senses"},
		{"bare index", "1,7,1\n2,5,2\n3,4,3\n4,1,4", "min,min", "f1 f2 [[7 1] [5 2] [4 3] [1 4]]", "2 senses"},
		{"years", "Offer,2030,2040\nA,10,9\nB,14,5", "", "2030 2040 [[10 9] [14 5]]", "as the header"},
		{"one year", "Site,cost,2040\nA,10,9\nB,14,5", "", "cost 2040 [[10 9] [14 5]]", "as the header"},
		{"years or a point", "2030,2040\n10,9\n14,5", "", "refused.*header or a point", ""},
		{"values like years", "2030,2040\n2000,2100", "", "f1 f2 [[2030 2040] [2000 2100]]", ""},
		{"a name is a number", "Type,a,b\nA,1,3\n747,2,2\nC,3,1", "", "a b [[1 3] [2 2] [3 1]]", `"Type".*names`},

		{"total", "Offer,cost,time\nA,10,9\nB,14,5\nTotal,24,14", "", two, `summary.*"Total"`},
		{"mean on top", "Offer,cost,time\nAverage,12,7\nA,10,9\nB,14,5", "", two, `summary.*"Average"`},
		{"best values", "Offer,cost,time\nA,10,9\nB,14,5\nMin,10,5", "", two, `summary.*"Min"`},
		{"a point named Total", "O,a,b\nA,1,9\nB,4,5\nTotal,7,1", "", "a b [[1 9] [4 5] [7 1]]", "as a point"},
		{"a mean among points", "O,a,b\nA,10,9\nAverage,12,7\nB,14,5", "", "refused.*rename it", ""},
		{"column of totals", "a,b,Sum\n10,9,19\n14,4,18", "min,min", "a b [[10 9] [14 4]]", `"Sum"`},

		{"clock times", "cost,lag,time\n10,3:30,9\n14,1:15,5", "", two, `"lag".*not an objective.*3:30`},
		{"hours", "cost,time (min)\n10,2 h\n14,5", "", "cost time/min [[10 120] [14 5]]", "2 h"},
		{"scales", "cost,time\n1 kEUR,9\n14 EUR,5", "", "cost/EUR time [[1000 9] [14 5]]", "kEUR"},
		{"own unit", "way (km),time\n10 km,9\n14 km,5", "", "way/km time [[10 9] [14 5]]", ""},
		{"two currencies", "cost,time\n10 €,9\n$14,5", "", "refused.*currency", ""},
		{"cost maximised", "cost,time\n10,9\n14,5", "max,min", two, `"cost" is maximised`},
		{"slip in the first point", "cost,time\n1o,9\n14,5\n15,4", "", `refused.*"1o"`, ""},
		{"first point missing", "O,cost,time\nA,n/a,n/a\nB,14,5\nC,15,4", "", `refused.*"n/a"`, ""},
		{"failed formulas", "cost,time\n10,#REF!\n14,#REF!", "", "refused.*#REF!", ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "p.csv")
			if err := os.WriteFile(path, []byte(c.text+"\n"), 0o600); err != nil {
				t.Fatal(err)
			}
			if c.senses == "" {
				c.senses = "min"
			}
			got, notes := reading(path, c.senses)
			if got != c.want && (!strings.HasPrefix(c.want, "refused") || !regexp.MustCompile(c.want).MatchString(got)) {
				t.Errorf("read %s, want %s", got, c.want)
			}
			if c.note == "" && notes != "" || !regexp.MustCompile(c.note).MatchString(notes) {
				t.Errorf("the notes are %q, want %q", notes, c.note)
			}
		})
	}
}

func TestWorkbookIsAccountedFor(t *testing.T) {
	f, path := excelize.NewFile(), filepath.Join(t.TempDir(), "p.xlsx")
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	must(f.SetCellValue("Sheet1", "A1", "Read me"))
	for _, sheet := range []string{"Offers", "Later"} {
		_, err := f.NewSheet(sheet)
		must(err)
		for r, row := range [][]any{{"Offer", "cost", "time"}, {"A", 10, 9}, {"Withdrawn", 14, 5}} {
			must(f.SetSheetRow(sheet, fmt.Sprint("B", r+2), &row))
		}
	}
	must(f.SetRowVisible("Offers", 4, false))
	must(f.SetCellValue("Offers", "XFD90000", 77))
	must(f.SaveAs(path))
	got, notes := reading(path, "min")
	if want := "cost time [[10 9] [14 5]]"; got != want {
		t.Errorf("read %s, want %s", got, want)
	}
	for _, want := range []string{"Hidden rows.*Withdrawn", "Nothing is read.*Later", "Read me", "77.*XFD90000"} {
		if !regexp.MustCompile(want).MatchString(notes) {
			t.Errorf("the notes lack %q:\n%s", want, notes)
		}
	}
}
