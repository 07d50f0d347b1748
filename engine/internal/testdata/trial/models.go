package trial

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/engine/model"
)

// Parse builds a model from lines such as these, and panics on any other:
//
//	int 0 1 * 3          three integer variables from 0 to 1
//	real 0 inf           a continuous one
//	max 3 0 1.5 -2       an objective, with a coefficient for each variable
//	1 1 1 1 <= 2 : why   a row, with <=, >= or =, and optionally its meaning
func Parse(text string) *model.Model {
	m := &model.Model{}
	for line := range strings.Lines(strings.ReplaceAll(text, ";", "\n")) {
		line, meaning, _ := strings.Cut(line, ":")
		words := strings.Fields(line)
		last := len(words) - 1
		switch {
		case last < 0:
		case words[0] == "int" || words[0] == "real":
			count := int64(1)
			if last > 2 {
				count, _ = Number(words[last]).Int64()
			}
			for range count {
				addVariable(m, Number(words[1]), Number(words[2]), words[0] == "int")
			}
		case words[0] == "min":
			addObjective(m, model.Min, terms(words[1:]))
		case words[0] == "max":
			addObjective(m, model.Max, terms(words[1:]))
		default:
			addRow(m, terms(words[:last-1]), words[last-1], Number(words[last]))
			m.Rows[len(m.Rows)-1].Meaning = strings.TrimSpace(meaning)
		}
	}
	return m
}

// Number reads a number or an infinity, and panics on anything else.
func Number(text string) model.Number {
	switch text {
	case "inf":
		return model.Inf(1)
	case "-inf":
		return model.Inf(-1)
	}
	n, err := model.Parse(text)
	if err != nil {
		panic(err)
	}
	return n
}

func terms(words []string) []model.Term {
	return dense(len(words), func(j int) model.Number { return Number(words[j]) })
}

func dense(n int, coefficient func(j int) model.Number) []model.Term {
	var sum []model.Term
	for j := range n {
		if c := coefficient(j); c.Sign() != 0 {
			sum = append(sum, model.Term{Variable: j, Coefficient: c})
		}
	}
	return sum
}

func addVariable(m *model.Model, lower, upper model.Number, integer bool) {
	m.AddVariable(model.Variable{Name: fmt.Sprint("x", len(m.Variables)+1), Lower: lower, Upper: upper, Integer: integer})
}

func addObjective(m *model.Model, sense model.Sense, sum []model.Term) {
	m.Objectives = append(m.Objectives,
		model.Objective{Name: fmt.Sprint("f", len(m.Objectives)+1), Sense: sense, Terms: sum})
}

func addRow(m *model.Model, sum []model.Term, relation string, side model.Number) {
	r := model.Row{Name: fmt.Sprint("r", len(m.Rows)+1), Terms: sum, Lower: side, Upper: side}
	switch relation {
	case "<=":
		r.Lower = model.Inf(-1)
	case ">=":
		r.Upper = model.Inf(1)
	case "=":
	default:
		panic("no relation: " + relation)
	}
	m.Rows = append(m.Rows, r)
}

// Random returns a model of at most about a thousand solutions, with that many objectives. It
// varies senses, signs, scales, decimals, bounds and kinds of rows; a few are infeasible.
func Random(seed uint64, objectives int) *model.Model {
	random := rand.New(rand.NewPCG(seed, uint64(objectives)))
	m := &model.Model{}
	var inside []model.Number // a solution that the rows are built around
	for size, limit := int64(1), int64(30+random.IntN(300)); size < limit; {
		lower, span := int64(0), int64(1)
		if random.IntN(3) == 0 {
			lower, span = random.Int64N(5)-3, random.Int64N(4)
		}
		addVariable(m, model.Int(lower), model.Int(lower+span), true)
		inside = append(inside, model.Int(lower+random.Int64N(span+1)))
		size *= span + 1
	}
	for range objectives {
		addObjective(m, model.Sense(random.IntN(2)), randomSum(random, len(inside)))
		m.Objectives[len(m.Objectives)-1].Constant = model.Float(float64(random.IntN(9)-4) / 4)
	}
	for range random.IntN(4) {
		sum := randomSum(random, len(inside))
		var side model.Number
		for _, t := range sum {
			side = side.Add(t.Coefficient.Mul(inside[t.Variable]))
		}
		if len(sum) > 0 && random.IntN(6) == 0 {
			side = side.Add(sum[0].Coefficient.Div(model.Int(2)))
		}
		addRow(m, sum, []string{"<=", ">=", "<=", ">=", "="}[random.IntN(5)], side)
	}
	return m
}

func randomSum(random *rand.Rand, n int) []model.Term {
	spread := []int64{2, 3, 10, 10, 100, 10000}[random.IntN(6)]
	lowest := []int64{0, -spread / 2, -spread, 0, -spread / 2, 1000000}[random.IntN(6)]
	unit := model.Float(math.Pow10([]int{0, 0, 0, -1, -3, -7, 4}[random.IntN(7)]))
	return dense(n, func(int) model.Number { return model.Int(lowest + random.Int64N(spread+1)).Mul(unit) })
}

// Assignment returns the assignment problem with one square matrix of costs, row by row, for
// each objective.
func Assignment(costs ...[]int64) *model.Model {
	m := &model.Model{}
	cells := len(costs[0])
	n := int(math.Sqrt(float64(cells)))
	for range cells {
		addVariable(m, model.Int(0), model.Int(1), true)
	}
	for _, matrix := range costs {
		addObjective(m, model.Min, dense(cells, func(j int) model.Number { return model.Int(matrix[j]) }))
	}
	for i := range n {
		var across, down []model.Term
		for j := range n {
			across = append(across, model.Term{Variable: i*n + j, Coefficient: model.Int(1)})
			down = append(down, model.Term{Variable: j*n + i, Coefficient: model.Int(1)})
		}
		addRow(m, across, "=", model.Int(1))
		addRow(m, down, "=", model.Int(1))
	}
	return m
}

// Knapsack returns a knapsack problem with profits and weights from 1 to 100 and room for half.
func Knapsack(seed uint64, items, objectives int) *model.Model {
	random := rand.New(rand.NewPCG(seed, 0))
	draw := func(int) model.Number { return model.Int(1 + random.Int64N(100)) }
	m := Parse(fmt.Sprint("int 0 1 * ", items))
	for range objectives {
		addObjective(m, model.Max, dense(items, draw))
	}
	addRow(m, dense(items, draw), "<=", model.Int(int64(25*items)))
	return m
}

// MarketSplit returns a small model that keeps branch and bound busy for hours (Cornuéjols and
// Dawande): each of six rows must be split exactly in half.
func MarketSplit() *model.Model {
	const rows, items = 6, 50
	m := Knapsack(1, items, 2+rows)
	m.Rows = nil
	for _, o := range m.Objectives[2:] {
		var total model.Number
		for _, t := range o.Terms {
			total = total.Add(t.Coefficient)
		}
		addRow(m, o.Terms, "=", total.Div(model.Int(2)).Floor())
	}
	m.Objectives = slices.Clip(m.Objectives[:2])
	return m
}
