package terminal

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/apps/internal/query"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

func (pr *Printer) printAcross(saved *result.Result, answer *query.Answer) {
	across := answer.Across
	if across == nil {
		pr.Say("There is nothing to compare: that takes two or more complete cases.")
		return
	}
	pr.Say("Compared: %s of %d; a case that is not complete is left out.", caseNoun.Count(len(across.Cases)),
		len(answer.Cases))
	if c := saved.Cases[answer.Cases[0].Index]; c.Within != nil || c.Top > 0 ||
		cmp.Or(c.Subset, engine.PointsAll) != engine.PointsAll {
		pr.Say("The result holds only a part of each front, and so this speaks of that part.")
	}
	if len(across.InEveryCase) == 0 {
		pr.Say("No decision is on the front in every case.")
	}
	if len(across.InEveryCase) > len(across.InEveryPoint) && len(saved.Cases[answer.Cases[0].Index].Objectives) > 1 {
		pr.Say("Being on the front is no reason to take a decision: the best point in one objective is there at any cost.")
		pr.Say("--explain says what the best and the balanced points have in every case.")
	}
	pr.printList("On the front in every case:", across.InEveryCase, func(d result.Decision) string {
		if slices.Contains(across.InEveryPoint, d) {
			return d.Label() + " (at every point)"
		}
		return d.Label()
	})
	if len(across.InSomeCases) > 0 {
		pr.Say("On the front in some cases only:")
	}
	for _, o := range across.InSomeCases {
		names := lists.Map(o.Cases, strconv.Quote)
		pr.Say("  - %s, in %s", o.Decision.Label(), document.Enumerate(names, mostCasesInFull))
	}
	if len(across.Shifts) > 0 {
		pr.Say("Along the sweep:")
	}
	for _, s := range across.Shifts {
		verb := map[bool]string{true: "enters", false: "leaves"}[s.Enters]
		text := fmt.Sprintf("%s %s the front between %s=%s and %s", s.Decision.Label(), verb, s.Parameter, s.From, s.At)
		if s.Given != "" {
			text += " (" + s.Given + ")"
		}
		pr.Say("  - %s", text)
	}
}
