package cli

import (
	"cmp"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/apps/internal/terminal"
	"github.com/ecofront/ecofront/reports"
	"github.com/ecofront/ecofront/reports/result"
)

func (a *app) reportCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "report RESULT.json",
		Short: "Write the reports of a saved result again, without solving",
		Long: "Write the reports of a saved result again, by default into its own folder.\n" +
			"The result holds all that they need.",
		Example: "  ecofront report study-results/result.json --out slides --format svg",
		Args:    exactly(1), ValidArgsFunction: completeFiles("json"),
		RunE: func(command *cobra.Command, arguments []string) error {
			path := resultPath(arguments[0])
			spec, err := specOfFlags(command)
			if err != nil {
				return err
			}
			saved, err := study.ReadResult(path)
			if err != nil {
				return err
			}
			for i := range saved.Cases {
				if c := &saved.Cases[i]; terminal.OnlyProgress(c) {
					a.Note(fmt.Sprintf(
						"The case %q holds only saved progress: run the study with --resume to have its points in the reports.", c.Name))
				}
			}
			if spec.Distinct > 0 {
				if err := study.MarkDistinct(saved, study.Rebuilt(saved), spec.Distinct, spec.Place("distinct")); err != nil {
					return err
				}
			}
			return a.report(saved, cmp.Or(spec.Out, filepath.Dir(path)), spec.Formats, path)
		},
	}
	studyfile.AddFlags(command, "out", "formats", "distinct")
	return command
}

func specOfFlags(command *cobra.Command) (*studyfile.Spec, error) {
	flags, err := studyfile.FromFlags(command.Flags())
	if err != nil {
		return nil, err
	}
	return studyfile.Merge(studyfile.Layer{}, studyfile.Layer{}, flags)
}

func (a *app) report(r *result.Result, path string, formats []reports.Format, input string) error {
	out, err := a.openFolder(path, formats, []string{input})
	if err != nil {
		return err
	}
	interrupts, stop := watchInterrupts()
	defer stop()
	err = out.write(interrupts, r, study.Rebuilt(r))
	if err != nil {
		out.abandon(err)
	}
	return err
}
