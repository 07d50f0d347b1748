package mof

import (
	"fmt"
	"testing"

	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
)

func TestEachPieceKeepsItsLine(t *testing.T) {
	d := draft.New("m")
	f := decode(d, `{"variables": [
		{"name": "x"},

		{"name": "y"}], "other": [1,
		2], "constraints": [], "objective":
		{"sense": "min"}}`)
	if got := fmt.Sprint(f.variables, f.objective.line); got != "[{{x} 2} {{y} 4}] 6" || d.Faults != nil {
		t.Errorf("got %s, %v", got, d.Faults)
	}
}
