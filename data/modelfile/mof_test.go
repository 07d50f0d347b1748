package modelfile

import "testing"

func TestMathOptFormat(t *testing.T) {
	mof := func(pairs ...string) string { return edit(sample(t, "mix.mof.json"), pairs...) }
	add := func(function, set string) string {
		return mof(`"constraints": [`, `"constraints": [{"name": "v", "function": `+function+`, "set": `+set+`},`)
	}
	const (
		x3     = `{"type": "Variable", "name": "x3"}`
		pair   = `{"type": "VectorOfVariables", "variables": ["x2", "x3"]}`
		affine = `{"type": "VectorAffineFunction", "constants": [1, -2], "terms": [{"output_index": 2, "scalar_term": ` +
			`{"coefficient": 0.1, "variable": "x3"}}]}`
	)
	checkReadings(t, "m.mof.json", []reading{
		{name: "constants", text: mof("[0.0, 0.0]", "[1.5, -7]"),
			lines: []string{"max obj1: 3 x1, -0.5 x2; 1.5", "max obj2: -1 x1, 4 x2, 1 x3; -7"}},
		{name: "beyond a float", text: mof("12.5", "9007199254740993"),
			lines: []string{"r1: 2 x1, 1.5 x2 in -inf..9007199254740993"}},
		{name: "output with a point", text: mof(`"output_index": 1`, `"output_index": 1.0`), lines: mixLines("")},
		{name: "binary", text: add(x3, `{"type": "ZeroOne"}`), lines: []string{"int x3 0..1"}},
		{name: "infinite bound", text: add(x3, `{"type": "Interval", "lower": "-Infinity", "upper": 2}`),
			lines: []string{"real x3 -inf..2"}},
		{name: "cone of variables", text: add(pair, `{"type": "Nonnegatives", "dimension": 2}`),
			lines: []string{"int x2 0..5", "real x3 0..inf"}},
		{name: "rectangle", text: add(pair, `{"type": "HyperRectangle", "lower": [1, 2], "upper": [9, 3]}`),
			lines: []string{"int x2 1..5", "real x3 2..3"}},
		{name: "vector of rows", text: add(affine, `{"type": "Nonpositives", "dimension": 2}`),
			lines: []string{"v[1]:  in -inf..-1", "v[2]: 0.1 x3 in -inf..2"}},
		{
			name: "keys in another order", text: `{"constraints": [], "objective": {"sense": "min", "function": ` + pair +
				`}, "variables": [{"name": "x2"}, {"name": "x3"}]}`,
			lines: []string{"min obj1: 1 x2; 0", "min obj2: 1 x3; 0"},
		},

		{name: "output 0", text: mof(`"output_index": 1`, `"output_index": 0`),
			faults: []string{`line 4: a term has the "output_index" 0`}},
		{name: "feasibility", text: mof(`"max"`, `"feasibility"`),
			faults: []string{`line 4: the objective's sense is "feasibility"`}},
		{
			name: "several faults", text: mof(`"upper": 12.5`, `"uper": 12.5`, `"name": "x2"}, "set"`, `"name": "x22"}, "set"`),
			faults: []string{`line 11: "upper" is missing`, `line 19: unknown variable "x22"; did you mean "x2"?`},
		},
		{name: "quadratic",
			text:   add(`{"type": "ScalarQuadraticFunction", "affine_terms": []}`, `{"type": "LessThan", "upper": 1}`),
			faults: []string{`line 10: not supported: functions of type "ScalarQuadraticFunction"`}},
		{name: "SOS", text: add(pair, `{"type": "SOS1", "weights": [1, 2]}`),
			faults: []string{`line 10: not supported: sets of type "SOS1"`}},
		{name: "wrong type", text: mof(`{"name": "x2"}`, `{"name": 2}`),
			faults: []string{`line 3: "name" cannot be a JSON number`}},
		{name: "syntax", text: mof(`"value": 3.0`, `"value": 3,0`), faults: []string{"line 15: this is not JSON"}},
		{name: "misspelt key", text: mof(`"constraints"`, `"constrains"`),
			faults: []string{`the model has no "constraints"`}},
		{name: "later version", text: mof(`"major": 1`, `"major": 2`), faults: []string{"not supported: version 2"}},
	})
}
