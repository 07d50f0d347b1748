package bikeframe_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/data/modelfile"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

// The quantities of the all-bamboo plan x⁶ in section 7.2.4.1 of the thesis.
func TestCheapestPlanHasTheQuantitiesOfTheThesis(t *testing.T) {
	p := mustLoad(t, bundled(t))
	m, got := p.Model(), map[string][]int64{}
	for _, v := range solve(t, p).Points[0].Solutions[0] {
		kind, _, _ := strings.Cut(m.Variables[v.Variable].Name, "_")
		n, _ := v.Value.Int64()
		got[kind] = append(got[kind], n)
	}
	for kind, want := range map[string][]int64{
		"frames":  {1310, 1244, 1206, 1145, 1116, 1114, 1107, 1105, 1077, 1044, 1023, 1021},
		"batches": {14, 13, 13, 12, 12, 12, 12, 12, 11, 11, 11, 11},
		"workers": {1, 1, 1, 1, 1, 1, 17, 1, 1, 1, 1, 1},
	} {
		if !slices.Equal(got[kind], want) {
			t.Errorf("%s: got %v, want %v", kind, got[kind], want)
		}
	}
}

func TestObjectivesOfAPlanWorkedOutByHand(t *testing.T) {
	// 10 frames need 13 at welding and 15 at cutting: 4 batches each, 1 cutter and 3 welders.
	csv := strings.Replace(header, "Time", "Time,CO2e (kg)", 1) +
		"steel,1,cutting,manual,0.1,50,10,5,1,2,0.5\nsteel,2,welding,manual,0.2,6,100,7,0.25,3,2\n"
	for basis, want := range map[string]string{"frame": "363,69,5,33.5", "batch": "363,80,5,33.5"} {
		p := mustLoad(t, csv, "frames=10", "batch_size=4", "time_basis="+basis)
		if got := lines(solve(t, p, 0, 1, 2, 3)); !slices.Equal(got, []string{want}) {
			t.Errorf("per %s: got %v, want %s", basis, got, want)
		}
	}
}

func TestFixedDecisionsHoldInEveryPlan(t *testing.T) {
	p := mustLoad(t, bundled(t), "machines=3", "require=coating", "forbid=fixing; manual cutting (aluminium)",
		"max_investment=300000")
	front := solve(t, p)
	for _, point := range front.Points {
		summary := p.Summary(point.Solutions[0])
		if !strings.Contains(summary, "coating") || !strings.Contains(summary, "cutting") ||
			strings.Contains(summary, "fixing") ||
			p.Investment(point.Solutions[0]).Cmp(model.Int(300000)) > 0 {
			t.Errorf("%s, with an investment of %v", summary, p.Investment(point.Solutions[0]))
		}
	}
	if front.Status != engine.Complete || len(front.Points) < 2 {
		t.Errorf("the front is %s, with %d points", front.Status, len(front.Points))
	}
}

func TestContradictionsAreInfeasible(t *testing.T) {
	for _, settings := range [][]string{
		{"require=welding", "machines=0"}, {"require=welding", "forbid=aluminium"}, {"require=bamboo", "forbid=bamboo"},
		{"forbid=bamboo, aluminium"}, {"max_investment=100"},
	} {
		if front := solve(t, mustLoad(t, bundled(t), append(settings, "frames=10")...)); front.Status != engine.Infeasible {
			t.Errorf("%v: the front is %s", settings, front.Status)
		}
	}
}

// describe returns the objectives and rows of a model by the places of their variables, in an order of their own.
func describe(m *model.Model) (list []string) {
	sum := func(terms []model.Term) string {
		return fmt.Sprint(slices.SortedFunc(slices.Values(terms),
			func(a, b model.Term) int { return a.Variable - b.Variable }))
	}
	for _, o := range m.Objectives {
		list = append(list, fmt.Sprint(o.Name, o.Sense, sum(o.Terms)))
	}
	for _, row := range m.Rows {
		list = append(list, fmt.Sprint(row.Lower, sum(row.Terms), row.Upper))
	}
	slices.Sort(list)
	return list
}

func TestRowsAndObjectivesEqualTheReferenceModel(t *testing.T) {
	reference, err := modelfile.Read(filepath.Join(referenceFolder(t), "linear", "bikeframe-m1-n1000.mop"))
	if err != nil {
		t.Fatal(err)
	}
	wantLines(t, describe(mustLoad(t, bundled(t)).Model()), describe(reference.Model)...)
}
