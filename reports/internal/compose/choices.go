package compose

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// option is a point that the first page sets against today, with the reason for it.
type option struct {
	point int
	why   string
}

// choices returns the main steps of the ladder, or else the highlights, with the advised and the
// steadiest points.
func (f *front) choices() []option {
	var options []option
	add := func(point int, why string) {
		if point >= 0 && !slices.ContainsFunc(options, func(o option) bool { return o.point == point }) {
			options = append(options, option{point, why})
		}
	}
	steady := f.steadyOptions()
	if f.Ladder != nil {
		main := f.mainSteps(mostSteps - len(steady)/2) // two further rows cost the ladder one
		for i, step := range f.Ladder.Steps {
			if slices.Contains(main, i) || step.Point == f.first {
				add(step.Point, f.priceRange(i))
			}
		}
	} else {
		for _, h := range f.highlights {
			add(h.Point, h.Reason)
		}
	}
	v := f.mainView()
	add(f.first, superlative(f.Objectives[v.x])+" at today's "+f.Objectives[v.y].Name)
	add(f.level, f.levelName())
	for _, o := range steady {
		add(o.point, o.why)
		at := slices.IndexFunc(options, func(other option) bool { return other.point == o.point })
		if !strings.HasSuffix(options[at].why, o.why) {
			options[at].why += ", " + o.why
		}
	}
	slices.SortStableFunc(options, func(a, b option) int {
		return f.gain(v.x, f.Points[a.point].Values, f.Points[b.point].Values).Sign()
	})
	return options
}

// priceRange returns "best at 146 to 246 EUR/t".
func (f *front) priceRange(step int) string {
	s := f.Ladder.Steps[step]
	switch {
	case s.To == nil && s.From.Sign() == 0:
		return "best at any price"
	case s.To == nil:
		return "best from " + f.price(s.From)
	}
	return "best at " + document.FormatNumber(document.Rounded(s.From, 3)) + " to " + f.price(*s.To)
}

// changeColumns head the cells of changeCells.
func (f *front) changeColumns(c document.Change) []document.Column {
	saving, periods := "Saving", "periods"
	if c.Yearly {
		saving, periods = "Yearly saving", "years"
	}
	return []document.Column{
		{Name: "Investment", Unit: c.Currency}, {Name: saving, Unit: c.Currency},
		{Name: "Payback", Unit: periods, Mixed: true},
	}
}

func changeCells(c document.Change) []document.Cell {
	var payback document.Cell
	if time, pays := c.Payback(); pays {
		payback = document.Number(document.Rounded(time, 2))
	}
	return []document.Cell{document.Number(document.Rounded(c.Investment, 3)),
		document.Number(document.Rounded(c.Saving, 3)), payback}
}

const savingNote = "The saving is in running costs, before any charge for the investment. Without one there is no " +
	"payback."

// gainColumn heads what gainCell shows.
func (f *front) gainColumn(objective int) document.Column {
	o := f.Objectives[objective]
	bulk, _ := document.InBulk(o.Unit)
	return document.Column{Name: document.Capitalise(o.Name) + pickBySense(o, " saved", " gained"), Unit: bulk,
		Mixed: true}
}

func (f *front) gainCell(objective int, gain model.Number) document.Cell {
	_, size := document.InBulk(f.Objectives[objective].Unit)
	return document.Number(document.Rounded(gain.Div(size), 3))
}

