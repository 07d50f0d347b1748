package scenario

import (
	"errors"
	"testing"

	"github.com/ecofront/ecofront/scenario/internal/doll"
)

func TestCrowdedSearchKeepsASampleAndSaysSo(t *testing.T) {
	// The bundles spell the binary numbers, which one objective wants low and the other high.
	const factors, n = 8, 16
	pool := doll.Pool{Single: square[int64](n)[:2], Pair: square[int64](n), Clash: square[bool](n), Weak: square[bool](n)}
	for f := range factors {
		pool.Factors = append(pool.Factors, []int{2 * f, 2*f + 1})
		pool.Single[0][2*f], pool.Single[1][2*f] = 1<<f, -1<<f
	}
	request := doll.Request{Sample: 20}
	if whole, err := solveWithin(t.Context(), pool, request, 1<<factors); err != nil || len(whole.Bundles) != 1<<factors {
		t.Errorf("%d bundles and the error %v", len(whole.Bundles), err)
	}
	if some, err := solveWithin(t.Context(), pool, request, 50); !errors.Is(err, errTooManyPoints) ||
		len(some.Bundles) < request.Sample {
		t.Errorf("%d bundles and the error %v", len(some.Bundles), err)
	}
}
