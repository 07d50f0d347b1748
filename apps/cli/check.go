package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

func (a *app) checkCommand() *cobra.Command {
	var target string
	command := &cobra.Command{
		Use:     "check INPUT",
		Short:   "Report every fault of an input at once, without solving",
		Long:    "Read an input and each of its cases, and report every fault, or else what was understood.\n\n" + inputHelp,
		Example: "  ecofront check study.yaml\n  ecofront check data.xlsx --out checked.xlsx",
		Args:    exactly(1), ValidArgsFunction: completeInput,
		PreRunE: func(command *cobra.Command, _ []string) error {
			if target != "" && !isWorkbookName(target) {
				return usage(command, "check writes a workbook", "end the name after --out in .xlsx")
			}
			return nil
		},
		RunE: a.withStudyOrFaults(
			func(s *session) error { return s.markAfter(s.check(), target) },
			func(s *session, faults data.Faults) error { return s.markAfter(faults, target) }),
	}
	command.Flags().StringVar(&target, "out", "",
		"write a copy of the input to `FILE`.xlsx, with each cell coloured by its role and each fault as a comment")
	studyfile.AddFlags(command, modelKeys...)
	studyfile.AddFlags(command, solvingKeys...)
	return command
}

var (
	rowNoun  = document.Noun{One: "row", Many: "rows"}
	cellNoun = document.Noun{One: "cell", Many: "cells"}
)

// Lists in a sentence are cut after this many items.
const mostListed = 8

func (s *session) check() error {
	if _, err := await(s.interrupts.first, 0, func() (any, error) { return nil, s.Refusals() }); err != nil {
		return err
	}
	if err := s.resume(); err != nil {
		return err
	}
	read := s.Result()
	s.say("%s has no faults.", s.Path)
	s.say("  model:       %s", read.Model)
	for _, t := range read.Tables {
		s.say("  table:       %s, %s", t.Name, rowNoun.Count(len(t.Rows)))
	}
	if m := s.PlainModel(); m != nil {
		s.say("  variables:   %s", variableCounts(m))
		s.say("  constraints: %d", len(m.Rows))
	}
	var objectives []string
	for _, o := range read.Cases[0].Objectives {
		objectives = append(objectives, fmt.Sprint(o.Sense, " ", document.WithUnit(o.Name, o.Unit)))
	}
	s.say("  objectives:  %s", strings.Join(objectives, ", "))
	for _, c := range read.Cases[:min(mostListed, len(read.Cases))] {
		s.say("  case:        %s%s", c.Name, caseDetails(&c))
	}
	if len(read.Cases) > mostListed {
		s.say("  in all:      %s", caseNoun.Count(len(read.Cases)))
	}
	s.sayLedger()
	return nil
}

// markAfter writes the marked copy, if one is wanted, and passes on the outcome of the check.
func (s *session) markAfter(outcome error, target string) error {
	if target == "" || outcome != nil && codeOfError(outcome) != exitWrongInput {
		return outcome
	}
	var faults data.Faults
	faults.Merge(outcome)
	if err := s.writeMarkedCopy(target, faults); err != nil {
		s.code = max(s.code, s.complain(err))
	}
	return outcome
}

// variableCounts shows whether the types were understood, on which the kind of front depends.
func variableCounts(m *model.Model) string {
	integers := 0
	for _, v := range m.Variables {
		if v.Integer {
			integers++
		}
	}
	return fmt.Sprintf("%d integer, %d continuous", integers, len(m.Variables)-integers)
}

func caseDetails(c *result.Case) string {
	var details []string
	for _, p := range c.Parameters {
		if p.Text() != "" {
			details = append(details, p.Name+"="+p.Text())
		}
	}
	if details = append(details, c.Limits...); len(c.Changes) > 0 {
		details = append(details, cellNoun.Count(len(c.Changes))+" changed")
	}
	if len(details) == 0 {
		return ""
	}
	return " (" + strings.Join(details, "; ") + ")"
}
