package bikeframe

import (
	"fmt"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

// Investment returns the fixed costs of the workers and machines with which the factory can run
// any one of the solutions: at each process, as many as the solution that needs most there.
func (p *Problem) Investment(solutions ...model.Solution) model.Number {
	return p.investment(p.union(solutions))
}

func (p *Problem) union(solutions []model.Solution) plan {
	union := p.plan(nil)
	for _, s := range solutions {
		for _, v := range s {
			union[v.Variable] = greater(union[v.Variable], v.Value)
		}
	}
	return union
}

// Compare says what investment makes all the solutions possible, and what that adds to each.
func (p *Problem) Compare(solutions []model.Solution) []string {
	if len(solutions) < 2 {
		return nil
	}
	union := p.union(solutions)
	all := "both plans"
	if len(solutions) > 2 {
		all = "all " + planNoun.Count(len(solutions))
	}
	sentences := []string{fmt.Sprintf("An investment of %s makes %s possible.", p.money(p.investment(union)), all)}
	if count := p.machines(union); !p.options.AnyMachines && count.Cmp(model.Int(int64(p.options.Machines))) > 0 {
		sentences = append(sentences, fmt.Sprintf("That takes %s machines, more than the %s allowed for one plan.",
			document.FormatNumber(count), machineNoun.Count(p.options.Machines)))
	}
	for i, s := range solutions {
		extra, additions := p.beyond(p.plan(s), union)
		if additions == nil {
			sentences = append(sentences, fmt.Sprintf("The %s plan already has all of it.", ordinal(i+1)))
			continue
		}
		sentences = append(sentences, fmt.Sprintf("That is an extra investment of %s for the %s plan: %s.",
			p.money(extra), ordinal(i+1), document.Enumerate(additions, 6)))
	}
	return sentences
}

func (p *Problem) money(amount model.Number) string { return document.FormatRough(amount, p.currency) }

func (p *Problem) machines(values plan) (count model.Number) {
	for _, way := range p.processes {
		if way.Automatic {
			count = count.Add(values[way.units()])
		}
	}
	return count
}

// beyond returns the investment that union has beyond own, and what it buys: each machine and
// contract, and then each material's workers.
func (p *Problem) beyond(own, union plan) (extra model.Number, additions []string) {
	workers := map[*material]int{}
	for _, way := range p.processes {
		more, _ := union[way.units()].Sub(own[way.units()]).Int64()
		if way.mode() != manual && more > 0 {
			additions = append(additions, way.unitNoun().Count(int(more))+" for "+way.label)
		} else {
			workers[way.material] += int(more)
		}
	}
	for _, m := range p.materials {
		if workers[m] > 0 {
			additions = append(additions, workerNoun.Count(workers[m])+" for "+m.name)
		}
	}
	return p.investment(union).Sub(p.investment(own)), additions
}

func ordinal(n int) string {
	if words := []string{"first", "second", "third", "fourth", "fifth"}; n <= len(words) {
		return words[n-1]
	}
	if last := n % 10; last >= 1 && last <= 3 && n%100/10 != 1 {
		return fmt.Sprint(n, []string{"st", "nd", "rd"}[last-1])
	}
	return fmt.Sprint(n, "th")
}
