package tabular

import (
	"regexp"
	"strings"

	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/data/internal/numeral"
	units "github.com/ecofront/ecofront/data/unit"
)

var (
	bracketedUnit = regexp.MustCompile(`^(.*?\S) ?(?:[(（]([^()（）]*)[)）]|[\[［]([^\[\]［］]*)[\]］])[ :*]*$`)
	percentWords  = naming.Words("%", "in %", "percent", "per cent", "pct", "Prozent", "in Prozent", "in percent")
)

// SplitUnit splits a header such as "Time (min)" or "Fixed cost [EUR]" into its name and unit.
func SplitUnit(header string) (name, unit string) {
	if strings.ContainsAny(header, ")]）］") {
		if m := bracketedUnit.FindStringSubmatch(header); m != nil {
			return m[1], UsualUnit(m[2] + m[3])
		}
	}
	return header, ""
}

// UsualUnit returns a unit without a leading "in", and every word for percent as "%".
func UsualUnit(unit string) string {
	unit = strings.TrimSpace(unit)
	if percentWords.Has(unit) || strings.HasPrefix(unit, "% ") {
		return "%"
	}
	return strings.TrimPrefix(unit, "in ")
}

// Headings maps the names and aliases of columns, in the form of wordKey, to the columns' indices.
type Headings map[string]int

// NewHeadings returns the headings of the columns.
func NewHeadings(columns []Column) Headings {
	h := Headings{}
	for i, c := range columns {
		for _, alias := range c.Aliases {
			h[naming.WordKey(alias)] = i
		}
	}
	for i, c := range columns {
		h[naming.WordKey(c.Name)] = i
	}
	return h
}

// Match returns the column that a header means, or -1, and the header's unit. A well-known unit
// needs no brackets: "Time in min", "Scrap rate %", "fixed_cost_eur".
func (h Headings) Match(header string) (column int, unit string) {
	const longest = 120
	if header == "" || len(header) > longest {
		return -1, ""
	}
	if i, ok := h[naming.WordKey(header)]; ok {
		return i, ""
	}
	name, unit := SplitUnit(header)
	if unit == "" {
		name, unit = SplitBareUnit(header)
	}
	if name != header {
		if i, ok := h[naming.WordKey(name)]; ok {
			return i, unit
		}
	}
	return -1, ""
}

// SplitBareUnit splits off a well-known unit that has no brackets.
func SplitBareUnit(header string) (name, unit string) {
	at := strings.LastIndexAny(header, " _,/")
	if strings.HasSuffix(header, "%") {
		at = len(header) - 1
	} else if strings.HasSuffix(header, "‰") {
		at = len(header) - len("‰")
	}
	if at <= 0 {
		return header, ""
	}
	unit = UsualUnit(strings.TrimLeft(header[at:], " _,/"))
	// Other units are too like words: "Labour hours" is not the labour cost.
	u, _ := units.Exact(unit)
	if _, common := numeral.Unit(unit); !common && !u.Money && u.Base != "%" {
		return header, ""
	}
	name = strings.TrimRight(header[:at], " _,/")
	return strings.TrimSuffix(strings.TrimSuffix(name, " in"), "_in"), unit
}
