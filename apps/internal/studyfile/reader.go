package studyfile

import (
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/ecofront/ecofront/data"
)

// reader turns YAML nodes into values and gathers the faults on the way. The other sources are
// put into nodes first, so that all are read by the same rules.
type reader struct {
	file string
	// origins has the cell or flag of each node that is not from the study file.
	origins map[*yaml.Node]data.Place
	layer   Layer
	faults  data.Faults
}

func newReader(file string) *reader {
	layer := Layer{values: map[string]any{}, places: map[string]data.Place{}}
	return &reader{file: file, origins: map[*yaml.Node]data.Place{}, layer: layer}
}

// entry is a value with the key that it stands under, by which messages call it.
type entry struct {
	name  string
	place data.Place
	node  *yaml.Node
}

func (e entry) empty() bool {
	return e.node == nil || e.node.Kind == yaml.ScalarNode &&
		(e.node.ShortTag() == "!!null" || strings.TrimSpace(e.node.Value) == "")
}

func textNode(text string) *yaml.Node {
	return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: text}
}

func listNode(items []*yaml.Node) *yaml.Node {
	return &yaml.Node{Kind: yaml.SequenceNode, Tag: "!!seq", Content: items}
}

func mappingNode(keysAndValues ...*yaml.Node) *yaml.Node {
	return &yaml.Node{Kind: yaml.MappingNode, Tag: "!!map", Content: keysAndValues}
}

func (r *reader) place(node *yaml.Node) data.Place {
	if origin, ok := r.origins[node]; ok {
		return origin
	}
	return data.Place{File: r.file, Line: node.Line}
}

// from records that a node, with all that is in it, comes from the place.
func (r *reader) from(place data.Place, node *yaml.Node) *yaml.Node {
	r.origins[node] = place
	for _, child := range node.Content {
		r.from(place, child)
	}
	return node
}

func (r *reader) fault(e entry, cause, mend string) { r.faults.Add(e.place, cause, mend) }

// members returns the entries of a mapping under any names. The example shows one.
func (r *reader) members(e entry, example string) []entry {
	if e.empty() {
		return nil
	}
	if e.node.Kind != yaml.MappingNode {
		r.fault(e, e.name+" must be names with values", "write it like "+example)
		return nil
	}
	var members []entry
	for pair := range slices.Chunk(e.node.Content, 2) {
		members = append(members, entry{pair[0].Value, r.place(pair[0]), pair[1]})
	}
	return members
}

// fields returns the entries of a mapping that has the given keys only, by key.
func (r *reader) fields(e entry, example string, keys ...string) map[string]entry {
	fields := map[string]entry{}
	for _, member := range r.members(e, example) {
		key, known := lookUp(member.name, keys)
		earlier, repeated := fields[key]
		switch {
		case !known:
			r.fault(member, fmt.Sprintf("%s has no key %.60q", e.name, member.name), mendForKey(member, keys, example))
		case repeated:
			r.fault(member, fmt.Sprintf("%s is also given in %s", key, earlier.place.Cell()), "keep one of them")
		default:
			member.name = key
			fields[key] = member
		}
	}
	return fields
}

// mendForKey advises on an unknown key. One that is like no other is often the user's own name, put
// where a key belongs.
func mendForKey(member entry, keys []string, example string) string {
	mend := data.Suggest(member.name, keys)
	switch _, near := data.Nearest(member.name, keys); {
	case near:
	case slices.Contains(keys, "parameters") && member.node.Kind != yaml.MappingNode:
		return `if it is a parameter, write it under "parameters"; or else ` + mend
	case member.node.Kind != yaml.ScalarNode:
		return mend + ", as in " + example
	}
	return mend
}

// require reports whether the fields of e have all the keys. Where e is no mapping or has a
// misspelt key, that has been reported already.
func (r *reader) require(e entry, fields map[string]entry, example string, keys ...string) bool {
	missing := slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return !fields[key].empty() })
	if len(missing) > 0 && (e.empty() || e.node.Kind == yaml.MappingNode && len(e.node.Content) == 2*len(fields)) {
		r.fault(e, e.name+" has no "+strings.Join(missing, " and no "), "write it like "+example)
	}
	return len(missing) == 0
}

func lookUp(name string, valid []string) (string, bool) {
	key := data.Key(name)
	if i := slices.IndexFunc(valid, func(v string) bool { return data.Key(v) == key }); i >= 0 {
		return valid[i], true
	}
	return "", false
}

// items returns the entries of a list, each under the given name. Anything else is a list of one,
// but a text is split at the separators.
func (r *reader) items(e entry, name, separators string) []entry {
	var items []entry
	switch {
	case e.empty():
	case e.node.Kind == yaml.SequenceNode:
		for _, node := range r.listItems(e) {
			items = append(items, entry{name, r.place(node), node})
		}
	case e.node.Kind == yaml.ScalarNode && strings.ContainsAny(e.node.Value, separators):
		for _, part := range strings.FieldsFunc(e.node.Value,
			func(c rune) bool { return strings.ContainsRune(separators, c) }) {
			if item := (entry{name, e.place, r.from(e.place, textNode(part))}); !item.empty() {
				items = append(items, item)
			}
		}
	default:
		items = []entry{{name, e.place, e.node}}
	}
	return items
}

// setting reads a value or a list of values. It is unset after a fault.
func (r *reader) setting(e entry) data.Setting {
	unset := data.Setting{Name: e.name, Place: e.place}
	if e.empty() {
		return unset
	}
	node := e.node
	if node.Kind == yaml.SequenceNode {
		node = new(*node)
		node.Content = r.listItems(e)
	}
	settings, err := data.YAMLSettings(r.file, mappingNode(textNode(e.name), node))
	r.faults.Merge(err)
	if err != nil {
		return unset
	}
	s := settings[0]
	s.Place = e.place
	for i := range s.Values {
		if _, foreign := r.origins[e.node]; foreign {
			s.Values[i].Place = e.place
		}
	}
	return s
}

func (r *reader) settings(e entry, example string) data.Settings {
	var settings data.Settings
	for _, member := range r.members(e, example) {
		if earlier, repeated := settings.Get(member.name); repeated {
			r.fault(member, fmt.Sprintf("%.60q is also given in %s", member.name, earlier.Place.Cell()), "keep one of them")
		}
		settings = append(settings, r.setting(member))
	}
	return settings
}
