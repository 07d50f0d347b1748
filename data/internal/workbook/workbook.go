// Package workbook reads the cells of an .xlsx file with what decides their meaning: type, number
// format, merged ranges, and whether a formula has a result.
//
// excelize opens the file and resolves styles. The cells are streamed here,
// because its row iterator tells neither type nor style, and its access by cell takes time in
// proportion to the width of the sheet and the number of merged ranges.
package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"path"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/data/internal/grid"
)

// Cell is a cell that is not empty. Rows and columns count from 0.
type Cell struct {
	Row, Column int
	grid.Content
	style int
}

// Range is a rectangle of cells, with both corners included.
type Range struct{ Top, Left, Bottom, Right int }

// Sheet is a worksheet.
type Sheet struct {
	Name   string
	Hidden bool
	Cells  []Cell
	Merged []Range
	// HiddenRows holds single rows, and HiddenColumns the first and last of each run.
	HiddenRows    map[int]bool
	HiddenColumns [][2]int
}

// Limits bound the work of reading.
type Limits struct {
	UnzippedSize int64
	Cells        int
}

// The reasons for a refusal other than damage.
var (
	ErrUnzippedSize = errors.New("too large when unzipped")
	ErrCells        = errors.New("too many cells")
	ErrOtherFormat  = errors.New("a zip archive, but no .xlsx workbook")
)

type reader struct {
	file    *excelize.File
	limits  Limits
	strings []string
	// struck holds the indices of the shared strings that are partly struck through.
	struck  map[int]bool
	formats map[int]format
	// filled counts the cells read, and span those that excelize would allocate to calculate.
	filled, span int
	// distrustZero is set if the writer asked for a recalculation: such writers store 0 as every result.
	distrustZero bool
}

// Read returns the worksheets in content.
func Read(content []byte, limits Limits) (sheets []Sheet, err error) {
	defer func() {
		if p := recover(); p != nil { // excelize indexes by numbers from the file without checking them all
			sheets, err = nil, fmt.Errorf("%v", p)
		}
	}()
	if err := checkArchive(content, limits.UnzippedSize); err != nil {
		return nil, err
	}
	// With equal limits all parts stay in memory, so there are no temporary files to close.
	file, err := excelize.OpenReader(bytes.NewReader(content),
		excelize.Options{UnzipSizeLimit: limits.UnzippedSize, UnzipXMLSizeLimit: limits.UnzippedSize})
	if err != nil {
		return nil, err
	}
	r := &reader{file: file, limits: limits, formats: map[int]format{}, struck: map[int]bool{}}
	sheets, err = r.sheets()
	if err != nil {
		return nil, err
	}
	r.calculate(sheets)
	for _, sheet := range sheets {
		for i := range sheet.Cells {
			r.show(&sheet.Cells[i])
		}
	}
	return sheets, nil
}

func checkArchive(content []byte, limit int64) error {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return err
	}
	isWorkbook, left := false, uint64(limit)
	for _, part := range archive.File {
		// archive/zip fails on a part that outgrows its declared size, so the sum can be trusted.
		if part.UncompressedSize64 > left {
			return ErrUnzippedSize
		}
		left -= part.UncompressedSize64
		name := strings.ToLower(part.Name)
		isWorkbook = isWorkbook || strings.Contains(name, "workbook") && strings.HasSuffix(name, ".xml")
	}
	if !isWorkbook {
		return ErrOtherFormat
	}
	return nil
}

func (r *reader) sheets() ([]Sheet, error) {
	links, err := r.links("")
	if err != nil {
		return nil, err
	}
	main := links["officeDocument"].Target
	links, err = r.links(main)
	if err != nil {
		return nil, err
	}
	if shared, ok := links["sharedStrings"]; ok {
		r.strings, err = r.sharedStrings(r.part(shared.Target))
		if err != nil {
			return nil, err
		}
	}
	if r.file.WorkBook == nil {
		return nil, ErrOtherFormat
	}
	calculation := r.file.WorkBook.CalcPr
	r.distrustZero = calculation != nil && calculation.FullCalcOnLoad != nil && *calculation.FullCalcOnLoad
	var sheets []Sheet
	for _, entry := range r.file.WorkBook.Sheets.Sheet {
		link, ok := links[entry.ID]
		if !ok {
			return nil, fmt.Errorf("sheet %s is missing", entry.Name)
		}
		delete(links, entry.ID) // no part is read twice
		if path.Base(link.Type) != "worksheet" {
			continue
		}
		sheet := Sheet{Name: entry.Name, Hidden: entry.State != "" && entry.State != "visible"}
		if err := r.readSheet(r.part(link.Target), &sheet); err != nil {
			return nil, fmt.Errorf("sheet %s: %w", entry.Name, err)
		}
		sheets = append(sheets, sheet)
	}
	return sheets, nil
}

type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// links returns the relationships of a part, both by their IDs and by the last word of their types.
func (r *reader) links(part string) (map[string]link, error) {
	folder, name := path.Split(part)
	var list struct {
		Links []link `xml:"Relationship"`
	}
	if err := r.decoder(r.part(folder + "_rels/" + name + ".rels")).Decode(&list); err != nil {
		return nil, err
	}
	links := map[string]link{}
	for _, l := range list.Links {
		target, absolute := strings.CutPrefix(strings.ReplaceAll(l.Target, `\`, "/"), "/")
		l.Target = target
		if !absolute {
			l.Target = path.Join(folder, target)
		}
		links[l.ID], links[path.Base(l.Type)] = l, l
	}
	return links, nil
}

// part returns a part of the archive, or nil. Part names ignore case.
func (r *reader) part(name string) []byte {
	value, found := r.file.Pkg.Load(name)
	if !found {
		for key, candidate := range r.file.Pkg.Range {
			if strings.EqualFold(fmt.Sprint(key), name) {
				value = candidate
				break
			}
		}
	}
	content, _ := value.([]byte)
	return content
}

func (r *reader) decoder(content []byte) *xml.Decoder {
	d := xml.NewDecoder(bytes.NewReader(content))
	d.CharsetReader = r.file.CharsetReader
	return d
}
