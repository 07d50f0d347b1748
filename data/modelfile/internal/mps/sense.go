package mps

import (
	"strings"

	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/engine/model"
)

// The comments by which PuLP states the sense, and by which CPLEX's files are known.
const (
	pulpMark  = "*SENSE:"
	cplexMark = "*ENCODING="
)

// remarks holds what the comments say about the sense. A line of 0 means no such comment.
type remarks struct {
	pulpSense           model.Sense
	pulpLine, cplexLine int
}

func (r *reader) readSense(fields []string) {
	if r.senseLine != 0 {
		r.Fault("OBJSENSE has a second value",
			"give one sense for all objectives, and reverse one with a negative weight, as in \"N profit 1 -1 0 0\"")
	} else if err := r.sense.UnmarshalText([]byte(strings.Join(fields, " "))); err != nil {
		r.Fault(draft.Quote(strings.Join(fields, " "))+" is no sense", "write MIN or MAX")
	}
	r.senseLine = r.Line
}

func (r *reader) readComment(words []string) {
	text := strings.ToUpper(strings.Join(words, ""))
	if strings.HasPrefix(text, cplexMark) && r.section == "" {
		r.remarks.cplexLine = r.Line
	}
	value, found := strings.CutPrefix(text, pulpMark)
	var sense model.Sense
	// With a space after the star, it is somebody's remark.
	if !found || words[0] == "*" || sense.UnmarshalText([]byte(value)) != nil {
		return
	}
	if r.remarks.pulpLine != 0 && sense != r.remarks.pulpSense {
		r.Fault("a second "+pulpMark+" comment gives another sense", "keep one")
	}
	r.remarks.pulpSense, r.remarks.pulpLine = sense, r.Line
}

// finishSense settles the sense. OBJSENSE counts before any comment.
func (r *reader) finishSense() {
	said := r.remarks
	r.Line = said.pulpLine
	switch {
	case r.senseLine != 0:
		if said.pulpLine != 0 && said.pulpSense != r.sense {
			r.Warn("the comment %s contradicts OBJSENSE, which counts; remove the one that is wrong", pulpMark)
		}
	case said.pulpLine != 0:
		r.sense = said.pulpSense
		if r.sense == model.Max {
			r.Warn("the model is maximised, as PuLP's comment %s says; solvers that skip comments minimise it", pulpMark)
		}
	case said.cplexLine != 0:
		r.Line = said.cplexLine
		r.Warn("the model is minimised, but CPLEX writes a maximising model to MPS with only its first objective " +
			"negated, which is another model; if yours maximises, have CPLEX write an LP file, " +
			"and if not, add OBJSENSE MIN before ROWS")
	}
}
