package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	codeBlock = regexp.MustCompile("(?ms)^```(console|yaml|csv)\n(.*?)^```")
	fileLine  = regexp.MustCompile(`^# (\S+\.(?:yaml|csv))\n`)
	shellWord = regexp.MustCompile(`(?:"[^"]*"|'[^']*'|[^\s"'])+`)
	quotes    = regexp.MustCompile(`"([^"]*)"|'([^']*)'`)
)

// TestTheManual follows each page of the manual in an empty folder. A yaml or csv block that begins
// with "# PATH" is saved there. In a console block, the lines after "$ ecofront ..." must be among
// those printed, in order and whatever their spacing; "..." stands for any text.
func TestTheManual(t *testing.T) {
	commands := 0
	for _, page := range append(must(filepath.Glob("../../docs/*.md")), must(filepath.Glob("../../docs/guide/*.md"))...) {
		text := strings.ReplaceAll(string(must(os.ReadFile(page))), "\r", "")
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Chdir(t.TempDir())
			for _, block := range codeBlock.FindAllStringSubmatch(text, -1) {
				if block[1] != "console" {
					saveBlock(t, block[2])
					continue
				}
				for _, step := range strings.Split("\n"+block[2], "\n$ ")[1:] {
					line, shown, _ := strings.Cut(step, "\n")
					follow(t, line, shown)
					commands++
				}
			}
		})
	}
	if commands == 0 {
		t.Error("the manual has no commands")
	}
}

func saveBlock(t *testing.T, block string) {
	name := fileLine.FindStringSubmatch(block)
	if name == nil {
		return
	}
	if err := os.MkdirAll(filepath.Dir(name[1]), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name[1], []byte(block[len(name[0]):]), 0o600); err != nil {
		t.Fatal(err)
	}
}

func follow(t *testing.T, line, shown string) {
	words := shellWord.FindAllString(line, -1)
	for n, word := range words {
		words[n] = quotes.ReplaceAllString(word, "$1$2")
	}
	if words[0] == "cd" {
		t.Chdir(words[1])
		return
	}
	if words[0] != "ecofront" {
		t.Fatalf("cannot run %q; use an sh block for what is not to be tested", line)
	}
	var printed strings.Builder
	// A page that shows an error or a case without a front means to.
	code := execute(words[1:], &printed, &printed)
	if code != 0 && !regexp.MustCompile("ecofront: |infeasible|unbounded|partial").MatchString(shown) {
		t.Fatalf("%s exits with %d:\n%s", line, code, &printed)
	}
	rest := squeezed(filepath.ToSlash(printed.String()))
	for want := range strings.Lines(shown) {
		for piece := range strings.SplitSeq(squeezed(want), "...") {
			_, after, found := strings.Cut(rest, strings.TrimSpace(piece))
			if !found {
				t.Errorf("%s does not print\n%s\nbut\n%s", line, want, &printed)
				return
			}
			rest = after
		}
	}
}

func squeezed(text string) string { return strings.Join(strings.Fields(text), " ") }
