package workbook

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/data/internal/grid"
)

var withLibreOffice = flag.Bool("libreoffice", false, "record LibreOffice's answers anew, and try random formulas too")

// answersFile has a formula on each line, a tab and LibreOffice's answer. A line that begins with
// "?" has a formula that must be declined.
const answersFile = "formula/testdata/libreoffice.tsv"

// formulaBook has the formulas down its first sheet, without results, and their data on the sheet D.
func formulaBook(t *testing.T, formulas []string) []byte {
	t.Helper()
	f := excelize.NewFile()
	_, err := f.NewSheet("D")
	_, otherErr := f.NewSheet("Kim's rates")
	err = errors.Join(err, otherErr, f.SetCellValue("Kim's rates", "A1", 0.19),
		f.SetDefinedName(&excelize.DefinedName{Name: "Tax", RefersTo: "'Kim''s rates'!$A$1"}))
	for n, row := range [][]any{
		{1, 10, "steel", 0.1, 5, true, 30},
		{2, 20, "Bamboo", 0.2, "5", false, 20},
		{3, 50, "steel", -0.3, nil, nil, 10},
		{7, 2.5, "alu", 2.675, "n/a"},
	} {
		for column, v := range row {
			if v != nil {
				err = errors.Join(err, f.SetCellValue("D", fmt.Sprintf("%c%d", 'A'+column, n+1), v))
			}
		}
	}
	for n, text := range formulas {
		err = errors.Join(err, f.SetCellFormula("Sheet1", fmt.Sprint("A", n+1), text))
	}
	return saved(t, f, err)
}

func saved(t *testing.T, f *excelize.File, err error) []byte {
	t.Helper()
	content, writeErr := f.WriteToBuffer()
	if err != nil || writeErr != nil {
		t.Fatal(err, writeErr)
	}
	return content.Bytes()
}

const declined = "declined"

// answersOf returns the first column of the first sheet.
func answersOf(t *testing.T, content []byte, rows int) []string {
	t.Helper()
	sheets, err := Read(content, Limits{UnzippedSize: 1 << 28, Cells: 1 << 20})
	if err != nil {
		t.Fatal(err)
	}
	answers := make([]string, rows)
	for _, cell := range sheets[0].Cells {
		answers[cell.Row] = cell.Text
		if cell.Origin == grid.Uncalculated {
			answers[cell.Row] = declined
		}
	}
	return answers
}

func askLibreOffice(t *testing.T, formulas []string) []string {
	t.Helper()
	dir := t.TempDir()
	path, out := filepath.Join(dir, "formulas.xlsx"), filepath.Join(dir, "out")
	if err := os.WriteFile(path, formulaBook(t, formulas), 0o600); err != nil {
		t.Fatal(err)
	}
	log, err := exec.CommandContext(t.Context(), "soffice", "-env:UserInstallation=file://"+filepath.ToSlash(dir),
		"--headless", "--convert-to", "xlsx", "--outdir", out, path).CombinedOutput()
	content, readErr := os.ReadFile(filepath.Join(out, "formulas.xlsx"))
	if err != nil || readErr != nil {
		t.Fatalf("%v, %v: %s", err, readErr, log)
	}
	return answersOf(t, content, len(formulas))
}

// asNumber allows for LibreOffice's keeping truth values and percentages as formatted numbers.
func asNumber(answer string) (float64, bool) {
	answer = strings.NewReplacer("true", "1", "false", "0", "%", "e-2").Replace(answer)
	x, err := strconv.ParseFloat(answer, 64)
	return x, err == nil
}

func agree(a, b string) bool {
	x, firstOK := asNumber(a)
	y, secondOK := asNumber(b)
	return a == b || firstOK && secondOK && math.Abs(x-y) <= 1e-13*math.Abs(y)
}

