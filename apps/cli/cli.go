// Package cli is the ecofront command.
package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"

	"github.com/inconshreveable/mousetrap"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/apps/internal/terminal"
	"github.com/ecofront/ecofront/data"
)

// version is set by the linker for a release.
var version string

// Main runs the command that the program's arguments name, and returns its exit code.
func Main() int {
	// Go first collects garbage at 4 MB, and so several times during the smallest study. This
	// block, which is never touched and so takes no memory, puts that off.
	ballast := make([]byte, 16<<20)
	defer runtime.KeepAlive(ballast)
	heedAddressLimit()
	cobra.EnableCommandSorting = false
	// Cobra would turn away a file that is dropped on the program in Windows Explorer.
	cobra.MousetrapHelpText = ""
	// A closed pipe would end the program between the summary and the reports.
	signal.Ignore(syscall.SIGPIPE)
	code := execute(os.Args[1:], os.Stdout, os.Stderr)
	if mousetrap.StartedByExplorer() {
		fmt.Fprint(os.Stderr, "\nPress Enter to close this window.")
		_, _ = bufio.NewReader(os.Stdin).ReadString('\n') // any outcome ends the wait
	}
	return code
}

// app is one run of the program.
type app struct {
	*terminal.Printer
	// code is the exit code of what has been solved so far.
	code exitCode
}

func execute(arguments []string, stdout, stderr io.Writer) int {
	a := &app{Printer: terminal.NewPrinter(stdout, stderr)}
	root := a.rootCommand()
	root.SetArgs(withRun(root, arguments))
	// An uncaught panic would exit with 2, which means wrong input.
	err := func() (err error) {
		defer study.Recover(&err)
		return root.Execute()
	}()
	if failure := a.Out.Flush(); failure != nil && (err == nil || errors.Is(err, failure)) {
		err = fmt.Errorf("cannot write the output: %w", failure)
	}
	// A reader such as head has seen all that it wanted.
	if err != nil && !errors.Is(err, syscall.EPIPE) {
		return int(a.complain(err))
	}
	return int(a.code)
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "ecofront",
		Short: "Find the exact trade-offs between objectives, and write them as reports",
		Long: `EcoFront finds every best compromise between objectives such as cost, time and CO2e
(the Pareto front), and writes them as reports.`,
		Example: `  ecofront demo                       finished studies to look at
  ecofront init factory works         a study of your own, to edit
  ecofront run works                  solve it and write the reports
  ecofront data.xlsx                  short for: ecofront run data.xlsx`,
		Version:       programVersion(),
		SilenceErrors: true, SilenceUsage: true,
		Args: func(root *cobra.Command, arguments []string) error {
			if len(arguments) == 0 {
				return nil
			}
			return usage(root, fmt.Sprintf("there is no command or file %s", data.Quote(arguments[0])),
				data.Suggest(arguments[0], commandNames(root)))
		},
		RunE: func(root *cobra.Command, _ []string) error { return root.Help() },
	}
	root.SetOut(a.Out)
	root.SetErr(a.Err)
	root.SetVersionTemplate("ecofront {{.Version}}\n")
	root.SetFlagErrorFunc(flagFault)
	root.AddCommand(a.demoCommand(), a.initCommand(), a.runCommand(), a.solveCommand(), a.checkCommand(),
		a.reportCommand(), a.queryCommand(), a.analyseCommand(), a.exportCommand())
	for _, command := range root.Commands() {
		command.Flags().SortFlags = false
	}
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	help, _, _ := root.Find([]string{"help"})
	help.Args = func(_ *cobra.Command, topic []string) error {
		command, rest, err := root.Find(topic)
		if err != nil || len(rest) == 0 {
			return err
		}
		return usage(command, "there is no command "+data.Quote(rest[0]), data.Suggest(rest[0], commandNames(root)))
	}
	completion, _, _ := root.Find([]string{"completion"})
	completion.Example = "  source <(ecofront completion bash)"
	completion.Args, completion.RunE = root.Args, root.RunE
	return root
}

func commandNames(parent *cobra.Command) []string {
	return lists.Map(parent.Commands(), (*cobra.Command).Name)
}

// withRun puts "run" before arguments that begin with an input, as when a file is dropped on the program.
func withRun(root *cobra.Command, arguments []string) []string {
	if len(arguments) == 0 {
		return []string{} // cobra would take nil for the program's own
	}
	first := arguments[0]
	if strings.HasPrefix(first, "-") || slices.Contains(commandNames(root), first) {
		return arguments
	}
	if _, err := os.Stat(first); err == nil || filepath.Ext(first) != "" || filepath.Base(first) != first {
		return append([]string{"run"}, arguments...)
	}
	return arguments
}

func programVersion() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return cmp.Or(version, "devel")
}

// usage returns the fault of a wrong command line.
func usage(command *cobra.Command, cause, mend string) error {
	if mend == "" {
		mend = fmt.Sprintf("see %q", command.CommandPath()+" --help")
	}
	return data.Faults{{Cause: cause, Mend: mend}}
}

func flagFault(command *cobra.Command, err error) error {
	name, unknown := strings.CutPrefix(err.Error(), "unknown flag: ")
	if !unknown {
		return usage(command, err.Error(), "")
	}
	var valid []string
	command.Flags().VisitAll(func(f *pflag.Flag) { valid = append(valid, f.Name) })
	mend := ""
	if nearest, ok := data.Nearest(strings.TrimLeft(name, "-"), valid); ok {
		mend = "did you mean --" + nearest + "?"
	}
	return usage(command, fmt.Sprintf("%s has no flag %s", command.Name(), name), mend)
}

// swallowed returns the name of a flag that has taken another flag for its value, and that one.
func swallowed(flags *pflag.FlagSet) (flag, next string) {
	flags.Visit(func(f *pflag.Flag) {
		values := []string{f.Value.String()}
		if list, ok := f.Value.(pflag.SliceValue); ok {
			values = list.GetSlice()
		}
		for _, value := range values {
			name, _, _ := strings.Cut(value, "=")
			long, isLong := strings.CutPrefix(name, "--")
			if isLong && flags.Lookup(long) != nil ||
				len(value) == 2 && value[0] == '-' && flags.ShorthandLookup(value[1:]) != nil {
				flag, next = f.Name, name
			}
		}
	})
	return flag, next
}

// exactly demands a value for each flag, and as many arguments as the command's usage line names.
func exactly(count int) cobra.PositionalArgs {
	return func(command *cobra.Command, arguments []string) error {
		if flag, next := swallowed(command.Flags()); flag != "" {
			return usage(command, fmt.Sprintf("--%s needs a value, but is followed by the flag %s", flag, next),
				fmt.Sprintf("put the value after --%s; see %q", flag, command.CommandPath()+" --help"))
		}
		mend := fmt.Sprintf("write %q", command.Root().Name()+" "+command.Use)
		switch {
		case len(arguments) > count:
			return usage(command, "there is one argument too many: "+data.Quote(arguments[count]),
				mend+", and put a name with spaces in quotes")
		case len(arguments) < count || slices.Contains(arguments, ""):
			return usage(command, "an argument is missing", mend)
		}
		return nil
	}
}

// completeFiles offers folders and the files with the given endings.
func completeFiles(endings ...string) cobra.CompletionFunc {
	return func(_ *cobra.Command, arguments []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
		if len(arguments) > 0 {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		return endings, cobra.ShellCompDirectiveFilterFileExt
	}
}

var completeInput = completeFiles("yaml", "yml", "xlsx", "xlsm", "csv", "tsv", "mop", "mps", "lp", "vlp", "json", "zpl",
	"gz")
