package study

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"time"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/apps/internal/risk"
	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/kind"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// holder is a kind.Holder without the type of its problems.
type holder interface {
	Uncertain([]*data.Table) []kind.Cells
	Hold(kind.Holding) (func() kind.Valuer, error)
}

// checkUncertainty refuses what cannot vary in a case, and returns what the draws will rest on, or nil.
func (s *Study) checkUncertainty(p *problem) (*result.Uncertainty, error) {
	if len(s.Spec.Vary) == 0 {
		return nil, nil
	}
	u, err := s.uncertainOf(p)
	if err != nil {
		return nil, err
	}
	p.notes = append(p.notes, u.notes...)
	planned := &result.Uncertainty{
		Asked: cmp.Or(s.Spec.Draws, studyfile.DefaultDraws), Seed: studyfile.DefaultSeed, Assumptions: u.assumptions,
	}
	if s.Spec.Seed != nil {
		planned.Seed = *s.Spec.Seed
	}
	hash := sha256.New()
	fmt.Fprintln(hash, *planned, u.drawn)
	for _, f := range u.figures {
		fmt.Fprintln(hash, f.Row, f.Column)
	}
	planned.Fingerprint = fmt.Sprintf("%.8x", hash.Sum(nil))
	return planned, nil
}

// Assumptions returns what varies in the first case, and how often it is drawn. It is nil if nothing does.
func (s *Study) Assumptions() *result.Uncertainty { return s.reported()[0].planned }

// assessAll values the points of the selected cases, one case after another on all threads. The fronts
// come first, so that a time limit costs draws rather than points.
func (r *run) assessAll(ctx context.Context) {
	waiting := slices.DeleteFunc(slices.Clone(r.cases), func(c *studyCase) bool {
		had := c.result.Uncertainty
		return !c.selected || len(c.result.Points) == 0 || had == nil && c.planned == nil ||
			had != nil && c.planned != nil && had.Fingerprint == c.planned.Fingerprint && had.Draws == had.Asked &&
				had.Swings != nil
	})
	for n, c := range waiting {
		assessed, err := r.assess(ctx, c, func(draws int) {
			r.mutex.Lock()
			defer r.mutex.Unlock()
			if r.watcher.Progress != nil {
				done := (float64(n) + float64(draws)/float64(c.planned.Asked)) / float64(len(waiting))
				r.watcher.Progress(Progress{Cases: len(waiting), Finished: n, Draws: draws, Done: done})
			}
		})
		r.mutex.Lock()
		if err != nil {
			r.failures[c.result.Name] = cmp.Or(r.failures[c.result.Name], err)
		}
		c.result, r.unsaved = assessed, r.unsaved || assessed.HasRisk()
		r.mutex.Unlock()
	}
}

// assess returns a case with its risks. Beside an error it returns the case without any.
func (r *run) assess(ctx context.Context, c *studyCase, progress func(int)) (assessed result.Case, err error) {
	// A result that is being saved may share the points.
	assessed = c.result
	assessed.Points, assessed.Uncertainty = slices.Clone(assessed.Points), c.planned
	for n := range assessed.Points {
		assessed.Points[n].Risk = nil
	}
	if assessed.Today != nil {
		assessed.Today = new(*assessed.Today)
		assessed.Today.Risk = nil
	}
	if c.planned == nil || ctx.Err() != nil {
		return assessed, nil
	}
	defer Recover(&err)
	a := assessment{Case: assessed}
	a.settings = risk.Settings{Draws: c.planned.Asked, Seed: c.planned.Seed, Threads: r.threads(), Progress: progress}
	if a.problem, err = r.build(c); err != nil {
		return assessed, err
	}
	if a.uncertain, err = r.uncertainOf(a.problem); err != nil {
		return assessed, err
	}
	a.Points, a.Uncertainty = slices.Clone(a.Points), new(*c.planned)
	if a.Today != nil {
		a.Today = new(*a.Today)
	}
	if err := a.run(ctx, r.kind.Demand); err != nil {
		return assessed, err
	}
	return a.Case, nil
}

// assessment is a case while its points are valued.
type assessment struct {
	result.Case
	problem   *problem
	uncertain *uncertain
	settings  risk.Settings
}

// shortListed is about how many points stand in for a front that is too large to hold in full.
const shortListed = 1000

func (a *assessment) run(ctx context.Context, demand string) error {
	featured, err := reports.Featured(&a.Case)
	if err != nil {
		return err
	}
	ids := a.heldIDs(featured)
	held, err := a.hold(ids)
	if err != nil {
		return err
	}
	risks, draws, err := held.Assess(ctx, a.settings)
	if draws == 0 {
		return err
	}
	for n, id := range ids {
		a.Points[id-1].Risk = risks[n]
	}
	if held.HasToday {
		a.Today.Risk = risks[len(ids)]
	}
	a.Uncertainty.Draws = draws
	return a.feature(ctx, lists.Distinct(append(featured, a.nameSteadiest()...)), demand)
}

