package balance

import "slices"

// listExclusions finds the options, and the pairs of them, that break a limit even if all else adds the
// least that it can. For a limit that requires or forbids some, those are all that it rules out.
func (n *network) listExclusions() {
	n.clashes = make([][]exclusion, len(n.Impact))
	var factorOf []int
	for f, size := range n.Sizes {
		n.allowed, factorOf = append(n.allowed, 1<<size-1), append(factorOf, slices.Repeat([]int{f}, size)...)
	}
	bit := func(a int) set { return 1 << (a - n.factors[factorOf[a]].first) }
	for _, l := range n.Limits {
		single, pair, room := n.floors(l, factorOf)
		for a, f := range factorOf {
			left := room - (l.Single[a] - single[f])
			if left < 0 {
				n.allowed[f] &^= bit(a)
				continue
			}
			for b, g := range factorOf {
				excess := l.Single[b] - single[g]
				if l.Pair != nil {
					excess += l.Pair[a][b] - pair[f][g]
				}
				if g != f && excess > left {
					n.exclude(a, exclusion{g, bit(b)})
				}
			}
		}
	}
}

// floors returns the least that each factor and each two add to a limit, and the room that those leave.
func (n *network) floors(l Limit, factorOf []int) (single []int64, pair [][]int64, room int64) {
	room = l.Most
	for f, own := range n.factors {
		single = append(single, slices.Min(l.Single[own.first:][:n.Sizes[f]]))
		pair, room = append(pair, make([]int64, len(n.factors))), room-single[f]
	}
	for a, row := range l.Pair {
		f := factorOf[a]
		for g, other := range n.factors {
			if least := slices.Min(row[other.first:][:n.Sizes[g]]); a == n.factors[f].first || least < pair[f][g] {
				pair[f][g] = least
			}
		}
	}
	for f, row := range pair {
		for _, least := range row[:f] {
			room -= least
		}
	}
	return single, pair, room
}

func (n *network) exclude(a int, e exclusion) {
	if last := len(n.clashes[a]) - 1; last >= 0 && n.clashes[a][last].factor == e.factor {
		n.clashes[a][last].options |= e.options
	} else {
		n.clashes[a] = append(n.clashes[a], e)
	}
}
