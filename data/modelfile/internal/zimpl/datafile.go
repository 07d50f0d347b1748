package zimpl

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/engine/model"
)

// field is a part of a template: "2n" is the second field as a number, and "s+" every field as a string.
type field struct {
	position int // from 1; 0 for every field
	numeric  bool
}

// template is "<index fields> value field", with either part optional.
type template struct {
	index []field
	value *field
}

// Spaces and commas alike separate the fields of a template.
var (
	templateSyntax = regexp.MustCompile(`^(?:(?:<((?:\d{1,4}[ns])+)>)?(\d{1,4}[ns])?|<([ns]\+)>|([ns]\+))$`)
	fieldSyntax    = regexp.MustCompile(`\d*[ns]`)
	splitNumber    = regexp.MustCompile(`\d[\s,]+\d`)
)

func (z *reader) parseTemplate(text string) (t template) {
	refuse := func() {
		z.fail("not supported: the template "+draft.Quote(text),
			`write it as "<1s,2n> 3n", "<1s>", "1n", "n+" or "<n+>"`)
	}
	parts := templateSyntax.FindStringSubmatch(strings.Join(strings.Fields(strings.ReplaceAll(text, ",", " ")), ""))
	if parts == nil || parts[0] == "" || splitNumber.MatchString(text) {
		refuse()
	}
	parse := func(specs string) (fields []field) {
		for _, spec := range fieldSyntax.FindAllString(specs, -1) {
			position, _ := strconv.Atoi(spec[:len(spec)-1])
			if position == 0 && len(spec) > 1 { // only a stream has no position
				refuse()
			}
			fields = append(fields, field{position, strings.HasSuffix(spec, "n")})
		}
		return fields
	}
	t.index = parse(parts[1] + parts[3])
	if values := parse(parts[2] + parts[4]); values != nil {
		t.value = &values[0]
	}
	return t
}

// lineFilter holds the options of read. Blank lines, comments and lines that do not match are
// not counted by skip and use.
type lineFilter struct {
	skip, use          int
	match              *regexp.Regexp
	comment, separator string
}

func (z *reader) parseFilter(n *node) lineFilter {
	f := lineFilter{use: -1, separator: ",;:"}
	for i, option := range n.operators {
		switch v := z.eval(n.args[2+i]); option {
		case "skip":
			f.skip = z.asInt(v)
		case "use":
			f.use = z.asInt(v)
			if f.use <= 0 {
				z.fail("not supported: use with a count below 1", "leave it out to read every line")
			}
		case "comment":
			f.comment = z.asText(v)
		case "fs":
			f.separator = z.asText(v)
		case "match":
			match, err := regexp.Compile(z.asText(v))
			if err != nil {
				z.fail(err.Error(), `write a regular expression, such as "^[0-9]"`)
			}
			f.match = match
		}
	}
	return f
}

// readEntries runs a read.
func (z *reader) readEntries(n *node) []entry {
	name, t, filter := z.asText(z.eval(n.args[0])), z.parseTemplate(z.asText(z.eval(n.args[1]))), z.parseFilter(n)
	z.Line = n.line
	path, text, err := z.open(name)
	if faults, ok := errors.AsType[data.Faults](err); ok {
		z.fail("cannot read "+draft.Quote(name)+": "+faults[0].Cause, faults[0].Mend)
	} else if err != nil {
		z.fail("cannot read "+draft.Quote(name)+": "+err.Error(),
			"put the data file in the model's folder or below it, and name it from there")
	}
	var entries []entry
	lineNumber := 0
	for line := range strings.Lines(text) {
		lineNumber++
		z.spend(1 + len(line))
		if filter.use == 0 {
			break
		}
		if line, ok := filter.accept(line); ok {
			place := fmt.Sprintf("%s, line %d: ", path, lineNumber)
			z.refuseDecimalComma(line, place)
			entries = z.appendEntries(entries, t, splitFields(line, filter.separator), place)
		}
	}
	if len(entries) == 0 {
		z.fail("not supported: a read that finds no line, as in "+draft.Quote(name), "check skip, match and comment")
	}
	return entries
}

func (f *lineFilter) accept(line string) (string, bool) {
	if at := strings.IndexAny(line, f.comment); at >= 0 {
		line = line[:at]
	}
	line = strings.TrimSpace(line)
	if line == "" || f.match != nil && !f.match.MatchString(line) {
		return "", false
	}
	if f.skip > 0 {
		f.skip--
		return "", false
	}
	f.use--
	return line, true
}

var decimalComma = regexp.MustCompile(`(?:^|[;\t])\s*-?[0-9.]+,[0-9]+\s*(?:$|[;\t])`)

// refuseDecimalComma catches "steel;1,5" from a German spreadsheet, which ZIMPL would read as 1.
func (z *reader) refuseDecimalComma(line, place string) {
	if strings.ContainsAny(strings.TrimRight(line, ";"), ";\t") && decimalComma.MatchString(line) {
		z.fail(place+"a comma in a number would split it into two fields",
			"write a decimal point, or a space after a comma that separates")
	}
}

func (z *reader) appendEntries(entries []entry, t template, fields []string, place string) []entry {
	take := func(f field, position int) value {
		z.spend(stepsPerTerm)
		if position > len(fields) {
			z.fail(fmt.Sprintf("%sthere is no field %d", place, position),
				"complete the line, or leave it out with skip, match or comment")
		}
		text := fields[position-1]
		if !f.numeric {
			return text
		}
		n, err := model.Parse(strings.Replace(text, "−", "-", 1))
		if err != nil {
			z.fail(place+err.Error(), "write a number, or leave the line out with skip, match or comment")
		}
		return n
	}
	var e entry
	switch {
	case t.value != nil && t.value.position == 0:
		for i := range fields {
			entries = append(entries, entry{value: take(*t.value, i+1)})
		}
		return entries
	case t.index != nil && t.index[0].position == 0:
		for i := range fields {
			entries = append(entries, entry{index: tuple{take(t.index[0], i+1)}})
		}
		return entries
	case t.value != nil:
		e.value = take(*t.value, t.value.position)
	}
	for _, f := range t.index {
		e.index = append(e.index, take(f, f.position))
	}
	return append(entries, e)
}

// splitFields splits a line at spaces and at separators, outside double quotes. Two separators
// in a row enclose an empty field, but one at the end of the line begins none.
func splitFields(line, separators string) []string {
	var fields []string
	for line != "" {
		var text string
		if line[0] == '"' {
			text, line, _ = strings.Cut(line[1:], `"`)
		} else if end := strings.IndexAny(line, " \t"+separators); end >= 0 {
			text, line = line[:end], line[end:]
		} else {
			text, line = line, ""
		}
		fields = append(fields, text)
		line = strings.TrimLeft(line, " \t")
		if first, size := utf8.DecodeRuneInString(line); strings.ContainsRune(separators, first) {
			line = strings.TrimLeft(line[size:], " \t")
		}
	}
	return fields
}
