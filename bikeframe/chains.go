package bikeframe

import (
	"fmt"
	"maps"
	"regexp"
	"slices"

	"github.com/ecofront/ecofront/data"
)

// drafts collects the rows of each material, in any order, and links them into chains of steps.
type drafts struct {
	list   []*draft
	byName map[string]*draft
	doubts []doubt
}

// doubt is what is known of a row that could not be placed: its material's key or "", and its step or 0.
type doubt struct {
	material string
	step     int
}

type draft struct {
	name  string
	steps map[int][]placed
}

type placed struct {
	*process
	row []data.Value
}

func (d *drafts) add(p *process, row []data.Value, faults *data.Faults) {
	if d.byName == nil {
		d.byName = map[string]*draft{}
	}
	m := d.byName[data.Key(p.Material)]
	if m == nil {
		m = &draft{name: p.Material, steps: map[int][]placed{}}
		d.byName[data.Key(p.Material)], d.list = m, append(d.list, m)
	}
	for _, earlier := range m.steps[p.Step] {
		if earlier.Automatic == p.Automatic {
			faults.Add(row[modeColumn].Place,
				fmt.Sprintf("step %d of %s has a second %s row, after %s", p.Step, m.name, p.mode(), earlier.row[modeColumn].Place.Cell()),
				"delete one of them, or correct its step or mode")
			return
		}
	}
	m.steps[p.Step] = append(m.steps[p.Step], placed{p, row})
	if !p.Automatic {
		slices.Reverse(m.steps[p.Step]) // manual comes first
	}
}

// link puts the materials and processes into p, and reports whether all chains are whole.
func (d *drafts) link(p *Problem, faults *data.Faults) bool {
	drafts := slices.DeleteFunc(slices.Clone(d.list), func(m *draft) bool { return d.reportSlip(m, faults) })
	whole := d.doubts == nil
	for _, draft := range drafts {
		m, previous := &material{name: draft.name}, 0
		for _, step := range slices.Sorted(maps.Keys(draft.steps)) {
			if step != previous+1 {
				d.reportGap(draft, previous, step, faults)
				whole = false
			}
			var ways []*process
			for _, way := range draft.steps[step] {
				way.index, way.material = len(p.processes), m
				ways, p.processes = append(ways, way.process), append(p.processes, way.process)
			}
			m.steps, previous = append(m.steps, ways), step
		}
		p.materials = append(p.materials, m)
	}
	p.giveNames()
	return whole
}

// reportSlip reports whether a material is only a slip in the name of another: the names are alike,
// and its rows are just what the longer chain has room for. At step 1 such a slip would
// otherwise pass for a material that makes a frame in one step.
func (d *drafts) reportSlip(m *draft, faults *data.Faults) bool {
	var hosts []string
	for _, other := range d.list {
		deliberate := m.complete() && other.complete() && variantName.MatchString(other.name)
		if len(other.steps) > len(m.steps) && other.hasRoomFor(m) && !deliberate {
			hosts = append(hosts, other.name)
		}
	}
	meant, ok := data.Nearest(m.name, hosts)
	if !ok {
		return false
	}
	for _, step := range slices.Sorted(maps.Keys(m.steps)) {
		for _, way := range m.steps[step] {
			faults.Add(way.row[materialColumn].Place,
				fmt.Sprintf("%s has fewer steps than %s, which lacks just this %s row of step %d", m.name, meant, way.mode(), step),
				data.Suggest(m.name, hosts)+" If not, name the two less alike")
		}
		d.doubts = append(d.doubts, doubt{data.Key(meant), step})
	}
	return true
}

// variantName matches names that are meant to be like others, such as "M1", "alloy 6061" and "steel b".
var variantName = regexp.MustCompile(`^.{0,4}$|\d|\P{Lu}\p{Lu}$|[ _-].$`)

func (m *draft) complete() bool {
	return slices.Max(slices.Collect(maps.Keys(m.steps))) == len(m.steps)
}

func (m *draft) hasRoomFor(guest *draft) bool {
	for step, ways := range guest.steps {
		for _, way := range ways {
			if slices.ContainsFunc(m.steps[step], func(own placed) bool { return own.Automatic == way.Automatic }) {
				return false
			}
		}
	}
	return true
}

// reportGap names the steps between two that a material lacks, unless faulty rows may be these.
func (d *drafts) reportGap(m *draft, previous, step int, faults *data.Faults) {
	unexplained, key := step-previous-1, data.Key(m.name)
	for _, row := range d.doubts {
		if (row.material == "" || row.material == key) && (row.step == 0 || previous < row.step && row.step < step) {
			unexplained--
		}
	}
	if unexplained <= 0 {
		return
	}
	missing := fmt.Sprintf("step %d", previous+1)
	if step > previous+2 {
		missing = fmt.Sprintf("steps %d to %d", previous+1, step-1)
	}
	faults.Add(m.steps[step][0].row[stepColumn].Place, fmt.Sprintf("%s has a step %d, but no %s", m.name, step, missing),
		"add what is missing, or number the steps 1, 2, 3 and so on")
}
