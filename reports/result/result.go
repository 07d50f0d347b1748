// Package result holds the outcome of a study as it is saved in result.json: the front of each
// case, and all that is needed to write the reports again without the input files.
package result

import (
	"time"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

// Format is the version of the JSON form that this package writes.
const Format = 1

// Result is the outcome of a study. What is unknown or does not apply is left at its zero value,
// and out of the JSON.
type Result struct {
	Format int    `json:"format"`
	Title  string `json:"title"`
	// Version is that of the program that solved the study.
	Version string `json:"version,omitempty"`
	// Created is when the study was solved.
	Created time.Time `json:"created,omitzero"`
	// Model is the kind of model: "bikeframe", "scenario" or "linear".
	Model string `json:"model,omitempty"`
	// Illustrative marks data that was made up to show the method.
	Illustrative bool    `json:"illustrative,omitempty"`
	Inputs       []Input `json:"inputs,omitempty"`
	// Notes are whole sentences on how the input was read.
	Notes  []string `json:"notes,omitempty"`
	Cases  []Case   `json:"cases"`
	Across *Across  `json:"across,omitempty"`
	// Tables are the input tables before any case's changes. A model file has none.
	Tables []*data.Table `json:"tables,omitempty"`
	// LeftOut are the cells of the input that were not used, other than titles and remarks.
	LeftOut []Omission `json:"left_out,omitempty"`
}

// Omission is a group of cells that was left out.
type Omission struct {
	File  string `json:"file,omitempty"`
	Sheet string `json:"sheet,omitempty"`
	// Where names the cells, and Words quotes the first of them.
	Where string `json:"where,omitempty"`
	Words string `json:"words,omitempty"`
	// As is what they were taken for.
	As    string `json:"as"`
	Cells int    `json:"cells"`
}

// Input is a file that the study read.
type Input struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
}

// Case is one model of a study, with its front.
type Case struct {
	Name   string        `json:"name"`
	Status engine.Status `json:"status"`
	// Error says why a partial case failed, where neither a time limit nor an interrupt stopped it.
	Error string `json:"error,omitempty"`

	// Parameters are the effective ones, defaults included. A value is a model.Number, a string,
	// a bool or a []string.
	Parameters Parameters `json:"parameters,omitempty"`
	// Variant names the entry of the study's cases that a sweep made this case from, and Sweep
	// has the swept parameters. Both are empty without a sweep.
	Variant string     `json:"variant,omitempty"`
	Sweep   Parameters `json:"sweep,omitempty"`
	// Limits are conditions on objectives, such as "cost <= 800000".
	Limits  []string `json:"limits,omitempty"`
	Changes []Change `json:"changes,omitempty"`

	Objectives []Objective `json:"objectives"`
	// Subset says which part of the front Points is.
	Subset engine.Subset `json:"subset,omitempty"`
	// Continuous is set where the front has, or may have, infinitely many points. Points are then its
	// isolated points and the closed ends of Segments, unless CornersOnly is set.
	Continuous bool `json:"continuous,omitempty"`
	// CornersOnly means that Points are the corners of a continuous front's convex hull, and not all of it.
	CornersOnly bool `json:"corners_only,omitempty"`
	// Integers names the integer variables of a continuous front's model.
	Integers []string `json:"integers,omitempty"`
	// Margin is set where the proof of a front with two continuous objectives is not exact. No solution is
	// then better than a proved place on it by more than these amounts in both objectives at once.
	Margin []model.Number `json:"margin,omitempty"`
	// Within bounds, for each objective, how much better than its stand-in a point left out can be.
	// In a partial case it is what has been proved so far.
	Within []model.Number `json:"within,omitempty"`
	// Top, if positive, says that Points are the best solutions of the only objective.
	Top int `json:"top,omitempty"`
	// Every says that Points are all the solutions there are, each as a point.
	Every bool `json:"every,omitempty"`
	// Cut stands in place of Every where there was room for only the best of them. The case is then partial.
	Cut        bool               `json:"cut,omitempty"`
	Points     []Point            `json:"points"`
	Segments   []Segment          `json:"segments,omitempty"`
	Rays       [][]model.Number   `json:"rays,omitempty"`
	Ideal      []model.Number     `json:"ideal,omitempty"`
	Nadir      []model.Number     `json:"nadir,omitempty"`
	Indicators *engine.Indicators `json:"indicators,omitempty"`
	// RaySteps has, for each ray of a whole front with two continuous objectives, the change of the variables
	// that moves a solution one ray further.
	RaySteps []Solution `json:"ray_steps,omitempty"`
	// Today is the present way of doing things, where the input marks one.
	Today  *Today  `json:"today,omitempty"`
	Prices *Prices `json:"prices,omitempty"`
	// Uncertainty is set where the study gives ranges for some figures.
	Uncertainty *Uncertainty `json:"uncertainty,omitempty"`
	// Shares say how often each decision is on the front, where the domain counts that.
	Shares []Share `json:"shares,omitempty"`
	// Distinct is the handful of different points that the study asked for.
	Distinct *Distinct `json:"distinct,omitempty"`
	// Disagreement has the pairs that experts have rated differently, the widest range first.
	Disagreement []Disagreement `json:"disagreement,omitzero"`
	// Conflict names a small set of demands that cannot hold together.
	Conflict []string `json:"conflict,omitempty"`
	// Unbounded names the objectives that improve without limit.
	Unbounded []string `json:"unbounded,omitempty"`
	// Notes are whole sentences that the user should read.
	Notes []string `json:"notes,omitempty"`
	Stats Stats    `json:"stats,omitzero"`

	// Fingerprint identifies the model and the options, so that only the same case resumes this one.
	Fingerprint string `json:"fingerprint,omitempty"`
	// Checkpoint is where a partial case carries on.
	Checkpoint *engine.Checkpoint `json:"checkpoint,omitempty"`
}

