package matrix

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
)

// Option is an option with the cells that name it and its factor.
type Option struct {
	Factor, Name       string
	FactorPlace, Place data.Place
}

func (o Option) key() [2]string { return [2]string{data.Key(o.Factor), data.Key(o.Name)} }

// label is what the headers say of one row or column. Factor is empty as long as it is unknown.
type label struct {
	Option
	// texts stand for the option, such as its name, code and number. Whole holds the keys of
	// entire cells, and keys also those of their parts.
	texts, whole, keys []string
}

// resembles reports whether two labels can mean one option. A shared part is not enough, as
// "E5 petrol" and "E10 petrol" show.
func (l label) resembles(other label) bool {
	meet := func(whole, keys []string) bool {
		return slices.ContainsFunc(whole, func(key string) bool { return slices.Contains(keys, key) })
	}
	return meet(l.whole, other.keys) || meet(other.whole, l.keys)
}

func newLabel(o Option, texts ...string) label {
	l := label{Option: o}
	for _, text := range texts {
		if keys := keysOf(data.Cell{Text: text}); keys != nil {
			l.texts, l.whole, l.keys = append(l.texts, namesIn(text)...), append(l.whole, keys[0]), append(l.keys, keys...)
		}
	}
	return l
}

// labels reads the headers of an axis.
func (a *axis) labels(other *axis) ([]label, data.Faults) {
	factorLine, optionLines := a.sortLines()
	nameLine := a.wordiest(optionLines)
	var labels []label
	var factor data.Cell
	for _, position := range a.positions {
		if cell := a.at(factorLine, position); factorLine >= 0 && !cell.Blank() && cell.Text != factor.Text {
			factor = cell
		}
		var texts []string
		for _, line := range optionLines {
			texts = append(texts, a.at(line, position).Text)
		}
		name := a.at(nameLine, position)
		if factorLine < 0 {
			factor.Place = name.Place
		}
		labels = append(labels, newLabel(Option{factor.Text, name.Text, factor.Place, name.Place}, texts...))
	}
	var faults data.Faults
	if first := a.at(factorLine, a.positions[0]); factorLine >= 0 && first.Blank() {
		faults.Add(first.Place, "the first factor has no name", "write each factor's name at its first option")
	}
	for position := a.positions[0]; position < a.positions[len(a.positions)-1]; position++ {
		if cell := a.at(nameLine, position); cell.Blank() && a.countNumbers(position, other) > 0 {
			faults.Add(cell.Place, fmt.Sprintf("this %s has ratings but no option", a.noun), "write the option's name here")
		}
	}
	if factorLine < 0 {
		splitNames(labels)
	}
	return labels, faults
}

// sortLines tells the line that names the factors, or -1, from those that name single options.
// A factor's name spans its options: it is merged, repeated, or followed by blanks.
func (a *axis) sortLines() (factorLine int, optionLines []int) {
	if a.scattered && len(a.lines) == 2 && a.recurs(a.lines[0]) {
		return a.lines[0], a.lines[1:]
	}
	runs, fewest := make([]int, len(a.lines)), len(a.positions)
	spanned := false
	for i, line := range a.lines {
		last, texts := "", map[string]bool{}
		for _, position := range a.positions {
			if text := a.at(line, position).Text; text != "" && text != last {
				runs[i]++
				last, texts[text] = text, true
			}
		}
		// A name typed twice makes no factor, and nor does one that neighbouring factors share.
		if i == len(a.lines)-1 && (2*runs[i] > len(a.positions) || spanned) {
			runs[i] = len(a.positions)
		}
		spanned = spanned || 1 < runs[i] && runs[i] < len(a.positions) && runs[i] == len(texts)
		fewest = min(fewest, runs[i])
	}
	var factorLines []int
	for i, line := range a.lines {
		if runs[i] == fewest {
			factorLines = append(factorLines, line)
		} else {
			optionLines = append(optionLines, line)
		}
	}
	if len(optionLines) == 0 {
		return -1, a.lines
	}
	return a.wordiest(factorLines), optionLines
}

// recurs reports whether a line has a name at every position, and each name at least twice.
func (a *axis) recurs(line int) bool {
	counts := map[string]int{}
	for _, position := range a.positions {
		cell := a.at(line, position)
		if cell.Blank() {
			return false
		}
		counts[data.Key(cell.Text)]++
	}
	return len(counts) > 1 && slices.Min(slices.Collect(maps.Values(counts))) > 1
}

// wordiest returns the line with the most labels that are neither codes nor numbers.
func (a *axis) wordiest(lines []int) int {
	best, most := 0, -1
	for _, line := range lines {
		words := 0
		for _, position := range a.positions {
			cell := a.at(line, position)
			if isWord(cell) && len(cell.Text) > 1 && factorOfCode(cell.Text) == "" {
				words++
			}
		}
		if words >= most {
			best, most = line, words
		}
	}
	return best
}

var nameSeparators = []string{":", " - ", " – ", "|", " / "}

// splitNames takes the factors from labels that all read "Factor: Option".
func splitNames(labels []label) {
	for _, separator := range nameSeparators {
		split, factors := slices.Clone(labels), map[string]bool{}
		for i, l := range labels {
			factor, name, _ := strings.Cut(l.Name, separator)
			split[i].Factor, split[i].Name = strings.TrimSpace(factor), strings.TrimSpace(name)
			factors[data.Key(factor)] = true
		}
		// In "1a: Diesel", what comes first is the option's code.
		if len(factors) < len(labels) &&
			!slices.ContainsFunc(split, func(l label) bool { return l.Factor == "" || l.Name == "" }) {
			copy(labels, split)
			return
		}
	}
}

// repeats reports the options that an axis names twice.
func repeats(labels []label) (faults data.Faults) {
	seen := map[[2]string]data.Place{}
	for _, l := range labels {
		if first, ok := seen[l.key()]; ok {
			faults.Add(l.Place, fmt.Sprintf("%s is in the header twice, here and in %s", data.Quote(l.Name), first.Cell()),
				"give each option of a factor a name of its own")
		} else {
			seen[l.key()] = l.Place
		}
	}
	if len(seen) > 2 && len(faults) >= len(seen) {
		faults[0].Mend = "give each matrix a sheet or file of its own; if each is one expert's, set combine too"
		return faults[:1]
	}
	return faults
}
