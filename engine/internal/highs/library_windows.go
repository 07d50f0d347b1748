package highs

import (
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

// systemLibraries gives whole paths, since a bare name would be looked for in the working folder.
func systemLibraries() []string {
	var paths []string
	for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
		if filepath.IsAbs(folder) {
			paths = append(paths, filepath.Join(folder, fileName()))
		}
	}
	return paths
}

func openLibrary(path string) (symbol func(name string) (uintptr, error), err error) {
	// The altered path lets the library find those it needs beside itself.
	handle, err := windows.LoadLibraryEx(path, 0, windows.LOAD_WITH_ALTERED_SEARCH_PATH)
	return func(name string) (uintptr, error) { return windows.GetProcAddress(handle, name) }, err
}
