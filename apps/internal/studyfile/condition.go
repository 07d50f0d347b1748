package studyfile

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

// Relation compares two numbers.
type Relation string

// The relations.
const (
	Less    Relation = "<"
	AtMost  Relation = "<="
	Equal   Relation = "="
	Unequal Relation = "!="
	AtLeast Relation = ">="
	More    Relation = ">"
)

// Holds reports whether a stands in the relation to b.
func (r Relation) Holds(a, b model.Number) bool {
	switch a.Cmp(b) {
	case -1:
		return r == Less || r == AtMost || r == Unequal
	case 1:
		return r == More || r == AtLeast || r == Unequal
	}
	return r == AtMost || r == Equal || r == AtLeast
}

// Condition compares something that has a name with a number, as in "cost <= 800000".
type Condition struct {
	Name     data.Cell
	Relation Relation
	Value    model.Number
	// Unit is that of a limit's Value, as it was written.
	Unit string
}

var (
	relationSpellings = strings.NewReplacer("≤", "<=", "=<", "<=", "≥", ">=", "=>", ">=", "==", "=", "≠", "!=", "<>", "!=")
	// The last relation counts, since a name may hold such signs and a number may not.
	comparisonSyntax = regexp.MustCompile(`^(.*[^<>=!≤≥≠\s])\s*([<>=!≤≥≠]+)([^<>=!≤≥≠]+)$`)
)

// SplitComparison splits "name <= value" into its three parts.
func SplitComparison(text string) (name string, relation Relation, value string, ok bool) {
	parts := comparisonSyntax.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		return "", "", "", false
	}
	relation = Relation(relationSpellings.Replace(parts[2]))
	switch relation {
	case Less, AtMost, Equal, Unequal, AtLeast, More:
		return parts[1], relation, strings.TrimSpace(parts[3]), true
	}
	return "", "", "", false
}

// NoComparison returns the fault of a text that SplitComparison cannot split.
func NoComparison(text string, place data.Place) error {
	return data.Faults{{Place: place, Cause: fmt.Sprintf("%.60q is no comparison", text), Mend: conditionMend}}
}

const conditionMend = `write it like "cost <= 800000"`

// parseLimit reads a condition whose number may have a unit, as in "time <= 2 h" or "time (h) <= 2".
func parseLimit(text string, place data.Place) (Condition, error) {
	name, relation, value, ok := SplitComparison(text)
	if !ok {
		return Condition{}, NoComparison(text, place)
	}
	if IsRise(value) {
		return Condition{}, data.Faults{{
			Place: place, Cause: fmt.Sprintf("%.60q gives a rise, but a limit takes an amount", text),
			Mend: conditionMend,
		}}
	}
	bare, written := CutUnit(value)
	number, err := ParseNumber("the value for "+name, bare, place)
	return Condition{data.Cell{Text: name, Place: place}, relation, number, written}, err
}

// ParseNumber reads a number that a user typed at the place. Messages call it by the subject.
func ParseNumber(subject, text string, place data.Place) (model.Number, error) {
	if fraction, err := model.Parse(text); err == nil && strings.Contains(text, "/") {
		return fraction, nil
	}
	r := newReader("")
	number, _ := r.quantity(entry{subject, place, r.from(place, textNode(text))})
	return number, r.faults.Err()
}
