package studyfile

// In [1,250, 2,500] YAML sees four numbers and the writer two. What tells them apart is that some
// commas have a space after them and others not, and that people list numbers in rising order.

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/reports/document"
)

var (
	endsInDigit = regexp.MustCompile(`\d$`)
	// These match a number, perhaps at the end of a limit, whose commas group digits or mark the decimals.
	groupedNumber = regexp.MustCompile(`(^|[^\d.,])[1-9]\d{0,2}((,\d\d)*,\d{3})+(\.\d+)?[^\d.,]*$`)
	decimalComma  = regexp.MustCompile(`^[^,.]*\d,\d+[^\d.,]*$`)
	// wholeThousands are no decimals, which no one pads with three zeros in a list.
	wholeThousands = regexp.MustCompile(`(^|[^\d.,])[1-9]\d{0,2}(,\d{3})*,000$`)
	// paddedDigits would be no number of their own.
	paddedDigits = regexp.MustCompile(`,0\d`)
)

// commaRuns returns the items of a list, grouped where only a comma stands between two digits.
func commaRuns(list *yaml.Node) (runs [][]*yaml.Node) {
	plain := func(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Style == 0 && n.Value != "" }
	for i, item := range list.Content {
		before := list.Content[max(i-1, 0)]
		adjoins := item.Line == before.Line && item.Column == before.Column+utf8.RuneCountInString(before.Value)+1
		if adjoins && plain(before) && plain(item) && endsInDigit.MatchString(before.Value) &&
			endsInDigit.MatchString(item.Value[:1]) {
			runs[len(runs)-1] = append(runs[len(runs)-1], item)
		} else {
			runs = append(runs, []*yaml.Node{item})
		}
	}
	return runs
}

func valuesOf(nodes []*yaml.Node) []string {
	return lists.Map(nodes, func(n *yaml.Node) string { return n.Value })
}

// risesAsList reports whether the texts are numbers in rising order, none of them written like 050.
func risesAsList(texts []string) bool {
	var numbers []float64
	for _, text := range texts {
		bare, _ := CutUnit(text)
		x, err := strconv.ParseFloat(strings.TrimSpace(bare), 64)
		if err != nil || len(numbers) > 0 && x <= numbers[len(numbers)-1] {
			return false
		}
		numbers = append(numbers, x)
	}
	return !paddedDigits.MatchString(strings.Join(texts, ","))
}

// listItems returns the items of a list, with numbers that YAML has cut at their commas made whole.
// Where there are two readings it notes which it took.
func (r *reader) listItems(e entry) []*yaml.Node {
	pieces, runs := e.node.Content, commaRuns(e.node)
	if len(runs) == len(pieces) {
		return pieces
	}
	var joined []*yaml.Node
	var cut []string
	for _, run := range runs {
		item := run[0]
		if len(run) > 1 {
			item = r.from(r.place(item), textNode(strings.Join(valuesOf(run), ",")))
			item.Line = run[0].Line
			cut = append(cut, item.Value)
			if wholeThousands.MatchString(item.Value) {
				item.Value = strings.ReplaceAll(item.Value, ",", "")
			}
		}
		joined = append(joined, item)
	}
	notNumber := func(text string) bool { return !groupedNumber.MatchString(text) && !decimalComma.MatchString(text) }
	all := strings.Join(valuesOf(pieces), ",")
	// A limit ends in its number, so what follows its comma belongs to it.
	telling := len(runs) > 1 || paddedDigits.MatchString(all) || strings.ContainsAny(all, "<=>≤≥")
	rises := risesAsList(valuesOf(pieces))
	doubtful := ambiguousPair.MatchString(all) || !rises && thousandsLookalike.MatchString(all)
	switch {
	case !telling && !doubtful:
		return pieces
	case rises || !telling:
		r.note(e, "the commas in %s are taken to part %d values. For one number, leave out its comma or use a point.",
			quoteAll(cut), len(pieces))
		return pieces
	case slices.ContainsFunc(cut, notNumber):
		r.fault(e, fmt.Sprintf("it is not plain which commas in %s part the values", quoteAll(cut)),
			"put a space after each comma between values, and write numbers like 1250 or 0.5")
		return joined
	}
	r.note(e, "%s: a comma with no space after it is taken as part of the number.", quoteAll(cut))
	return joined
}

var (
	// thousandsLookalike matches a list such as 1,250,2,500, and ambiguousPair one such as 1,250.
	thousandsLookalike = regexp.MustCompile(`(^|,)[1-9]\d?,\d{3}(,|$)`)
	ambiguousPair      = regexp.MustCompile(`^[1-9],\d{3}$`)
)

func quoteAll(texts []string) string {
	return document.Enumerate(lists.Map(texts, func(text string) string { return fmt.Sprintf("%.60q", text) }), 3)
}

func (r *reader) note(e entry, format string, arguments ...any) {
	r.layer.notes = append(r.layer.notes, "In "+e.place.String()+", "+fmt.Sprintf(format, arguments...))
}

// sweptText splits the values of a sweep that were written without brackets, as in "1,250, 2,500"
// or "100,200,300". Semicolons part them for certain.
func (r *reader) sweptText(e entry) entry {
	if e.empty() || e.node.Kind != yaml.ScalarNode || strings.Contains(e.node.Value, ";") {
		return e
	}
	text := strings.TrimSpace(e.node.Value)
	switch pieces := strings.Split(text, ","); {
	case strings.Contains(text, ", "):
		text = strings.ReplaceAll(text, ", ", ";")
	case len(pieces) > 2 && risesAsList(pieces):
		text = strings.Join(pieces, ";")
	case len(pieces) > 1 && (groupedNumber.MatchString(text) || decimalComma.MatchString(text)):
		r.note(e, "%.60q is taken as one value. To sweep several, put semicolons between them.", text)
	}
	e.node = r.from(e.place, textNode(text))
	return e
}