// choiceTable sets the choices against today.
func (f *front) choiceTable() document.Table {
	v, options := f.mainView(), f.choices()
	valued := f.canChange(f.Today, &f.Points[options[0].point])
	unit, _ := document.PriceUnit(f.Objectives[v.y].Unit, f.Objectives[v.x].Unit)
	t := document.Table{Title: "The choices, set against today",
		Columns: append(f.idColumn("{Plan}"), report.Columns("Why")...)}
	if valued {
		t.Columns, t.Note = append(t.Columns, f.changeColumns(f.change(f.Today, &f.Points[options[0].point]))...), savingNote
		t.Columns[len(t.Columns)-1].Mixed = false // whole plans pay back alike, so they can share their decimals
	} else if v.x != v.y {
		t.Columns = append(t.Columns, f.gainColumn(v.x))
	}
	t.Columns = append(t.Columns, f.gainColumn(v.y))
	if v.x != v.y {
		t.Columns = append(t.Columns,
			document.Column{Name: "Net " + f.Objectives[v.x].Name + " of that", Unit: unit, Mixed: true})
		t.Note += f.say(" Net %s is the whole change in %[1]s for each unit gained: below 0, the {plan} pays for itself.",
			f.Objectives[v.x].Name)
	}
	if f.Ladder != nil && f.Ladder.Steps[len(f.Ladder.Steps)-1].From.Cmp(f.plausible()) > 0 {
		t.Note += f.say(" Prices of %s above %s are left to the full ladder.", f.Objectives[v.y].Name, f.price(f.plausible()))
	}
	t.Columns, t.Note = append(t.Columns, report.Columns("Changes from today")...), strings.TrimSpace(t.Note)

	for i, o := range options {
		p := &f.Points[o.point]
		change, row := f.change(f.Today, p), []document.Cell{document.Int(p.ID), document.Text(o.why)}
		if valued {
			row = append(row, changeCells(change)...)
		} else if v.x != v.y {
			row = append(row, f.gainCell(v.x, f.gain(v.x, f.Today.Values, p.Values)))
		}
		row = append(row, f.gainCell(v.y, f.gain(v.y, f.Today.Values, p.Values)))
		if v.x != v.y {
			row = append(row, f.rateCell(f.Today.Values, p.Values))
		}
		text := cmp.Or(change.Brief, itemList(change.Items, mostItems), "none")
		if i > 0 {
			// Through the row above, where that is shorter.
			before := &f.Points[options[i-1].point]
			if further := f.change(before, p); len(further.Items) > 0 && 2*len(further.Items) < len(change.Items) {
				text = f.say("as {plan} %d, and then %s", before.ID, itemList(further.Items, mostItems))
				if valued && len(text) > oneLine && further.Brief != "" {
					text = f.say("as {plan} %d, but %s", before.ID, further.Brief)
				}
			}
		}
		row = append(row, document.Text(text))
		if o.point == f.first {
			row = document.Strong(row...)
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

const (
	// mostItems is how many changes the first page lists for a point.
	mostItems = 12
	// oneLine is about how many letters a table has across the page.
	oneLine = 115
)

// stageSection lists the way to the advised point, change by change.
func (f *front) stageSection() document.Section {
	if len(f.stages) < 2 {
		return document.Section{}
	}
	v := f.mainView()
	effect := func(c document.Change) document.Cell {
		o := f.Objectives[v.y]
		return f.gainCell(v.y, pickBySense(o, c.Effects[o.Name].Neg(), c.Effects[o.Name]))
	}
	t := document.Table{
		Title: f.say("From today to %s, the best paying change first", f.name(f.first)),
		Columns: slices.Concat(report.Columns("Order", "Change"), f.changeColumns(f.stages[0]),
			[]document.Column{f.gainColumn(v.y)}),
		Note: "Each change is valued with those above it already made. One waits if it would need units that are " +
			"of no use later. " + savingNote,
	}
	for i, stage := range f.stages {
		row := []document.Cell{document.Int(i + 1), document.Text(itemList(stage.Items, mostItems))}
		t.Rows = append(t.Rows, slices.Concat(row, changeCells(stage), []document.Cell{effect(stage)}))
	}
	whole := f.change(f.Today, &f.Points[f.first])
	total := slices.Concat([]document.Cell{{}, document.Text("All together")}, changeCells(whole),
		[]document.Cell{effect(whole)})
	t.Rows = append(t.Rows, document.Strong(total...))
	return document.Section{Title: "What to change first", Blocks: []document.Block{t}}
}
