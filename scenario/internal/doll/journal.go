package doll

import (
	"crypto/sha256"
	"fmt"
	"slices"
)

// Journal records the finished work of a search, so that a later search of the same pool can skip
// it. It survives encoding/json. The seeds are not in it, as they are quickly found again.
type Journal []Entry

// Entry records the first tasks of one tree.
type Entry struct {
	// Seal identifies the tree and its seeds. The tasks found only what the seeds lacked, so an
	// entry holds for no other.
	Seal  string `json:"seal"`
	Tasks int    `json:"tasks"`
	// Bundles are the finds of those tasks, in order.
	Bundles [][]int32 `json:"bundles,omitempty"`
}

// and adds the older entries for trees that a resumed run has not yet reached.
func (j Journal) and(older Journal) Journal {
	for _, entry := range older {
		if !slices.ContainsFunc(j, func(e Entry) bool { return e.Seal == entry.Seal }) {
			j = append(j, entry)
		}
	}
	return j
}

func (r *run) seal(first int, seeds []find) string {
	hash := sha256.New()
	fmt.Fprintln(hash, first, r.split(first), r.request.Top, r.request.Ties, r.origin)
	fmt.Fprint(hash, r.aim)
	for _, f := range seeds {
		fmt.Fprintln(hash, keyOf(f.point), keyOf(f.bundle))
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:12])
}

// resume returns the entry that the tree of doll first starts from, and adds its finds to the
// archive. A damaged entry is passed over, which costs only time.
func (r *run) resume(kept archive, first, tasks int) Entry {
	fresh := Entry{Seal: r.seal(first, kept.finds())}
	i := slices.IndexFunc(r.request.Resume,
		func(e Entry) bool { return e.Seal == fresh.Seal && 0 <= e.Tasks && e.Tasks <= tasks })
	if i < 0 {
		return fresh
	}
	entry := r.request.Resume[i]
	finds := make([]find, len(entry.Bundles))
	for n, bundle := range entry.Bundles {
		f, ok := r.evaluate(bundle, first)
		if !ok {
			return fresh
		}
		finds[n] = f
	}
	for _, f := range finds {
		kept.add(f)
	}
	entry.Bundles = slices.Clip(entry.Bundles)
	return entry
}

// evaluate returns the find for a bundle of doll first, and false if it is none.
func (s *space) evaluate(bundle []int32, first int) (find, bool) {
	f := find{make([]int64, s.objectives()), bundle}
	if len(bundle) != s.factors()-first {
		return f, false
	}
	for at, a := range bundle {
		if int(a) < s.start[first+at] || int(a) >= s.start[first+at+1] {
			return f, false
		}
		cost, _ := s.towards(a, bundle[:at])
		if s.clashes(cost) {
			return f, false
		}
		for i, v := range s.single[a] {
			f.point[i] += v
		}
		f.point[0] += cost
	}
	return f, s.weakPairs(bundle) <= s.maxWeak
}
