// Package mps reads and writes MPS files with several objectives: the form of PolySCIP, in which
// every N row is an objective (Schenker 2019, section 6.3), and that of CPLEX and Gurobi, in
// which each N row also carries a priority, a weight and two tolerances.
package mps

import (
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/data/modelfile/internal/export"
	"github.com/ecofront/ecofront/engine/model"
)

// Form tells apart the two ways to state several objectives.
type Form int

// The forms. They read alike, except that OBJNAME selects a single objective only in Solver form.
const (
	PolySCIP Form = iota // .mop
	Solver               // .mps
)

// Read reads free MPS or, failing that, fixed MPS, whose names may contain spaces.
func (form Form) Read(source draft.Source) *draft.Draft {
	d := read(source, form, strings.Fields)
	if len(d.Faults) > 0 && isFixed(source.Text) {
		if fixed := read(source, form, fixedFields); len(fixed.Faults) < len(d.Faults) {
			d = fixed
		}
	}
	export.Restore(d, source.Text, "*")
	return d
}

type reader struct {
	*draft.Draft
	section string
	data    func(fields []string) // reads a line of the current section
	seen    map[string]bool       // sections

	sense     model.Sense
	senseLine int
	remarks   remarks
	only      string // the objective that OBJNAME names
	onlyLine  int

	rows     []row
	rowIndex map[string]int
	columns  []column
	entries  map[[2]int32]struct{}
	integers int               // the line of the open INTORG marker, or 0
	sets     map[string]string // for each section, the name of its set of values
}

func read(source draft.Source, form Form, split func(string) []string) *draft.Draft {
	r := &reader{
		Draft: draft.New(source.File), seen: map[string]bool{}, rowIndex: map[string]int{},
		entries: map[[2]int32]struct{}{}, sets: map[string]string{},
	}
	r.data = func(fields []string) {
		r.Stop(draft.Quote(fields[0])+" is no section of an MPS file",
			"begin with NAME, OBJSENSE or ROWS; a comment begins with *")
	}
	for line := range r.Lines(source.Text) {
		words := strings.Fields(line)
		switch {
		case len(words) == 0:
		case isComment(line, words[0]):
			r.readComment(words)
		case r.section == "ENDATA":
			r.Stop("the file goes on after ENDATA", "remove what follows, or move it before ENDATA")
		case !r.header(line, words):
			if fields := split(line); len(fields) > 0 {
				r.data(fields)
			}
		}
	}
	if r.section != "ENDATA" {
		r.Truncated("ENDATA")
	}
	if !r.Stopped() {
		r.finishColumns()
		r.finishSense()
		r.finishRows(form)
		r.FoldConstants()
	}
	return r.Draft
}

// isComment accepts an indented star too, where it cannot begin a name.
func isComment(line, first string) bool {
	return line[0] == '*' || first == "*" || strings.HasPrefix(strings.ToUpper(first), pulpMark)
}

var unsupported = map[string]string{
	"QUADOBJ": "quadratic terms", "QMATRIX": "quadratic terms", "QSECTION": "quadratic terms",
	"DMATRIX":  "quadratic terms",
	"QCMATRIX": "quadratic constraints", "CSECTION": "conic constraints",
	"SOS": "special ordered sets", "SETS": "special ordered sets", "REFROW": "special ordered sets",
	"INDICATORS": "indicator constraints", "GENCONS": "general constraints",
	"PWLOBJ": "piecewise-linear objectives", "PWLCON": "piecewise-linear constraints",
	"PWLNAM":    "piecewise-linear constraints",
	"SCENARIOS": "multiple scenarios",
}

var sections = []string{"NAME", "OBJSENSE", "OBJNAME", "ROWS", "LAZYCONS", "USERCUTS", "COLUMNS", "RHS", "RANGES",
	"BOUNDS", "ENDATA"}

// header opens a section if the line is its header. Indentation cannot decide that, because
// files in print have none; the number of words does.
func (r *reader) header(line string, words []string) bool {
	name := strings.ToUpper(words[0])
	if name == "OBJSEN" || name == "OBJSENS" {
		name = "OBJSENSE"
	}
	flush := strings.HasPrefix(line, words[0])
	if feature, ok := unsupported[name]; ok && (len(words) == 1 || flush && (len(words) == 2 || name == "CSECTION")) {
		r.Unsupported(feature + " (section " + name + ")")
		r.section, r.data = name, func([]string) {}
		return true
	}
	isHeader := len(words) == 1 || name == "NAME" && !r.seen["ROWS"] ||
		len(words) == 2 && (name == "OBJSENSE" || name == "OBJNAME" || name == "LAZYCONS")
	switch {
	case isHeader && slices.Contains(sections, name):
		r.open(name, words[1:])
	case len(words) == 1 && flush && r.seen["ROWS"] && r.section != "OBJSENSE" && r.section != "OBJNAME" &&
		unsupported[r.section] == "":
		r.Unknown("section", words[0], slices.Values(sections), "remove it")
		r.data = func([]string) {}
	default:
		return false
	}
	return true
}

func (r *reader) open(section string, rest []string) {
	if r.seen[section] && section != "LAZYCONS" {
		r.Fault("a second "+section+" section", "join the two")
	}
	if r.section == "OBJSENSE" && r.senseLine == 0 {
		r.Fault("OBJSENSE has no value", "write MIN or MAX after it")
	}
	r.section, r.seen[section] = section, true
	switch section {
	case "NAME":
		r.Model.Name = strings.Join(rest, " ")
		return
	case "OBJSENSE":
		r.data = r.readSense
	case "OBJNAME":
		r.data = r.readObjectiveName
	case "ROWS", "LAZYCONS", "USERCUTS":
		r.data = r.readRow
		return // Gurobi adds to LAZYCONS how lazy its rows are
	case "COLUMNS":
		r.data = r.readColumn
	case "RHS":
		r.data = r.readRightSide
	case "RANGES":
		r.data = r.readRange
	case "BOUNDS":
		r.data = r.readBound
	}
	if len(rest) > 0 {
		r.data(rest)
	}
}

func (r *reader) readObjectiveName(fields []string) {
	if r.onlyLine != 0 {
		r.Fault("OBJNAME has a second value", "keep one, or remove OBJNAME to optimise every N row")
	}
	r.only, r.onlyLine = strings.Join(fields, " "), r.Line
}

// inSet checks that a section holds one set of values. Solvers disagree on whether a second set
// is an alternative or an addition.
func (r *reader) inSet(name string) {
	if first, ok := r.sets[r.section]; ok && first != name {
		r.Fault(r.section+" has a second set, "+draft.Quote(name)+", after "+draft.Quote(first),
			"give all its lines the same set name, or remove the set that does not apply")
	}
	r.sets[r.section] = name
}

// withoutComment cuts off a comment that begins with $ where a row's name could stand.
func (r *reader) withoutComment(fields []string, from int) []string {
	for i := from; i < len(fields); i++ {
		if fields[i][0] != '$' {
			continue
		}
		_, isRow := r.rowIndex[fields[i]]
		if _, isColumn := r.Find(fields[i]); !isRow && !isColumn {
			return fields[:i]
		}
	}
	return fields
}
