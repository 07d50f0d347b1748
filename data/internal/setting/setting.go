// Package setting holds named values, and reads them from a sheet and as typed values.
package setting

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/data/internal/tabular"
	"github.com/ecofront/ecofront/engine/model"
)

// Setting is a named value from a study file, a Settings sheet or the command line.
type Setting struct {
	Name  string
	Place fault.Place
	// Values holds the value, or the items if List is set. A setting with no value is unset.
	Values []grid.Cell
	List   bool
}

// Text returns the value, or the items separated by semicolons.
func (s Setting) Text() string { return strings.Join(s.texts(), "; ") }

func (s Setting) texts() []string {
	texts := make([]string, len(s.Values))
	for i, v := range s.Values {
		texts[i] = v.Text
	}
	return texts
}

// Settings are named values. Of two with one name the later counts, so appending overrides.
// Their JSON form is an object.
type Settings []Setting

// ParseSetting reads an assignment NAME=VALUE that was given with a command-line flag.
func ParseSetting(flag, assignment string) (Setting, error) {
	place := fault.Place{Flag: flag + " " + assignment}
	name, value, ok := strings.Cut(assignment, "=")
	name = naming.Tidy(name)
	if !ok || name == "" {
		return Setting{}, fault.Refuse(place, "this is not an assignment", "write "+flag+" NAME=VALUE")
	}
	s := Setting{Name: name, Place: place}
	if value := naming.Tidy(value); value != "" {
		s.Values = []grid.Cell{grid.NewCell(value, place, grid.TypedPoint)}
	}
	return s, nil
}

// With returns a copy of s with one more setting. The value is a string, a []string, a bool,
// a [model.Number] or one of Go's numbers.
func (s Settings) With(name string, value any) Settings {
	setting := Setting{Name: name}
	switch value := value.(type) {
	case []string:
		setting.List = true
		for _, item := range value {
			setting.Values = append(setting.Values, grid.NewCell(item, fault.Place{}, grid.TypedPoint))
		}
	case model.Number, int, int64, float64:
		setting.Values = []grid.Cell{grid.NewCell(fmt.Sprint(value), fault.Place{}, grid.Stored)}
	case nil:
	default:
		setting.Values = []grid.Cell{grid.NewCell(fmt.Sprint(value), fault.Place{}, grid.TypedPoint)}
	}
	return append(slices.Clip(s), setting)
}

// Get returns the setting that counts for a name, and whether it has a value.
func (s Settings) Get(name string) (Setting, bool) {
	key := naming.Key(name)
	for _, setting := range slices.Backward(s) {
		if naming.Key(setting.Name) == key {
			return setting, setting.Text() != ""
		}
	}
	return Setting{}, false
}

// effective returns the settings that count, in the order in which their names first occur.
func (s Settings) effective() Settings {
	var result Settings
	index := map[string]int{}
	for _, setting := range s {
		key := naming.Key(setting.Name)
		if i, ok := index[key]; ok {
			result[i] = setting
		} else {
			index[key] = len(result)
			result = append(result, setting)
		}
	}
	return result
}

// Plain returns the cell as a [model.Number] if it is plainly one, and as a string otherwise.
func Plain(c grid.Cell) any {
	origin := grid.OriginOf(c)
	if n, err := model.Parse(c.Text); err == nil &&
		(origin == grid.Stored || origin == grid.TypedPoint && n.String() == c.Text) {
		return n
	}
	return c.Text
}

// MarshalJSON writes the settings that count as an object.
func (s Settings) MarshalJSON() ([]byte, error) {
	var members [][]byte
	for _, setting := range s.effective() {
		var value any
		switch text := setting.Text(); {
		case setting.List:
			value = setting.texts()
		case text == "true" || text == "false":
			value = text == "true"
		case text != "":
			value = Plain(setting.Values[0])
		}
		member, err := json.Marshal(map[string]any{setting.Name: value})
		if err != nil {
			return nil, err
		}
		members = append(members, member[1:len(member)-1])
	}
	return fmt.Appendf(nil, "{%s}", bytes.Join(members, []byte(","))), nil
}

// UnmarshalJSON reads what MarshalJSON writes, in its order.
func (s *Settings) UnmarshalJSON(text []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	if first, err := decoder.Token(); err != nil || first != nil && first != json.Delim('{') {
		return errors.New("settings must be an object")
	}
	*s = nil
	for decoder.More() {
		name, err := decoder.Token()
		var raw json.RawMessage
		if err == nil {
			err = decoder.Decode(&raw)
		}
		if err != nil {
			return err
		}
		setting := Setting{Name: fmt.Sprint(name), List: raw[0] == '['}
		items := []json.RawMessage{raw}
		if setting.List {
			items = nil
			if err := json.Unmarshal(raw, &items); err != nil {
				return err
			}
		}
		for _, item := range items {
			text, isNumber, err := tabular.JSONScalar(item)
			if err != nil {
				return fmt.Errorf("setting %s: %w", setting.Name, err)
			}
			origin := grid.TypedPoint
			if isNumber {
				origin = grid.Stored
			}
			setting.Values = append(setting.Values, grid.NewCell(text, fault.Place{}, origin))
		}
		*s = append(*s, setting)
	}
	return nil
}
