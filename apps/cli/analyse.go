package cli

import (
	"fmt"
	"io"
	"math"
	"time"

	"github.com/spf13/cobra"

	"github.com/ecofront/ecofront/apps/internal/points"
	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/apps/internal/terminal"
	"github.com/ecofront/ecofront/reports/result"
)

func (a *app) analyseCommand() *cobra.Command {
	var senses string
	var asJSON bool
	command := &cobra.Command{
		Use:     "analyse POINTS.csv --sense min|max|min,max,...",
		Aliases: []string{"analyze"},
		Short:   "Filter and classify points that were computed elsewhere",
		Long: `Drop the dominated points of a table, classify the others and measure the front.
The table has a row for each point and a column for each objective. A header and columns of
names are optional. With --out it also writes reports.`,
		Example: "  ecofront analyse offers.csv --sense min,min,max",
		Args:    exactly(1), ValidArgsFunction: completeFiles("csv", "tsv", "txt", "xlsx"),
		RunE: func(command *cobra.Command, arguments []string) error {
			spec, err := specOfFlags(command)
			if err != nil {
				return err
			}
			analysed, err := a.analyse(arguments[0], senses, spec.TimeLimit)
			if err != nil {
				return err
			}
			if asJSON {
				err = result.Write(a.Out, analysed)
			} else {
				err = a.Fronts(analysed, study.Rebuilt(analysed))
				a.Indicators(&analysed.Cases[0])
			}
			if err != nil || spec.Out == "" {
				return err
			}
			reporter := a
			if asJSON { // nothing may follow the JSON
				reporter = &app{Printer: terminal.NewPrinter(io.Discard, a.Err)}
			}
			return reporter.report(analysed, spec.Out, spec.Formats, arguments[0])
		},
	}
	command.Flags().StringVar(&senses, "sense", "", "min or max for all columns, or `SENSES` for each in turn")
	command.Flags().BoolVar(&asJSON, "json", false, "print the result as JSON")
	studyfile.AddFlags(command, "out", "formats", "time_limit")
	command.Flags().Lookup("time-limit").Usage = "give classes and indicators up to this `TIME`, such as 90s or 10m"
	return command
}

const (
	// costlyIndicators share a time limit equally, so that one that is out of reach starves no other.
	// They are the hypervolume, the poly bound, and the counts of boxes together.
	costlyIndicators = 3
	// briefEffort is what each gets at least, which keeps the wait for a front short.
	briefEffort = 250 * time.Millisecond
)

func (a *app) analyse(path, senses string, limit time.Duration) (*result.Result, error) {
	start := time.Now()
	list, err := points.Read(path, senses)
	if err != nil {
		return nil, err
	}
	interrupts, stop := watchInterrupts()
	defer stop()
	ctx, cancel := interrupts.until(start, limit)
	defer cancel()
	bar := terminal.StartProgress(a.Err, "classifying "+terminal.ProgressText(study.Progress{Points: len(list.Values)}))
	analysed, err := await(interrupts.first, readingGrace, func() (*result.Result, error) {
		return list.Analyse(ctx, max(briefEffort, limit/costlyIndicators))
	})
	bar.Stop()
	if err != nil {
		return nil, err
	}
	c := &analysed.Cases[0]
	if interrupts.first.Err() != nil || c.Points[0].Support == "" {
		a.code = exitPartial
	}
	a.Note(analysed.Notes...)
	a.Note(c.Notes...)
	if len(c.Notes) > 0 && interrupts.first.Err() == nil {
		a.Note(fmt.Sprintf("The front is whole. For what the result lacks, allow more time, as with --time-limit %.0fm.",
			math.Ceil(max(1, 4*limit.Minutes()))))
	}
	return stamp(analysed, time.Now()), nil
}
