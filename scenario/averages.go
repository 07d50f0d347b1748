package scenario

import (
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

// A workshop often averages its members' ratings, and a spreadsheet saves 10/3 as 3.33333333333333.
// Taken literally, that would split ties between bundles and have too many digits to solve.
const (
	mostRaters = 200
	// leastPlaces is more than anyone types.
	leastPlaces = 12
)

// restoreAverages replaces a table's cut-off fractions by the exact ones, and notes that.
func restoreAverages(t *data.Table) {
	noted := false
	for _, row := range t.Rows {
		for i, v := range row {
			exact, ok := fractionBehind(v.Number)
			if !ok {
				continue
			}
			row[i].Number, row[i].Text = exact, exact.String()
			if !noted {
				t.Notes = append(t.Notes, fmt.Sprintf("Endless decimals are read as exact fractions, such as %v for %s in %s.",
					exact.Rat(), v.Text, v.Place))
				noted = true
			}
		}
	}
}

// readRating reads a parameter on the scale of the ratings. To meet their means exactly it may be a
// fraction, written as 2/3 or as a spreadsheet saves that.
func readRating(parameters data.Settings, r *data.SettingsReader, name string) (model.Number, bool) {
	if s, _ := parameters.Get(name); strings.Contains(s.Text(), "/") {
		if n, err := model.Parse(s.Text()); err == nil && n.Rat().Denom().Cmp(big.NewInt(mostRaters)) <= 0 {
			r.Text(name, "") // the reader refuses what nobody has asked for
			return n, true
		}
	}
	n, ok := r.Number(name)
	n, _ = fractionBehind(n)
	return n, ok
}

func fractionBehind(n model.Number) (model.Number, bool) {
	if places, ends := n.Decimals(); !ends || places < leastPlaces {
		return n, false
	}
	for raters := 1.0; raters <= mostRaters; raters++ {
		sum := n.Float64() * raters
		if whole := math.Round(sum); math.Abs(sum-whole) < 1e-14*math.Abs(sum) {
			return model.Float(whole).Div(model.Float(raters)), true
		}
	}
	return n, false
}
