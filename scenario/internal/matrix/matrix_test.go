package matrix

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/data"
)

func TestMain(m *testing.M) {
	if errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")) != nil {
		panic("rapid lacks a flag")
	}
	m.Run()
}

// sheetOf takes rows that end in semicolons and cells that end in commas.
func sheetOf(text string) data.Sheet {
	var rows [][]string
	for line := range strings.SplitSeq(text, ";") {
		rows = append(rows, strings.Split(line, ","))
	}
	return data.NewSheet("m", rows)
}

func pairOf(a, b Option) string { return a.Factor + ":" + a.Name + "+" + b.Factor + ":" + b.Name }

func ratingsOf(m *Matrix) map[string]string {
	ratings := map[string]string{}
	for _, r := range m.Ratings {
		ratings[pairOf(r.A, r.B)] = r.Value.Number.String()
	}
	return ratings
}

// write lays out a matrix with one header line, or with two of which the outer names the factors.
func write(options []Option, label func(a int) []string, cell func(a, b int) string) (rows [][]string) {
	lines := len(label(0))
	for line := range lines {
		row := make([]string, lines)
		for b := range options {
			row = append(row, label(b)[line])
		}
		rows = append(rows, row)
	}
	for a := range options {
		row := label(a)
		for b := range options {
			row = append(row, cell(a, b))
		}
		rows = append(rows, row)
	}
	return rows
}

func drawRatings(t *rapid.T) ([]Option, map[string]string) {
	var options []Option
	for f, size := range rapid.SliceOfN(rapid.IntRange(2, 4), 2, 5).Draw(t, "sizes") {
		for i := range size {
			factor := []string{"Drive", "Fuel", "Body", "Route", "Owner"}[f]
			options = append(options, Option{Factor: factor, Name: []string{"old", "new", "big", "shared"}[i] + factor})
		}
	}
	want := map[string]string{}
	for a, o := range options {
		for _, earlier := range options[:a] {
			if earlier.Factor != o.Factor {
				want[pairOf(earlier, o)] = strconv.Itoa(rapid.IntRange(1, 5).Draw(t, "rating"))
			}
		}
	}
	return options, want
}

func TestAWrittenMatrixReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		options, want := drawRatings(t)
		half := rapid.SampledFrom([]string{"upper half", "lower half", "symmetric"}).Draw(t, "half")
		filler := rapid.SampledFrom([]string{"", "x", "-", "0"}).Draw(t, "filler")
		headers := rapid.SampledFrom([]string{"spanning", "repeated", "joined", "listed"}).Draw(t, "headers")
		rows := write(options, func(a int) []string {
			switch o := options[a]; {
			case headers == "joined":
				return []string{o.Factor + ": " + o.Name}
			case headers == "listed":
				return []string{o.Name}
			case headers == "spanning" && a > 0 && options[a-1].Factor == o.Factor:
				return []string{"", o.Name}
			default:
				return []string{o.Factor, o.Name}
			}
		}, func(a, b int) string {
			rating, rated := want[pairOf(options[min(a, b)], options[max(a, b)])]
			if !rated || half == "upper half" && a > b || half == "lower half" && a < b {
				return filler
			}
			return rating
		})
		margin := make([]string, rapid.IntRange(0, 3).Draw(t, "left"))
		for i, row := range rows {
			rows[i] = slices.Concat(margin, row)
		}
		rows = append(make([][]string, rapid.IntRange(0, 3).Draw(t, "top")), rows...)
		var known []Option
		if headers == "listed" {
			known = options
		}
		g := Locate(data.NewSheet("m", rows), known)
		if g == nil {
			t.Fatalf("no matrix in %q", rows)
		}
		m, err := g.Read(known)
		if err != nil {
			t.Fatalf("%v in %q", err, rows)
		}
		if !maps.Equal(ratingsOf(m), want) || m.Symmetric != (half == "symmetric") || !strings.Contains(m.Notes[0], half) {
			t.Fatalf("got %v and the notes %q from %q", ratingsOf(m), m.Notes, rows)
		}
	})
}

func TestLayouts(t *testing.T) {
	listed := []Option{
		{Factor: "P", Name: "cheap"}, {Factor: "P", Name: "dear"}, {Factor: "D", Name: "weak"}, {Factor: "D", Name: "firm"},
	}
	const (
		coded = "map[Factor 1:1a+Factor 2:2a:1 Factor 1:1a+Factor 2:2b:2 Factor 1:1b+Factor 2:2a:3 Factor 1:1b+Factor 2:2b:4]"
		named = "map[P:cheap+D:firm:2 P:cheap+D:weak:1 P:dear+D:firm:4 P:dear+D:weak:3]"
		// The factor of the first columns comes first.
		turned = "map[D:firm+P:cheap:2 D:firm+P:dear:4 D:weak+P:cheap:1 D:weak+P:dear:3]"
	)
	for name, c := range map[string]struct {
		text  string
		known []Option
		want  string
	}{
		"codes":            {",1a,1b,2a,2b;1a;1b;2a,1,3;2b,2,4", nil, coded},
		"a legend":         {",1a,1b,2a,2b;1a;1b;2a,1,3;2b,2,4;;Scale: 1 = bad", nil, coded},
		"a total":          {",1a,1b,2a,2b;1a;1b;2a,1,3;2b,2,4;Total,3,7", nil, coded},
		"codes by order":   {",1a,1b,2a,2b;1a;1b;2a,1,3;2b,2,4", listed, named},
		"sorted codes":     {",2b,2a,1b,1a;2b;2a;1b,4,3;1a,2,1", listed, turned},
		"a factor a side":  {",weak,firm;cheap,1,2;dear,3,4", listed, named},
		"labels rightmost": {"cheap,dear,weak,firm,;,,1,2,cheap;,,3,4,dear;,,,,weak;,,,,firm", listed, named},
	} {
		t.Run(name, func(t *testing.T) {
			g := Locate(sheetOf(c.text), c.known)
			if g == nil {
				t.Fatal("no matrix")
			}
			m, err := g.Read(c.known)
			if err != nil {
				t.Fatal(err)
			}
			if got := fmt.Sprint(ratingsOf(m)); got != c.want {
				t.Errorf("got  %s\nwant %s", got, c.want)
			}
		})
	}
}

func TestFaultsNameTheirCell(t *testing.T) {
	for text, want := range map[string]string{
		",1a,1b,2a,2b;1a;1b;2a,1,3;2a,2,4":             `A5: "2a" is in the header twice`,
		",1a,1b,2a,2b,2c;1a;1b;2a,1,3;,2,4;2c,1,1":     "A5: this row has ratings but no option",
		",1a,1b,2a,2b,2c;1a;1b;2a,1,3;2b,2,4":          `F1: "2c" of Factor 2 is in only one`,
		",red,blue,green;red,,1,2;blue,1,,3;green,2,3": "does not show which options belong to one factor",
	} {
		_, err := Locate(sheetOf(text), nil).Read(nil)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func TestAListIsNoMatrix(t *testing.T) {
	if g := Locate(sheetOf("Factor,Option,Gain;Price,low,1;Price,high,2;Demand,weak,3"), nil); g != nil {
		t.Errorf("found the options %q", g.Names())
	}
}

func TestCodesNameTheirFactor(t *testing.T) {
	for code, want := range map[string]string{
		"1a": "1", "A1": "A", "A1B": "A1", "SF 2b": "SF 2", "3.1": "3", "F1-2": "F1", "Diesel": "", "2030": "",
	} {
		if got := factorOfCode(code); got != want {
			t.Errorf("%s: got %q, want %q", code, got, want)
		}
	}
}
