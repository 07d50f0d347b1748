package scenario

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

// What fits on a page in type that is easy to read.
const (
	// mostBars is how many options a chart lists downwards, and mostFactors how many rows a
	// morphological box has.
	mostBars, mostFactors = 56, 12
	// The consistency matrix is drawn in at most mostTiles parts of so many rows and columns.
	tileRows, tileColumns, mostTiles = 40, 28, 10
)

// runsOf divides factors into runs of at most so many factors and options. A factor stays whole.
func runsOf(factors []factor, mostFactors, mostOptions int) (runs [][]factor) {
	for start, i := 0, 1; i <= len(factors); i++ {
		if i == len(factors) || i-start == mostFactors || factors[i].end-factors[start].first > mostOptions {
			runs, start = append(runs, factors[start:i]), i
		}
	}
	return runs
}

func optionsOf(run []factor) (options []int) {
	for a := run[0].first; a < run[len(run)-1].end; a++ {
		options = append(options, a)
	}
	return options
}

// inParts draws a chart for each part, and numbers them if there are several.
func inParts[Part any](parts []Part, draw func(Part) document.Chart) (blocks []document.Block) {
	for i, part := range parts {
		chart := draw(part)
		if len(parts) > 1 {
			chart.Name = fmt.Sprintf("%s-%d", chart.Name, i+1)
			chart.Title = fmt.Sprintf("%s (%d of %d)", chart.Title, i+1, len(parts))
		}
		blocks = append(blocks, chart)
	}
	return blocks
}

func (e explanation) sections() []document.Section {
	options := document.Section{Title: "The options in the scenarios"}
	options.Blocks = inParts(runsOf(e.factors, mostFactors, mostBars), e.morphology)
	if len(e.bundles) > 1 {
		options.Blocks = append(options.Blocks, e.shareBlocks()...)
	}
	sections := []document.Section{options}
	if e.rules.CrossImpact {
		sections = append(sections, e.impactSections()...)
	} else {
		sections = append(sections, e.pairSection())
	}
	if len(e.experts) > 1 {
		sections = append(sections, e.expertSection())
	}
	if len(e.clusters) > 1 {
		sections = append(sections, document.Section{Title: "Clusters of similar scenarios", Blocks: []document.Block{
			document.Paragraph("Scenarios that share most of their options form a cluster. " +
				"Its representative is the scenario that differs least from the others in it."),
			e.clusterTable(), e.clusterOptions(), e.similarityMap(),
		}})
	}
	return sections
}

func (e explanation) pairSection() document.Section {
	return document.Section{Title: "How consistent the scenarios are", Blocks: append([]document.Block{
		document.Paragraph(fmt.Sprintf("A scenario's consistency adds up the ratings of its %s of options. "+
			"A good sum can hide a pair that does not fit, so look at the weakest pairs too.",
			pairNoun.Count(len(e.factors)*(len(e.factors)-1)/2))),
		e.weakestTable(),
	}, e.matrixBlocks()...)}
}

// title returns "Scenario 4" for the point with that index.
func (e explanation) title(point int) string { return noun.Name(e.Points[point].ID) }

func (e explanation) morphology(run []factor) document.Chart {
	var box document.Morphology
	for _, f := range run {
		box.Factors = append(box.Factors, document.Factor{Name: f.name, Options: e.optionNames(f)})
	}
	for _, h := range e.Highlights {
		path := document.Path{Name: e.title(h.Point) + " (" + h.Reason + ")"}
		for _, f := range run {
			path.Options = append(path.Options, e.bundles[h.Point][e.options[f.first].factor]-f.first)
		}
		box.Paths = append(box.Paths, path)
	}
	return document.Chart{Name: "morphological-box", Title: "Morphological box", Plot: box,
		Caption: "Each row lists the options of one factor. A line runs through the options of one highlighted scenario."}
}

func (p *Problem) label(a int) document.Label {
	return document.Label{Group: p.factorOf(a).name, Name: p.options[a].name}
}

func (e explanation) shareBlocks() []document.Block {
	runs := runsOf(e.factors, len(e.factors), mostBars)
	blocks := inParts(runs, e.shareChart)
	if table := e.settledTable(); table.Rows != nil {
		blocks = append(blocks, table)
	}
	return append(blocks, inParts(runs, e.presenceGrid)...)
}

