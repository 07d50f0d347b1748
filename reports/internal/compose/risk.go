package compose

// These sentences are for a reader who knows neither percentiles nor regret.

import (
	"slices"
	"strings"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

var drawNoun = document.Noun{One: "draw", Many: "draws"}

// steadiest returns the index of the steadiest point, or -1 where nothing was drawn.
func (f *front) steadiest() int {
	if !f.saved.HasRisk() {
		return -1
	}
	return f.saved.Uncertainty.Steadiest - 1
}

// readRisks highlights the steadiest points after all others, which were chosen before anything was drawn.
func (f *front) readRisks() {
	n := f.steadiest()
	if n < 0 {
		return
	}
	exact := f.saved.LargestRegret()
	largest := func(r *result.Risk) model.Number { return document.Rounded(exact(r), 6) }
	for i, p := range f.Points {
		if p.Risk != nil {
			f.Points[i].LargestRegret = largest(p.Risk)
		}
	}
	if f.saved.RiskOf(0) != nil {
		f.Today.LargestRegret = largest(f.Today.Risk)
	}
	for _, o := range f.steadyOptions() {
		if at := slices.IndexFunc(f.highlights, func(h document.Highlight) bool { return h.Point == o.point }); at >= 0 {
			f.highlights[at].Reason += ", " + o.why
		} else {
			f.highlights = append(f.highlights, document.Highlight{Point: o.point, Reason: o.why})
		}
	}
	slices.SortFunc(f.highlights, func(a, b document.Highlight) int { return a.Point - b.Point })
}

// steadyOptions returns the steadiest point, and the one to fall back on where that often does not hold.
func (f *front) steadyOptions() []option {
	n := f.steadiest()
	if n < 0 || len(f.Points) == 1 {
		return nil
	}
	options := []option{{n, "steadiest"}}
	if id := f.saved.Uncertainty.SteadiestHolding; id > 0 {
		_, kept := f.breach(f.Points[n].Risk)
		options = append(options, option{id - 1, "steadiest " + kept})
	}
	return options
}

// addRiskFindings puts them on the first page, in place of the finding that its table repeats.
func (f *front) addRiskFindings() {
	findings := f.riskFindings(lo.Ternary(f.choiceCount > 1, f.nameWithValues, f.name))
	if findings == nil {
		return
	}
	repeated := []string{f.moveFinding()}
	if f.Today != nil {
		repeated = f.ladderFindings()
	}
	f.moreFindings = slices.Concat(lo.Intersect(f.mainFindings, repeated), f.moreFindings)
	f.mainFindings = append(lo.Without(f.mainFindings, repeated...), findings...)
}

// nameWithValues is for a point that the table on the first page lacks.
func (f *front) nameWithValues(point int) string { return f.name(point) + " (" + f.values(point) + ")" }

// riskFindings introduce each point by name.
func (f *front) riskFindings(name func(point int) string) []string {
	if !f.saved.HasRisk() {
		return nil
	}
	draws := f.saved.Uncertainty.Draws
	lead := "What if the figures are wrong? In " + count(draws) + agree(draws, " random draw", " random draws") +
		" from the ranges that the author assumed, "
	switch advised := f.first >= 0 && f.Points[f.first].Risk != nil; {
	case advised && len(f.Points) == 1:
		return []string{lead + f.advisedRisk(name)}
	case advised:
		return []string{lead + f.advisedRisk(name), document.Capitalise(f.steadiestFinding(name))}
	case len(f.Points) == 1:
		return []string{lead + f.say("{plan} 1 has %s (nine draws in ten).", f.ranges(f.Points[0].Risk)) + f.breaking(0)}
	}
	return []string{lead + f.steadiestFinding(name)}
}

// howOften returns "every time" or "93 % of the time".
func howOften(share model.Number) string {
	switch {
	case share.Sign() == 0:
		return "in no draw"
	case share.IsInt():
		return "every time"
	}
	return document.FormatPercent(share) + " of the time"
}

func (f *front) advisedRisk(name func(int) string) string {
	r := f.Points[f.first].Risk
	finding := name(f.first) + " beats today's " + howOften(lo.FromPtr(r.BeatsToday))
	payback, periods := r.Payback, lo.Ternary(f.period() == "", "periods", "years")
	switch {
	case payback == nil || payback.High != nil && payback.High.Sign() == 0:
	case payback.Low == nil:
		finding += ", and hardly ever pays back"
	case payback.High == nil:
		best := &result.Payback{Low: payback.Low, High: payback.Low}
		finding += f.say(". With luck it pays back in %s %s, and without it never", best, periods)
	default:
		finding += f.say(" and pays back in %s %s (nine draws in ten)", payback, periods)
	}
	return finding + "." + f.breaking(f.first)
}

// breach says what it means that a point does not hold, in general if its risk is nil, and what it
// means that one does.
func (f *front) breach(r *result.Risk) (broken, kept string) {
	switch {
	case f.domain == nil:
		return "breaks a constraint", "within the constraints"
	case f.changer == nil:
		return "breaks a rule", "within the rules"
	case r != nil && r.FurtherMachine.Sign() == 0:
		return "breaks a limit", "within the limits"
	case r != nil && onlyShort(r):
		return "needs a further machine", "with enough capacity"
	}
	return "needs a further machine or breaks a limit", "within capacity and limits"
}

// onlyShort reports whether a further machine is needed in every draw in which a point does not hold.
func onlyShort(r *result.Risk) bool {
	return r.FurtherMachine.Add(r.Holds).Cmp(model.Float(1-1e-9)) > 0
}

// breaking returns a further sentence, unless the point always holds.
func (f *front) breaking(point int) string {
	r := f.Points[point].Risk
	share := model.Int(1).Sub(r.Holds)
	if share.Sign() == 0 {
		return ""
	}
	broken, _ := f.breach(r)
	sentence := " It " + broken + " " + howOften(share)
	if r.Breaks != "" && !onlyShort(r) {
		return sentence + ", above all " + quoted(r.Breaks) + "."
	}
	if d := f.saved.Uncertainty.Demand; d != nil {
		line, _ := lo.Find(d.Lines, func(l result.DemandLine) bool { return l.Point == point+1 })
		if line.Capacity != nil {
			sentence += ": a demand above " + document.FormatAmount(*line.Capacity, d.Unit) + " is too much for its " +
				line.Bottleneck
		}
	}
	return sentence + "."
}

// steadiestFinding begins in lower case.
func (f *front) steadiestFinding(name func(int) string) string {
	n := f.steadiest()
	r := f.Points[n].Risk
	among := lo.Ternary(f.saved.Uncertainty.Within == nil, "", " on a short list of "+count(len(f.saved.BySteadiness())))
	finding := f.say("the steadiest choice%s is %s: ", among, name(n))
	var gaps []string
	for i, o := range f.Objectives {
		if r.Regret[i].Sign() > 0 {
			gaps = append(gaps, document.FormatRough(threeDigits(r.Regret[i]), o.Unit)+" in "+o.Name)
		}
	}
	switch last := len(gaps) - 1; {
	case last < 0:
		finding += f.say("seldom does another {plan} do better.")
	case last < mostSpelledOut:
		finding += f.say("seldom is another {plan} better by more than %s.",
			strings.TrimPrefix(strings.Join(gaps[:last], ", ")+" or "+gaps[last], " or "))
	default:
		finding += "it stays nearest to the best in " + allObjectives(f.Objectives) + "."
	}
	if n != f.first && r.BeatsToday != nil && r.BeatsToday.Cmp(model.Int(1)) < 0 {
		finding += " It beats today's " + howOften(*r.BeatsToday) + "."
	}
	switch breaking := f.breaking(n); {
	case n == f.first:
	case breaking != "" && f.first >= 0 && f.Points[f.first].Risk != nil && breaking == f.breaking(f.first):
		broken, _ := f.breach(r)
		finding += " It " + broken + " as often as " + f.name(f.first) + "."
	default:
		finding += breaking
	}
	for _, o := range f.steadyOptions()[1:] {
		finding += " " + document.Capitalise(name(o.point)) + " is the " + o.why
		if holds := f.Points[o.point].Risk.Holds; !holds.IsInt() {
			finding += " (" + howOften(holds) + ")"
		}
		finding += "."
	}
	return finding
}

// threeDigits rounds also before the point, since a draw knows no more.
func threeDigits(n model.Number) model.Number {
	scale := model.Int(1)
	for n.Abs().Cmp(scale.Mul(model.Int(1000))) >= 0 {
		scale = scale.Mul(model.Int(10))
	}
	return document.Rounded(n.Div(scale), 3).Mul(scale)
}

// ranges returns "cost 900 to 1,100 EUR and time 30 min".
func (f *front) ranges(r *result.Risk) string {
	var parts []string
	for i, o := range f.Objectives {
		parts = append(parts, o.Name+" "+spanText(r.Low[i], r.High[i])+lo.Ternary(o.Unit == "", "", "\u00a0"+o.Unit))
	}
	return document.Enumerate(parts, 10)
}

// spanText rounds both ends to the third digit of their distance.
func spanText(low, high model.Number) string {
	if low.Cmp(high) == 0 {
		return document.FormatRough(low, "")
	}
	step := model.Int(1)
	for ten := model.Int(10); high.Sub(low).Cmp(step.Mul(model.Int(100))) < 0; {
		step = step.Div(ten)
	}
	for ten := model.Int(10); high.Sub(low).Cmp(step.Mul(model.Int(1000))) >= 0; {
		step = step.Mul(ten)
	}
	places, _ := step.Decimals()
	text := func(n model.Number) string {
		return document.FormatFixed(n.Div(step).Add(model.Float(0.5)).Floor().Mul(step), places)
	}
	return text(low) + "\u00a0to\u00a0" + text(high)
}

// riskNotice warns where fewer draws were made than asked.
func (f *front) riskNotice() string {
	switch u := f.saved.Uncertainty; {
	case u == nil || u.Draws == u.Asked && u.Swings != nil:
		return ""
	case u.Draws == u.Asked:
		return "The run was stopped before it found which of the uncertain figures matter most."
	case u.Draws == 0:
		return "The run ended before the uncertain figures were drawn, so nothing is said about them."
	default:
		return f.say("The run was stopped after %s of the %s, so what is said about uncertain figures is rougher than asked.",
			count(u.Draws), drawNoun.Count(u.Asked))
	}
}

// riskFindings tell of the first case that is told in full, and has draws.
func (s *study) riskFindings() []string {
	for _, f := range s.detailed {
		if findings := f.riskFindings(f.nameWithValues); findings != nil {
			return []string{"Case " + quoted(f.Name) + ": " + strings.Join(findings, " ")}
		}
	}
	return nil
}

func (s *study) riskNotices() []string {
	short := where(s.fronts, func(f *front) bool { return f.riskNotice() != "" })
	if len(short) == 0 {
		return nil
	}
	return []string{"The run was stopped before all draws of the uncertain figures were made in " +
		agree(len(short), "case ", "cases ") + document.Enumerate(mapped(short, (*front).quotedName), 3) + "."}
}
