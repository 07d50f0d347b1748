package studyfile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/ecofront/ecofront/data"
)

// A row such as "sweep frames | 500; 1000" spares a spreadsheet's user the YAML of a sweep.
var sweepRow = regexp.MustCompile(`(?i)^sweep[ :]+(\S.*)$`)

// FromSheet reads the rows of a Settings sheet. A name that is no key of a study is a parameter
// of the model.
func FromSheet(rows data.Settings) (Layer, error) {
	if len(rows) == 0 {
		return Layer{}, nil
	}
	r := newReader(rows[0].Place.File)
	parts := map[string][]*yaml.Node{}
	for _, row := range rows {
		k, isKey := findKey(row.Name)
		switch swept := sweepRow.FindStringSubmatch(row.Name); {
		case row.Text() == "" && (isKey || swept != nil):
		case swept != nil:
			axis := mappingNode(textNode("parameter"), textNode(swept[1]), textNode("values"), textNode(row.Text()))
			parts["sweep"] = append(parts["sweep"], r.from(row.Place, axis))
		case k.name == "data" || k.name == "tables":
			r.faults.Add(row.Place, "a Settings sheet cannot name other data",
				"put the tables into this workbook, or write a study file")
		case isKey:
			for _, cell := range row.Values {
				parts[k.name] = append(parts[k.name], r.cellPart(k, cell))
			}
		default:
			r.layer.parameters = gather(r.layer.parameters, row)
		}
	}
	for _, k := range looseKeys() {
		r.takeParts(k, parts[k.name])
	}
	return r.layer, r.faults.Err()
}

// cellPart reads a cell that begins with a bracket as YAML.
func (r *reader) cellPart(k key, cell data.Cell) *yaml.Node {
	if !k.form.repeats || !strings.HasPrefix(cell.Text, "{") && !strings.HasPrefix(cell.Text, "[") {
		return r.part(k, cell.Text, cell.Place)
	}
	node, err := data.ParseYAML(r.file, []byte(cell.Text))
	if err != nil {
		r.faults.Add(cell.Place, fmt.Sprintf("%.60q cannot be read as YAML", cell.Text),
			"write it as in a study file, and close every bracket")
		node = textNode("")
	}
	return r.from(cell.Place, node)
}

// gather appends a setting, or adds its values to an earlier one of that name. So two rows or
// flags that each require something both count.
func gather(settings data.Settings, s data.Setting) data.Settings {
	i := slices.IndexFunc(settings, func(earlier data.Setting) bool { return data.Key(earlier.Name) == data.Key(s.Name) })
	if i < 0 {
		return append(settings, s)
	}
	var items []data.Cell
	for _, cell := range slices.Concat(settings[i].Values, s.Values) {
		for item := range strings.SplitSeq(cell.Text, ";") {
			cell.Text = strings.TrimSpace(item)
			items = append(items, cell)
		}
	}
	settings[i].Values, settings[i].List = items, true
	return settings
}

// SuggestKeys mends the advice for a name on a Settings sheet that was taken for a parameter,
// and is nearer to a key of the study.
func SuggestKeys(faults data.Faults, sheet Layer) {
	for i, f := range faults {
		for _, s := range sheet.parameters {
			if key, near := data.Nearest(s.Name, keyNames()); near && f.Place == s.Place && !strings.HasSuffix(f.Mend, "?") {
				faults[i].Mend = data.Suggest(key, []string{key})
			}
		}
	}
}