func (e explanation) shareChart(run []factor) document.Chart {
	bars := document.Bars{
		Value:  document.Axis{Label: "Share of the scenarios", Percent: true},
		Series: make([]document.BarSeries, 1), Horizontal: true,
	}
	for _, a := range optionsOf(run) {
		bars.Categories = append(bars.Categories, e.label(a))
		bars.Series[0].Values = append(bars.Series[0].Values, e.share(a).Float64())
	}
	return document.Chart{Name: "option-shares", Title: "How often each option is chosen", Plot: bars,
		Caption: "The share of the " + noun.Count(len(e.bundles)) + " that have each option. " +
			"The shares of a factor add up to 100\u00a0%."}
}

// settledTable has no rows if every option is in some bundles and not in others.
func (e explanation) settledTable() document.Table {
	table := document.Table{Title: "Options that are always or never chosen",
		Columns: []document.Column{{Name: "Factor"}, {Name: "Chosen"}, {Name: "Options"}}}
	add := func(f factor, chosen string, options []string) {
		if options != nil {
			table.Rows = append(table.Rows, []document.Cell{document.Text(f.name), document.Text(chosen), listCell(options)})
		}
	}
	for _, f := range e.factors {
		var always, never []string
		for a := f.first; a < f.end; a++ {
			name := e.options[a].name
			switch {
			case slices.Contains(e.required, a):
				always = append(always, name+" (required)")
			case slices.Contains(e.forbidden, a):
				never = append(never, name+" (forbidden)")
			case e.counts[a] == len(e.bundles):
				always = append(always, name)
			case e.counts[a] == 0:
				never = append(never, name)
			}
		}
		add(f, "always", always)
		add(f, "never", never)
	}
	return table
}

func listCell(items []string) document.Cell {
	if items == nil {
		return document.Text("–")
	}
	return document.Text(strings.Join(items, ", "))
}

func (e explanation) presenceGrid(run []factor) document.Chart {
	grid := document.HeatMap{ColumnLabel: document.Capitalise(noun.One), Levels: []string{"chosen"}}
	for _, point := range e.Points {
		grid.Columns = append(grid.Columns, document.Label{Name: fmt.Sprint(point.ID)})
	}
	for _, a := range optionsOf(run) {
		if e.counts[a] == 0 {
			continue
		}
		row := make([]float64, len(e.bundles))
		for i, bundle := range e.bundles {
			if bundle[e.options[a].factor] != a {
				row[i] = math.NaN()
			}
		}
		grid.Rows, grid.Values = append(grid.Rows, e.label(a)), append(grid.Values, row)
	}
	return document.Chart{Name: "options-by-scenario", Title: "The options of each scenario", Plot: grid,
		Caption: "A column is a scenario, in the order of their numbers. Options that no scenario has are left out."}
}

func (e explanation) weakestTable() document.Table {
	table := document.Table{Title: "Weakest pairs of the highlighted scenarios",
		Columns: []document.Column{{Name: "Scenario"}, {Name: "Average rating"}, {Name: "Weakest pairs"}, {Name: "Rating"}}}
	if weak := e.rules.WeakRating; weak != nil {
		table.Columns = slices.Insert(table.Columns, 2,
			document.Column{Name: "Pairs rated " + document.FormatNumber(*weak) + " or lower"})
	}
	for _, h := range e.Highlights {
		f := e.profiles[h.Point]
		lead := []document.Cell{document.Text(e.title(h.Point) + " (" + h.Reason + ")"), averageCell(f)}
		if e.rules.WeakRating != nil {
			lead = append(lead, document.Int(f.weakCount))
		}
		for _, r := range f.weakest {
			table.Rows = append(table.Rows,
				append(slices.Clone(lead), document.Text(e.name(r.a)+" + "+e.name(r.b)), document.Number(e.rating(r))))
			clear(lead)
		}
	}
	return table
}

func averageCell(f profile) document.Cell {
	return document.Number(model.Float(math.Round(f.average.Float64()*100) / 100))
}

// tile is a part of the consistency matrix.
type tile struct{ rows, columns []factor }

// matrixBlocks show the lower half of the matrix, without its empty first rows and last columns.
func (p *Problem) matrixBlocks() []document.Block {
	var tiles []tile
	for _, columns := range runsOf(p.factors[:len(p.factors)-1], len(p.factors), tileColumns) {
		below := p.factors[p.options[columns[0].first].factor+1:]
		for _, rows := range runsOf(below, len(below), tileRows) {
			last := rows[len(rows)-1]
			rated := slices.DeleteFunc(slices.Clone(columns), func(f factor) bool { return f.first >= last.first })
			tiles = append(tiles, tile{rows, rated})
		}
	}
	return p.tiled(tiles, tile{p.factors[1:], p.factors[:len(p.factors)-1]}, p.heatMap)
}

