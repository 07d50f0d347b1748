package marked

import (
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/ledger"
)

const (
	author = "EcoFront"
	// addition begins what is added to a comment of the user's.
	addition = "\n" + author + ": "
	// Spreadsheets slow down with comments. Further faults are still coloured and listed.
	mostComments = 500
)

// markFaults colours the cells at fault and comments on them.
func (b *book) markFaults(sheet string, a ledger.Account, faults fault.Faults) {
	cells, texts := locate(a, faults)
	earlier := b.ownComments(sheet)
	for _, cell := range cells {
		b.paint(sheet, cell, faulty)
		b.comments++
		if b.comments > mostComments {
			continue
		}
		comment, exists := earlier[cell]
		text := strings.Join(texts[cell], "\n")
		if exists {
			b.check(b.file.DeleteComment(sheet, cell))
			text = addition + text
		} else {
			comment = excelize.Comment{Cell: cell, Author: author}
		}
		const width, lineHeight, lettersInLine = 320, 18, 45
		comment.Paragraph = append(comment.Paragraph, excelize.RichTextRun{Text: text})
		comment.Width, comment.Height = width, uint(lineHeight*(3+len(text)/lettersInLine))
		b.check(b.file.AddComment(sheet, comment))
	}
}

// ownComments returns the user's comments by cell. It removes those of an earlier check, whose
// faults may have been mended in this very copy.
func (b *book) ownComments(sheet string) map[string]excelize.Comment {
	comments, err := b.file.GetComments(sheet)
	b.check(err)
	own := map[string]excelize.Comment{}
	for _, comment := range comments {
		added := slices.IndexFunc(comment.Paragraph, func(run excelize.RichTextRun) bool {
			return strings.HasPrefix(run.Text, addition)
		})
		if comment.Author == author || added >= 0 {
			b.check(b.file.DeleteComment(sheet, comment.Cell))
		}
		if added >= 0 {
			comment.Paragraph = comment.Paragraph[:added]
			b.check(b.file.AddComment(sheet, comment))
		}
		if comment.Author != author {
			own[comment.Cell] = comment
		}
	}
	return own
}

// locate returns the cells of a sheet that have faults, and the words for each. A fault of a whole
// row, or of a line of YAML, goes to the first filled cell there.
func locate(a ledger.Account, faults fault.Faults) (cells []string, texts map[string][]string) {
	here := slices.DeleteFunc(slices.Clone(faults), func(f fault.Fault) bool {
		return f.Place.File != a.Sheet.Place.File || f.Place.Sheet != a.Sheet.Place.Sheet
	})
	if len(here) == 0 {
		return nil, nil
	}
	firsts := map[fault.Place]string{}
	for at := range a.Cells() {
		place := a.Sheet.At(at.Top, at.Left).Place
		place.Column = 0
		if firsts[place] == "" {
			firsts[place] = cellName(at.Top, at.Left)
		}
	}
	texts = map[string][]string{}
	for _, f := range here {
		cell := firsts[f.Place]
		if f.Place.Row > 0 && f.Place.Column > 0 {
			cell = f.Place.Cell()
		}
		if cell == "" {
			continue
		}
		if texts[cell] == nil {
			cells = append(cells, cell)
		}
		f.Place = fault.Place{}
		texts[cell] = append(texts[cell], f.String())
	}
	return cells, texts
}