func TestFormulasGiveLibreOfficesAnswersOrNone(t *testing.T) {
	text, err := os.ReadFile(answersFile)
	if err != nil {
		t.Fatal(err)
	}
	var entries, formulas, want []string
	for line := range strings.Lines(string(text)) {
		entry, answer, _ := strings.Cut(strings.TrimRight(line, "\r\n"), "\t")
		entries, want = append(entries, entry), append(want, answer)
		formulas = append(formulas, strings.TrimPrefix(entry, "?"))
	}
	if *withLibreOffice {
		want, text = askLibreOffice(t, formulas), nil
		for n, entry := range entries {
			text = fmt.Appendf(text, "%s\t%s\n", entry, want[n])
		}
		if err := os.WriteFile(answersFile, text, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for n, got := range answersOf(t, formulaBook(t, formulas), len(formulas)) {
		if entries[n] != formulas[n] {
			want[n] = declined
		}
		if !agree(got, want[n]) {
			t.Errorf("%s gives %q, want %q", formulas[n], got, want[n])
		}
	}
}

// In these forms x is a value, r a range and c a criterion.
var (
	randomForms = strings.Fields(`x+x x-x x*x x/x x^x 2*-x (x)% x&x x=x x<>x x<x x>=x (x) ABS(x) EXP(x) INT(x) LN(x)
		LOG10(x) SQRT(x) CEILING(x,x) FLOOR(x,x) MOD(x,x) POWER(x,x) ROUND(x,x) ROUNDDOWN(x,x) ROUNDUP(x,x)
		AVERAGE(r,x) COUNT(r,x) MAX(r) MEDIAN(r,x) MIN(r,x) PRODUCT(r) SUM(r,x) COUNTA(r,x) SUMIF(r,c) SUMIF(r,c,r)
		SUMPRODUCT(r,r) SUMPRODUCT(r*r) SUMPRODUCT(--(r>x),r) SUMPRODUCT((r=x)*r) AND(x,x) OR(r,x) NOT(x) IF(x,x,x)
		IF(x,x) HLOOKUP(x,r,x,x) VLOOKUP(x,r,x) VLOOKUP(x,r,2,0) INDEX(r,x) INDEX(r,x,x) MATCH(x,r,x) MATCH(x,r)`)
	randomParts = map[rune][]string{
		'x': strings.Fields(`0 1 2 3 -1 -2 0.1 0.3 0.7 2.5 -2.5 1.005 20 1234.5 TRUE FALSE "" "steel" "5"
			D!A1 D!B4 D!C2 D!D3 D!D4 D!E2 D!E3 D!F1`),
		'r': strings.Fields(`D!A1:A3 D!B1:B3 D!C1:C3 D!D1:D3 D!E1:E3 D!F1:F3 D!G1:G3 D!A1:C4 D!C1:D4 D!A1:B1 D!A:A
			D!B:B D!A:B D!H1:H3`),
		'c': strings.Fields(`2 5 0 "2" ">1" "<=0.2" "<>2" "steel" "<>STEEL" "=bamboo" "st" "" D!C1 D!E3`),
	}
)

func randomFormula(t *rapid.T, depth int) string {
	var text strings.Builder
	for _, letter := range rapid.SampledFrom(randomForms).Draw(t, "form") {
		switch parts := randomParts[letter]; {
		case parts == nil:
			text.WriteRune(letter)
		case letter == 'x' && depth > 0 && rapid.IntRange(0, 2).Draw(t, "nested") == 2:
			text.WriteString(randomFormula(t, depth-1))
		default:
			text.WriteString(rapid.SampledFrom(parts).Draw(t, "part"))
		}
	}
	return text.String()
}

func TestRandomFormulasAgreeWithLibreOffice(t *testing.T) {
	if !*withLibreOffice {
		t.Skip("needs -libreoffice")
	}
	// All go into one workbook, since LibreOffice takes seconds to start.
	generator := rapid.Custom(func(t *rapid.T) string { return randomFormula(t, 2) })
	formulas := make([]string, 20_000)
	for n := range formulas {
		formulas[n] = generator.Example(n)
	}
	want, calculated := askLibreOffice(t, formulas), 0
	for n, got := range answersOf(t, formulaBook(t, formulas), len(formulas)) {
		if got == declined || strings.HasPrefix(got, "#") && strings.HasPrefix(want[n], "#") {
			continue
		}
		calculated++
		if !agree(got, want[n]) {
			t.Errorf("%s gives %q, want %q", formulas[n], got, want[n])
		}
	}
	t.Logf("%d of %d were calculated", calculated, len(formulas))
}

func TestFormulasBuildOnEachOther(t *testing.T) {
	formulas := []string{"A2*2", "A3+1", "20", "A5", "A4", `IF(A3>0,"",1)`, "A6+1", "COUNTA(A6,B1)", "1/0", "A9"}
	want := "42|21|20|declined|declined||declined|1|#DIV/0!|declined"
	if got := strings.Join(answersOf(t, formulaBook(t, formulas), len(formulas)), "|"); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAFormulaThatWasFilledDown(t *testing.T) {
	f := excelize.NewFile()
	shared := excelize.FormulaOpts{Type: new(excelize.STCellFormulaTypeShared), Ref: new("A2:A4")}
	err := errors.Join(f.SetCellInt("Sheet1", "A1", 3), f.SetCellFormula("Sheet1", "A2", "A1*$A$1", shared))
	if got := strings.Join(answersOf(t, saved(t, f, err), 4), " "); got != "3 9 27 81" {
		t.Errorf("got %s", got)
	}
}
