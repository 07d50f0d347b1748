package engine

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/ecofront/ecofront/engine/internal/mip"
	"github.com/ecofront/ecofront/engine/internal/mip/simplex"
	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

// awkwardSeeds returns the seeds that ECOFRONT_MODELS names, as COUNT or FIRST+COUNT.
func awkwardSeeds(t *testing.T, quick int) (first, count int) {
	text := os.Getenv("ECOFRONT_MODELS")
	if text == "" {
		return 0, quick
	}
	start, rest, found := strings.Cut(text, "+")
	if !found {
		start, rest = "0", text
	}
	first, firstErr := strconv.Atoi(start)
	count, countErr := strconv.Atoi(rest)
	if firstErr != nil || countErr != nil {
		t.Fatalf("ECOFRONT_MODELS is %q; give COUNT or FIRST+COUNT", text)
	}
	return first, count
}

// onEachForm is onEachSolver, and also forces what small models never get: the revised simplex method, and cuts.
func onEachForm(t *testing.T, test func(t *testing.T, on func(Options) Options)) {
	onEachSolver(t, test)
	for name, forced := range map[string]mip.Forced{"sparse": {Form: simplex.Sparse}, "cuts": {Cuts: true}} {
		t.Run(name, func(t *testing.T) {
			test(t, func(o Options) Options { o.Solver, o.forced = SolverBuiltin, forced; return o })
		})
	}
}

// tally counts what became of the models. A refusal or a note is honest, but must stay rare.
type tally struct{ Models, Runs, Refused, Noted, Different int }

func TestAwkwardModelsAgreeWithEnumeration(t *testing.T) {
	onEachForm(t, func(t *testing.T, on func(Options) Options) {
		first, count := awkwardSeeds(t, map[Solver]int{SolverBuiltin: 315, SolverHighs: 21}[on(Options{}).Solver])
		var sum tally
		for seed := first; seed < first+count; seed++ {
			sum.check(t, seed, on)
		}
		t.Logf("%+v", sum)
		if sum.Refused+sum.Noted > 2+sum.Models/5 {
			t.Errorf("too many models went unanswered: %+v", sum)
		}
	})
}

// In these models a slack row looks tight, so the vertex nearest to an answer lies outside the zone asked for.
func TestShortListsTakeNoAnswerFromOutsideAZone(t *testing.T) {
	var sum tally
	for _, seed := range []int{2635, 12001, 23614, 24517, 69205} {
		sum.check(t, seed, func(o Options) Options { o.Solver = SolverBuiltin; return o })
	}
	if sum.Refused > 0 {
		t.Errorf("some went unanswered: %+v", sum)
	}
}

func (sum *tally) check(t *testing.T, seed int, on func(Options) Options) {
	a := trial.AwkwardModels(seed).Example(seed)
	tr, mixed := newTruth(t, a.Plain), mixedObjectives(a.Plain)
	tr.valuesOnly = a.Plain != a.Model || slices.ContainsFunc(a.Plain.Variables, isContinuous)
	var refused, noted, different int
	for n, way := range ways {
		// Every model gets the zone search, and in turn a third of the other ways.
		if n > 0 && n%3 != seed%3 {
			continue
		}
		options := on(way.options)
		options.Threads = 1 + seed%5/4
		if len(a.Model.Objectives) < way.objectives || options.AllSolutions && tr.valuesOnly ||
			mixed > 1 && options.Within != nil && !options.Within.Percent { // an amount could make a list of millions
			continue
		}
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute) // so that a search without end fails
		front, err := Solve(ctx, a.Model, options)
		cancel()
		if refusal, is := errors.AsType[*RefusalError](err); is {
			switch {
			case options.Method == MethodDiagram: // it takes only small integers
				continue
			case strings.Contains(refusal.Reason, "digits"):
				refused = 1
				continue
			case mixed > 0 && strings.Contains(refusal.Reason, "continuous variables"):
				continue
			}
		}
		if sum.Runs++; err == nil {
			err = tr.mixedFault(a, front, options)
			if strings.Contains(strings.Join(front.Notes, ""), "be missing") {
				noted = 1
			}
		}
		if err != nil {
			different = 1
			t.Errorf("seed %d, %s, %s: %v, on\n%s", seed, a.Kind, way.name, err, trial.Describe(a.Model))
			break
		}
	}
	sum.Models++
	sum.Refused, sum.Noted, sum.Different = sum.Refused+refused, sum.Noted+noted, sum.Different+different
}

