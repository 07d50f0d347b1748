// Package query answers questions about a saved result, without solving anything.
package query

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/choice"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// Question is what the flags of "ecofront query" ask. The zero value asks for all points.
type Question struct {
	Cases, Where []string
	// Weights is text such as "cost=2,time=1".
	Weights string
	// Price is an objective's name, for its ladder, or text such as "CO2e=0.1", to rank at that price.
	Price string
	// Balanced and Knees keep only those points.
	Balanced, Knees bool
	// Top keeps only the first points, if positive.
	Top int
	// Distinct, if positive, keeps so many of those that remain: the ones that differ most.
	Distinct int
	// Points and Compare name points by their ids.
	Points, Compare []int
	// Steadiest ranks the points by their largest regret. Risk asks for their risks.
	Steadiest, Risk bool
	// Hold is the ID of a point, or "today", to be valued in every case.
	Hold string
}

// Answer has the form of a result, with the points that were asked for.
type Answer struct {
	Format int            `json:"format"`
	Title  string         `json:"title"`
	Cases  []Case         `json:"cases"`
	Across *result.Across `json:"across,omitempty"`
	Held   *Held          `json:"held,omitempty"`
	// Notes say how the question was read.
	Notes []string `json:"notes,omitempty"`
	// OnRisk says that a condition names a figure of the draws.
	OnRisk bool `json:"-"`
}

// Case is the answer for one case.
type Case struct {
	// Index is that of the case in the result.
	Index      int                `json:"-"`
	Name       string             `json:"name"`
	Status     engine.Status      `json:"status"`
	Objectives []result.Objective `json:"objectives"`
	// Total counts the case's points, and Matching those that meet every condition.
	Total    int `json:"total"`
	Matching int `json:"matching"`
	// CornersOnly means that the points are not the whole front, but the corners of its convex hull.
	CornersOnly bool `json:"corners_only,omitempty"`
	// MatchingSegments counts the parts of segments that meet every condition. Segments lists them,
	// unless the question is about some of the points.
	MatchingSegments int       `json:"matching_segments,omitempty"`
	Segments         []Segment `json:"segments,omitempty"`
	// Source is the case with the points that the question has found on its segments.
	Source *result.Case `json:"-"`
	// Weights add up to 1.
	Weights []float64     `json:"weights,omitempty"`
	Price   *Price        `json:"price,omitempty"`
	Points  []Point       `json:"points"`
	Today   *result.Today `json:"today,omitempty"`
	// Prices is the ladder of the matching points.
	Prices *result.Prices `json:"prices,omitempty"`
	// Shares count the matching points that take each decision.
	Shares      []result.Share      `json:"shares,omitempty"`
	Comparison  *Comparison         `json:"comparison,omitempty"`
	Distinct    *result.Distinct    `json:"distinct,omitempty"`
	Uncertainty *result.Uncertainty `json:"uncertainty,omitempty"`
}

// Point is a point with what the query found out about it.
type Point struct {
	result.Point
	// OnSegment is the ID of the segment, for a point that is none of the case's own. Its own ID then holds
	// only in this answer. NearOpenEnd means that it lies a millionth of the way from an open end.
	OnSegment   int  `json:"on_segment,omitempty"`
	NearOpenEnd bool `json:"near_open_end,omitempty"`
	// Score is the weighted mean of the normalised values: 0 would be the ideal, 1 the nadir.
	Score *float64 `json:"score,omitempty"`
	// Total is the objective in which a price is paid, with that price counted in.
	Total *model.Number `json:"total,omitempty"`
	// Best names the objectives in which this is the best of the matching points.
	Best     []string `json:"best,omitempty"`
	Balanced bool     `json:"balanced,omitempty"`
	// Knee is 1 for the sharpest knee, 2 for the next, and 0 for a point that is none.
	Knee    int      `json:"knee,omitempty"`
	Winning *Winning `json:"winning,omitempty"`
	// LargestRegret is a share of its objective's range. Steadiest marks the least among the matching points.
	LargestRegret *float64 `json:"largest_regret,omitempty"`
	Steadiest     bool     `json:"steadiest,omitempty"`
}

