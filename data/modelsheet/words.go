package modelsheet

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ecofront/ecofront/data"
)

// meaning is what a word on the sheet stands for. Relations and types are spelled as in the tables.
type meaning string

const (
	minimise meaning = "min"
	maximise meaning = "max"
	atMost   meaning = "<="
	atLeast  meaning = ">="
	equal    meaning = "="
	strict   meaning = "<"

	continuous meaning = "continuous"
	integer    meaning = "integer"
	binary     meaning = "binary"

	typeRow   meaning = "Type"
	lowerRow  meaning = "Lower bound"
	upperRow  meaning = "Upper bound"
	valuesRow meaning = "Values" // Solver's changing cells
	remarks   meaning = "Remarks"

	totalColumn meaning = "Total" // Solver's left-hand sides
	limitColumn meaning = "Limit"

	nameHeading     meaning = "Name"
	relationHeading meaning = "Relation"

	unbounded meaning = "inf"

	ticked   meaning = "yes"
	unticked meaning = "no"
)

func (m meaning) isSense() bool    { return m == minimise || m == maximise }
func (m meaning) isRelation() bool { return m == atMost || m == atLeast || m == equal || m == strict }

// glossary maps words to their meanings.
type glossary map[string]meaning

func newGlossary(entries map[meaning]string) glossary {
	g := glossary{}
	for m, list := range entries {
		for word := range strings.SplitSeq(list, ",") {
			g[data.Key(word)] = m
		}
	}
	return g
}

// of returns the meaning of a text, or "".
func (g glossary) of(text string) meaning {
	const longest = 40
	if text == "" || len(text) > longest {
		return ""
	}
	return g[data.Key(strings.Trim(text, "'.:!?"))]
}

var (
	relations = newGlossary(map[meaning]string{
		minimise: "min, minimise, minimize, minimum, minimieren, minimiere, → min, -> min",
		maximise: "max, maximise, maximize, maximum, maximieren, maximiere, → max, -> max",
		atMost:   "<=, =<, ≤, ≦, ⩽, at most, höchstens",
		atLeast:  ">=, =>, ≥, ≧, ⩾, at least, mindestens",
		equal:    "=, ==, equals, exactly, gleich, genau",
		strict:   "<, >",
	})
	types = newGlossary(map[meaning]string{
		continuous: "continuous, cont, c, real, decimal, float, stetig, kontinuierlich, reell",
		integer:    "integer, int, i, whole, whole number, general, ganzzahlig, ganzzahl, ganz",
		binary:     "binary, bin, b, boolean, bool, yes/no, 0/1, binär, binaer, ja/nein",
	})
	rowLabels = newGlossary(map[meaning]string{
		typeRow: "type, types, variable type, kind, domain, typ, variablentyp, art",
		integer: "integer, integers, int, is integer, whole number, whole numbers, ganzzahlig, ganzzahl",
		binary:  "binary, binaries, bin, is binary, binär, binaer",
		lowerRow: "lower, lower bound, lower bounds, lower limit, lb, min, minimum, untergrenze, untere grenze, untere " +
			"schranke",
		upperRow: "upper, upper bound, upper bounds, upper limit, ub, max, maximum, obergrenze, obere grenze, obere schranke",
		valuesRow: "value, values, solution, decision, decisions, decision variables, variables, changing cells, variable " +
			"cells, " +
			"quantity, amount, plan, wert, werte, lösung, menge, anzahl, variablen, entscheidungsvariablen",
		remarks: "unit, units, note, notes, comment, description, einheit, bemerkung, beschreibung",
	})
	columnLabels = newGlossary(map[meaning]string{
		// These only raise the question. Package totals answers it.
		totalColumn: "total, totals, sum, sumproduct, lhs, left-hand side, used, usage, value, result, actual, slack, " +
			"summe, gesamt, linke seite, wert, ist, ergebnis, verbrauch",
		limitColumn: "limit, limits, rhs, right-hand side, available, required, bound, rechte seite, grenze, verfügbar, soll",
		remarks: "unit, units, note, notes, comment, comments, remark, remarks, description, source, relation, sense, " +
			"sign, no, nr, #, id, " +
			"einheit, bemerkung, kommentar, beschreibung, quelle",
	})
	headings = newGlossary(map[meaning]string{nameHeading: "name, bezeichnung", relationHeading: "relation, sense, sign"})
	// noteHeaders are the way to say that a column is no variable, whatever it holds.
	noteHeaders = newGlossary(map[meaning]string{
		remarks: "note, notes, comment, comments, remark, remarks, bemerkung, kommentar",
	})
	numberingHeaders = newGlossary(map[meaning]string{remarks: "no, nr, #, id"})
	// ticks fill a row that is named after a type.
	ticks = newGlossary(map[meaning]string{
		ticked:   "x, yes, y, true, 1, ✓, ✔, ja, j, wahr",
		unticked: "no, n, false, 0, nein, falsch",
	})
	bounds = newGlossary(map[meaning]string{
		unbounded: "inf, +inf, -inf, infinity, +infinity, -infinity, ∞, +∞, -∞, free, none, unbounded, unlimited, frei, " +
			"keine, unbegrenzt, unendlich",
	})
)

var (
	// senseInLabel needs the verb or a colon, since "Max order" names a bound and "Time (min)" a unit.
	senseInLabel = regexp.MustCompile(`(?i)^(?:(m(?:in|ax)imi(?:[sz]e|eren?)):? |(min|max) ?: ?)(.+)$`)
	// relationWithLimit is a relation and a right-hand side in one cell.
	relationWithLimit = regexp.MustCompile(`^(<=|>=|≤|≥|=) ?([^=<>A-Za-z(].*)$`)
)

// senseInName returns the sense in a name such as "Maximise profit", and the rest of the name.
func senseInName(text string) (sense meaning, name string) {
	if text[0] != 'm' && text[0] != 'M' {
		return "", ""
	}
	if parts := senseInLabel.FindStringSubmatch(text); parts != nil {
		return relations.of(parts[1] + parts[2]), parts[3]
	}
	return "", ""
}

// doubtfulSense returns the sense in a name such as "Max profit", which could also head a row of bounds.
func doubtfulSense(text string) meaning {
	if first, _, more := strings.Cut(text, " "); more && relations.of(first).isSense() {
		return relations.of(first)
	}
	return ""
}

// relationIn returns the relation or sense in a cell, and any right-hand side that follows it there.
func relationIn(text string) (m meaning, limit string) {
	if text == "" || '0' <= text[0] && text[0] <= '9' {
		return "", ""
	}
	if m := relations.of(text); m != "" {
		return m, ""
	}
	if first := rune(text[0]); first < utf8.RuneSelf && unicode.IsLetter(first) {
		return "", ""
	}
	if parts := relationWithLimit.FindStringSubmatch(text); parts != nil {
		return relations.of(parts[1]), parts[2]
	}
	return "", ""
}
