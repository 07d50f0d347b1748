package cli

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/owned"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/reports/result"
)

var logHeader = []string{"case", "solver", "outcome", "seconds", "weights", "lower", "upper", "values"}

// subproblemLog is a CSV file with a line for each subproblem. It is written as the work goes on,
// so that it can be followed and is there after a crash.
type subproblemLog struct {
	file   *os.File
	writer *csv.Writer
	lines  int
	// folder records the log once it is whole. It is empty for a device or a pipe.
	folder owned.Folder
}

// openLog returns nil for an empty path. It takes the place of no file but an earlier log, and
// keeps one that was changed.
func (a *app) openLog(path string) (*subproblemLog, error) {
	if path == "" {
		return nil, nil
	}
	if holdsOtherContent(path) {
		return nil, data.Faults{{Place: data.Place{File: path}, Cause: "this file is no log and is not overwritten",
			Mend: "give the log another name"}}
	}
	log := &subproblemLog{}
	if info, err := os.Lstat(path); err != nil || info.Mode().IsRegular() {
		log.folder = owned.Folder(filepath.Dir(path))
		kept, err := log.folder.Replace(owned.File{Name: filepath.Base(path)})
		a.Note(kept...)
		if err != nil {
			return nil, err
		}
	}
	// What a link leads to cannot be moved aside, so the log is added to it.
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return nil, fmt.Errorf("cannot write the log: %w", err)
	}
	log.file, log.writer = file, csv.NewWriter(file)
	log.write(logHeader)
	return log, nil
}

func holdsOtherContent(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return true
	}
	defer file.Close() //nolint:errcheck // it was only read
	first, _, _ := bufio.NewReader(file).ReadLine()
	return string(first) != strings.Join(logHeader, ",")
}

func (l *subproblemLog) add(caseName string, s engine.Subproblem) {
	// A spreadsheet would take such a name for a formula.
	if strings.ContainsAny(caseName[:1], "=+-@") {
		caseName = "'" + caseName
	}
	seconds := strconv.FormatFloat(s.Duration.Seconds(), 'f', 6, 64)
	// A vector reads "[1 2 3]".
	l.write([]string{caseName, s.Solver, s.Outcome, seconds, fmt.Sprint(s.Weights), fmt.Sprint(s.Lower),
		fmt.Sprint(s.Upper), fmt.Sprint(s.Values)})
	l.lines++
}

func (l *subproblemLog) write(record []string) {
	_ = l.writer.Write(record) // the writer keeps its failure for close
	l.writer.Flush()
}

// close returns what the user should know about the log.
func (l *subproblemLog) close(solved *result.Result) error {
	if l == nil {
		return nil
	}
	if err := errors.Join(l.writer.Error(), l.file.Close()); err != nil {
		return fmt.Errorf("the log is incomplete: %w", err)
	}
	if l.folder != "" {
		l.folder.Adopt(filepath.Base(l.file.Name()))
	}
	for _, c := range solved.Cases {
		switch {
		case l.lines > 0:
		case c.Stats.Solver == "search":
			return errors.New("the log is empty, since the model's own search has no subproblems; --solver builtin has")
		case c.Stats.Solver == string(engine.MethodDiagram):
			return errors.New("the log is empty, since the decision diagram has no subproblems; --method zones has")
		}
	}
	return nil
}
