package mps

import "strings"

// fixedColumns holds where the six fields of fixed MPS begin and end, counted from 0.
var fixedColumns = [6][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}

// isFixed reports whether every data line leaves the gaps between the fixed fields blank.
func isFixed(text string) bool {
	for line := range strings.Lines(text) {
		if line[0] != ' ' || !strings.Contains(strings.TrimSpace(line), " ") {
			continue
		}
		characters := fixedPart(line)
		end := 0
		for _, field := range fixedColumns {
			if cut(characters, end, field[0]) != "" {
				return false
			}
			end = field[1]
		}
	}
	return true
}

// fixedFields returns the fields of a data line that are not blank.
func fixedFields(line string) []string {
	if line[0] != ' ' || !strings.Contains(strings.TrimSpace(line), " ") {
		return strings.Fields(line)
	}
	characters := fixedPart(line)
	var fields []string
	for i, field := range fixedColumns {
		to := field[1]
		if i == len(fixedColumns)-1 {
			to = len(characters) // a long last number must not lose digits
		}
		if text := cut(characters, field[0], to); text != "" {
			fields = append(fields, text)
		}
	}
	return fields
}

// fixedPart drops a comment that begins with $ in the third or fifth field.
func fixedPart(line string) []rune {
	characters := []rune(line)
	for _, field := range []int{2, 4} {
		if at := fixedColumns[field][0]; at < len(characters) && characters[at] == '$' {
			return characters[:at]
		}
	}
	return characters
}

func cut(characters []rune, from, to int) string {
	return strings.TrimSpace(string(characters[min(from, len(characters)):min(to, len(characters))]))
}
