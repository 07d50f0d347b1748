package result

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
)

// Disagreement is a pair of options that experts have rated differently. Where ratings have a
// direction, A acts on B.
type Disagreement struct {
	A string `json:"a"`
	B string `json:"b"`
	// Ratings are by the names of the experts who gave one.
	Ratings Parameters `json:"ratings"`
	// Range is the highest rating less the lowest.
	Range model.Number `json:"range"`
}

// Distinct is a choice of points whose closest two differ in the most decisions.
type Distinct struct {
	// Asked is how many were asked for, and Points has the IDs of so many, or of all there are.
	Asked  int   `json:"asked"`
	Points []int `json:"points"`
	// Apart is in how many decisions the closest two differ.
	Apart int `json:"apart"`
	// Exact says that no other choice is better.
	Exact bool `json:"exact"`
}

// Sentences say how far apart the points of a case are, and where they fall short of what was asked.
func (d *Distinct) Sentences(c *Case) (sentences []string) {
	ids := lo.Map(d.Points, func(id, _ int) string { return strconv.Itoa(id) })
	if last := len(ids) - 1; last > 0 {
		sentences = append(sentences, fmt.Sprintf("Any two of scenarios %s and %s differ in at least %d of the %d factors.",
			strings.Join(ids[:last], ", "), ids[last], d.Apart, len(c.Points[0].Decisions)))
	}
	if len(ids) < d.Asked {
		advice := "The best by consistency alone, as with --objectives consistency --top 200, give more to pick from."
		if c.Every {
			advice = "A higher tolerance or fewer conditions give more to pick from."
		}
		sentences = append(sentences, fmt.Sprintf("Of the %d distinct scenarios asked for, there can be only %d. %s",
			d.Asked, len(ids), advice))
	}
	if !d.Exact {
		sentences = append(sentences, "There are too many ways to pick for this one to be proved the most different; "+
			"a pick among fewer scenarios would be.")
	}
	return sentences
}

// fits reports whether d names points of the case that have decisions on the same number of topics.
func (d *Distinct) fits(c *Case) bool {
	return len(d.Points) > 0 && !slices.ContainsFunc(d.Points, func(id int) bool {
		return id < 1 || id > len(c.Points) || len(c.Points[id-1].Decisions) != len(c.Points[0].Decisions)
	})
}
