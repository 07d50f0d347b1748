package engine

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

// stretches writes a front's segments as intervals, followed by its points.
func stretches(front *Front) string {
	var text strings.Builder
	for _, s := range front.Segments {
		from, to := map[bool]string{false: "[", true: "("}[s.FromOpen], map[bool]string{false: "]", true: ")"}[s.ToOpen]
		fmt.Fprintf(&text, "%s%v %v, %v %v%s ", from, s.From[0], s.From[1], s.To[0], s.To[1], to)
	}
	return text.String() + fmt.Sprint(valuesOf(front.Points))
}

func TestSegmentsOfKnownShapes(t *testing.T) {
	onEachSolver(t, func(t *testing.T, on func(Options) Options) {
		for name, c := range map[string]struct{ shapes, want string }{
			"apart":      {"0 9, 1 8; 5 5, 6 4", "[0 9, 1 8] [5 5, 6 4] [[0 9] [1 8] [5 5] [6 4]]"},
			"crossing":   {"0 6, 6 3; 1 7, 7 1", "[0 6, 4 4] [4 4, 7 1] [[0 6] [4 4] [7 1]]"},
			"touching":   {"0 6, 2 2; 2 2, 6 0", "[0 6, 2 2] [2 2, 6 0] [[0 6] [2 2] [6 0]]"},
			"collinear":  {"1 5, 3 3; 0 6, 6 0", "[0 6, 6 0] [[0 6] [6 0]]"},
			"cut out":    {"0 6, 6 0; 2 2", "[0 6, 2 4) (4 2, 6 0] [[0 6] [2 2] [6 0]]"},
			"vertical":   {"0 6, 6 0; 2 1, 2 9", "[0 6, 2 4) (5 1, 6 0] [[0 6] [2 1] [6 0]]"},
			"horizontal": {"0 6, 6 0; 1 2, 9 2", "[0 6, 1 5) (4 2, 6 0] [[0 6] [1 2] [6 0]]"},
			"level ends": {"0 6, 2 4; 3 4, 5 2; 5 1", "[0 6, 2 4] (3 4, 5 2) [[0 6] [2 4] [5 1]]"},
			"points":     {"0 6, 1 7; 3 3, 4 3", "[[0 6] [3 3]]"},
		} {
			front := mustSolve(t, trial.Choice(trial.ParseShapes(c.shapes)).Model, on(Options{}))
			wantText(t, name, stretches(front), c.want)
		}
	})
}

// lies reports whether a minimised point is one of the front's points or inside one of its segments.
func lies(m *model.Model, front *Front, y []model.Number) bool {
	return slices.ContainsFunc(front.Points, func(p Point) bool {
		return slices.CompareFunc(trial.Minimised(m, p.Values), y, model.Number.Cmp) == 0
	}) || slices.ContainsFunc(front.Segments, func(s Segment) bool {
		line := trial.Line{trial.Minimised(m, s.From), trial.Minimised(m, s.To)}
		return line[0][0].Cmp(y[0]) < 0 && y[0].Cmp(line[1][0]) < 0 && trial.Nondominated([]trial.Line{line}, y)
	})
}

// wrongSegments says where a front differs from the envelope of the slices. A partial one may lack anything.
func wrongSegments(x trial.Mixed, front *Front) error {
	m, lines := x.Model, x.Lines()
	evaluator := model.NewEvaluator(m)
	reaches := func(s model.Solution, values []model.Number) bool {
		got, err := evaluator.Evaluate(s)
		return err == nil && slices.CompareFunc(got, values, model.Number.Cmp) == 0
	}
	for _, p := range front.Points {
		if !reaches(p.Solutions[0], p.Values) || p.Proven && !trial.Nondominated(lines, trial.Minimised(m, p.Values)) ||
			!p.Proven && front.Status == Complete {
			return fmt.Errorf("the point %v is wrong", p.Values)
		}
	}
	stations := trial.Stations(lines)
	for _, s := range front.Segments {
		line := trial.Line{trial.Minimised(m, s.From), trial.Minimised(m, s.To)}
		wrong := !reaches(s.Solutions[0], s.From) || !reaches(s.Solutions[1], s.To) || line[0][0].Cmp(line[1][0]) >= 0 ||
			trial.IntegerPart(m, s.Solutions[0]) != trial.IntegerPart(m, s.Solutions[1])
		for end, open := range []bool{s.FromOpen, s.ToOpen} {
			wrong = wrong || open == lies(m, front, line[end]) ||
				(open || front.Status == Complete) && open == trial.Nondominated(lines, line[end])
		}
		for _, at := range append(stations, line[0][0].Add(line[1][0]).Div(model.Int(2))) {
			wrong = wrong || line[0][0].Cmp(at) < 0 && at.Cmp(line[1][0]) < 0 &&
				!trial.Nondominated(lines, []model.Number{at, trial.Least([]trial.Line{line}, 1, at)})
		}
		if wrong {
			return fmt.Errorf("the segment from %v to %v is wrong", s.From, s.To)
		}
	}
	for _, at := range stations {
		y := []model.Number{at, trial.Least(lines, 1, at)}
		if front.Status != Partial && trial.Nondominated(lines, y) && !lies(m, front, y) {
			return fmt.Errorf("%v is missing", y)
		}
	}
	return nil
}

