package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// problem is a case that is ready to be solved.
type problem struct {
	// model has the chosen objectives, and a row for each limit.
	model *model.Model
	// offered are all objectives that can be chosen or limited.
	offered []model.Objective
	// domain is nil for a plain linear model.
	domain     domain
	limits     []limit
	resolution map[string]model.Number
	changes    []result.Change
	// notes say how its changes, parameters and limits were read. Some may be empty.
	notes []string
	// outline is set for a stand-in, whose objectives have only their names.
	outline bool
	// price is nil where no price ladder is wanted.
	price *engine.Price
}

func (p *problem) parameters() result.Parameters {
	if p.domain == nil {
		return nil
	}
	return p.domain.Parameters()
}

// build makes the problem of a case, or returns all its faults.
func (s *Study) build(c *studyCase) (*problem, error) {
	tables, changes, faults := applyChanges(s.Tables, c.variant.Changes)
	p, err := s.load(tables, slices.Concat(s.Spec.Parameters, c.variant.Parameters, c.sweep, s.Spec.Set))
	if faults.Merge(err); err != nil {
		if p = s.outline(); len(p.offered) == 0 {
			return nil, faults
		}
	}
	// A model file's model is shared by all cases, so it is copied before it is changed.
	p.model, p.changes, p.notes = new(*p.model), changes.records, append(changes.notes, p.notes...)
	faults.Merge(p.chooseObjectives(s.Spec.Objectives))
	faults.Merge(p.setPrice(s.Spec.Price))
	faults.Merge(p.addLimits(slices.Concat(s.Spec.Limits, c.variant.Limits)))
	faults.Merge(p.setResolution(s.Spec.Resolution))
	if len(faults) > 0 {
		return nil, faults
	}
	return p, nil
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
	for _, name := range s.kind.objectiveNames(s.Tables) {
		m.Objectives = append(m.Objectives, model.Objective{Name: name})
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
		if faults.Merge(err); err != nil {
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
	names := make([]string, len(p.offered))
	for i, o := range p.offered {
		names[i] = o.Name
	}
	i, err := FindName("objective", name, names)
	if err != nil {
		return model.Objective{}, err
	}
	return p.offered[i], nil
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