// Change records one cell that a case changed.
type Change struct {
	Table string `json:"table"`
	// Row counts the table's rows from 0, and Label names the row by its leading cells.
	Row    int    `json:"row"`
	Label  string `json:"label"`
	Column string `json:"column"`
	// Old and New are the cell's text; a number is written as by model.Number.String.
	Old string `json:"old"`
	New string `json:"new"`
}

// Objective describes one entry of each point's values.
type Objective struct {
	Name  string      `json:"name"`
	Sense model.Sense `json:"sense"`
	Unit  string      `json:"unit,omitempty"`
}

// Point is a point of the front.
type Point struct {
	// ID counts a case's points from 1, best first.
	ID     int            `json:"id"`
	Values []model.Number `json:"values"`
	// Proven is false for a point of a partial run that a point not yet found might dominate.
	Proven    bool             `json:"proven"`
	Support   engine.Support   `json:"support,omitempty"`
	Partition engine.Partition `json:"partition,omitempty"`
	Solutions []Solution       `json:"solutions,omitempty"`
	// MoreSolutions is set where the cap on solutions cut Solutions short.
	MoreSolutions bool `json:"more_solutions,omitempty"`
	// Decisions describe the first solution in the domain's words, where the model has a domain.
	Decisions []Decision `json:"decisions,omitempty"`
	// Measures are the domain's further figures for that solution, such as its average consistency.
	Measures Parameters `json:"measures,omitempty"`
	// Risk is that of the first solution. It is nil unless the point was held under uncertain figures.
	Risk *Risk `json:"risk,omitempty"`
}

// Taken returns the point's decisions or, where it has none, the variables of its first solution.
func (p *Point) Taken() []Decision {
	if len(p.Decisions) > 0 || len(p.Solutions) == 0 {
		return p.Decisions
	}
	decisions := make([]Decision, len(p.Solutions[0]))
	for n, v := range p.Solutions[0] {
		decisions[n] = Decision{Choice: v.Variable, Amount: &v.Value}
	}
	return decisions
}

// Decision is one thing that a solution does. Topic and Choice identify it across points and
// cases; a solution may have several choices for one topic.
type Decision struct {
	// Topic is what is decided: a factor, "Material" or "Automated step". It is empty where
	// Choice says it all, as the name of a variable does.
	Topic string `json:"topic,omitempty"`
	// Choice is what was chosen: an option, "aluminium" or "welding (aluminium)".
	Choice string `json:"choice"`
	// Amount says how much of it, in Unit. It is nil for a plain yes.
	Amount *model.Number `json:"amount,omitempty"`
	Unit   string        `json:"unit,omitempty"`
}

// Label names the decision without its amount, as in "Material: aluminium".
func (d Decision) Label() string {
	if d.Topic == "" {
		return d.Choice
	}
	return d.Topic + ": " + d.Choice
}

// Share says how many of a case's points take a decision, and which part of them, from 0 to 1.
type Share struct {
	Topic  string       `json:"topic"`
	Choice string       `json:"choice"`
	Points int          `json:"points"`
	Share  model.Number `json:"share"`
}

// Stats says what did the work and how much it was.
type Stats struct {
	Solver      string  `json:"solver,omitempty"`
	Subproblems int     `json:"subproblems"`
	Seconds     float64 `json:"seconds"`
}
