package data

import (
	"go.yaml.in/yaml/v3"

	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/input"
)

// MaxFileSize is the largest input file that is read, in bytes.
const MaxFileSize = input.MaxFileSize

type (
	// Input is what was read from a file or a folder.
	Input = input.Input
	// File identifies the content of a file.
	File = input.File
	// Sheet is a raw grid of cells: a worksheet, a CSV file or a table in YAML.
	Sheet = grid.Sheet
	// Cell is one cell of a sheet, or one value of a setting.
	Cell = grid.Cell
)

// Read reads a workbook, a CSV file, or all of these in a folder. A ScenarioWizard project gives a
// list of its matrix's cells. What the user can mend, such as a missing file, comes as [Faults].
func Read(path string) (Input, error) { return input.Read(path) }

// ReadFile reads a file of at most [MaxFileSize] bytes.
func ReadFile(path string) ([]byte, File, error) { return input.ReadFile(path) }

// Parse reads the content of a workbook or a CSV file, whichever it turns out to be.
// The name serves for places and messages.
func Parse(name string, content []byte) ([]Sheet, error) { return input.Parse(name, content) }

// NewSheet returns a sheet of the given texts, in which a point is the decimal mark.
func NewSheet(name string, rows [][]string) Sheet { return grid.NewSheet(name, rows) }

// DecodeText returns the text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, with no byte-order
// mark and with "\n" for every line end. It fails on content that is not text, or
// plainly in another code page.
func DecodeText(content []byte) (string, error) { return input.DecodeText(content) }

// ParseYAML decodes a YAML file in any encoding that [DecodeText] knows, and returns its top node,
// which is an empty mapping for an empty file. No alias or merge key is left in the tree, and no
// mapping has a key twice.
func ParseYAML(file string, content []byte) (*yaml.Node, error) {
	return input.ParseYAML(file, content)
}

// YAMLSheets returns a sheet for each entry of a mapping from [ParseYAML]. A table is a list of
// mappings, a list of rows with the header first, a mapping of columns, or a block of CSV text.
func YAMLSheets(file string, tables *yaml.Node) ([]Sheet, error) {
	return input.YAMLSheets(file, tables)
}
