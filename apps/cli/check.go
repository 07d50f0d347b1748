package cli

import (
	"github.com/spf13/cobra"

	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
)

func (a *app) checkCommand() *cobra.Command {
	var target string
	command := &cobra.Command{
		Use:     "check INPUT",
		Short:   "Report every fault of an input at once, without solving",
		Long:    "Read an input and each of its cases, and report every fault, or else what was understood.\n\n" + inputHelp,
		Example: "  ecofront check study.yaml\n  ecofront check data.xlsx --out checked.xlsx",
		Args:    exactly(1), ValidArgsFunction: completeInput,
		PreRunE: func(command *cobra.Command, _ []string) error {
			if target != "" && !isWorkbookName(target) {
				return usage(command, "check writes a workbook", "end the name after --out in .xlsx")
			}
			return nil
		},
		RunE: a.withStudyOrFaults(
			func(s *session) error { return s.markAfter(s.check(), target) },
			func(s *session, faults data.Faults) error { return s.markAfter(faults, target) }),
	}
	command.Flags().StringVar(&target, "out", "",
		"write a copy of the input to `FILE`.xlsx, with each cell coloured by its role and each fault as a comment")
	studyfile.AddFlags(command, modelKeys...)
	studyfile.AddFlags(command, solvingKeys...)
	return command
}

func (s *session) check() error {
	if _, err := await(s.interrupts.first, 0, func() (any, error) { return nil, s.Refusals() }); err != nil {
		return err
	}
	if err := s.resume(); err != nil {
		return err
	}
	s.Checked(s.Study)
	return nil
}

// markAfter writes the marked copy, if one is wanted, and passes on the outcome of the check.
func (s *session) markAfter(outcome error, target string) error {
	if target == "" || outcome != nil && codeOfError(outcome) != exitWrongInput {
		return outcome
	}
	var faults data.Faults
	faults.Merge(outcome)
	if err := s.writeMarkedCopy(target, faults); err != nil {
		s.code = max(s.code, s.complain(err))
	}
	return outcome
}
