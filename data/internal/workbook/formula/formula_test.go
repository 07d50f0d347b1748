package formula

import "testing"

// The functions are held against LibreOffice in package workbook, which has cells to give them.
func TestAFormulaGivesAValueOrSaysWhyNot(t *testing.T) {
	resolve := func(string) (Range, error) {
		return Range{Columns: 1, Values: []Value{number(2), {}, number(3)}}, nil
	}
	for text, want := range map[string]any{
		"-2^2": 4.0, "2^3^2": 64.0, "1+2*3%": 1.06, "0.3-0.2-0.1": 0.0, "ROUND(1.005,2)": 1.01,
		"PRODUCT(A1:A3)": 6.0, "IF(TRUE,1,1/0)": 1.0, "1/0": errDivision, "MATCH(5,A1:A3,0)": errNotAvailable,
		"A1:A3+1": ErrDeclined, `"1,5"+1`: ErrDeclined, "RAND()": ErrDeclined, "(1": ErrDeclined,
	} {
		v, err := Calculate(text, resolve)
		var got any = v.Number
		if err != nil {
			got = err
		}
		if got != want {
			t.Errorf("%s gives %v, want %v", text, got, want)
		}
	}
}