// beyondMargin says where a solution beats a front by more than its margin, or the front is out of reach.
func beyondMargin(x trial.Mixed, front *Front) error {
	m := x.Model
	var shown []trial.Line
	for _, p := range front.Points {
		shown = append(shown, trial.Line{trial.Minimised(m, p.Values), trial.Minimised(m, p.Values)})
	}
	for _, s := range front.Segments {
		shown = append(shown, trial.Line{trial.Minimised(m, s.From), trial.Minimised(m, s.To)})
	}
	lines := x.Lines()
	for _, at := range trial.Stations(slices.Concat(lines, shown)) {
		least := trial.Least(lines, 1, at)
		if trial.Least(shown, 1, at).Cmp(least) < 0 {
			return fmt.Errorf("the front at %v cannot be reached", at)
		}
		if trial.Least(shown, 1, at.Add(front.Margin[0])).Cmp(least.Add(front.Margin[1])) > 0 {
			return fmt.Errorf("(%v, %v) beats the front by more than %v", at, least, front.Margin)
		}
	}
	return nil
}

func TestALargeModelKeepsWhatAMarginWouldHide(t *testing.T) {
	onEachSolver(t, func(t *testing.T, on func(Options) Options) {
		for name, shapes := range map[string]string{
			"level after the best x":  "0 10, 5 9.99999999; 9 0",
			"steep before the best y": "0 9; 9.99999999 5, 10 0",
			"level in the middle":     "0 10; 2 5, 3 4, 7 3.99999999; 9 0",
			"level to twelve digits":  "0 10; 2 5, 3 4, 7 3.999999999999; 9 0",
			"a far tie in x":          "0 9000000, 0 8999999; 0 10; 5 9.99; 9 0",
			"a large constant":        "1000000000 9, 1000000001 8; 1000000003 7.5, 1000000004 7; 1000000009 0",
		} {
			x := trial.Choice(trial.ParseShapes(shapes)).Padded()
			if front := mustSolve(t, x.Model, on(Options{})); wrongSegments(x, front) != nil {
				t.Errorf("%s: %v in %s", name, wrongSegments(x, front), stretches(front))
			}
		}
	})
}

func TestTheMarginIsStated(t *testing.T) {
	x := trial.Choice(trial.ParseShapes("0 900, 1 800; 50 0"))
	wantText(t, "small", fmt.Sprint(mustSolve(t, x.Model, Options{}).Margin), "[]")
	front := mustSolve(t, x.Padded().Model, Options{})
	wantText(t, "large", fmt.Sprint(front.Margin, front.Notes), "[0.0000003 0.000005] []")

	m := x.Padded().Model
	one := m.AddVariable(model.Variable{Name: "one", Lower: model.Int(1), Upper: model.Int(1)})
	m.Objectives[0].Terms = append(m.Objectives[0].Terms, model.Term{Variable: one, Coefficient: model.Int(1e11)})
	front = mustSolve(t, m, Options{})
	wantText(t, "with a fixed variable", fmt.Sprint(front.Margin, front.Notes, front.Ideal),
		"[0.0000003 0.000005] [] [100000000000 0]")

	x = trial.Choice(trial.ParseShapes("1000000000 9, 1000000001 8; 1000000009 0"))
	onEachSolver(t, func(t *testing.T, on func(Options) Options) {
		if front := mustSolve(t, x.Padded().Model, on(Options{})); front.Margin != nil {
			wantNote(t, front, `proved only to 6 in "f1"`)
		} else if err := wrongSegments(x, front); err != nil {
			t.Error(err)
		}
	})
}

func mixedModels(objectives int) *rapid.Generator[trial.Mixed] {
	return rapid.OneOf(trial.Shapes(objectives), trial.PartlyContinuous(objectives))
}

