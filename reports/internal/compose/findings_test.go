package compose

import (
	"slices"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/reports/result"
)

func TestFindingsOfAPlainFront(t *testing.T) {
	doc := composed(t, caseOf("cost time", "1000 100", "1230 28", "2460 21"))
	want := []string{
		"3 solutions are worth considering; they form the front. Every other solution is matched or beaten by one of them " +
			"in both cost and time.",
		"Solution 1 has the lowest cost (1,000 EUR) and solution 3 the lowest time (21).",
		"Solution 2 is the most balanced: with cost 1,230 EUR and time 28, it comes nearest to being best in everything.",
		"Going from solution 1 to solution 2: 23 % more cost buys 72 % less time. From there to solution 3: 100 % more " +
			"cost buys 25 % less time.",
	}
	if got := mapped(doc.Findings, strings.NewReplacer("\u00a0", " ").Replace); !slices.Equal(got, want) ||
		len(doc.Notices) > 0 {
		t.Errorf("got %q with the notices %q", got, doc.Notices)
	}
}

func TestFindingsWhereTheyCouldGoWrong(t *testing.T) {
	two := func() result.Case { return caseOf("cost time", "10 8", "20 4") }
	for name, c := range map[string]struct {
		result.Case
		phrases []string
	}{
		"one point": {caseOf("cost time", "5 7"), []string{
			"One solution is best in both cost and time at once", "cost 5 EUR and time 7", "not balanced", "not Going from"}},
		"one point of a partial run": {stopped(caseOf("cost time", "5 7")), []string{
			"One solution was found before the search ended", "not nothing to trade off", "not best in everything"}},
		"one point within a tolerance": {with(caseOf("cost time", "5 7"),
			func(c *result.Case) { c.Within = numbers("2 0.5") }), []string{
			"stands in for the whole front", "worse by at most 2 EUR in cost and 0.5 in time", "not nothing to trade off"}},
		"two points": {two(), []string{"100 % more cost buys 50 % less time.", "not balanced", "not compromise:"}},
		"hollow front": {caseOf("cost time", "0 10", "9 9", "10 0"),
			[]string{"There is no good compromise", "not most balanced"}},
		"base of zero": {caseOf("cost time", "0 8", "20 0"), []string{"20 EUR more cost buys 100 % less time"}},
		"negative base": {caseOf("cost +gain", "-10 -8", "-5 -2"), []string{
			"5 EUR more cost buys 6 more gain", "the highest gain (-2)", "low cost and high gain", "not  % "}},
		"across zero": {caseOf("cost time", "10 8", "20 -8"), []string{"100 % more cost buys 16 less time"}},
		"tiny change": {caseOf("cost time", "1000000 100000", "1000001 1"),
			[]string{"0.0001 % more cost buys 99.999 % less time"}},
		"close values": {caseOf("cost time", "100000000000000000001 2", "100000000000000000002 1"),
			[]string{"Solution 1 has the lowest cost (100,000,000,000,000,000,001 EUR)"}},
		"ties": {caseOf("cost time waste", "1 1 9", "1 2 2", "5 0 0"), []string{
			"Solution 2 has the lowest cost (1 EUR, tied with 1 other)", "3|balanced, lowest time and lowest waste",
			"not Solution 1 has the lowest cost"}},
		"constant objective": {caseOf("cost time waste", "1 1 9", "1 2 2"), []string{
			"All these solutions have the same cost (1 EUR)", "100 % more time buys 78 % less waste", "not lowest cost"}},
		"names with digits and percent signs": {caseOf("obj1 %d", "1 3", "2 2"),
			[]string{"the lowest obj1 (1) and solution 2 the lowest %d (2)."}},
		"many objectives": {caseOf("a b c d e f g", "1 9 9 9 9 9 9", "2 1 1 1 1 1 1"), []string{
			"Solution 1 has the lowest a (1), solution 2 the lowest b (1)", "and the like in 3 other objectives",
			"Only the first 6 objectives are drawn"}},
		"partial": {with(stopped(two()), func(c *result.Case) { c.Points[1].Proven = false }), []string{
			"Partial result: the search was stopped", "1 of the 2 shown may be beaten", "the lowest cost found",
			"The front so far", "2|20|4|no", "not Every other"}},
		"failed": {with(stopped(two()), func(c *result.Case) { c.Error = "the solver gave up" }), []string{
			"the search failed. The solver gave up. No solution shown can be beaten"}},
		"cut": {with(stopped(caseOf("+score", "50", "45")), func(c *result.Case) { c.Cut = true }), []string{
			"Partial result: more solutions meet the rules, but the list is cut after the best 2", "not stopped"}},
		"stopped with nothing": {stopped(caseOf("cost time")),
			[]string{"That does not mean that there is none", "not There is no"}},
		"subset": {with(two(), func(c *result.Case) { c.Subset = engine.PointsSupported }), []string{
			"Only part of the front was asked for, the supported solutions", "the lowest cost (10 EUR)", "not Every other"}},
		"within": {with(two(), func(c *result.Case) {
			c.Within = numbers("1 1")
		}), []string{"the lowest cost shown", "not Every other"}},
		"within, unfinished": {with(stopped(two()), func(c *result.Case) {
			c.Within = numbers("1 1")
		}), []string{"This much is proved so far", "worse by at most 1 EUR in cost and 1 in time"}},
		"ray": {with(two(), func(c *result.Case) {
			c.Continuous, c.CornersOnly, c.Rays = true, true, append(c.Rays, numbers("4 -1"))
		}), []string{"This is not the whole front", "Those shown are its corners", "time can be improved without limit",
			"1|4|-1", "not the lowest time", "not staircase"}},
		"one corner with a ray": {with(caseOf("cost time", "1 1"),
			func(c *result.Case) { c.Continuous, c.Rays = true, append(c.Rays, numbers("-1 1")) }), []string{
			"The front has one corner", "cost can be improved without limit", "not nothing to trade off"}},
		"infeasible": {with(caseOf("cost time"),
			func(c *result.Case) { c.Status, c.Conflict = engine.Infeasible, []string{"100 frames", "cost <= 5"} }), []string{
			"There is no solution", "The following 2 conditions cannot hold together", "In conflict: cost <= 5"}},
		"a limit behind many rules": {with(caseOf("cost time"), func(c *result.Case) {
			c.Status, c.Limits, c.Conflict = engine.Infeasible, []string{"cost <= 5"},
				append(slices.Repeat([]string{"a rule"}, 30), "the limit cost <= 5")
		}), []string{"run the study again.\nIn conflict: the limit cost <= 5\n", "The other 11 are"}},
		"a name that ends in a digit": {caseOf("obj1 obj2", "1 3"), []string{"obj1 = 1 and obj2 = 3."}},
		"unbounded": {with(caseOf("cost time"),
			func(c *result.Case) { c.Status, c.Unbounded = engine.Unbounded, []string{"time"} }), []string{
			"because time can be improved without limit"}},
		"one objective": {caseOf("+score", "44"),
			[]string{"The aim is high score.", "Solution 1 has the highest score, 44.", "not next best"}},
		"top": {with(caseOf("+score", "50", "50", "45", "40"), func(c *result.Case) { c.Top = 4 }), []string{
			"2 solutions share the highest score, 50.",
			"The next best, solution 3, has 45, which is 10 % less. The last of the 4 listed has 40, which is 20 % less.",
			"not asked for"}},
		"top, all tied": {with(caseOf("+score", "5", "5"), func(c *result.Case) {
			c.Top = 2
		}), []string{"Both solutions listed share the highest score, 5. More may reach it."}},
		"top, too few": {with(caseOf("+score", "5", "5"), func(c *result.Case) {
			c.Top = 9
		}), []string{"only 2 solutions are possible", "not More may"}},
		"top, stopped": {with(stopped(caseOf("+score", "5", "4")), func(c *result.Case) {
			c.Top = 9
		}), []string{"highest score found", "not possible"}},
	} {
		t.Run(name, func(t *testing.T) { expect(t, textOf(composed(t, c.Case)), c.phrases...) })
	}
}

