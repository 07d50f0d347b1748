package grid

import (
	"errors"
	"flag"
	"testing"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	if errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")) != nil {
		panic("rapid has other flags")
	}
	m.Run()
}

func TestACellKeepsItsPlaceWhenColumnsAreMoved(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.SliceOfN(rapid.SliceOfN(rapid.StringMatching("[a-z]{3}"), 5, 5), 1, 3).Draw(t, "rows")
		sheet := NewSheet("s", rows)
		for range 2 {
			columns := rapid.SliceOfNDistinct(rapid.IntRange(0, 4), 1, 3, rapid.ID).Draw(t, "columns")
			first := sheet.At(0, columns[0])
			sheet = sheet.Leading(columns...)
			if sheet.At(0, 0) != first {
				t.Fatalf("%v leads, not %v", sheet.At(0, 0), first)
			}
		}
		for r := range rows {
			for c := range 5 {
				if cell := sheet.At(r, c); cell.Text != rows[cell.Place.Row-1][cell.Place.Column-1] {
					t.Fatalf("%q is said to stand in %v", cell.Text, cell.Place)
				}
			}
		}
	})
}

func TestClearingLeavesTheOriginal(t *testing.T) {
	sheet := NewSheet("s", [][]string{{"a", "b"}})
	cleared := sheet.Cleared(-1, 1, 9, 9)
	if got := cleared.At(0, 0).Text + cleared.At(0, 1).Text + sheet.At(0, 1).Text; got != "ab" {
		t.Errorf("got %q", got)
	}
}