// nameSteadiest returns the ID of the steadiest point and, where that often does not hold, of the
// steadiest one that holds far more often.
func (a *assessment) nameSteadiest() []int {
	u, ranked := a.Uncertainty, a.BySteadiness()
	holds := func(id int) model.Number { return a.RiskOf(id).Holds }
	enough := slices.MinFunc([]model.Number{
		model.Float(0.95), slices.MaxFunc(lists.Map(ranked, holds), model.Number.Cmp),
	}, model.Number.Cmp)
	if u.Steadiest = ranked[0]; enough.Sub(holds(u.Steadiest)).Cmp(model.Float(0.15)) <= 0 {
		return ranked[:1]
	}
	u.SteadiestHolding = ranked[slices.IndexFunc(ranked, func(id int) bool { return holds(id).Cmp(enough) >= 0 })]
	return []int{u.Steadiest, u.SteadiestHolding}
}

// heldIDs returns those of all points, or of a short list with the featured ones and the price ladder.
func (a *assessment) heldIDs(featured []int) (ids []int) {
	most := risk.MostHeld(len(a.Objectives), a.settings.Draws)
	if len(a.Points) <= most {
		return lists.Map(a.Points, func(p result.Point) int { return p.ID })
	}
	needed := lists.Map(featured, func(id int) int { return id - 1 })
	if a.Prices != nil {
		steps := a.Prices.Steps
		for n := 0; n < len(steps); n += 1 + len(steps)/most {
			needed = append(needed, steps[n].Point-1)
		}
	}
	needed = lists.Distinct(needed)
	if len(a.Objectives) == 1 { // the best stands in for all, and the runners-up are its rivals
		for n := range min(most, shortListed) {
			needed = append(needed, n)
		}
	}
	ids, a.Uncertainty.Within = risk.ShortList(a.Values(), a.Senses(), needed, min(most, shortListed))
	return lists.Map(ids, func(n int) int { return n + 1 })
}

// hold prepares the points with these IDs, and then today's plan.
func (a *assessment) hold(ids []int) (*risk.Held, error) {
	p, resolve := a.problem, result.Resolver(a.problem.model)
	holding := kind.Holding{
		Tables: a.uncertain.tables, Figures: a.uncertain.figures, Objectives: lists.Map(p.model.Objectives, objectiveName),
		HasToday: p.hasToday && a.Today != nil,
	}
	_, changes := p.domain.(document.Changer)
	held := &risk.Held{
		Figures: a.uncertain.drawn, Senses: a.Senses(), HasToday: holding.HasToday, HasPayback: holding.HasToday && changes,
	}
	for _, id := range ids {
		s, err := resolve(a.Points[id-1].Solutions[0])
		if err != nil {
			return nil, err
		}
		holding.Solutions, held.Values = append(holding.Solutions, s), append(held.Values, a.Points[id-1].Values)
	}
	if held.HasToday {
		holding.Solutions, held.Values = append(holding.Solutions, p.today), append(held.Values, a.Today.Values)
	}
	for _, l := range p.limits {
		held.Limits = append(held.Limits, a.limit(l, &holding, held))
	}
	var err error
	held.NewValuer, err = a.uncertain.holder.Hold(holding)
	return held, err
}

// limit adds the limit's quantity to those that are valued, unless it is among them.
func (a *assessment) limit(l engine.Limit, holding *kind.Holding, held *risk.Held) risk.Limit {
	if !slices.Contains(holding.Objectives, l.Objective.Name) {
		holding.Objectives = append(holding.Objectives, l.Objective.Name)
		for n, s := range holding.Solutions {
			held.Values[n] = slices.Concat(held.Values[n], []model.Number{l.Objective.Value(s)})
		}
	}
	return risk.Limit{
		Name:     fmt.Sprintf("%s %s %s", l.Objective.Name, l.Relation, document.FormatAmount(l.Value, l.Objective.Unit)),
		Quantity: slices.Index(holding.Objectives, l.Objective.Name), Relation: l.Relation, Value: l.Value,
	}
}

// feature looks at each assumption alone, for the points that the reports talk about.
func (a *assessment) feature(ctx context.Context, ids []int, demand string) error {
	// This mostly takes a moment, and is worth that moment even after a stop.
	stopped := ctx
	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(stopped, func() { time.AfterFunc(300*time.Millisecond, cancel) })()
	slices.Sort(ids)
	held, err := a.hold(ids)
	if err != nil {
		return err
	}
	ids = append(ids, 0)
	u := a.Uncertainty
	u.Swings = held.Swings(ctx, len(u.Assumptions), a.settings)
	var alone []int
	for n, f := range a.uncertain.drawn {
		if u.Assumptions[f.Assumption].Each {
			alone = append(alone, n)
		}
	}
	singles := held.Singles(ctx, alone, func(n int) string { return a.uncertain.figures[n].Name })
	if ctx.Err() != nil {
		u.Swings = nil // a resumed run makes them in full
	}
	for n := range u.Swings {
		if u.Swings[n].Point = ids[n]; singles != nil {
			u.Swings[n].Singles = singles[n]
		}
	}
	if figure := slices.IndexFunc(a.uncertain.figures, func(f kind.Figure) bool {
		return f.Table == nil && f.Name == demand && f.Low.Cmp(f.High) < 0
	}); figure >= 0 {
		u.Demand = held.Demand(figure)
		u.Demand.Unit = demand
		for n := range u.Demand.Lines {
			u.Demand.Lines[n].Point = ids[n]
		}
	}
	return nil
}
