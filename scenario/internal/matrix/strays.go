package matrix

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/ecofront/ecofront/data"
)

// dropStrays takes out the legends and remarks that stand below or beside a matrix.
func (g *Grid) dropStrays(a, other *axis, known map[string]bool) {
	familiar, names := maps.Clone(known), []string{}
	for _, line := range other.lines {
		for _, position := range other.positions {
			names = append(names, other.at(line, position).Text)
			for _, key := range keysOf(other.at(line, position)) {
				familiar[key] = true
			}
		}
	}
	isFamiliar := func(cell data.Cell) bool {
		return slices.ContainsFunc(keysOf(cell), func(key string) bool { return familiar[key] })
	}
	var kept, empty []int
	for _, position := range a.positions {
		numbers, label, anchor := a.countNumbers(position, other), a.innermost(position), a.at(a.anchor, position)
		adjacent := len(kept) == 0 || kept[len(kept)-1] == position-1
		isOption := isFamiliar(label) || isFamiliar(anchor) && (adjacent || isWord(anchor)) ||
			adjacent && (numbers > 0 || isMisspelt(label.Text, names)) || numbers > 0 && 2*numbers >= len(other.positions)
		switch {
		case isOption:
			kept = append(kept, position)
		case numbers > 0:
			g.noteStray(a, position)
		case !a.holdsWords(position, other):
			empty = append(empty, position)
		}
	}
	a.positions = kept
	g.keepOrphans(a, other, empty)
}

func (g *Grid) noteStray(a *axis, position int) {
	g.omitted = append(g.omitted, omission{axis: a, position: position})
}

// keepOrphans looks again at the lines that have only a label, and one that the other header lacks.
// A triangle has such empty lines for its first and its last factor. So one among them is an option
// whose ratings have been lost, and is kept for the two headers to disagree about.
func (g *Grid) keepOrphans(a, other *axis, empty []int) {
	options := a.positions
	if len(options) == 0 {
		return
	}
	last := options[len(options)-1]
	end := last + 1
	for slices.Contains(empty, end) {
		end++
	}
	empty = slices.DeleteFunc(empty, func(position int) bool { return position >= end })
	// One number may be on the diagonal.
	isUnrated := func(i int) bool { return 0 <= i && i < len(options) && a.countNumbers(options[i], other) < 2 }
	// Headings stand before every factor, and so before rated lines too.
	headed := len(empty) > 1 && empty[0] < options[0] && slices.ContainsFunc(empty, func(position int) bool {
		next, _ := slices.BinarySearch(options, position)
		return 0 < next && next < len(options) &&
			a.countNumbers(options[next], other)+a.countNumbers(options[next-1], other) > 0
	})
	for _, position := range empty {
		next, _ := slices.BinarySearch(options, position)
		if !headed && (isUnrated(next-1) || isUnrated(next)) && !a.isRemark(position, options) {
			a.positions = append(slices.Clip(a.positions), position)
		} else {
			g.noteStray(a, position)
		}
	}
	slices.Sort(a.positions)
}

// isRemark reports whether a label is unlike those of the options.
func (a *axis) isRemark(position int, options []int) bool {
	const leeway = 20
	isCoded := func(text string) bool {
		return slices.ContainsFunc(namesIn(text), func(name string) bool { return factorOfCode(name) != "" })
	}
	longest, coded := 0, true
	for _, option := range options {
		text := a.innermost(option).Text
		longest, coded = max(longest, len(text)), coded && isCoded(text)
	}
	text := a.innermost(position).Text
	words := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
	return coded && !isCoded(text) || len(text) > longest+leeway || strings.Contains(text, "=") ||
		len(words) > 0 && remarks[data.Key(words[0])]
}

func (a *axis) holdsWords(position int, other *axis) bool {
	return slices.ContainsFunc(other.positions, func(line int) bool { return isWord(a.at(line, position)) })
}

func isMisspelt(text string, names []string) bool {
	nearest, ok := data.Nearest(text, names)
	return ok && len(text) <= len(nearest)+2
}

// countNumbers counts the numbers in the row or column at a position.
func (a *axis) countNumbers(position int, other *axis) (count int) {
	for _, line := range other.positions {
		if a.at(line, position).IsNumber() {
			count++
		}
	}
	return count
}
