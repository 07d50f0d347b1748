package study

import (
	"cmp"
	"fmt"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

// keptSize bounds the sizes of the problems that are kept from checking to reporting, to some tens of
// megabytes. So the memory of a large sweep grows only with its results.
const keptSize = 200_000

// size counts the parts of a problem's model. The fixed share stands for its tables and its domain.
func (p *problem) size() int64 {
	size := 500 + len(p.model.Variables)*(1+len(p.offered))
	for _, row := range p.model.Rows {
		size += 1 + len(row.Terms)
	}
	return int64(size)
}

// valuesOf counts the numbers in a case's points. Memory grows with these and not with the points,
// since a solution may have five variables or five thousand.
func valuesOf(c *result.Case) int {
	values := 0
	for _, p := range c.Points {
		values += len(p.Values) + len(p.Decisions) + len(p.Measures)
		for _, s := range p.Solutions {
			values += len(s)
		}
	}
	return values
}

// bytesPerValue is the memory that a value needs at the peak, while the reports are written, with room
// for garbage.
const bytesPerValue = 500

// maxValues is by default lower where the program's memory is limited.
func (s *Study) maxValues() int {
	const round = 100_000
	fitting := max(round, debug.SetMemoryLimit(-1)/bytesPerValue/round*round)
	return cmp.Or(s.Spec.MaxValues, int(min(fitting, studyfile.DefaultMaxValues)))
}

// Full reports whether the finished cases hold as many values as the study may, so that no further
// case is solved.
func (s *Study) Full() bool {
	held := 0
	for _, c := range s.cases {
		if finished(&c.result) {
			held += valuesOf(&c.result)
		}
	}
	return held >= s.maxValues()
}

// finished reports whether more time would add nothing to a case.
func finished(c *result.Case) bool { return c.Status != engine.Partial || c.Cut }

// count adds a case to those held if it is finished, and stops the run once the study is full.
func (r *run) count(c *result.Case) {
	if finished(c) {
		r.held += valuesOf(c)
	}
	if r.held >= r.maxValues() {
		r.stop()
	}
}

const fullNote = "The study has reached its limit of "

// noteFullness tells the cases that the limit has left unfinished why, and no others.
func (s *Study) noteFullness() {
	var left []*studyCase
	for _, c := range s.cases {
		c.result.Notes = slices.DeleteFunc(slices.Clone(c.result.Notes), func(note string) bool {
			return strings.HasPrefix(note, fullNote)
		})
		if c.selected && !finished(&c.result) && c.result.Error == "" {
			left = append(left, c)
		}
	}
	if len(left) == 0 || !s.Full() {
		return
	}
	note := fmt.Sprintf(fullNote+"%s values in all points together, and leaves %s unsolved, from %q on. "+
		"Sweep fewer values, ask for fewer points with --within 1%% or --points extreme, or solve the rest apart "+
		"with --case. With memory to spare, raise --max-values and carry on with --resume.",
		document.FormatNumber(model.Int(int64(s.maxValues()))),
		document.Noun{One: "case", Many: "cases"}.Count(len(left)), left[0].result.Name)
	for _, c := range left {
		c.result.Notes = append(c.result.Notes, note)
	}
}
