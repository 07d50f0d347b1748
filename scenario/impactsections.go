package scenario

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

func (e explanation) impactSections() []document.Section {
	rule := "no other option of its factor has a higher one"
	if e.rules.Tolerance.Sign() > 0 {
		rule += " by more than the tolerance, " + document.FormatNumber(e.rules.Tolerance)
	}
	balances := document.Section{Title: "What holds the scenarios in place", Blocks: []document.Block{
		document.Paragraph("An option's balance adds up what the options of a scenario do to it. An option can stay if " +
			rule + ", and a scenario is consistent if all its options can. Its consistency is the sum of their balances."),
	}}
	for _, h := range e.Highlights {
		balances.Blocks = append(balances.Blocks, e.balanceTable(h))
	}
	system := document.Section{Title: "How the factors act on each other", Blocks: []document.Block{e.systemGrid()}}
	system.Blocks = append(system.Blocks, e.impactBlocks()...)
	return []document.Section{balances, system}
}

func signed(n model.Number) string {
	text := document.FormatNumber(hundredths(n))
	if n.Sign() > 0 {
		return "+" + text
	}
	return text
}

// hundredths rounds a mean of ratings for reading.
func hundredths(n model.Number) model.Number {
	if _, ends := n.Decimals(); ends {
		return n
	}
	return model.Float(math.Round(n.Float64()*100) / 100)
}

