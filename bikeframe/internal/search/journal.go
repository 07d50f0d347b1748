package search

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"sync"
)

// journal is the finished work of a search, which a later search of the same factory skips. Its plans
// are checked when they are read. A journal that is damaged or of another factory is passed over.
type journal struct {
	// Seal is a digest of the factory and of all that follows.
	Seal string `json:"seal"`
	// Plans are those of a search for the whole front, and Stages tell the tasks that they stand for.
	Plans  []byte                `json:"plans,omitempty"`
	Stages map[string]*checklist `json:"stages,omitempty"`
	// Answers are those of a short list, by the digests of their questions.
	Answers map[string]record `json:"answers,omitempty"`
}

// checklist has the tasks of a stage that are done, and the bookmarks of those that were stopped.
type checklist struct {
	Done  map[int]bool    `json:"done,omitempty"`
	Begun map[int][]int64 `json:"begun,omitempty"`
}

// record is a final answer.
type record struct {
	Plan   []byte    `json:"plan,omitempty"`
	Depth  float64   `json:"depth,omitempty"`
	Normal []float64 `json:"normal,omitempty"`
}

const (
	// journalFormat is to change with the meaning of a task, a bookmark or a question.
	journalFormat = 2
	// mostJournalPlans keeps a journal to some tens of megabytes. A search with more plans starts afresh.
	mostJournalPlans = 250_000
)

func digest(values ...any) string {
	sum := sha256.Sum256(fmt.Appendf(nil, "%#v", values))
	return fmt.Sprintf("%x", sum[:12])
}

// seal returns what the seal of a journal should be.
func (r *run) seal(j journal) string {
	j.Seal = r.factory()
	text, _ := json.Marshal(j) // its floats are finite
	return fmt.Sprintf("%x", sha256.Sum256(text))
}

// open takes over the journal of an earlier search, and its plans.
func (r *run) open(p *plant) {
	r.factory = sync.OnceValue(func() string { return digest(journalFormat, *p.Factory) })
	var earlier journal
	if len(r.Resume) == 0 || json.Unmarshal(r.Resume, &earlier) != nil || earlier.Seal != r.seal(earlier) {
		return
	}
	if plans, ok := newNetwork(p).unpack(earlier.Plans); ok {
		for _, plan := range plans {
			r.known.offer(plan)
		}
		r.stages, r.answers = earlier.Stages, earlier.Answers
	}
}

// stage returns the checklist of that name.
func (r *run) stage(name string) *checklist {
	list := &checklist{Done: map[int]bool{}, Begun: map[int][]int64{}}
	if r.stages == nil {
		r.stages = map[string]*checklist{}
	}
	if earlier := r.stages[name]; earlier != nil {
		maps.Copy(list.Done, earlier.Done)
		maps.Copy(list.Begun, earlier.Begun)
	}
	r.stages[name] = list
	return list
}

// offer is for a moment at which the plans of all tasks on the checklists are known or unmerged. The
// caller reads the journal at once, or after the last offer.
func (r *run) offer() {
	if r.Offer == nil {
		return
	}
	r.Offer(func() json.RawMessage {
		j := journal{Answers: r.answers}
		if r.answers == nil && r.known.Len()+len(r.unmerged) <= mostJournalPlans {
			j.Plans, j.Stages = pack(r.sorted()...), r.stages
		}
		j.Seal = r.seal(j)
		state, _ := json.Marshal(j)
		return state
	})
}

func pack(plans ...found) (packed []byte) {
	for _, plan := range plans {
		for _, frames := range plan.frames {
			packed = binary.AppendUvarint(packed, uint64(frames))
		}
	}
	return packed
}

// unpack reverses pack, and reports whether all are plans.
func (n *network) unpack(packed []byte) (plans []found, ok bool) {
	loads, sum := make([]int64, len(n.arcs)), make(vector, n.width)
	for len(packed) > 0 {
		frames := make([]int64, n.Processes)
		for i := range frames {
			value, length := binary.Uvarint(packed)
			if length <= 0 || value > uint64(n.processes[i].Most.Frames) {
				return nil, false
			}
			frames[i], packed = int64(value), packed[length:]
		}
		for k, way := range n.arcs {
			loads[k] = frames[way.Index]
		}
		plan := n.found(loads)
		if n.value(sum, loads); !n.feasible(loads) || !n.withinLimits(sum) || !slices.Equal(plan.frames, frames) {
			return nil, false
		}
		plans = append(plans, plan)
	}
	return plans, true
}

// recall returns the answer that the journal has for a question, which is not final if it has none.
func (l *shortlist) recall(key string) answer {
	earlier, ok := l.answers[key]
	plans, sound := l.unpack(earlier.Plan)
	if !ok || !sound || len(plans) > 1 {
		return answer{}
	}
	return answer{plan: append(plans, found{})[0], final: true, depth: earlier.Depth, normal: earlier.Normal}
}

// ask returns the answers to some questions, and whether all are final. Their plans become known.
func (l *shortlist) ask(questions []question) (answers []answer, final bool) {
	answers = make([]answer, len(questions))
	keys := make([]string, len(questions))
	for i, q := range questions {
		keys[i] = digest(q)
		answers[i] = l.recall(keys[i])
	}
	var writing sync.Mutex
	l.each(len(questions), func(_, i int) {
		if answers[i].final {
			return
		}
		a := questions[i].answer(l.network, l.hunt)
		if answers[i] = a; a.final {
			writing.Lock()
			defer writing.Unlock()
			l.answers[keys[i]] = record{pack(a.plan), a.depth, a.normal}
			l.offer()
		}
	})
	final = true
	for _, a := range answers {
		if final = final && a.final; a.plan.point != nil {
			l.known.offer(a.plan)
		}
	}
	return answers, final
}
