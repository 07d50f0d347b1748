package bikeframe

import (
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

// The columns of the Processes table. Measures follow them.
const (
	materialColumn = iota
	stepColumn
	procedureColumn
	modeColumn
	scrapColumn
	capacityColumn
	fixedColumn
	labourColumn
	consumablesColumn
	timeColumn
	firstMeasureColumn
)

// The modes, as a canonical table spells them.
const (
	manual    = "manual"
	automatic = "automatic"
)

var schema = data.Schema{
	Name:    "Processes",
	Aliases: []string{"Process", "Steps", "Prozesse", "Arbeitsplan", "Arbeitsgänge"},
	Further: true,
	Columns: []data.Column{
		materialColumn: {
			Name: "Material", Kind: data.Text, FillDown: true,
			Aliases: []string{"Frame material", "Werkstoff", "Rahmenmaterial"},
			Note:    "Each material has its own chain of steps.",
		},
		stepColumn: {
			Name: "Step", Kind: data.Whole, FillDown: true,
			Aliases: []string{"Step no.", "Step number", "Stage", "Sequence", "Schritt", "Schritt-Nr.", "Stufe", "Reihenfolge"},
			Note:    "1, 2, 3 and so on within a material, without gaps.",
		},
		procedureColumn: {
			Name: "Procedure", Kind: data.Text, FillDown: true,
			Aliases: []string{"Process", "Operation", "Activity", "Verfahren", "Vorgang", "Arbeitsgang", "Prozess", "Tätigkeit"},
			Note:    "What the step is called in reports.",
		},
		modeColumn: {
			Name: "Mode", Kind: data.Text, Choices: []string{manual, automatic},
			Aliases: []string{"Execution", "Automation", "Modus", "Ausführung", "Betriebsart", "Automatisierung"},
			Note:    "A step has a manual row, an automatic row or both.",
		},
		scrapColumn: {
			Name: "Scrap rate", Kind: data.Share,
			Aliases: []string{"Scrap", "Reject rate", "Ausschuss", "Ausschussrate", "Ausschussquote", "Ausschussanteil"},
			Note:    "The share of frames that the step loses.",
		},
		capacityColumn: {
			Name: "Capacity", Kind: data.Number,
			Aliases: []string{"Max capacity", "Kapazität", "Kapazitaet"},
			Note:    "How many frames one worker or machine handles in the period planned.",
		},
		fixedColumn: {
			Name: "Fixed cost", Kind: data.Number,
			Aliases: []string{"Fixed costs", "Fix cost", "Fixkosten", "Fixe Kosten"},
			Note:    "For each worker or machine.",
		},
		labourColumn: {
			Name: "Labour cost", Kind: data.Number,
			Aliases: []string{
				"Labour costs", "Labor cost", "Labor costs", "Labour", "Labor", "Lohnkosten", "Arbeitskosten", "Personalkosten",
			},
			Note: "For each batch that is started.",
		},
		consumablesColumn: {
			Name: "Consumables cost", Kind: data.Number,
			Aliases: []string{
				"Consumables costs", "Consumable cost", "Consumable costs", "Consumables",
				"Verbrauchskosten", "Verbrauchsmaterial", "Verbrauchsmaterialkosten", "Betriebsstoffkosten",
			},
			Note: "For each batch that is started.",
		},
		timeColumn: {
			Name: "Time", Kind: data.Number,
			Aliases: []string{"Processing time", "Time per frame", "Duration", "Zeit", "Bearbeitungszeit", "Stückzeit", "Dauer"},
			Note:    "For each frame.",
		},
	},
}

var modeWords = map[string][]string{
	manual: {manual, "manually", "hand", "by hand", "worker", "manuell", "von Hand", "händisch", "Handarbeit"},
	automatic: {
		automatic, "automatically", "automated", "auto", "machine",
		"automatisch", "automatisiert", "maschinell", "Maschine", "Automat",
	},
}

// modeOf returns the mode that a word means, or "". A lone "m" could mean manual or machine.
func modeOf(word string) string {
	key := data.Key(word)
	for mode, words := range modeWords {
		if slices.ContainsFunc(words, func(w string) bool { return data.Key(w) == key }) {
			return mode
		}
	}
	return ""
}

// Tables finds the Processes table among the sheets, and returns it with notes on how it was read.
// It returns no table and no error if the sheets hold none. Faulty cells stay in it for [Load] to report.
func Tables(sheets []data.Sheet) (tables []*data.Table, notes []string, err error) {
	t, err := data.Find(sheets, schema)
	if t == nil || err != nil {
		return nil, nil, err
	}
	for _, row := range t.Rows {
		if mode := modeOf(row[modeColumn].Text); mode != "" {
			row[modeColumn].Text = mode
		}
	}
	notes = slices.Clone(t.Notes)
	for j := firstMeasureColumn; j < len(t.Columns); j++ {
		if slices.ContainsFunc(t.Rows, func(row []data.Value) bool { return row[j].Number.Sign() < 0 }) {
			notes = append(notes, fmt.Sprintf("%s has negative values, so as an objective it rewards processing frames "+
				"that nobody needs. No step takes more frames than the whole demand could call for.", t.Columns[j].Name))
		}
	}
	return []*data.Table{t}, notes, nil
}

// Templates lays out tables, as [Tables] returns them, as the sheets of a workbook to be edited.
// The remarks stand above them, before those that explain the columns.
func Templates(tables []*data.Table, remarks ...string) []data.Template {
	remarks = append(slices.Clone(remarks),
		"One row for each way of doing a step: by hand, by machine, or a row for each. Add steps and materials as you need.",
		"Capacity and fixed cost are for one worker or machine, labour and consumables for one batch, and time for one frame.",
		"A further column of numbers for one frame, such as CO2e (kg), can be chosen as an objective.")
	templates := make([]data.Template, len(tables))
	for i, t := range tables {
		templates[i] = data.TableTemplate(t, remarks...)
	}
	return templates
}

// table returns the factory as Tables would find it.
func (f Factory) table() *data.Table {
	t := &data.Table{Name: schema.Name, Place: data.Place{Sheet: schema.Name}, Columns: slices.Clone(schema.Columns)}
	for _, j := range costColumns {
		t.Columns[j].Unit = f.Currency
	}
	t.Columns[timeColumn].Unit = f.TimeUnit
	for _, m := range f.Measures {
		t.Columns = append(t.Columns, data.Column{Name: m.Name, Unit: m.Unit, Kind: data.Number, Further: true})
	}
	for i, p := range f.Processes {
		row := []data.Value{
			data.TextValue(p.Material), data.NumberValue(model.Int(int64(p.Step))),
			data.TextValue(p.Procedure), data.TextValue(p.mode()),
		}
		numbers := []model.Number{p.ScrapRate, p.Capacity, p.FixedCost, p.LabourCost, p.ConsumablesCost, p.Time}
		for _, n := range append(numbers, p.Measures...) {
			row = append(row, data.NumberValue(n))
		}
		for j := range row {
			row[j].Place = data.Place{Sheet: schema.Name, Row: i + 1}
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}
