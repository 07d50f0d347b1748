package studyfile

import (
	"go.yaml.in/yaml/v3"

	"github.com/ecofront/ecofront/data"
)

// Parse reads a study file. Beside an error it returns what could be read, so that the faults of
// the tables can be reported together with its own, unless the file is no study file at all.
func Parse(file string, content []byte) (layer Layer, usable bool, err error) {
	root, err := data.ParseYAML(file, content)
	if root == nil {
		return Layer{}, false, err
	}
	const example = `"data: data.xlsx", one key on each line`
	if root.Kind != yaml.MappingNode {
		return Layer{}, false, data.Faults{{Place: data.Place{File: file}, Cause: "this is no study file",
			Mend: "write keys with values, like " + example}}
	}
	r := newReader(file)
	r.faults.Merge(err)
	fields := r.fields(entry{"a study", r.place(root), root}, example, keyNames()...)
	moveInlineData(fields)
	for _, k := range keys {
		r.take(k, fields[k.name])
	}
	return r.layer, true, r.faults.Err()
}

// moveInlineData lets tables stand under "data" too, with or without the key "tables" between.
func moveInlineData(fields map[string]entry) {
	inline := fields["data"]
	if inline.empty() || inline.node.Kind != yaml.MappingNode || !fields["tables"].empty() {
		return
	}
	if pairs := inline.node.Content; len(pairs) == 2 && data.Key(pairs[0].Value) == "tables" &&
		pairs[1].Kind == yaml.MappingNode {
		inline.node = pairs[1]
	}
	fields["tables"] = inline
	delete(fields, "data")
}

func (r *reader) tables(e entry) any {
	sheets, err := data.YAMLSheets(r.file, e.node)
	r.faults.Merge(err)
	return sheets
}
