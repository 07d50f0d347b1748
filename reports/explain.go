package reports

import (
	"errors"
	"slices"

	"github.com/ecofront/ecofront/reports/internal/compose"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

// Explanation is what a report says about a study, or about one of its cases.
type Explanation struct {
	// Heading is the study's question, or the name of the case.
	Heading string
	// Sentences are the notices, then the findings.
	Sentences []string
}

// Explain returns the findings of the report without writing it: those of the whole study, and
// then, if it has several cases, those of each.
func Explain(r *result.Result, options Options) ([]Explanation, error) {
	doc, err := composeReport(r, options)
	if err != nil {
		return nil, err
	}
	all := []Explanation{{doc.Question, slices.Concat(doc.Notices, doc.Findings, doc.MoreFindings)}}
	for _, c := range doc.Cases {
		if len(doc.Cases) > 1 {
			all = append(all, Explanation{c.Name, slices.Concat(c.Notices, c.Findings)})
		}
	}
	return all, nil
}

// Featured returns the IDs of the points that a report of the case would single out.
func Featured(c *result.Case) ([]int, error) { return compose.Featured(c) }

func composeReport(r *result.Result, options Options) (*report.Document, error) {
	if len(r.Cases) == 0 {
		return nil, errors.New("the result has no case to report")
	}
	return compose.Document(r, func(caseIndex int) (compose.Domain, error) {
		if options.Domain == nil {
			return nil, nil
		}
		return options.Domain(caseIndex)
	})
}
