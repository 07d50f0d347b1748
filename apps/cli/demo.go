package cli

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data/kind"
)

func (a *app) demoCommand() *cobra.Command {
	var out string
	var demos []kind.Example
	for _, k := range study.Kinds() {
		demos = append(demos, k.Demos...)
	}
	long := "Run the bundled studies with illustrative data, each into a folder of its own:\n"
	for _, d := range demos {
		long += fmt.Sprintf("\n  %-11s %s", d.Folder, d.About)
	}
	command := &cobra.Command{
		Use:     "demo",
		Short:   "Run the bundled studies and write their reports",
		Long:    long,
		Example: "  ecofront demo --out tour",
		Args:    exactly(0), ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(command *cobra.Command, _ []string) error {
			flags, err := studyfile.FromFlags(command.Flags())
			if err != nil {
				return err
			}
			return a.demo(demos, out, flags)
		},
	}
	command.Flags().StringVar(&out, "out", "ecofront-demo", "write the reports to this `FOLDER`")
	studyfile.AddFlags(command, "formats", "threads")
	return command
}

func (a *app) demo(demos []kind.Example, out string, flags studyfile.Layer) error {
	interrupts, stop := watchInterrupts()
	defer stop()
	for _, d := range demos {
		if interrupts.first.Err() != nil {
			return errStopped
		}
		s, err := a.open(interrupts, study.Request{Path: d.Folder, Flags: flags, Files: d.Files})
		if err == nil {
			err = s.run(filepath.Join(out, d.Folder))
		}
		if err != nil {
			return err
		}
		a.Say("")
	}
	a.Say(`The data is illustrative. For a study of your own: ecofront init factory my-study`)
	return nil
}
