package data

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/data/internal/naming"
)

// exercise reads a file in every way. Any failure must be a fault of the input, and any table must survive JSON.
func exercise(t *testing.T, name string, content []byte) {
	isFault := func(err error) {
		if err != nil && !errors.As(err, &Faults{}) {
			t.Fatalf("not a fault of the input: %v", err)
		}
	}
	sheets, err := sheetsIn(name, content)
	isFault(err)
	if err != nil {
		return
	}
	for _, schema := range []Schema{steps, options} {
		table, err := Find(sheets, schema)
		isFault(err)
		if table == nil || len(table.Faults()) > 0 {
			continue
		}
		Without(sheets, table)
		text, err := json.Marshal(table)
		var back Table
		must(t, err, json.Unmarshal(text, &back))
		if utf8.ValidString(show(table)) && show(&back) != show(table) {
			t.Fatalf("%s came back as %s", show(table), show(&back))
		}
	}
	settings, err := SettingsSheet(sheets)
	isFault(err)
	_, err = readAll(settings)
	isFault(err)
}

func FuzzCSV(f *testing.F) {
	for _, seed := range []string{stepsCSV, optionsCSV + "Total,,6\n\n" + stepsCSV,
		"sep=;\nFactor;Option;X\n;;[%]\na;\"b\"\"\";1.250,5 €\n", "Name,Value\nframes,1\n,2", "\xff\xfea\x00,\x00"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, content []byte) { exercise(t, "settings.csv", content) })
}

func FuzzYAML(f *testing.F) {
	for _, seed := range []string{stepsYAML, "a: &a {factor: x, option: 1,5}\nb: [{<<: *a}]",
		"a: |\n  Factor,Option\n  a,b", "a: [[Factor, Option], [a, b]]\nb: {factor: [a], option: [b]}"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		exercise(t, "s.yaml", content)
		if root, err := ParseYAML("s.yaml", content); err == nil {
			settings, _ := YAMLSettings("s.yaml", root)
			_, err := json.Marshal(settings)
			must(t, err)
		}
	})
}

// FuzzWorkbook varies a part of the archive, since changes to zipped bytes seldom get past the checksum.
func FuzzWorkbook(f *testing.F) {
	clean := stepsWorkbook(f, func(f *excelize.File) error {
		return errors.Join(formula(f, "E2", "SUM(B2:B4)*2"), f.MergeCell(sheet1, "A2", "A3"),
			formatCells(f, "D2", "D4", excelize.Style{CustomNumFmt: new("0.0%")}))
	})
	rezip(f, clean, func(name, content string) string {
		if strings.HasPrefix(name, "xl/") && !strings.Contains(name, "theme") {
			f.Add(name, content)
		}
		return content
	})
	f.Add("", clean)
	f.Fuzz(func(t *testing.T, part, changed string) {
		if part != "" {
			changed = rezip(t, clean, func(name, content string) string {
				if name == part {
					return changed
				}
				return content
			})
		}
		exercise(t, "x.xlsx", []byte(changed))
	})
}

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"−1.234,50 €", "(1,234.5)", "3 %", "1e-5", "12,34,567", "0.30000000000000004"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		v := ReadNumbers([]Cell{{Text: naming.Tidy(text)}})[0]
		if v.Fault == nil && !v.Blank && (v.Number.IsInf() || !strings.ContainsAny(Key(text), "0123456789")) {
			t.Fatalf("%q is read as %v", text, v.Number)
		}
	})
}

// BenchmarkRead shows that reading is linear: the time for a row is the same at each size.
func BenchmarkRead(b *testing.B) {
	for _, rows := range []int{1000, 10_000, 100_000} {
		csv, yaml := bytes.NewBufferString(stepsHeader), bytes.NewBufferString("processes:\n")
		for i := range rows {
			fmt.Fprintf(csv, "material %d,%d,manual,0.03,%d.5\n", i/10, i%10, i)
			fmt.Fprintf(yaml, "- {material: material %d, step: %d, mode: manual, scrap rate: 0.03, capacity: %d.5}\n", i/10,
				i%10, i)
		}
		table, err := tableIn("x.csv", csv.String(), steps)
		var xlsx bytes.Buffer
		must(b, err, WriteWorkbook(&xlsx, TableTemplate(table)))
		for i, content := range []string{csv.String(), yaml.String(), xlsx.String()} {
			format := []string{"csv", "yaml", "xlsx"}[i]
			b.Run(fmt.Sprint(format, "/", rows), func(b *testing.B) {
				for b.Loop() {
					if table, err := tableIn("x."+format, content, steps); err != nil || len(table.Rows) != rows {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rows), "ns/row")
			})
		}
	}
}
