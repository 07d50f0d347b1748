package result

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

// Risk is how a point fares if it is held while the uncertain figures are drawn. Every draw counts in
// every figure, whether the point holds in it or not. The lists have an entry for each objective.
type Risk struct {
	// Low, Median and High are the 5th, 50th and 95th percentiles.
	Low    []model.Number `json:"low"`
	Median []model.Number `json:"median"`
	High   []model.Number `json:"high"`
	// Regret is the 95th percentile of how far the point is behind the best held point of the same draw.
	Regret []model.Number `json:"regret"`
	// OnFront is the share of draws in which no other held point dominates it.
	OnFront model.Number `json:"on_front"`
	// Holds is the share in which it breaks no rule, row or limit and needs no further machine.
	Holds model.Number `json:"holds"`
	// FurtherMachine is the share in which it needs one.
	FurtherMachine model.Number `json:"further_machine,omitzero"`
	// Breaks names the rule, row or limit that it breaks most often, if any.
	Breaks string `json:"breaks,omitempty"`
	// BeatsToday is the share in which it dominates today's plan, where there is one.
	BeatsToday *model.Number `json:"beats_today,omitempty"`
	Payback    *Payback      `json:"payback,omitempty"`
}

// Payback has the 5th, 50th and 95th percentiles of the periods after which the saving on today has
// paid for the investment. Nil means never.
type Payback struct {
	Low    *model.Number `json:"low"`
	Median *model.Number `json:"median"`
	High   *model.Number `json:"high"`
}

// String returns "2.1 to 4.0", "2.1 to never" or "never", always with two digits.
func (p *Payback) String() string {
	text := func(n *model.Number) string {
		switch {
		case n == nil:
			return "never"
		case n.Sign() == 0:
			return "0"
		}
		short, _ := strconv.ParseFloat(strconv.FormatFloat(n.Float64(), 'e', 1, 64), 64)
		return strconv.FormatFloat(short, 'f', max(0, 1-int(math.Floor(math.Log10(short)+1e-9))), 64)
	}
	return strings.Join(slices.Compact([]string{text(p.Low), text(p.High)}), " to ")
}

// Uncertainty says what a case's risks rest on, and has what concerns more than one point.
type Uncertainty struct {
	// Draws counts those that were made. They are fewer than Asked if the run was stopped, and with
	// none, no point has a Risk.
	Draws       int          `json:"draws"`
	Asked       int          `json:"asked"`
	Seed        int64        `json:"seed"`
	Assumptions []Assumption `json:"assumptions"`
	// Within is set where only a short list of the points was held. With the figures as given, each
	// point left out has a held one that is worse by at most so much in each objective.
	Within []model.Number `json:"within,omitempty"`
	// Steadiest is the ID of the point with the least [Case.LargestRegret].
	Steadiest int `json:"steadiest,omitempty"`
	// SteadiestHolding is that of the steadiest point that holds in 95 % of the draws, or else most
	// often. It is set only where Steadiest falls short of that by over 15 percentage points.
	SteadiestHolding int     `json:"steadiest_holding,omitempty"`
	Swings           []Swing `json:"swings,omitempty"`
	Demand           *Demand `json:"demand,omitempty"`
	// Fingerprint identifies the ranges and the draws, so that a resumed run need not repeat them.
	Fingerprint string `json:"fingerprint,omitempty"`
}

// Assumption is an entry of the study's uncertainty.
type Assumption struct {
	// Name says which figures vary, and Range how far, as in "±15 %" or "4,000 to 7,500".
	Name    string `json:"name"`
	Range   string `json:"range"`
	Figures int    `json:"figures"`
	// Each is set where the figures are drawn one by one. Otherwise they move together.
	Each       bool `json:"each,omitempty"`
	Triangular bool `json:"triangular,omitempty"`
}

// Swing says how far each assumption alone moves a point, of which 0 is today's plan.
type Swing struct {
	Point int `json:"point"`
	// Low and High have, for each assumption, the 5th and 95th percentiles of each objective.
	Low  [][]model.Number `json:"low"`
	High [][]model.Number `json:"high"`
	// Singles are, for each objective, the few that move it most among the figures drawn one by one.
	Singles [][]Single `json:"singles,omitempty"`
}

// Single is a figure with the 5th and 95th percentiles of an objective if only that figure varies.
type Single struct {
	Name string       `json:"name"`
	Low  model.Number `json:"low"`
	High model.Number `json:"high"`
}

// Demand tells how some points fare as the demand runs over its range and all else is as given.
type Demand struct {
	// Unit names what is demanded, such as "frames", and At has the demands in rising order.
	Unit  string         `json:"unit"`
	At    []model.Number `json:"at"`
	Lines []DemandLine   `json:"lines"`
}

