package doll

import (
	"cmp"
	"math"
	"slices"
)

// fineness multiplies the costs, so that centre can move fractions of a unit in whole numbers.
const fineness = 16

// space is a pool arranged for the search: factors in branching order, options renumbered to
// match, and each score shifted so that a factor's least is 0.
type space struct {
	// The options of factor f are start[f] to start[f+1]-1.
	start  []int
	factor []int
	origin []int
	// single[a] holds the cost and the scores of option a.
	single [][]int64
	// pair is never for a clash, and 0 within a factor.
	pair [][]int64
	// weak is 1 for a weak pair. It is nil where the weak pairs are not limited.
	weak    [][]int32
	maxWeak int32
	// The cost of every whole bundle is a multiple of grain.
	grain int64
	// never is so large that a sum with it in stays above never/2, which no other sum reaches.
	never int64
}

func (s *space) factors() int    { return len(s.start) - 1 }
func (s *space) options() int    { return len(s.origin) }
func (s *space) objectives() int { return len(s.single[0]) }

func (s *space) clashes(cost int64) bool { return cost > s.never/2 }

// original returns a bundle in the pool's own numbers.
func (s *space) original(bundle []int32) []int {
	options := make([]int, len(bundle))
	for i, a := range bundle {
		options[i] = s.origin[a]
	}
	slices.Sort(options)
	return options
}

func newSpace(pool Pool) (*space, error) {
	s := &space{start: []int{0}, grain: fineness, never: math.MaxInt64 / int64(4*(len(pool.Factors)+1))}
	// Centring can make a partial sum a few times as large as any sum was before.
	room := float64(s.never) / 32 / magnitude(pool)
	if room < 1 || len(pool.Factors) > mostFactors {
		return nil, ErrTooLarge
	}
	if room < fineness {
		s.grain = 1
	}
	for f, options := range branchingOrder(pool) {
		for _, a := range options {
			s.origin, s.factor = append(s.origin, a), append(s.factor, f)
			s.single = append(s.single, shifted(pool, a, options))
			s.single[len(s.single)-1][0] *= s.grain
		}
		s.start = append(s.start, len(s.origin))
	}
	s.copyPairs(pool)
	s.centre()
	return s, nil
}

// magnitude bounds the absolute value of any objective of any bundle.
func magnitude(pool Pool) float64 {
	largest := func(costs []int64, options []int) (size float64) {
		for _, a := range options {
			size = max(size, math.Abs(float64(costs[a])))
		}
		return size
	}
	total := 1.0
	for f, options := range pool.Factors {
		for _, costs := range pool.Single {
			total += largest(costs, options)
		}
		for _, others := range pool.Factors[:f] {
			block := 0.0
			for _, a := range options {
				block = max(block, largest(pool.Pair[a], others))
			}
			total += block
		}
	}
	return total
}

// shifted returns what option a adds to each objective beyond the least of its factor's options.
func shifted(pool Pool, a int, options []int) []int64 {
	values := make([]int64, len(pool.Single))
	for i, costs := range pool.Single {
		for _, b := range options {
			values[i] = max(values[i], costs[a]-costs[b])
		}
	}
	return values
}

func (s *space) copyPairs(pool Pool) {
	n, anyWeak := s.options(), false
	s.pair, s.weak = make([][]int64, n), make([][]int32, n)
	for a, x := range s.origin {
		s.pair[a], s.weak[a] = make([]int64, n), make([]int32, n)
		for b, y := range s.origin {
			switch {
			case s.factor[a] == s.factor[b]:
			case pool.Clash[x][y], pool.Weak[x][y] && pool.MaxWeak == 0:
				s.pair[a][b] = s.never
			case pool.Weak[x][y]:
				s.weak[a][b], anyWeak = 1, true
				fallthrough
			default:
				s.pair[a][b] = pool.Pair[x][y] * s.grain
			}
		}
	}
	if pairs := s.factors() * (s.factors() - 1) / 2; !anyWeak || pool.MaxWeak >= pairs {
		s.weak = nil
		return
	}
	s.maxWeak = int32(pool.MaxWeak)
}

// branchingOrder puts first the factors whose choice sways the others most for the branches
// that it costs. What is left to the bound then sways little.
func branchingOrder(pool Pool) [][]int {
	priority := make([]float64, len(pool.Factors))
	order := make([]int, len(pool.Factors))
	for f, options := range pool.Factors {
		order[f] = f
		for g, others := range pool.Factors {
			if g != f {
				priority[f] += interaction(pool, options, others)
			}
		}
		priority[f] /= math.Log(float64(len(options)))
		if len(options) == 1 {
			priority[f] = math.Inf(1)
		}
	}
	slices.SortStableFunc(order, func(f, g int) int { return cmp.Compare(priority[g], priority[f]) })
	factors := make([][]int, len(order))
	for i, f := range order {
		factors[i] = pool.Factors[f]
	}
	return factors
}

// interaction is the variance of two factors' pair costs that neither option explains alone.
func interaction(pool Pool, rows, columns []int) float64 {
	rowMean, columnMean := make([]float64, len(rows)), make([]float64, len(columns))
	cells, mean := float64(len(rows)*len(columns)), 0.0
	for i, a := range rows {
		for j, b := range columns {
			cost := float64(pool.Pair[a][b])
			rowMean[i] += cost / float64(len(columns))
			columnMean[j] += cost / float64(len(rows))
			mean += cost / cells
		}
	}
	variance := 0.0
	for i, a := range rows {
		for j, b := range columns {
			rest := float64(pool.Pair[a][b]) - rowMean[i] - columnMean[j] + mean
			variance += rest * rest / cells
		}
	}
	return variance
}

// centre moves cost from the pairs to the options, which changes no whole bundle's cost.
//
// The bound loses most where it lets each open factor take its cheapest option towards the fixed
// ones, whatever the doll's front takes. So each option is charged its mean pair cost towards
// every earlier factor, which the dolls then account for exactly, and only the surprise is left in
// the pairs. The same is then done towards every later factor.
func (s *space) centre() {
	for f := range s.factors() {
		for a := s.start[f+1]; a < s.options(); a++ {
			s.charge(a, f)
		}
	}
	for f := range s.factors() {
		for a := range s.start[f] {
			s.charge(a, f)
		}
	}
}

// charge moves option a's mean pair cost towards factor f into its own cost.
func (s *space) charge(a, f int) {
	var sum, count float64
	for _, cost := range s.pair[a][s.start[f]:s.start[f+1]] {
		if !s.clashes(cost) {
			sum += float64(cost)
			count++
		}
	}
	mean := int64(math.Round(sum / max(count, 1)))
	s.single[a][0] += mean
	for b := s.start[f]; b < s.start[f+1]; b++ {
		if !s.clashes(s.pair[a][b]) {
			s.pair[a][b] -= mean
			s.pair[b][a] -= mean
		}
	}
}

// towards returns the pair costs and the weak pairs between option a and a bundle.
func (s *space) towards(a int32, bundle []int32) (cost int64, weak int32) {
	for _, b := range bundle {
		cost += s.pair[a][b]
	}
	if s.weak != nil {
		for _, b := range bundle {
			weak += s.weak[a][b]
		}
	}
	return cost, weak
}

// weakPairs counts a bundle's weak pairs.
func (s *space) weakPairs(bundle []int32) (count int32) {
	for i := 0; s.weak != nil && i < len(bundle); i++ {
		_, weak := s.towards(bundle[i], bundle[:i])
		count += weak
	}
	return count
}
