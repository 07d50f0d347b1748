package owned

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/ecofront/ecofront/data"
)

func put(t *testing.T, f Folder, name, content string) {
	t.Helper()
	if err := data.ReplaceFiles(output(f.path(name), []byte(content))); err != nil {
		t.Fatal(err)
	}
}

func replace(t *testing.T, f Folder, name, content string) string {
	t.Helper()
	notes, err := f.Replace(File{Name: name, Content: []byte(content)})
	if err != nil {
		t.Error(err)
	}
	return strings.Join(notes, "\n")
}

// expect compares all files but the record.
func expect(t *testing.T, f Folder, want map[string]string) {
	t.Helper()
	entries, err := os.ReadDir(string(f))
	if err != nil {
		t.Fatal(err)
	}
	got := map[string]string{}
	for _, entry := range entries {
		content, _ := os.ReadFile(f.path(entry.Name())) // a folder counts as empty
		got[entry.Name()] = string(content)
	}
	delete(got, recordName)
	if !maps.Equal(got, want) {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

func TestOnlyOwnUnchangedFilesAreReplaced(t *testing.T) {
	f := Folder(t.TempDir())
	put(t, f, "m.lp.gz", "theirs")
	if note := replace(t, f, "m.lp.gz", "first"); !strings.Contains(note, "m.kept-1.lp.gz, because EcoFront has no") {
		t.Errorf("a user's file gives %q", note)
	}
	if note := replace(t, f, "m.lp.gz", "second"); note != "" {
		t.Errorf("an own file gives %q", note)
	}
	put(t, f, "m.lp.gz", "first") // an old version that the user has brought back
	if note := replace(t, f, "m.lp.gz", "third"); !strings.Contains(note, "m.kept-2.lp.gz, because it was changed") {
		t.Errorf("an edited file gives %q", note)
	}
	put(t, f, recordName, "{damaged")
	replace(t, f, "m.lp.gz", "fourth")
	put(t, f, "same.csv", "equal")
	replace(t, f, "same.csv", "equal")
	expect(t, f, map[string]string{
		"m.kept-1.lp.gz": "theirs", "m.kept-2.lp.gz": "first", "m.kept-3.lp.gz": "third", "m.lp.gz": "fourth",
		"same.csv": "equal",
	})
}

func TestOnlyOwnUnchangedFilesAreRemoved(t *testing.T) {
	f := Folder(t.TempDir())
	replace(t, f, "own", "1")
	replace(t, f, "edited", "1")
	put(t, f, "edited", "2")
	put(t, f, "theirs", "3")
	put(t, f, "log", "4")
	f.Adopt("log")
	for _, name := range []string{"own", "edited", "theirs", "log", "absent"} {
		if err := f.Remove(name); err != nil {
			t.Error(err)
		}
	}
	expect(t, f, map[string]string{"edited": "2", "theirs": "3"})
}

func TestALinkAndItsTargetAreKept(t *testing.T) {
	f := Folder(t.TempDir())
	put(t, f, "target", "theirs")
	for _, name := range []string{"a.csv", recordName} {
		if err := os.Symlink("target", f.path(name)); err != nil {
			t.Skip(err)
		}
	}
	replace(t, f, "a.csv", "new")
	expect(t, f, map[string]string{"target": "theirs", "a.kept-1.csv": "theirs", "a.csv": "new"})
}

func TestAFailedWritePutsAUsersFileBack(t *testing.T) {
	f := Folder(t.TempDir())
	put(t, f, "a", "theirs")
	put(t, f, "sub", "no folder")
	notes, err := f.Replace(File{Name: "a"}, File{Name: filepath.Join("sub", "b")})
	if err == nil || notes != nil {
		t.Errorf("got %q and %v", notes, err)
	}
	expect(t, f, map[string]string{"a": "theirs", "sub": "no folder"})
}

// leaveTemporaryFile stops data.ReplaceFiles half way, as a kill would.
func leaveTemporaryFile(path string) {
	var writer sync.WaitGroup
	writer.Go(func() {
		_ = data.ReplaceFiles(data.Output{Path: path, Write: func(io.Writer) error {
			runtime.Goexit()
			return nil
		}})
	})
	writer.Wait()
}

func TestAKilledRunsTemporaryFilesGo(t *testing.T) {
	f := Folder(t.TempDir())
	replace(t, f, "earlier.pdf", "1")
	for _, name := range []string{"earlier.pdf", "now.csv", ".ecofront-812"} {
		leaveTemporaryFile(f.path(name))
	}
	if entries, _ := os.ReadDir(string(f)); len(entries) != 5 {
		t.Fatalf("the folder holds %v", entries)
	}
	want := map[string]string{".notes.ORIGINAL.tmp": "theirs", "now.csv.tmp": "theirs"}
	for name, content := range want {
		put(t, f, name, content)
	}
	want["earlier.pdf"], want["now.csv"] = "1", "2"
	replace(t, f, "now.csv", "2")
	expect(t, f, want)
}

func TestWritersOfOneFolderTakeTurns(t *testing.T) {
	f := Folder(filepath.Join(t.TempDir(), "new"))
	var writers sync.WaitGroup
	for n := range 6 {
		writers.Go(func() {
			if err := f.Probe(); err != nil {
				t.Error(err)
			}
			if note := replace(t, f, "a", fmt.Sprint(n)); note != "" {
				t.Error(note)
			}
		})
	}
	writers.Wait()
	names, _ := filepath.Glob(f.path("*"))
	if !slices.Equal(names, []string{f.path(recordName), f.path("a")}) {
		t.Errorf("the folder holds %q", names)
	}
}
