package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/ledger"
	"github.com/ecofront/ecofront/data/ledger/marked"
	"github.com/ecofront/ecofront/data/owned"
)

// sayLedger prints a line for each sheet.
func (s *session) sayLedger() {
	accounts := s.Accounts()
	for _, a := range accounts[:min(len(accounts), 3*mostListed)] {
		s.say("  cells:       %s: %s", a.Sheet.Name, ledgerInBrief(a))
	}
	if len(accounts) > 3*mostListed {
		s.say("  cells:       and %d more sheets", len(accounts)-3*mostListed)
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

func isWorkbookName(path string) bool { return strings.EqualFold(filepath.Ext(path), ".xlsx") }

// writeMarkedCopy writes the input with its roles and faults.
func (s *session) writeMarkedCopy(target string, faults data.Faults) error {
	accounts := s.Accounts()
	if len(accounts) == 0 {
		s.note(target + " is not written, since no table was read.")
		return nil
	}
	if err := spareInputs(s.Paths(), target); err != nil {
		return err
	}
	folders := []string{s.Path}
	if s.Spec != nil {
		folders = append(folders, s.Spec.Data...)
	}
	for _, folder := range folders {
		if sameFile(folder, filepath.Dir(target)) {
			return data.Faults{{Place: data.Place{File: target},
				Cause: "every workbook in this folder is read as input, and so would the copy be",
				Mend:  "write it to another folder"}}
		}
	}
	var original marked.Original
	if i := slices.IndexFunc(s.Paths(), isWorkbookName); i >= 0 {
		original.Path = s.Paths()[i]
		content, err := os.ReadFile(original.Path)
		if err != nil {
			return err
		}
		original.Content = content
	}
	content, err := marked.Workbook(accounts, faults, original)
	if err != nil && original.Content != nil {
		s.note(fmt.Sprintf("The copy has the values of %s, but not its formats and formulas (%v).", original.Path, err))
		content, err = marked.Workbook(accounts, faults, marked.Original{})
	}
	if err != nil {
		return err
	}
	notes, err := owned.Folder(filepath.Dir(target)).Replace(owned.File{Name: filepath.Base(target), Content: content})
	s.note(notes...)
	if err == nil {
		s.say("Wrote %s, with each cell coloured by its role.", target)
	}
	return err
}
