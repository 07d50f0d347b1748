package input

import (
	"iter"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/data/internal/setting"
)

// entries yields the keys and values of a mapping, and nothing for another node.
func entries(n *yaml.Node) iter.Seq2[*yaml.Node, *yaml.Node] {
	return func(yield func(key, value *yaml.Node) bool) {
		for i := 0; n.Kind == yaml.MappingNode && i+1 < len(n.Content); i += 2 {
			if !yield(n.Content[i], n.Content[i+1]) {
				return
			}
		}
	}
}

// yamlReader turns nodes into cells and gathers the faults.
type yamlReader struct {
	file   string
	faults fault.Faults
	room   int
}

func (y *yamlReader) place(n *yaml.Node) fault.Place { return fault.Place{File: y.file, Line: n.Line} }

// content takes a value as it was typed, so that "no" stays a name and 1.10 keeps its zero.
func (y *yamlReader) content(n *yaml.Node) grid.Content {
	c := grid.Content{Line: int32(n.Line), Origin: grid.TypedPoint}
	if n.Kind != yaml.ScalarNode {
		y.faults.Add(y.place(n), "a single value belongs here, not a list or mapping",
			`put text with ": " or brackets in it into quotes`)
	} else if !isNull(n) {
		c.Text = naming.Tidy(n.Value)
	}
	return c
}

// YAMLSheets is described at data.YAMLSheets.
func YAMLSheets(file string, tables *yaml.Node) ([]grid.Sheet, error) {
	y := yamlReader{file: file, room: maxCells}
	if tables.Kind != yaml.MappingNode {
		y.faults.Add(y.place(tables), "the tables need names", "write a name, such as processes:, above each list of rows")
	}
	var sheets []grid.Sheet
	for key, table := range entries(tables) {
		sheet := grid.Sheet{Name: key.Value, Place: y.place(key)}
		grid.Of(&sheet).Source = grid.FromYAMLGrid
		switch {
		case table.Kind == yaml.ScalarNode && table.Style&yaml.LiteralStyle != 0:
			sheet = y.block(sheet, table)
		case len(table.Content) == 0:
			y.faults.Add(sheet.Place, "the table "+fault.Quote(key.Value)+" has no rows",
				"list them below it, each after a dash")
		case table.Kind == yaml.MappingNode:
			y.columns(&sheet, table)
		case table.Content[0].Kind == yaml.SequenceNode:
			y.grid(&sheet, table)
		default:
			y.records(&sheet, table)
		}
		if y.room < 0 {
			return nil, tooManyCells(sheet.Place)
		}
		sheets = append(sheets, sheet)
	}
	return sheets, y.faults.Err()
}

func (y *yamlReader) block(named grid.Sheet, text *yaml.Node) grid.Sheet {
	sheet, err := csvSheet(named.Name, named.Place, text.Value, text.Line)
	y.faults.Merge(err)
	y.room -= grid.Of(&sheet).CellCount()
	grid.Of(&sheet).Source = grid.FromYAMLGrid
	return sheet
}

func (y *yamlReader) addRow(sheet *grid.Sheet, row []grid.Content, line int) {
	grid.Of(sheet).AddLine(row, line)
	y.room -= len(row)
}

func (y *yamlReader) grid(sheet *grid.Sheet, table *yaml.Node) {
	for _, item := range table.Content {
		if item.Kind != yaml.SequenceNode {
			y.faults.Add(y.place(item), "this row is not a list, as the first is", "write it as [value, value, …]")
			continue
		}
		row := make([]grid.Content, len(item.Content))
		for i, value := range item.Content {
			row[i] = y.content(value)
		}
		y.addRow(sheet, row, item.Line)
	}
}

