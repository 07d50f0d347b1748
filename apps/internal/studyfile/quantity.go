package studyfile

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/unit"
	"github.com/ecofront/ecofront/engine/model"
)

// quantitySyntax takes a number apart from what stands before and after it.
var quantitySyntax = regexp.MustCompile(
	`^([-+]?)\s*([^-+\d.,]*?)\s*([-+]?[.,]?\d(?:[\d.,' ]*\d)?(?:[eE][-+]?\d+)?)\s*(.*)$`)

var minusSigns = strings.NewReplacer("−", "-", "–", "-")

// CutUnit splits "2 h" or "€5" into the number and a known unit. Other text has no unit.
func CutUnit(text string) (number, written string) {
	parts := quantitySyntax.FindStringSubmatch(minusSigns.Replace(strings.TrimSpace(text)))
	if parts == nil {
		return text, ""
	}
	written = parts[2] + parts[4]
	if u, known := unit.Exact(written); !known || parts[2] != "" && !u.Money {
		return text, ""
	}
	return parts[1] + parts[3], written
}

// UnitAfter returns what a user put in brackets after a name, as in "time (h)".
func UnitAfter(typed, name string) string {
	_, written := data.SplitUnit(typed)
	if data.Key(typed) == data.Key(name) {
		return ""
	}
	return written
}

// Convert returns a number that was typed with a unit in the unit of what it is meant for, which
// messages call by the subject. The note is empty where there is nothing to say.
func Convert(n model.Number, written, subject, wanted string, place data.Place) (model.Number, string, error) {
	typed := fmt.Sprintf("%v %s", n, written)
	from, isUnit := unit.Parse(written)
	factor, plain := unit.Factor(written, wanted)
	_, known := unit.Parse(wanted)
	_, per, _ := strings.Cut(strings.Replace(written, " per ", "/", 1), "/")
	_, wantedPer, _ := strings.Cut(strings.Replace(wanted, " per ", "/", 1), "/")
	// An objective that is per nothing counts for the whole batch.
	plain = plain && (per == "" || data.Key(per) == data.Key(cmp.Or(wantedPer, "batch")))
	switch {
	case written == "", !isUnit && data.Key(written) == data.Key(wanted), plain && factor.Cmp(model.Int(1)) == 0:
		return n, "", nil
	case plain:
		converted := n.Mul(factor)
		return converted, fmt.Sprintf("For %s, %s is taken as %v %s.", subject, typed, converted, wanted), nil
	case known:
		return n, "", data.Faults{{
			Place: place, Cause: fmt.Sprintf("%s cannot be converted to %s, the unit of %s", typed, wanted, subject),
			Mend: "give the number in " + wanted,
		}}
	case !isUnit:
	case from.Base == "%" || from.Base == "": // a bare scale means the same in any unit
		bare := n.Mul(from.Size)
		if from.Base == "%" {
			bare = bare.Div(model.Int(100))
		}
		return bare, fmt.Sprintf("For %s, %s is taken as %v.", subject, typed, bare), nil
	case from.Base == "s" || from.Size.Cmp(model.Int(1)) != 0:
		return n, "", data.Faults{{
			Place: place, Cause: fmt.Sprintf("%s cannot be converted, since the unit of %s is not known", typed, subject),
			Mend: "give a bare number in the unit of the data, or name that unit in the data's header",
		}}
	case from.Money:
		return n, "", nil
	}
	return n, fmt.Sprintf("The unit of %s is not known, so %s is taken as %v.", subject, typed, n), nil
}

// IsPercentage reports whether a text is a number with a percent sign.
func IsPercentage(text string) bool {
	_, written := CutUnit(text)
	u, _ := unit.Exact(written)
	return u.Base == "%"
}

// IsRise reports whether a text is like "+20%", which asks for more of something and gives no amount.
func IsRise(text string) bool {
	return strings.HasPrefix(strings.TrimSpace(text), "+") && IsPercentage(text)
}

// refuseRises returns a fault for each parameter that is given as a rise, which would be read as 0.2.
func (s *Spec) refuseRises() error {
	all := []data.Settings{s.Parameters, s.Set}
	for _, v := range s.Cases {
		all = append(all, v.Parameters)
	}
	for _, axis := range s.Sweep {
		all = append(all, data.Settings(axis))
	}
	var faults data.Faults
	for _, settings := range all {
		for _, setting := range settings {
			if IsRise(setting.Text()) {
				faults.Add(setting.Values[0].Place, fmt.Sprintf("%s is %s, but a parameter takes a value and not a rise",
					setting.Name, setting.Text()), "give the value itself")
			}
		}
	}
	return faults.Err()
}
