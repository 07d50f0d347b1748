package fault

import (
	"errors"
	"fmt"
	"io"
	"testing"
)

func TestAPlaceIsNamedAsItsUserLooksForIt(t *testing.T) {
	for place, want := range map[Place][2]string{
		{File: "a.xlsx", Sheet: "S", Row: 5, Column: 28}: {"a.xlsx, sheet S, cell AB5", "AB5"},
		{File: "a.xlsx", Row: 5}:                         {"a.xlsx, row 5", "row 5"},
		{File: "a.csv", Row: 5, Line: 7}:                 {"a.csv, line 7", "line 7"},
		{Flag: "--set a=1"}:                              {"--set a=1", "--set a=1"},
	} {
		if got := [2]string{place.String(), place.Cell()}; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestMergedFaultsAreToldOnce(t *testing.T) {
	var faults Faults
	faults.Merge(nil)
	if err := faults.Err(); err != nil {
		t.Fatal(err)
	}
	one := Refuse(Place{Line: 1}, "cause", "mend")
	faults.Merge(errors.Join(one, io.EOF, fmt.Errorf("wrapped: %w", one)))
	if got := faults.Err().Error(); got != "line 1: cause; mend\nEOF" {
		t.Errorf("got %q", got)
	}
}
