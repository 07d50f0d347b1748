package cli

import (
	"errors"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/reports/result"
)

// exitCode is ordered: of several cases the highest counts.
type exitCode int

const (
	exitComplete exitCode = iota
	exitFailure
	exitWrongInput
	exitNoFront
	exitPartial
)

// errStopped ends a command that was interrupted where it has nothing more to show.
var errStopped = errors.New("stopped")

func codeOfError(err error) exitCode {
	_, wrong := errors.AsType[data.Faults](err)
	_, refused := errors.AsType[*engine.RefusalError](err)
	switch {
	case wrong || refused:
		return exitWrongInput
	case errors.Is(err, errStopped):
		return exitPartial
	}
	return exitFailure
}

// codeOfCase is given the error with which the case failed, if it did.
func codeOfCase(c *result.Case, failure error) exitCode {
	switch {
	case failure != nil:
		return codeOfError(failure)
	case c.Unfinished():
		return exitPartial
	case c.Status == engine.Complete:
		return exitComplete
	}
	return exitNoFront
}

// complain prints an error and returns its exit code.
func (a *app) complain(err error) exitCode {
	a.Error(err)
	return codeOfError(err)
}

// quoted returns a path as a shell wants it.
func quoted(path string) string {
	if strings.ContainsAny(path, " &()'<>;") {
		return `"` + path + `"`
	}
	return path
}
