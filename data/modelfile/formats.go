package modelfile

import (
	"bytes"
	"strings"

	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/data/modelfile/internal/export"
	"github.com/ecofront/ecofront/data/modelfile/internal/lp"
	"github.com/ecofront/ecofront/data/modelfile/internal/mof"
	"github.com/ecofront/ecofront/data/modelfile/internal/mps"
	"github.com/ecofront/ecofront/data/modelfile/internal/vlp"
	"github.com/ecofront/ecofront/data/modelfile/internal/zimpl"
)

// format is what a file's ending stands for.
type format struct {
	ending string
	// comment begins a line of remarks, which may be in any code page. It is empty if the format has none.
	comment string
	read    func(draft.Source) *draft.Draft
	// write is nil for a format that is only read. It is given a model that keeps to the rules.
	write func(*bytes.Buffer, *export.Plain)
	rules export.Rules
}

// formats is the only list of the formats. Reading, writing, messages and help follow it.
var formats = []format{
	{ending: ".mop", comment: "*", read: mps.PolySCIP.Read, write: mps.PolySCIP.Write, rules: export.Rules{Ranges: true}},
	{
		ending: ".mps", comment: "*", read: mps.Solver.Read,
		write: mps.Solver.Write, rules: export.Rules{Ranges: true, MixedSenses: true},
	},
	{ending: ".lp", comment: `\`, read: lp.Read, write: lp.Write, rules: export.Rules{MixedSenses: true}},
	{ending: ".rew", comment: "*", read: mps.Solver.Read},
	{ending: ".rlp", comment: `\`, read: lp.Read},
	{ending: ".vlp", comment: "c", read: vlp.Read},
	{ending: ".mof.json", read: mof.Read},
	{ending: ".zpl", comment: "#", read: zimpl.Read},
}

// formatOf returns the format that path ends in, with or without .gz, or else the zero format.
func formatOf(path string) format {
	name := strings.TrimSuffix(strings.ToLower(path), ".gz")
	for _, f := range formats {
		if strings.HasSuffix(name, f.ending) {
			return f
		}
	}
	return format{}
}

// Is reports whether path has the ending of a model file.
func Is(path string) bool { return formatOf(path).read != nil }

// Endings returns the endings of the files that [Read] reads, and of those that [Write] writes.
func Endings() (read, written []string) {
	for _, f := range formats {
		read = append(read, f.ending)
		if f.write != nil {
			written = append(written, f.ending)
		}
	}
	return read, written
}
