package scw_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/scw"
	"github.com/ecofront/ecofront/engine/model"
)

const sample = `$ ScenarioWizard 4.0
sample.scw
&Drive
 -diesel
 -battery
&Demand
 -low
 --5 %
#
#
#
#
#
 0 , 0 , 2 ,-2
 0 , 1 ,-1 ,+1
 3 ,-3 , 0 , 0
-1 , 1 , 0 , 0
#
"a comment, #1"
`

const sampleText = "Drive[diesel battery] Demand[low -5 %] [0 0 2 -2][0 1 -1 1][3 -3 0 0][-1 1 0 0]"

func text(p *scw.Project) (all string) {
	for _, f := range p.Factors {
		var options []string
		for _, o := range f.Options {
			options = append(options, o.Text)
		}
		all += fmt.Sprintf("%s%v ", f.Text, options)
	}
	for _, row := range p.Matrix {
		all += fmt.Sprint(row.Impacts)
	}
	return all
}

func TestLineEndsAndCodePages(t *testing.T) {
	for _, c := range []struct {
		name, note string
		encoding   encoding.Encoding
	}{
		{"Größe 東京", "", unicode.UTF8}, {"Größe", "", unicode.UTF8BOM},
		{"Größe", "", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		{"Größe in m², 5 €", "1252", charmap.Windows1252}, {"très élevé à côté", "1252", charmap.Windows1252},
		{"høj støtte", "1252", charmap.Windows1252}, {"Napęd ciężki, mały", "1250", charmap.Windows1250},
		{"rychlý růst, nižší daň", "1250", charmap.Windows1250}, {"yavaş artış", "1254", charmap.Windows1254},
		{"Высокий спрос", "1251", charmap.Windows1251}, {"Υψηλή ζήτηση ενέργειας", "1253", charmap.Windows1253},
		{"5 € für ½ µ", "1252", charmap.Windows1252}, {"žema kaina, didelė paklausa", "1257", charmap.Windows1257},
		{"מחיר גבוה וביקוש נמוך מאוד", "1255", charmap.Windows1255}, {"السعر مرتفع", "1256", charmap.Windows1256},
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			content, err := c.encoding.NewEncoder().String(strings.NewReplacer("Drive", c.name, "\n", end).Replace(sample))
			if err != nil {
				t.Fatal(err)
			}
			p, notes, err := scw.Read("a.scw", []byte(content))
			if err != nil {
				t.Fatalf("%s: %v", c.name, err)
			}
			if want := strings.Replace(sampleText, "Drive", c.name, 1); text(p) != want ||
				(c.note == "") != (notes == nil) || !strings.Contains(fmt.Sprint(notes), c.note) {
				t.Errorf("got %s with %q, want %s", text(p), notes, want)
			}
		}
	}
}