// casesOn returns how many models a solver gets, since HiGHS is slow on small ones.
func casesOn(on func(Options) Options) int {
	return map[Solver]int{SolverBuiltin: 120, SolverHighs: 20}[on(Options{}).Solver]
}

func TestSegmentsAgreeWithEnumeration(t *testing.T) {
	onEachSolver(t, func(t *testing.T, on func(Options) Options) {
		trial.Check(t, casesOn(on), func(r *rapid.T) {
			x := mixedModels(2).Draw(r, "model")
			if rapid.IntRange(0, 2).Draw(r, "large") == 0 {
				x = x.Padded()
			}
			front := mustSolve(t, x.Model, on(Options{Threads: rapid.IntRange(1, 3).Draw(r, "threads")}))
			err := wrongSegments(x, front)
			if err != nil && front.Margin != nil {
				err = beyondMargin(x, front)
			}
			if err != nil || front.Status == Partial || front.CornersOnly {
				r.Fatalf("%v, %s: %s\nof the slices %v", err, front.Status, stretches(front), x.Slices)
			}
		})
	})
}

// stoppedAfter solves until so many subproblems have ended, and passes the checkpoint through JSON.
func stoppedAfter(t *testing.T, m *model.Model, options Options, subproblems int) *Front {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options.Threads, options.Log = 1, func(Subproblem) {
		if subproblems--; subproblems <= 0 {
			cancel()
		}
	}
	front, err := Solve(ctx, m, options)
	if err != nil {
		t.Fatal(err)
	}
	text, err := json.Marshal(front.Checkpoint)
	if front.Checkpoint = nil; err != nil || json.Unmarshal(text, &front.Checkpoint) != nil {
		t.Fatalf("the checkpoint %s did not survive JSON: %v", text, err)
	}
	return front
}

func TestAStoppedRunClaimsOnlyProvedSegmentsAndResumes(t *testing.T) {
	saved := 0
	trial.Check(t, 50, func(r *rapid.T) {
		x := trial.Shapes(2).Draw(r, "model")
		if rapid.IntRange(0, 3).Draw(r, "large") == 0 {
			x = x.Padded()
		}
		whole := mustSolve(t, x.Model, Options{Threads: 1})
		partial := stoppedAfter(t, x.Model, Options{}, rapid.IntRange(1, whole.Stats.Subproblems).Draw(r, "stop"))
		resumed := mustSolve(t, x.Model, Options{Threads: 1, Resume: partial.Checkpoint})
		for _, front := range []*Front{partial, resumed} {
			if err := wrongSegments(x, front); err != nil || resumed.Status != Complete {
				r.Fatalf("%v, %s: %s\nof the slices %v", err, front.Status, stretches(front), x.Slices)
			}
		}
		if partial.Status == Partial && len(partial.Segments) > 0 && resumed.Stats.Subproblems < whole.Stats.Subproblems {
			saved++
		}
	})
	if saved == 0 {
		t.Error("no stopped run had segments that spared the next one work")
	}
}

func TestADamagedCheckpointOfSegmentsIsRefused(t *testing.T) {
	m := trial.Choice(trial.ParseShapes("0 9, 1 8; 3 6, 4 5; 7 2, 9 0")).Model
	for _, final := range [][2]string{{"3", "1"}, {"1e999999999", "inf"}, {"", "1/0"}} {
		checkpoint := stoppedAfter(t, m, Options{}, 8).Checkpoint
		checkpoint.Final = [][2]string{final}
		if _, err := Solve(t.Context(), m, Options{Resume: checkpoint}); !strings.Contains(fmt.Sprint(err), "damaged") {
			t.Errorf("%q gave %v", final, err)
		}
	}
}

// withRay lets every shape move on for ever in a direction.
func withRay(x trial.Mixed, ray []model.Number, integer bool) trial.Mixed {
	j := x.Model.AddVariable(model.Variable{Name: "along", Upper: model.Inf(1), Integer: integer})
	for i, change := range trial.Minimised(x.Model, ray) {
		x.Model.Objectives[i].Terms = append(x.Model.Objectives[i].Terms, model.Term{Variable: j, Coefficient: change})
	}
	return x
}

