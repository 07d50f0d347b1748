package method

import (
	"container/heap"
	"math"
	"slices"

	"github.com/ecofront/ecofront/engine/internal/zone"
)

// Probes are extra work, so of the first n subproblems only probePace·√n are probes: all at
// first, when an early stop needs them most, and a small share of a long search.
const probePace = 5

// zoneQueue decides which zone comes next. Mostly a worker takes the last zone it opened: that
// lies next to its last subproblem, so its solver is warm. Now and then the widest zone is
// probed instead, so that a search stopped early has points all over the front.
type zoneQueue struct {
	stacks map[*seat][]*zone.Zone
	widest zoneHeap
	probes bool
	// taken counts the subproblems, and probed the probes among them.
	taken, probed int
	// low and high span the points seen, and stand in for a zone's missing sides.
	low, high []int64
}

func newZoneQueue(first *zone.Zone, probes bool) zoneQueue {
	return zoneQueue{stacks: map[*seat][]*zone.Zone{nil: {first}}, probes: probes}
}

// push adds the zones that the point y opened.
func (q *zoneQueue) push(worker *Run, y []int64, opened []*zone.Zone) {
	q.stacks[worker.seats[0]] = append(q.stacks[worker.seats[0]], opened...)
	if !q.probes {
		return
	}
	if q.low == nil {
		q.low, q.high = slices.Clone(y), slices.Clone(y)
	}
	for i, v := range y {
		q.low[i], q.high[i] = min(q.low[i], v), max(q.high[i], v)
	}
	for _, z := range opened {
		volume := 1.0
		for i := range y {
			volume *= q.width(z, i)
		}
		heap.Push(&q.widest, sizedZone{z, volume})
	}
}

func (q *zoneQueue) width(z *zone.Zone, i int) float64 { return zoneWidth(z, i, q.low[i], q.high[i]) }

// zoneWidth estimates the extent of a zone in one coordinate, from the points around it.
func zoneWidth(z *zone.Zone, i int, low, high int64) float64 {
	top := min(z.Upper[i], high+1)
	bottom := top
	for n, neighbour := range z.Neighbours {
		if n != i && neighbour != nil {
			bottom = min(bottom, neighbour[i])
		}
	}
	if bottom == top {
		bottom = low
	}
	return float64(max(1, top-bottom))
}

// next returns an open zone, or nil, with weights if it is to be probed. A probed zone stays on
// its stack, where it is passed over once the probe has split it.
func (q *zoneQueue) next(worker *Run) (*zone.Zone, []float64) {
	q.taken++
	if float64(q.probed) < probePace*math.Sqrt(float64(q.taken)) {
		for len(q.widest) > 0 {
			if z := q.widest.pop(); z.Open() {
				q.probed++
				return z, q.weights(z)
			}
		}
	}
	own := worker.seats[0]
	for stack := q.stacks[own]; len(stack) > 0; stack = q.stacks[own] {
		q.stacks[own] = stack[:len(stack)-1]
		if z := stack[len(stack)-1]; z.Open() {
			return z, nil
		}
	}
	// Another worker's oldest zone is the one furthest from where it is busy.
	for other, stack := range q.stacks {
		for ; len(stack) > 0; stack = stack[1:] {
			q.stacks[other] = stack[1:]
			if stack[0].Open() {
				return stack[0], nil
			}
		}
	}
	return nil, nil
}

// weights returns whole weights that make the zone's sides count alike, or equal weights where
// the sums would grow too large for a solver to tell apart.
func (q *zoneQueue) weights(z *zone.Zone) []float64 {
	const fineness, largestSum = 4, 1e9
	weights := make([]float64, len(z.Upper))
	for i := range weights {
		weights[i] = q.width(z, i)
	}
	widest, sum := slices.Max(weights), 0.0
	for i, width := range weights {
		weights[i] = math.Round(fineness * widest / width)
		sum += weights[i] * float64(max(q.high[i], -q.low[i]))
	}
	if sum > largestSum {
		return equalWeights(len(weights))
	}
	return weights
}

type sizedZone struct {
	*zone.Zone
	volume float64
}

// zoneHeap has the zone of the largest volume on top.
type zoneHeap []sizedZone

func (h zoneHeap) Len() int           { return len(h) }
func (h zoneHeap) Less(a, b int) bool { return h[a].volume > h[b].volume }
func (h zoneHeap) Swap(a, b int)      { h[a], h[b] = h[b], h[a] }
func (h *zoneHeap) Push(z any)        { *h = append(*h, z.(sizedZone)) }

func (h *zoneHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

func (h *zoneHeap) pop() *zone.Zone { return heap.Pop(h).(sizedZone).Zone }
