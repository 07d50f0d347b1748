package data

import (
	"go.yaml.in/yaml/v3"

	"github.com/ecofront/ecofront/data/internal/input"
	"github.com/ecofront/ecofront/data/internal/setting"
)

type (
	// Setting is a named value from a study file, a Settings sheet or the command line.
	Setting = setting.Setting
	// Settings are named values. Of two with one name the later counts, so appending overrides.
	Settings = setting.Settings
	// SettingsReader reads settings as typed values, and gathers their faults.
	SettingsReader = setting.SettingsReader
)

// ParseSetting reads an assignment NAME=VALUE that was given with a command-line flag.
func ParseSetting(flag, assignment string) (Setting, error) {
	return setting.ParseSetting(flag, assignment)
}

// SettingsSheet returns the names and values on the sheet or CSV file called Settings (or
// Einstellungen), and nothing if there is none. A name may occur more than once.
func SettingsSheet(sheets []Sheet) (Settings, error) { return setting.SettingsSheet(sheets) }

// YAMLSettings returns the entries of a mapping from [ParseYAML] as settings. A nil or empty node has none.
func YAMLSettings(file string, mapping *yaml.Node) (Settings, error) {
	return input.YAMLSettings(file, mapping)
}
