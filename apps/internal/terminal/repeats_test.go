package terminal

import (
	"fmt"
	"slices"
	"testing"

	"github.com/ecofront/ecofront/data"
)

func TestAFaultThatRepeatsIsCountedAndHidesNoOther(t *testing.T) {
	var faults data.Faults
	for row := 1; row <= 9000; row++ {
		faults.Add(data.Place{Row: row, Column: 1}, fmt.Sprintf(`"x%c" is no number`, 'a'+row%26), "type one")
		faults.Add(data.Place{Row: row, Column: 2}, fmt.Sprintf("%c has no cost", 0x4e00+row), "give one")
	}
	faults.Add(data.Place{Row: 9001, Column: 1}, "it is negative", "drop the sign")
	want := []string{
		`cell A1: "xb" is no number; type one`, "cell B1: 丁 has no cost; give one",
		`cell A2: "xc" is no number; type one`, "cell B2: 丂 has no cost; give one",
		`cell A3: "xd" is no number; type one`, "and 8,997 more like this, the last in A9000",
		"cell B3: 七 has no cost; give one", "and 8,997 more like this, the last in B9000",
		"cell A9001: it is negative; drop the sign",
	}
	if got := FaultLines(faults); !slices.Equal(got, want) {
		t.Errorf("got %q", got[:min(len(got), 20)])
	}
	if got := FaultLines(faults[:2*mostAlike]); len(got) != 2*mostAlike {
		t.Errorf("a few faults give %q", got)
	}
}

func TestUnlikeFaultsEndWithACount(t *testing.T) {
	var faults data.Faults
	for n := range mostLines + 50 {
		faults.Add(data.Place{Line: n + 1}, fmt.Sprintf("%c is unknown", 0x4e00+n), "")
	}
	if got := FaultLines(faults); len(got) != mostLines+1 || got[mostLines][:11] != "and 50 more" {
		t.Errorf("got %d lines, ending in %q", len(got), got[len(got)-1])
	}
}

func TestANoteThatRepeatsIsCounted(t *testing.T) {
	var notes []string
	for row := range 50 {
		notes = append(notes, fmt.Sprintf("Row %d is hidden.", row))
	}
	want := append(slices.Clone(notes[:3]), "There are 47 more notes like this.", "Another.")
	if got := NoteLines(append(notes, "Another.")); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
