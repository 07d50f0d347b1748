package search

import "github.com/ecofront/ecofront/engine/dominance"

// vector holds the objectives and then the limited sums.
type vector = []int64

func atMost(a, b vector) bool { return dominance.AtMost(a, b) }

func add(sum, a, b vector) {
	a, b = a[:len(sum)], b[:len(sum)]
	for i := range sum {
		sum[i] = a[i] + b[i]
	}
}

// widen makes the box from low to high hold v.
func widen(low, high, v vector) {
	for i := range low {
		low[i], high[i] = min(low[i], v[i]), max(high[i], v[i])
	}
}

// vectors returns count vectors of zeros.
func vectors(count, width int) []vector {
	store := make(vector, count*width)
	list := make([]vector, count)
	for i := range list {
		list[i] = store[i*width : (i+1)*width : (i+1)*width]
	}
	return list
}
