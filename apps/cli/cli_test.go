package cli

import (
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/ecofront/ecofront/apps/internal/terminal"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"ecofront": func() { os.Exit(Main()) }})
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestScripts(t *testing.T) {
	testdata := must(filepath.Abs("testdata"))
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join(testdata, "scripts"),
		Setup: func(env *testscript.Env) error {
			env.Setenv("TESTDATA", testdata)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits runs "exits CODE ecofront ARGUMENTS", and demands that exit code.
func exits(script *testscript.TestScript, _ bool, arguments []string) {
	code := 0
	if err := script.Exec(arguments[1], arguments[2:]...); err != nil {
		exit, ok := err.(interface{ ExitCode() int })
		if !ok {
			script.Fatalf("%v", err)
		}
		code = exit.ExitCode()
	}
	if strconv.Itoa(code) != arguments[0] {
		script.Fatalf("the exit code is %d, not %s", code, arguments[0])
	}
}

// ecofront runs a command in this process, and fails the test unless it succeeds.
func ecofront(t testing.TB, arguments ...string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	if code := execute(arguments, &stdout, &stderr); code != 0 {
		t.Fatalf("ecofront %q exits with %d: %s", arguments, code, &stderr)
	}
	return stdout.String()
}

func TestEachCommandHasExamplesWithItsOwnFlags(t *testing.T) {
	for _, name := range commandNames((&app{Printer: terminal.NewPrinter(io.Discard, io.Discard)}).rootCommand()) {
		if name == "help" {
			continue
		}
		_, examples, found := strings.Cut(ecofront(t, name, "--help"), "Examples:\n")
		examples, flags, _ := strings.Cut(examples, "\n\n")
		if !found || !strings.Contains(examples, "ecofront "+name) {
			t.Errorf("%s has no example", name)
		}
		for word := range strings.FieldsSeq(examples) {
			if strings.HasPrefix(word, "--") && !strings.Contains(flags, word+" ") {
				t.Errorf("the example of %s uses %s, which it lacks", name, word)
			}
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestOutputThatIsLostIsAFailure(t *testing.T) {
	var stderr strings.Builder
	if code := execute([]string{"solve", "testdata/small.csv", "--json"}, fullDisk{}, &stderr); code != 1 ||
		!strings.Contains(stderr.String(), "cannot write the output") {
		t.Errorf("exit code %d: %s", code, &stderr)
	}
}

func BenchmarkDemo(b *testing.B) {
	out := b.TempDir()
	for b.Loop() {
		ecofront(b, "demo", "--out", out)
	}
}

// BenchmarkSweep solves 100 cases of 200 to 1,000 frames, and writes their reports or not.
func BenchmarkSweep(b *testing.B) {
	path := filepath.Join(b.TempDir(), "sweep.yaml")
	text := "data: " + strconv.Quote(must(filepath.Abs("../../data/examples/bikeframe/processes.csv"))) + `
sweep:
  - {parameter: machines, values: [1, 2]}
  - {parameter: frames, from: 216, to: 1000, step: 16}`
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		b.Fatal(err)
	}
	for _, command := range []string{"solve", "run"} {
		b.Run(command, func(b *testing.B) {
			for b.Loop() {
				if cases := strings.Count(ecofront(b, command, path), "complete"); cases != 100 {
					b.Fatalf("%d cases are complete", cases)
				}
			}
		})
	}
}
