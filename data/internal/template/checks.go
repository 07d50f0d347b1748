package template

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/engine/model"
)

// writeChecks gives each vertical run of cells with the same note and check one data validation.
func (b *bookWriter) writeChecks(t Template, top int) {
	same := func(r, c int, e Entry) bool {
		if r < 0 || r >= len(t.Rows) || c >= len(t.Rows[r]) {
			return false
		}
		other := t.Rows[r][c]
		return other.Note == e.Note && other.Grey == e.Grey && slices.Equal(other.Choices, e.Choices) &&
			slices.EqualFunc(other.Between, e.Between, func(a, b model.Number) bool { return a.Cmp(b) == 0 })
	}
	for r, row := range t.Rows {
		for c, entry := range row {
			if same(r, c, Entry{}) || same(r-1, c, entry) {
				continue
			}
			last := r
			for same(last+1, c, entry) {
				last++
			}
			if t.extendable && last == len(t.Rows)-1 && last >= t.HeaderRows {
				last += spareRows
			}
			check, err := entry.validation()
			check.Sqref = cellName(top+r, c) + ":" + cellName(top+last, c)
			b.check(errors.Join(err, b.file.AddDataValidation(t.Name, check)))
		}
	}
}

func (e Entry) validation() (check *excelize.DataValidation, err error) {
	const (
		longestPrompt = 255 // Excel takes a longer one for damage
		farthest      = 1e300
	)
	check = excelize.NewDataValidation(true)
	if note := []rune(e.Note); len(note) > longestPrompt {
		check.SetInput("", string(note[:longestPrompt-1])+"…")
	} else if len(note) > 0 {
		check.SetInput("", e.Note)
	}
	switch {
	case e.Grey:
		err = check.SetRange(0, 0, excelize.DataValidationTypeTextLength, excelize.DataValidationOperatorEqual)
		check.SetError(excelize.DataValidationErrorStyleWarning, "Unused cell", "Grey cells are meant to stay empty.")
	case len(e.Choices) > 0:
		// Only a warning, since the reader also knows other words for the same things.
		err = check.SetDropList(e.Choices)
		check.SetError(excelize.DataValidationErrorStyleWarning, "Unusual entry", "Expected: "+strings.Join(e.Choices, ", "))
	case len(e.Between) == 2:
		low, high := e.Between[0], e.Between[1]
		message := "Enter a number."
		if !low.IsInf() && !high.IsInf() {
			message = fmt.Sprintf("Enter a number from %v to %v.", low, high)
		} else if !low.IsInf() {
			message = fmt.Sprintf("Enter a number of at least %v.", low)
		}
		check.Type, check.Operator = "decimal", "between"
		check.Formula1, check.Formula2 = fmt.Sprint(max(-farthest, low.Float64())), fmt.Sprint(min(farthest, high.Float64()))
		check.SetError(excelize.DataValidationErrorStyleStop, "Not a valid number", message)
	}
	return check, err
}
