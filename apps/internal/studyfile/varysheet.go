package studyfile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/ledger"
)

// UncertaintySheet is the name of the sheet, or CSV file, that holds an entry of vary in each row.
const UncertaintySheet = "Uncertainty"

// varyColumns are in the order of variationKeys.
var varyColumns = []data.Column{
	{Name: "Table", Aliases: []string{"Sheet", "Tabelle"}, Note: "The table whose cells vary, such as Resources."},
	{Name: "Column", Aliases: []string{"Spalte"}, Note: "The column whose cells vary, such as Price."},
	{
		Name: "Where", Aliases: []string{"Rows", "Wo", "Zeilen"},
		Note: "The rows, as in Resource = Electricity; blank for all. Separate conditions by semicolons.",
	},
	{Name: "Parameter", Note: "A parameter that varies, in place of a table and a column."},
	{Name: "By", Aliases: []string{"±", "+/-", "Um"}, Note: "Plus or minus this: a share such as 15%, or an amount."},
	{Name: "From", Aliases: []string{"Min", "Low", "Von"}, Note: "The least value, in place of By."},
	{Name: "To", Aliases: []string{"Max", "High", "Bis"}, Note: "The greatest value."},
	{
		Name: "Each", Aliases: []string{"Einzeln"}, Choices: []string{"yes", "no"},
		Note: "yes draws each cell on its own. Otherwise they move together.",
	},
	{
		Name: "Shape", Aliases: []string{"Distribution", "Verteilung"}, Choices: shapes,
		Note: "triangular makes values near the given one likelier.",
	},
}

var remarkHeaders = []string{"note", "notes", "remark", "remarks", "comment", "comments", "source", "why", "reason",
	"description", "bemerkung", "kommentar", "quelle"}

// UncertaintyTemplate lays out an Uncertainty sheet without entries.
func UncertaintyTemplate() data.Template {
	t := &data.Table{Name: UncertaintySheet, Columns: slices.Clone(varyColumns), Rows: make([][]data.Value, 1)}
	for j := range t.Columns {
		t.Columns[j].Kind, t.Rows[0] = data.Text, append(t.Rows[0], data.TextValue(""))
	}
	return data.TableTemplate(t, "Which figures may be off, and how far? Write an entry in each row.",
		"Entries in the study file replace those on this sheet.")
}

// IsUncertaintySheet goes by the name alone.
func IsUncertaintySheet(sheet data.Sheet) bool {
	names := []string{"uncertainty", "uncertainties", "unsicherheit", "unsicherheiten"}
	return slices.Contains(names, data.Key(sheet.Name))
}

// WithVariations returns the layer of a Settings sheet with the entries of an Uncertainty sheet added.
// The result is false if the sheet lacks the headers, and so is something else.
func WithVariations(layer Layer, sheet data.Sheet) (_ Layer, found bool, _ error) {
	s := varySheet{reader: newReader(sheet.Place.File), sheet: sheet}
	if layer.values != nil {
		s.layer = layer
	}
	if !s.findHeaders() {
		return layer, false, nil
	}
	s.readNumbers()
	variations, _ := s.layer.values["vary"].([]Variation)
	rows, _ := sheet.Size()
	for row := s.top + 1; row < rows; row++ {
		if e, filled := s.entry(row); filled {
			if v, ok := s.variation(e); ok {
				variations, s.layer.places["vary"] = append(variations, v), sheet.Place
				s.layer.values["vary"] = variations
			}
		}
	}
	ledger.Enter(sheet, s.entries...)
	return s.layer, true, s.faults.Err()
}

type varySheet struct {
	*reader
	sheet data.Sheet
	// top is the row of the headers. keys has the key of each column, or "", and units what its header
	// has in brackets.
	top         int
	keys, units []string
	entries     []ledger.Entry
	// numbers has the ranges' numbers without their units, by the places of their cells.
	numbers map[data.Place]data.Value
}

func (s *varySheet) enter(area ledger.Area, role ledger.Role, as string) {
	s.entries = append(s.entries, ledger.Entry{Area: area, Role: role, As: as})
}

// keysOf returns the key that each cell of a row would be the header of, and its unit.
func (s *varySheet) keysOf(row int) (keys, units []string) {
	known := data.Table{Columns: varyColumns}
	_, width := s.sheet.Size()
	keys, units = make([]string, width), make([]string, width)
	for c := range s.sheet.RowLength(row) {
		cell := s.sheet.At(row, c)
		if j := known.Column(cell.Text); j >= 0 && !cell.Merged {
			keys[c] = variationKeys[j]
			_, units[c] = data.SplitUnit(cell.Text)
		}
	}
	return keys, units
}

func (s *varySheet) findHeaders() bool {
	rows, width := s.sheet.Size()
	for ; s.top < rows; s.top++ {
		s.keys, s.units = s.keysOf(s.top)
		has := func(key string) bool { return slices.Contains(s.keys, key) }
		if has("table") && has("column") || (has("column") || has("parameter")) && (has("by") || has("from")) {
			break
		}
	}
	if s.top == rows {
		return false
	}
	s.enter(ledger.Area{Bottom: s.top, Right: width}, ledger.Remark, "a title or remark")
	for c, key := range s.keys {
		header := s.sheet.At(s.top, c)
		near, slip := data.Nearest(header.Text, variationKeys)
		switch below := ledger.Column(c, s.top, rows); {
		case key != "" && slices.Index(s.keys, key) < c:
			s.faults.Add(header.Place, "there is a second column for "+key, "keep one of them")
		case key != "":
			s.enter(ledger.Cell(s.top, c), ledger.Heading, "headers of the uncertain figures")
		case slices.Contains(remarkHeaders, data.Key(header.Text)):
			s.enter(below, ledger.Remark, "a remark on an uncertain figure")
		case slip && !slices.Contains(s.keys, near):
			s.faults.Add(header.Place, fmt.Sprintf("an entry has no key %.60q", header.Text),
				data.Suggest(header.Text, variationKeys))
		default:
			s.enter(below, ledger.Unused, "a column that an entry of the uncertainty does not have")
		}
	}
	return true
}

