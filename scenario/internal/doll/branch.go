package doll

import (
	"context"
	"math"
)

const (
	// pollEvery is how many nodes pass between two looks at the context.
	pollEvery = 1 << 8
	// patience is how many nodes are spent below one that passed only the rounded test, before
	// the far dearer exact test is made.
	patience = 64
)

// search is one thread's depth-first branch and bound.
type search struct {
	*space
	bound *bound
	kept  archive
	// first is the doll being solved, and levels[f] the node that has fixed the factors before f.
	first  int
	levels []level
	bundle []int32
	// prefix holds the options that the task prescribes.
	prefix  []int32
	found   []find
	nodes   int64
	stopped bool
	// mostNodes, if positive, is the number of nodes at which it stops.
	mostNodes int64
}

// level is a node on the path from the root.
type level struct {
	// point and weakCount are the sums over the fixed options and their pairs.
	point     []int64
	weakCount int32
	// least adds to the cost each open factor's least link.
	least int64
	// link and weakLink hold each open option's pair costs and weak pairs towards the fixed ones.
	link     []int64
	weakLink []int32
}

func newSearch(s *space, dolls []*node) *search {
	levels := make([]level, s.factors()+1)
	for f := range levels {
		levels[f] = level{point: make([]int64, s.objectives()), link: make([]int64, s.options()),
			weakLink: make([]int32, s.options())}
	}
	return &search{space: s, bound: newBound(s, dolls), levels: levels, bundle: make([]int32, s.factors())}
}

// begin starts on doll first, with an archive of the thread's own.
func (s *search) begin(kept archive, first int) {
	s.kept, s.first, s.nodes = kept, first, 0
	root := &s.levels[first]
	clear(root.point)
	clear(root.link)
	clear(root.weakLink)
	root.weakCount = 0
	s.bound.reset(kept)
}

// explore takes in the news from other tasks, and returns the finds below the prefix.
func (s *search) explore(ctx context.Context, prefix []int32, news []find) []find {
	for _, f := range news {
		if _, ok := s.kept.add(f); ok {
			s.bound.outdated = true
		}
	}
	s.prefix, s.found = prefix, nil
	s.branch(ctx, s.first)
	return s.found
}

// branch tries the options of factor f.
func (s *search) branch(ctx context.Context, f int) {
	from, to := s.start[f], s.start[f+1]
	if depth := f - s.first; depth < len(s.prefix) {
		from, to = int(s.prefix[depth]), int(s.prefix[depth])+1
	}
	parent, child := &s.levels[f], &s.levels[f+1]
	doubtFrom := int64(math.MaxInt64)
	if s.bound.rounded && f > s.first && s.bound.dolls[f] != nil {
		doubtFrom = s.nodes + patience
	}
	for a := from; a < to && !s.stopped; a++ {
		if s.clashes(parent.link[a]) {
			continue
		}
		if s.nodes >= doubtFrom {
			if !s.bound.openExactly(s.bound.dolls[f], parent.least, parent.point[1:]) {
				return
			}
			doubtFrom = math.MaxInt64
		}
		s.nodes++
		if s.nodes%pollEvery == 0 {
			s.stopped = ctx.Err() != nil || s.nodes == s.mostNodes
			s.bound.refresh()
		}
		s.bundle[f] = int32(a)
		for i, v := range s.single[a] {
			child.point[i] = parent.point[i] + v
		}
		child.point[0] += parent.link[a]
		if f+1 == s.factors() {
			s.offer(find{child.point, s.bundle[s.first:]})
			continue
		}
		least, possible := s.relink(f, a)
		child.least = child.point[0] + least
		if possible && s.bound.open(f+1, child.least, child.point[1:]) {
			s.branch(ctx, f+1)
		}
	}
}

func (s *search) offer(f find) {
	if f, ok := s.kept.add(f); ok {
		s.found = append(s.found, f)
		s.bound.outdated = true
	}
}

// relink computes the links of the node that gives factor f option a. It returns the sum of each
// open factor's least link, and false if the rules leave some factor no option.
func (s *search) relink(f, a int) (least int64, possible bool) {
	if s.weak != nil {
		return s.relinkWeak(f, a)
	}
	link := s.levels[f+1].link
	old, pair := s.levels[f].link[:len(link)], s.pair[a][:len(link)]
	b := s.start[f+1]
	for _, end := range s.start[f+2:] {
		lowest := int64(math.MaxInt64)
		for ; b < end; b++ {
			cost := old[b] + pair[b]
			link[b] = cost
			lowest = min(lowest, cost)
		}
		if s.clashes(lowest) {
			return 0, false
		}
		least += lowest
	}
	return least, true
}

// relinkWeak is relink under a limit on the weak pairs. Each open factor will bring at least the
// weak pairs of its mildest option, and an option that would then break the limit becomes a clash.
func (s *search) relinkWeak(f, a int) (least int64, possible bool) {
	parent, child := &s.levels[f], &s.levels[f+1]
	// Weak pairs that every option of a factor brings are counted at once, and leave the links.
	child.weakCount = parent.weakCount + parent.weakLink[a]
	for g := f + 1; g < s.factors(); g++ {
		mildest := s.maxWeak + 1
		for b := s.start[g]; b < s.start[g+1]; b++ {
			child.link[b] = parent.link[b] + s.pair[a][b]
			child.weakLink[b] = parent.weakLink[b] + s.weak[a][b]
			if !s.clashes(child.link[b]) {
				mildest = min(mildest, child.weakLink[b])
			}
		}
		child.weakCount += mildest
		if child.weakCount > s.maxWeak {
			return 0, false
		}
		for b := s.start[g]; b < s.start[g+1]; b++ {
			child.weakLink[b] -= mildest
		}
	}
	spare := s.maxWeak - child.weakCount
	for g := f + 1; g < s.factors(); g++ {
		lowest := int64(math.MaxInt64)
		for b := s.start[g]; b < s.start[g+1]; b++ {
			if child.weakLink[b] > spare {
				child.link[b] = s.never
			}
			lowest = min(lowest, child.link[b])
		}
		least += lowest
	}
	return least, true
}
