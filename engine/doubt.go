package engine

// HiGHS works within tolerances, and no check of its answers can show that it has missed nothing.
// Where a model's numbers or open ranges make that a real risk, the embedded solver takes each
// subproblem too. Where that takes too long, and the risk is high, the result says so.

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/ecofront/ecofront/engine/internal/highs"
	"github.com/ecofront/ecofront/engine/internal/method"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/internal/solver"
)

// checked returns open with a check by the embedded solver, for programs that are delicate.
func (s *solvers) checked(open solver.Open) solver.Open {
	return func(p *program.Program) (solver.Solver, error) {
		first, err := open(p)
		if err != nil || !p.Delicate() {
			return first, err
		}
		if highs.MayNeverEnd(p) {
			s.stuck.Store(true)
		}
		return &checkedSolver{Solver: first, check: method.NewRun(p, s.brief, 1), solvers: s}, nil
	}
}

// On a delicate model HiGHS may never end, so once the check has a verdict, it is waited for no
// longer than leastPatience plus patienceFactor times what the check took.
const leastPatience, patienceFactor = time.Second, 20

type checkedSolver struct {
	solver.Solver
	check   *method.Run
	solvers *solvers
	// gaveUp is set once the check has failed, as it would most likely do again.
	gaveUp bool
}

func (c *checkedSolver) Solve(ctx context.Context, r solver.Request) (solver.Result, error) {
	if c.gaveUp {
		return c.Solver.Solve(ctx, r)
	}
	start := time.Now()
	check, err := c.check.Solve(ctx, r)
	switch {
	case ctx.Err() != nil || errors.Is(err, method.ErrPanic):
		return check, err
	case err == nil && c.solvers.stuck.Load():
		c.solvers.usedBuiltin.Store(true)
		return check, nil
	case err != nil:
		c.gaveUp = true
		return c.Solver.Solve(ctx, r)
	}
	limited, cancel := context.WithTimeout(ctx, leastPatience+patienceFactor*time.Since(start))
	defer cancel()
	own, err := c.Solver.Solve(limited, r)
	if limited.Err() != nil && ctx.Err() == nil {
		c.solvers.stuck.Store(true)
		c.solvers.usedBuiltin.Store(true)
	}
	switch {
	case program.IsPrecision(err):
		return own, err
	case err != nil || own.Status != solver.Optimal || check.Status == solver.Unbounded:
		return check, nil
	case check.Best != nil && r.Weighted(check.Best.Scaled).Cmp(r.Weighted(own.Best.Scaled)) < 0:
		return check, nil
	}
	own.Unproved = check.Unproved
	return own, nil
}

func (c *checkedSolver) Close() {
	c.Solver.Close()
	c.check.Close()
}

// noting returns open with every unproved verdict remembered.
func (s *solvers) noting(open solver.Open) solver.Open {
	return func(p *program.Program) (solver.Solver, error) {
		opened, err := open(p)
		if err != nil {
			return nil, err
		}
		return notingSolver{opened, s}, nil
	}
}

type notingSolver struct {
	solver.Solver
	solvers *solvers
}

func (n notingSolver) Solve(ctx context.Context, r solver.Request) (solver.Result, error) {
	result, err := n.Solver.Solve(ctx, r)
	if err == nil && result.Unproved {
		n.solvers.unproved.Store(true)
	}
	return result, err
}

// doubts returns the note that a front needs if it rests on verdicts that cannot be trusted.
func (s *solvers) doubts(p *program.Program) []string {
	if !s.unproved.Load() {
		return nil
	}
	const upshot = " for the solver's verdicts to be trusted, and the model is too large to check them exactly. " +
		"Every point shown can be reached, but points could be missing or dominated. "
	if label, found := p.Tight().Doubtful(); found {
		return []string{fmt.Sprintf("The coefficients of %q lie too far apart, or have too many digits,"+upshot+
			"Give its variables tight bounds, or round or rescale it.", label)}
	}
	for i, o := range p.Objectives {
		if !o.Discrete && o.Spread() > program.LargestTrusted {
			return []string{fmt.Sprintf("The coefficients of %q lie too far apart"+upshot+
				"Drop its tiniest terms, or rescale its variables.", p.Model.Objectives[i].Name)}
		}
	}
	if name, found := p.Tight().FreeInteger(); found {
		return []string{fmt.Sprintf("The integer variable %q has too wide a range"+upshot+"Give it bounds.", name)}
	}
	return nil
}
