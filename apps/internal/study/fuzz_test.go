package study

import (
	"errors"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/ecofront/ecofront/data"
)

// FuzzStudyFile holds that any study file is either opened or refused with faults that have a cause.
func FuzzStudyFile(f *testing.F) {
	f.Add("format: 1\ntitle: T\nmodel: bikeframe\ndata: p.csv\nparameters: {frames: 10, forbid: [wood]}\n" +
		"objectives: [cost, {name: time, sense: min}]\nlimits: [\"cost <= 8,000.5\", scrap ≥ 1/3]\nresolution: {cost: 0.5}\n")
	f.Add("data: [p.csv]\ncases:\n" +
		"  - &a {name: a, changes: [{table: processes, column: Time, where: {Mode: manual, Step: [1]}, scale: 1.2}]}\n" +
		"  - {<<: *a, name: b, limits: time = 3}\nsweep:\n  - {parameter: frames, values: [5, 6]}\n" +
		"  - {parameter: machines, from: 0, to: 2}\ncase: a\n")
	f.Add("tables:\n  consistency: [[Factor A, Option A, Factor B, Option B, Rating], [f, a, g, b, 3]]\n" +
		"  settings: [[sweep min_rating, 1; 2], [cases, '{name: x}']]\n" +
		"within: 5%\ntime_limit: 2 min\ntop: 3\nhighs: {presolve: off}\nformats: pdf, csv\nall_solutions: yes\nout: ../x\n")
	f.Fuzz(func(t *testing.T, text string) {
		files := fstest.MapFS{FileName: {Data: []byte(text)}, "p.csv": {Data: []byte(processes)}}
		s, err := Open(Request{Path: FileName, Files: files})
		if err == nil {
			if len(s.Result().Cases) == 0 {
				t.Error("the study has no case")
			}
			return
		}
		faults, ok := errors.AsType[data.Faults](err)
		if !ok {
			t.Fatalf("%v is no fault of the input", err)
		}
		for _, fault := range faults {
			if strings.TrimSpace(fault.Cause) == "" {
				t.Errorf("a fault has no cause: %v", fault)
			}
		}
	})
}