func (e explanation) balanceTable(h document.Highlight) document.Table {
	table := document.Table{Title: "The balances of " + strings.ToLower(e.title(h.Point)) + " (" + h.Reason + ")",
		Columns: []document.Column{{Name: "Factor"}, {Name: "Chosen"}, {Name: "Other options"},
			{Name: "Lead", Mixed: true}, {Name: "Held by"}, {Name: "Opposed by"}}}
	if h == e.Highlights[0] {
		table.Note = "Each option is followed by its balance. The lead is that of the chosen option over the strongest " +
			"other; the last two columns name the choices that add most to it and take most from it. Rows in bold have " +
			"no lead to spare."
	}
	bundle := e.bundles[h.Point]
	balances := e.balances(bundle)
	withBalance := func(a int) string { return e.options[a].name + " (" + signed(balances[a]) + ")" }
	for f, a := range bundle {
		row := []document.Cell{document.Text(e.factors[f].name), document.Text(withBalance(a))}
		if rival := e.rival(a, balances); rival >= 0 {
			var others []string
			for _, r := range optionsOf(e.factors[f : f+1]) {
				if r != a {
					others = append(others, withBalance(r))
				}
			}
			lead := balances[a].Sub(balances[rival])
			row = append(row, listCell(others), document.Number(hundredths(lead)),
				listCell(e.backers(bundle, a, rival, 1)), listCell(e.backers(bundle, a, rival, -1)))
			if lead.Sign() <= 0 {
				document.Strong(row...)
			}
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

// backers names the options of a bundle that most favour a over its rival, or with the sign -1 the reverse.
func (p *Problem) backers(bundle []int, a, rival int, sign int64) (names []string) {
	lead := func(b int) model.Number { return p.impacts[b][a].Sub(p.impacts[b][rival]) }
	backing := slices.DeleteFunc(slices.Clone(bundle), func(b int) bool { return int64(lead(b).Sign()) != sign })
	slices.SortStableFunc(backing, func(b, c int) int { return lead(c).Abs().Cmp(lead(b).Abs()) })
	most := 3
	if len(backing) == most+1 {
		most++
	}
	for _, b := range backing[:min(len(backing), most)] {
		names = append(names, p.name(b)+" ("+signed(lead(b))+")")
	}
	if len(backing) > most {
		names = append(names, fmt.Sprintf("%d more", len(backing)-most))
	}
	return names
}

// influences returns each factor's active and passive sum: how strongly it acts on the others, and they
// on it. One factor's strength on another is the mean size of the impacts between their options.
func (p *Problem) influences() (active, passive []float64) {
	active, passive = make([]float64, len(p.factors)), make([]float64, len(p.factors))
	sizes := p.sizes()
	for a, row := range p.impacts {
		for b, impact := range row {
			if f, g := p.options[a].factor, p.options[b].factor; f != g {
				strength := impact.Abs().Float64() / float64(sizes[f]*sizes[g])
				active[f], passive[g] = active[f]+strength, passive[g]+strength
			}
		}
	}
	return active, passive
}

func (p *Problem) systemGrid() document.Chart {
	active, passive := p.influences()
	var factors document.Series
	for f, factor := range p.factors {
		factors.Marks = append(factors.Marks, document.Mark{X: passive[f], Y: active[f], Label: factor.name})
	}
	both := slices.Concat(active, passive)
	low, high := slices.Min(both), slices.Max(both)
	diagonal := document.Series{Style: document.Dashed, Marks: []document.Mark{{X: low, Y: low}, {X: high, Y: high}}}
	return document.Chart{Name: "active-passive", Title: "Active against passive sums",
		Plot: document.Scatter{X: document.Axis{Label: "Passive sum: how strongly the others act on it"},
			Y: document.Axis{Label: "Active sum: how strongly it acts"}, Series: []document.Series{diagonal, factors}},
		Caption: "Factors above the line drive the others, and those below it follow them; at the upper right they do " +
			"both. Each sum adds up, over the other factors, the mean size of the impacts between their options."}
}

// impactBlocks show the whole matrix, in parts or else with only its factors named.
func (p *Problem) impactBlocks() []document.Block {
	var tiles []tile
	for _, columns := range runsOf(p.factors, len(p.factors), tileColumns) {
		for _, rows := range runsOf(p.factors, len(p.factors), tileRows) {
			tiles = append(tiles, tile{rows, columns})
		}
	}
	return p.tiled(tiles, tile{p.factors, p.factors}, p.impactMap)
}

func (p *Problem) impactMap(t tile, label func(option int) document.Label) document.Chart {
	heat := heatOf(t, label, func(a, b int) float64 {
		if p.options[a].factor == p.options[b].factor && p.impacts[a][b].Sign() == 0 {
			return math.NaN()
		}
		return hundredths(p.impacts[a][b]).Float64()
	})
	strongest := 0.0
	for _, impact := range slices.Concat(p.impacts...) {
		strongest = max(strongest, impact.Abs().Float64())
	}
	heat.Value.Label, heat.Covers = "Impact", []float64{-strongest, strongest}
	return document.Chart{Name: "cross-impact-matrix", Title: "Cross-impact matrix", Plot: heat,
		Caption: "What the option of a row does to that of a column: red hinders it, and blue promotes it."}
}

// leadFinding says how firmly the scenarios stand.
func (e explanation) leadFinding() string {
	firmest, lenient := 0, 0
	leads := make([]model.Number, len(e.bundles))
	for i, bundle := range e.bundles {
		if leads[i] = e.leastLead(bundle); leads[i].Cmp(leads[firmest]) > 0 {
			firmest = i
		}
		if leads[i].Sign() < 0 {
			lenient++
		}
	}
	switch all := noun.Count(len(e.bundles)); {
	case lenient == len(e.bundles):
		return fmt.Sprintf("No scenario shown is consistent without the tolerance; scenario %d needs the least, %s.",
			e.Points[firmest].ID, document.FormatNumber(hundredths(leads[firmest].Neg())))
	case lenient > 0:
		return fmt.Sprintf("Of the %s, %s %s consistent even without the tolerance, such as scenario %d.", all,
			formatCount(len(e.bundles)-lenient), agreeing(len(e.bundles)-lenient, "is", "are"), e.Points[firmest].ID)
	case leads[firmest].Sign() == 0:
		return "In each scenario shown, some option only ties with another of its factor, so a small change could tip it."
	}
	return fmt.Sprintf("None stands more firmly than scenario %d, each of whose options leads its factor by at least %s.",
		e.Points[firmest].ID, document.FormatNumber(hundredths(leads[firmest])))
}

func (p *Problem) driverFinding() string {
	active, passive := p.influences()
	for f := range active {
		active[f] -= passive[f]
	}
	if slices.Max(active) < 1e-9 {
		return ""
	}
	return fmt.Sprintf("Among the factors, %s is the clearest driver, and %s depends most on the others.",
		p.factors[slices.Index(active, slices.Max(active))].name, p.factors[slices.Index(active, slices.Min(active))].name)
}
