package scenario_test

import (
	"bytes"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/scenario"
)

// ratingsOf returns the model's ratings by the positions of the options, whatever their names.
func ratingsOf(p *scenario.Problem) string {
	m := p.Model()
	var terms []string
	for _, term := range m.Objectives[0].Terms {
		terms = append(terms, fmt.Sprint(m.Variables[term.Variable].Name, "=", term.Coefficient))
	}
	return strings.Join(terms, " ")
}

// The ratings of Example 8.1, whose factors have 2, 3 and 2 options.
var (
	factorOf = []int{0, 0, 1, 1, 1, 2, 2}
	upper    = []string{"..35124", "..24253", ".....23", ".....32", ".....41", ".......", "......."}
)

// A header style gives the header lines of the seven options, from the outermost inwards.
var (
	factorsOnce     = strings.Split("Preis||Nachfrage|||Recht|", "|")
	factorsRepeated = strings.Split("Preis|Preis|Nachfrage|Nachfrage|Nachfrage|Recht|Recht", "|")
	recurring       = strings.Fields("niedrig hoch niedrig stabil hoch hoch niedrig")
	unique          = strings.Fields("billig teuer fallend stabil steigend streng locker")
	codes           = strings.Fields("1a 1b 2a 2b 2c 3a 3b")
	numbering       = strings.Fields("1 2 3 4 5 6 7")
)

func joined(left []string, separator string, right []string) (labels []string) {
	for i := range left {
		labels = append(labels, left[i]+separator+right[i])
	}
	return labels
}

type layout struct {
	columns, rows [][]string
	// half is "upper", "lower" or "full"; padding fills the unused cells.
	half, padding string
	// trimmed leaves out the empty rows and columns of a triangle.
	trimmed bool
}

func (l layout) cell(row, column int) string {
	if factorOf[row] == factorOf[column] || l.half == "upper" && row > column || l.half == "lower" && row < column {
		return l.padding
	}
	return string(upper[min(row, column)][max(row, column)])
}

func (l layout) grid() (grid [][]string) {
	rows, columns := []int{0, 1, 2, 3, 4, 5, 6}, []int{0, 1, 2, 3, 4, 5, 6}
	if l.trimmed && l.half == "upper" {
		rows, columns = rows[:5], columns[2:]
	} else if l.trimmed {
		rows, columns = rows[2:], columns[:5]
	}
	for _, line := range l.columns {
		cells := make([]string, len(l.rows))
		for _, column := range columns {
			cells = append(cells, line[column])
		}
		grid = append(grid, cells)
	}
	for _, row := range rows {
		var cells []string
		for _, line := range l.rows {
			cells = append(cells, line[row])
		}
		for _, column := range columns {
			cells = append(cells, l.cell(row, column))
		}
		grid = append(grid, cells)
	}
	return grid
}

// decorated adds a title, a margin, captions in the corner, totals, and a legend below and beside.
func (l layout) decorated() [][]string {
	grid := l.grid()
	if corner := grid[len(l.columns)-1]; len(l.rows) == 2 {
		corner[0], corner[1] = "Schlüsselfaktor", "Ausprägung"
	}
	totals := make([]string, len(grid[0]))
	for i := range totals[len(l.rows):] {
		totals[len(l.rows)+i] = "17"
	}
	totals[len(l.rows)-1] = "Summe"
	grid[len(l.columns)-1] = append(grid[len(l.columns)-1], "", "Legende")
	grid[len(l.columns)] = append(grid[len(l.columns)], "", "5", "passt sehr gut")
	grid = append(grid, totals, nil, []string{"1", "totale Inkonsistenz"})
	for i := range grid {
		grid[i] = append([]string{""}, grid[i]...)
	}
	return append([][]string{{"Konsistenzmatrix 2027"}, {"", "", "", "Stand: Mai"}, nil}, grid...)
}

