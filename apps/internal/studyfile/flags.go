package studyfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"go.yaml.in/yaml/v3"

	"github.com/ecofront/ecofront/data"
)

// keyAnnotation ties a flag to its key, and so tells it from a command's other flags.
const keyAnnotation = "study key"

// Most flags are spelt like their keys, with hyphens.
var flagNames = map[string]string{"parameters": "set", "limits": "limit", "formats": "format"}

// AddFlags gives a command the flags for the named keys, with completion of their choices.
func AddFlags(command *cobra.Command, names ...string) {
	flags := command.Flags()
	for _, name := range names {
		k, ok := findKey(name)
		if !ok {
			panic("studyfile: no key " + name)
		}
		flag := cmp.Or(flagNames[name], strings.ReplaceAll(name, "_", "-"))
		switch {
		case k.form.schema["type"] == "boolean":
			flags.Bool(flag, k.form.schema["default"] == true, k.description())
		case k.form.repeats:
			flags.StringArray(flag, nil, k.description())
		default:
			flags.String(flag, "", k.description())
		}
		flags.Lookup(flag).Annotations = map[string][]string{keyAnnotation: {name}}
		if k.form.choices != nil {
			cobra.CheckErr(command.RegisterFlagCompletionFunc(flag,
				cobra.FixedCompletions(k.form.choices, cobra.ShellCompDirectiveNoFileComp)))
		}
	}
}

// FromFlags reads those flags of AddFlags that were given. Beside an error it returns the rest.
func FromFlags(flags *pflag.FlagSet) (Layer, error) {
	r := newReader("")
	flags.Visit(func(flag *pflag.Flag) {
		if name := flag.Annotations[keyAnnotation]; name != nil {
			k, _ := findKey(name[0])
			values := []string{flag.Value.String()}
			if list, ok := flag.Value.(pflag.SliceValue); ok {
				values = list.GetSlice()
			}
			r.flag(k, "--"+flag.Name, values)
		}
	})
	return r.layer, r.faults.Err()
}

// set adds a parameter. Names given twice make a list, whereas of two numbers the later counts.
func (r *reader) set(s data.Setting) {
	if len(s.Values) == 0 || s.Values[0].IsNumber() {
		r.layer.parameters = slices.DeleteFunc(r.layer.parameters,
			func(earlier data.Setting) bool { return data.Key(earlier.Name) == data.Key(s.Name) })
	}
	r.layer.parameters = gather(r.layer.parameters, s)
}

func (r *reader) flag(k key, flag string, values []string) {
	var parts []*yaml.Node
	for _, value := range values {
		place := data.Place{Flag: flag + " " + value}
		switch {
		case strings.TrimSpace(value) == "":
			r.faults.Add(data.Place{Flag: flag}, "it has no value", "give one or leave it out")
		case k.name == "limits":
			r.layer.moreLimits = append(r.layer.moreLimits, r.limits(entry{k.name, place, r.part(k, value, place)})...)
		case k.name == "parameters":
			setting, err := data.ParseSetting(flag, value)
			r.faults.Merge(err)
			if err == nil {
				r.set(setting)
			}
		default:
			parts = append(parts, r.part(k, value, place))
		}
	}
	r.takeParts(k, parts)
}
