package scenario

import (
	"cmp"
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
	if !l.listed && len(given) > 1 {
		l.checkSpellings(given)
	}
	l.ratings = square[model.Number](len(l.options))
	if l.rules.CrossImpact || l.rules.Directed && slices.ContainsFunc(given, l.ratesBothWays) {
		l.impacts = square[model.Number](len(l.options))
	}
	var gaps []gap
	for a, b := range l.ratedCells {
		votes, cell := l.votesOn(a, b, given)
		switch {
		case votes != nil:
			l.setRating(a, b, l.combined(pair{a, b}, votes))
		case l.rules.BlankRating != nil:
			l.setRating(a, b, *l.rules.BlankRating)
		case cell != nil || !excused[a] && !excused[b]:
			gaps = append(gaps, gap{a, b, cell})
		}
	}
	slices.SortStableFunc(l.disputes, func(d, e dispute) int { return e.width.Cmp(d.width) })
	l.reportAsymmetry(from.place)
	l.reportGaps(gaps, given, from.place)
}

func (l *loader) ratesBothWays(given cells) bool {
	for a, b := range l.pairs {
		if given[a][b] != nil && given[b][a] != nil {
			return true
		}
	}
	return false
}

// ratedCells yields all that has a rating of its own: each pair, or else each of its directions.
func (p *Problem) ratedCells(yield func(a, b int) bool) {
	for a, b := range p.pairs {
		if !yield(a, b) || p.impacts != nil && !yield(b, a) {
			return
		}
	}
	for a := range p.options {
		for b := p.factorOf(a).first; p.rules.CrossImpact && b < p.factorOf(a).end; b++ {
			if !yield(a, b) {
				return
			}
		}
	}
}

// setRating takes a cell as ratedCells yields it.
func (p *Problem) setRating(a, b int, rating model.Number) {
	if p.impacts != nil {
		p.impacts[a][b] = rating
		rating = rating.Add(p.impacts[b][a])
	}
	if p.options[a].factor != p.options[b].factor {
		p.ratings[a][b], p.ratings[b][a] = rating, rating
	}
}

// votesOn returns each expert's rating of a cell, and a place where one could be filled in, or nil.
// Within a factor, a blank is 0.
func (l *loader) votesOn(a, b int, given []cells) (votes []vote, cell *data.Value) {
	for expert, own := range given {
		v := own[a][b]
		if l.impacts == nil {
			v = l.agreed(a, b, own)
		}
		if !isBlank(v) {
			votes = append(votes, vote{expert, v.Number})
		} else if l.options[a].factor == l.options[b].factor {
			votes = append(votes, vote{expert: expert})
		}
		cell = cmp.Or(cell, v)
	}
	return votes, cell
}

// placeRatings sorts the rows into pairs, for each expert. An option is excused if a row rates it
// against something unknown, which is likely the very pair that it then lacks.
func (l *loader) placeRatings(ratings []Rating) (all []cells, excused map[int]bool) {
	from, excused := l.ratingRows, map[int]bool{}
	for range max(1, len(l.experts)) {
		all = append(all, square[*data.Value](len(l.options)))
	}
	for row, r := range ratings {
		a := l.optionIn(from.mentions(row, sideA, r.FactorA, r.OptionA))
		b := l.optionIn(from.mentions(row, sideB, r.FactorB, r.OptionB))
		rating, given, mend := new(from.cell(row, ratingColumn)), all[0], "remove one of the rows"
		if !r.Value.IsInf() { // that is a fault already, and has no sum
			rating.Number = r.Value
		}
		if from.experts != nil {
			given = all[max(0, from.experts[row])]
		} else {
			mend += ", or say whose each is in a column named Expert"
		}
		switch {
		case a < 0 || b < 0:
			excused[max(a, b)] = true
		case l.options[a].factor == l.options[b].factor && !l.rules.CrossImpact:
			// A list made from a whole matrix has these rows, with nothing in them.
			if rating.Number.Sign() != 0 {
				l.faults.Add(rating.Place,
					fmt.Sprintf("%s are options of the same factor, %s", l.quotePair(a, b), l.factorOf(a).name),
					"remove the row, since a scenario never has both")
			}
		case given[a][b] != nil:
			l.faults.Add(rating.Place, fmt.Sprintf("%s are rated twice, here and in %s", l.quotePair(a, b),
				given[a][b].Place.Cell()), mend)
		default:
			given[a][b] = rating
			if from.isSymmetric(row) {
				given[b][a] = rating
			}
		}
	}
	return all, excused
}

func (o origin) isSymmetric(row int) bool {
	return o.directions > 0 && o.rows[row][o.directions].Number.Cmp(one) != 0
}

const (
	asymmetricMend = "make the two agree, or set directed to true or rule to cib"
	// methodsMend is told once, since a matrix of impacts has the fault in most of its cells.
	methodsMend = "make the two agree, or set directed to true to add up both directions and rank all scenarios by " +
		"that sum, or set rule to cib for cross-impact balances, a different method in which the row acts on the " +
		"column and a scenario counts only if each of its options gets the most support in its factor"
)

// agreed returns the cell that rates a pair, where either direction may do so.
func (l *loader) agreed(a, b int, given cells) *data.Value {
	there, back := given[a][b], given[b][a]
	switch {
	case there == nil, isBlank(there) && !isBlank(back):
		return back
	case !isBlank(back) && there.Fault == nil && back.Fault == nil && there.Number.Cmp(back.Number) != 0:
		l.asymmetric = append(l.asymmetric, data.Fault{Place: back.Place, Mend: asymmetricMend,
			Cause: fmt.Sprintf("%s are rated %v here, but %v in %s", l.quotePair(a, b), back.Number, there.Number,
				there.Place.Cell())})
	}
	return there
}

func (l *loader) reportAsymmetry(table data.Place) {
	if len(l.asymmetric) == 1 {
		l.asymmetric[0].Mend = methodsMend
	} else if l.asymmetric != nil {
		if len(l.experts) > 1 {
			table = data.Place{} // each has a table
		}
		l.faults.Add(sheetOf(table), "the two directions differ for "+pairNoun.Count(len(l.asymmetric)), methodsMend)
	}
	l.faults = append(l.faults, l.asymmetric...)
}

func (l *loader) quotePair(a, b int) string {
	return data.Quote(l.name(a)) + " and " + data.Quote(l.name(b))
}

// reportGaps names the missing ratings, and sums them up where they have a common cause.
func (l *loader) reportGaps(gaps []gap, given []cells, table data.Place) {
	if len(gaps) == 0 {
		return
	}
	if l.rules.CrossImpact {
		l.reportMissingImpacts(gaps, table)
		return
	}
	listed := make([]int, len(l.options))
	for a, b := range l.pairs {
		if slices.ContainsFunc(given, func(own cells) bool { return own[a][b] != nil || own[b][a] != nil }) {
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

// reportMissingImpacts names only the first few, since a blank often means that there is no impact.
func (l *loader) reportMissingImpacts(gaps []gap, table data.Place) {
	const most, mend = 10, "enter it, or set blank_rating to 0 if a blank means no impact"
	for _, g := range gaps[:min(len(gaps), most)] {
		place := table
		if g.cell != nil {
			place = cmp.Or(g.cell.Place, table)
		}
		l.faults.Add(place, fmt.Sprintf("the impact of %s on %s is missing", data.Quote(l.name(g.a)),
			data.Quote(l.name(g.b))), mend)
	}
	if len(gaps) > most {
		l.faults.Add(table, fmt.Sprintf("%d impacts are missing in all", len(gaps)),
			"cross-impact balances need both directions of each pair, or blank_rating")
	}
}
