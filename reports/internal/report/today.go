package report

import "github.com/ecofront/ecofront/engine/model"

// BeatsToday reports whether the case has a Today, and p is better than it in some objective and
// worse in none.
func (c *Case) BeatsToday(p Point) bool {
	if c.Today == nil {
		return false
	}
	better := false
	for i, o := range c.Objectives {
		gain := c.Today.Values[i].Cmp(p.Values[i])
		if o.Sense == model.Max {
			gain = -gain
		}
		if gain < 0 {
			return false
		}
		better = better || gain > 0
	}
	return better
}
