package study

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

const (
	// The bundles ac, ad, bc and bd have the consistencies 5, 1, 2 and 3.
	plainMatrix = ",a,b,c,d\na\nb\nc,5,2\nd,1,3\n"
	namedMatrix = ",,P,,M,\n,,a,b,c,d\nP,a\n,b\nM,c,5,2\n,d,1,3\n"
	// plainModel has x + y = 3, so that its front is plainFront.
	plainModel = ",x,y,Relation,Limit\ngain,4,1,max,\nwaste,3,1,min,\nall,1,1,=,3\nType,integer,integer,,\n"
	plainFront = "[12 9] [9 7] [6 5] [3 3]"
)

func optionsWith(header string, scores ...string) string {
	text := "Factor,Option," + header + "\n"
	for i, option := range []string{"P,a", "P,b", "M,c", "M,d"} {
		text += option + "," + scores[i] + "\n"
	}
	return text
}

func frontText(t *testing.T, s *Study) string {
	t.Helper()
	var points []string
	for _, p := range solved(t, s).Cases[0].Points {
		points = append(points, fmt.Sprint(p.Values))
	}
	return strings.Join(points, " ")
}

func wantMatch(t *testing.T, pattern, text string) {
	t.Helper()
	if !regexp.MustCompile("(?s)" + pattern).MatchString(text) {
		t.Errorf("%s\ndoes not match %s", text, pattern)
	}
}

