package scenario

import (
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data/scw"
)

// writeSCW returns the pool as a ScenarioWizard project, with notes on what that cannot hold.
func (p *Problem) writeSCW(name string) (content []byte, notes []string) {
	var project scw.Project
	for _, f := range p.factors {
		written := scw.Factor{Name: scw.Name{Text: f.name}}
		for _, option := range p.optionNames(f) {
			written.Options = append(written.Options, scw.Name{Text: option})
		}
		project.Factors = append(project.Factors, written)
	}
	matrix := p.impacts
	if matrix == nil {
		matrix = p.ratings
		notes = append(notes, "Each rating is written as an impact in both directions.")
	}
	for _, impacts := range matrix {
		project.Matrix = append(project.Matrix, scw.Row{Impacts: impacts})
	}
	if !p.rules.CrossImpact {
		notes = append(notes, "The file will be read by cross-impact balances, which give other scenarios than this "+
			"study's rule, pairs.")
	}
	var lost []string
	for _, c := range p.scores {
		lost = append(lost, c.Name)
	}
	for _, parameter := range p.Parameters() {
		if slices.Contains([]string{"min_rating", "max_weak_pairs", requireName, forbidName}, parameter.Name) {
			lost = append(lost, parameter.Name)
		}
	}
	if p.rules.Tolerance.Sign() != 0 {
		lost = append(lost, "tolerance")
	}
	if lost != nil {
		notes = append(notes, "The file holds the matrix alone, without "+strings.Join(lost, ", ")+".")
	}
	content, more := scw.Write(name, &project)
	return content, append(notes, more...)
}
