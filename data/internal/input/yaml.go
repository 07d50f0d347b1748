package input

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/ecofront/ecofront/data/internal/fault"
)

// fence matches the lines around a block of code that was copied from Markdown.
var fence = regexp.MustCompile("(?m)^```[a-z]* *$")

// ParseYAML is described at data.ParseYAML.
func ParseYAML(file string, content []byte) (*yaml.Node, error) {
	place := fault.Place{File: file}
	if len(content) > maxYAMLSize {
		return nil, fault.Refuse(place, fmt.Sprintf("the file is larger than %d MB", maxYAMLSize>>20),
			"move large tables into CSV files")
	}
	text, err := DecodeText(content)
	if err != nil {
		return nil, fault.Refuse(place, err.Error(), "save it as plain text in UTF-8")
	}
	// Text pasted from mail or the web has no-break spaces, which YAML does not take for spaces.
	text = strings.ReplaceAll(text, "\u00a0", " ")
	if strings.Contains(text, "```") {
		text = fence.ReplaceAllString(text, "")
	}
	root, err := onlyDocument(place, text)
	if err != nil {
		return nil, err
	}
	e := expander{file: file, room: maxCells}
	root, err = e.expand(root, 0)
	if err != nil {
		return nil, err
	}
	return root, e.faults.Err()
}

func onlyDocument(place fault.Place, text string) (*yaml.Node, error) {
	root := &yaml.Node{Kind: yaml.MappingNode, Tag: "!!map", Line: 1}
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for found := false; ; {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil:
			return nil, syntaxFault(place, text, err)
		case len(document.Content) == 0 || isNull(document.Content[0]):
		case found:
			place.Line = document.Line
			return nil,
				fault.Refuse(place, "a second YAML document begins here", "remove the line ---, or give each study its own file")
		default:
			root, found = document.Content[0], true
		}
	}
}

var (
	yamlMessage = regexp.MustCompile(`^(?s)(?:yaml: )?(?:line (\d+): )?(.*)$`)
	tabIndent   = regexp.MustCompile(`(?m)^ *\t[ \t]*[^ \t\n#]`)
)

func syntaxFault(place fault.Place, text string, err error) error {
	m := yamlMessage.FindStringSubmatch(err.Error())
	place.Line, _ = strconv.Atoi(m[1]) // unknown where the parser names none
	if at := tabIndent.FindStringIndex(text); at != nil {
		if line := 1 + strings.Count(text[:at[0]], "\n"); line <= place.Line+1 {
			place.Line = line
			return fault.Refuse(place, "this line is indented with a tab, which YAML does not allow", "indent with spaces")
		}
	}
	mend := `check the indentation and the brackets here and just below, and put text with ": " or " #" in it into ` +
		`"straight quotes"`
	if strings.Contains(m[2], "escape") || strings.Contains(m[2], "hexdecimal") {
		mend = `write a path with / or in 'single quotes'`
	}
	return fault.Refuse(place, "this is not valid YAML ("+m[2]+")", mend)
}

func isNull(n *yaml.Node) bool {
	// "None" and "NULL" can be names; only what was left empty on purpose is blank.
	return n.Kind == yaml.ScalarNode && n.Tag == "!!null" && (n.Value == "" || n.Value == "~" || n.Value == "null")
}

// expander copies a tree with its aliases resolved, within the limits on nesting and size.
type expander struct {
	file   string
	room   int
	faults fault.Faults
}

func (e *expander) expand(n *yaml.Node, depth int) (*yaml.Node, error) {
	place := fault.Place{File: e.file, Line: n.Line}
	e.room--
	if e.room < 0 {
		return nil, fault.Refuse(place, fmt.Sprintf("with its aliases written out, the file has more than %d million values",
			maxCells/1_000_000), "use fewer aliases")
	}
	if depth > maxNesting {
		return nil, fault.Refuse(place, fmt.Sprintf("lists and mappings are nested more than %d deep", maxNesting),
			"check the brackets and aliases")
	}
	if n.Kind == yaml.AliasNode {
		n = n.Alias
	}
	if n.Kind == yaml.ScalarNode {
		return n, nil
	}
	expanded := *n
	expanded.Content = make([]*yaml.Node, len(n.Content))
	for i, child := range n.Content {
		var err error
		expanded.Content[i], err = e.expand(child, depth+1)
		if err != nil {
			return nil, err
		}
	}
	if n.Kind == yaml.MappingNode {
		expanded.Content = e.mergeKeys(rejoinCommas(expanded.Content))
	}
	return &expanded, nil
}

// rejoinCommas mends {cost: 1,5}, which to YAML is a cost of 1 and a key "5" with no value.
func rejoinCommas(pairs []*yaml.Node) []*yaml.Node {
	kept := pairs[:0]
	for i := 0; i < len(pairs); i += 2 {
		key, value := pairs[i], pairs[i+1]
		if last := len(kept) - 1; last > 0 && isNull(value) && continuesNumber(kept[last], key) {
			joined := *kept[last]
			joined.Value, joined.Tag = joined.Value+","+key.Value, "!!str"
			kept[last] = &joined
		} else {
			kept = append(kept, key, value)
		}
	}
	return kept
}

func continuesNumber(value, key *yaml.Node) bool {
	return key.Value != "" && '0' <= key.Value[0] && key.Value[0] <= '9' && value.Kind == yaml.ScalarNode &&
		key.Line == value.Line && key.Column == value.Column+len([]rune(value.Value))+1
}

// mergeKeys reports repeated keys, and adds the entries under "<<" that the mapping itself lacks.
func (e *expander) mergeKeys(pairs []*yaml.Node) []*yaml.Node {
	var own, inherited []*yaml.Node
	lines := make(map[string]int, len(pairs)/2)
	for i := 0; i < len(pairs); i += 2 {
		key, value := pairs[i], pairs[i+1]
		line, repeated := lines[key.Value]
		switch {
		case key.Tag == "!!merge" && value.Kind == yaml.MappingNode:
			inherited = append(inherited, value)
		case key.Tag == "!!merge" && value.Kind == yaml.SequenceNode:
			inherited = append(inherited, value.Content...)
		case repeated:
			e.faults.Add(fault.Place{File: e.file, Line: key.Line},
				fmt.Sprintf("%s is given again, after line %d", fault.Quote(key.Value), line), "keep one")
		default:
			own, lines[key.Value] = append(own, key, value), key.Line
		}
	}
	for _, parent := range inherited {
		for key, value := range entries(parent) {
			if _, overridden := lines[key.Value]; !overridden {
				own, lines[key.Value] = append(own, key, value), key.Line
			}
		}
	}
	return own
}