func TestEveryLayoutGivesTheSameRatings(t *testing.T) {
	t.Parallel()
	want := ratingsOf(must(scenario.New(thesisPool(), scenario.Rules{}))(t))
	same := func(lines ...[]string) [2][][]string { return [2][][]string{lines, lines} }
	options := [][]string{{"Faktor", "Ausprägung", "Nutzen"}}
	for a := range recurring {
		options = append(options, []string{factorsOnce[a], recurring[a], numbering[a]})
	}
	count := 0
	for _, style := range []struct {
		headers [2][][]string
		factors string
		// whole is set where the headers tell too little for a trimmed triangle.
		whole, withOptions bool
	}{
		{headers: same(codes), factors: "told from the codes: Factor 1 (2), Factor 2 (3), Factor 3 (2)."},
		{headers: same(strings.Fields("A1 A2 B1 B2 B3 C1 C2")), factors: "Factor A (2), Factor B (3), Factor C (2)"},
		{headers: same(strings.Fields("A1A A1B A2A A2B A2C B1A B1B")),
			factors: "Factor A1 (2), Factor A2 (3), Factor B1 (2)"},
		{headers: same(strings.Fields("1.1 1.2 2.1 2.2 2.3 3.1 3.2")), factors: "Factor 2 (3)", whole: true},
		{headers: same(joined(codes, " ", unique)), factors: "Factor 2 (3)"},
		{headers: [2][][]string{{codes}, {joined(codes, ": ", unique)}}, factors: "Factor 2 (3)", whole: true},
		{headers: same(factorsOnce, recurring), factors: "named in the headers: Preis (2), Nachfrage (3), Recht (2)."},
		{headers: same(factorsRepeated, recurring), factors: "Nachfrage (3)"},
		{headers: same(factorsOnce, strings.Fields("2030 2040 10 20 30 0 1")), factors: "Nachfrage (3)", whole: true},
		{headers: same(joined(factorsRepeated, ": ", recurring)), factors: "Nachfrage (3)"},
		{headers: same(factorsOnce, codes, unique), factors: "Nachfrage (3)"},
		{headers: [2][][]string{{recurring}, {factorsOnce, recurring}}, factors: "Nachfrage (3)", whole: true},
		{headers: [2][][]string{{factorsOnce, unique}, {unique}}, factors: "Nachfrage (3)", whole: true},
		{headers: [2][][]string{{codes}, {factorsOnce, codes, recurring}}, factors: "Nachfrage (3)", whole: true},
		{headers: [2][][]string{{numbering}, {numbering, factorsOnce, unique}}, factors: "Nachfrage (3)", whole: true},
		{headers: same(unique), factors: "empty blocks on the diagonal: Factor 1 (2), Factor 2 (3), Factor 3 (2).",
			whole: true},
		{headers: same(recurring), factors: "taken from the table of options: Preis (2), Nachfrage (3)", withOptions: true},
		{headers: same(codes), factors: "after the table of options: Preis (2), Nachfrage (3)", withOptions: true},
		{headers: same(factorsOnce, recurring), factors: "Nachfrage (3)", withOptions: true},
	} {
		for _, shape := range []layout{
			{half: "lower"}, {half: "upper"}, {half: "full"}, {half: "lower", padding: "0"}, {half: "upper", padding: "0"},
			{half: "full", padding: "x"}, {half: "upper", padding: "–"}, {half: "lower", trimmed: true},
			{half: "upper", trimmed: true},
		} {
			if shape.trimmed && style.whole {
				continue
			}
			shape.columns, shape.rows = style.headers[0], style.headers[1]
			for _, grid := range [][][]string{shape.grid(), shape.decorated()} {
				count++
				sheets := []data.Sheet{data.NewSheet("Tabelle1", grid)}
				if style.withOptions {
					sheets = append(sheets, data.NewSheet("Tabelle2", options))
				}
				p, notes, err := read(sheets, nil)
				note, half := strings.Join(notes, " "), strings.Replace(shape.half, "full", "symmetric", 1)
				if err != nil || ratingsOf(p) != want || !strings.Contains(note, style.factors) || !strings.Contains(note, half) {
					t.Errorf("%q\nerror %v\nnotes %s", grid, err, note)
					break
				}
			}
		}
	}
	t.Log(count, "layouts")
}

