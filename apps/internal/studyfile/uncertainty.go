package studyfile

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/ecofront/ecofront/data"
)

// The defaults and the bound of the study's uncertainty.
const (
	DefaultDraws = 1000
	DefaultSeed  = 1
	maxDraws     = 10_000_000
)

// Variation is an entry of the study's uncertainty. It names a column, a parameter, or with neither
// all the figures that the kind of model counts as uncertain.
type Variation struct {
	Place                    data.Place
	Table, Column, Parameter data.Cell
	// Where is that of a change.
	Where data.Settings
	// Either By is filled, or From and To are. They are left unread, since the column says how to read them.
	By, From, To     data.Cell
	Each, Triangular bool
}

// All reports whether the entry names neither a column nor a parameter.
func (v Variation) All() bool { return v.Table.Blank() && v.Parameter.Blank() }

const (
	uncertaintyExample = "{draws: 1000, vary: [" + variationExample + "]}"
	variationExample   = "{table: Resources, column: Price, by: 15%}"
	parameterExample   = "{parameter: frames, from: 4000, to: 7500}"
)

var (
	variationKeys = []string{"table", "column", "where", "parameter", "by", "from", "to", "each", "shape"}
	shapes        = []string{"uniform", "triangular"}
	noVariation   = []string{"none", "off", "no", "false"}

	amountSchema    = object{"type": []string{"number", "string"}}
	variationSchema = with(record(object{
		"table":     described("the table whose cells vary", typeOf("string")),
		"column":    described("the column whose cells vary", scalarSchema),
		"where":     whereSchema,
		"parameter": described("the parameter that varies, in place of a table and a column", typeOf("string")),
		"by":        described("plus or minus this: a share of the value, such as 15%, or an amount", amountSchema),
		"from":      described("the least value", amountSchema),
		"to":        described("the greatest value", amountSchema),
		"each":      described("draw each cell on its own; otherwise they move together", typeOf("boolean")),
		"shape":     described("triangular makes values near the given one likelier", object{"enum": shapes}),
	}), "oneOf", requiring([]string{"by"}, []string{"from", "to"}))
)

// uncertaintyKeys stand under "uncertainty" in a study file, and on their own as flags and settings.
var uncertaintyKeys = []key{
	{"vary", "vary every cost, time, amount, factor and score on its own by this `SHARE`, such as 15%, or none", form{
		read: (*reader).variations, repeats: true,
		schema: oneOrMany(object{"anyOf": []object{variationSchema, typeOf("string")}}),
	}},
	{"draws", "draw the uncertain figures `N` times (default 1000)", count(maxDraws)},
	{"seed", "start the draws from this `NUMBER` (default 1)", form{
		read: (*reader).seed, schema: object{"type": "integer", "minimum": 0, "maximum": math.MaxInt32},
	}},
}

var uncertaintyKey = key{"uncertainty", "figures that may be off; each point is held and valued while they are drawn",
	form{read: (*reader).uncertainty, schema: record(object{
		"vary":  described("what varies, and how far; or a share such as 15% for all", uncertaintyKeys[0].form.schema),
		"draws": described("how often the figures are drawn (default 1000)", uncertaintyKeys[1].form.schema),
		"seed":  described("the same seed gives the same result (default 1)", uncertaintyKeys[2].form.schema),
	})}}

func (r *reader) uncertainty(e entry) any {
	if e.node.Kind != yaml.MappingNode { // the entries alone, or a share for all
		r.take(uncertaintyKeys[0], e)
		return nil
	}
	fields := r.fields(e, uncertaintyExample, "vary", "draws", "seed")
	for _, k := range uncertaintyKeys {
		r.take(k, fields[k.name])
	}
	return nil
}

// replacedNote says that the entries of one source do not count, since another has its own.
func replacedNote(lower, upper data.Place) string {
	source := func(p data.Place) string {
		switch {
		case p.Flag != "":
			return p.Flag
		case p.Sheet != "":
			return "the sheet " + p.Sheet
		}
		return filepath.Base(p.File)
	}
	return fmt.Sprintf("The uncertain figures are those of %s, so the entries of %s are not used.", source(upper),
		source(lower))
}

func (r *reader) seed(e entry) any {
	n, ok := typed(r, e, func(s *data.SettingsReader) int { return s.Int(e.name, 0) })
	if ok && (n < 0 || n > math.MaxInt32) {
		r.fault(e, fmt.Sprintf("seed is %d", n), fmt.Sprintf("give a number from 0 to %d", math.MaxInt32))
	}
	return new(int64(n))
}

func (r *reader) variations(e entry) any {
	variations := []Variation{}
	for _, item := range r.items(e, "an entry of vary", "") {
		if item.node.Kind == yaml.ScalarNode {
			if slices.Contains(noVariation, data.Key(item.node.Value)) {
				continue
			}
			item.node = r.from(item.place, mappingNode(textNode("by"), textNode(item.node.Value)))
		}
		if v, ok := r.variation(item); ok {
			variations = append(variations, v)
		}
	}
	return variations
}

func (r *reader) variation(e entry) (Variation, bool) {
	faults := len(r.faults)
	fields := r.fields(e, variationExample, variationKeys...)
	v := Variation{Place: e.place, Where: r.where(fields["where"])}
	for key, cell := range map[string]*data.Cell{
		"table": &v.Table, "column": &v.Column, "parameter": &v.Parameter, "by": &v.By, "from": &v.From, "to": &v.To,
	} {
		if !fields[key].empty() {
			*cell, _ = r.cell(fields[key])
			cell.Place = r.place(fields[key].node)
		}
	}
	v.Each = v.All()
	if !fields["each"].empty() {
		v.Each = r.truth(fields["each"])
	}
	if !fields["shape"].empty() {
		v.Triangular = r.choice(fields["shape"], shapes...) == "triangular"
	}
	if cause, mend := v.flaw(); cause != "" && len(r.faults) == faults {
		r.fault(e, cause, mend)
	}
	return v, len(r.faults) == faults
}

// flaw says which of an entry's keys do not go together, if any.
func (v Variation) flaw() (cause, mend string) {
	switch ranged := !v.From.Blank() || !v.To.Blank(); {
	case !v.Parameter.Blank() && (!v.Table.Blank() || !v.Column.Blank() || v.Where != nil):
		return "an entry of vary names both a parameter and cells", "write two entries"
	case v.Table.Blank() && (!v.Column.Blank() || v.Where != nil):
		return "an entry of vary has no table", "write it like " + variationExample
	case !v.Table.Blank() && v.Column.Blank():
		return "an entry of vary has no column", "write it like " + variationExample
	case ranged && !v.By.Blank():
		return "an entry of vary has both by and a range", "give either by, or from and to"
	case v.By.Blank() && (v.From.Blank() || v.To.Blank()):
		return "an entry of vary does not say how far", "give by, as in " + variationExample + ", or both ends, as in " +
			parameterExample
	case v.All() && !IsPercentage(PlusMinus(v.By).Text):
		return fmt.Sprintf("all figures can vary only by a percentage, and %.60q is none", cmp.Or(v.By.Text, v.From.Text)),
			"write it like 15%; for a column or a parameter, write an entry like " + variationExample + " under uncertainty"
	}
	return "", ""
}
