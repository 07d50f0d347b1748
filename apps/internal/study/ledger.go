package study

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/ledger"
	"github.com/ecofront/ecofront/data/unit"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// Accounts tells what became of each cell of the input. A model file has none.
func (s *Study) Accounts() []ledger.Account {
	if s.accounts == nil && s.ledger != nil {
		s.accounts = s.ledger.Accounts()
	}
	return s.accounts
}

// omissions lists what the ledger notes as left out. The last entry counts those beyond a limit.
func omissions(accounts []ledger.Account) (list []result.Omission) {
	const most = 200
	for _, a := range accounts {
		for _, item := range a.Items {
			switch {
			case !item.Noted():
			case len(list) < most:
				list = append(list, result.Omission{
					File: filepath.Base(a.Sheet.Place.File), Sheet: a.Sheet.Place.Sheet,
					Where: item.Where, Words: item.Words, As: item.As, Cells: item.Cells,
				})
			case len(list) == most:
				list = append(list, result.Omission{As: "further cells, not listed", Cells: item.Cells})
			default:
				list[most].Cells += item.Cells
			}
		}
	}
	return list
}

var (
	costName = regexp.MustCompile(`(?i)(\b|_)(costs?|expenses?|expenditures?|capex|opex|ausgaben)(\b|_)|kosten\b`)
	// gainName spoils a costName, as in "cost savings" or "profit after costs".
	gainName = regexp.MustCompile(`(?i)saving|saved|reduction|avoided|profit|margin|benefit|efficien|spar|gewinn`)
)

// noteObjectives names what is allowed, but seldom meant: a cost that is maximised, and a scenario's
// score in money beside a cost that does not include it.
func (s *Study) noteObjectives() {
	objectives := s.cases[0].result.Objectives
	cost := ""
	for _, o := range objectives {
		if !costName.MatchString(o.Name) || gainName.MatchString(o.Name) {
			continue
		}
		if o.Sense == model.Max {
			s.addNotes([]string{fmt.Sprintf(`The objective %s is maximised, though it is named like a cost. `+
				`To minimise it, give it the sense min, as in --objectives %s.`, data.Quote(o.Name), data.Quote(o.Name+":min"))})
		}
		if data.Key(o.Name) == "cost" || data.Key(o.Name) == "kosten" {
			cost = o.Name
		}
	}
	if cost == "" || !s.kind.SeparateScores {
		return
	}
	for _, column := range s.Tables[0].Columns {
		u, _ := unit.Parse(column.Unit)
		if column.Further && column.Name != cost && (u.Money || costName.MatchString(column.Name)) {
			s.addNotes([]string{fmt.Sprintf("The column %s is a score of its own, and no part of %s.",
				data.Quote(column.Name), data.Quote(cost))})
		}
	}
}

// bareNumbers returns the first cell of a sheet that has several numbers and no word.
func bareNumbers(sheets []data.Sheet) (data.Place, bool) {
	for _, a := range ledger.Open(sheets).Accounts() {
		var first data.Place
		numbers, words := 0, 0
		for at := range a.Cells() {
			cell := a.Sheet.At(at.Top, at.Left)
			if numbers+words == 0 {
				first = cell.Place
			}
			if cell.IsNumber() {
				numbers++
			} else if strings.Trim(cell.Text, "-–xX.") != "" && cell.Text != "NA" {
				words++
			}
		}
		if numbers > 1 && words == 0 {
			return first, true
		}
	}
	return data.Place{}, false
}