func TestOrdinaryFiles(t *testing.T) {
	const want = "y[1,1,2,1]=1.5 y[1,1,2,2]=-2 y[1,2,2,2]=4"
	for name, c := range map[string]struct {
		files    []string
		settings []string
	}{
		"German list, filled down": {files: []string{"Liste", `
Schlüsselfaktor 1;Ausprägung 1;Schlüsselfaktor 2;Ausprägung 2;Konsistenzwert
Preis;tief;Markt;eng;1,5
;;;weit;−2
;hoch;;eng;0
;;;weit;4`}},
		"list without factors, in both directions": {files: []string{"o", "Factor,Option\nP,a\nP,b\nM,c\nM,d", "r", `
Option A,Option B,Rating
c,a,1.5
a,c,1.5
a,d,-2
a,b,
b,c,0
B,D,4`}},
		"two factors, one on each side": {files: []string{"o", "Factor,Option\nP,a\nP,b\nM,c\nM,d", "r",
			",c,d\na,1.5,-2\nb,0,4"}},
		"scores named like the factors": {files: []string{"o",
			"Factor,Option,Economic,Social\nEconomic,a,1,2\nEconomic,b,2,1\nSocial,c,1,2\nSocial,d,2,1",
			"r", ",a,b,c,d\na\nb\nc,1.5,0\nd,-2,4"}},
		"options above the matrix": {files: []string{"both",
			"Factor,Option,Gain\nP,a,1\n,b,2\nM,c,3\n,d,4\n\n\n,,P,,M\nFactor,Option,a,b,c,d\nP,a\n,b\nM,c,1.5,0\n,d,-2,4"}},
		"names that share a part": {files: []string{"m",
			",,P,,M,\n,,a,b,E5 petrol,E10 petrol\n,a\n,b\n,E10 petrol,-2,4\n,E5 petrol,1.5,0"}},
		"rows in another order":    {files: []string{"m", ",1a,1b,2a,2b\n2b,-2,4\n1b,,,0,4\n2a,1.5,0\n1a,,,1.5,-2"}},
		"each pair in either half": {files: []string{"m", ",1a,1b,2a,2b\n1a,,,1.5,\n1b,,,,4\n2a,,0\n2b,-2,"}},
		"empty lines between factors, and totals": {files: []string{"m",
			",1a,1b,,2a,2b,Total\n1a,5,1,,1.5,-2,5.5\n1b,1,5,,0,4,10\n\n2a,1.5,0,,5,1,7.5\n2b,-2,4,,1,5,8\n" +
				"Total,5.5,10,,7.5,8,31"}},
		"headings between the rows": {files: []string{"m",
			",cheap,dear,weak,steady\nPrice\ncheap\ndear\nDemand\nweak,1.5,0.0\nsteady,-2,4", "o",
			"Factor,Option\nP,cheap\nP,dear\nM,weak\nM,steady"}},
		"remarks without a gap": {files: []string{"m",
			",,P,,M,\n,,a,b,c,d,Comments\nP,a,,,1.5,-2\n,b,,,0,4\nM,c\n,d\n,5 = fits well"}},
		"an option named total": {files: []string{"m", ",,P,,M,\n,,a,b,none,total\nP,a\n,b\nM,none,1.5,0\n,total,-2,4"}},
		"beside an influence matrix": {files: []string{"Einfluss", ",Preis,Markt,Recht\nPreis,,1,2\nMarkt,3,,1\nRecht,1,2,",
			"m", ",1a,1b,2a,2b\n1a\n1b\n2a,1.5,0\n2b,-2,4"}},
		"blanks": {[]string{"m", ",1a,1b,2a,2b\n1a\n1b\n2a,1.5,0\n2b,-2,"}, []string{"blank_rating=4"}},
		"directed": {[]string{"m", ",1a,1b,2a,2b\n1a,,,1,-3\n1b,,,2,\n2a,0.5,-2\n2b,1,4"},
			[]string{"directed=true", "blank_rating=0"}},
		"directed symmetric": {[]string{"m", ",1a,1b,2a,2b\n1a,,,0.75,-1\n1b,,,0,2\n2a,0.75,0\n2b,-1,2"},
			[]string{"directed=true"}},
		"directed triangle": {[]string{"m", ",1a,1b,2a,2b\n1a\n1b\n2a,1.5,0\n2b,-2,4"}, []string{"directed=true"}},
	} {
		t.Run(name, func(t *testing.T) {
			p, _, err := read(csvSheets(t, c.files...), settings(t, c.settings...))
			if got := ratingsOf(must(p, err)(t)); got != want {
				t.Errorf("got %s", got)
			}
		})
	}
}

