package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/ecofront/ecofront/apps/internal/query"
	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/apps/internal/terminal"
)

func (a *app) queryCommand() *cobra.Command {
	var q query.Question
	var v terminal.View
	var weights []string
	command := &cobra.Command{
		Use:   "query RESULT.json",
		Short: "Filter, rank and compare the points of a saved result",
		Long: `Filter, rank and compare the points of a saved result, without solving.

A condition compares an objective (cost<=350000), a decision (Material=bamboo, aluminium>=500,
or just "automatic welding"), a class (support=extreme) or a measure (average_consistency>3.5).
With uncertain figures there are also on_front, holds, beats_today, regret and, for each
objective, names like cost_high.
Conditions also cut the segments of a front with continuous amounts.
Weights refer to each objective's range on the front, so units do not matter.`,
		Example: `  ecofront query result.json --where "cost<=350000" --weights cost=2,time=1
  ecofront query result.json --price CO2e=100/t --top 3
  ecofront query result.json --balanced --knees
  ecofront query result.json --case "two machines" --compare 2,4
  ecofront query result.json --distinct 4
  ecofront query result.json --where "on_front>=0.8" --steadiest --top 5
  ecofront query result.json --across
  ecofront query result.json --hold 15 --across`,
		Args: exactly(1), ValidArgsFunction: completeFiles("json"),
		RunE: func(command *cobra.Command, arguments []string) error {
			if command.Flags().Changed("top") && q.Top < 1 {
				return usage(command, "--top lists no point", "give 1 or more")
			}
			if command.Flags().Changed("distinct") && q.Distinct < 2 {
				return usage(command, "it takes two scenarios to differ", "give --distinct 2 or more")
			}
			q.Weights = strings.Join(weights, ",")
			return a.query(resultPath(arguments[0]), q, v)
		},
	}
	flags := command.Flags()
	flags.StringArrayVar(&q.Cases, "case", nil, "take only the case of this `NAME`")
	flags.StringArrayVar(&q.Where, "where", nil, "keep the points that meet this `CONDITION`")
	flags.StringArrayVar(&weights, "weights", nil, "rank by these `WEIGHTS`, such as cost=2,time=1")
	flags.StringVar(&q.Price, "price", "",
		"list the price ladder of an `OBJECTIVE`, or rank at a price, as CO2e=0.1 or CO2e=100/t")
	flags.IntVar(&q.Top, "top", 0, "list only the first `N` points")
	flags.IntVar(&q.Distinct, "distinct", 0, "pick the `N` scenarios whose closest two differ in the most factors")
	flags.BoolVar(&q.Balanced, "balanced", false, "list the point nearest the ideal")
	flags.BoolVar(&q.Knees, "knees", false, "list the points where the front bends most")
	flags.IntSliceVar(&q.Points, "point", nil, "show these `POINTS` in full, with the weights under which they win")
	flags.IntSliceVar(&q.Compare, "compare", nil, "show what these `POINTS` share and where they differ")
	flags.BoolVar(&q.Steadiest, "steadiest", false, "rank by the largest regret under the uncertain figures")
	flags.BoolVar(&q.Risk, "risk", false, "list how the points fare under the uncertain figures")
	flags.StringVar(&q.Hold, "hold", "", "keep this `POINT`, or today, as it is and value it in every case")
	flags.BoolVar(&v.Measures, "measures", false, "list the points' measures, such as average consistency and cluster")
	flags.BoolVar(&v.Shares, "shares", false, "count how many points take each decision")
	flags.BoolVar(&v.Across, "across", false, "show the decisions that hold in every case, and where a sweep changes them")
	flags.BoolVar(&v.Explain, "explain", false, "print the findings of the report")
	flags.BoolVar(&v.JSON, "json", false, "print the answer as JSON")
	return command
}

func (a *app) query(path string, q query.Question, v terminal.View) error {
	saved, err := study.ReadResult(path)
	if err != nil {
		return err
	}
	answer, err := query.Ask(saved, q)
	if err != nil {
		return err
	}
	return a.Answer(saved, answer, q, v)
}
