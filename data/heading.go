package data

import (
	"regexp"
	"strings"

	"github.com/ecofront/ecofront/data/internal/numeral"
)

var (
	bracketedUnit = regexp.MustCompile(`^(.*?\S) ?(?:[(（]([^()（）]*)[)）]|[\[［]([^\[\]［］]*)[\]］])[ :*]*$`)
	percentWords  = words("%", "in %", "percent", "per cent", "pct", "Prozent", "in Prozent", "in percent")
)

// SplitUnit splits a header such as "Time (min)" or "Fixed cost [EUR]" into its name and unit.
func SplitUnit(header string) (name, unit string) {
	if strings.ContainsAny(header, ")]）］") {
		if m := bracketedUnit.FindStringSubmatch(header); m != nil {
			return m[1], usualUnit(m[2] + m[3])
		}
	}
	return header, ""
}

func usualUnit(unit string) string {
	if unit = strings.TrimSpace(unit); percentWords.has(unit) || strings.HasPrefix(unit, "% ") {
		return "%"
	}
	return strings.TrimPrefix(unit, "in ")
}

// headings maps the names and aliases of columns, in the form of wordKey, to the columns' indices.
type headings map[string]int

func newHeadings(columns []Column) headings {
	h := headings{}
	for i, c := range columns {
		for _, alias := range c.Aliases {
			h[wordKey(alias)] = i
		}
	}
	for i, c := range columns {
		h[wordKey(c.Name)] = i
	}
	return h
}

// match returns the column that a header means, or -1, and the header's unit. A well-known unit
// needs no brackets: "Time in min", "Scrap rate %", "fixed_cost_eur".
func (h headings) match(header string) (column int, unit string) {
	const longest = 120
	if header == "" || len(header) > longest {
		return -1, ""
	}
	if i, ok := h[wordKey(header)]; ok {
		return i, ""
	}
	name, unit := SplitUnit(header)
	if unit == "" {
		name, unit = splitBareUnit(header)
	}
	if name != header {
		if i, ok := h[wordKey(name)]; ok {
			return i, unit
		}
	}
	return -1, ""
}

func splitBareUnit(header string) (name, unit string) {
	at := strings.LastIndexAny(header, " _,/")
	if strings.HasSuffix(header, "%") {
		at = len(header) - 1
	}
	if at <= 0 {
		return header, ""
	}
	unit = usualUnit(strings.TrimLeft(header[at:], " _,/"))
	if _, known := numeral.Unit(unit); !known {
		return header, ""
	}
	name = strings.TrimRight(header[:at], " _,/")
	return strings.TrimSuffix(strings.TrimSuffix(name, " in"), "_in"), unit
}
