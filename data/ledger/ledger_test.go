package ledger

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/tabular"
)

func TestMain(m *testing.M) {
	if errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")) != nil {
		panic("rapid has other flags")
	}
	m.Run()
}

func TestEachFilledCellHasTheRoleOfItsLastEntry(t *testing.T) {
	side := rapid.IntRange(-1, 5)
	entry := rapid.Custom(func(t *rapid.T) Entry {
		return Entry{
			Area: Area{Top: side.Draw(t, "top"), Left: side.Draw(t, "left"), Bottom: 4, Right: side.Draw(t, "right")},
			Role: rapid.SampledFrom([]Role{Total, Unused, Label, Value}).Draw(t, "role"), As: "something",
		}
	})
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.SliceOfN(rapid.SliceOfN(rapid.SampledFrom([]string{"", "7"}), 0, 4), 0, 4).Draw(t, "rows")
		entries := rapid.SliceOfN(entry, 0, 4).Draw(t, "entries")
		l := Open([]grid.Sheet{grid.NewSheet("s", rows)})
		Enter(l.Sheets()[0], entries...)
		missing := strings.Count(fmt.Sprint(rows), "7")
		for _, account := range l.Accounts() {
			for at, item := range account.Cells() {
				missing--
				want := Unread
				for _, e := range entries {
					if e.Area.Contains(at.Top, at.Left) {
						want = e.Role
					}
				}
				if item.Role != want || !want.Used() && len(l.Notes()) == 0 {
					t.Fatalf("%v has the role %v, want %v; notes %q", at, item.Role, want, l.Notes())
				}
			}
		}
		if missing != 0 {
			t.Fatalf("%d cells are in no account", missing)
		}
	})
}

func TestATrialReadingCanBeWithdrawn(t *testing.T) {
	first := Open([]grid.Sheet{grid.NewSheet("s", [][]string{{"1", "2", "3"}})})
	kept, dropped := &tabular.Table{}, &tabular.Table{}
	EnterTable(first.Sheets()[0].Leading(2), kept, Entry{Cell(0, 0), Value, "cost"})
	second := Open(first.Sheets())
	EnterTable(second.Sheets()[0], dropped, Entry{Row(0, 0, 2), Value, "time"})
	want := []string{`Left out of sheet s as no part of any table: "1" (A1:B1).`}
	if !slices.Equal(first.Notes(), want) || len(second.Notes()) > 0 {
		t.Errorf("the first has the notes %q, and the second %q", first.Notes(), second.Notes())
	}
	second.Keep([]*tabular.Table{kept})
	if !slices.Equal(second.Notes(), want) {
		t.Errorf("after the withdrawal: %q", second.Notes())
	}
}
