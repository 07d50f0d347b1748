package cli

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/modelfile"
)

func (a *app) exportCommand() *cobra.Command {
	var target string
	command := &cobra.Command{
		Use:   "export INPUT --to FILE",
		Short: "Write the linear model for another solver",
		Long: "Write the linear model of one case, with its objectives and limits: as .mop for PolySCIP,\n" +
			"or as .mps or .lp for CPLEX and Gurobi, each also gzipped.\n\n" + inputHelp,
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