func (y *yamlReader) columns(sheet *grid.Sheet, table *yaml.Node) {
	grid.Of(sheet).Source = grid.FromYAMLRecords
	length := len(table.Content[1].Content)
	rows := make([][]grid.Content, 1+length)
	for key, column := range entries(table) {
		if column.Kind != yaml.SequenceNode || len(column.Content) != length {
			y.faults.Add(y.place(key), "the column "+fault.Quote(key.Value)+" is not a list as long as the others",
				"give each column one value for each row, or begin each row with a dash")
			continue
		}
		for i, value := range slices.Concat([]*yaml.Node{key}, column.Content) {
			rows[i] = append(rows[i], y.content(value))
		}
	}
	for _, row := range rows {
		y.addRow(sheet, row, table.Line)
	}
}

func (y *yamlReader) records(sheet *grid.Sheet, table *yaml.Node) {
	grid.Of(sheet).Source = grid.FromYAMLRecords
	y.addRow(sheet, nil, table.Line)
	var header []grid.Content
	columns := map[string]int{}
	for _, item := range table.Content {
		if item.Kind != yaml.MappingNode && !isNull(item) {
			y.faults.Add(y.place(item), "this row does not name its columns", "write it as {column: value, column: value, …}")
		}
		row := make([]grid.Content, len(header))
		for key, value := range entries(item) {
			name := naming.Key(key.Value)
			c, known := columns[name]
			if !known {
				c, columns[name] = len(header), len(header)
				header, row = append(header, y.content(key)), append(row, grid.Content{})
			}
			switch {
			case row[c].Line != 0:
				y.faults.Add(y.place(key), "this row has the column "+fault.Quote(key.Value)+" twice", "keep one")
			case !known && isNull(value) && value.Value == "" && value.Column <= key.Column+len([]rune(key.Value)) &&
				item.Style&yaml.FlowStyle != 0:
				y.faults.Add(y.place(key), fault.Quote(key.Value)+" stands alone between commas",
					"put text with a comma in it into quotes, and a space after each colon")
			}
			row[c] = y.content(value)
		}
		y.addRow(sheet, row, item.Line)
		if y.room < 0 {
			return
		}
	}
	grid.Of(sheet).Rows[0], grid.Of(sheet).Width = header, len(header)
}

// YAMLSettings returns the entries of a mapping from [ParseYAML] as settings. A nil or empty node has none.
func YAMLSettings(file string, mapping *yaml.Node) (setting.Settings, error) {
	if mapping == nil || mapping.Kind == 0 || isNull(mapping) {
		return nil, nil
	}
	y := yamlReader{file: file}
	if mapping.Kind != yaml.MappingNode {
		y.faults.Add(y.place(mapping), "names with values belong here", "write {name: value, name: value}")
	}
	var settings setting.Settings
	seen := map[string]bool{}
	for key, value := range entries(mapping) {
		if seen[naming.Key(key.Value)] {
			y.faults.Add(y.place(key), fault.Quote(key.Value)+" is given twice", "keep one")
		}
		seen[naming.Key(key.Value)] = true
		settings = append(settings, setting.Setting{Name: naming.Tidy(key.Value), Place: y.place(key),
			Values: y.items(value, ""), List: value.Kind != yaml.ScalarNode})
	}
	return settings, y.faults.Err()
}

// items flattens a value. An unquoted "Drive: Diesel" is a mapping to YAML, but one item to its writer.
func (y *yamlReader) items(n *yaml.Node, prefix string) []grid.Cell {
	var cells []grid.Cell
	switch {
	case n.Kind == yaml.SequenceNode:
		for _, item := range n.Content {
			cells = append(cells, y.items(item, prefix)...)
		}
	case n.Kind == yaml.MappingNode:
		for key, value := range entries(n) {
			if isNull(value) {
				cells = append(cells, y.items(key, prefix)...)
			}
			cells = append(cells, y.items(value, prefix+key.Value+": ")...)
		}
	case !isNull(n):
		cells = []grid.Cell{grid.NewCell(naming.Tidy(prefix+n.Value), y.place(n), grid.TypedPoint)}
	}
	return cells
}
