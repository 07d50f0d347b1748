package compose

import (
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

func numbers(text string) []model.Number {
	return mapped(strings.Fields(text), func(word string) model.Number {
		n, err := model.Parse(word)
		if err != nil {
			panic(err)
		}
		return n
	})
}

// caseOf makes a complete case. An objective that begins with + is maximised. A point is its
// values, and after a colon the variables that are 1.
func caseOf(objectives string, points ...string) result.Case {
	c := result.Case{Name: "base", Status: engine.Complete, Subset: engine.PointsAll}
	for name := range strings.FieldsSeq(objectives) {
		o := result.Objective{Name: strings.TrimPrefix(name, "+")}
		if o.Name != name {
			o.Sense = model.Max
		}
		if o.Name == "cost" {
			o.Unit = "EUR"
		}
		c.Objectives = append(c.Objectives, o)
	}
	for n, text := range points {
		values, variables, _ := strings.Cut(text, ":")
		solution := mapped(strings.Fields(variables),
			func(name string) result.Value { return result.Value{Variable: name, Value: model.Int(1)} })
		c.Points = append(c.Points,
			result.Point{ID: n + 1, Values: numbers(values), Proven: true, Solutions: []result.Solution{solution}})
	}
	return c
}

func with(c result.Case, change func(*result.Case)) result.Case {
	change(&c)
	return c
}

func named(name string, c result.Case) result.Case {
	c.Name = name
	return c
}

func stopped(c result.Case) result.Case {
	c.Status = engine.Partial
	return c
}

func swept(variant string, frames int64, c result.Case) result.Case {
	c.Variant, c.Sweep = variant, result.Parameters{{Name: "frames", Value: model.Int(frames)}}
	c.Name, c.Parameters = result.CaseName(variant, c.Sweep), c.Sweep
	return c
}

// classified adds what the engine knows of a complete front.
func classified(t *testing.T, c result.Case) result.Case {
	t.Helper()
	front, _, err := engine.Analyse(t.Context(), c.Values(), c.Senses())
	if err != nil || len(front.Points) != len(c.Points) {
		t.Fatal("the points are no front: ", err)
	}
	for n, p := range front.Points {
		c.Points[n].Values, c.Points[n].Support, c.Points[n].Partition = p.Values, p.Support, p.Partition
	}
	c.Ideal, c.Nadir, c.Indicators = front.Ideal, front.Nadir, front.Indicators
	return c
}

func composed(t *testing.T, cases ...result.Case) *report.Document {
	t.Helper()
	doc, err := Document(&result.Result{Cases: cases, Across: result.CompareCases(cases)},
		func(int) (Domain, error) { return nil, nil })
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

func blocksOf(blocks ...document.Block) []document.Block {
	var all []document.Block
	for _, block := range blocks {
		if s, ok := block.(document.Section); ok {
			all = append(all, blocksOf(s.Blocks...)...)
		} else {
			all = append(all, block)
		}
	}
	return all
}

func allBlocks(doc *report.Document) []document.Block {
	var blocks []document.Block
	if doc.Overview != nil {
		blocks = append(blocks, *doc.Overview)
	}
	if doc.Summary != nil {
		blocks = append(blocks, *doc.Summary)
	}
	return append(blocks, blocksOf(mapped(doc.Sections, func(s document.Section) document.Block { return s })...)...)
}

// textOf returns all that a reader sees, with a table's cells parted by bars.
func textOf(doc *report.Document) string {
	lines := append(append([]string{doc.Question}, doc.Notices...), doc.Findings...)
	for _, block := range allBlocks(doc) {
		switch block := block.(type) {
		case document.Paragraph:
			lines = append(lines, string(block))
		case document.Notice:
			lines = append(lines, string(block))
		case document.List:
			lines = append(lines, block...)
		case document.Chart:
			lines = append(lines, block.Title, block.Caption)
		case document.Table:
			lines = append(lines, block.Title, strings.Join(mapped(block.Columns, document.Column.Heading), "|"), block.Note)
			for _, row := range block.Rows {
				lines = append(lines, strings.Join(mapped(row, document.Cell.String), "|"))
			}
		}
	}
	return strings.ReplaceAll(strings.Join(lines, "\n"), "\u00a0", " ")
}

// expect checks that the text has each phrase, or lacks it if the phrase begins with "not ".
func expect(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range append(phrases, "not %!", "not {plan", "not {Plan", "not NaN") {
		wanted, lacking := strings.CutPrefix(phrase, "not ")
		if strings.Contains(text, wanted) == lacking {
			t.Errorf("expected %q in:\n%s", phrase, text)
		}
	}
}
