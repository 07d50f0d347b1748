package cli

import (
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/modelfile"
	"github.com/ecofront/ecofront/data/owned"
	"github.com/ecofront/ecofront/data/scw"
)

func (a *app) exportCommand() *cobra.Command {
	var target string
	command := &cobra.Command{
		Use:   "export INPUT --to FILE",
		Short: "Write the linear model for another solver",
		Long: "Write the linear model of one case, with its objectives and limits: as .mop for PolySCIP,\n" +
			"or as .mps or .lp for CPLEX and Gurobi, each also gzipped. As .scw, write the matrix of a\n" +
			"scenario study for ScenarioWizard.\n\n" + inputHelp,
		Example: `  ecofront export study.yaml --case "two machines" --to frames.mop`,
		Args:    exactly(1), ValidArgsFunction: completeInput,
		PreRunE: func(command *cobra.Command, _ []string) error {
			if target == "" {
				return usage(command, "export needs a file to write", "add --to model.mop or --to model.lp")
			}
			return nil
		},
		RunE: a.withStudy(func(s *session) error { return s.export(target) }),
	}
	command.Flags().StringVar(&target, "to", "", "the `FILE` to write; its ending names the format")
	studyfile.AddFlags(command, modelKeys...)
	return command
}

func (s *session) export(target string) error {
	if err := spareInputs(s.Paths(), target); err != nil {
		return err
	}
	content, notes, err := s.Export(filepath.Base(target))
	switch {
	case err != nil:
		return err
	case content != nil:
		kept, err := owned.Folder(filepath.Dir(target)).Replace(owned.File{Name: filepath.Base(target), Content: content})
		if s.Note(append(notes, kept...)...); err == nil {
			s.Say("Wrote %s.", target)
		}
		return err
	case scw.Is(target):
		return data.Faults{{Place: data.Place{File: target}, Cause: "only a scenario study has a cross-impact matrix",
			Mend: "end the name in .mop, .mps or .lp"}}
	}
	m, err := s.Model()
	if err != nil {
		return err
	}
	warnings, err := modelfile.Write(target, m)
	s.Note(warnings...)
	if err != nil {
		return err
	}
	s.Say("Wrote %s: variables %d, constraints %d, objectives %d.", target, len(m.Variables), len(m.Rows),
		len(m.Objectives))
	return nil
}

// spareInputs returns a fault for each output that is an input, under whatever name.
func spareInputs(inputs []string, outputs ...string) error {
	var faults data.Faults
	for _, output := range outputs {
		for _, input := range inputs {
			if sameFile(input, output) {
				faults.Add(data.Place{File: output}, "this is an input and is not overwritten",
					"write to another place, or rename the input")
			}
		}
	}
	return faults.Err()
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}
