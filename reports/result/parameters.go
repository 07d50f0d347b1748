package result

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/ecofront/ecofront/engine/model"
)

// Parameters are named values in a fixed order. In JSON they are an object.
type Parameters []Parameter

// Parameter is a named value: a model.Number, a string, a bool or a []string.
type Parameter struct {
	Name  string
	Value any
}

// Text returns the value as a user would type it.
func (p Parameter) Text() string {
	if list, ok := p.Value.([]string); ok {
		return strings.Join(list, ", ")
	}
	return fmt.Sprint(p.Value)
}

// MarshalJSON writes an object whose keys keep their order.
func (p Parameters) MarshalJSON() ([]byte, error) {
	return marshalObject(len(p), func(n int) (string, any) { return p[n].Name, p[n].Value })
}

// UnmarshalJSON reads an object and keeps the order of its keys.
func (p *Parameters) UnmarshalJSON(text []byte) error {
	*p = nil
	return unmarshalObject(text, func(name string, d *json.Decoder) error {
		var raw json.RawMessage
		if err := d.Decode(&raw); err != nil {
			return err
		}
		value, err := parameterValue(raw)
		*p = append(*p, Parameter{name, value})
		return err
	})
}

func parameterValue(raw json.RawMessage) (any, error) {
	switch raw[0] {
	case '"':
		return decodeAs[string](raw)
	case 't', 'f':
		return decodeAs[bool](raw)
	case '[', 'n':
		return decodeAs[[]string](raw)
	}
	return decodeAs[model.Number](raw)
}

func decodeAs[T any](raw json.RawMessage) (any, error) {
	var value T
	err := json.Unmarshal(raw, &value)
	return value, err
}
