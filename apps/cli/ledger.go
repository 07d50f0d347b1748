package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/ledger/marked"
	"github.com/ecofront/ecofront/data/owned"
)

func isWorkbookName(path string) bool { return strings.EqualFold(filepath.Ext(path), ".xlsx") }

// writeMarkedCopy writes the input with its roles and faults.
func (s *session) writeMarkedCopy(target string, faults data.Faults) error {
	accounts := s.Accounts()
	if len(accounts) == 0 {
		s.Note(target + " is not written, since no table was read.")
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
		s.Note(fmt.Sprintf("The copy has the values of %s, but not its formats and formulas (%v).", original.Path, err))
		content, err = marked.Workbook(accounts, faults, marked.Original{})
	}
	if err != nil {
		return err
	}
	notes, err := owned.Folder(filepath.Dir(target)).Replace(owned.File{Name: filepath.Base(target), Content: content})
	s.Note(notes...)
	if err == nil {
		s.Say("Wrote %s, with each cell coloured by its role.", target)
	}
	return err
}
