package bikeframe

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/reports/document"
)

// stems hands out different words for the names of variables and rows.
type stems map[string]bool

func (taken stems) of(name, fallback string) string {
	words := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	plain := strings.Join(words, "_")
	stem := cmp.Or(plain, fallback)
	for n := 2; taken[stem]; n++ {
		stem = fmt.Sprintf("%s_v%d", plain, n)
	}
	taken[stem] = true
	return stem
}

// giveNames sets the stems of the materials, and the stems and labels of the processes.
func (p *Problem) giveNames() {
	materials, ways := stems{}, stems{}
	for _, m := range p.materials {
		m.stem = materials.of(m.name, "material")
	}
	namesakes := map[string][]*process{}
	var equipment []*process
	for _, way := range p.processes {
		if way.Equipment == "" {
			way.stem = fmt.Sprintf("%s_%d_%s", way.material.stem, way.Step, way.mode())
			ways[way.stem] = true
			key := data.Key(way.mode() + way.Procedure)
			namesakes[key] = append(namesakes[key], way)
		} else {
			way.stem = ways.of(fmt.Sprintf("%s_%d_%s", way.material.stem, way.Step, way.Equipment), "")
			equipment = append(equipment, way)
		}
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
			way.label = way.mode() + " " + way.Procedure
			if details != nil {
				way.label += " (" + strings.Join(details, " ") + ")"
			}
		}
	}
	p.labelEquipment(equipment)
}

// equipmentNames returns names for a process with equipment, from the shortest to the most exact.
func (p *process) equipmentNames() []string {
	material := p.material.name
	return []string{
		p.Equipment,
		fmt.Sprintf("%s (%s)", p.Equipment, material),
		fmt.Sprintf("%s (%s %s)", p.Equipment, material, p.Procedure),
		fmt.Sprintf("%s (%s step %d)", p.Equipment, material, p.Step),
	}
}

// labelEquipment gives each process the shortest of its names that means nothing else. Equipment
// that does different things, as a contractor may, always says which.
func (p *Problem) labelEquipment(ways []*process) {
	meanings, procedures := map[string]int{}, map[string][]string{}
	for _, m := range p.materials {
		meanings[lookupKey(m.name)]++
	}
	for _, way := range p.processes {
		meanings[lookupKey(way.label)]++
	}
	for _, way := range ways {
		for _, name := range way.equipmentNames() {
			meanings[lookupKey(name)]++
		}
		if key := data.Key(way.Equipment); !isOneOf(way.Procedure, procedures[key]) {
			procedures[key] = append(procedures[key], way.Procedure)
		}
	}
	for _, way := range ways {
		names := way.equipmentNames()
		if len(procedures[data.Key(way.Equipment)]) > 1 {
			names = names[2:]
		}
		for _, way.label = range names {
			if meanings[lookupKey(way.label)] == 1 {
				break
			}
		}
	}
}

// shortLabel returns the label without its mode.
func (p *process) shortLabel() string {
	if p.Equipment != "" {
		return p.label
	}
	return strings.TrimPrefix(p.label, p.mode()+" ")
}

// giveTopics needs whole chains of steps.
func (p *Problem) giveTopics() {
	for _, way := range p.processes {
		way.topic = document.Capitalise(p.stepLabel(way))
	}
}

// stepLabel names the step of a process, as in "welding (aluminium)".
func (p *Problem) stepLabel(way *process) string {
	m, name := way.material, way.step()[0].Procedure
	var details []string
	if len(p.materials) > 1 {
		details = append(details, m.name)
	}
	namesake := func(ways []*process) bool { return ways[0].Step != way.Step && ways[0].Procedure == name }
	if slices.ContainsFunc(m.steps, namesake) {
		details = append(details, fmt.Sprintf("step %d", way.Step))
	}
	if details == nil {
		return name
	}
	return name + " (" + strings.Join(details, " ") + ")"
}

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
	if p.Equipment != "" {
		for _, name := range steps {
			names = append(names, p.Equipment+" "+name, name+" "+p.Equipment)
		}
		names = append(names, material+" "+p.Equipment)
	}
	return names
}

// lookupKey is data.Key without the punctuation that people put between the parts of a name.
func lookupKey(name string) string { return data.Key(separators.Replace(name)) }

var separators = strings.NewReplacer(":", " ", ",", " ", "(", " ", ")", " ", "/", " ")

// directory finds materials and processes by name.
type directory struct {
	materials map[string]*material
	// equipment goes before processes, where a name has both meanings.
	equipment, processes map[string][]*process
	// kinds says what there are names for.
	kinds string
	// names has one name for each material and automatic process, and then for each manual one.
	names []string
	// machines has the names of the automatic processes without their mode.
	machines []string
}

func (p *Problem) directory() directory {
	d := directory{materials: map[string]*material{}, processes: map[string][]*process{}}
	d.equipment, d.kinds = map[string][]*process{}, "material or automated step"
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
		switch {
		case way.Equipment != "":
			for _, name := range way.equipmentNames() {
				d.equipment[lookupKey(name)] = append(d.equipment[lookupKey(name)], way)
			}
			d.names, d.kinds = append(d.names, way.label), "material or equipment"
		case way.Automatic:
			d.names, d.machines = append(d.names, way.label), append(d.machines, way.shortLabel())
		default:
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
	if ways := d.equipment[lookupKey(name)]; ways != nil {
		return nil, ways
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
