// Package delimited splits CSV text into records and finds its delimiter.
//
// It stands in for encoding/csv, which drops the empty lines that separate tables, and which either
// refuses a stray quote or lets it swallow the following lines unnoticed.
package delimited

import (
	"iter"
	"strings"

	"github.com/ecofront/ecofront/data/internal/numeral"
)

// Record is one row.
type Record struct {
	Fields []string
	// Line is the line on which the record begins, from 1.
	Line int
	// Unclosed is set if a field opens a quote that is never closed.
	Unclosed bool
}

// Records yields the records of text, whose lines end in "\n". A record's Fields are valid until
// the next one. A record is cut off after maxFields+1 fields, and is then the last.
func Records(text string, delimiter byte, maxFields int) iter.Seq[Record] {
	return func(yield func(Record) bool) {
		record, ends := Record{Line: 1}, string(delimiter)+"\n"
		for rest := text; rest != ""; {
			start := rest
			for more := true; more; {
				field, length, unclosed := nextField(rest, ends)
				record.Fields, record.Unclosed = append(record.Fields, field), record.Unclosed || unclosed
				if len(record.Fields) > maxFields {
					yield(record)
					return
				}
				more = length < len(rest) && rest[length] == delimiter
				rest = rest[min(length+1, len(rest)):]
			}
			if !yield(record) {
				return
			}
			record = Record{Fields: record.Fields[:0], Line: record.Line + strings.Count(start[:len(start)-len(rest)], "\n")}
		}
	}
}

// nextField returns the first field of text and the number of bytes it takes. Quotes that do not
// enclose the whole field, as in `26" wheel`, are part of its text.
func nextField(text, ends string) (field string, length int, unclosed bool) {
	// Some exports write ="007" to keep a spreadsheet from reinterpreting the text.
	if inner, quoted := strings.CutPrefix(strings.TrimPrefix(strings.TrimLeft(text, " "), "="), `"`); quoted {
		closing := closingQuote(inner)
		if closing >= 0 {
			after := strings.TrimLeft(inner[closing+1:], " ")
			if after == "" || strings.IndexByte(ends, after[0]) >= 0 {
				return strings.ReplaceAll(inner[:closing], `""`, `"`), len(text) - len(after), false
			}
		}
		unclosed = closing < 0 || strings.Contains(inner[:closing], "\n")
	}
	if end := strings.IndexAny(text, ends); end >= 0 {
		text = text[:end]
	}
	return text, len(text), unclosed
}

func closingQuote(text string) int {
	for i := 0; i < len(text); i++ {
		if text[i] == '"' {
			if i+1 == len(text) || text[i+1] != '"' {
				return i
			}
			i++
		}
	}
	return -1
}

const candidates = "\t;|,"

// Sniff returns the delimiter that cuts the start of text into the most clean fields: numbers, and
// texts with no other delimiter in them. So decimal commas do not pass for delimiters. It returns
// a comma and false if none cuts anything.
func Sniff(text string) (delimiter byte, found bool) {
	const sampleSize, sampleFields = 64 << 10, 4096
	sample := text[:min(len(text), sampleSize)]
	delimiter, most := ',', 0
	for _, candidate := range []byte(candidates) {
		clean := 0
		for record := range Records(sample, candidate, sampleFields) {
			for _, field := range record.Fields {
				if len(record.Fields) > 1 && isClean(strings.TrimSpace(field), candidate) {
					clean++
				}
			}
		}
		if clean > most {
			delimiter, most = candidate, clean
		}
	}
	return delimiter, most > 0
}

func isClean(field string, delimiter byte) bool {
	if !strings.ContainsFunc(field,
		func(r rune) bool { return r != rune(delimiter) && strings.ContainsRune(candidates, r) }) {
		return true
	}
	_, isNumber := numeral.Parse(field, "")
	return isNumber
}
