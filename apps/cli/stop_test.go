//go:build unix

package cli

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/reports/result"
)

// slowStudy writes a knapsack problem with many subproblems. The long name of its case makes each
// line of the log so long that whoever reads the log from a pipe sets the pace of the search,
// however fast the machine is.
func slowStudy(t *testing.T) (dir string) {
	r := rand.New(rand.NewPCG(3, 4))
	const items = 26
	row := func(name string, cell func(j int) any, end string) string {
		for j := range items {
			name += fmt.Sprint(",", cell(j))
		}
		return name + "," + end + "\n"
	}
	random := func(int) any { return 1 + r.IntN(999) }
	table := row("Name", func(j int) any { return fmt.Sprint("x", j) }, "Relation,Limit")
	for i := range 5 {
		table += row(fmt.Sprint("gain ", i), random, "max,")
	}
	table += row("weight", random, fmt.Sprint("<=,", items*250)) + row("Type", func(int) any { return "binary" }, ",")
	dir = t.TempDir()
	for name, text := range map[string]string{"model.csv": table,
		study.FileName: "data: model.csv\nthreads: 1\nformats: csv\ncases: {name: " + strings.Repeat("x", 4000) + "}"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// stopped runs the study at a slow pace, sends it the signal once due says so, and returns its exit code.
func stopped(t *testing.T, signal syscall.Signal, due func(lines int) bool, arguments ...string) int {
	t.Helper()
	command := exec.CommandContext(t.Context(), "ecofront",
		append([]string{"run", "--log", "/dev/stderr"}, arguments...)...)
	log := bufio.NewReader(must(command.StderrPipe()))
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	for lines := 0; !due(lines); lines++ {
		if rest, err := log.ReadString('\n'); err != nil {
			t.Fatalf("the run ended after %d lines, before it could be stopped: %s", lines, rest)
		}
		time.Sleep(20 * time.Millisecond)
	}
	if err := command.Process.Signal(signal); err != nil {
		t.Fatal(err)
	}
	must(io.Copy(io.Discard, log))
	_ = command.Wait() // the exit code tells
	return command.ProcessState.ExitCode()
}

func TestARunThatIsStoppedAgainAndAgainResumesToTheSameFront(t *testing.T) {
	t.Parallel()
	dir := slowStudy(t)
	out := filepath.Join(dir, "study-results")
	path := filepath.Join(out, study.ResultName)
	read := func() *result.Case { return &must(study.ReadResult(path)).Cases[0] }
	proved := func() int {
		if c := read(); c.Checkpoint != nil {
			return len(c.Checkpoint.Empty)
		}
		return 0
	}
	ecofront(t, "run", dir, "--method", "zones")
	whole, wholeText, wholeFront := read(), must(os.ReadFile(path)), must(os.ReadFile(filepath.Join(out, "front.csv")))

	stopped(t, syscall.SIGKILL, func(lines int) bool { return lines == 3 }, dir)
	stopped(t, syscall.SIGKILL, func(int) bool { return proved() > 0 }, dir)
	if previous, _ := os.ReadFile(filepath.Join(out, previousName)); !bytes.Equal(previous, wholeText) ||
		!bytes.Equal(must(os.ReadFile(filepath.Join(out, "front.csv"))), wholeFront) {
		t.Error("a killed run lost the earlier result or its reports")
	}
	var told bytes.Buffer
	for _, arguments := range [][]string{{"query", path}, {"report", path, "--out", t.TempDir(), "--format", "csv"}} {
		if told.Reset(); execute(arguments, &told, &told) != 0 || !strings.Contains(told.String(), "with --resume") ||
			strings.Contains(told.String(), " 0 points") {
			t.Errorf("%s does not say where the points of a killed run are: %s", arguments[0], &told)
		}
	}
	stopped(t, syscall.SIGKILL, func(lines int) bool { return lines == 5 }, dir, "--resume", path)
	before := proved()
	stopped(t, syscall.SIGKILL, func(int) bool { return proved() > before }, dir, "--resume", path)
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		code := stopped(t, signal, func(lines int) bool { return lines == 5 }, dir, "--resume", path)
		if c := read(); code != 4 || c.Status != engine.Partial || len(c.Points) == 0 {
			t.Errorf("%v gives exit code %d and %d points with the status %s", signal, code, len(c.Points), c.Status)
		}
	}

	ecofront(t, "run", dir, "--resume", path)
	resumed := read()
	if fmt.Sprint(resumed.Status, resumed.Values()) != fmt.Sprint(engine.Complete, whole.Values()) {
		t.Errorf("the resumed run is %s with %d points, not %d", resumed.Status, len(resumed.Points), len(whole.Points))
	}
	if resumed.Stats.Subproblems >= whole.Stats.Subproblems-before/2 {
		t.Errorf("the last run took %d subproblems, and a whole one takes %d", resumed.Stats.Subproblems,
			whole.Stats.Subproblems)
	}
	if _, err := os.Stat(filepath.Join(out, previousName)); err == nil {
		t.Error("the earlier result is still there after a finished run")
	}
}

func TestAClosedPipeCostsNoReport(t *testing.T) {
	out := t.TempDir()
	command := exec.CommandContext(t.Context(), "ecofront", "run", "testdata/small.csv", "--out", out, "--format", "csv")
	reader, writer, err := os.Pipe()
	command.Stdout = writer
	if errors.Join(err, reader.Close(), command.Run(), writer.Close()) != nil {
		t.Errorf("the run ended with %v", command.ProcessState)
	}
	if _, err := os.Stat(filepath.Join(out, "front.csv")); err != nil {
		t.Error(err)
	}
}

func TestAResultThatNoFolderTakesIsPrinted(t *testing.T) {
	// With a limit of one block on the size of files, every folder is as good as full.
	command := exec.CommandContext(t.Context(), "/bin/sh", "-c",
		`ulimit -f 1; exec ecofront run testdata/small.csv --format csv --out "$0"`, t.TempDir())
	command.Env = append(os.Environ(), "HOME="+t.TempDir(), "TMPDIR="+t.TempDir())
	printed, _ := command.Output()
	saved, err := result.Read(bytes.NewReader(printed[max(0, bytes.IndexByte(printed, '{')):]))
	if code := command.ProcessState.ExitCode(); code != 1 || err != nil || saved.Cases[0].Status != engine.Complete {
		t.Errorf("exit code %d, %v:\n%s", code, err, printed)
	}
}
