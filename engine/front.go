package engine

import (
	"time"

	"github.com/ecofront/ecofront/engine/model"
)

// Front is the result of Solve or Analyse. All values are in the user's senses and units.
// What is unknown or does not apply is left at its zero value.
type Front struct {
	Status Status
	// Subset says which part of the front Points is. It is PointsExtreme for a linear program.
	Subset Subset
	// Continuous is set where the front has, or may have, infinitely many points. Points are then its
	// isolated points and the closed ends of Segments, unless CornersOnly is set.
	Continuous bool
	// CornersOnly means that Points are the corners of a continuous front's convex hull, and not all of it.
	CornersOnly bool
	// Within is the guarantee of Options.Within, for each objective: every solution has a point that is
	// at most so much worse. With status Partial it is what has been proved so far, or nil.
	Within []model.Number
	// Points are sorted best first, by the first objective and then the next.
	Points []Point
	// Segments are sorted like Points. A partial front has only those that are proved.
	Segments []Segment
	// Margin is set where the proof of a front with two continuous objectives is not exact. No solution is
	// then better than a proved place on it by more than these amounts in both objectives at once.
	Margin []model.Number
	// Rays are the directions in which the front goes on for ever. With status Unbounded they
	// are directions in which no objective gets worse.
	Rays [][]model.Number
	// RaySteps has, for each ray of a whole front with two continuous objectives, the change of the variables
	// that moves a solution one ray further.
	RaySteps []model.Solution
	// Ideal and Nadir hold each objective's best and worst value on the whole front.
	Ideal, Nadir []model.Number
	Indicators   *Indicators
	// Prices answers Options.Price, where the points hold the whole ladder.
	Prices *Prices
	// Conflict names a small set of rows and bounds that cannot hold together.
	Conflict []string
	// Unbounded names the objectives that improve without limit.
	Unbounded []string
	// Notes are whole sentences that the user should read, such as that HiGHS would help.
	Notes []string
	Stats Stats
	// Checkpoint lets Options.Resume carry on after a partial run.
	Checkpoint *Checkpoint
}

// Status says how a search ended.
type Status string

// The statuses.
const (
	Complete   Status = "complete"
	Partial    Status = "partial"
	Infeasible Status = "infeasible"
	Unbounded  Status = "unbounded"
)

// Point is a vector of objective values with solutions that reach it.
type Point struct {
	Values []model.Number
	// Proven is false for a point of a partial run that a point not yet found might dominate.
	Proven    bool
	Support   Support
	Partition Partition
	Solutions []model.Solution
	// MoreSolutions is set where Options.MaxSolutions cut Solutions short.
	MoreSolutions bool
}

// Support says whether weighting the objectives can find a point.
type Support string

// The kinds of support.
const (
	// Extreme is a vertex of the convex hull.
	Extreme Support = "extreme"
	// Supported is optimal for some strictly positive weights, but no vertex.
	Supported   Support = "supported"
	Unsupported Support = "unsupported"
)

// Partition says, with three or more objectives, whether a point needs all of them.
type Partition string

// The partitions.
const (
	// Poly stays nondominated when some objective is left out.
	Poly Partition = "poly"
	// Mono is dominated whichever objective is left out.
	Mono Partition = "mono"
)

// Indicators measure a front. Distances are Chebyshev distances. Unknown ones are nil.
type Indicators struct {
	// Spread is the distance between ideal and nadir.
	Spread *model.Number `json:"spread,omitempty"`
	// Hypervolume is the volume that the points dominate, up to the nadir.
	Hypervolume *model.Number `json:"hypervolume,omitempty"`
	// FeasibleBoxes counts the tuples of poly points that enclose a box (Definition 4.17).
	FeasibleBoxes *int64 `json:"feasible_boxes,omitempty"`
	// IrredundantBoxes counts the distinct maximal ones among those boxes (Definition 4.20).
	IrredundantBoxes *int64    `json:"irredundant_boxes,omitempty"`
	Coverage         *Coverage `json:"coverage,omitempty"`
}

// Coverage holds how far a point of the front lies, at most, from the nearest one of a subset.
type Coverage struct {
	// PolyBound (Theorem 5.9) and SupportedBound (Theorem 5.6) follow from the subset alone.
	PolyBound      *model.Number `json:"poly_bound,omitempty"`
	SupportedBound *model.Number `json:"supported_bound,omitempty"`
	// Poly, Extreme and PolyExtreme are measured on the whole front.
	Poly        *model.Number `json:"poly,omitempty"`
	Extreme     *model.Number `json:"extreme,omitempty"`
	PolyExtreme *model.Number `json:"poly_extreme,omitempty"`
}

// Stats says what did the work and how much it was.
type Stats struct {
	// Solver is "search" for the model's own search, "diagram" for the decision diagram, "builtin",
	// "highs" or "builtin+highs".
	Solver      string
	Subproblems int
	Duration    time.Duration
}

// RefusalError says that the model or the options cannot be solved as given, and what to do
// instead. It is the user's to mend, unlike any other error of Solve.
type RefusalError struct {
	Reason string
	Advice string
}

func (e *RefusalError) Error() string { return e.Reason + "; " + e.Advice }
