package cli

import (
	"github.com/spf13/cobra"

	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/reports/result"
)

func (a *app) solveCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use:   "solve INPUT",
		Short: "Solve a study and print its front, without writing reports",
		Long:  "Solve a study and print the front of each case as a table, or the result as JSON.\n\n" + inputHelp,
		Example: `  ecofront solve processes.csv --set frames=2000 --set machines=2
  ecofront solve model.mop --points extreme --json`,
		Args: exactly(1), ValidArgsFunction: completeInput,
		RunE: a.withStudy(func(s *session) error {
			solved, err := s.solve(nil)
			if err != nil {
				return err
			}
			if asJSON {
				return result.Write(a.Out, solved)
			}
			return a.Fronts(solved, s.Domains(solved))
		}),
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print the result as JSON")
	studyfile.AddFlags(command, modelKeys...)
	studyfile.AddFlags(command, solvingKeys...)
	return command
}
