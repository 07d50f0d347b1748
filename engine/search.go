package engine

import (
	"context"
	"encoding/json"
	"errors"
	"strings"

	"github.com/ecofront/ecofront/engine/model"
)

// Search is an exact search that knows the structure of one kind of model. The engine checks
// what it proposes against the model, drops what is dominated and classifies the rest.
type Search interface {
	// Search proposes solutions. Returning nil promises that they include one for every
	// nondominated point (or what else the task asks for), so no proposal means infeasible.
	// When ctx ends it proposes the best it has and returns ctx.Err() at once.
	// It returns ErrBeyondSearch, before proposing anything, for a task that it cannot do.
	Search(ctx context.Context, task Task) error
}

// ErrBeyondSearch makes the engine solve the linear model instead of using the Search.
var ErrBeyondSearch = errors.New("the task is beyond the model's own search")

// ConflictError is how a Search that knows why there is no solution says so. Solve then returns
// status Infeasible with these words, and does not look for conflicting rows itself.
type ConflictError struct {
	// Demands cannot hold together.
	Demands []string
}

func (e *ConflictError) Error() string {
	return "these cannot hold together: " + strings.Join(e.Demands, "; ")
}

// Task is what the engine asks of a Search.
type Task struct {
	// Costs[i][j] is the coefficient of variable j in objective i, scaled to whole numbers,
	// negated if the objective is maximised, and without its constant. All are to be minimised.
	Costs [][]int64
	// Threads is at least 1.
	Threads int
	// Top, if positive, asks for the Top best solutions of the only objective.
	Top int
	// Ties is how many different solutions are wanted for each point, at least 1.
	Ties int
	// Short, if not nil, says that a short list will do.
	Short *ShortList
	// Propose takes a solution and keeps it. Propose and Progress are safe for concurrent use.
	Propose func(model.Solution)
	// Progress takes the number of points so far and the finished share of the work, from 0 to 1.
	Progress func(points int, done float64)
	// Offer lets a long search be resumed. It takes a function that returns the search's state,
	// which the engine calls when a checkpoint is due, and perhaps after the search has returned.
	// It is cheap and safe for concurrent use.
	Offer func(state func() json.RawMessage)
	// Resume is a state that a search of the same model offered, or nil.
	Resume json.RawMessage
	// Note, if not nil, takes a sentence for the front's Notes, such as how to make a stopped search finish.
	Note func(string)
}
