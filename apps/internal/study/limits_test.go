package study

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/engine"
)

// limited is a random question about a pool: objectives with senses, and limits on any of the three.
type limited struct {
	objectives []int
	signs      []float64
	holds      []func([3]float64) bool
	top        int
	lines      []string
}

func newLimited(r drawn, bundles [][3]float64) limited {
	names := []string{"consistency", "eco", "env"}
	q := limited{objectives: rapid.Permutation([]int{0, 1, 2}).Draw(r.T, "order")[:1+r.IntN(3)]}
	var objectives, limits []string
	for _, i := range q.objectives {
		sense := min(1, r.IntN(4))
		q.signs, objectives = append(q.signs, float64(1-2*sense)),
			append(objectives, names[i]+":"+[]string{"min", "max"}[sense])
	}
	for range 1 + r.IntN(2) {
		i, relation := r.IntN(3), []string{">=", ">=", ">=", "<=", "<=", "="}[r.IntN(6)]
		bound := bundles[r.IntN(len(bundles))][i]
		limits = append(limits, fmt.Sprintf("%s %s %v", names[i], relation, bound))
		q.holds = append(q.holds, func(y [3]float64) bool {
			return y[i] == bound || relation != "=" && (y[i] > bound) == (relation == ">=")
		})
	}
	q.lines = []string{"objectives: " + strings.Join(objectives, ","), "limits: " + strings.Join(limits, "; ")}
	if len(q.objectives) == 1 && r.IntN(2) == 0 {
		q.top, q.lines = 4, append(q.lines, "top: 4")
	}
	return q
}

// enumerate returns the sorted front, or the top, with maximised objectives negated.
func (q limited) enumerate(bundles [][3]float64) [][]float64 {
	var points [][]float64
	for _, y := range bundles {
		if !slices.ContainsFunc(q.holds, func(holds func([3]float64) bool) bool { return !holds(y) }) {
			var point []float64
			for n, i := range q.objectives {
				point = append(point, q.signs[n]*y[i])
			}
			points = append(points, point)
		}
	}
	slices.SortFunc(points, slices.Compare)
	if q.top > 0 {
		return points[:min(q.top, len(points))]
	}
	var front [][]float64
	for _, point := range points {
		if !slices.ContainsFunc(front, func(other []float64) bool {
			return slices.EqualFunc(other, point, func(a, b float64) bool { return a <= b })
		}) {
			front = append(front, point)
		}
	}
	return front
}

func TestLimitsAgreeWithEnumeration(t *testing.T) {
	solvers := map[string]int{}
	rapid.Check(t, func(property *rapid.T) {
		r := drawn{property}
		p := newPool(r, 3)
		q := newLimited(r, p.bundles())
		c := solved(t, open(t, p.files(), q.lines...)).Cases[0]
		var got [][]float64
		for _, values := range c.Values() {
			var point []float64
			for n, v := range values {
				point = append(point, q.signs[n]*v.Float64())
			}
			got = append(got, point)
		}
		if want := q.enumerate(p.bundles()); !slices.EqualFunc(got, want, slices.Equal) {
			r.Fatalf("%q by %s:\n got %v\nwant %v", q.lines, c.Stats.Solver, got, want)
		}
		solvers[c.Stats.Solver]++
	})
	if solvers["search"] < 15 || solvers["builtin"] < 15 {
		t.Errorf("both ways should have been tried often: %v", solvers)
	}
}

func TestALimitOnAnotherObjectiveKeepsTheFactorysSearch(t *testing.T) {
	const parameters = "parameters: {frames: 30, batch_size: 5, machines: 2}"
	free := solved(t, open(t, factory(processes), parameters)).Cases[0]
	search := solved(t, open(t, factory(processes), parameters, "limits: scrap <= 3")).Cases[0]
	builtin := solved(t, open(t, factory(processes), parameters, "limits: scrap <= 3", "solver: builtin")).Cases[0]
	got := fmt.Sprint(search.Values())
	if search.Stats.Solver != "search" || got != fmt.Sprint(builtin.Values()) || got == fmt.Sprint(free.Values()) {
		t.Errorf("%s gives %v, the linear model %v, and no limit %v", search.Stats.Solver, got, builtin.Values(),
			free.Values())
	}
}

func TestLimitedPartsOfTheFrontAreThoseOfTheLinearModel(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 2))
	for _, part := range []string{"extreme", "supported", "poly", "lexicographic"} {
		p := newPool(r, 4)
		files, feasible := p.files(), p.bundles()[0]
		lines := []string{"points: " + part, fmt.Sprintf("limits: [eco >= %v, env >= %v]", feasible[1], feasible[2])}
		search := solved(t, open(t, files, lines...)).Cases[0]
		builtin := solved(t, open(t, files, append(lines, "solver: builtin")...)).Cases[0]
		if got, want := fmt.Sprint(search.Values()), fmt.Sprint(builtin.Values()); got != want || len(search.Points) == 0 {
			t.Errorf("%s: %s gives %s, and the linear model %s", part, search.Stats.Solver, got, want)
		}
	}
}

func TestLimitsThatDropEveryBundleAreNamedWithWhatIsInReach(t *testing.T) {
	p := newPool(rand.New(rand.NewPCG(3, 4)), 4)
	highest := func(objective int, leastEco float64) float64 {
		best := math.Inf(-1)
		for _, y := range p.bundles() {
			if y[1] >= leastEco {
				best = max(best, y[objective])
			}
		}
		return best
	}
	eco := highest(1, 0)
	consistency := highest(0, eco)
	if consistency == highest(0, 0) {
		t.Fatal("the pool has no trade-off")
	}
	for limits, want := range map[string]string{
		fmt.Sprintf("consistency >= 0; eco >= %v; env >= -99", eco+1): fmt.Sprintf(
			"the limit eco >= %v; the highest eco of any scenario is %v", eco+1, eco),
		fmt.Sprintf("eco >= %v; env >= -99; consistency >= %v", eco, consistency+1): fmt.Sprintf(
			"the limit eco >= %v; the limit consistency >= %v; the highest consistency of any scenario that keeps the "+
				"rest is %v", eco, consistency+1, consistency),
	} {
		for _, objectives := range []string{"consistency, eco, env", "env"} {
			c := solved(t, open(t, p.files(), "objectives: "+objectives, "limits: "+limits)).Cases[0]
			if got := strings.Join(c.Conflict, "; "); c.Status != engine.Infeasible || got != want {
				t.Errorf("%s for %s is %s:\n got %s\nwant %s", limits, objectives, c.Status, got, want)
			}
		}
	}
}
