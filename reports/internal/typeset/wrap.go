package typeset

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const (
	ellipsis = "…"
	// slack lets text fit a width that was computed from it, whatever the rounding.
	slack = 1e-6
)

// pieces splits text after each place where a line may break: a space, and a hyphen, slash or
// underscore between letters.
func pieces(text string) []string {
	var all []string
	start, before := 0, ' '
	for i, r := range text {
		end := i + 1
		next, _ := utf8.DecodeRuneInString(text[min(end, len(text)):])
		if r == ' ' || r == '\n' || strings.ContainsRune("-/_", r) && unicode.IsLetter(before) && unicode.IsLetter(next) {
			all, start = append(all, text[start:end]), end
		}
		before = r
	}
	return append(all, text[start:])
}

func trimEnd(text string) string { return strings.TrimRight(text, " \r\n") }

// LongestWord returns the width below which Wrap must break a word of text.
func (s Style) LongestWord(text string) float64 {
	longest := 0.0
	for _, piece := range pieces(text) {
		longest = max(longest, s.Width(trimEnd(piece)))
	}
	return longest
}

// Wrap breaks text into lines no longer than width. It always returns a line.
func (s Style) Wrap(text string, width float64) []string {
	var lines []string
	line, used := "", 0.0
	for _, piece := range pieces(norm.NFC.String(trimEnd(text))) {
		if line != "" && (strings.HasSuffix(line, "\n") || used+s.Width(trimEnd(piece)) > width+slack) {
			lines, line, used = append(lines, trimEnd(line)), "", 0
		}
		for line == "" {
			head := s.head(piece, width)
			if len(head) >= len(trimEnd(piece)) {
				break
			}
			lines, piece = append(lines, head), piece[len(head):]
		}
		line, used = line+piece, used+s.Width(piece)
	}
	return append(lines, trimEnd(line))
}

// head returns the longest start of text that fits into width, and at least one character.
func (s Style) head(text string, width float64) string {
	m, used := s.metrics(), 0.0
	for i, r := range text {
		used += m.advance(r) * s.Size
		if used > width+slack && i > 0 {
			return text[:i]
		}
	}
	return text
}

// Lines wraps text to at most so many lines, and shortens the last one where that is too few.
func (s Style) Lines(text string, width float64, most int) []string {
	text = norm.NFC.String(text)
	lines := s.Wrap(text, width)
	most = max(most, 1)
	if len(lines) <= most {
		return lines
	}
	for _, line := range lines[:most-1] {
		_, text, _ = strings.Cut(text, line)
	}
	return append(lines[:most-1], s.Fit(strings.TrimSpace(text), width))
}

// Fit shortens text to width. It leaves out the middle, since long names often differ only at the end.
func (s Style) Fit(text string, width float64) string {
	if s.Width(text) <= width+slack {
		return text
	}
	text = norm.NFC.String(text)
	room := width - s.Width(ellipsis)
	head := s.head(text, 0.65*room)
	room -= s.Width(head)
	if room < 0 {
		return ""
	}
	tail := len(text)
	for tail > len(head) {
		r, size := utf8.DecodeLastRuneInString(text[:tail])
		room -= s.metrics().advance(r) * s.Size
		if room < 0 {
			break
		}
		tail -= size
	}
	return trimEnd(head) + ellipsis + strings.TrimLeft(text[tail:], " ")
}

// Widest returns the width of the longest of the texts.
func (s Style) Widest(texts ...string) float64 {
	widest := 0.0
	for _, text := range texts {
		widest = max(widest, s.Width(text))
	}
	return widest
}
