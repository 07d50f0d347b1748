// Package scw reads and writes the project files of ScenarioWizard, which hold a cross-impact matrix.
//
// Two header lines are followed by a line "&Factor" for each factor, with a line " -Option" for each of
// its options. Lines that begin with "#" divide the rest. After the fifth comes the matrix, a row to a
// line, with commas between its cells. The other parts hold short names, colours and comments.
package scw

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/engine/model"
)

// Ending is that of the files' names.
const Ending = ".scw"

// Is reports whether a path has the ending.
func Is(path string) bool { return strings.HasSuffix(strings.ToLower(path), Ending) }

// Project is what a file says of its factors and their impacts.
type Project struct {
	Factors []Factor
	// Matrix has a row and a column for each option, factor by factor. The row acts on the column.
	Matrix []Row
}

// Factor is what ScenarioWizard calls a descriptor, and its options are the variants.
type Factor struct {
	Name
	Options []Name
}

// Name is a name with the line on which it was read.
type Name struct {
	Text string
	Line int
}

// Row is a row of the matrix with the line on which it was read.
type Row struct {
	Impacts []model.Number
	Line    int
}

const (
	// dividers is how many lines with "#" stand before the matrix.
	dividers = 5
	// mostOptions keeps the matrix, as a list of its cells, within the size of a table.
	mostOptions = 400
	saveAgain   = "save the project again in ScenarioWizard"
)

// reader stops at the first fault, since the lines after it may mean anything.
type reader struct {
	Project
	file  string
	lines []string
	// line counts those that have been taken.
	line int
}

// Read reads the content of a file. The name serves for messages. The notes say which code page was
// taken for the names, where that matters. The error is a data.Faults.
func Read(name string, content []byte) (project *Project, notes []string, err error) {
	r := &reader{file: name, lines: linesOf(content)}
	if err := r.header(); err != nil {
		return nil, nil, err
	}
	if page := decodeNames(r.lines[r.line:]); page != "" {
		notes = append(notes, fmt.Sprintf("The names in %s are read in the code page %s. If they look wrong, "+
			"save the file as UTF-8 in a text editor.", name, page))
	}
	for _, part := range []func() error{r.factors, r.checkShortNames, r.skipToMatrix, r.matrix} {
		if err := part(); err != nil {
			return nil, nil, err
		}
	}
	return &r.Project, notes, nil
}

func (r *reader) refuse(line int, cause, mend string) error {
	return fault.Refuse(fault.Place{File: r.file, Line: line}, cause, mend)
}

// next returns the next line that is not blank, or "" at the end.
func (r *reader) next() string {
	for r.line < len(r.lines) {
		r.line++
		if text := strings.TrimSpace(r.lines[r.line-1]); text != "" {
			return text
		}
	}
	return ""
}

func (r *reader) header() error {
	if first := r.next(); !strings.HasPrefix(first, "$") {
		return r.refuse(r.line, `this is no ScenarioWizard project, which begins like "$ ScenarioWizard 4.0"`, saveAgain)
	}
	// The second line is the project's name, and may be anything.
	r.line = min(r.line+1, len(r.lines))
	return nil
}

func (r *reader) factors() error {
	for options := 0; ; {
		text := r.next()
		if text == "" {
			return r.refuse(r.line, "the file ends before its matrix", saveAgain)
		}
		name, last := Name{naming.Tidy(text[1:]), r.line}, len(r.Factors)-1
		var err error
		switch mark := text[0]; {
		case mark != '-' && mark != '&' && mark != '#':
			return r.refuse(r.line, fault.Quote(text)+" is neither a factor nor an option",
				`begin a factor with "&" and an option with " -"`)
		case mark != '-' && last >= 0 && r.Factors[last].Options == nil:
			return r.refuse(r.Factors[last].Line, fault.Quote(r.Factors[last].Text)+" has no options",
				`list them below it, each after " -"`)
		case mark == '#' && last < 1:
			return r.refuse(r.line, "fewer than two factors stand before this line", "list at least two")
		case mark == '#':
			return nil
		case mark == '&':
			err = r.checkName("factor", name, last+1, func(i int) Name { return r.Factors[i].Name })
			r.Factors = append(r.Factors, Factor{Name: name})
		case last < 0:
			return r.refuse(r.line, "this option has no factor", `name that on a line above, after "&"`)
		case options == mostOptions:
			return r.refuse(r.line, fmt.Sprintf("there are more than %d options", mostOptions), "keep to that many")
		default:
			f := &r.Factors[last]
			err = r.checkName("option", name, len(f.Options), func(i int) Name { return f.Options[i] })
			f.Options, options = append(f.Options, name), options+1
		}
		if err != nil {
			return err
		}
	}
}

