package studyfile

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/data/kind"
)

type object = map[string]any

func typeOf(name string) object { return object{"type": name} }

func listOf(item object) object { return object{"type": "array", "items": item} }

func mapOf(value object) object { return object{"type": "object", "additionalProperties": value} }

func oneOrMany(item object) object { return object{"anyOf": []object{listOf(item), item}} }

func record(properties object, required ...string) object {
	schema := object{"type": "object", "properties": properties, "additionalProperties": false}
	if len(required) > 0 {
		schema["required"] = required
	}
	return schema
}

func with(schema object, keyword string, value any) object {
	schema = maps.Clone(schema)
	schema[keyword] = value
	return schema
}

func described(help string, schema object) object { return with(schema, "description", help) }

func requiring(alternatives ...[]string) []object {
	return lists.Map(alternatives, func(keys []string) object { return object{"required": keys} })
}

var (
	scalarSchema     = object{"type": []string{"string", "number", "boolean"}}
	parametersSchema = object{"type": "object", "$ref": "#/definitions/parameters"}
	tablesSchema     = mapOf(object{"type": []string{"array", "object", "string"}})
	limitsSchema     = oneOrMany(object{"type": "string", "pattern": "[=≤≥]"})

	objectiveSchema = object{"anyOf": []object{typeOf("string"), record(object{
		"name":  described("the objective", scalarSchema),
		"sense": described("whether less or more is better", object{"enum": []string{"min", "max"}}),
	}, "name")}}

	whereSchema = described("columns with the values that a row must have; all rows if left out",
		mapOf(oneOrMany(scalarSchema)))

	changeSchema = with(record(object{
		"table":  described("the table to change", typeOf("string")),
		"column": described("the column to change", scalarSchema),
		"where":  whereSchema,
		"scale":  described("multiply by this", object{"type": []string{"number", "string"}}),
		"add":    described("add this", object{"type": []string{"number", "string"}}),
		"set":    described("replace by this", scalarSchema),
	}, "table", "column"), "oneOf", requiring([]string{"scale"}, []string{"add"}, []string{"set"}))

	variantSchema = record(object{
		"name":       described("what the reports call this case", scalarSchema),
		"parameters": described("parameters that differ from the study's", parametersSchema),
		"changes":    described("edits of the tables, applied in order", oneOrMany(changeSchema)),
		"limits":     described("limits beyond the study's", limitsSchema),
	}, "name")

	axisSchema = with(record(object{
		"parameter": object{"$ref": "#/definitions/parameter"},
		"values":    described("its values", with(listOf(oneOrMany(scalarSchema)), "minItems", 1)),
		"from":      described("its first value", typeOf("number")),
		"to":        described("its greatest value", typeOf("number")),
		"step":      described("the distance between values (default 1)", object{"type": "number", "exclusiveMinimum": 0}),
	}, "parameter"), "oneOf", requiring([]string{"values"}, []string{"from", "to"}))
)

func parameterSchema(p kind.Parameter) object {
	switch {
	case p.Choices != nil:
		return object{"enum": p.Choices}
	case p.Pattern != "":
		return object{"anyOf": []object{typeOf(p.Type), {"type": "string", "pattern": p.Pattern}}}
	case p.Type == "array":
		return oneOrMany(scalarSchema)
	}
	return typeOf(p.Type)
}

// Schema returns the JSON Schema of a study file for the given kinds of model. It has the usual
// spelling of each key, whereas Parse also takes others.
func Schema(models []kind.Description) ([]byte, error) {
	parameters := object{}
	for _, m := range models {
		for _, p := range m.Parameters {
			parameters[p.Name] = described(m.Name+": "+p.Help, parameterSchema(p))
		}
	}
	properties := object{}
	for _, k := range keys {
		schema := k.form.schema
		if k.name == "model" {
			schema = object{"enum": lists.Map(models, func(m kind.Description) string { return m.Name })}
		}
		// What help says about a flag's argument does not apply to the file.
		help, _, _ := strings.Cut(k.help, ", as `")
		properties[k.name] = described(plainWords(help), schema)
	}
	schema := record(properties)
	schema["$schema"] = "http://json-schema.org/draft-07/schema#"
	schema["title"] = "EcoFront study"
	schema["definitions"] = object{
		"parameters": record(parameters),
		"parameter":  described("the parameter to sweep", object{"enum": slices.Sorted(maps.Keys(parameters))}),
	}
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(schema)
	return []byte(text.String()), err
}

// plainWords turns the name of a flag's argument back into a word of the sentence.
func plainWords(help string) string {
	parts := strings.Split(help, "`")
	if len(parts) == 3 && len(parts[1]) > len("EPS") {
		parts[1] = strings.ToLower(parts[1])
	}
	return strings.Join(parts, "")
}
