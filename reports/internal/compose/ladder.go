package compose

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/chart"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// mainView has the ladder's objectives, or else the first two.
func (f *front) mainView() view {
	if f.Ladder != nil {
		return view{f.Ladder.In, f.Ladder.Of}
	}
	return view{0, min(1, len(f.Objectives)-1)}
}

func (f *front) readLadder() {
	prices := f.saved.Prices
	if prices == nil || len(prices.Steps) == 0 {
		return
	}
	l := &report.Ladder{Of: f.saved.ObjectiveIndex(prices.Of), In: f.saved.ObjectiveIndex(prices.In)}
	l.Unit, l.Scale = document.PriceUnit(f.Objectives[l.Of].Unit, f.Objectives[l.In].Unit)
	for i, saved := range prices.Steps {
		step := report.Step{Point: saved.Point - 1, From: saved.From.Mul(l.Scale)}
		if saved.To != nil {
			step.To = new(saved.To.Mul(l.Scale))
		}
		if i > 0 {
			step.Changes = f.change(&f.Points[l.Steps[i-1].Point], &f.Points[step.Point]).Items
		}
		if f.Today != nil {
			step.FromToday = f.change(f.Today, &f.Points[step.Point]).Items
		}
		l.Steps = append(l.Steps, step)
	}
	f.Ladder = l
	l.Ceiling = f.ceiling()
}

// saving returns what a step of the ladder gains in the priced objective over an earlier step.
func (f *front) saving(from, to int) model.Number {
	steps := f.Ladder.Steps
	return f.gain(f.Ladder.Of, f.Points[steps[from].Point].Values, f.Points[steps[to].Point].Values)
}

// ceiling returns the highest price of a step that leaves the cheaper steps visible on one scale:
// a few times the price by which half of all savings are had.
func (f *front) ceiling() model.Number {
	steps := f.Ladder.Steps
	half := f.saving(0, len(steps)-1).Div(model.Int(2))
	median := 0
	for f.saving(0, median).Cmp(half) < 0 {
		median++
	}
	// Nor may the first step vanish.
	limit := steps[median].From.Mul(model.Int(5))
	if len(steps) > 2 {
		limit = slices.MinFunc([]model.Number{limit, steps[2].From.Mul(model.Int(25))}, model.Number.Cmp)
	}
	if limit.Sign() == 0 {
		return model.Int(1)
	}
	return slices.MinFunc([]model.Number{limit, steps[len(steps)-1].From}, model.Number.Cmp)
}

// plausibleCarbonPrice is above any carbon tax, and near the higher estimates of the damage done.
const plausibleCarbonPrice = 500

var majorCurrencies = []string{"EUR", "€", "USD", "$", "GBP", "£", "CHF"}

// plausible returns the highest price that the first page considers.
func (f *front) plausible() model.Number {
	of, in := f.Objectives[f.Ladder.Of], f.Objectives[f.Ladder.In]
	bulk, _ := document.InBulk(of.Unit)
	carbon := strings.Contains(strings.ToUpper(of.Name), "CO2") || strings.Contains(of.Name, "CO₂")
	if carbon && (bulk == "t" || strings.HasPrefix(bulk, "t ")) && slices.Contains(majorCurrencies, in.Unit) {
		return model.Int(plausibleCarbonPrice)
	}
	return f.Ladder.Ceiling
}

// mostSteps is how many steps of the ladder the first page shows.
const mostSteps = 3

// mainSteps returns the first step and those at plausible prices that save most, in their order.
func (f *front) mainSteps(most int) []int {
	var steps []int
	for i := 1; i < len(f.Ladder.Steps) && f.Ladder.Steps[i].From.Cmp(f.plausible()) <= 0; i++ {
		steps = append(steps, i)
	}
	slices.SortStableFunc(steps, func(a, b int) int { return f.saving(b-1, b).Cmp(f.saving(a-1, a)) })
	steps = append(steps[:min(most-1, len(steps))], 0)
	slices.Sort(steps)
	return steps
}

// price writes a price of the ladder for a sentence.
func (f *front) price(n model.Number) string {
	return document.FormatAmount(document.Rounded(n, 3), f.Ladder.Unit)
}

func (f *front) ladderFindings() []string {
	l := f.Ladder
	if l == nil || len(f.Points) == 1 {
		return nil
	}
	of := f.Objectives[l.Of]
	first := f.name(l.Steps[0].Point)
	if len(l.Steps) == 1 {
		return []string{f.say("Whatever the price of %s, %s is the best in %s with that price counted in.",
			of.Name, first, f.Objectives[l.In].Name)}
	}
	finding := f.say("With a price on %s, %s stays best up to %s.", of.Name, first, f.price(*l.Steps[0].To))
	if l.Steps[0].From.Sign() > 0 {
		finding = f.say("With a price on %s, %s is best from %s to %s.", of.Name, first,
			f.price(l.Steps[0].From), f.price(*l.Steps[0].To))
	}
	last := max(1, slices.Max(f.mainSteps(mostSteps)))
	moved := changeOf(of, pickBySense(of, f.saving(0, last).Neg(), f.saving(0, last)), false)
	return []string{finding + f.say(" At %s, %s takes over, with %s %s than %s.",
		f.price(l.Steps[last].From), f.name(l.Steps[last].Point), moved, of.Name, first)}
}

