package bikeframe

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

// addDemand gives each material its minimum and what it delivers today.
func (b *builder) addDemand(list []Demand) {
	rows, sound := map[*material]int{}, true
	for row, d := range list {
		c := rowCheck{b.demandRows, row, &b.faults}
		m := b.demanded(d, c, rows)
		minimum, today := d.Minimum.check(minimumColumn, c), d.Today.check(todayColumn, c)
		if m == nil || !minimum || !today {
			sound = false
			continue
		}
		m.minimum, m.today, m.stated = d.Minimum.of(b.demand()), d.Today.of(b.demand()), d.Minimum
	}
	marked := b.checkMarks()
	if sound {
		b.checkMinimums(rows)
		b.shareToday(list, rows, marked)
	}
}

// demanded returns the material of a row, and records the row. It returns nil after a fault.
func (b *builder) demanded(d Demand, c rowCheck, rows map[*material]int) *material {
	i := indexOfName(b.materials, d.Material)
	if !c.filled(materialColumn, d.Material) || !c.require(i >= 0, materialColumn,
		"the Processes table has no material "+data.Quote(d.Material), data.Suggest(d.Material, namesOf(b.materials))) {
		return nil
	}
	m := b.materials[i]
	if earlier, again := rows[m]; again {
		c.require(false, materialColumn,
			fmt.Sprintf("%s is listed a second time, after %s", m.name, c.cell(earlier, materialColumn).Place.Cell()),
			"keep one row for each material")
		return nil
	}
	rows[m] = c.row
	return m
}

func (q Quantity) check(column string, c rowCheck) bool {
	return c.finite(column, q.Share) &&
		c.require(q.Frames >= 0 && q.Share.Sign() >= 0, column, fmt.Sprintf("%s is negative (%s)", column, q.text()),
			"enter 0 or more, or leave it empty")
}

// checkMinimums names the minimum with which their sum first exceeds the demand.
func (b *builder) checkMinimums(rows map[*material]int) {
	var stated, rounded model.Number
	var culprit *material
	for _, m := range b.materials {
		stated, rounded = stated.Add(m.minimum), rounded.Add(b.inMixSteps(m.minimum))
		if culprit == nil && rounded.Cmp(b.demand()) > 0 {
			culprit = m
		}
	}
	if culprit == nil {
		return
	}
	cause, mend := "the minimums add up to "+frames(stated), "lower them, or raise frames"
	if stated.Cmp(b.demand()) <= 0 {
		cause = fmt.Sprintf("in whole mix steps of %s the minimums add up to %s",
			frameNoun.Count(int(b.mixStep)), frames(rounded))
		mend = "lower them, or choose a smaller mix_step"
	}
	b.faults.Add(b.demandRows.cell(rows[culprit], minimumColumn).Place,
		fmt.Sprintf("%s, more than the demand of %s", cause, document.FormatNumber(b.demand())), mend)
}

func frames(n model.Number) string { return document.FormatAmount(n, frameNoun.Many) }

// inMixSteps rounds frames up to a multiple of the mix step, if there is one.
func (p *Problem) inMixSteps(frames model.Number) model.Number {
	if p.mixStep == 0 {
		return frames
	}
	step := model.Int(p.mixStep)
	return frames.Div(step).Ceil().Mul(step)
}

// least returns what the material delivers in every plan: its minimum, and a frame if it is
// required, in whole mix steps.
func (p *Problem) least(m *material) model.Number {
	if m.mustDeliver() {
		return p.inMixSteps(greater(m.minimum, one))
	}
	return p.inMixSteps(m.minimum)
}

// checkMarks returns the materials that have Today marks. Each needs exactly one in every step.
func (b *builder) checkMarks() (marked []*material) {
	place := func(way *process) data.Place { return b.processRows.cell(way.row, todayColumn).Place }
	for _, m := range b.materials {
		if !slices.ContainsFunc(m.steps, func(ways []*process) bool { return todays(ways) != nil }) {
			continue
		}
		marked = append(marked, m)
		for s, ways := range m.steps {
			step, first := fmt.Sprintf("step %d of %s (%s)", s+1, m.name, ways[0].Procedure), todays(ways)
			if first == nil {
				b.faults.Add(place(ways[0]), step+" has no Today mark, though other steps of the material have",
					"mark the row that is used now, or clear all marks of a material that is not made today")
			}
			for _, way := range ways {
				if way.Today && way != first {
					b.faults.Add(place(way), fmt.Sprintf("%s has a second Today mark, after %s", step, place(first).Cell()),
						"mark only the row that does most of the step now")
				}
			}
		}
	}
	return marked
}

