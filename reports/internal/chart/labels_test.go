package chart

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/ecofront/ecofront/reports/document"
)

func TestNoLeaderRunsThroughALabel(t *testing.T) {
	leaders := 0
	for seed := range uint64(40) {
		random, l := rand.New(rand.NewPCG(seed, 0)), newLabeller(box{0, 0, 430, 140})
		for n := range 7 {
			at := point{20 + 390*random.Float64(), 100 + 30*random.Float64()}
			l.pending = append(l.pending, label{at, fmt.Sprintf("Plan %d: lowest CO2e at today's cost", n), 5})
		}
		all := l.arrange()
		for i, a := range all {
			if a.leader == nil {
				continue
			}
			leaders++
			for j, b := range all {
				for share := 0.0; share <= 1 && i != j; share += 0.01 {
					if b.place.holds(around(a.leader[0].towards(a.leader[1], share), 1, 1)) {
						t.Fatalf("seed %d: the leader of %q runs through %q", seed, a.text, b.text)
					}
				}
			}
		}
	}
	if leaders < 40 {
		t.Errorf("only %d labels have leaders", leaders)
	}
}

func TestLinesOfLikeColourDifferInDashAndMarker(t *testing.T) {
	keys := looks(several(8, func(int) document.Series { return document.Series{Style: document.Line} }), false)
	for _, pair := range [][2]int{{0, 4}, {0, 6}, {1, 5}} {
		if a, b := keys[pair[0]], keys[pair[1]]; a.pen.dashed == b.pen.dashed || a.marker.form == b.marker.form {
			t.Errorf("the lines %v look alike", pair)
		}
	}
}
