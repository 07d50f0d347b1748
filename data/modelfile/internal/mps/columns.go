package mps

import (
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/engine/model"
)

// column holds what decides a variable's default bounds.
type column struct {
	line               int
	marked             bool // declared between integer markers
	binary             bool // by BV, which Gurobi writes beside a bound that fixes the column
	hasLower, hasUpper bool
	upperLine          int
}

func (r *reader) readColumn(fields []string) {
	fields = r.withoutComment(fields, 2)
	if r.marker(fields) {
		return
	}
	if len(fields) < 3 || len(fields)%2 == 0 {
		r.Fault("a line of COLUMNS needs a column, then pairs of a row and a value",
			"write it as \"x cost 3\", with no spaces inside names or numbers")
		return
	}
	j := r.Variable(fields[0])
	if j == len(r.columns) {
		r.columns = append(r.columns, column{line: r.Line})
	}
	if r.integers != 0 {
		r.columns[j].marked, r.Model.Variables[j].Integer = true, true
	}
	for pair := range slices.Chunk(fields[1:], 2) {
		value := r.Number(pair[1])
		i, ok := r.findRow(pair[0])
		if r.Stopped() {
			return
		} else if !ok {
			continue
		}
		entry := [2]int32{int32(i), int32(j)}
		if _, twice := r.entries[entry]; twice {
			r.Fault("column "+draft.Quote(fields[0])+" has a second value in row "+draft.Quote(pair[0]),
				"keep one, or add them up")
		}
		r.entries[entry] = struct{}{}
		r.AddTerm(&r.rows[i].terms, j, value)
	}
}

// marker reads a line that opens or closes a run of integer columns, if it is one.
func (r *reader) marker(fields []string) bool {
	word := func(fromEnd int) string {
		return strings.ToUpper(strings.Trim(fields[len(fields)-fromEnd], `'"‘’`))
	}
	if len(fields) < 2 || word(2) != "MARKER" {
		return false
	}
	if _, isRow := r.rowIndex[fields[len(fields)-2]]; isRow {
		return false
	}
	switch word(1) {
	case "INTORG":
		r.integers = r.Line
	case "INTEND":
		r.integers = 0
	case "SOSORG":
		r.Unsupported("special ordered sets (marker SOSORG)")
	case "SOSEND":
	default:
		r.Fault("unknown marker "+draft.Quote(fields[len(fields)-1]), "write 'INTORG' or 'INTEND'")
	}
	return true
}

func (r *reader) readBound(fields []string) {
	fields = r.withoutComment(fields, 3)
	kind, rest := strings.ToUpper(fields[0]), fields[1:]
	needsValue := slices.Contains([]string{"LO", "UP", "FX", "LI", "UI"}, kind)
	switch {
	case kind == "SC" || kind == "SI":
		r.Unsupported("semi-continuous variables (bound " + kind + ")")
		return
	case !needsValue && !slices.Contains([]string{"FR", "MI", "PL", "BV"}, kind):
		r.Fault(draft.Quote(fields[0])+" is no type of bound", "write LO, UP, FX, FR, MI, PL, BV, LI or UI")
		return
	}
	// The set's name is optional, and some writers give a value where none is needed.
	if len(rest) == 3 || len(rest) == 2 && r.namesSet(rest, needsValue) {
		r.inSet(rest[0])
		rest = rest[1:]
	}
	if len(rest) == 0 || len(rest) > 2 || needsValue && len(rest) == 1 {
		r.Fault("a bound needs a type, a set, a column and a value", "write it as \"UP BND x 4\"")
		return
	}
	j, ok := r.Find(rest[0])
	if !ok {
		r.Unknown("column", rest[0], r.VariableNames(), "declare it under COLUMNS")
		return
	}
	var value model.Number
	if needsValue {
		value = r.Bound(rest[1])
	}
	r.setBound(j, kind, value)
}

// namesSet tells "set column" from "column value".
func (r *reader) namesSet(two []string, needsValue bool) bool {
	_, first := r.Find(two[0])
	_, second := r.Find(two[1])
	if needsValue {
		return !first && second
	}
	return !first || second
}

func (r *reader) setBound(j int, kind string, value model.Number) {
	v, c := &r.Model.Variables[j], &r.columns[j]
	var twice string // solvers disagree on whether the first or the last value counts
	lower := func(n model.Number) {
		if c.hasLower && n.Cmp(v.Lower) != 0 {
			twice = "lower"
		}
		v.Lower, c.hasLower = n, true
	}
	upper := func(n model.Number) {
		if c.hasUpper && n.Cmp(v.Upper) != 0 {
			twice = "upper"
		}
		v.Upper, c.hasUpper, c.upperLine = n, true, r.Line
	}
	switch kind {
	case "LO", "LI":
		lower(value)
	case "UP", "UI":
		upper(value)
	case "FX":
		lower(value)
		upper(value)
	case "FR":
		lower(model.Inf(-1))
		upper(model.Inf(1))
	case "MI":
		lower(model.Inf(-1))
	case "PL":
		upper(model.Inf(1))
	case "BV":
		c.binary = true
	}
	if c.binary && v.Lower.Sign() < 0 {
		twice = "lower"
	} else if c.binary && c.hasUpper && v.Upper.Cmp(model.Int(1)) > 0 {
		twice = "upper"
	}
	if twice != "" {
		r.Fault("column "+draft.Quote(v.Name)+" has a second value for its "+twice+" bound",
			"keep one; FX, FR and BV each set both bounds")
	}
	v.Integer = v.Integer || kind == "LI" || kind == "UI" || kind == "BV"
	r.CheckBounds(v.Name, v.Lower, v.Upper)
}

// finishColumns applies the two defaults on which solvers disagree, and says so.
func (r *reader) finishColumns() {
	var binary, freed draft.Names
	for j, c := range r.columns {
		switch v := &r.Model.Variables[j]; {
		case c.binary:
			if !c.hasUpper {
				v.Upper = model.Int(1)
			}
		case c.marked && !c.hasLower && !c.hasUpper:
			v.Upper = model.Int(1)
			binary.Add(v.Name, c.line)
		case !c.hasLower && v.Upper.Sign() < 0:
			v.Lower = model.Inf(-1)
			freed.Add(v.Name, c.upperLine)
		}
	}
	r.WarnOf(binary, "integer columns with no bound are read as binary (%s); "+
		"give them a PL or UP bound if they may exceed 1")
	r.WarnOf(freed, "columns with a negative upper bound and no lower bound are read as unbounded below (%s); "+
		"give them an LO or MI bound")
}
