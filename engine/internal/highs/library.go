package highs

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/ebitengine/purego"
)

// Advice says how to get HiGHS.
const Advice = "install it with `pip install highsbox`, or set " + pathVariable + " to its shared library"

const (
	pathVariable = "ECOFRONT_HIGHS"
	// oldestMinor is the oldest release, 1.11, known to pass the tests; 1.7 crashes in them.
	oldestMinor   = 11
	pythonTimeout = 10 * time.Second
)

// library is the part of the C API in use. HighsInt is int32, which bind makes sure of.
type library struct {
	create       func() uintptr
	destroy      func(h uintptr)
	versionMajor func() int32
	versionMinor func() int32
	sizeofInt    func(h uintptr) int32

	setOption   func(h uintptr, name, value string) int32
	optionType  func(h uintptr, name string, kind *int32) int32
	optionCount func(h uintptr) int32
	optionName  func(h uintptr, index int32, name **byte) int32

	addColumns func(h uintptr, count int32, lower, upper []float64) int32
	addRows    func(h uintptr, count int32, lower, upper []float64, entries int32, starts, index []int32,
		value []float64) int32
	setIntegrality func(h uintptr, from, to int32, integer []int32) int32
	setCosts       func(h uintptr, from, to int32, costs []float64) int32
	setColumns     func(h uintptr, from, to int32, lower, upper []float64) int32
	setRows        func(h uintptr, count int32, rows []int32, lower, upper []float64) int32

	run         func(h uintptr) int32
	clearSolver func(h uintptr) int32
	modelStatus func(h uintptr) int32
	solution    func(h uintptr, columns []float64, columnDuals, rows, rowDuals *float64) int32
	info        func(h uintptr, name string, value *float64) int32

	setCallback   func(h, callback, data uintptr) int32
	startCallback func(h uintptr, kind int32) int32
	callbackItem  func(out uintptr, name string) *float64

	// callback is made once, since a process can have only so many and never frees them.
	callback uintptr
}

// Available returns nil if HiGHS can be used, and otherwise why not.
func Available() error {
	_, err := load()
	return err
}

var load = sync.OnceValues(func() (*library, error) { return find(os.Getenv(pathVariable)) })

// find looks at the given path if there is one, and else on the system's library path and in
// the Python package highsbox.
func find(path string) (*library, error) {
	if path != "" {
		lib, err := bindFirst(librariesAt(path))
		if err != nil {
			return nil, fmt.Errorf("%s is %q, where HiGHS cannot be loaded: %w", pathVariable, path, err)
		}
		return lib, nil
	}
	lib, systemErr := bindFirst(systemLibraries())
	if systemErr == nil {
		return lib, nil
	}
	if folder := highsboxFolder(); folder != "" {
		lib, err := bindFirst(librariesAt(folder))
		if err != nil {
			return nil, fmt.Errorf("the HiGHS in %s cannot be loaded: %w", folder, err)
		}
		return lib, nil
	}
	if errors.Is(systemErr, errUnsuitable) {
		return nil, systemErr
	}
	return nil, errors.New("HiGHS is not installed")
}

// librariesAt returns where the library may be, given its path or that of its installation.
func librariesAt(path string) []string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []string{path}
	}
	var paths []string
	for _, folder := range []string{"lib", "lib64", "bin", "."} {
		paths = append(paths, filepath.Join(path, folder, fileName()))
	}
	return paths
}

func fileName() string {
	switch runtime.GOOS {
	case "windows":
		return "highs.dll"
	case "darwin":
		return "libhighs.dylib"
	}
	return "libhighs.so"
}

func highsboxFolder() string {
	// The empty entry of the path is the working folder, whose files must not run.
	const script = "import sys; sys.path = [p for p in sys.path if p]; import highsbox; " +
		"sys.stdout.buffer.write(highsbox.highs_dist_dir().encode())"
	ctx, cancel := context.WithTimeout(context.Background(), pythonTimeout)
	defer cancel()
	for _, python := range []string{"python3", "python", "py"} {
		if folder, err := exec.CommandContext(ctx, python, "-c", script).Output(); err == nil {
			return strings.TrimSpace(string(folder))
		}
	}
	return ""
}

var errUnsuitable = fmt.Errorf("not HiGHS 1.%d or later with 32-bit indices", oldestMinor)

// bindFirst returns the first library that works, or the most telling error.
func bindFirst(paths []string) (*library, error) {
	fault := errors.New("no such file")
	for n, path := range paths {
		lib, err := bind(path)
		if err == nil {
			return lib, nil
		}
		if n == 0 || errors.Is(err, errUnsuitable) {
			fault = err
		}
	}
	return nil, fault
}

func bind(path string) (*library, error) {
	symbol, err := openLibrary(path)
	if err != nil {
		return nil, err
	}
	unsuitable := fmt.Errorf("%s is %w", path, errUnsuitable)
	l := &library{}
	for name, function := range map[string]any{
		"create": &l.create, "destroy": &l.destroy, "getSizeofHighsInt": &l.sizeofInt,
		"versionMajor": &l.versionMajor, "versionMinor": &l.versionMinor,
		"setStringOptionValue": &l.setOption, "getOptionType": &l.optionType,
		"getNumOptions": &l.optionCount, "getOptionName": &l.optionName,
		"addVars": &l.addColumns, "addRows": &l.addRows, "changeColsIntegralityByRange": &l.setIntegrality,
		"changeColsCostByRange": &l.setCosts, "changeColsBoundsByRange": &l.setColumns,
		"changeRowsBoundsBySet": &l.setRows, "run": &l.run, "clearSolver": &l.clearSolver,
		"getModelStatus": &l.modelStatus, "getSolution": &l.solution, "getDoubleInfoValue": &l.info,
		"setCallback": &l.setCallback, "startCallback": &l.startCallback, "getCallbackDataOutItem": &l.callbackItem,
	} {
		address, err := symbol("Highs_" + name)
		if err != nil {
			return nil, unsuitable
		}
		purego.RegisterFunc(function, address)
	}
	h := l.create()
	defer l.destroy(h)
	if l.sizeofInt(h) != 4 || l.versionMajor() == 1 && l.versionMinor() < oldestMinor {
		return nil, unsuitable
	}
	l.callback = purego.NewCallback(onCallback)
	return l, nil
}
