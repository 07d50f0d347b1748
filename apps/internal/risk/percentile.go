package risk

// A percentile of n values that come in random order needs only about √n of them at a time: those
// whose rank so far is within a few standard deviations of the wanted one. Of the others it is enough
// to know on which side they fell.
//
// References: J. I. Munro and M. S. Paterson, Selection and sorting with limited storage,
// Theoretical Computer Science 12 (1980).

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// The percentiles of a risk.
const low, median, high = 0.05, 0.5, 0.95

// percentile follows one percentile of a stream. It is exact unless the wanted rank drifts by five
// standard deviations, and then it is the nearest value kept.
type percentile struct {
	share float64
	// below counts the values up to least. Those from most on are counted in seen alone.
	least, most float64
	below, seen int
	kept        []float64
}

// reach returns how many ranks to either side of the wanted one are kept after so many values.
func reach(share float64, values int) int {
	return 4 + int(5*math.Sqrt(float64(values)*share*(1-share)))
}

// room returns how many values a percentile holds at most.
func room(share float64, values int) int { return min(values+1, 3*reach(share, values)) }

func newPercentile(share float64, values int) percentile {
	return percentile{share: share, least: math.Inf(-1), most: math.Inf(1), kept: make([]float64, 0, room(share, values))}
}

func (p *percentile) add(x float64) {
	p.seen++
	if x <= p.least {
		p.below++
	} else if x < p.most {
		p.keep(x)
	}
}

func (p *percentile) keep(x float64) {
	if p.kept = append(p.kept, x); len(p.kept) < cap(p.kept) {
		return
	}
	slices.Sort(p.kept)
	wanted := max(0, min(int(p.share*float64(p.seen))-p.below, len(p.kept)))
	if end := wanted + reach(p.share, p.seen); end < len(p.kept) {
		p.most, p.kept = p.kept[end], p.kept[:end]
	}
	if first := wanted - reach(p.share, p.seen); first > 0 {
		p.least, p.below = p.kept[first-1], p.below+first
		p.kept = slices.Delete(p.kept, 0, first)
	}
}

// value returns the least value that the share of all values does not exceed.
func (p *percentile) value() float64 {
	slices.Sort(p.kept)
	values := slices.Concat([]float64{p.least}, p.kept, []float64{p.most})
	weights := slices.Repeat([]float64{1}, len(values))
	weights[0], weights[len(weights)-1] = float64(p.below), float64(p.seen-p.below-len(p.kept))
	return stat.Quantile(p.share, stat.Empirical, values, weights)
}
