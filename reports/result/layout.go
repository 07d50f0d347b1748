package result

import (
	"bytes"
	"strings"
)

// Containers at least this deep stay on one line: each point, objective, change and table row.
const inlineDepth = 4

// layOut returns v as JSON that is indented down to the points and has one line for each of
// them. Indenting all the way would triple the size of a large front and be no easier to read.
func layOut(v any) ([]byte, error) {
	var compact bytes.Buffer
	if err := newEncoder(&compact).Encode(v); err != nil {
		return nil, err
	}
	text := compact.Bytes()
	out := make([]byte, 0, len(text)+len(text)/8)
	var broken []bool // for each open container, whether its members get a line each
	newLine := func() { out = append(append(out, '\n'), strings.Repeat("  ", len(broken))...) }
	for i := 0; i < len(text); i++ {
		switch c := text[i]; c {
		case '"':
			end := endOfString(text, i)
			out, i = append(out, text[i:end+1]...), end
		case '{', '[':
			// An empty container and a list of numbers read best on one line.
			breaks := len(broken) < inlineDepth && strings.IndexByte(`"{[`, text[i+1]) >= 0
			out, broken = append(out, c), append(broken, breaks)
			if breaks {
				newLine()
			}
		case '}', ']':
			breaks := broken[len(broken)-1]
			if broken = broken[:len(broken)-1]; breaks {
				newLine()
			}
			out = append(out, c)
		case ',':
			if out = append(out, c); broken[len(broken)-1] {
				newLine()
			} else {
				out = append(out, ' ')
			}
		case ':':
			out = append(out, ": "...)
		default:
			out = append(out, c)
		}
	}
	return out, nil
}

// endOfString returns the index of the quote that closes the JSON string opening at start.
func endOfString(text []byte, start int) int {
	i := start + 1
	for ; text[i] != '"'; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return i
}
