package study

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// problem is a case that is ready to be solved.
type problem struct {
	// model has the chosen objectives, but no rows for the limits.
	model *model.Model
	// offered are all objectives that can be chosen or limited.
	offered []model.Objective
	// domain is nil for a plain linear model.
	domain     domain
	limits     []engine.Limit
	resolution map[string]model.Number
	changes    []result.Change
	// notes say how its changes, parameters and limits were read. Some may be empty.
	notes []string
	// outline is set for a stand-in, whose objectives have only their names.
	outline bool
	// price is nil where no price ladder is wanted.
	price *engine.Price
	// today is how things are done now, if hasToday.
	today    model.Solution
	hasToday bool
	// listing is nil unless the rules single out the solutions that count.
	listing *listing
	// export, which may be nil, returns a file in a format of the kind's own, or nil for any other.
	export func(name string) (content []byte, notes []string)
	// tables are those with the case's changes. A model file has none, and no holder or carry.
	tables []*data.Table
	holder holder
	carry  func(from *problem, s model.Solution) (held model.Solution, broken []string, ok bool)
}

// build returns the problem of a case, or all its faults. It makes one only if none is kept.
func (s *Study) build(c *studyCase) (*problem, error) {
	if c.problem != nil {
		return c.problem, nil
	}
	tables, changes, faults := applyChanges(s.Tables, c.variant.Changes, s.kind.Descriptive)
	p, err := s.load(tables, s.parametersOf(c))
	faults.Merge(err)
	if err != nil {
		p = s.outline()
		if len(p.offered) == 0 {
			return nil, faults
		}
	}
	// A model file's model is shared by all cases, so it is copied before it is changed.
	p.model, p.changes, p.notes = new(*p.model), changes.records, append(changes.notes, p.notes...)
	faults.Merge(p.chooseObjectives(s.Spec.Objectives))
	faults.Merge(p.setPrice(s.Spec.Price))
	faults.Merge(p.addLimits(slices.Concat(s.Spec.Limits, c.variant.Limits)))
	faults.Merge(p.setResolution(s.Spec.Resolution))
	if s.Spec.Distinct > 0 && !p.outline {
		faults.Merge(RefuseDistinct(p.domain, s.Spec.Distinct, s.Spec.Place("distinct")))
	}
	if len(faults) > 0 {
		return nil, faults
	}
	return p, nil
}

func (s *Study) parametersOf(c *studyCase) data.Settings {
	return slices.Concat(s.Spec.Parameters, c.variant.Parameters, c.sweep, s.Spec.Set)
}

func (s *Study) load(tables []*data.Table, parameters data.Settings) (*problem, error) {
	if s.fileModel != nil {
		return plainProblem(s.fileModel), parameters.Reader().Faults().Err()
	}
	return s.kind.load(tables, parameters)
}

// PlainModel returns the model of a model file or a Model sheet, before any case changes it. It is
// nil for a domain.
func (s *Study) PlainModel() *model.Model {
	if s.kind != linear {
		return nil
	}
	if c := s.cases[0]; c.problem != nil && len(c.variant.Changes) == 0 {
		return c.problem.model
	}
	p, err := s.load(s.Tables, nil)
	if err != nil { // every case mends the sheet by its changes
		return nil
	}
	return p.model
}

// outline stands in for a problem that cannot be loaded, so that the names in the study's
// objectives and limits are still checked.
func (s *Study) outline() *problem {
	if s.fileModel != nil {
		return plainProblem(s.fileModel)
	}
	m := &model.Model{}
	if s.kind.ObjectiveNames != nil {
		for _, name := range s.kind.ObjectiveNames(s.Tables) {
			m.Objectives = append(m.Objectives, model.Objective{Name: name})
		}
	}
	return &problem{model: m, offered: m.Objectives, outline: true}
}

func plainProblem(m *model.Model) *problem { return &problem{model: m, offered: m.Objectives} }

func (p *problem) chooseObjectives(wanted []studyfile.Objective) error {
	if len(wanted) == 0 {
		return nil
	}
	var faults data.Faults
	var chosen []model.Objective
	for _, w := range wanted {
		o, err := p.objective(w.Name)
		faults.Merge(err)
		if err != nil {
			continue
		}
		if slices.ContainsFunc(chosen, func(other model.Objective) bool { return other.Name == o.Name }) {
			faults.Add(w.Name.Place, fmt.Sprintf("the objective %q is chosen twice", o.Name), "keep one of them")
		}
		if w.Sense != nil {
			o.Sense = *w.Sense
		}
		chosen = append(chosen, o)
	}
	p.model.Objectives = chosen
	return faults.Err()
}

func (p *problem) objective(name data.Cell) (model.Objective, error) {
	i, err := FindName("objective", name, lists.Map(p.offered, objectiveName))
	if err != nil {
		return model.Objective{}, err
	}
	return p.offered[i], nil
}

func (p *problem) addLimits(conditions []studyfile.Condition) error {
	var faults data.Faults
	for _, c := range conditions {
		o, err := p.objective(c.Name)
		faults.Merge(err)
		if err == nil {
			value, err := p.inUnitOf(o, c.Value, cmp.Or(c.Unit, studyfile.UnitAfter(c.Name.Text, o.Name)), c.Name.Place)
			faults.Merge(err)
			p.limits = append(p.limits, engine.Limit{Objective: o, Relation: engine.Relation(c.Relation), Value: value})
		}
	}
	return faults.Err()
}

func (p *problem) setResolution(steps []studyfile.Step) error {
	var faults data.Faults
	p.resolution = map[string]model.Number{}
	for _, step := range steps {
		o, err := p.objective(step.Objective)
		faults.Merge(err)
		if err == nil {
			p.resolution[o.Name], err = p.inUnitOf(o, step.Size, step.Unit, step.Objective.Place)
			faults.Merge(err)
		}
	}
	return faults.Err()
}

// inUnitOf converts a number that was written with a unit to that of the objective.
func (p *problem) inUnitOf(o model.Objective, n model.Number, unit string, place data.Place) (model.Number, error) {
	if p.outline {
		return n, nil
	}
	n, note, err := studyfile.Convert(n, unit, o.Name, o.Unit, place)
	p.notes = append(p.notes, note)
	return n, err
}

// FindName returns the index of a name among the valid ones, or a fault with the nearest of them.
// The name may differ in case and spacing and end in a unit, but an exact match comes first,
// since a model file may have both "x" and "X".
func FindName(noun string, name data.Cell, valid []string) (int, error) {
	if i := slices.Index(valid, name.Text); i >= 0 {
		return i, nil
	}
	bare, _ := data.SplitUnit(name.Text)
	for _, key := range []string{data.Key(name.Text), data.Key(bare)} {
		if i := slices.IndexFunc(valid, func(v string) bool { return data.Key(v) == key }); i >= 0 {
			return i, nil
		}
	}
	cause := fmt.Sprintf("there is no %s %.60q", noun, strings.TrimSpace(name.Text))
	return -1, data.Faults{{Place: name.Place, Cause: cause, Mend: data.Suggest(name.Text, valid)}}
}

func objectiveName(o model.Objective) string { return o.Name }
