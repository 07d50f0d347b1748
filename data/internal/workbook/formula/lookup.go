package formula

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// cells declines anything but a reference.
func (s scope) cells(e expression) (Range, error) {
	r, err := e(s)
	if err != nil || r.computed {
		return Range{}, ErrDeclined
	}
	return r, nil
}

// position turns a count from 1 into an index below size.
func (s scope) position(e expression, size int) (int, error) {
	x, err := s.number(e)
	if err == nil && (x < 1 || x > float64(size) || x != math.Trunc(x)) {
		err = ErrDeclined
	}
	return int(x) - 1, err
}

// optional returns the number at that place among the arguments, or 1 if they end before it.
func (s scope) optional(arguments []expression, place int) (float64, error) {
	if place >= len(arguments) {
		return 1, nil
	}
	return s.number(arguments[place])
}

// wildcards make a text a pattern.
const wildcards = "*?~"

// find returns the first place of a value in a list. With the order 1 it returns instead the last
// that is not larger in a rising list, and with -1 the last that is not smaller in a falling one.
func find(sought Value, list []Value, order float64) (int, error) {
	plain := sought.Kind == Number || sought.Text != "" && !strings.ContainsAny(sought.Text, wildcards)
	// Only LibreOffice finds the number 2 for the text "2".
	twoWays := numeric.MatchString(sought.Text) &&
		slices.ContainsFunc(list, func(v Value) bool { return v.Kind == Number })
	if !plain || twoWays || slices.ContainsFunc(list, func(v Value) bool { return v.Kind == Truth }) {
		return 0, ErrDeclined
	}
	if order != 0 {
		return findInOrder(sought, list, order)
	}
	for n, v := range list {
		found, _ := same(sought, v)
		switch {
		case !found || v.Kind == Blank:
		case v.Number != sought.Number: // only LibreOffice overlooks noise in a search
			return 0, ErrDeclined
		default:
			return n, nil
		}
	}
	return 0, errNotAvailable
}

// findInOrder declines a list that is not strictly in order, where the answer depends on how a
// program halves it. Blanks may end the list.
func findInOrder(sought Value, list []Value, order float64) (int, error) {
	for len(list) > 0 && list[len(list)-1].Kind == Blank {
		list = list[:len(list)-1]
	}
	found := -1
	for n, v := range list {
		if v.Kind != Number || sought.Kind != Number || n > 0 && order*v.Number <= order*list[n-1].Number {
			return 0, ErrDeclined
		}
		if v.Number != sought.Number && equal(v.Number, sought.Number) {
			return 0, ErrDeclined
		}
		if order*v.Number <= order*sought.Number {
			found = n
		}
	}
	if found < 0 {
		return 0, errNotAvailable
	}
	return found, nil
}

func match(s scope, arguments []expression) (Range, error) {
	sought, err := s.value(arguments[0])
	if err != nil {
		return Range{}, err
	}
	list, listErr := s.cells(arguments[1])
	order, orderErr := s.optional(arguments, 2)
	if listErr != nil || orderErr != nil || list.Columns > 1 && (list.rows() > 1 || list.Endless) {
		return Range{}, ErrDeclined
	}
	if order != 0 && math.Abs(order) != 1 {
		return Range{}, ErrDeclined
	}
	n, err := find(sought, list.Values, order)
	return result(number(float64(n+1)), err)
}

// lookUp returns HLOOKUP, which searches across the first row, or VLOOKUP.
func lookUp(across bool) function {
	return function{3, 4, func(s scope, arguments []expression) (Range, error) {
		sought, err := s.value(arguments[0])
		if err != nil {
			return Range{}, err
		}
		table, err := s.cells(arguments[1])
		if err != nil {
			return Range{}, err
		}
		entries, fields, at := table.rows(), table.Columns, table.at
		if across {
			entries, fields, at = fields, entries, func(entry, field int) Value { return table.at(field, entry) }
		}
		field, fieldErr := s.position(arguments[2], fields)
		order, orderErr := s.optional(arguments, 3)
		if fieldErr != nil || orderErr != nil {
			return Range{}, ErrDeclined
		}
		keys := make([]Value, entries)
		for n := range keys {
			keys[n] = at(n, 0)
		}
		entry, err := find(sought, keys, truth(order != 0).Number)
		if err != nil {
			return Range{}, err
		}
		return result(at(entry, field), nil)
	}}
}

func index(s scope, arguments []expression) (Range, error) {
	table, err := s.cells(arguments[0])
	if err != nil {
		return Range{}, err
	}
	if len(arguments) == 2 {
		if table.Columns > 1 && (table.rows() > 1 || table.Endless) {
			return Range{}, ErrDeclined
		}
		table.Columns = 1
	}
	row, err := s.position(arguments[1], table.rows())
	column := 0
	if err == nil && len(arguments) == 3 {
		column, err = s.position(arguments[2], table.Columns)
	}
	if err != nil {
		return Range{}, err
	}
	return result(table.at(row, column), nil)
}

func sumIf(s scope, arguments []expression) (Range, error) {
	tested, err := s.cells(arguments[0])
	if err != nil {
		return Range{}, err
	}
	terms := tested
	if len(arguments) == 3 {
		terms, err = s.cells(arguments[2])
	}
	if err != nil || !terms.sameShape(tested) {
		return Range{}, ErrDeclined
	}
	criterion, err := s.value(arguments[1])
	if err != nil {
		return Range{}, ErrDeclined
	}
	operator, operand, err := readCriterion(criterion)
	if err != nil {
		return Range{}, err
	}
	var met []float64
	for n, v := range tested.Values {
		// Only Excel takes the text "5" for the number.
		if v.Kind == Truth || terms.Values[n].Kind == Truth || operand.Kind == Number && numeric.MatchString(v.Text) {
			return Range{}, ErrDeclined
		}
		holds := operator == "<>"
		if v.Kind == operand.Kind {
			holds, _ = compare(operator, v, operand) // the criterion orders no texts
		}
		if holds {
			met = append(met, terms.Values[n].Number)
		}
	}
	return result(number(sum(met)), nil)
}

var (
	criterionParts = regexp.MustCompile(`^(?s)(<>|<=|>=|<|>|=)?(.*)$`)
	// numeric matches what some language reads as a number, an amount, a date or a truth value.
	numeric = regexp.MustCompile(`(?i)^\PL*\d\PL*(e[-+]?\d+)?$|^(true|false|wahr|falsch)$`)
	// plainNumber matches what a language reads as that number or, with a decimal comma, not at all.
	plainNumber = regexp.MustCompile(`^-?(\d+(\.\d\d?|\.\d{4,})?|0\.\d+)$`)
)

// readCriterion reads a criterion such as 5, "steel" or ">=100".
func readCriterion(criterion Value) (operator string, operand Value, err error) {
	if criterion.Kind == Number {
		return "=", criterion, nil
	}
	parts := criterionParts.FindStringSubmatch(criterion.Text)
	operator, text := parts[1], parts[2]
	if operator == "" {
		operator = "="
	}
	if plainNumber.MatchString(text) {
		x, _ := strconv.ParseFloat(text, 64) // the pattern admits only what parses
		return operator, number(x), nil
	}
	ordered := operator != "=" && operator != "<>"
	if ordered || text == "" || numeric.MatchString(text) || strings.ContainsAny(text, wildcards) {
		return "", Value{}, ErrDeclined
	}
	return operator, Value{Kind: Text, Text: text}, nil
}