func TestBlankRatingFillsAWhollyBlankMatrix(t *testing.T) {
	p, _, err := read(csvSheets(t, "m", ",1a,1b,2a\n1a\n1b\n2a"), settings(t, "blank_rating=3"))
	if got := ratingsOf(must(p, err)(t)); got != "y[1,1,2,1]=3 y[1,2,2,1]=3" {
		t.Errorf("got %s", got)
	}
}

func TestNeighbouringFactorsMayShareAName(t *testing.T) {
	p, _, err := read(csvSheets(t, "m", ",,P,D,L,L\n,,low,low,low,mid\nP,low,,3,4,5\nD,low,,,1,2\nL,low\nL,mid"), nil)
	if got := ratingsOf(must(p, err)(t)); got != "y[1,1,2,1]=3 y[1,1,3,1]=4 y[1,1,3,2]=5 y[2,1,3,1]=1 y[2,1,3,2]=2" {
		t.Errorf("got %s", got)
	}
}

func TestAveragedRatingsTieExactly(t *testing.T) {
	// 10/3 + 10/3 + 1 and 11/3 + 3 + 1 are equal, but not as saved.
	p, notes, err := read(csvSheets(t, "m",
		",1a,1b,2a,3a\n1a\n1b\n2a,3.33333333333333,3.66666666666667\n3a,3.33333333333333,3,1"), nil)
	front := solve(t, must(p, err)(t), engine.Options{AllSolutions: true})
	if len(front.Points[0].Solutions) != 2 || front.Points[0].Values[0].Rat().String() != "23/3" ||
		!strings.Contains(notes[1], "10/3 for 3.33333333333333") {
		t.Errorf("got %v with the notes %q", front.Points, notes)
	}
}

func TestOtherTablesAreLeftAlone(t *testing.T) {
	sheets := slices.Concat(must(data.Read("../data/examples/bikeframe"))(t).Sheets,
		csvSheets(t, "model", ",x,y,,\ncost,1,2,min,\nroom,3,4,<=,5"))
	if tables, _, err := scenario.Tables(sheets); tables != nil || err != nil {
		t.Errorf("got %d tables and the error %v", len(tables), err)
	}
}

func TestReferenceLayouts(t *testing.T) {
	refusals := map[string]string{
		"refuse-header-typo.csv":    `cell E1: "2a" is in the header twice, here and in D1`,
		"refuse-asymmetric.csv":     `cell B4: "1a" and "2a" are rated 2 here, but 4 in D2`,
		"refuse-missing-rating.csv": `cell C8: "1b" and "3b" have no rating`,
	}
	paths := must(filepath.Glob(reference(t, "layouts", "*")))(t)
	if len(paths) <= len(refusals) {
		t.Fatalf("found only %v", paths)
	}
	for _, path := range paths {
		if want, ok := refusals[filepath.Base(path)]; ok {
			_, _, err := read(must(data.Read(path))(t).Sheets, nil)
			wantFaults(t, err, want)
		} else if got := points(solve(t, open(t, path), engine.Options{Top: 5})); strings.Join(got, " ") != "44 43 42 42 41" {
			t.Errorf("%s: got %v", path, got)
		}
	}
}

