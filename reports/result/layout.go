package result

import (
	"bytes"
	"slices"
	"strings"

	"github.com/sourcegraph/conc/iter"
)

// Containers at least this deep stay on one line: each point, objective, change and table row.
const inlineDepth = 4

// layOut returns r as pieces of JSON that is indented down to the points and has one line for each
// of them. Indenting all the way would triple the size of a large front and be no easier to read.
// The points are nearly all of the work, so they are laid out on all cores and spliced in.
func layOut(r *Result) ([][]byte, error) {
	frame := *r
	frame.Cases = slices.Clone(r.Cases)
	var fronts [][]Point
	for i, c := range frame.Cases {
		if c.Points != nil {
			fronts, frame.Cases[i].Points = append(fronts, c.Points), []Point{}
		}
	}
	var compact bytes.Buffer
	if err := newEncoder(&compact).Encode(&frame); err != nil {
		return nil, err
	}
	// Only a member of a case follows a line break at that indentation, once the cases have begun.
	before, rest, found := bytes.Cut(indent(nil, compact.Bytes(), inlineDepth), []byte(casesOpening))
	pieces := [][]byte{before}
	if found {
		pieces = append(pieces, []byte(casesOpening))
	}
	for _, points := range fronts {
		before, rest, _ = bytes.Cut(rest, []byte(pointsOpening))
		lines, err := iter.MapErr(slices.Collect(slices.Chunk(points, pointsPerPiece)), layOutPoints)
		if err != nil {
			return nil, err
		}
		if last := len(lines) - 1; last >= 0 {
			lines[last] = append(bytes.TrimSuffix(lines[last], []byte(",")), caseLine...)
		}
		pieces = append(append(pieces, before, []byte(pointsOpening)), lines...)
	}
	return append(pieces, rest), nil
}

const (
	caseLine       = "\n      "
	casesOpening   = "\n  \"cases\": ["
	pointsOpening  = caseLine + `"points": [`
	pointsPerPiece = 64
)

// layOutPoints returns a line for each point, with a comma after it.
func layOutPoints(points *[]Point) (lines []byte, err error) {
	var compact bytes.Buffer
	encoder := newEncoder(&compact)
	for i := range *points {
		compact.Reset()
		if err := encoder.Encode(&(*points)[i]); err != nil {
			return nil, err
		}
		if i == 0 {
			lines = make([]byte, 0, (compact.Len()+compact.Len()/6)*len(*points))
		}
		lines = append(indent(append(lines, caseLine+"  "...), bytes.TrimSpace(compact.Bytes()), 0), ',')
	}
	return lines, nil
}

// indent appends compact JSON to out, with a line for each member of the containers down to a depth.
func indent(out, text []byte, depth int) []byte {
	var broken []bool // for each open container, whether its members get a line each
	newLine := func() { out = append(append(out, '\n'), strings.Repeat("  ", len(broken))...) }
	for i := 0; i < len(text); i++ {
		switch c := text[i]; c {
		case '"':
			end := endOfString(text, i)
			out, i = append(out, text[i:end+1]...), end
		case '{', '[':
			// An empty container and a list of numbers read best on one line.
			breaks := len(broken) < depth && strings.IndexByte(`"{[`, text[i+1]) >= 0
			out, broken = append(out, c), append(broken, breaks)
			if breaks {
				newLine()
			}
		case '}', ']':
			breaks := broken[len(broken)-1]
			broken = broken[:len(broken)-1]
			if breaks {
				newLine()
			}
			out = append(out, c)
		case ',':
			out = append(out, c)
			if broken[len(broken)-1] {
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
	return out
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
