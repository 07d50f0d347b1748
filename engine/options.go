package engine

import (
	"encoding/json"
	"time"

	"github.com/ecofront/ecofront/engine/internal/mip"
	"github.com/ecofront/ecofront/engine/model"
)

// Options steer Solve. The zero value asks for the whole front, by the fastest way, on all cores.
// A time limit is a deadline on the context.
type Options struct {
	Solver Solver
	Points Subset
	Method Method
	// Within, if set, asks for a small part of the front with a guarantee.
	Within *Tolerance
	// Price, if set, asks for a price ladder. Its points are added to the short list of Within.
	Price *Price
	// SkipClasses leaves out the points' Support and Partition, and the Indicators, which saves their time.
	SkipClasses bool
	// AllSolutions asks for every solution of each point, up to MaxSolutions for a point.
	AllSolutions bool
	// MaxSolutions defaults to 100.
	MaxSolutions int
	// Top asks a model with one objective for its Top best solutions, each as a point.
	Top int
	// Threads defaults to the number of cores.
	Threads int
	// Resolution rounds each coefficient of the named objectives to a multiple of the given step.
	// It is the way out where coefficients have more digits than a solver can tell apart.
	Resolution map[string]model.Number
	// HighsOptions are passed to HiGHS by name. Those that would lose points are refused.
	HighsOptions map[string]string
	// Search is the model's own exact search, which SolverAuto prefers.
	Search Search
	// Limits are further rows, under which Search is still used where it stays exact.
	Limits []Limit
	// Wording is for what Front.Conflict says about Limits.
	Wording Wording

	// Progress, Log and Save may be nil. Each is called by one goroutine at a time.
	Progress func(Progress)
	// Log is told of every subproblem.
	Log func(Subproblem)
	// Save is given a checkpoint now and then during a long search.
	Save func(*Checkpoint)
	// Resume carries on from a checkpoint of the same model and options.
	Resume *Checkpoint

	// forced lets tests force parts of the embedded solver that small models never get.
	forced mip.Forced
}

// Solver names what solves the subproblems.
type Solver string

// The solvers. The empty string means SolverAuto.
const (
	// SolverAuto uses Options.Search where it applies, else the embedded solver, and hands over
	// to HiGHS, if present, what is too hard for that.
	SolverAuto    Solver = "auto"
	SolverBuiltin Solver = "builtin"
	SolverHighs   Solver = "highs"
)

// Subset names a part of the front.
type Subset string

// The subsets. The empty string means PointsAll.
const (
	PointsAll Subset = "all"
	// PointsExtreme are the nondominated vertices of the convex hull.
	PointsExtreme Subset = "extreme"
	// PointsSupported are optimal for some strictly positive weights; they include the extreme ones.
	PointsSupported Subset = "supported"
	// PointsPoly stay nondominated when some objective is left out.
	PointsPoly        Subset = "poly"
	PointsPolyExtreme Subset = "poly+extreme"
	// PointsLexicographic are optimal for some order of the objectives.
	PointsLexicographic Subset = "lexicographic"
)

// Tolerance is how much worse, in each objective, a point's stand-in may be.
type Tolerance struct {
	// Amount is in each objective's own unit, unless Percent is set.
	Amount model.Number
	// Percent makes Amount a percentage of each objective's range over the lexicographic optima.
	Percent bool
}

// Progress is the state of a running search.
type Progress struct {
	Points      int
	Subproblems int
	// Done estimates the finished share of the work, from 0 to 1, and is 0 where that is unknown.
	Done float64
}

// Subproblem records one call of a solver, in the user's senses and units.
type Subproblem struct {
	Solver string
	// Weights has the factor of each objective in the sum that was minimised; it is negative
	// for a maximised objective.
	Weights []float64
	// Lower and Upper bound each objective, inclusively; a missing bound is an infinity.
	Lower, Upper []model.Number
	// Outcome is "optimal", "infeasible", "unbounded", "interrupted" or "failed".
	Outcome string
	// Values is the optimal point, if there is one.
	Values   []model.Number
	Duration time.Duration
}

// Checkpoint is what an unfinished search has established. It survives encoding/json.
type Checkpoint struct {
	// Fingerprint identifies the model.
	Fingerprint string `json:"fingerprint"`
	// Solutions holds the solutions found, each as "index:value" pairs.
	Solutions []string `json:"solutions,omitempty"`
	// Empty holds the upper corners of regions proved to hold no solution, in scaled objectives.
	Empty [][]int64 `json:"empty,omitempty"`
	// Final holds the stretches of the first scaled objective over which a front of segments is proved,
	// as exact fractions.
	Final [][2]string `json:"final,omitempty"`
	// Unproved means that some of those regions rest on a solver's tolerances.
	Unproved bool `json:"unproved,omitempty"`
	// Search holds the state of the model's own search.
	Search json.RawMessage `json:"search,omitempty"`
	// Cover holds the state of the solvers' search for a short list.
	Cover json.RawMessage `json:"cover,omitempty"`
	// Diagram holds the state of the decision diagram.
	Diagram json.RawMessage `json:"diagram,omitempty"`
}
