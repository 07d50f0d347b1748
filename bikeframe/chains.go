package bikeframe

import (
	"cmp"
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
	rows   origin
	faults *data.Faults
}

// doubt is what is known of a row that could not be placed: its material's key or "", and its step or 0.
type doubt struct {
	material string
	step     int
}

type draft struct {
	name  string
	steps map[int][]*process
}

// rivals reports whether two processes of a step cannot be told apart.
func rivals(a, b *process) bool { return data.Key(a.wayName()) == data.Key(b.wayName()) }

// wayName tells a process from the others of its step.
func (p *process) wayName() string { return cmp.Or(p.Equipment, p.mode()) }

func (d *drafts) place(way *process, column string) data.Place {
	return d.rows.cell(way.row, column).Place
}

func (d *drafts) add(p *process) {
	if d.byName == nil {
		d.byName = map[string]*draft{}
	}
	m := d.byName[data.Key(p.Material)]
	if m == nil {
		m = &draft{name: p.Material, steps: map[int][]*process{}}
		d.byName[data.Key(p.Material)], d.list = m, append(d.list, m)
	}
	at := slices.IndexFunc(m.steps[p.Step], func(earlier *process) bool { return rivals(earlier, p) })
	if at < 0 {
		m.steps[p.Step] = append(m.steps[p.Step], p)
		return
	}
	column, row := modeColumn, p.mode()+" row"
	mend := "delete one of them, correct its step or mode, or name both in a column Equipment"
	if p.Equipment != "" {
		column, row = equipmentColumn, "row named "+data.Quote(p.Equipment)
		mend = "give each way of doing the step a name of its own, or correct the step"
	}
	d.faults.Add(d.place(p, column), fmt.Sprintf("step %d of %s has a second %s, after %s",
		p.Step, m.name, row, d.place(m.steps[p.Step][at], column).Cell()), mend)
}

// link puts the materials and processes into p, and reports whether all chains are whole.
func (d *drafts) link(p *Problem) bool {
	drafts := slices.DeleteFunc(slices.Clone(d.list), func(m *draft) bool { return d.reportSlip(m) })
	whole := d.doubts == nil
	for _, draft := range drafts {
		m, previous := &material{index: len(p.materials), name: draft.name, multiple: noVariable}, 0
		for _, step := range slices.Sorted(maps.Keys(draft.steps)) {
			if step != previous+1 {
				d.reportGap(draft, previous, step)
				whole = false
			}
			ways := draft.steps[step]
			if !p.equipped {
				slices.SortFunc(ways, func(a, b *process) int {
					return slices.Index(modes, a.mode()) - slices.Index(modes, b.mode())
				})
			}
			for _, way := range ways {
				way.index, way.material = len(p.processes), m
				p.processes = append(p.processes, way)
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
func (d *drafts) reportSlip(m *draft) bool {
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
			d.faults.Add(d.place(way, materialColumn),
				fmt.Sprintf("%s has fewer steps than %s, which lacks just this %s row of step %d",
					m.name, meant, way.wayName(), step),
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
			if slices.ContainsFunc(m.steps[step], func(own *process) bool { return rivals(own, way) }) {
				return false
			}
		}
	}
	return true
}

// reportGap names the steps between two that a material lacks, unless faulty rows may be these.
func (d *drafts) reportGap(m *draft, previous, step int) {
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
	d.faults.Add(d.place(m.steps[step][0], stepColumn), fmt.Sprintf("%s has a step %d, but no %s", m.name, step, missing),
		"add what is missing, or number the steps 1, 2, 3 and so on")
}