// tiled draws a matrix in parts or, if those are too many, as one with only its factors named.
func (p *Problem) tiled(
	tiles []tile, all tile, draw func(t tile, label func(option int) document.Label) document.Chart,
) []document.Block {
	if len(tiles) <= mostTiles {
		return inParts(tiles, func(t tile) document.Chart { return draw(t, p.label) })
	}
	whole := draw(all, func(a int) document.Label { return document.Label{Group: p.factorOf(a).name} })
	whole.Caption += " The options are too many to name; results.xlsx has every rating."
	return []document.Block{whole}
}

func heatOf(t tile, label func(option int) document.Label, value func(row, column int) float64) document.HeatMap {
	heat, columns := document.HeatMap{Diverging: true}, optionsOf(t.columns)
	for _, b := range columns {
		heat.Columns = append(heat.Columns, label(b))
	}
	for _, a := range optionsOf(t.rows) {
		row := make([]float64, len(columns))
		for j, b := range columns {
			row[j] = value(a, b)
		}
		heat.Rows, heat.Values = append(heat.Rows, label(a)), append(heat.Values, row)
	}
	return heat
}

func (p *Problem) heatMap(t tile, label func(option int) document.Label) document.Chart {
	heat := heatOf(t, label, func(a, b int) float64 {
		if b >= p.factorOf(a).first {
			return math.NaN()
		}
		return p.ratings[a][b].Float64()
	})
	least, most := p.ratingSpan()
	heat.Value.Label, heat.Covers = "Rating", []float64{least.Float64(), most.Float64()}
	caption := "The rating of each pair of options: red where they do not go together, blue where they favour each other."
	if p.rules.Directed {
		caption += " Both directions are added up."
	}
	return document.Chart{Name: "consistency-matrix", Title: "Consistency matrix", Caption: caption, Plot: heat}
}

func (e explanation) similarityMap() document.Chart {
	plot := document.Scatter{Map: true}
	for number, c := range e.clusters {
		series := document.Series{Name: clusterName(number)}
		for _, i := range c.Members {
			mark := document.Mark{X: e.places[i][0], Y: e.places[i][1]}
			if i == c.Representative {
				mark.Label = e.title(i)
			}
			series.Marks = append(series.Marks, mark)
		}
		plot.Series = append(plot.Series, series)
	}
	return document.Chart{Name: "similarity-map", Title: "Similarity map", Plot: plot,
		Caption: "Scenarios lie close together where they share many options; the directions mean nothing. The " +
			"representatives are ringed."}
}

func (e explanation) clusterTable() document.Table {
	table := document.Table{Title: "The representative of each cluster",
		Columns: []document.Column{{Name: "Cluster"}, {Name: "Scenarios"}, {Name: "Representative"}}}
	for _, o := range e.Objectives {
		table.Columns = append(table.Columns, o.Column())
	}
	last, measure := "Average rating", func(i int) document.Cell { return averageCell(e.profiles[i]) }
	if e.rules.CrossImpact {
		last, measure = "Least lead", func(i int) document.Cell {
			return document.Number(hundredths(e.leastLead(e.bundles[i])))
		}
	}
	table.Columns = append(table.Columns, document.Column{Name: last})
	for number, c := range e.clusters {
		row := []document.Cell{document.Text(clusterName(number)), document.Int(len(c.Members)),
			document.Text(e.title(c.Representative))}
		for _, value := range e.Points[c.Representative].Values {
			row = append(row, document.Number(value))
		}
		table.Rows = append(table.Rows, append(row, measure(c.Representative)))
	}
	return table
}

func clusterName(index int) string { return fmt.Sprintf("Cluster %d", index+1) }

func (e explanation) clusterOptions() document.Table {
	table := document.Table{Title: "The options of the representatives", Columns: []document.Column{{Name: "Factor"}},
		Note: "The percentage is the share of the cluster's scenarios that have the same option."}
	for _, f := range e.factors {
		table.Rows = append(table.Rows, []document.Cell{document.Text(f.name)})
	}
	for number, c := range e.clusters {
		table.Columns = append(table.Columns, document.Column{Name: clusterName(number), Mixed: true})
		for f, a := range e.bundles[c.Representative] {
			share := document.FormatPercent(model.Int(int64(c.Counts[a])).Div(model.Int(int64(len(c.Members)))))
			table.Rows[f] = append(table.Rows[f], document.Text(e.options[a].name+" ("+share+")"))
		}
	}
	return table
}