func workbook(t *testing.T, templates []data.Template) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := data.WriteWorkbook(&file, templates...); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func TestWorkbookReadsBack(t *testing.T) {
	tables, _, err := scenario.Tables(must(data.Read("../data/examples/power"))(t).Sheets)
	want := must(scenario.Load(must(tables, err)(t), nil))(t).Model()
	file := workbook(t, must(scenario.Templates(tables, data.IllustrativeRemark))(t))
	p, _, err := read(must(data.Parse("data.xlsx", file))(t), nil)
	if got := must(p, err)(t).Model(); fmt.Sprint(got) != fmt.Sprint(want) {
		t.Error("the workbook gives another model than the tables")
	}
}

func TestBlankMatrixReadsBackOnceFilledIn(t *testing.T) {
	options := csvSheets(t, "o",
		"Schlüsselfaktor;Ausprägung;CO2e (t)\nPreis;hoch;1\n;=1+1;2\nMarkt;hoch;3\n;2030;4\n;x;5\nRecht;1-2;6")
	blank := workbook(t, must(scenario.BlankTemplates(options))(t))
	_, _, err := read(must(data.Parse("data.xlsx", blank))(t), nil)
	wantFaults(t, err, "sheet Consistency: no pair of options has a rating")

	// Fill in exactly the cells that accept a number.
	book := must(excelize.OpenReader(bytes.NewReader(blank)))(t)
	filled := 0
	for _, validation := range must(book.GetDataValidations("Consistency"))(t) {
		if validation.Type != "decimal" {
			continue
		}
		for area := range strings.FieldsSeq(validation.Sqref) {
			corners := strings.Split(area, ":")
			left, top, _ := excelize.CellNameToCoordinates(corners[0])
			right, bottom, _ := excelize.CellNameToCoordinates(corners[len(corners)-1])
			for i := range (right - left + 1) * (bottom - top + 1) {
				filled++
				must(0, book.SetCellInt("Consistency",
					must(excelize.CoordinatesToCellName(left+i%(right-left+1), top+i/(right-left+1)))(t), 3))(t)
			}
		}
	}
	p, _, err := read(must(data.Parse("data.xlsx", must(book.WriteToBuffer())(t).Bytes()))(t), nil)
	front := solve(t, must(p, err)(t), engine.Options{})
	if filled != 2*3+2+3 || !slices.Equal(points(front), []string{"9,13"}) || p.Objectives()[1].Unit != "t" {
		t.Errorf("filled in %d cells and got %v", filled, points(front))
	}
	if got := p.Summary(front.Points[0].Solutions[0]); got != "Preis: =1+1, Markt: x, Recht: 1-2" {
		t.Errorf("got %s", got)
	}
}

func FuzzTables(f *testing.F) {
	f.Add(",1a,1b,2a,2b\n1a\n1b\n2a,1.5,0\n2b,-2,4", "")
	f.Add(",,P,,M,\nFactor,Option,a,b,c,total\nP,a\n,b\nM,c,1,0\n,total,2,4",
		"Factor,Option,Gain\nP,a,1\n,b,2\nM,c,3\n,total,4")
	f.Add(",a,b,c,d\na,,,1,2\nb,,,3,4\nc,1,3\nd,2,4", "")
	f.Add("Option A,Option B,Rating\na,c,1", "Factor,Option\nP,a\nM,c")
	f.Fuzz(func(t *testing.T, ratings, options string) {
		sheets, _ := data.Parse("r.csv", []byte(ratings))
		more, _ := data.Parse("o.csv", []byte(options))
		p, _, err := read(append(sheets, more...), data.Settings{}.With("blank_rating", model.Int(3)))
		if err == nil {
			must(0, p.Model().Validate())(t)
		}
	})
}
