package bikeframe

import (
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// Annotate gives each point of a case the measures investment and new_machines, by which a query can
// choose among plans whatever the objectives were. There is one solution for each point. A factory
// that names no equipment gets none.
func (p *Problem) Annotate(c *result.Case, solutions []model.Solution) {
	if !p.equipped {
		return
	}
	// A measure of this name is another thing, which a query must not confuse with this one.
	taken := indexOfName(p.measures, investmentName) >= 0
	for i, s := range solutions {
		var investment, machines model.Number
		for _, v := range s {
			at := v.Variable / variablesPerProcess
			if at >= len(p.processes) || v.Variable != p.processes[at].units() {
				continue
			}
			investment = investment.Add(v.Value.Mul(p.processes[at].FixedCost))
			if p.processes[at].Automatic {
				machines = machines.Add(v.Value)
			}
		}
		measures := result.Parameters{{Name: investmentName, Value: investment}, {Name: "new_machines", Value: machines}}
		if taken {
			measures = measures[1:]
		}
		c.Points[i].Measures = measures
	}
}
