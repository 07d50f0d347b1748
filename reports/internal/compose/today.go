package compose

import (
	"cmp"
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/report"
	"github.com/ecofront/ecofront/reports/result"
)

func (f *front) readToday() error {
	today := f.saved.Today
	if today == nil {
		return nil
	}
	f.Today = &report.Point{Point: result.Point{Values: today.Values, Decisions: today.Decisions, Risk: today.Risk}}
	f.Today.Cells = asColumns(today.Decisions)
	if f.domain == nil || today.Solution == nil {
		return nil
	}
	solution, err := result.Resolver(f.domain.Model())(today.Solution)
	if err == nil {
		f.Today.Solution, f.Today.Summary = solution, f.domain.Summary(solution)
	}
	return err
}

// advise picks the two points that the first page is about. Among those that are no worse than today
// in the main view, level is the best in its second objective. First is the best in its first, unless a
// step of the ladder at a plausible price is among them: that gains far more for a little more.
func (f *front) advise() {
	if f.Today == nil {
		return
	}
	v := f.mainView()
	better := func(a, b []model.Number, first, second int) bool {
		return cmp.Or(f.gain(first, b, a).Sign(), f.gain(second, b, a).Sign()) > 0
	}
	for n, p := range f.Points {
		x, y := f.gain(v.x, f.Today.Values, p.Values).Sign(), f.gain(v.y, f.Today.Values, p.Values).Sign()
		if x < 0 || y < 0 || x+y == 0 {
			continue
		}
		if f.first < 0 || better(p.Values, f.Points[f.first].Values, v.x, v.y) {
			f.first = n
		}
		if y > 0 && v.x != v.y && (f.level < 0 || better(p.Values, f.Points[f.level].Values, v.y, v.x)) {
			f.level = n
		}
	}
	if f.Ladder != nil {
		for _, step := range f.Ladder.Steps {
			if step.From.Cmp(f.plausible()) <= 0 && f.BeatsToday(f.Points[step.Point]) {
				f.first = step.Point
				break
			}
		}
	}
	if f.first >= 0 && f.canChange(f.Today, &f.Points[f.first]) {
		f.stages = f.changer.Stages(f.Today.Solution, f.Points[f.first].Solution)
	}
}

// levelName returns "lowest CO2e at today's cost".
func (f *front) levelName() string {
	v := f.mainView()
	return superlative(f.Objectives[v.y]) + " at today's " + f.Objectives[v.x].Name
}

func (f *front) todayFindings() []string {
	return lo.Compact([]string{f.standingFinding(), f.firstFinding(), f.stageFinding(), f.levelFinding()})
}

// period returns " a year" where the objectives are for one.
func (f *front) period() string {
	if f.change(f.Today, &f.Points[0]).Yearly {
		return " a year"
	}
	return ""
}

func (f *front) standingFinding() string {
	finding := f.say("Today's {plan} has %s%s.", valuesOf(f.Objectives, f.Today.Values), f.period())
	in := f.Objectives[0].Name
	if len(f.Objectives) > 1 {
		in = allObjectives(f.Objectives)
	}
	beating := lo.CountBy(f.Points, f.BeatsToday)
	among := "of the " + f.noun.Count(len(f.Points)) + lo.Ternary(f.whole(), " on the front", " shown")
	switch {
	case len(f.Points) == 1 && beating == 1:
		return finding + f.say(" {Plan} 1 beats it.")
	case beating > 0:
		return finding + f.say(" %s %s %s it: at least as good in %s.", count(beating), among,
			agree(beating, "beats", "beat"), in)
	case slices.ContainsFunc(f.Points, func(p report.Point) bool { return f.differences(f.Today.Values, p.Values) == "" }):
		return finding + " It is on the front itself."
	}
	return finding + f.say(" None %s beats it in %s. Today is valued as it is, whatever the study's rules and limits.",
		among, in)
}

func (f *front) firstFinding() string {
	if f.first < 0 {
		return ""
	}
	p := &f.Points[f.first]
	finding, gains := "The first to consider is "+f.name(f.first), f.differences(f.Today.Values, p.Values)
	if !f.canChange(f.Today, p) {
		return finding + ", with " + gains + " than today."
	}
	return finding + ". It " + terms(f.change(f.Today, p)) + ". With the investment counted in, it has " + gains +
		f.period() + " than today."
}

