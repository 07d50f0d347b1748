package data

import "slices"

var (
	settingsSheetNames = words("Settings", "Einstellungen")
	settingHeaders     = words("Name", "Setting", "Parameter", "Key", "Einstellung")
	valueHeaders       = words("Value", "Wert")
)

// SettingsSheet returns the names and values on the sheet or CSV file called Settings (or
// Einstellungen), and nothing if there is none. A name may occur more than once.
func SettingsSheet(sheets []Sheet) (Settings, error) {
	i := slices.IndexFunc(sheets, func(s Sheet) bool { return settingsSheetNames.has(s.Name) })
	if i < 0 {
		return nil, nil
	}
	sheet := sheets[i]
	top, names, values := settingsLayout(sheet)
	var settings Settings
	var faults Faults
	for r := top; r < len(sheet.rows); r++ {
		name, value := sheet.At(r, names), sheet.At(r, values)
		if value.Blank() || sheet.continuesLeft(r, values) { // unset, or a note
			continue
		}
		if name.Blank() && len(settings) > 0 && !sheet.At(r-1, values).Blank() { // a further item of the setting above
			name.Text = settings[len(settings)-1].Name
		}
		if v := (Column{Name: name.Text, Kind: Text}).Read(value); v.Fault != nil {
			faults = append(faults, *v.Fault)
			continue
		}
		if name.Blank() {
			faults.Add(name.Place, "the value "+Quote(value.Text)+" has no name", "name the setting, or remove the value")
			continue
		}
		// In a CSV file the commas of an unquoted list or number have spread it over further cells.
		if sheet.source == fromCSV && (top == 0 || len(sheet.rows[top-1]) == values+1) && value.origin == typedPoint {
			for c := values + 1; !sheet.At(r, c).Blank(); c++ {
				value.Text += "," + sheet.At(r, c).Text
			}
		}
		if name.Text[len(name.Text)-1] == ':' {
			name.Text = name.Text[:len(name.Text)-1]
		}
		settings = append(settings, Setting{Name: name.Text, Place: name.Place, Values: []Cell{value}})
	}
	return settings, faults.Err()
}

// settingsLayout returns the first row of settings and the columns of the names and the values.
// With no header they are the first two filled columns of a row that has two.
func settingsLayout(sheet Sheet) (top, names, values int) {
	names, values = 0, 1
	guessed := false
	for r, row := range sheet.rows {
		name := slices.IndexFunc(row, func(c content) bool { return settingHeaders.has(c.text) })
		value := slices.IndexFunc(row, func(c content) bool { return valueHeaders.has(c.text) })
		if name >= 0 && value >= 0 {
			return r + 1, name, value
		}
		var filled []int
		for c := 0; c < len(row) && len(filled) < 2; c++ {
			if row[c].text != "" && !row[c].merged {
				filled = append(filled, c)
			}
		}
		if len(filled) == 2 && !guessed {
			names, values, guessed = filled[0], filled[1], true
		}
	}
	return 0, names, values
}