func TestNoCellIsMisreadOrLostInSilence(t *testing.T) {
	type files = map[string]string
	model := func(text string) files { return files{"model.csv": text} }
	scenario := func(options, matrix string) files { return files{"options.csv": options, "consistency.csv": matrix} }
	matrix := func(text string) files { return files{"consistency.csv": text} }
	for name, c := range map[string]struct {
		files files
		// Either the refusal matches, or the front is as given and a note matches.
		front, note, refusal string
	}{
		"min for minutes": {front: plainFront, files: model(
			"Name,x,y,Relation,Limit,Unit\ngain,4,1,max,,min\nwaste,3,1,min,,kg\nall,1,1,=,3,\nType,integer,integer\n")},
		"max in a note": {front: plainFront, files: model(
			"Name,x,y,Relation,Limit,Note\ngain,4,1,max,,\nwaste,3,1,min,,max\nall,1,1,=,3,\nType,integer,integer\n")},
		"two senses and no header": {refusal: `both`, files: model(
			",x,y\ngain,4,1,max,min\nwaste,3,1,min,max\nType,binary,binary\n")},
		"a variable named Used": {front: plainFront, files: model(strings.Replace(plainModel, ",y,", ",Used,", 1))},
		"Used, with nothing to settle it": {refusal: `"Used" looks like sums`, files: model(
			",x,Used,Relation,Limit\ngain,4,1,max,\nall,1,1,=,3\n")},
		"a second header in another order": {refusal: `line 4.*another column`, files: model(
			",x,y,Relation,Limit\ngain,4,1,max,\nwaste,3,1,min,\n,y,x,,\nall,1,2,<=,3\n")},
		"a model's labels on the right": {front: plainFront, files: model(
			"x,y,Relation,Limit,\n4,1,max,,gain\n3,1,min,,waste\n1,1,=,3,all\ninteger,integer,,,Type\n")},
		"limits before relations": {refusal: `limits stand before`, files: model(
			"Limit,Relation,y,x,Name\n,max,1,4,gain\n3,<=,1,1,all\n")},
		"a number beside a model": {front: plainFront, note: `"budget".*line 8`,
			files: model(plainModel + "\n\n,,,,,,,budget,400\n")},
		"a model's cost is maximised": {front: plainFront, note: `"Total cost" is maximised`,
			files: model(strings.Replace(plainModel, "gain", "Total cost", 1))},
		"hours in a row of minutes": {front: "[240]", note: `"1 h".*60 min`, files: model(
			",x,y,Relation,Limit\ntime (min),1 h,30,max,\nall,1,1,<=,4\n")},
		"a limit in other units": {front: "[4]", note: `"2 h".*120 min`, files: model(
			",x,Relation,Limit\ngain,1,max,\ntime (min),30,<=,2 h\n")},
		"a unit above the limits": {front: "[4]", note: `2 h in .* converted to 120 min`, files: model(
			",x,Relation,Limit (h)\ngain,1,max,\ntime (min),30,<=,2\n")},
		"another currency above the limits": {refusal: `limits are in USD, but this row is in EUR`, files: model(
			",x,Relation,Limit (USD)\ngain,1,max,\nspend (EUR),30,<=,2\n")},
		"a row of scaled numbers": {front: "[8000]", note: `"4 kEUR".*4000`, files: model(
			",x,Relation,Limit\ngain,4 kEUR,max,\nall,1,<=,2\n")},
		"a row behind a #": {front: "[6 5] [3 3]", note: `"# old".*counts`, files: model(plainModel + "# old,1,0,<=,1\n")},
		"two currencies in a row": {refusal: `one currency`, files: model(
			",x,y,Relation,Limit\ngain,€4,$5,max,\nall,1,1,<=,4\n")},

		"options in another order": {front: "[5 0] [2 7]", files: scenario(
			"Factor,Option,eco\nP,high,0\nP,low,7\nM,high,0\nM,low,0\n",
			",low,high,low,high\nlow\nhigh\nlow,2,5\nhigh,1,3\n")},
		"bare codes": {front: "[5 0] [3 7]", files: scenario(optionsWith("eco", "0", "7", "0", "0"),
			",1a,1b,2a,2b\n1a\n1b\n2a,5,2\n2b,1,3\n")},
		"a table under unknown headers": {front: "[5]", note: `Nothing is read from .*options.csv.*"Thing"`,
			files: scenario("Thing,Choice,eco\nP,a,1\nP,b,2\n", namedMatrix)},
		"a score named Position": {front: "[5 11] [3 19]",
			files: scenario(optionsWith("Position", "9", "12", "2", "7"), plainMatrix)},
		"a column that counts the rows": {front: "[5]", note: `rows' numbers: "No."`,
			files: scenario(optionsWith("No.", "1", "2", "3", "4"), plainMatrix)},
		"a score behind an empty column": {front: "[5 2]", note: `"2030"`,
			files: scenario(optionsWith("eco,,2030", "1,,4", "1,,5", "1,,6", "1,,7"), plainMatrix)},
		"a score of costs": {front: "[5 2]", note: `"Cost" is maximised`,
			files: scenario(optionsWith("Cost", "1", "1", "1", "1"), plainMatrix)},
		"money beside the cost": {front: "[5 2 4]", note: `"Freight" is a score of its own, and no part of "Cost"`,
			files: scenario(optionsWith("Cost,Freight (EUR)", "1,2", "1,2", "1,2", "1,2"), plainMatrix)},
		"thousands in one cell": {front: "[5 2005]", note: `"2 kEUR".*2000 EUR`,
			files: scenario(optionsWith("gain (EUR)", "2 kEUR", "1", "5", "5"), plainMatrix)},
		"hours among bare numbers": {refusal: `"2 h" has a unit`,
			files: scenario(optionsWith("life", "2 h", "1", "5", "5"), plainMatrix)},
		"a total below the options": {front: "[5 6]", note: `as a total: "Total"`,
			files: scenario(optionsWith("eco", "3", "1", "3", "2")+",Total,9\n", plainMatrix)},
		"a factor named Sum that adds up": {front: "[5 3]", files: scenario(
			"Factor,Option,eco\nP,a,1\nP,b,1\nSum,c,2\nSum,d,1\n", plainMatrix)},
		"a row of averages": {front: "[5]", note: `as a total: "Average"`,
			files: scenario(optionsWith("Note", "", "", "", ""), plainMatrix+"Average,3,2.5\n")},
		"an option named Mittelwert": {front: "[5]", files: matrix(strings.ReplaceAll(namedMatrix, "c", "Mittelwert"))},
		"an option named No.": {front: "[5]", files: matrix(
			",,P,,M,\n,,No.,b,c,d\nP,No.,,,5,1\n,b,,,2,3\nM,c,5,2\n,d,1,3\n")},
		"a total or an option": {refusal: `"Average" may be an option, or a total`, files: matrix(
			",,P,,M,,\n,,a,b,c,d,Average\nP,a\n,b\nM,c,5,2\n,d,1,4\n,Average,3,3\n")},
		"a factor that begins with #": {front: "[5]", files: matrix(strings.ReplaceAll(namedMatrix, "M", "# of sites"))},
		"NA in unused cells": {front: "[5]", files: matrix(
			",1a,1b,2a,2b\n1a,NA,NA,NA,NA\n1b,NA,NA,NA,NA\n2a,5,2,NA,NA\n2b,1,3,NA,NA\n")},
		"a matrix's labels on the right": {front: "[5]", files: matrix("1a,1b,2a,2b,\n,,5,1,1a\n,,2,3,1b\n,,,,2a\n,,,,2b\n")},
		"factors and options on the right": {front: "[5]", files: matrix(
			"P,,M,,,\na,b,c,d,,\n,,5,1,a,P\n,,2,3,b,\n,,,,c,M\n,,,,d,\n")},
		"one factor above and one on the right": {front: "[5 4] [3 6]",
			files: scenario(optionsWith("eco", "1", "2", "3", "4"), "a,b,\n5,2,c\n1,3,d\n")},
		"a matrix with no labels": {refusal: `have no labels`, files: matrix("0,0,5,1\n0,0,2,3\n5,2,0,0\n1,3,0,0\n")},

		"a setting across cells": {front: "[1]", files: files{"consistency.csv": namedMatrix,
			"settings.csv": "Name;Value\nrequire;a;d\n"}},
		"a number beside a setting": {front: "[5]", note: `Left out of .*settings.csv.*"7"`, files: files{
			"consistency.csv": namedMatrix, "settings.csv": "Name;Value;Earlier\nmin_rating;1;7\n"}},
		"a second table with a title": {refusal: `"Rejected ideas" stands above a second`,
			files: factory(processes + "\nRejected ideas\n" + strings.ReplaceAll(processes, "steel", "tin"))},
		"unquoted thousands": {refusal: `12,000 seems to be one number`, files: factory(
			strings.NewReplacer(",Time", ",Time,Note", ",150,", ",12,000,").Replace(processes))},
	} {
		t.Run(name, func(t *testing.T) {
			s, err := tryOpen(t, c.files)
			if c.refusal != "" {
				wantMatch(t, c.refusal, fmt.Sprint(err))
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			if got := frontText(t, s); got != c.front {
				t.Errorf("got %s, with the notes %q", got, s.Notes)
			}
			wantMatch(t, c.note, strings.Join(s.Notes, "\n"))
		})
	}
}

func TestWhatAWorkbookHidesIsNoted(t *testing.T) {
	const sheet = "Sheet1"
	styled := func(book *excelize.File, cell string, style excelize.Style) error {
		id, err := book.NewStyle(&style)
		if err != nil {
			return err
		}
		return book.SetCellStyle(sheet, cell, cell, id)
	}
	for note, change := range map[string]func(*excelize.File) error{
		`^$`:                   func(*excelize.File) error { return nil },
		`Hidden rows.*"waste"`: func(b *excelize.File) error { return b.SetRowVisible(sheet, 3, false) },
		`Hidden columns.*"y"`:  func(b *excelize.File) error { return b.SetColVisible(sheet, "C", false) },
		`"7".*\(XFD100000\)`:   func(b *excelize.File) error { return b.SetCellInt(sheet, "XFD100000", 7) },
		`Struck-through.*"all"`: func(b *excelize.File) error {
			return styled(b, "A4", excelize.Style{Font: &excelize.Font{Strike: true}})
		},
		`Nothing is read from .*Prices.*"steel"`: func(b *excelize.File) error {
			if _, err := b.NewSheet("Prices"); err != nil {
				return err
			}
			return b.SetSheetRow("Prices", "A1", &[]any{"steel", 3})
		},
	} {
		book, path := excelize.NewFile(), filepath.Join(t.TempDir(), "data.xlsx")
		for r, row := range cells(plainModel) {
			if err := book.SetSheetRow(sheet, fmt.Sprint("A", r+1), &row); err != nil {
				t.Fatal(err)
			}
		}
		if err := change(book); err != nil {
			t.Fatal(err)
		}
		if err := book.SaveAs(path); err != nil {
			t.Fatal(err)
		}
		s, err := Open(Request{Path: path})
		if err != nil {
			t.Fatal(err)
		}
		wantMatch(t, note, strings.Join(s.Notes, "\n"))
		if got := frontText(t, s); got != plainFront {
			t.Errorf("%s: got %s", note, got)
		}
	}
}
