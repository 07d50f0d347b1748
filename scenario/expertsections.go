package scenario

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

const (
	// mostDisputes is about as many pairs as a workshop can go through again.
	mostDisputes = 15
	// mostExpertColumns is how many experts' ratings fit side by side.
	mostExpertColumns = 8
)

var combinationWords = map[Combination]string{Mean: "mean", Median: "median", Min: "lowest"}

func (e explanation) expertSection() document.Section {
	lead := fmt.Sprintf("Each rating is the %s of those that the %s gave. ", combinationWords[e.rules.Combine],
		expertNoun.Count(len(e.experts)))
	if e.disputes == nil {
		return document.Section{Title: "The experts", Blocks: []document.Block{
			document.Paragraph(lead + "They agree wherever more than one has given a rating."),
		}}
	}
	return document.Section{Title: "Where the experts disagree", Blocks: []document.Block{
		document.Paragraph(lead + fmt.Sprintf("They differ on %s. A wide range is most worth discussing where it "+
			"touches a scenario that you mean to use.", pairNoun.Count(len(e.disputes)))),
		e.disputeTable(), e.rankTable(),
	}}
}

// touched returns the numbers of the highlighted scenarios on which a pair's rating bears. An impact
// does so wherever its source is chosen, since it moves the balance of the chosen option or of a rival.
func (e explanation) touched(r pair) (ids []string) {
	for _, h := range e.Highlights {
		bundle := e.bundles[h.Point]
		if slices.Contains(bundle, r.a) && (e.rules.CrossImpact || slices.Contains(bundle, r.b)) {
			ids = append(ids, strconv.Itoa(e.Points[h.Point].ID))
		}
	}
	return ids
}

func (p *Problem) disputed(d dispute) string {
	if p.impacts != nil {
		return p.name(d.a) + " on " + p.name(d.b)
	}
	return p.name(d.a) + " with " + p.name(d.b)
}

func (d dispute) extremes() (lowest, highest vote) {
	byRating := func(v, w vote) int { return v.rating.Cmp(w.rating) }
	return slices.MinFunc(d.votes, byRating), slices.MaxFunc(d.votes, byRating)
}

func (e explanation) disputeTable() document.Table {
	table := document.Table{Title: "The pairs on which the experts differ most",
		Columns: []document.Column{{Name: "Pair"}},
		Note:    "The last column names the highlighted scenarios that have both options."}
	if e.rules.CrossImpact {
		table.Note = "The last column names the highlighted scenarios whose balances the impact enters."
	}
	if len(e.disputes) > mostDisputes {
		table.Note += " result.json has the other pairs."
	}
	names, each := []string{"Lowest", "Highest"}, len(e.experts) <= mostExpertColumns
	if each {
		names = slices.Clone(e.experts)
	}
	for _, name := range append(names, "Range", "Combined", "Touches") {
		table.Columns = append(table.Columns, document.Column{Name: name})
	}
	for _, d := range e.disputes[:min(len(e.disputes), mostDisputes)] {
		ratings := make([]document.Cell, len(names))
		if each {
			for _, v := range d.votes {
				ratings[v.expert] = document.Number(v.rating)
			}
		} else {
			lowest, highest := d.extremes()
			for i, v := range []vote{lowest, highest} {
				ratings[i] = document.Text(document.FormatNumber(v.rating) + " (" + e.experts[v.expert] + ")")
			}
		}
		combined := e.rating(d.pair)
		if e.impacts != nil {
			combined = e.impacts[d.a][d.b]
		}
		table.Rows = append(table.Rows, slices.Concat([]document.Cell{document.Text(e.disputed(d))}, ratings,
			[]document.Cell{document.Number(d.width), document.Number(hundredths(combined)), listCell(e.touched(d.pair))}))
	}
	return table
}

func (e explanation) rankTable() document.Table {
	table := document.Table{Title: "The highlighted scenarios by each expert's ratings alone",
		Columns: []document.Column{{Name: "Ratings"}},
		Note: fmt.Sprintf("The rank is by consistency, among the %s of the result; the consistency follows in brackets. "+
			"Where an expert left a pair blank, the combined rating counts.", noun.Count(len(e.bundles)))}
	for _, h := range e.Highlights {
		table.Columns = append(table.Columns, document.Column{Name: e.title(h.Point)})
	}
	row := func(name string, own *Problem) []document.Cell {
		cells, merits := []document.Cell{document.Text(name)}, own.merits(e.bundles)
		for _, h := range e.Highlights {
			rank := 1 + lo.CountBy(merits, func(merit float64) bool { return merit > merits[h.Point] })
			bundle := e.bundles[h.Point]
			cells = append(cells, document.Text(fmt.Sprintf("rank %s (%s)%s", formatCount(rank),
				document.FormatNumber(hundredths(own.consistencyOf(bundle))), own.objection(bundle))))
		}
		return cells
	}
	for expert, name := range e.experts {
		table.Rows = append(table.Rows, row(name, e.asSeenBy(expert)))
	}
	table.Rows = append(table.Rows, document.Strong(row("Combined", e.Problem)...))
	return table
}

// objection names a rule that a bundle breaks under this problem's ratings, after a comma.
func (p *Problem) objection(bundle []int) string {
	if p.rules.CrossImpact {
		if needed := p.leastLead(bundle).Neg(); needed.Cmp(p.rules.Tolerance) > 0 {
			return ", needs tolerance " + document.FormatNumber(hundredths(needed))
		}
	}
	switch f := p.profile(bundle); {
	case p.clashes(f.weakest[0].a, f.weakest[0].b):
		return ", breaks min_rating"
	case p.rules.MaxWeakPairs != nil && f.weakCount > *p.rules.MaxWeakPairs:
		return ", breaks max_weak_pairs"
	}
	return ""
}

func (e explanation) disputeFinding() string {
	if e.disputes == nil {
		return ""
	}
	describe := func(d dispute) string {
		lowest, highest := d.extremes()
		from := func(v vote) model.Number { return hundredths(v.rating) }
		return fmt.Sprintf("%s, from %s to %s", e.disputed(d), document.FormatNumber(from(lowest)),
			document.FormatNumber(from(highest)))
	}
	i := slices.IndexFunc(e.disputes, func(d dispute) bool { return e.touched(d.pair) != nil })
	if i < 0 {
		return "The experts differ most on " + describe(e.disputes[0]) + ", but on nothing that touches a highlighted " +
			"scenario."
	}
	ids := e.touched(e.disputes[i].pair)
	return fmt.Sprintf("Of all that touches a highlighted scenario, the experts differ most on %s (%s %s).",
		describe(e.disputes[i]), agreeing(len(ids), noun.One, noun.Many), document.Enumerate(ids, len(ids)))
}