func TestFindingsAcrossCases(t *testing.T) {
	front := func(points ...string) result.Case { return caseOf("cost time", points...) }
	impossible := with(front(), func(c *result.Case) { c.Status, c.Conflict = engine.Infeasible, []string{"cost <= 5"} })
	for name, c := range map[string]struct {
		cases   []result.Case
		phrases []string
	}{
		"two": {[]result.Case{named("A", front("10 8: saw", "20 4: saw press")),
			named("B", front("10 8: saw", "20 4: saw press", "30 3: saw robot"))}, []string{
			"Case “A” has 2 solutions worth considering, its front, and “B” has 3.",
			"The lowest cost is the same in “A” and “B”, 10 EUR.",
			"The lowest time is 4 in “A” and 3 in “B”, which is 25 % less.", "has it in every case: saw.",
			"Worth considering only in “B”: robot."}},
		"a partial case proves nothing": {[]result.Case{named("A", front("10 8: saw")), named("B", front("12 8: press")),
			named("C", stopped(front("1 1: saw")))}, []string{
			"stopped early in case “C”",
			"Among the 2 cases in which it is known, the lowest cost is 10 EUR in “A” and 12 EUR in “B”",
			"Among the complete cases, worth considering only in “A”: saw.", "C (stopped early)", "not In “C”, compared"}},
		"a selection lacks nothing for sure": {[]result.Case{
			named("A", with(front("10 8: saw"), func(c *result.Case) {
				c.Subset = engine.PointsExtreme
			})), named("B", front("12 8: saw press"))}, []string{
			"Common to every solution shown", "not Needed either way", "not only in"}},
		"one impossible": {[]result.Case{named("A", impossible), named("B", front("10 8"))}, []string{
			"There is no solution in case “A”", "1 of the 2 cases has 1 solution worth considering",
			"“A”: No solution can meet this demand: cost <= 5."}},
		"all impossible": {[]result.Case{named("A", impossible), named("B", impossible)},
			[]string{"None of the 2 cases has a solution", "“A” and “B”: No solution"}},
		"sweep": {[]result.Case{
			swept("", 1000, front("1 9: saw")), swept("", 2000, front("2 9: robot flicker")),
			swept("", 3000, front("3 9: robot")), swept("", 4000, front("4 9: robot"))}, []string{
			"ranges from 1 EUR in “frames=1000” to 4 EUR in “frames=4000”", "The lowest time is always the same, 9.",
			"From frames = 2,000 on, the front loses saw.", "From frames = 2,000 on, the front gains robot.",
			"flicker|leaves|frames|2,000|3,000", "not loses flicker", "not compared with"}},
		"a decision of one variant": {[]result.Case{
			swept("today", 1, front("1 1: saw")), swept("today", 2, front("2 2: saw")), swept("new", 1, front("1 1: saw robot")),
			swept("new", 2, front("2 2: saw robot"))}, []string{
			"Worth considering only in “new”: robot."}},
		"balanced points": {[]result.Case{named("A", front("1000 100", "1230 28", "2460 21")), named("B", front("10 8"))},
			[]string{
				"In “A”, solution 2 is the most balanced: against the lowest cost, 23 % more cost buys 72 % less time.",
				"not In “B”, solution"}},
		"what-if along a sweep": {[]result.Case{
			swept("today", 1, front("10 0")), swept("today", 2, front("20 5")), swept("dear", 1, front("11 2")),
			swept("dear", 2, front("24 7"))}, []string{
			"In “dear”, compared with “today”, the lowest cost is between 10 % more and 20 % more and the lowest time is " +
				"2 more."}},
	} {
		t.Run(name, func(t *testing.T) { expect(t, textOf(composed(t, c.cases...)), c.phrases...) })
	}
}