// Winning holds the weights under which a point ranks first on the whole front.
type Winning struct {
	// Weights are one such choice. Least and Most are the range of each weight, if that is known.
	Weights []float64   `json:"weights"`
	Least   []float64   `json:"least,omitempty"`
	Most    []float64   `json:"most,omitempty"`
	Corners [][]float64 `json:"corners,omitempty"`
}

const (
	mostKnees = 5
	// Winning weights cost a linear program for each point, and so come only with short lists.
	mostWithWinning = 100
)

// Ask answers a question. Its error is a data.Faults.
func Ask(saved *result.Result, q Question) (*Answer, error) {
	var faults data.Faults
	indices, err := selectCases(saved, q.Cases)
	faults.Merge(err)
	conditions, notes, err := parseWhere(saved, q.Where)
	faults.Merge(err)
	_, err = parseWeights(q.Weights, saved.Cases[0].Objectives)
	faults.Merge(err)
	faults.Merge(q.check(saved))
	answer := &Answer{Format: result.Format, Title: saved.Title, Notes: notes}
	answer.OnRisk = slices.ContainsFunc(conditions.properties, func(p *property) bool {
		return p.isRisk && p.bounds != nil
	})
	if q.Hold != "" && len(faults) == 0 {
		faults.Merge(answer.hold(saved, q, indices))
	}
	var matching []result.Case
	for _, i := range indices {
		c := saved.Cases[i]
		weights, err := parseWeights(q.Weights, c.Objectives)
		faults.Merge(err)
		faults.Merge(checkIDs(saved, &c, q, len(indices) > 1))
		if len(faults) > 0 {
			continue
		}
		selected := conditions.apply(&c)
		answered, err := answerCase(saved, i, selected, weights, q)
		faults.Merge(err)
		answer.Cases, matching = append(answer.Cases, answered), append(matching, *selected.matching())
		answer.Notes = append(answer.Notes, lo.Without(selected.cautions(q), answer.Notes...)...)
	}
	answer.Across = result.CompareCases(matching)
	return answer, faults.Err()
}

// check refuses what does not go together, or with the result.
func (q Question) check(saved *result.Result) error {
	var faults data.Faults
	if q.Price != "" && q.Weights != "" {
		faults.Add(data.Place{Flag: "--price " + q.Price}, "a price and weights each decide the order",
			"leave out one of them")
	}
	switch {
	case q.Steadiest && (q.Price != "" || q.Weights != ""):
		faults.Add(data.Place{Flag: "--steadiest"}, "it decides the order, as a price and weights do",
			`leave out one of them, or filter with --where "regret<=30%"`)
	case q.Steadiest && !hasRisk(saved):
		faults.Merge(noRisk(data.Place{Flag: "--steadiest"}))
	case q.Risk && !hasRisk(saved):
		faults.Merge(noRisk(data.Place{Flag: "--risk"}))
	}
	return faults.Err()
}

func selectCases(saved *result.Result, names []string) ([]int, error) {
	var faults data.Faults
	var indices []int
	for _, name := range names {
		found, err := study.FindCases(saved.Cases, data.Cell{Text: name, Place: data.Place{Flag: "--case " + name}})
		faults.Merge(err)
		indices = append(indices, found...)
	}
	if len(names) == 0 {
		for i := range saved.Cases {
			indices = append(indices, i)
		}
	}
	slices.Sort(indices)
	return slices.Compact(indices), faults.Err()
}

func checkIDs(saved *result.Result, c *result.Case, q Question, several bool) error {
	var faults data.Faults
	check := func(flag string, ids []int) {
		for _, id := range ids {
			if id >= 1 && id <= len(c.Points) {
				continue
			}
			cause, mend := fmt.Sprint("there is no point ", id), fmt.Sprintf("give a number from 1 to %d", len(c.Points))
			if len(saved.Cases) > 1 {
				cause += fmt.Sprintf(" in the case %q", c.Name)
			}
			if several || len(c.Points) == 0 {
				mend = "choose a case that has it with --case"
			}
			faults.Add(data.Place{Flag: flag}, cause, mend)
		}
	}
	check("--point", q.Points)
	check("--compare", q.Compare)
	if distinct := slices.Compact(slices.Sorted(slices.Values(q.Compare))); len(distinct) == 1 ||
		len(distinct) < len(q.Compare) {
		faults.Add(data.Place{Flag: "--compare"}, "it takes two or more different points", "write it like --compare 2,4")
	}
	return faults.Err()
}

