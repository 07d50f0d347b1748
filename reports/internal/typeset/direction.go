package typeset

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/bidi"
)

// Drawn returns a line as Printable does, but in the order in which its glyphs stand from left to
// right, since neither a PDF page nor a canvas turns Hebrew round by itself.
//
// It follows Unicode's bidirectional algorithm (UAX #9) for text without direction controls, which
// Printable drops. A line runs from right to left if all its letters do. bidi.Paragraph is of no
// use here: it hides the levels that place a number among Hebrew words.
func (s Style) Drawn(line string, missing Missing) string {
	line = s.Printable(line, missing)
	if !strings.ContainsFunc(line, isRightToLeft) {
		return line
	}
	if !strings.ContainsFunc(line, isLeftToRight) {
		return turned(line)
	}
	var drawn strings.Builder
	for {
		start := strings.IndexFunc(line, isRightToLeft)
		if start < 0 {
			return drawn.String() + line
		}
		end := start + stretch(line[start:])
		drawn.WriteString(line[:start] + turned(line[start:end]))
		line = line[end:]
	}
}

func classOf(r rune) bidi.Class {
	properties, _ := bidi.LookupRune(r)
	return properties.Class()
}

func isRightToLeft(r rune) bool { return classOf(r) == bidi.R }
func isLeftToRight(r rune) bool { return classOf(r) == bidi.L }

// stretch returns the length of the right-to-left text that begins a line. It takes in the numbers
// that follow it, and the brackets that close one of its own. It ends at any other, and at a
// closing quote, which keeps a list of quoted names in its order.
func stretch(line string) (length int) {
	open := 0
	for i, r := range line {
		end, class := i+len(string(r)), classOf(r)
		closes := unicode.Is(unicode.Pe, r) || r == '”'
		switch {
		case class == bidi.L || closes && open == 0:
			return length
		case unicode.Is(unicode.Ps, r) || r == '“':
			open++
		case closes:
			open, length = open-1, end
		case class == bidi.R || class == bidi.EN || i == length && (class == bidi.NSM || class == bidi.ET):
			length = end
		}
	}
	return length
}

// keptForwards matches a number, whose digits run from left to right in any text, or one character.
var keptForwards = regexp.MustCompile(`(?s)[\p{Sc}#]*\d+(?:[-+.,:/]\d+)*[\p{Sc}%°]*|.`)

var mirrored = strings.NewReplacer(
	"(", ")", ")", "(", "[", "]", "]", "[", "{", "}", "}", "{", "<", ">", ">", "<", "≤", "≥", "≥", "≤",
	"«", "»", "»", "«", "“", "”", "”", "“",
)

func turned(text string) string {
	parts := keptForwards.FindAllString(text, -1)
	slices.Reverse(parts)
	return mirrored.Replace(strings.Join(parts, ""))
}
