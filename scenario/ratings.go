package scenario

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

// mostMissing is how many missing ratings are named one by one.
const mostMissing = 100

const missingMend = "enter a rating, or set blank_rating to the rating that a blank stands for"

// cells holds, for each ordered pair of options, the cell that rates it, or nil.
type cells [][]*data.Value

func square[T any](n int) [][]T {
	rows := make([][]T, n)
	for i := range rows {
		rows[i] = make([]T, n)
	}
	return rows
}

func isBlank(v *data.Value) bool { return v == nil || v.Blank && v.Fault == nil }

func hasRating(rows [][]data.Value) bool {
	return slices.ContainsFunc(rows, func(row []data.Value) bool { return !isBlank(&row[ratingColumn]) })
}

// gap is a pair that lacks a rating, with the blank cell if it has one.
type gap struct {
	a, b int
	cell *data.Value
}

func (l *loader) addRatings(ratings []Rating) {
	from := l.ratingRows
	if l.rules.BlankRating == nil && (len(ratings) == 0 || from.rows != nil && !hasRating(from.rows)) {
		l.faults.Add(from.place, "no pair of options has a rating",
			"fill in the ratings, or set blank_rating to give all pairs the same")
		return
	}
	given, excused := l.placeRatings(ratings)
	twoWay := false
	for a, b := range l.pairs {
		twoWay = twoWay || l.rules.Directed && given[a][b] != nil && given[b][a] != nil
	}
	l.ratings = square[model.Number](len(l.options))
	var gaps []gap
	count := func(a, b int, v *data.Value) {
		rating := l.rules.BlankRating
		if !isBlank(v) {
			rating = &v.Number
		}
		if rating != nil {
			l.ratings[a][b] = l.ratings[a][b].Add(*rating)
			l.ratings[b][a] = l.ratings[a][b]
		} else if v != nil || !excused[a] && !excused[b] {
			gaps = append(gaps, gap{a, b, v})
		}
	}
	for a, b := range l.pairs {
		if twoWay {
			count(a, b, given[a][b])
			count(b, a, given[b][a])
		} else {
			count(a, b, l.agreed(a, b, given))
		}
	}
	l.reportGaps(gaps, given, from.place)
}

// placeRatings sorts the rows into pairs. An option is excused if a row rates it against something
// unknown, which is likely the very pair that it then lacks.
func (l *loader) placeRatings(ratings []Rating) (given cells, excused map[int]bool) {
	given, excused = square[*data.Value](len(l.options)), map[int]bool{}
	for row, r := range ratings {
		a := l.optionIn(l.ratingRows.mentions(row, sideA, r.FactorA, r.OptionA))
		b := l.optionIn(l.ratingRows.mentions(row, sideB, r.FactorB, r.OptionB))
		rating := new(l.ratingRows.cell(row, ratingColumn))
		if !r.Value.IsInf() { // that is a fault already, and has no sum
			rating.Number = r.Value
		}
		switch {
		case a < 0 || b < 0:
			excused[max(a, b)] = true
		case l.options[a].factor == l.options[b].factor:
			// A list made from a whole matrix has these rows, with nothing in them.
			if rating.Number.Sign() != 0 {
				l.faults.Add(rating.Place,
					fmt.Sprintf("%s are options of the same factor, %s", l.quotePair(a, b), l.factorOf(a).name),
					"remove the row, since a scenario never has both")
			}
		case given[a][b] != nil:
			l.faults.Add(rating.Place, fmt.Sprintf("%s are rated twice, here and in %s", l.quotePair(a, b),
				given[a][b].Place.Cell()), "remove one of the rows")
		default:
			given[a][b] = rating
			if l.ratingRows.symmetric {
				given[b][a] = rating
			}
		}
	}
	return given, excused
}

// agreed returns the cell that rates a pair, where either direction may do so.
func (l *loader) agreed(a, b int, given cells) *data.Value {
	there, back := given[a][b], given[b][a]
	switch {
	case there == nil, isBlank(there) && !isBlank(back):
		return back
	case !isBlank(back) && there.Fault == nil && back.Fault == nil && there.Number.Cmp(back.Number) != 0:
		l.faults.Add(back.Place,
			fmt.Sprintf("%s are rated %v here, but %v in %s", l.quotePair(a, b), back.Number, there.Number, there.Place.Cell()),
			"make the two agree, or set directed to true to add up both directions")
	}
	return there
}

func (l *loader) quotePair(a, b int) string {
	return data.Quote(l.name(a)) + " and " + data.Quote(l.name(b))
}

// reportGaps names the missing ratings, and sums them up where they have a common cause.
func (l *loader) reportGaps(gaps []gap, given cells, table data.Place) {
	if len(gaps) == 0 {
		return
	}
	listed := make([]int, len(l.options))
	for a, b := range l.pairs {
		if given[a][b] != nil || given[b][a] != nil {
			listed[a]++
			listed[b]++
		}
	}
	stray := make([]bool, len(l.options))
	for a, o := range l.options {
		f := l.factorOf(a)
		if partners := len(l.options) - (f.end - f.first); 3*listed[a] < partners {
			stray[a] = true
			l.faults.Add(o.place, fmt.Sprintf("%s of %s is rated against only %d of the %d options of other factors",
				data.Quote(o.name), f.name, listed[a], partners),
				"check the spelling of both names, add the other ratings, or set blank_rating")
		}
	}
	named := 0
	for _, g := range gaps {
		place := table
		if g.cell != nil {
			place = g.cell.Place
		} else if stray[g.a] || stray[g.b] {
			continue
		}
		named++
		if named <= mostMissing {
			l.faults.Add(place, l.quotePair(g.a, g.b)+" have no rating", missingMend)
		}
	}
	if named > mostMissing {
		l.faults.Add(table, fmt.Sprintf("%d more ratings are missing", named-mostMissing), missingMend)
	}
}
