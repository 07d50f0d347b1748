package bikeframe

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/ecofront/ecofront/data"
)

// giveNames sets the stems of the materials and the labels of the processes.
func (p *Problem) giveNames() {
	taken := map[string]bool{}
	for _, m := range p.materials {
		words := strings.FieldsFunc(m.name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
		stem := strings.Join(words, "_")
		if m.stem = stem; stem == "" {
			m.stem = "material"
		}
		for n := 2; taken[m.stem]; n++ {
			m.stem = fmt.Sprintf("%s_v%d", stem, n)
		}
		taken[m.stem] = true
	}
	namesakes := map[string][]*process{}
	for _, way := range p.processes {
		key := data.Key(way.mode() + way.Procedure)
		namesakes[key] = append(namesakes[key], way)
	}
	for _, group := range namesakes {
		for _, way := range group {
			var details []string
			if slices.ContainsFunc(group, func(o *process) bool { return o.material != way.material }) {
				details = append(details, way.material.name)
			}
			if slices.ContainsFunc(group, func(o *process) bool { return o != way && o.material == way.material }) {
				details = append(details, fmt.Sprintf("step %d", way.Step))
			}
			if way.label = way.mode() + " " + way.Procedure; details != nil {
				way.label += " (" + strings.Join(details, " ") + ")"
			}
		}
	}
}

// shortLabel returns the label without its mode.
func (p *process) shortLabel() string { return strings.TrimPrefix(p.label, p.mode()+" ") }

// spellings returns the names by which require and forbid know a process. A name without a mode
// means the automatic process.
func (p *process) spellings() []string {
	material, step := p.material.name, fmt.Sprintf("step %d", p.Step)
	steps := []string{
		p.Procedure, p.Procedure + " " + step, p.Procedure + " " + material, p.Procedure + " " + material + " " + step,
		material + " " + p.Procedure, material + " " + step, fmt.Sprintf("%s %d", material, p.Step),
	}
	var names []string
	for _, name := range steps {
		names = append(names, p.mode()+" "+name, name+" "+p.mode())
	}
	names = append(names, material+" "+p.mode()+" "+p.Procedure)
	if p.Automatic {
		names = append(names, steps...)
	}
	return names
}

// lookupKey is data.Key without the punctuation that people put between the parts of a name.
func lookupKey(name string) string { return data.Key(separators.Replace(name)) }

var separators = strings.NewReplacer(":", " ", ",", " ", "(", " ", ")", " ", "/", " ")

// directory finds materials and processes by name.
type directory struct {
	materials map[string]*material
	processes map[string][]*process
	// names has one name for each material and automatic process, and then for each manual one.
	names []string
	// machines has the names of the automatic processes without their mode.
	machines []string
}

func (p *Problem) directory() directory {
	d := directory{materials: map[string]*material{}, processes: map[string][]*process{}}
	for _, m := range p.materials {
		d.materials[data.Key(m.name)], d.names = m, append(d.names, m.name)
	}
	var manuals []string
	for _, way := range p.processes {
		for _, name := range way.spellings() {
			if key := lookupKey(name); !slices.Contains(d.processes[key], way) {
				d.processes[key] = append(d.processes[key], way)
			}
		}
		if way.Automatic {
			d.names, d.machines = append(d.names, way.label), append(d.machines, way.shortLabel())
		} else {
			manuals = append(manuals, way.label)
		}
	}
	d.names = append(d.names, manuals...)
	return d
}

// find returns the material of that name, or else the processes.
func (d directory) find(name string) (*material, []*process) {
	if m := d.materials[data.Key(name)]; m != nil {
		return m, nil
	}
	return nil, d.processes[lookupKey(name)]
}

func (d directory) knows(name string) bool {
	m, ways := d.find(name)
	return m != nil || ways != nil
}

// suggest returns the mend for an unknown name.
func (d directory) suggest(name string) string {
	if ways := d.processes[lookupKey(manual+" "+name)]; ways != nil {
		return fmt.Sprintf("the table has it only as %q", ways[0].label)
	}
	// The mode is left out of the comparison, in which it would make any short name seem near.
	bare := strings.TrimSpace(strings.TrimPrefix(strings.ToLower(name), automatic))
	if near, ok := data.Nearest(bare, d.machines); ok {
		return data.Suggest(automatic+" "+near, d.names)
	}
	return data.Suggest(name, d.names)
}
