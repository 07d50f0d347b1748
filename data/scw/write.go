package scw

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/encoding/charmap"

	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/engine/model"
)

// Write returns the content of a file with that name, as ScenarioWizard saves one: with whole numbers,
// and in Windows-1252. The notes say where it has had to multiply the impacts or to use UTF-8.
func Write(name string, p *Project) (content []byte, notes []string) {
	var names []string
	for _, f := range p.Factors {
		names = append(names, "&"+naming.Tidy(f.Text))
		for _, o := range f.Options {
			names = append(names, " -"+naming.Tidy(o.Text))
		}
	}
	lines := slices.Concat([]string{"$ ScenarioWizard 4.0", naming.Tidy(name)}, names, []string{"#"})
	for _, f := range p.Factors {
		lines = append(append(lines, "&"), slices.Repeat([]string{" "}, len(f.Options))...)
	}
	rows, factor := wholeRows(p.Matrix)
	if factor.Cmp(model.Int(1)) != 0 {
		notes = append(notes, fmt.Sprintf("ScenarioWizard takes whole numbers, so every impact is multiplied by %v. "+
			"The same scenarios are consistent if any tolerance is multiplied too.", factor))
	}
	count := len(p.Factors)
	lines = slices.Concat(lines, []string{"#", "#"}, slices.Repeat([]string{"FFFFFF"}, len(rows)), []string{"#", "#"},
		rows, []string{"#", "# 0-0", `""`}, slices.Repeat([]string{"# ", `""`}, count),
		slices.Repeat([]string{"#  -> ", `""`}, count*count), []string{"#", "#", ""})
	text := strings.Join(lines, "\r\n")
	if encoded, err := charmap.Windows1252.NewEncoder().String(text); err == nil {
		again := strings.Split(encoded, "\r\n")[2:][:len(names)]
		if decodeNames(again); slices.Equal(again, names) {
			return []byte(encoded), notes
		}
	}
	return []byte("\ufeff" + text), append(notes, "Windows-1252 cannot keep all the names, so the file is in UTF-8. "+
		"A version of ScenarioWizard that does not read UTF-8 needs it saved in your computer's code page.")
}

// wholeRows returns the lines of the matrix, and the factor that has made its numbers whole.
func wholeRows(matrix []Row) (lines []string, factor model.Number) {
	var all []model.Number
	for _, row := range matrix {
		all = append(all, row.Impacts...)
	}
	factor = model.CommonDenominator(all...)
	for _, row := range matrix {
		cells := make([]string, len(row.Impacts))
		for i, impact := range row.Impacts {
			cells[i] = fmt.Sprintf("%2s ", impact.Mul(factor).Rat().RatString())
		}
		lines = append(lines, strings.Join(cells, ","))
	}
	return lines, factor
}