func answerCase(saved *result.Result, index int, selected *selection, weights []float64, q Question) (Case, error) {
	c := selected.source
	answer := Case{
		Index: index, Name: c.Name, Status: c.Status, Objectives: c.Objectives, CornersOnly: c.CornersOnly, Source: c,
		Total: len(saved.Cases[index].Points), Matching: len(selected.points), MatchingSegments: len(selected.segments),
		Weights: weights, Shares: shares(c, selected.points), Today: c.Today,
	}
	if q.Balanced {
		selected.addBalanced()
	} else if q.Top == 0 && !q.Knees && q.Price == "" && q.Points == nil && q.Compare == nil {
		answer.Segments = selected.segments
	}
	whole, err := choice.New(c.Values(), c.Senses())
	if err != nil {
		return answer, err
	}
	points, err := selected.mark(true)
	if err == nil && weights != nil {
		err = rank(points, whole, weights)
	}
	if err == nil && q.Price != "" {
		points, err = answer.answerPrice(c, points, q.Price)
	}
	if q.Steadiest {
		points = rankBySteadiness(c, points)
	}
	answer.Points, answer.Uncertainty = narrow(points, c, q), c.Uncertainty
	if err == nil && q.Distinct > 0 {
		err = answer.keepDistinct(saved, q.Distinct)
	}
	if len(answer.Points) <= mostWithWinning && len(c.Objectives) > 1 {
		for n := range answer.Points {
			if region, wins := whole.Winning(answer.Points[n].ID - 1); wins {
				answer.Points[n].Winning = &Winning{region.Weights, region.Least, region.Most, region.Corners}
			}
		}
	}
	if len(q.Compare) > 0 && err == nil {
		answer.Comparison, err = compare(saved, index, q.Compare)
	}
	return answer, err
}

// Points returns a case's points, unmarked.
func Points(c *result.Case) []Point {
	return lists.Map(c.Points, func(p result.Point) Point { return Point{Point: p} })
}

// Mark returns a case's points, with the best for each objective and the balanced one marked,
// and if asked the knees.
func Mark(c *result.Case, knees bool) ([]Point, error) {
	points := Points(c)
	set, err := choice.New(c.Values(), c.Senses())
	if err != nil || len(points) == 0 {
		return points, err
	}
	for i, o := range c.Objectives {
		weights := make([]float64, len(c.Objectives))
		weights[i] = 1
		ranking, err := set.Rank(weights)
		if err != nil {
			return nil, err
		}
		best := &points[ranking[0].Point]
		best.Best = append(best.Best, o.Name)
	}
	if inside, _ := c.Balance(); inside < 0 {
		points[set.Balanced()].Balanced = true
	}
	if knees {
		for n, knee := range set.Knees(mostKnees) {
			points[knee.Point].Knee = n + 1
		}
	}
	return points, nil
}

// rank sorts the points by their scores on the whole front, so that a condition changes no score.
func rank(points []Point, whole *choice.Set, weights []float64) error {
	ranking, err := whole.Rank(weights)
	if err != nil {
		return err
	}
	position := make([]int, len(ranking))
	for n, r := range ranking {
		position[r.Point] = n
	}
	slices.SortFunc(points, func(a, b Point) int { return cmp.Compare(position[a.ID-1], position[b.ID-1]) })
	for n := range points {
		points[n].Score = &ranking[position[points[n].ID-1]].Score
	}
	return nil
}

// narrow keeps the points that the question is about. A point that is named is kept even if it
// fails a condition.
func narrow(points []Point, c *result.Case, q Question) []Point {
	if ids := slices.Concat(q.Compare, q.Points); len(ids) > 0 {
		var named []Point
		for _, id := range ids {
			hasID := func(p Point) bool { return p.ID == id }
			if n := slices.IndexFunc(points, hasID); n < 0 {
				named = append(named, Point{Point: c.Points[id-1]})
			} else if !slices.ContainsFunc(named, hasID) {
				named = append(named, points[n])
			}
		}
		return named
	}
	if q.Balanced || q.Knees {
		points = slices.DeleteFunc(points,
			func(p Point) bool { return (!q.Balanced || !p.Balanced) && (!q.Knees || p.Knee == 0) })
	}
	if q.Top > 0 {
		points = points[:min(q.Top, len(points))]
	}
	return points
}
