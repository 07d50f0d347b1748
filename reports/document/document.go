// Package document is what a domain writes its part of a report in: sections of text, tables and
// charts, without any file format.
//
// All text is plain text. It may come from users, and is escaped where a format needs it.
package document

// Noun names a point of a front in the domain's words, in lower case: "plan" and "plans".
type Noun struct {
	One, Many string
}

// Section is a titled part of a report.
type Section struct {
	Title  string
	Blocks []Block
	// OwnPage keeps all else off its pages, so that they can be printed alone.
	OwnPage bool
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
