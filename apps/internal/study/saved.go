package study

import (
	"bytes"
	"fmt"
	"os"
	"slices"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports"
	"github.com/ecofront/ecofront/reports/result"
)

// ResultName is the file in an output folder that holds the result.
const ResultName = "result.json"

// ReadResult reads a saved result. Its error is a data.Faults.
func ReadResult(path string) (*result.Result, error) {
	// The limit on the size of inputs does not apply: whatever was written must be readable.
	content, err := os.ReadFile(path)
	if err != nil {
		if _, _, explained := data.ReadFile(path); explained != nil {
			err = explained
		}
		return nil, err
	}
	// A shell may have redirected the result into UTF-16.
	text, err := data.DecodeText(content)
	var saved *result.Result
	if err == nil {
		saved, err = result.Read(bytes.NewBufferString(text))
	}
	if err != nil {
		return nil, data.Faults{{
			Place: data.Place{File: path}, Cause: "this cannot be read as a result: " + err.Error(),
			Mend: "name the " + ResultName + " that \"ecofront run\" wrote",
		}}
	}
	return saved, nil
}

// Domain rebuilds the domain's problem for one case of a result, from the result alone. It is
// nil for a plain linear model.
func Domain(saved *result.Result, caseIndex int) (reports.Domain, error) {
	if k := kindOf(saved); k == nil || !k.hasDomain {
		return nil, nil
	}
	p, err := rebuild(saved, caseIndex)
	if err != nil {
		return nil, err
	}
	return p.domain, nil
}

// kindOf returns nil for a kind that this version does not know.
func kindOf(saved *result.Result) *modelKind {
	if k := slices.IndexFunc(kinds, func(k *modelKind) bool { return k.Name == saved.Model }); k >= 0 {
		return kinds[k]
	}
	return nil
}

// rebuild returns the problem of a case with all its objectives and no limits, or nil for an unknown kind.
func rebuild(saved *result.Result, caseIndex int) (*problem, error) {
	k := kindOf(saved)
	if k == nil {
		return nil, nil
	}
	c := &saved.Cases[caseIndex]
	var parameters data.Settings
	for _, p := range c.Parameters {
		parameters = parameters.With(p.Name, p.Value)
	}
	tables, err := replay(saved.Tables, c.Changes)
	var p *problem
	if err == nil {
		p, err = k.load(tables, parameters)
	}
	if err != nil {
		return nil, damaged(c, err)
	}
	return p, nil
}

func damaged(c *result.Case, cause error) error {
	return data.Faults{{Cause: fmt.Sprintf("the result is damaged in the case %q: %v", c.Name, cause),
		Mend: "run the study again"}}
}

// Domains gives the domain of each case of a result, as reports.Options.Domain does.
type Domains = func(caseIndex int) (reports.Domain, error)

// Rebuilt returns the domains of a result that was read from a file.
func Rebuilt(saved *result.Result) Domains {
	return func(caseIndex int) (reports.Domain, error) { return Domain(saved, caseIndex) }
}

// Domains returns those of the study's own result. It rebuilds only the problems that are not kept.
func (s *Study) Domains(solved *result.Result) Domains {
	cases := s.reported()
	return func(caseIndex int) (reports.Domain, error) {
		if p := cases[caseIndex].problem; p != nil {
			return p.domain, nil
		}
		return Domain(solved, caseIndex)
	}
}

// replay makes recorded changes again.
func replay(tables []*data.Table, changes []result.Change) ([]*data.Table, error) {
	if len(changes) > 0 {
		tables = lists.Map(tables, (*data.Table).Clone)
	}
	for _, change := range changes {
		i, j := slices.Index(tableNames(tables), change.Table), -1
		if i >= 0 && change.Row >= 0 && change.Row < len(tables[i].Rows) {
			j = slices.Index(tables[i].ColumnNames(), change.Column)
		}
		if j < 0 {
			return nil, fmt.Errorf("there is no cell for the change to %s of %s", change.Column, change.Label)
		}
		value := data.TextValue(change.New)
		if tables[i].Columns[j].Kind != data.Text {
			var err error
			value.Number, err = model.Parse(change.New)
			if err != nil {
				return nil, err
			}
		}
		tables[i].Rows[change.Row][j] = value
	}
	return tables, nil
}
