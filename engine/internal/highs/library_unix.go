//go:build !windows

package highs

import (
	"runtime"

	"github.com/ebitengine/purego"
)

func systemLibraries() []string {
	if runtime.GOOS == "darwin" {
		// A bare name would be looked for in the working folder too.
		return []string{"/opt/homebrew/lib/" + fileName(), "/usr/local/lib/" + fileName(), "/opt/local/lib/" + fileName()}
	}
	return []string{fileName(), fileName() + ".1"}
}

func openLibrary(path string) (symbol func(name string) (uintptr, error), err error) {
	handle, err := purego.Dlopen(path, purego.RTLD_NOW|purego.RTLD_LOCAL)
	return func(name string) (uintptr, error) { return purego.Dlsym(handle, name) }, err
}
