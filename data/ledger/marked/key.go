package marked

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/ledger"
)

// writeKey adds the sheet that explains the colours, and lists the faults and the ledger's items.
func (b *book) writeKey(accounts []ledger.Account, faults fault.Faults) {
	sheet, row := b.newSheet("Ledger"), 0
	write := func(m mark, values ...any) {
		if m.colour != "" {
			values = slices.Insert(values, 0, any(m.meaning))
			b.paint(sheet, cellName(row, 0), m)
		}
		b.check(b.file.SetSheetRow(sheet, cellName(row, 0), &values))
		row++
	}
	write(mark{}, "What EcoFront made of each cell")
	for _, m := range append(slices.Clone(marks[:]), faulty) {
		write(m)
	}
	const mostListed = 5000
	if len(faults) > 0 {
		row++
		write(mark{}, "Faults")
	}
	for _, f := range faults[:min(len(faults), mostListed)] {
		if f.Place.File != "" {
			f.Place.File = filepath.Base(f.Place.File)
		}
		write(faulty, f.String())
	}
	if len(faults) > mostListed {
		write(faulty, fmt.Sprintf("and %d more", len(faults)-mostListed))
	}
	row++
	write(mark{}, "Role", "Found on", "Taken as", "Where", "Begins with", "Cells")
	for _, a := range accounts {
		for _, item := range a.Items[:min(len(a.Items), mostListed)] {
			write(marks[item.Role], a.Sheet.Name, item.As, item.Where, item.Words, item.Cells)
		}
		if len(a.Items) > mostListed {
			write(mark{}, "", a.Sheet.Name, fmt.Sprintf("and %d more", len(a.Items)-mostListed))
		}
	}
	for column, width := range []int{24, 20, 40, 14, 60, 8} {
		b.setWidth(sheet, column, width)
	}
}