var rangeKeys = []string{"by", "from", "to"}

// readNumbers reads the ranges as the columns of a table, so that 1,5 in one row tells what 4.000 is in another.
func (s *varySheet) readNumbers() {
	cells := make([][]data.Cell, len(s.keys))
	rows, _ := s.sheet.Size()
	for c, key := range s.keys {
		for row := s.top + 1; row < rows && slices.Contains(rangeKeys, key); row++ {
			cell := PlusMinus(s.sheet.At(row, c))
			if cell.Text, _ = CutUnit(cell.Text); cell.IsNumber() && !strings.HasPrefix(cell.Text, "+") {
				cells[c] = append(cells[c], cell)
			}
		}
	}
	s.numbers = map[data.Place]data.Value{}
	columns := lists.Map(s.keys, func(key string) data.Column { return data.Column{Name: key, Kind: data.Number} })
	for c, values := range data.ReadColumns(columns, cells) {
		for n, value := range values {
			s.numbers[cells[c][n].Place] = value
		}
	}
}

// amount returns a cell of a range with its number written plainly, and the unit of the cell or its header.
func (s *varySheet) amount(column int, cell data.Cell) *yaml.Node {
	value, isNumber := s.numbers[cell.Place]
	if !isNumber {
		return textNode(cell.Text)
	}
	if value.Fault != nil {
		s.faults = append(s.faults, *value.Fault)
	}
	_, written := CutUnit(PlusMinus(cell).Text)
	return textNode(strings.TrimSpace(value.Number.String() + " " + cmp.Or(written, s.units[column])))
}

// entry returns a row as the study file would have it, unless it is blank, a remark or the headers again.
func (s *varySheet) entry(row int) (_ entry, filled bool) {
	e, whole := entry{name: "a row of " + UncertaintySheet, node: mappingNode()}, ledger.Row(row, 0, len(s.keys))
	var columns []int
	for c, key := range s.keys {
		if key != "" && !s.sheet.At(row, c).Blank() {
			columns = append(columns, c)
		}
	}
	if columns == nil {
		return e, false
	}
	first := s.sheet.At(row, columns[0])
	alone := !slices.ContainsFunc(columns[1:], func(c int) bool { return s.sheet.At(row, c).Text != first.Text })
	if again, _ := s.keysOf(row); slices.Equal(again, s.keys) {
		s.enter(whole, ledger.Heading, "headers of the uncertain figures")
		return e, false
	} else if alone && (strings.Count(first.Text, " ") >= 2 || strings.HasPrefix(first.Text, "#")) {
		s.enter(whole, ledger.Remark, "a title or remark")
		return e, false
	}
	e.place = first.Place
	for _, c := range columns {
		cell := s.sheet.At(row, c)
		s.enter(ledger.Cell(row, c), ledger.Value, "entries of the uncertainty")
		e.node.Content = append(e.node.Content, s.from(cell.Place, textNode(s.keys[c])), s.node(c, cell))
	}
	return e, true
}

func (s *varySheet) node(column int, cell data.Cell) *yaml.Node {
	switch key := s.keys[column]; {
	case key == "where":
		return s.conditions(cell)
	case key == "each" && data.Key(cell.Text) == "x":
		cell.Text = "true"
	case slices.Contains(rangeKeys, key):
		return s.from(cell.Place, s.amount(column, cell))
	}
	return s.from(cell.Place, textNode(cell.Text))
}

var (
	condition = regexp.MustCompile(`^\s*([^=:]+?)\s*[=:]\s*(.+?)\s*$`)
	plusMinus = regexp.MustCompile(`^(±|\+/?-|\+/?−)\s*`)
)

// conditions reads "Material = steel; Mode = manual", or YAML in braces. A part without a column, as
// in "Resource = Electricity; Natural gas", is a further value of the column before.
func (s *varySheet) conditions(cell data.Cell) *yaml.Node {
	if strings.HasPrefix(cell.Text, "{") {
		return s.cellPart(uncertaintyKeys[0], cell)
	}
	parts := strings.Split(cell.Text, ";")
	if byComma := strings.Split(cell.Text, ","); len(parts) == 1 &&
		!slices.ContainsFunc(byComma, func(part string) bool { return !condition.MatchString(part) }) {
		parts = byComma
	}
	where, lists := mappingNode(), map[string]*yaml.Node{}
	var values *yaml.Node
	for _, part := range parts {
		if match := condition.FindStringSubmatch(part); match != nil {
			if values, part = lists[data.Key(match[1])], match[2]; values == nil {
				values = listNode(nil)
				lists[data.Key(match[1])], where.Content = values, append(where.Content, textNode(match[1]), values)
			}
		}
		if values == nil {
			s.faults.Add(cell.Place, fmt.Sprintf("%.60q does not say in which column to look", cell.Text),
				`write it like "Resource = Electricity"`)
			break
		}
		if part = strings.TrimSpace(part); part != "" {
			values.Content = append(values.Content, textNode(part))
		}
	}
	return s.from(cell.Place, where)
}

// PlusMinus returns the by of an entry without a leading ±.
func PlusMinus(by data.Cell) data.Cell {
	by.Text = plusMinus.ReplaceAllString(by.Text, "")
	return by
}
