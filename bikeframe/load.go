package bikeframe

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

// readTable fills in the factory. It reports whether the chains of steps are whole, so that
// names can be looked up in them.
func (p *Problem) readTable(tables []*data.Table, faults *data.Faults) bool {
	at := slices.IndexFunc(tables, func(t *data.Table) bool { return data.Key(t.Name) == data.Key(schema.Name) })
	if at < 0 || !slices.EqualFunc(tables[at].Columns[:min(firstMeasureColumn, len(tables[at].Columns))], schema.Columns,
		func(a, b data.Column) bool { return a.Name == b.Name }) {
		faults.Add(data.Place{}, "there is no Processes table",
			"add one with the columns "+strings.Join((&data.Table{Columns: schema.Columns}).ColumnNames(), ", "))
		return false
	}
	t := tables[at]
	faults.Merge(t.Faults().Err())
	if len(t.Rows) == 0 {
		faults.Add(t.Place, "the Processes table has no rows", "add a row for each step of each material")
		return false
	}
	p.currency, p.timeUnit = readUnits(t, faults)
	p.readMeasures(t, faults)
	var drafts drafts
	for _, row := range t.Rows {
		if len(row) != len(t.Columns) {
			faults.Add(row[0].Place, fmt.Sprintf("the process has %d measures, but the factory %d",
				len(row)-firstMeasureColumn, len(p.measures)), "give one value for each measure")
			drafts.doubts = append(drafts.doubts, doubt{})
			continue
		}
		if way, usable := readProcess(t, row, faults); usable[materialColumn] && usable[stepColumn] && usable[modeColumn] {
			drafts.add(way, row, faults)
		} else {
			drafts.doubts = append(drafts.doubts, doubt{data.Key(way.Material), way.Step})
		}
	}
	return drafts.link(p, faults)
}

func (p *Problem) readMeasures(t *data.Table, faults *data.Faults) {
	taken := []string{costName, timeName, scrapName}
	for _, c := range t.Columns[firstMeasureColumn:] {
		if key := data.Key(c.Name); key == "" || slices.Contains(taken, key) {
			faults.Add(t.Place, fmt.Sprintf("the further column %q has no name of its own to go by as an objective", c.Name),
				"rename it; cost, time and scrap are taken")
		}
		taken = append(taken, data.Key(c.Name))
		p.measures = append(p.measures, Measure{Name: c.Name, Unit: plainUnit(c.Unit)})
	}
}

// readProcess reads a row, and says which of its cells can be used. Its Step is 0 if that cannot.
func readProcess(t *data.Table, row []data.Value, faults *data.Faults) (p *process, usable []bool) {
	usable = make([]bool, len(row))
	for j, v := range row {
		if v.Fault != nil {
			continue
		}
		cause, mend := checkCell(j, t.Columns[j].Name, v)
		if usable[j] = cause == ""; !usable[j] {
			faults.Add(v.Place, cause, mend)
		}
	}
	p = &process{Process: Process{
		Material: row[materialColumn].Text, Procedure: row[procedureColumn].Text,
		Automatic: modeOf(row[modeColumn].Text) == automatic,
		ScrapRate: row[scrapColumn].Number, Capacity: row[capacityColumn].Number, FixedCost: row[fixedColumn].Number,
		LabourCost: row[labourColumn].Number, ConsumablesCost: row[consumablesColumn].Number, Time: row[timeColumn].Number,
	}}
	for _, v := range row[firstMeasureColumn:] {
		p.Measures = append(p.Measures, v.Number)
	}
	if usable[scrapColumn] {
		p.roughYield = p.yield().Float64()
	}
	if usable[stepColumn] {
		step, _ := row[stepColumn].Number.Int64()
		p.Step = int(step)
	}
	return p, usable
}

// mostSteps keeps a mistyped step number from passing for a very long chain.
const mostSteps = 1000

// checkCell says what is wrong with a value that could be read, if anything.
func checkCell(column int, name string, v data.Value) (cause, mend string) {
	n := v.Number
	switch {
	case v.Blank && column <= modeColumn:
		return name + " is empty", "fill it in"
	case v.Blank:
		return name + " is empty", "enter a number, or 0 if there is none"
	case column == modeColumn && modeOf(v.Text) == "":
		mend = "write manual or automatic"
		if near, ok := data.Nearest(v.Text, slices.Concat(modeWords[manual], modeWords[automatic])); ok {
			mend = data.Suggest(modeOf(near), []string{manual, automatic})
		}
		return fmt.Sprintf("%q is not a mode", v.Text), mend
	case n.IsInf():
		return name + " is infinite", "enter a number"
	case column == stepColumn && (!n.IsInt() || n.Sign() <= 0 || n.Cmp(model.Int(mostSteps)) > 0):
		return fmt.Sprintf("%v is not a step number", n), fmt.Sprintf("number each material's steps 1, 2, 3 and so on, up to %d", mostSteps)
	case column == scrapColumn && n.Cmp(model.Int(1)) >= 0:
		return fmt.Sprintf("a scrap rate of %v %% leaves no good frame", n.Mul(model.Int(100))), "enter less than 100 %, as in 0.05 or 5%"
	case column == capacityColumn && n.Sign() <= 0:
		return fmt.Sprintf("Capacity is %v", n), "enter how many frames one worker or machine handles; to rule a process out, use the parameter forbid"
	case column < firstMeasureColumn && n.Sign() < 0:
		return fmt.Sprintf("%s is negative (%v)", name, n), "enter 0 or more"
	}
	return "", ""
}