func TestDamageIsRefusedWithItsLine(t *testing.T) {
	for _, c := range []struct{ old, damaged, want string }{
		{"$ Scen", "Scen", "line 1: this is no ScenarioWizard project"},
		{"&Drive\n", "", "line 3: this option has no factor"},
		{" -battery", "battery", `line 5: "battery" is neither`},
		{" -battery", " -Diesel", "line 5: the option \"Diesel\" is named like that on line 4"},
		{" -battery", " -", "line 5: this option has no name"},
		{" -battery", " -bat\x00\x00", "line 5: this line is damaged"},
		{"%\n#\n", "%\n#\n&\n \n&\n \n \n \n", `line 3: "Drive" has 2 options here, but 1 among the short names`},
		{"&Demand", "&Drive", "line 6: the factor \"Drive\" is named like"},
		{"&Demand", "&Tax\n&Demand", `line 6: "Tax" has no options`},
		{"&Demand\n", "", "line 8: fewer than two factors"},
		{" -low\n", "", "line 13: this row of the matrix has 4 cells, but there are 3 options"},
		{"#\n#\n", "#\n", `line 13: the matrix begins after 4 lines with "#"`},
		{"#\n#\n", "#\n#\n#\n", "line 14: the matrix ends after 0 rows"},
		{" 3 ,-3", " 3 ,-e", `line 16: cell 2 of this row, "-e", is not a number`},
		{" 3 ,-3", " 3 ,", `line 16: cell 2 of this row, "", is not`},
		{" 3 ,-3", " 3 -3", "line 16: this row of the matrix has 3 cells"},
		{" 3 ,-3 , 0 , 0\n", "", "line 17: the matrix ends after 3 rows"},
		{"#\n\"a", "1,1,1,1\n#\n\"a", "line 18: the matrix has more rows"},
		{sample[strings.LastIndex(sample, "%")+2:], "", "line 8: the file ends before its matrix"},
	} {
		_, _, err := scw.Read("a.scw", []byte(strings.Replace(sample, c.old, c.damaged, 1)))
		if err == nil || !strings.Contains(err.Error(), "a.scw, "+c.want) {
			t.Errorf("with %q for %q: got %v, want %s", c.damaged, c.old, err, c.want)
		}
	}
}

func TestProjectsSurviveARoundTrip(t *testing.T) {
	name := rapid.StringMatching(`[-&#$",a-cäß€żж東]{0,5}`)
	rapid.Check(t, func(t *rapid.T) {
		p, options := &scw.Project{}, 0
		for f, size := range rapid.SliceOfN(rapid.IntRange(1, 4), 2, 4).Draw(t, "sizes") {
			factor := scw.Factor{Name: scw.Name{Text: fmt.Sprint(name.Draw(t, "factor"), f)}}
			for o := range size {
				factor.Options = append(factor.Options, scw.Name{Text: fmt.Sprint(name.Draw(t, "option"), o)})
			}
			p.Factors, options = append(p.Factors, factor), options+size
		}
		p.Matrix = make([]scw.Row, options)
		for i, n := range rapid.SliceOfN(rapid.Int64Range(-12, 12), options*options, options*options).Draw(t, "cells") {
			p.Matrix[i/options].Impacts = append(p.Matrix[i/options].Impacts, model.Int(n))
		}
		content, _ := scw.Write("#p.scw", p)
		if again, _, err := scw.Read("p.scw", content); err != nil || text(again) != text(p) {
			t.Fatalf("%s does not come back from %q: %v", text(p), content, err)
		}
	})
}

func TestFractionsAreMadeWhole(t *testing.T) {
	p, _, _ := scw.Read("a.scw", []byte(strings.Replace(sample, "+1", "0.5", 1)))
	content, notes := scw.Write("b.scw", p)
	if !strings.Contains(string(content), "\r\n 0 , 2 ,-2 , 1 \r\n") || !strings.Contains(fmt.Sprint(notes), "by 2.") {
		t.Errorf("got %q with %q", content, notes)
	}
}

// FuzzRead checks that a file is refused with a line, or else is read alike once it has been written again.
func FuzzRead(f *testing.F) {
	f.Add([]byte(sample))
	f.Add([]byte(strings.Replace(sample, "Drive", "Gr\xf6\xdfe", 1)))
	f.Fuzz(func(t *testing.T, content []byte) {
		p, _, err := scw.Read("a.scw", content)
		if err != nil {
			if faults, ok := errors.AsType[data.Faults](err); !ok || faults[0].Place.Line < 1 {
				t.Fatalf("no line in %v", err)
			}
			return
		}
		if _, err := data.Parse("a.scw", content); err != nil {
			t.Fatal(err)
		}
		written, notes := scw.Write("b.scw", p)
		again, _, err := scw.Read("b.scw", written)
		if err != nil || text(again) != text(p) && !strings.Contains(fmt.Sprint(notes), "multiplied") {
			t.Fatalf("%s does not come back from %q: %v", text(p), written, err)
		}
	})
}