// mixedFault is fault for a model in which continuous variables may count in several objectives.
func (tr *truth) mixedFault(a trial.Awkward, front *Front, options Options) error {
	sliced := func() trial.Mixed { return trial.Mixed{Model: a.Model, Slices: trial.Sliced(a.Plain).Slices} }
	switch {
	case mixedObjectives(a.Plain) < 2 || front.Status == Infeasible:
	case options.Within != nil:
		return wrongCover(sliced(), front)
	case front.CornersOnly:
		options.Points = PointsExtreme
	case len(a.Model.Objectives) == 2 && options.Points == "":
		return wrongSegments(sliced(), front)
	}
	return tr.fault(front, options)
}

func isContinuous(v model.Variable) bool { return !v.Integer }

func mixedObjectives(m *model.Model) (count int) {
	for _, o := range m.Objectives {
		if slices.ContainsFunc(o.Terms, func(t model.Term) bool { return isContinuous(m.Variables[t.Variable]) }) {
			count++
		}
	}
	return count
}

// Each of these once gave a wrong front, or none.
func TestModelsThatFloatsGetWrong(t *testing.T) {
	for name, c := range map[string]struct{ model, want string }{
		"a wide row met exactly": {
			"int 0 2 * 3; max 0; max 1 0 1; 7000000 0.0007 700 <= 14001400", "[[0 4]]",
		},
		"big-M with decimals": {
			"int 0 3; int 0 1 * 2; max 0 0 1; max 1 0 -1; 0.3 -0.9 1e9 <= 999999999.7", "[[1 1] [0 3]]",
		},
		"big-M as an implication": {
			"int 0 7; int 0 1; max 1 0; max 0 1; 0.1 1e9 <= 1000000000.4", "[[7 0] [4 1]]",
		},
		"unmet demand": {
			unmetDemand, unmetFront,
		},
		"nearly parallel rows without bounds": {
			"int 0 inf * 2; int 0 1; max 1 0 0; min 0 0 1; 1 -1 -1 <= 0; -0.99999999999 1 0 <= 2",
			"[[300000000000 1] [200000000000 0]]",
		},
		"free integers with modest coefficients": {
			"int -inf inf * 2; int 1 4; min 41995 -13999 6; max 167980 -55996 -6; 84020 -28008 -4 >= -16\n" +
				"-20999 7000 >= 0; -20999 7000 <= 1; -3 1 >= 0; -3 1 <= 2",
			"[[4 -14] [5 -10] [6 -6] [7 -2]]",
		},
		"parity": {
			"int 0 inf * 2; int 0 4; min 0 0 1; max 0 0 1; 3 -3 1 = 1", "[[1 1] [4 4]]",
		},
		"parity across two equations": {
			"int -inf inf * 3; int 0 3; min 0 0 0 1; max 0 0 0 1; 1 -2 0 0 = 0; 1 0 -2 1 = 1", "[[1 1] [3 3]]",
		},
		"parity between two inequalities": {
			"int 0 inf * 2; int 0 3; min 0 0 1; max 0 0 1; 2 -2 1 <= 1; 2 -2 1 >= 1", "[[1 1] [3 3]]",
		},
		"parity through an amount": {
			"int 0 inf * 2; int 0 3; real -inf inf; min 0 0 1; max 0 0 1; 2 0 0 -1 = 0; 0 -2 1 1 = 1", "[[1 1] [3 3]]",
		},
		"huge steps": {
			"int 0 1 * 2; max 500000000003 200000000001; min 499999999993 299999999998",
			"[[700000000004 799999999991] [500000000003 499999999993] [200000000001 299999999998] [0 0]]",
		},
		"large definitions": {
			"int 0 1 * 2; real -inf inf * 2; min 0 0 1 1; max 0 0 1 1; -5e6 3e6 1 0 = 0; -0.003 -0.001 0 1 = 0",
			"[[-2999999.999 -2999999.999] [0 0] [2000000.004 2000000.004] [5000000.003 5000000.003]]",
		},
		"bounds that are no floats": {
			"int 0 1; int 1152921504606846977 1152921504606846979; min 1; max 1; -1 1 = 1152921504606846978",
			"[[0 0] [1 1]]",
		},
	} {
		t.Run(name, func(t *testing.T) {
			onEachForm(t, func(t *testing.T, on func(Options) Options) {
				for _, method := range []Method{MethodZones, MethodChebyshev, MethodEpsilon} {
					ctx, cancel := context.WithTimeout(t.Context(), 10*time.Second)
					front, err := Solve(ctx, trial.Parse(c.model), on(Options{Method: method, Threads: 1}))
					cancel()
					_, refused := errors.AsType[*RefusalError](err)
					mayRefuse := c.model == unmetDemand && method != MethodZones ||
						on(Options{}).Solver == SolverHighs && strings.Contains(fmt.Sprint(err), "digits")
					switch {
					case refused && mayRefuse:
					case err != nil:
						t.Errorf("%s: %v", method, err)
					default:
						wantText(t, string(method), fmt.Sprint(front.Status, valuesOf(front.Points)), "complete"+c.want)
					}
				}
			})
		})
	}
}

