package engine

import (
	"errors"
	"slices"
	"testing"

	"github.com/ecofront/ecofront/engine/internal/testdata/trial"
	"github.com/ecofront/ecofront/engine/model"
)

func TestLimitsGiveTheFrontOfTheModelWithTheirRows(t *testing.T) {
	const plain = "int 0 3 * 3; min 1 2 4; min 5 3 1; 1 1 1 >= 3"
	m, other := trial.Parse(plain), trial.Parse("int 0 3 * 3; min 2 0 1").Objectives[0]
	for _, relation := range []Relation{AtMost, AtLeast, Exactly} {
		want := newTruth(t, trial.Parse(plain+"; 2 0 1 "+string(relation)+" 3"))
		for _, search := range []Search{nil, newTruth(t, m)} {
			options := Options{Search: search, Limits: []Limit{{other, relation, model.Int(3)}}}
			if err := want.fault(mustSolve(t, m, options), options); err != nil {
				t.Errorf("%s, with a search %v: %v", relation, search != nil, err)
			}
		}
	}
}

func TestALimitOutOfReachIsToldWithTheNearestValue(t *testing.T) {
	m := trial.Parse("int 0 3 * 2; min 2 3; min 3 1; 1 1 >= 2")
	m.Objectives[0].Name, m.Objectives[0].Unit = "cost", "EUR"
	front := mustSolve(t, m, Options{Search: newTruth(t, m), Limits: []Limit{{m.Objectives[0], AtMost, model.Int(3)}}})
	want := []string{"the limit cost <= 3", "the lowest cost of any solution is 4 EUR"}
	if !slices.Equal(front.Conflict, want) {
		t.Errorf("got %q", front.Conflict)
	}
	for _, wrong := range []Limit{{m.Objectives[0], "<", model.Int(3)}, {m.Objectives[0], AtMost, model.Inf(1)}} {
		_, err := Solve(t.Context(), m, Options{Limits: []Limit{wrong}})
		if _, refused := errors.AsType[*RefusalError](err); !refused {
			t.Errorf("%v gives %v", wrong, err)
		}
	}
}