// terms returns "takes an investment of 100 EUR, saves 50 EUR a year in running costs and pays back in 2 years".
func terms(c document.Change) string {
	parts := []string{"needs no investment"}
	if c.Investment.Sign() > 0 {
		parts[0] = "takes an investment of " + document.FormatRough(c.Investment, c.Currency)
	}
	amount, one, many := document.FormatRough(c.Saving.Abs(), c.Currency), "period", "periods"
	if c.Yearly {
		amount, one, many = amount+" a year", "year", "years"
	}
	switch c.Saving.Sign() {
	case 1:
		parts = append(parts, "saves "+amount+" in running costs")
	case -1:
		parts = append(parts, "adds "+amount+" to running costs")
	}
	if payback, pays := c.Payback(); pays && payback.Sign() > 0 {
		time := document.Rounded(payback, 2)
		if time.Cmp(model.Int(1)) == 0 {
			many = one
		}
		parts = append(parts, "pays back in "+document.FormatAmount(time, many))
	}
	return document.Enumerate(parts, len(parts))
}

func (f *front) stageFinding() string {
	if len(f.stages) == 0 {
		return ""
	}
	if len(f.stages) == 1 {
		return "What to change: " + itemList(f.stages[0].Items, 6) + "."
	}
	stage := f.firstStages()
	finding := "Change first what pays back soonest: " + itemList(stage.Items, 3) + ". That " + terms(stage)
	if v := f.mainView(); v.x != v.y && stage.Effects[f.Objectives[v.y].Name].Sign() != 0 {
		y := f.Objectives[v.y]
		finding += ", with " + changeOf(y, stage.Effects[y.Name], false) + " " + y.Name
	}
	return finding + "."
}

// firstStages joins the first few stages, until they bring a tenth of the whole saving.
func (f *front) firstStages() document.Change {
	const most = 3
	enough := f.change(f.Today, &f.Points[f.first]).Saving.Div(model.Int(10))
	sum := document.Change{Currency: f.stages[0].Currency, Yearly: f.stages[0].Yearly, Effects: map[string]model.Number{}}
	for i, stage := range f.stages[:min(most, len(f.stages)-1)] {
		if i > 0 && (sum.Saving.Cmp(enough) >= 0 || stage.Saving.Sign() <= 0) {
			break
		}
		sum.Items = append(sum.Items, stage.Items...)
		sum.Investment, sum.Saving = sum.Investment.Add(stage.Investment), sum.Saving.Add(stage.Saving)
		for name, effect := range stage.Effects {
			sum.Effects[name] = sum.Effects[name].Add(effect)
		}
	}
	return sum
}

func (f *front) levelFinding() string {
	v := f.mainView()
	x, y := f.Objectives[v.x], f.Objectives[v.y]
	without := f.say("Without %s %s, %s", pickBySense(x, "raising", "lowering"), x.Name, y.Name)
	verb := pickBySense(y, "fall", "rise")
	switch {
	case f.level < 0 && v.x != v.y && f.whole():
		return without + " cannot " + verb + "."
	case f.level < 0:
		return ""
	}
	p := &f.Points[f.level]
	gain := f.gain(v.y, f.Today.Values, p.Values)
	size := document.FormatRough(gain, y.Unit) + f.period()
	if hasPercentage(f.Today.Values[v.y], p.Values[v.y]) {
		size = document.FormatPercent(gain.Div(f.Today.Values[v.y])) + " (" + size + ")"
	}
	if !f.whole() {
		size = "at least " + size
	}
	return f.say("%s can %s by %s, with %s.", without, verb, size, f.name(f.level))
}

func (f *front) todayChart() *document.Chart {
	v := f.mainView()
	x, y := f.Objectives[v.x], f.Objectives[v.y]
	today := v.mark(f.Today.Values)
	today.Label = "Today"
	labels := document.Series{Style: document.Labels}
	for _, c := range f.choices() {
		mark := v.mark(f.Points[c.point].Values)
		mark.Label = f.noun.Name(f.Points[c.point].ID)
		labels.Marks = append(labels.Marks, mark)
	}
	for _, h := range f.highlights {
		mark := v.mark(f.Points[h.Point].Values)
		labels.Marks = slices.DeleteFunc(labels.Marks, func(m document.Mark) bool { return m.X == mark.X && m.Y == mark.Y })
		mark.Label = f.label(h)
		labels.Marks = append(labels.Marks, mark)
	}
	c := &document.Chart{
		Name: "front", Title: f.say("Today and the {plans} worth considering: %s against %s", y.Name, x.Name),
		Caption: f.say("Each marker is one {plan}; the best corner is the %s.", f.bestCorner(v)),
		Plot: f.scatter(v,
			document.Series{Name: f.say("{Plans} that beat today's"), Marks: f.marks(v, f.BeatsToday)},
			document.Series{Name: "Today", Marks: []document.Mark{today}},
			document.Series{
				Name: f.say("Other {plans}"), Style: document.Backdrop,
				Marks: f.marks(v, func(p report.Point) bool { return !f.BeatsToday(p) }),
			}, labels),
	}
	if len(f.Objectives) > 2 {
		c.Name = "today"
		c.Caption += f.say(" To beat today's, a {plan} must also be no worse in the objectives not drawn.")
	}
	if !f.complete() {
		c.Title += " (so far)"
	}
	return c
}
