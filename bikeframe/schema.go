package bikeframe

import (
	"slices"

	"github.com/ecofront/ecofront/data"
)

// The names of the tables.
const (
	processesName = "Processes"
	resourcesName = "Resources"
	demandName    = "Demand"
)

// The names of their columns.
const (
	materialColumn    = "Material"
	stepColumn        = "Step"
	procedureColumn   = "Procedure"
	equipmentColumn   = "Equipment"
	modeColumn        = "Mode"
	todayColumn       = "Today"
	installedColumn   = "Installed"
	scrapColumn       = "Scrap rate"
	capacityColumn    = "Capacity"
	fixedColumn       = "Fixed cost"
	lifetimeColumn    = "Lifetime"
	labourColumn      = "Labour cost"
	consumablesColumn = "Consumables cost"
	timeColumn        = "Time"

	resourceColumn = "Resource"
	unitColumn     = "Unit"
	priceColumn    = "Price"
	scopeColumn    = "Scope"
	sourceColumn   = "Source"

	minimumColumn = "Minimum"
)

var (
	materialAliases = []string{"Frame material", "Werkstoff", "Rahmenmaterial"}
	todayAliases    = []string{"Current", "Now", "Heute", "Aktuell", "Ist", "Derzeit"}
)

// equippedSchema is that of a Processes table with an Equipment column. The optional columns have
// their meaning only there.
var equippedSchema = data.Schema{
	Name:    processesName,
	Aliases: []string{"Process", "Steps", "Prozesse", "Arbeitsplan", "Arbeitsgänge"},
	Further: true,
	Columns: []data.Column{
		{
			Name: materialColumn, Kind: data.Text, FillDown: true, Aliases: materialAliases,
			Note: "Each material has its own chain of steps.",
		},
		{
			Name: stepColumn, Kind: data.Whole, FillDown: true,
			Aliases: []string{
				"Step no.", "Step number", "Stage", "Sequence", "Schritt", "Schritt-Nr.", "Stufe", "Reihenfolge",
			},
			Note: "1, 2, 3 and so on within a material, without gaps.",
		},
		{
			Name: procedureColumn, Kind: data.Text, FillDown: true,
			Aliases: []string{
				"Process", "Operation", "Activity", "Verfahren", "Vorgang", "Arbeitsgang", "Prozess", "Tätigkeit",
			},
			Note: "What the step is called in reports.",
		},
		{
			Name: equipmentColumn, Kind: data.Text, Optional: true,
			Aliases: []string{"Ausrüstung", "Ausstattung", "Anlage", "Betriebsmittel"},
			Note:    "Names one way of doing the step. A step may have any number of rows, each with a name of its own.",
		},
		{
			Name: modeColumn, Kind: data.Text, Choices: modes,
			Aliases: []string{"Execution", "Automation", "Modus", "Ausführung", "Betriebsart", "Automatisierung"},
			Note:    "Only new automatic units count towards the setting machines.",
		},
		{
			Name: todayColumn, Kind: data.Text, Optional: true, Aliases: todayAliases,
			Note: "An x on the one row of each step that is used now. A material that is not made today needs none.",
		},
		{
			Name: installedColumn, Kind: data.Number, Optional: true,
			Aliases: []string{"Installed units", "Owned", "Installiert", "Vorhanden", "Bestand"},
			Note:    "How many units the factory owns already. They add capacity and cost nothing.",
		},
		{
			Name: scrapColumn, Kind: data.Share,
			Aliases: []string{"Scrap", "Reject rate", "Ausschuss", "Ausschussrate", "Ausschussquote", "Ausschussanteil"},
			Note:    "The share of frames that the step loses.",
		},
		{
			Name: capacityColumn, Kind: data.Number,
			Aliases: []string{"Max capacity", "Kapazität", "Kapazitaet"},
			Note:    "How many frames one worker or machine handles in the period planned.",
		},
		{
			Name: fixedColumn, Kind: data.Number,
			Aliases: []string{"Fixed costs", "Fix cost", "Fixkosten", "Fixe Kosten"},
			Note:    "For each worker or machine.",
		},
		{
			Name: lifetimeColumn, Kind: data.Number, Optional: true,
			Aliases: []string{"Service life", "Useful life", "Lebensdauer", "Nutzungsdauer"},
			Note: "The years over which a new unit's fixed cost is spread, at the setting interest. " +
				"Empty: it is charged in full.",
		},
		{
			Name: labourColumn, Kind: data.Number,
			Aliases: []string{
				"Labour costs", "Labor cost", "Labor costs", "Labour", "Labor",
				"Lohnkosten", "Arbeitskosten", "Personalkosten",
			},
			Note: "For each batch that is started.",
		},
		{
			Name: consumablesColumn, Kind: data.Number,
			Aliases: []string{
				"Consumables costs", "Consumable cost", "Consumable costs", "Consumables",
				"Verbrauchskosten", "Verbrauchsmaterial", "Verbrauchsmaterialkosten", "Betriebsstoffkosten",
			},
			Note: "For each batch that is started.",
		},
		{
			Name: timeColumn, Kind: data.Number,
			Aliases: []string{
				"Processing time", "Time per frame", "Duration", "Zeit", "Bearbeitungszeit", "Stückzeit", "Dauer",
			},
			Note: "For each frame.",
		},
	},
}

