package setting

import (
	"slices"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/data/internal/tabular"
)

var (
	settingsSheetNames = naming.Words("Settings", "Einstellungen")
	settingHeaders     = naming.Words("Name", "Setting", "Parameter", "Key", "Einstellung")
	valueHeaders       = naming.Words("Value", "Wert")
)

// SettingsSheet returns the names and values on the sheet or CSV file called Settings (or
// Einstellungen), and nothing if there is none. A name may occur more than once.
func SettingsSheet(sheets []grid.Sheet) (Settings, error) {
	i := slices.IndexFunc(sheets, func(s grid.Sheet) bool { return settingsSheetNames.Has(s.Name) })
	if i < 0 {
		return nil, nil
	}
	sheet := sheets[i]
	top, names, values := settingsLayout(sheet)
	var settings Settings
	var faults fault.Faults
	for r := top; r < len(grid.Of(&sheet).Rows); r++ {
		name, value := sheet.At(r, names), sheet.At(r, values)
		if value.Blank() || grid.Of(&sheet).ContinuesLeft(r, values) { // unset, or a note
			continue
		}
		if name.Blank() && len(settings) > 0 && !sheet.At(r-1, values).Blank() { // a further item of the setting above
			name.Text = settings[len(settings)-1].Name
		}
		if v := (tabular.Column{Name: name.Text, Kind: tabular.Text}).Read(value); v.Fault != nil {
			faults = append(faults, *v.Fault)
			continue
		}
		if name.Blank() {
			faults.Add(name.Place, "the value "+fault.Quote(value.Text)+" has no name", "name the setting, or remove the value")
			continue
		}
		// In a CSV file the commas of an unquoted list or number have spread it over further cells.
		if grid.Of(&sheet).Source == grid.FromCSV && (top == 0 || len(grid.Of(&sheet).Rows[top-1]) == values+1) && grid.OriginOf(value) == grid.TypedPoint {
			for c := values + 1; !sheet.At(r, c).Blank(); c++ {
				value.Text += "," + sheet.At(r, c).Text
			}
		}
		if name.Text[len(name.Text)-1] == ':' {
			name.Text = name.Text[:len(name.Text)-1]
		}
		settings = append(settings, Setting{Name: name.Text, Place: name.Place, Values: []grid.Cell{value}})
	}
	return settings, faults.Err()
}

// settingsLayout returns the first row of settings and the columns of the names and the values.
// With no header they are the first two filled columns of a row that has two.
func settingsLayout(sheet grid.Sheet) (top, names, values int) {
	names, values = 0, 1
	guessed := false
	for r, row := range grid.Of(&sheet).Rows {
		name := slices.IndexFunc(row, func(c grid.Content) bool { return settingHeaders.Has(c.Text) })
		value := slices.IndexFunc(row, func(c grid.Content) bool { return valueHeaders.Has(c.Text) })
		if name >= 0 && value >= 0 {
			return r + 1, name, value
		}
		var filled []int
		for c := 0; c < len(row) && len(filled) < 2; c++ {
			if row[c].Text != "" && !row[c].Merged {
				filled = append(filled, c)
			}
		}
		if len(filled) == 2 && !guessed {
			names, values, guessed = filled[0], filled[1], true
		}
	}
	return 0, names, values
}