// todays returns the way in which a step is done now, or nil.
func todays(ways []*process) *process {
	if i := slices.IndexFunc(ways, func(way *process) bool { return way.Today }); i >= 0 {
		return ways[i]
	}
	return nil
}

// shareToday makes what the materials deliver today add up to the demand, or to nothing if there
// is no plan for today.
func (b *builder) shareToday(list []Demand, rows map[*material]int, marked []*material) {
	var total model.Number
	var last data.Place
	for _, m := range b.materials {
		if m.today.Sign() == 0 {
			continue
		}
		total, last = total.Add(m.today), b.demandRows.cell(rows[m], todayColumn).Place
		if marked == nil {
			m.today = model.Number{}
		} else if !slices.Contains(marked, m) {
			b.faults.Add(last, m.name+" has a share today, but none of its rows in Processes has a Today mark",
				"mark the row of each step that is used now, or clear this cell")
		}
	}
	inFrames := !slices.ContainsFunc(list, func(d Demand) bool { return d.Today.Share.Sign() > 0 })
	switch {
	case marked == nil && total.Sign() > 0:
		b.note("Demand has shares for today, but no process has a Today mark, so there is no plan for today.")
	case marked == nil || total.Cmp(b.demand()) == 0:
	case total.Sign() == 0 && len(marked) == 1:
		marked[0].today = b.demand()
	case total.Sign() == 0:
		b.note("%s have Today marks, but no share under Today in a Demand table, so there is no plan for today.",
			document.Capitalise(document.Enumerate(namesOf(marked), 5)))
	case inFrames || isRounded(list, total.Div(b.demand())):
		b.note("Today in Demand adds up to %s. To compare like with like, today's plan makes %s in the same shares.",
			frames(total), document.FormatNumber(b.demand()))
		if (total.Cmp(hundred) == 0 || total.Cmp(one) == 0) && inFrames &&
			slices.ContainsFunc(list, func(d Demand) bool { return d.Minimum.Frames > 0 }) {
			b.note("Minimum in Demand counts as frames. If it is a share, as Today seems to be, add the percent signs.")
		}
		for _, m := range marked {
			m.today = m.today.Mul(b.demand()).Div(total)
		}
	default:
		b.faults.Add(last, fmt.Sprintf("today's shares add up to %s of the demand", percent(total.Div(b.demand()))),
			"make them add up to 100%, or give all of them in frames")
	}
}

// isRounded reports whether today's shares miss the whole by no more than their rounding, as 33%
// three times does.
func isRounded(list []Demand, total model.Number) bool {
	shares, step := int64(0), one.Div(hundred)
	for _, d := range list {
		if d.Today.Share.Sign() > 0 {
			shares++
		}
		for step.Cmp(finestShare) > 0 && !d.Today.Share.Div(step).IsInt() {
			step = step.Div(model.Int(10))
		}
	}
	return total.Sub(one).Abs().Mul(model.Int(2)).Cmp(step.Mul(model.Int(shares))) <= 0
}

// finestShare ends the decimals of a share that a formula gave.
var finestShare = one.Div(model.Int(1e6))

func (b *builder) note(format string, values ...any) {
	b.notes = append(b.notes, fmt.Sprintf(format, values...))
}

// Today returns the present plan, and false if the factory marks none: for each material, the fewest
// frames along its marked processes that deliver its share, with the units that these need beyond
// those installed. The objectives can be evaluated on it, but it ignores the options' demands and
// limits, so it may break the model's rows and bounds.
func (p *Problem) Today() (model.Solution, bool) {
	values := p.plan(nil)
	for _, m := range p.materials {
		if m.today.Sign() == 0 {
			continue
		}
		if p.mixStep > 0 {
			values[m.multiple] = m.today.Div(model.Int(p.mixStep)).Floor()
		}
		need := m.today
		for _, ways := range slices.Backward(m.steps) {
			way := todays(ways)
			need = need.Div(way.yield()).Ceil()
			p.assign(values, way, need)
		}
	}
	solution := values.solution()
	return solution, len(solution) > 0
}
