package terminal

import (
	"fmt"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/data/ledger"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// Checked prints what was understood of a study without faults.
func (pr *Printer) Checked(s *study.Study) {
	read := s.Result()
	pr.Say("%s has no faults.", s.Path)
	pr.Say("  model:       %s", read.Model)
	for _, t := range read.Tables {
		pr.Say("  table:       %s, %s", t.Name, rowNoun.Count(len(t.Rows)))
	}
	if m := s.PlainModel(); m != nil {
		pr.Say("  variables:   %s", variableCounts(m))
		pr.Say("  constraints: %d", len(m.Rows))
	}
	var objectives []string
	for _, o := range read.Cases[0].Objectives {
		objectives = append(objectives, fmt.Sprint(o.Sense, " ", document.WithUnit(o.Name, o.Unit)))
	}
	pr.Say("  objectives:  %s", strings.Join(objectives, ", "))
	for _, c := range read.Cases[:min(mostListed, len(read.Cases))] {
		pr.Say("  case:        %s%s", c.Name, caseDetails(&c))
	}
	if len(read.Cases) > mostListed {
		pr.Say("  in all:      %s", caseNoun.Count(len(read.Cases)))
	}
	pr.printAssumptions(s.Assumptions())
	pr.printLedger(s.Accounts())
}

// variableCounts shows whether the types were understood, on which the kind of front depends.
func variableCounts(m *model.Model) string {
	integers := 0
	for _, v := range m.Variables {
		if v.Integer {
			integers++
		}
	}
	return fmt.Sprintf("%d integer, %d continuous", integers, len(m.Variables)-integers)
}

func caseDetails(c *result.Case) string {
	var details []string
	for _, p := range c.Parameters {
		if p.Text() != "" {
			details = append(details, p.Name+"="+p.Text())
		}
	}
	details = append(details, c.Limits...)
	if len(c.Changes) > 0 {
		details = append(details, cellNoun.Count(len(c.Changes))+" changed")
	}
	if len(details) == 0 {
		return ""
	}
	return " (" + strings.Join(details, "; ") + ")"
}

// printLedger prints a line for each sheet.
func (pr *Printer) printLedger(accounts []ledger.Account) {
	for _, account := range accounts[:min(len(accounts), 3*mostListed)] {
		pr.Say("  cells:       %s: %s", account.Sheet.Name, ledgerInBrief(account))
	}
	if len(accounts) > 3*mostListed {
		pr.Say("  cells:       and %d more sheets", len(accounts)-3*mostListed)
	}
}

func ledgerInBrief(a ledger.Account) string {
	var used, values int
	var reasons []string
	omitted := map[string]int{}
	for _, item := range a.Items {
		if item.Role == ledger.Value {
			values += item.Cells
		}
		if item.Role.Used() {
			used += item.Cells
			continue
		}
		if omitted[item.As] == 0 {
			reasons = append(reasons, item.As)
		}
		omitted[item.As] += item.Cells
	}
	parts := []string{"none used"}
	if used > 0 {
		parts[0] = fmt.Sprintf("%d used, %d of them as values", used, values)
	}
	for _, as := range reasons {
		parts = append(parts, fmt.Sprintf("%d left out (%s)", omitted[as], as))
	}
	return strings.Join(parts, "; ")
}
