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

// readRisks highlights the steadiest point after all others, which were chosen before anything was drawn.
func (f *front) readRisks() {
	n := f.steadiest()
	if n < 0 {
		return
	}
	largest := f.saved.LargestRegret()
	for i, p := range f.Points {
		if p.Risk != nil {
			f.Points[i].LargestRegret = largest(p.Risk)
		}
	}
	if f.saved.RiskOf(0) != nil {
		f.Today.LargestRegret = largest(f.Today.Risk)
	}
	if len(f.Points) == 1 {
		return
	}
	if at := slices.IndexFunc(f.highlights, func(h document.Highlight) bool { return h.Point == n }); at >= 0 {
		f.highlights[at].Reason += ", steadiest"
		return
	}
	f.highlights = append(f.highlights, document.Highlight{Point: n, Reason: "steadiest"})
	slices.SortFunc(f.highlights, func(a, b document.Highlight) int { return a.Point - b.Point })
}

// addRiskFindings puts them on the first page, and moves those off it that a section or its table repeats.
func (f *front) addRiskFindings() {
	findings := f.riskFindings()
	if findings == nil {
		return
	}
	repeated := []string{f.moveFinding()}
	if f.Today != nil {
		repeated = []string{f.levelFinding(), lo.Ternary(len(f.stages) > 1, f.stageFinding(), "")}
	}
	f.moreFindings = slices.Concat(lo.Intersect(f.mainFindings, repeated), f.moreFindings)
	f.mainFindings = lo.Without(f.mainFindings, repeated...)
	at := len(f.mainFindings)
	if f.Today != nil {
		at -= len(f.ladderFindings())
	}
	f.mainFindings = slices.Insert(f.mainFindings, at, findings...)
}

func (f *front) riskFindings() []string {
	if !f.saved.HasRisk() {
		return nil
	}
	draws := f.saved.Uncertainty.Draws
	lead := "What if the figures are wrong? In " + count(draws) + agree(draws, " random draw", " random draws") +
		" within the ranges that the study's author assumed, "
	switch advised := f.first >= 0 && f.Points[f.first].Risk != nil; {
	case advised && len(f.Points) == 1:
		return []string{lead + f.advisedRisk()}
	case advised:
		return []string{lead + f.advisedRisk(), document.Capitalise(f.steadiestFinding())}
	case len(f.Points) == 1:
		r := f.Points[0].Risk
		return []string{lead + f.say("{plan} 1 has %s (nine draws in ten).", f.ranges(r)) + f.breaking(r)}
	}
	return []string{lead + f.steadiestFinding()}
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

func (f *front) advisedRisk() string {
	r := f.Points[f.first].Risk
	finding := f.name(f.first) + " beats today's " + howOften(lo.FromPtr(r.BeatsToday))
	payback, periods := r.Payback, lo.Ternary(f.period() == "", "periods", "years")
	switch {
	case payback == nil || payback.High != nil && payback.High.Sign() == 0:
	case payback.Low == nil:
		finding += ", and hardly ever pays back"
	case payback.High == nil:
		best := &result.Payback{Low: payback.Low, High: payback.Low}
		finding += f.say(". With luck it pays back in %s %s, and without it never", best, periods)
	default:
		finding += f.say(", and pays back in %s %s (nine draws in ten)", payback, periods)
	}
	return finding + "." + f.breaking(r)
}

// breach says what it means that a point does not hold, in general if its risk is nil.
func (f *front) breach(r *result.Risk) string {
	switch {
	case f.changer == nil:
		return lo.Ternary(f.domain != nil, "breaks a rule", "breaks a constraint")
	case r != nil && r.FurtherMachine.Sign() == 0:
		return "breaks a limit"
	case r != nil && r.FurtherMachine.Add(r.Holds).Cmp(model.Float(1-1e-9)) > 0:
		return "needs a further machine"
	}
	return "needs a further machine or breaks a limit"
}

// breaking returns a further sentence, unless the point always holds.
func (f *front) breaking(r *result.Risk) string {
	if broken := model.Int(1).Sub(r.Holds); broken.Sign() > 0 {
		return " It " + f.breach(r) + " " + howOften(broken) + "."
	}
	return ""
}

// steadiestFinding begins in lower case.
func (f *front) steadiestFinding() string {
	n := f.steadiest()
	r, in := f.Points[n].Risk, f.Objectives[0].Name
	if len(f.Objectives) > 1 {
		in = allObjectives(f.Objectives)
	}
	among := lo.Ternary(f.saved.Uncertainty.Within == nil, "", " on a short list of "+count(len(f.saved.BySteadiness())))
	finding := f.say("the steadiest choice%s is %s: it stays nearest to the best in %s", among, f.name(n), in)
	var gaps []string
	for i, o := range f.Objectives {
		if r.Regret[i].Sign() > 0 {
			gaps = append(gaps, document.FormatRough(threeDigits(r.Regret[i]), o.Unit)+" in "+o.Name)
		}
	}
	if last := len(gaps) - 1; last < 0 {
		finding += f.say(", and seldom does another {plan} do better")
	} else if last < mostSpelledOut {
		finding += ", and seldom trails by more than " +
			strings.TrimPrefix(strings.Join(gaps[:last], ", ")+" or "+gaps[last], " or ")
	}
	if finding += "."; n == f.first {
		return finding
	}
	if r.BeatsToday != nil && r.BeatsToday.Cmp(model.Int(1)) < 0 {
		finding += " It beats today's " + howOften(*r.BeatsToday) + "."
	}
	return finding + f.breaking(r) + f.safeAlternative(r)
}

// safeAlternative names the steadiest point that nearly always holds, where the steadiest often does not.
func (f *front) safeAlternative(steadiest *result.Risk) string {
	if steadiest.Holds.Cmp(model.Float(0.8)) >= 0 {
		return ""
	}
	for _, id := range f.saved.BySteadiness() {
		if f.Points[id-1].Risk.Holds.Cmp(model.Float(0.95)) >= 0 {
			return f.say(" Of those that seldom do, {plan} %d is the steadiest.", id)
		}
	}
	return ""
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
	case u == nil || u.Draws == u.Asked:
		return ""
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
		if findings := f.riskFindings(); findings != nil {
			findings[0] = "Case " + quoted(f.Name) + ": " + findings[0]
			return findings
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
