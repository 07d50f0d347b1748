package study

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/result"
)

// Resume takes over the finished cases of an earlier result, which was read from the place, and
// the progress of its unfinished ones. It refuses a result that has any case from other inputs.
func (s *Study) Resume(earlier *result.Result, place data.Place) error {
	s.fingerprintCases()
	var faults data.Faults
	for _, old := range earlier.Cases {
		i := slices.IndexFunc(s.cases, func(c *studyCase) bool { return c.result.Name == old.Name })
		var cause string
		switch {
		case i < 0:
			cause = fmt.Sprintf("it has the case %q, which the study has not", old.Name)
		case s.cases[i].result.Fingerprint != old.Fingerprint:
			cause = fmt.Sprintf("its case %q has %s", old.Name, difference(&old, &s.cases[i].result))
		default:
			if price := s.cases[i].price; price != nil {
				old.Prices = old.Ladder(*price)
			}
			s.cases[i].result, s.cases[i].resumed = old, true
			continue
		}
		faults.Add(place, "this result is from other inputs: "+cause,
			"resume with the inputs and options of that run, or start afresh without resuming")
		break
	}
	return faults.Err()
}

func difference(a, b *result.Case) string {
	switch {
	case fmt.Sprint(a.Parameters) != fmt.Sprint(b.Parameters):
		return "other parameters"
	case !slices.Equal(a.Objectives, b.Objectives):
		return "other objectives"
	case !slices.Equal(a.Limits, b.Limits):
		return "other limits"
	}
	return "other data, or asks for other points"
}

// fingerprintCases hashes what decides each case's points. That leaves out how they are found and
// for how long, and the bytes of the files, which change whenever a workbook is saved.
func (s *Study) fingerprintCases() {
	if s.cases[0].result.Fingerprint != "" {
		return
	}
	shared := sha256.New()
	s.writeShared(shared)
	for _, c := range s.cases {
		r := &c.result
		text := fmt.Appendf(shared.Sum(nil), "%q %q", r.Objectives, r.Limits)
		for _, p := range r.Parameters {
			text = fmt.Appendf(text, "%s=%q", p.Name, p.Text())
		}
		for _, change := range r.Changes {
			text = fmt.Appendf(text, "%q %d %q %q", change.Table, change.Row, change.Column, change.New)
		}
		r.Fingerprint = fmt.Sprintf("%.16x", sha256.Sum256(text))
	}
}

func (s *Study) writeShared(w io.Writer) {
	spec := s.Spec
	within := engine.Tolerance{Amount: model.Int(-1)}
	if spec.Within != nil {
		within = *spec.Within
	}
	fmt.Fprintln(w, s.kind.Name, cmp.Or(spec.Points, engine.PointsAll), within.Amount, within.Percent, spec.Top,
		spec.AllSolutions, spec.MaxSolutions)
	if spec.Within != nil && spec.Price.Text != "" { // the ladder adds to the short list
		fmt.Fprintln(w, "price", data.Key(spec.Price.Text))
	}
	for _, step := range spec.Resolution {
		fmt.Fprintln(w, data.Key(step.Objective.Text), step.Size)
	}
	for _, t := range s.Tables {
		fmt.Fprintf(w, "%q %q\n", t.Name, t.ColumnNames())
		for _, row := range t.Rows {
			for _, v := range row {
				fmt.Fprintf(w, "%q", v.Text)
			}
		}
	}
	if s.fileModel != nil {
		for _, f := range s.Files {
			if !isStudyFile(f.Path) {
				fmt.Fprintln(w, f.SHA256)
			}
		}
	}
}

// lessThan reports whether a resumed case, stopped again, has less to show than before. That can
// happen where a search keeps no checkpoint and so starts afresh.
func lessThan(again, before *result.Case) bool {
	return again.Status == engine.Partial && again.Checkpoint == nil && len(again.Points) < len(before.Points)
}
