package result

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/ecofront/ecofront/engine/model"
)

// Solution lists the variables that are not zero, in the model's order. In JSON it is an object.
type Solution []Value

// Value is the value of the variable with that name.
type Value struct {
	Variable string
	Value    model.Number
}

func named(m *model.Model, s model.Solution) Solution {
	solution := make(Solution, len(s))
	for n, v := range s {
		solution[n] = Value{m.Variables[v.Variable].Name, v.Value}
	}
	return solution
}

// Resolver returns a function that turns a Solution back into one of m, and fails on a variable
// that m lacks. The function is safe for concurrent use.
func Resolver(m *model.Model) func(Solution) (model.Solution, error) {
	index := make(map[string]int, len(m.Variables))
	for j, v := range m.Variables {
		index[v.Name] = j
	}
	return func(s Solution) (model.Solution, error) {
		solution := make(model.Solution, len(s))
		for n, v := range s {
			j, ok := index[v.Variable]
			if !ok {
				return nil, fmt.Errorf("the model has no variable %q", v.Variable)
			}
			solution[n] = model.Value{Variable: j, Value: v.Value}
		}
		slices.SortFunc(solution, func(a, b model.Value) int { return a.Variable - b.Variable })
		return solution, nil
	}
}

// MarshalJSON writes an object whose keys keep their order.
func (s Solution) MarshalJSON() ([]byte, error) {
	return marshalObject(len(s), func(n int) (string, model.Number) { return s[n].Variable, s[n].Value })
}

// UnmarshalJSON reads an object of numbers and keeps the order of its keys.
func (s *Solution) UnmarshalJSON(text []byte) error {
	*s = Solution{}
	return unmarshalObject(text, func(name string, d *json.Decoder) error {
		value := Value{Variable: name}
		err := d.Decode(&value.Value)
		*s = append(*s, value)
		return err
	})
}