func TestContinuousValuesThatShareAFloatAreRefused(t *testing.T) {
	m := trial.Parse("real 0 inf; real 0 0.5; int 0 1; min 1 0 1; max 0 0 1; 1 1 >= 100000000000000000")
	front, err := Solve(t.Context(), m, Options{Solver: SolverBuiltin})
	if refusal, refused := errors.AsType[*RefusalError](err); !refused || !strings.Contains(refusal.Reason, `"f1"`) {
		t.Errorf("got %+v, %v", front, err)
	}
}

func TestAllObjectivesWithTooManyDigitsAreRefusedAtOnce(t *testing.T) {
	m := trial.Parse("int 0 1 * 2; max 9007199254740993 1; max 1 2; min 0.12345678901234567 1")
	_, err := Solve(t.Context(), m, Options{})
	if refusal, refused := errors.AsType[*RefusalError](err); !refused || !strings.Contains(refusal.Reason, `"f1", "f3"`) {
		t.Errorf("got %v", err)
	}
}

func TestAMethodsOwnSumWithTooManyDigitsIsRefused(t *testing.T) {
	for _, c := range []struct {
		model   string
		options Options
		want    string
	}{
		{
			"int 0 2; int 0 1; int 0 2; min 1 -400000000000004 4; max 400000000000000 -299999999999999 -4; -6 6 -1 >= -8",
			Options{Method: MethodChebyshev}, `use method "zones"`,
		},
		{
			"int 0 1 * 2; int 9000000000000000 9000000000000001; min 1 1; max 1 1",
			Options{AllSolutions: true}, "total of the integer variables",
		},
	} {
		_, err := Solve(t.Context(), trial.Parse(c.model), c.options)
		if _, refused := errors.AsType[*RefusalError](err); !refused || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want a refusal with %q", err, c.want)
		}
	}
}

// Three demands, of which two may be served, each by opening its site.
const (
	unmetDemand = `int 0 1 * 3; real 0 inf * 6; min 0 0 0 0 0 0 8 6 3; min 3 2 1; 1 1 1 <= 2
		-1e6 0 0 1 <= 0 : site; 0 -1e6 0 0 1 <= 0; 0 0 -1e6 0 0 1 <= 0
		0 0 0 1 0 0 1 = 1; 0 0 0 0 1 0 0 1 = 0.5; 0 0 0 0 0 1 0 0 1 = 2`
	unmetFront = "[[3 4] [8 3] [11 1] [17 0]]"
)
