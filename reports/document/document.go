// Package document describes a report without any file format: sections of text, tables and
// charts, and the fronts themselves as data. Domains write sections in it; renderers read it.
//
// All text is plain text. It may come from users, so a renderer must escape it.
package document

import "time"

// Document is a whole report.
type Document struct {
	Title string
	// Question says in a sentence what was asked.
	Question string
	// Noun is what the report calls a point of a front.
	Noun Noun
	// Created is when the result was computed, or the zero time. Renderers never read the clock,
	// so that one result always gives the same bytes.
	Created time.Time
	// Notices warn of what limits the whole report, such as a partial run or illustrative data.
	Notices []string
	// Findings are whole sentences, the most important first.
	Findings []string
	// Overview is the chart of the first page, and nil where there is nothing to draw.
	Overview *Chart
	// Summary is the table of the first page, and nil where there is nothing to list.
	Summary  *Table
	Sections []Section
	// Cases holds every front in full, whereas the tables of Sections may be cut.
	Cases []Case
	// Inputs are the input tables as they were understood, before any case's changes.
	Inputs []Table
	// Provenance says what the result was computed from, and how.
	Provenance []Table
}

// Noun names a point of a front in the domain's words, in lower case: "plan" and "plans".
type Noun struct {
	One, Many string
}

// Section is a titled part of a report.
type Section struct {
	Title  string
	Blocks []Block
}

// Block is a Paragraph, a Notice, a List, a Table, a Chart or a nested Section, each as a value.
type Block interface{ block() }

// Paragraph is running text.
type Paragraph string

// Notice is a warning that stands out from the text.
type Notice string

// List is a list of sentences with bullets.
type List []string

func (Paragraph) block() {}
func (Notice) block()    {}
func (List) block()      {}
func (Table) block()     {}
func (Chart) block()     {}
func (Section) block()   {}
