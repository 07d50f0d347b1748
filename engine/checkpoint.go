package engine

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ecofront/ecofront/engine/internal/diagram"
	"github.com/ecofront/ecofront/engine/internal/method"
	"github.com/ecofront/ecofront/engine/internal/program"
	"github.com/ecofront/ecofront/engine/model"
)

// Saving waits at least saveInterval, and long enough to take no more than a twentieth of the time.
const (
	saveInterval = time.Second
	savePatience = 20
)

// checkpointer turns a search's state into Checkpoints and back.
type checkpointer struct {
	save    func(*Checkpoint)
	resumed method.ZoneState
	// final holds the stretches over which a front of segments was proved.
	final [][2]model.Number
	cover savedCover
	// joined and place are what a decision diagram had reached.
	joined      []*program.Candidate
	place       diagram.Place
	fingerprint func() string
	// unproved is set once this run, or one that it resumes, has used a verdict that rests on tolerances.
	unproved atomic.Bool

	mutex   sync.Mutex
	current func() Checkpoint // without its fingerprint
	due     time.Time
}

func newCheckpointer(p *program.Program, options Options) (*checkpointer, error) {
	c := &checkpointer{save: options.Save, due: time.Now().Add(saveInterval)}
	c.fingerprint = sync.OnceValue(func() string { return fingerprint(p.Model) + proofMark(p) })
	from := options.Resume
	if from == nil {
		return c, nil
	}
	const advice = "run it again without resuming"
	if strings.TrimSuffix(from.Fingerprint, exactProofs) != strings.TrimSuffix(c.fingerprint(), exactProofs) {
		return nil, &RefusalError{"the saved progress belongs to another model", advice}
	}
	var sound, ordered bool
	c.resumed.Candidates, sound = parseCandidates(p, from.Solutions)
	c.final, ordered = parseStretches(from.Final)
	if !sound || !ordered || !c.resumeDiagram(p, from.Diagram) || !c.resumeCover(p, from.Cover) ||
		slices.ContainsFunc(from.Empty, func(box []int64) bool { return len(box) != len(p.Objectives) }) {
		return nil, &RefusalError{"the saved progress is damaged", advice}
	}
	kept := *from
	if from.Fingerprint != c.fingerprint() {
		kept.Empty = nil
	}
	c.resumed.Empty = kept.Empty
	c.unproved.Store(kept.Unproved)
	c.current = func() Checkpoint { return kept }
	return c, nil
}

// exactProofs ends the fingerprint of a model on which the empty regions of a checkpoint without it
// cannot be relied on: they may rest on tolerances, or count a defined objective as continuous.
// The solutions of such a checkpoint are kept, and its regions searched again.
const exactProofs = "-exact"

func proofMark(p *program.Program) string {
	continuous := func(c program.Column) bool { return !c.Integer }
	wide := func(r program.Row) bool { return !r.Discrete || r.Largest >= program.DelicateDigits }
	if slices.ContainsFunc(p.Columns, continuous) || slices.ContainsFunc(p.Rows, wide) {
		return exactProofs
	}
	return ""
}

func (c *checkpointer) offerZones(current func() method.ZoneState) {
	c.offer(func() Checkpoint { return zoneCheckpoint(current()) })
}

func zoneCheckpoint(state method.ZoneState) Checkpoint {
	checkpoint := Checkpoint{Empty: state.Empty}
	for _, candidate := range state.Candidates {
		checkpoint.Solutions = append(checkpoint.Solutions, formatSolution(candidate.Solution))
	}
	return checkpoint
}

func (c *checkpointer) offerSearch(current func() json.RawMessage) {
	c.offer(func() Checkpoint { return Checkpoint{Search: current()} })
}

// offer takes the way to the current state, and saves it if that is due.
func (c *checkpointer) offer(current func() Checkpoint) {
	if !c.mutex.TryLock() {
		return // another thread is saving, and the search need not wait for it
	}
	defer c.mutex.Unlock()
	c.current = current
	if start := time.Now(); c.save != nil && start.After(c.due) {
		c.save(c.last())
		c.due = time.Now().Add(max(saveInterval, savePatience*time.Since(start)))
	}
}

// last returns the checkpoint of the current state, or nil if no search has got that far.
func (c *checkpointer) last() *Checkpoint {
	if c.current == nil {
		return nil
	}
	checkpoint := c.current()
	checkpoint.Fingerprint, checkpoint.Unproved = c.fingerprint(), c.unproved.Load()
	return &checkpoint
}

func formatSolution(s model.Solution) string {
	var text []byte
	for n, v := range s {
		if n > 0 {
			text = append(text, ' ')
		}
		text = strconv.AppendInt(text, int64(v.Variable), 10)
		text = append(append(text, ':'), exactText(v.Value)...)
	}
	return string(text)
}

// parseCandidates returns false if a text is no solution of p.
func parseCandidates(p *program.Program, texts []string) (candidates []*program.Candidate, sound bool) {
	for _, text := range texts {
		solution, ok := parseSolution(text)
		candidate, err := p.Check(solution)
		if !ok || err != nil {
			return nil, false
		}
		candidates = append(candidates, candidate)
	}
	return candidates, true
}

func parseSolution(text string) (model.Solution, bool) {
	var s model.Solution
	for pair := range strings.FieldsSeq(text) {
		index, number, _ := strings.Cut(pair, ":")
		variable, indexErr := strconv.Atoi(index)
		value, isNumber := parseExact(number)
		if indexErr != nil || !isNumber {
			return nil, false
		}
		s = append(s, model.Value{Variable: variable, Value: value})
	}
	return s, true
}

func exactText(n model.Number) string {
	if n.IsInt() || n.IsInf() {
		return n.String()
	}
	return n.Rat().String()
}

// parseExact is the inverse of exactText, for fractions of any length.
func parseExact(text string) (model.Number, bool) {
	switch text {
	case "inf":
		return model.Inf(1), true
	case "-inf":
		return model.Inf(-1), true
	}
	if strings.Trim(text, "-/0123456789") != "" { // an exponent could fill the memory
		return model.Number{}, false
	}
	r, ok := new(big.Rat).SetString(text)
	if !ok {
		return model.Number{}, false
	}
	return model.Rat(r), true
}

// fingerprint hashes all of m that bears on its front, which names do not.
func fingerprint(m *model.Model) string {
	hash := sha256.New()
	sum := func(terms []model.Term) {
		for _, t := range terms {
			fmt.Fprintln(hash, t.Variable, exactText(t.Coefficient))
		}
	}
	for _, v := range m.Variables {
		fmt.Fprintln(hash, "variable", exactText(v.Lower), exactText(v.Upper), v.Integer)
	}
	for _, r := range m.Rows {
		fmt.Fprintln(hash, "row", exactText(r.Lower), exactText(r.Upper))
		sum(r.Terms)
	}
	for _, o := range m.Objectives {
		fmt.Fprintln(hash, "objective", o.Sense, exactText(o.Constant))
		sum(o.Terms)
	}
	return hex.EncodeToString(hash.Sum(nil))
}