func (f *front) priceSection() document.Section {
	l := f.Ladder
	if l == nil {
		return document.Section{}
	}
	of, in := f.Objectives[l.Of], f.Objectives[l.In]
	text := f.say("Suppose that %s has a price, such as a tax or an internal charge, which counts towards %s. "+
		"Then one {plan} is best at each price. As the price rises, the best {plan} changes in steps: a ladder. "+
		"A step is worth taking once the price is above what the step costs for each unit that it gains.", of.Name, in.Name)
	if len(f.Objectives) > 2 {
		text += " The other objectives only break ties here."
	}
	s := document.Section{Title: "The price of " + of.Name, Blocks: []document.Block{document.Paragraph(text)}}
	if len(l.Steps) > 1 {
		s.Blocks = append(s.Blocks, f.abatementChart())
	}
	s.Blocks = append(s.Blocks, f.ladderTable())
	return s
}

func (f *front) abatementChart() document.Chart {
	l := f.Ladder
	of := f.Objectives[l.Of]
	bulk, size := document.InBulk(of.Unit)
	gained, first := pickBySense(of, "saved", "gained"), &f.Points[l.Steps[0].Point]
	plot := chart.Abatement{
		X: document.Axis{Label: document.WithUnit(f.say("%s %s beyond %s", document.Capitalise(of.Name), gained,
			f.name(l.Steps[0].Point)), bulk)},
		Y: document.Axis{Label: document.WithUnit("Price", l.Unit)}, Ceiling: l.Ceiling.Float64(),
	}
	caption := f.say(
		"Each bar is a step of the ladder, with the number of the {plan} that it leads to. It is as wide as the %s "+
			"%s and as high as its price. The curve starts from %s, which has the %s.",
		of.Name, gained, f.name(l.Steps[0].Point), superlative(f.Objectives[l.In]))
	for i := 1; i < len(l.Steps); i++ {
		step, saving := l.Steps[i], f.saving(i-1, i)
		plot.Bars = append(plot.Bars, chart.AbatementBar{
			Width: saving.Div(size).Float64(), Height: step.From.Float64(), Tag: strconv.Itoa(f.Points[step.Point].ID),
			Figures: document.FormatRough(document.Rounded(saving, 3), of.Unit) + " at " + f.price(step.From),
			Label:   itemList(step.Changes, 3),
		})
	}
	if l.Steps[len(l.Steps)-1].From.Cmp(l.Ceiling) > 0 {
		caption += " Grey bars are cut off: their prices are higher than the scale."
	}
	if f.Today != nil {
		plot.Marks = []document.Mark{{X: f.gain(l.Of, first.Values, f.Today.Values).Div(size).Float64(), Label: "Today"}}
	}
	title := pickBySense(of, "Abatement cost curve: what it costs to save ", "What it costs to gain ") + of.Name
	return document.Chart{Name: "abatement", Title: title, Caption: caption, Plot: plot}
}

// itemList joins the items of a change, which may hold commas.
func itemList(items []string, most int) string {
	if len(items) > most+1 {
		return strings.Join(items[:most], "; ") + "; and " + count(len(items)-most) + " more changes"
	}
	return strings.Join(items, "; ")
}

func (f *front) ladderTable() document.Table {
	t, steps := f.LadderTable(f.noun), f.Ladder.Steps
	t.Title, t.Note = "The price ladder", f.say("At the price where two rows meet, both {plans} are equally good.")
	t.Columns[1].Mixed, t.Columns[2].Mixed = true, true
	for _, row := range t.Rows {
		row[1].Number, row[2].Number = document.Rounded(row[1].Number, 5), document.Rounded(row[2].Number, 5)
	}
	addColumn(&t, document.Column{Name: "Change from the row above"}, func(i int) document.Cell {
		if i == 0 {
			return document.Text(cmp.Or(f.shortSummary(steps[0].Point), "the start"))
		}
		return document.Text(itemList(steps[i].Changes, 8))
	})
	return t
}

// change tells the way from one point to another, in the domain's words or else by the decisions that differ.
func (f *front) change(from, to *report.Point) document.Change {
	if f.canChange(from, to) {
		return f.changer.Change(from.Solution, to.Solution)
	}
	before := map[string]document.Cell{}
	for _, d := range from.Cells {
		before[d.Name] = d.Value
	}
	// What begins or ends comes before what only changes its amount.
	var begun, ended, moved []string
	for _, d := range to.Cells {
		old, had := before[d.Name]
		delete(before, d.Name)
		switch {
		case !had && (d.Value.String() == "1" || d.Value.String() == "yes"):
			begun = append(begun, "with "+d.Name)
		case !had:
			begun = append(begun, d.Name+": "+d.Value.String())
		case old.String() != d.Value.String():
			moved = append(moved, d.Name+": "+d.Value.String()+" instead of "+old.String())
		}
	}
	for _, d := range from.Cells {
		if _, gone := before[d.Name]; gone {
			ended = append(ended, "without "+d.Name)
		}
	}
	items := slices.Concat(begun, ended, moved)
	return document.Change{Items: items, Brief: itemList(items, mostItems)}
}

func (f *front) canChange(from, to *report.Point) bool {
	return f.changer != nil && from.Solution != nil && to.Solution != nil
}