// DemandLine is one point, of which 0 is today's plan, at each demand.
type DemandLine struct {
	Point int `json:"point"`
	// Values has the objectives at each demand.
	Values [][]model.Number `json:"values"`
	// Capacity is the greatest demand that the point meets with what it buys, and Bottleneck what runs
	// out there. They are unset if nothing does up to the end of the range.
	Capacity   *model.Number `json:"capacity,omitempty"`
	Bottleneck string        `json:"bottleneck,omitempty"`
}

// HasRisk reports whether any draw was made.
func (c *Case) HasRisk() bool { return c.Uncertainty != nil && c.Uncertainty.Draws > 0 }

// Unfinished reports whether a resumed run would add to the case: points, draws or swings.
func (c *Case) Unfinished() bool {
	u := c.Uncertainty
	return c.Status == engine.Partial || u != nil && (u.Draws < u.Asked || u.Swings == nil)
}

// LargestRegret returns the function that gives a risk's largest regret as a share of the range of
// its objective among the points. An objective without a range counts only if none has one, and then
// by the size of its value.
func (c *Case) LargestRegret() func(*Risk) model.Number {
	ranges := make([]model.Number, len(c.Objectives))
	for i := 0; i < len(ranges) && len(c.Points) > 0; i++ {
		order := func(a, b Point) int { return a.Values[i].Cmp(b.Values[i]) }
		ranges[i] = slices.MaxFunc(c.Points, order).Values[i].Sub(slices.MinFunc(c.Points, order).Values[i])
	}
	if len(c.Points) > 0 && !slices.ContainsFunc(ranges, func(n model.Number) bool { return n.Sign() > 0 }) {
		for i, value := range c.Points[0].Values {
			if ranges[i] = value.Abs(); value.Sign() == 0 {
				ranges[i] = model.Int(1)
			}
		}
	}
	return func(r *Risk) (largest model.Number) {
		for i, size := range ranges {
			if size.Sign() > 0 && r.Regret[i].Div(size).Cmp(largest) > 0 {
				largest = r.Regret[i].Div(size)
			}
		}
		return largest
	}
}

// BySteadiness returns the IDs of the points that have a Risk, from the least [Case.LargestRegret] up.
// Of equals, the one that holds more often comes first.
func (c *Case) BySteadiness() (ids []int) {
	largest, regrets := c.LargestRegret(), map[int]model.Number{}
	for _, p := range c.Points {
		if p.Risk != nil {
			ids, regrets[p.ID] = append(ids, p.ID), largest(p.Risk)
		}
	}
	slices.SortStableFunc(ids, func(a, b int) int {
		return cmp.Or(regrets[a].Cmp(regrets[b]), c.RiskOf(b).Holds.Cmp(c.RiskOf(a).Holds))
	})
	return ids
}

// RiskOf returns the risk of the point with that ID, or today's for 0. It is nil where there is none.
func (c *Case) RiskOf(id int) *Risk {
	switch {
	case id == 0 && c.Today != nil:
		return c.Today.Risk
	case id < 1 || id > len(c.Points):
		return nil
	}
	return c.Points[id-1].Risk
}

func (c *Case) validateRisks() error {
	var vectors [][]model.Number
	for id := range len(c.Points) + 1 {
		if r := c.RiskOf(id); r != nil {
			if !c.HasRisk() {
				return errors.New("its points have risks, but it has no draws")
			}
			vectors = append(vectors, r.Low, r.Median, r.High, r.Regret)
		}
	}
	if c.HasRisk() {
		more, err := c.Uncertainty.vectors(c)
		if err != nil {
			return err
		}
		vectors = append(vectors, more...)
	}
	for _, v := range vectors {
		if len(v) != len(c.Objectives) {
			return fmt.Errorf("the risk figures %v are %d values for %d objectives", v, len(v), len(c.Objectives))
		}
	}
	return nil
}

// vectors returns the lists that must have a value for each objective, and checks all else.
func (u *Uncertainty) vectors(c *Case) (vectors [][]model.Number, _ error) {
	ids, fits := []int{u.Steadiest}, u.Steadiest > 0
	if u.SteadiestHolding != 0 {
		ids = append(ids, u.SteadiestHolding)
	}
	if u.Within != nil {
		vectors = append(vectors, u.Within)
	}
	for _, s := range u.Swings {
		fits = fits && len(s.Low) == len(u.Assumptions) && len(s.High) == len(u.Assumptions) &&
			(s.Singles == nil || len(s.Singles) == len(c.Objectives))
		ids, vectors = append(ids, s.Point), slices.Concat(vectors, s.Low, s.High)
	}
	if d := u.Demand; d != nil {
		fits = fits && len(d.At) > 0 && !slices.ContainsFunc(d.At, func(n model.Number) bool { return n.Sign() <= 0 })
		for _, line := range d.Lines {
			fits = fits && len(line.Values) == len(d.At)
			ids, vectors = append(ids, line.Point), append(vectors, line.Values...)
		}
	}
	if !fits || slices.ContainsFunc(ids, func(id int) bool { return c.RiskOf(id) == nil }) {
		return nil, errors.New("the parts of its uncertainty do not fit its points")
	}
	return vectors, nil
}
