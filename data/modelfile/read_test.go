package modelfile

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

var mixFiles = []string{"mix.mop", "mix.mps", "mix.lp", "mix.vlp", "mix.mof.json", "mix.zpl"}

func mixLines(file string) []string {
	whole := "int"
	if file == "mix.vlp" {
		whole = "real"
	}
	return []string{
		"max obj1: 3 x1, -0.5 x2; 0", "max obj2: -1 x1, 4 x2, 1 x3; 0",
		"r1: 2 x1, 1.5 x2 in -inf..12.5", "r2: 1 x1, -1 x3 in -2..inf", "r3: 1 x2, 1 x3 in 3..3",
		whole + " x1 0..4", whole + " x2 -1..5", "real x3 -inf..inf",
	}
}

func pack(t *testing.T, text string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte(text)); err != nil || w.Close() != nil {
		t.Fatal("packing failed")
	}
	return packed.String()
}

func TestEveryFormatGivesTheSameModelHoweverItIsSaved(t *testing.T) {
	for _, file := range mixFiles {
		text := sample(t, file)
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		for _, saved := range []struct{ way, name, content string }{
			{"plain", file, text},
			{"gzip", file + ".gz", pack(t, text)},
			{"unpacked by a browser", file + ".gz", text},
			{"capital ending", "mix" + strings.ToUpper(file[3:]), text},
			{"Windows", file, "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n")},
			{"UTF-16", file, wide},
			{"no last line end", file, strings.TrimSpace(text)},
			{"blank lines", file, "\n" + strings.ReplaceAll(text, "\n", " \n\n")},
		} {
			t.Run(file+"/"+saved.way, func(t *testing.T) {
				in := mustRead(t, save(t, t.TempDir(), saved.name, saved.content))
				if got := spell(in.Model); !slices.Equal(got, mixLines(file)) || in.Model.Name != "mix" {
					t.Errorf("read %q as\n%s", in.Model.Name, strings.Join(got, "\n"))
				}
				if len(in.Warnings) > 0 || len(in.Files) != 1 || in.Files[0].Size != int64(len(saved.content)) {
					t.Errorf("warnings %q, files %v", in.Warnings, in.Files)
				}
			})
		}
	}
}

func TestAFileCutAnywhereIsRefused(t *testing.T) {
	for _, file := range mixFiles {
		text := strings.TrimSpace(sample(t, file))
		for size := range len(text) {
			if file == "mix.zpl" && strings.HasSuffix(strings.TrimSpace(text[:size]), ";") {
				continue // the language has no closing word
			}
			if _, err := parse(file, text[:size]).Finish(); err == nil {
				t.Errorf("%s is accepted with %d of %d bytes", file, size, len(text))
			}
		}
	}
}

func TestWhatIsNoModelFileIsRefused(t *testing.T) {
	packed := pack(t, sample(t, "mix.lp"))
	for _, c := range []struct{ name, content, fault string }{
		{"m.json", "{}", "not the name of a model file"},
		{"m.mop", strings.Repeat("x ", 6<<20), "line 1: the line is longer than 10 MB"},
		{"m.mof.json", strings.Repeat(",", 11<<20), "more than 10000000 JSON values"},
		{"m.lp", " \n", "the file is empty"},
		{"m.lp", "PK\x03\x04\x00\x00zip archive of some length", "save it as plain text"},
		{"m.lp.gz", packed[:len(packed)-4], "damaged or cut short"},
		{"m.mop", sample(t, "mix.lp"), `line 1: "Maximize" is no section`},
		{"m.lp", sample(t, "mix.mop"), "line 1: an LP file begins with Minimize or Maximize"},
	} {
		_, err := Read(save(t, t.TempDir(), c.name, c.content))
		checkFaults(t, err, c.fault)
	}
	_, err := Read(filepath.Join("testdata", "mux.lp"))
	checkFaults(t, err, `did you mean "mix.lp"`)
}

func TestAnArchiveThatUnpacksBeyondTheLimitIsRefused(t *testing.T) {
	megabyte := pack(t, strings.Repeat("*", 1<<20))
	_, err := Read(save(t, t.TempDir(), "m.mop.gz", strings.Repeat(megabyte, 300)))
	checkFaults(t, err, "unpacks to more than 256 MB")
}

// The examples are those of Schenker (2019), sections 6.3 and 6.4, as printed.
func TestExamplesOfTheThesis(t *testing.T) {
	// x3 = 2 gives (-8, 4); one x2 for an x3 gives (-2, 3), and two give (4, 2).
	bicriteria := []string{"[-2 3]", "[-8 4]", "[4 2]"}
	assignment := strings.Split("[23 43 44],[28 33 58],[35 38 56],[39 43 41],[18 47 67],[28 66 39],[29 29 59],[35 49 39],"+
		"[38 33 53],[22 54 47],[16 61 47],[24 39 45],[20 52 54],[50 40 32],[22 37 63],[17 43 71],[45 33 34],[43 51 31],"+
		"[40 47 37],[37 55 36],[34 60 42]", ",") // Example 4.14
	slices.Sort(assignment)
	for _, c := range []struct {
		file  string
		files int
		want  []string
	}{{"example-6.1.mop", 1, bicriteria}, {"example-6.2.zpl", 1, bicriteria}, {"example-6.3.zpl", 2, assignment}} {
		in := mustRead(t, filepath.Join("testdata", c.file))
		if got := front(in.Model, 0, 3); !slices.Equal(got, c.want) {
			t.Errorf("%s has the front %v, want %v", c.file, got, c.want)
		}
		if len(in.Files) != c.files || len(in.Warnings) > 0 || !in.Model.Variables[0].Integer {
			t.Errorf("%s: files %v, warnings %q, variables %v", c.file, in.Files, in.Warnings, in.Model.Variables)
		}
	}
}

func TestExamplesOfTheManual(t *testing.T) {
	manual, err := os.ReadFile(filepath.Join("..", "..", "docs", "model-files.md"))
	if err != nil {
		t.Fatal(err)
	}
	blocks := strings.Split(string(manual), "```")
	parts := []string{"[12 20]", "[13 16]", "[14 12]", "[15 8]", "[16 4]"}
	for i, c := range []struct {
		file string
		want []string
	}{
		{"m.mop", parts}, {"m.lp", []string{"[0 2]", "[11 5]", "[2 2.5]", "[4 3]", "[6 3.5]", "[8 4]", "[9 4.5]"}},
		{"m.zpl", parts},
	} {
		in := mustRead(t, save(t, t.TempDir(), c.file, blocks[2*i+1]))
		if got := front(in.Model, 0, 5); !slices.Equal(got, c.want) || len(in.Warnings) > 0 {
			t.Errorf("%s has the front %v and the warnings %q", c.file, got, in.Warnings)
		}
	}
}
