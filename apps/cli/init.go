package cli

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ecofront/ecofront/apps/internal/starter"
	"github.com/ecofront/ecofront/apps/internal/study"
)

func (a *app) initCommand() *cobra.Command {
	var blank starter.Blank
	long := "Write a study file and a workbook with example data into DIR. Nothing is overwritten.\n"
	for _, s := range starter.All() {
		long += fmt.Sprintf("\n  %-11s %s", s.Name, s.Help)
	}
	command := &cobra.Command{
		Use:   "init " + strings.Join(starter.Names(), "|") + " DIR",
		Short: "Write a study file and a workbook to edit",
		Long:  long,
		Example: `  ecofront init factory works
  ecofront init scenario workshop --from options.xlsx --experts 5`,
		Args: exactly(2),
		ValidArgsFunction: func(_ *cobra.Command, arguments []string,
			_ string) ([]cobra.Completion, cobra.ShellCompDirective) {
			if len(arguments) == 0 {
				return starter.Names(), cobra.ShellCompDirectiveNoFileComp
			}
			return nil, cobra.ShellCompDirectiveFilterDirs
		},
		RunE: func(_ *cobra.Command, arguments []string) error {
			folder := arguments[1]
			if err := starter.Write(arguments[0], folder, blank); err != nil {
				return err
			}
			studyFile, next := filepath.Join(folder, study.FileName), "Edit them"
			if blank.From != "" {
				next = "Rate the pairs in the workbook"
			}
			a.Say("Wrote %s and %s.", studyFile, filepath.Join(folder, starter.WorkbookName))
			a.Say("%s, then: ecofront run %s", next, quoted(studyFile))
			return nil
		},
	}
	command.Flags().StringVar(&blank.From, "from", "",
		"for a scenario: write a blank rating matrix for the factors and options in this `FILE`")
	command.Flags().StringVar(&blank.Experts, "experts", "",
		"with --from: write a matrix for each of `N` experts, or for each name in a list such as Ada,Ben")
	command.Flags().StringVar(&blank.Rule, "rule", "",
		"with --from: the `RULE` to lay the matrix out for: pairs (default), or cib for cross-impact balances")
	return command
}
