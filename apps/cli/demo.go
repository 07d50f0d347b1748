package cli

import (
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data/examples"
)

var demoStudies = []string{"factory", "bikeframe", "power", "bus"}

func (a *app) demoCommand() *cobra.Command {
	var out string
	command := &cobra.Command{
		Use:   "demo",
		Short: "Run four bundled studies and write their reports",
		Long: `Run four bundled studies with illustrative data, each into a folder of its own: cost and CO2e of a
factory (factory), a line for bicycle frames (bikeframe), solar power generation (power) and buses (bus).`,
		Example: "  ecofront demo --out tour",
		Args:    exactly(0), ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(command *cobra.Command, _ []string) error {
			flags, err := studyfile.FromFlags(command.Flags())
			if err != nil {
				return err
			}
			return a.demo(out, flags)
		},
	}
	command.Flags().StringVar(&out, "out", "ecofront-demo", "write the reports to this `FOLDER`")
	studyfile.AddFlags(command, "formats", "threads")
	return command
}

func (a *app) demo(out string, flags studyfile.Layer) error {
	interrupts, stop := watchInterrupts()
	defer stop()
	for _, name := range demoStudies {
		if interrupts.first.Err() != nil {
			return errStopped
		}
		s, err := a.open(interrupts, study.Request{Path: name, Flags: flags, Files: examples.Studies})
		if err == nil {
			err = s.run(filepath.Join(out, name))
		}
		if err != nil {
			return err
		}
		a.say("")
	}
	a.say(`The data is illustrative. For a study of your own: ecofront init factory my-study`)
	return nil
}
