package simplex

import "math"

const (
	// optimalityTolerance is the wrong-signed reduced cost that Optimise leaves alone.
	optimalityTolerance = 10 * dualTolerance
	// perturbation is the size of the random cost changes that end a stall.
	perturbation = 1e-7
	// rounds is how often Optimise starts again before it gives up.
	rounds = 12
)

// Optimise solves the problem from any basis. Where the reduced costs are not optimal and no
// bound flip mends them, it shifts the costs, finds a feasible basis with the dual method, and
// finishes with the primal method on the true costs. With Unbounded, the Step is for Ray.
func (t *tableau) Optimise(cutoff float64) (Status, Step) {
	limit := 200 + 10*len(t.basic) + len(t.nonbasic)
	for round := range rounds {
		if t.work.Context.Err() != nil || t.work.Cells >= t.work.LastCell {
			break
		}
		status, step := t.optimiseOnce(cutoff, limit<<(round/2), round > 0)
		if status != Stalled {
			return status, step
		}
		t.Refactor()
	}
	return Stalled, Step{}
}

func (t *tableau) optimiseOnce(cutoff float64, limit int, perturb bool) (Status, Step) {
	flippable := t.flippable()
	if r, _ := t.leavingRow(); flippable || r >= 0 {
		t.makeDualFeasible(perturb)
		if flippable && !perturb {
			return t.Dual(cutoff, limit)
		}
		status, step := t.Dual(math.Inf(1), limit)
		t.Recompute()
		if status != Optimal {
			return status, step
		}
	}
	status, q := t.primal(limit, optimalityTolerance)
	if status == Unbounded {
		return status, Step{column: q, length: -math.Copysign(1, t.row(t.height)[q])}
	}
	return status, Step{}
}

func (t *tableau) boxed(j colIndex) bool {
	v := t.nonbasic[j]
	return t.Upper[v]-t.Lower[v] <= math.MaxFloat64
}

// flippable reports whether bound flips alone make the reduced costs optimal.
func (t *tableau) flippable() bool {
	for j := range t.width {
		if t.infeasibility(j) > optimalityTolerance && !t.boxed(j) {
			return false
		}
	}
	return true
}

func (t *tableau) makeDualFeasible(perturb bool) {
	reduced := t.row(t.height)
	for j := range t.width {
		switch wrong := t.infeasibility(j); {
		case wrong <= optimalityTolerance:
		case t.boxed(j):
			t.flip(j)
		default:
			reduced[j] = t.side[j] * wrong
		}
		if perturb {
			reduced[j] += t.side[j] * perturbation * (1 + t.work.random.Float64())
		}
	}
}
