package setting

import (
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/data/internal/tabular"
	"github.com/ecofront/ecofront/data/ledger"
	"github.com/ecofront/ecofront/data/unit"
)

var (
	settingsSheetNames = naming.Words("Settings", "Einstellungen")
	settingHeaders     = naming.Words("Name", "Setting", "Parameter", "Key", "Einstellung")
	valueHeaders       = naming.Words("Value", "Values", "Wert", "Werte")
	unitHeaders        = naming.Words("Unit", "Einheit")
)

// sheetReader reads a Settings sheet.
type sheetReader struct {
	sheet grid.Sheet
	grid  *grid.Grid
	// top is the first row of settings, and names and values are columns.
	top, names, values int
	// remarks caches explains.
	remarks  map[int]bool
	settings Settings
	entries  []ledger.Entry
	faults   fault.Faults
}

// SettingsSheet is described at data.SettingsSheet.
func SettingsSheet(sheets []grid.Sheet) (Settings, error) {
	i := slices.IndexFunc(sheets, func(s grid.Sheet) bool { return settingsSheetNames.Has(s.Name) })
	if i < 0 {
		return nil, nil
	}
	s := &sheetReader{sheet: sheets[i], grid: grid.Of(&sheets[i]), remarks: map[int]bool{}}
	s.findLayout()
	s.enter(ledger.Row(s.top-1, min(s.names, s.values), s.grid.Width), ledger.Heading, "headers of the settings")
	for r := s.top; r < len(s.grid.Rows); r++ {
		if len(s.grid.Rows[r]) > 0 {
			s.readRow(r)
		}
	}
	ledger.Enter(s.sheet, s.entries...)
	return s.settings, s.faults.Err()
}

func (s *sheetReader) enter(area ledger.Area, role ledger.Role, as string) {
	s.entries = append(s.entries, ledger.Entry{Area: area, Role: role, As: as})
}

// findLayout takes, with no header, the first two filled columns of a row that has two.
func (s *sheetReader) findLayout() {
	s.names, s.values = 0, 1
	guessed := false
	for r, row := range s.grid.Rows {
		name := slices.IndexFunc(row, func(c grid.Content) bool { return settingHeaders.Has(c.Text) })
		value := slices.IndexFunc(row, func(c grid.Content) bool { return valueHeaders.Has(c.Text) })
		if name >= 0 && value >= 0 {
			s.top, s.names, s.values = r+1, name, value
			return
		}
		var filled []int
		for c := 0; c < len(row) && len(filled) < 2; c++ {
			if row[c].Text != "" && !row[c].Merged {
				filled = append(filled, c)
			}
		}
		if len(filled) == 2 && !guessed {
			s.names, s.values, guessed = filled[0], filled[1], true
		}
	}
}

func (s *sheetReader) readRow(r int) {
	name, value := s.sheet.At(r, s.names), s.sheet.At(r, s.values)
	if value.Blank() || s.grid.ContinuesLeft(r, s.values) {
		s.enter(ledger.Row(r, 0, s.grid.Width), ledger.Remark, "a remark, or a setting with no value")
		return
	}
	if name.Blank() && len(s.settings) > 0 && !s.sheet.At(r-1, s.values).Blank() { // a further item of the setting above
		name.Text = s.settings[len(s.settings)-1].Name
	}
	if name.Blank() {
		s.faults.Add(name.Place, "the value "+fault.Quote(value.Text)+" has no name", "name the setting, or remove the value")
		return
	}
	values := s.valuesIn(r)
	s.enter(ledger.Cell(r, s.names), ledger.Label, "names of settings")
	for _, cell := range values {
		if v := (tabular.Column{Name: name.Text, Kind: tabular.Text}).Read(cell); v.Fault != nil {
			s.faults = append(s.faults, *v.Fault)
			return
		}
	}
	s.settings = append(s.settings,
		Setting{Name: strings.TrimSuffix(name.Text, ":"), Place: name.Place, Values: values, List: len(values) > 1})
}

// valuesIn returns a setting's value, and the further items of a list that runs on to the right.
func (s *sheetReader) valuesIn(r int) []grid.Cell {
	values := []grid.Cell{s.sheet.At(r, s.values)}
	// In a CSV file the commas of an unquoted list or number have spread it over further cells.
	spread := s.grid.Source == grid.FromCSV && grid.OriginOf(values[0]) == grid.TypedPoint &&
		(s.top == 0 || len(s.grid.Rows[s.top-1]) == s.values+1)
	end := s.values + 1
	for ; !s.sheet.At(r, end).Blank() && !s.sheet.At(r, end).Merged; end++ {
		cell := s.sheet.At(r, end)
		if spread {
			values[0].Text += "," + cell.Text
			continue
		}
		if s.headed(end) || cell.IsNumber() != values[0].IsNumber() || !cell.IsNumber() && s.explains(end) {
			break
		}
		values = append(values, cell)
	}
	s.enter(ledger.Row(r, s.values, end), ledger.Value, "values of settings")
	for c := end; c < len(s.grid.Rows[r]); c++ {
		switch cell := s.sheet.At(r, c); {
		case cell.Blank():
		case unitHeaders.Has(s.grid.Content(s.top-1, c).Text):
			s.checkUnit(cell, values[0])
			s.enter(ledger.Cell(r, c), ledger.Remark, "a remark on a setting")
		case isSentence(cell.Text) || s.headed(c) && !s.explains(c):
			s.enter(ledger.Cell(r, c), ledger.Remark, "a remark on a setting")
		default:
			s.enter(ledger.Cell(r, c), ledger.Unused, "a remark on a setting, not a further value")
		}
	}
	return values
}

// checkUnit refuses a unit that would change the value beside it.
func (s *sheetReader) checkUnit(cell, value grid.Cell) {
	u, ok := unit.Parse(cell.Text)
	if ok && value.IsNumber() && (u.Scaled() || u.Base == "%" && !strings.Contains(value.Text, "%")) {
		s.faults.Add(cell.Place, "the unit "+fault.Quote(cell.Text)+" is not applied to a setting",
			"write the value in full, as 5000 or 5%, and clear this cell")
	}
}

// headed reports whether a column has a header that says it holds no values.
func (s *sheetReader) headed(column int) bool {
	header := strings.TrimRight(s.grid.Content(s.top-1, column).Text, " 0123456789")
	return header != "" && !valueHeaders.Has(header)
}

// explains reports whether a column holds remarks: it has a sentence, or words beside a number.
func (s *sheetReader) explains(column int) bool {
	if _, known := s.remarks[column]; !known {
		s.remarks[column] = slices.ContainsFunc(s.grid.Rows[s.top:], func(row []grid.Content) bool {
			return column < len(row) && s.values < len(row) && row[column].Text != "" &&
				(isSentence(row[column].Text) || !s.headed(column) && row[s.values].MeantAsNumber() && !row[column].MeantAsNumber())
		})
	}
	return s.remarks[column]
}

// isSentence tells a remark from a name or a condition.
func isSentence(text string) bool {
	return strings.Count(text, " ") >= 3 && !strings.ContainsAny(text, "<>=≤≥{") ||
		strings.Contains(text, " ") && strings.HasSuffix(text, ".")
}
