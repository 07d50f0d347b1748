package cli

import (
	"cmp"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/apps/internal/terminal"
	"github.com/ecofront/ecofront/reports/result"
)

func (a *app) runCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "run INPUT",
		Short: "Solve a study and write its reports",
		Long: "Solve a study, print a summary and write the reports, by default beside the input in a\n" +
			"folder named after it: study-results for study.yaml. A long run saves as it goes, and\n" +
			"--resume carries on after a time limit, Ctrl-C or a crash.\n\n" + inputHelp,
		Example: `  ecofront run study.yaml
  ecofront run data.xlsx --set machines=2 --out two-machines --format pdf,xlsx
  ecofront run model.mop --time-limit 10m --resume model-results/result.json`,
		Args: exactly(1), ValidArgsFunction: completeInput,
		RunE: a.withStudy(func(s *session) error { return s.run(cmp.Or(s.Spec.Out, defaultFolder(s.Path))) }),
	}
	studyfile.AddFlags(command, "out", "formats")
	studyfile.AddFlags(command, modelKeys...)
	studyfile.AddFlags(command, solvingKeys...)
	return command
}

// defaultFolder is beside the input, since a file dropped on the program has no working folder to speak of.
func defaultFolder(input string) string {
	if name := filepath.Base(input); name == "." || name == ".." {
		return filepath.Join(input, study.Name(input)+"-results")
	}
	return filepath.Join(filepath.Dir(filepath.Clean(input)), study.Name(input)+"-results")
}

func (s *session) run(path string) error {
	out, err := s.openFolder(path, s.Spec.Formats, s.Paths())
	if err != nil {
		return err
	}
	solved, err := s.solve(out.saveProgress)
	if err != nil {
		out.abandon(err)
		return err
	}
	unfinished := slices.ContainsFunc(solved.Cases, func(c result.Case) bool { return c.Unfinished() })
	// What took time to find is made safe before the reports, which take time too.
	if unfinished || out.saved {
		out.saveProgress(solved)
	}
	domains := s.Domains(solved)
	if err := summarise(s.Printer, solved, domains); err != nil {
		s.Note(err.Error())
	}
	if err := out.write(s.interrupts, solved, domains); err != nil {
		return out.rescue(solved, err)
	}
	switch {
	case !unfinished:
		out.forgetPrevious()
	case s.Full(), slices.ContainsFunc(solved.Cases, func(c result.Case) bool { return c.Cut }):
		s.Say("The study has reached its limit on size. To carry on, raise --max-values and add --resume %s",
			quoted(out.resultFile()))
	default:
		s.Say("To carry on, run the same command with --resume %s", quoted(out.resultFile()))
	}
	return nil
}

// summarise turns a panic into an error, since the reports are still to be written.
func summarise(p *terminal.Printer, solved *result.Result, domains study.Domains) (err error) {
	defer study.Recover(&err)
	return p.Summary(solved, domains)
}
