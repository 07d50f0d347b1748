package reports

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/ecofront/ecofront/data/owned"
)

// stems hands out the names of charts' files. They are made from users' text, and must be valid
// and distinct on file systems that ignore case and Unicode form.
type stems map[string]bool

// deviceName matches what Windows takes for a device, whatever the extension.
var deviceName = regexp.MustCompile(`^(con|prn|aux|nul|(com|lpt)\d)$`)

func (taken stems) claim(name string) string {
	// At up to four bytes a character, this leaves room in the 255 bytes of a file's name.
	const longest = 50
	words := strings.FieldsFunc(norm.NFKC.String(cases.Fold().String(norm.NFKC.String(name))), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r)
	})
	base := strings.Join(words, "-")
	if letters := []rune(base); len(letters) > longest {
		// the end says what the chart shows
		base = string(letters[:longest/2]) + "-" + string(letters[len(letters)-longest/2+1:])
	}
	if base == "" || deviceName.MatchString(base) {
		base = strings.TrimPrefix(base+"-chart", "-")
	}
	stem := base
	for n := 2; taken[stem]; n++ {
		stem = fmt.Sprintf("%s-%d", base, n)
	}
	taken[stem] = true
	return stem
}

// ledgerFile lies among the charts.
const ledgerFile = ".written.json"

// ledger records which files in the charts folder Write made, so that it never removes any other.
type ledger struct {
	folder string
	// stored is the checksum of the ledger's own file.
	stored string
	// Result is the checksum of the result that the charts show.
	Result string `json:"result"`
	// Charts has the checksum of each chart, by the name of its file.
	Charts map[string]string `json:"charts"`
}

// readLedger takes a missing or damaged ledger for an empty one, by which nothing is removed.
func readLedger(folder string) *ledger {
	l := &ledger{folder: folder}
	text, err := os.ReadFile(filepath.Join(folder, ledgerFile))
	if err != nil || json.Unmarshal(text, l) != nil || l.Charts == nil {
		l.Charts = map[string]string{}
	}
	if err == nil {
		l.stored = owned.Checksum(text)
	}
	return l
}

// checksum returns that of a chart as it was last written, by its name within the output folder.
func (l *ledger) checksum(path string) string {
	if folder, name := filepath.Split(path); folder != "" {
		return l.Charts[name]
	}
	return ""
}

// update enters the charts among the files, and returns those of an earlier result that they do
// not replace.
func (l *ledger) update(result []byte, files []*file) (stale map[string]string) {
	if sum := owned.Checksum(result); sum != l.Result {
		stale, l.Result, l.Charts = l.Charts, sum, map[string]string{}
	}
	for _, f := range files {
		if folder, name := filepath.Split(f.name); folder != "" {
			l.Charts[name] = owned.Checksum(f.content)
			delete(stale, name)
		}
	}
	return stale
}

func (l *ledger) file() owned.File {
	text, _ := json.Marshal(l) // it holds only texts
	return owned.File{Name: filepath.Join(chartFolder, ledgerFile), Content: text, Earlier: l.stored}
}

// remove deletes the stale charts that are still as they were written, and warns of any that stay.
func (l *ledger) remove(stale map[string]string, options Options) (warnings []string) {
	for _, name := range slices.Sorted(maps.Keys(stale)) {
		path := filepath.Join(l.folder, filepath.Base(name))
		content, err := os.ReadFile(path)
		if err != nil || owned.Checksum(content) != stale[name] || options.spare(path) != nil {
			continue
		}
		if err := os.Remove(path); err != nil {
			warnings = append(warnings, fmt.Sprintf("A chart of an earlier result could not be removed: %v.", err))
		}
	}
	if len(stale) > 0 && len(l.Charts) == 0 {
		// The folder goes too, unless it holds something else.
		_ = os.Remove(filepath.Join(l.folder, ledgerFile))
		_ = os.Remove(l.folder)
	}
	return warnings
}
