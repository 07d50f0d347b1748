package risk

// The draws are Latin hypercubes, one after another: within each, every random number takes each of
// its equally likely strata once. So percentiles settle with far fewer draws than by chance alone,
// and memory is that of one hypercube.
//
// References: M. D. McKay, R. J. Beckman and W. J. Conover, A comparison of three methods for
// selecting values of input variables in the analysis of output from a computer code,
// Technometrics 21 (1979).

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/distuv"
	"gonum.org/v1/gonum/stat/samplemv"
)

// Figure is an uncertain number.
type Figure struct {
	Given float64
	// A draw lies between From and To. From is the greater for a negative number that moves together
	// with others, in proportion.
	From, To float64
	// Triangular makes the given value the likeliest, or else the end nearest to it.
	Triangular bool
	// Source numbers the random number that it follows. Figures that move together share one.
	Source int
	// Assumption numbers the entry of the study that it belongs to.
	Assumption int
}

// at returns the value that so large a share of the draws comes before.
func (f *Figure) at(share float64) float64 {
	if f.Triangular {
		peak := max(0, min(1, (f.Given-f.From)/(f.To-f.From)))
		share = distuv.NewTriangle(0, 1, peak, nil).Quantile(share)
	}
	return distuv.Uniform{Min: f.From, Max: f.To}.Quantile(share)
}

const (
	// A hypercube has at most so many draws, and about so many numbers.
	cubeDraws, cubeNumbers = 1000, 1 << 22
	// It is made in slices of so many sources, side by side.
	sliceWidth = 64
)

type sampler struct {
	figures []Figure
	// columns has, for each figure, the place of its source in the hypercube, or -1 if it has no range.
	columns []int
	sources int
	seed    uint64
	// left counts the draws that no hypercube has had yet.
	left int
	// slices make up the present hypercube, of which used draws are taken.
	slices            []*mat.Dense
	cubes, rows, used int
}

func newSampler(figures []Figure, settings Settings) *sampler {
	s := &sampler{figures: figures, columns: make([]int, len(figures)), seed: uint64(settings.Seed), left: settings.Draws}
	columns := map[int]int{}
	for n, f := range figures {
		if s.columns[n] = -1; f.From == f.To {
			continue
		}
		if _, known := columns[f.Source]; !known {
			columns[f.Source] = len(columns)
		}
		s.columns[n] = columns[f.Source]
	}
	s.sources = len(columns)
	s.slices = make([]*mat.Dense, (s.sources+sliceWidth-1)/sliceWidth)
	return s
}

// next takes at most so many further draws, which fill then knows by the numbers from first on.
func (s *sampler) next(most, threads int) (first, count int) {
	if s.used == s.rows {
		s.rows, s.used = min(s.left, cubeDraws, max(16, cubeNumbers/max(1, s.sources))), 0
		inParallel(threads, len(s.slices), func(_, n int) {
			width := min(sliceWidth, s.sources-n*sliceWidth)
			if s.slices[n] == nil || s.slices[n].RawMatrix().Rows != s.rows {
				s.slices[n] = mat.NewDense(s.rows, width, nil)
			}
			source := rand.NewPCG(s.seed, uint64(s.cubes)<<32|uint64(n))
			samplemv.LatinHypercube{Q: distmv.NewUnitUniform(width, nil), Src: source}.Sample(s.slices[n])
		})
		s.cubes, s.left = s.cubes+1, s.left-s.rows
	}
	first, count = s.used, min(most, s.rows-s.used)
	s.used += count
	return first, count
}

func (s *sampler) fill(draw int, values []float64) {
	for n, column := range s.columns {
		if column < 0 {
			values[n] = s.figures[n].From
		} else {
			values[n] = s.figures[n].at(s.slices[column/sliceWidth].RawRowView(draw)[column%sliceWidth])
		}
	}
}