func (r *reader) checkName(what string, name Name, others int, other func(int) Name) error {
	if strings.Contains(r.lines[name.Line-1], "\x00") {
		return r.refuse(name.Line, "this line is damaged: it holds null bytes", saveAgain)
	}
	if name.Text == "" {
		return r.refuse(name.Line, "this "+what+" has no name", "give it one")
	}
	for i := range others {
		if naming.Key(other(i).Text) == naming.Key(name.Text) {
			return r.refuse(name.Line, fmt.Sprintf("the %s %s is named like that on line %d", what, fault.Quote(name.Text),
				other(i).Line), "give each a name of its own")
		}
	}
	return nil
}

// checkShortNames holds the factors to the next part, which has a line for each name again. That shows a
// lost or misplaced "&", which leaves the size of the matrix as it was.
func (r *reader) checkShortNames() error {
	var sizes []int
	lines := 0
	for _, line := range r.lines[r.line:] {
		if strings.HasPrefix(line, "#") {
			break
		}
		if strings.HasPrefix(line, "&") {
			sizes = append(sizes, 0)
		} else if sizes != nil {
			sizes[len(sizes)-1]++
			lines++
		}
	}
	if lines != r.options() {
		return nil // the part is missing, or the matrix will show what is wrong
	}
	for i, f := range r.Factors[:min(len(r.Factors), len(sizes))] {
		if len(f.Options) != sizes[i] {
			return r.refuse(f.Line, fmt.Sprintf("%s has %d options here, but %d among the short names from line %d on",
				fault.Quote(f.Text), len(f.Options), sizes[i], r.line+1), `put back the line with "&" of each factor`)
		}
	}
	return nil
}

var (
	numeral = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)$`)
	rowLike = regexp.MustCompile(`^[+-]?\d+\s*,\s*[+-]?\d[\d\s,+-]*$`)
)

func (r *reader) skipToMatrix() error {
	firstRow := 0
	for seen := 1; seen < dividers; {
		switch text := r.next(); {
		case text == "" && firstRow > 0, strings.HasPrefix(text, "#") && firstRow > 0:
			return r.refuse(firstRow, fmt.Sprintf(`the matrix begins after %d lines with "#", not %d`, seen, dividers),
				saveAgain)
		case text == "":
			return r.refuse(r.line, "the file ends before its matrix", saveAgain)
		case r.lines[r.line-1][0] == '#':
			seen++
		case firstRow == 0 && seen > 1 && rowLike.MatchString(text) && strings.Count(text, ",") == r.options()-1:
			firstRow = r.line
		}
	}
	return nil
}

func (p *Project) options() (count int) {
	for _, f := range p.Factors {
		count += len(f.Options)
	}
	return count
}

func (r *reader) matrix() error {
	size := r.options()
	for {
		text := r.next()
		ended := text == "" || text[0] == '#'
		switch {
		case ended && len(r.Matrix) == size:
			return nil
		case ended:
			return r.refuse(r.line, fmt.Sprintf("the matrix ends after %d rows, but there are %d options", len(r.Matrix),
				size), saveAgain)
		case len(r.Matrix) == size:
			return r.refuse(r.line, fmt.Sprintf("the matrix has more rows than the %d options", size), saveAgain)
		}
		if err := r.row(strings.Split(text, ","), size); err != nil {
			return err
		}
	}
}

func (r *reader) row(cells []string, size int) error {
	if len(cells) == size+1 && strings.TrimSpace(cells[size]) == "" {
		cells = cells[:size]
	}
	if len(cells) != size {
		return r.refuse(r.line, fmt.Sprintf("this row of the matrix has %d cells, but there are %d options", len(cells),
			size), "give it a number for each option, with commas between")
	}
	row := Row{Line: r.line}
	for i, cell := range cells {
		cell = strings.TrimSpace(cell)
		if !numeral.MatchString(cell) {
			return r.refuse(r.line, fmt.Sprintf("cell %d of this row, %s, is not a number", i+1, fault.Quote(cell)),
				"write one, such as -2 or 0")
		}
		impact, err := model.Parse(cell)
		if err != nil {
			return r.refuse(r.line, err.Error(), saveAgain)
		}
		row.Impacts = append(row.Impacts, impact)
	}
	r.Matrix = append(r.Matrix, row)
	return nil
}