func TestAFrontOfSegmentsMayEndInARay(t *testing.T) {
	const far = 1000
	trial.Check(t, 50, func(r *rapid.T) {
		ray := []model.Number{model.Int(rapid.Int64Range(1, 9).Draw(r, "step")), model.Int(-1)}
		leftwards := rapid.Bool().Draw(r, "leftwards")
		if leftwards {
			slices.Reverse(ray)
		}
		x := withRay(trial.Shapes(2).Draw(r, "model"), ray, false)
		partial := stoppedAfter(t, x.Model, Options{}, rapid.IntRange(1, 30).Draw(r, "stop"))
		front := mustSolve(t, x.Model, Options{Resume: partial.Checkpoint})
		if front.Status != Complete || front.CornersOnly ||
			fmt.Sprint(front.Rays) != fmt.Sprint([][]model.Number{trial.Minimised(x.Model, ray)}) {
			r.Fatalf("%s with the rays %v", front.Status, front.Rays)
		}
		// Cut off far out, the ray is a segment that enumeration can confirm.
		end := front.Points[len(front.Points)-1]
		if leftwards {
			end = front.Points[0]
		}
		if fmt.Sprint(front.RaySteps) != fmt.Sprintf("[[{%d 1}]]", len(x.Model.Variables)-1) {
			r.Fatalf("the step along the ray is %v", front.RaySteps)
		}
		move := func(y []model.Number) []model.Number {
			return []model.Number{y[0].Add(ray[0].Mul(model.Int(far))), y[1].Add(ray[1].Mul(model.Int(far)))}
		}
		for n, corners := range x.Slices {
			for _, corner := range corners {
				x.Slices[n] = append(x.Slices[n], move(corner))
			}
		}
		lines, from := x.Lines(), trial.Minimised(x.Model, end.Values)
		if !trial.Nondominated(lines, move(from)) {
			r.Fatalf("the ray from %v is dominated among %v", from, x.Slices)
		}
		front.Status = Partial
		err := wrongSegments(x, front)
		for _, at := range trial.Stations(lines) {
			y := []model.Number{at, trial.Least(lines, 1, at)}
			before := y[0].Cmp(from[0]) > 0 == leftwards
			if before && trial.Nondominated(lines, y) && !lies(x.Model, front, y) {
				err = fmt.Errorf("%v is missing", y)
			}
		}
		if err != nil {
			r.Fatalf("%v: %s\nof the slices %v", err, stretches(front), x.Slices)
		}
	})
}

func TestMixedFrontsThatCannotBeListed(t *testing.T) {
	shapes := func() trial.Mixed { return trial.Choice(trial.ParseShapes("0 2, 1 1; 3 0")) }
	onEachSolver(t, func(t *testing.T, on func(Options) Options) {
		front := mustSolve(t, withRay(shapes(), []model.Number{model.Int(9), model.Int(-1)}, true).Model, on(Options{}))
		wantText(t, "steps without end", fmt.Sprint(front.CornersOnly, front.Segments, front.Rays), "true [] [[9 -1]]")
		wantNote(t, front, "ever more pieces")
		front = mustSolve(t, withRay(shapes(), []model.Number{model.Int(0), model.Int(-1)}, false).Model, on(Options{}))
		wantText(t, "no front", fmt.Sprint(front.Status, front.Unbounded), "unbounded[f2]")
	})
}

func TestLimitsCutSegmentsAndPricesFindTheirCorners(t *testing.T) {
	m := trial.Choice(trial.ParseShapes("0 10, 1 9; 5 7, 7 5; 9 1, 10 0")).Model
	limits := []Limit{{m.Objectives[0], AtMost, model.Int(6)}, {m.Objectives[1], AtMost, model.Float(9.5)}}
	front := mustSolve(t, m, Options{Limits: limits, Price: &Price{Of: "f2", In: "f1"}})
	wantText(t, "front", stretches(front), "[0.5 9.5, 1 9] [5 7, 6 6] [[0.5 9.5] [1 9] [5 7] [6 6]]")
	wantText(t, "ladder", front.Prices.Steps, "[{0 0 1} {1 1 1.6666666666666667} {3 1.6666666666666667 inf}]")
	var classes []Support
	for _, p := range front.Points {
		classes = append(classes, p.Support)
	}
	wantText(t, "classes", fmt.Sprint(classes, front.Ideal, front.Nadir),
		"[extreme extreme unsupported extreme] [0.5 6] [6 9.5]")

	front = mustSolve(t, m, Options{Points: PointsExtreme})
	wantText(t, "corners", fmt.Sprint(stretches(front), front.CornersOnly), "[[0 10] [10 0]]true")
	front = mustSolve(t, trial.Parse("real 0 4 * 2; min 1 0; max 0 -1; 1 2 >= 3; 2 1 >= 3"), Options{})
	wantText(t, "linear program", fmt.Sprint(stretches(front), front.CornersOnly),
		"[0 -3, 1 -1] [1 -1, 3 0] [[0 -3] [1 -1] [3 0]]false")
}