// plainSchema is that of the thesis's table.
var plainSchema = func() data.Schema {
	s := withColumn(equippedSchema, modeColumn, func(c *data.Column) {
		c.Choices, c.Note = []string{manual, automatic}, "A step has a manual row, an automatic row or both."
	})
	s.Columns = slices.DeleteFunc(s.Columns, func(c data.Column) bool { return c.Optional })
	return s
}()

var resourcesSchema = data.Schema{
	Name:    resourcesName,
	Aliases: []string{"Resource", "Ressourcen"},
	Further: true,
	Columns: []data.Column{
		{
			Name: resourceColumn, Kind: data.Text, Aliases: []string{"Resources", "Ressource", "Ressourcen"},
			Note: "A column of this name in Processes says how much one frame uses at each step.",
		},
		{
			Name: unitColumn, Kind: data.Text, Optional: true, RowUnit: true,
			Aliases: []string{"Units", "Einheit", "Mengeneinheit"},
			Note:    "What the price and the impacts are for, such as kWh or kg.",
		},
		{
			Name: priceColumn, Kind: data.Number,
			Aliases: []string{"Unit price", "Price per unit", "Cost", "Unit cost", "Preis", "Preis je Einheit", "Kosten"},
			Note:    "For one unit. It adds to cost.",
		},
		{
			Name: scopeColumn, Kind: data.Whole, Optional: true, Aliases: []string{"GHG scope", "Geltungsbereich"},
			Note: "1 for what is burnt on site, 2 for energy bought, 3 for all else. It only sorts the report.",
		},
		{
			Name: sourceColumn, Kind: data.Text, Optional: true, Aliases: []string{"Quelle"},
			Note: "Where the figures come from.",
		},
	},
}

var demandSchema = data.Schema{
	Name:    demandName,
	Aliases: []string{"Bedarf", "Nachfrage"},
	Further: true,
	Columns: []data.Column{
		{Name: materialColumn, Kind: data.Text, Aliases: materialAliases, Note: "As in Processes."},
		{
			Name: minimumColumn, Kind: data.Number, Optional: true,
			Aliases: []string{"Min", "At least", "Minimum share", "Mindestens", "Mindestmenge", "Mindestanteil"},
			Note:    "The least that the material delivers, in frames or as a percentage of the setting frames.",
		},
		{
			Name: todayColumn, Kind: data.Number, Optional: true, Aliases: todayAliases,
			Note: "What the material delivers now, in frames or as a percentage of the setting frames.",
		},
	},
}

// withColumn returns a copy of the schema in which one column is changed.
func withColumn(s data.Schema, name string, change func(*data.Column)) data.Schema {
	s.Columns = slices.Clone(s.Columns)
	change(&s.Columns[slices.IndexFunc(s.Columns, func(c data.Column) bool { return c.Name == name })])
	return s
}

var modeWords = map[string][]string{
	manual: {manual, "manually", "hand", "by hand", "worker", "manuell", "von Hand", "händisch", "Handarbeit"},
	automatic: {
		automatic, "automatically", "automated", "auto", "machine",
		"automatisch", "automatisiert", "maschinell", "Maschine", "Automat",
	},
	outsourced: {
		outsourced, "outsource", "external", "subcontracted", "bought in",
		"extern", "fremd", "fremdvergeben", "Fremdvergabe", "Fremdfertigung", "ausgelagert", "Zukauf", "zugekauft",
	},
}

// modeOf returns the mode that a word means, or "". A lone "m" could mean manual or machine.
func modeOf(word string) string {
	if slices.Contains(modes, word) {
		return word
	}
	for mode, words := range modeWords {
		if isOneOf(word, words) {
			return mode
		}
	}
	return ""
}

func isOneOf(name string, names []string) bool {
	key := data.Key(name)
	return slices.ContainsFunc(names, func(other string) bool { return data.Key(other) == key })
}
