package output

import (
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/ecofront/ecofront/data/internal/fault"
)

func folderWith(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for name, content := range files {
		must(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600))
	}
	return folder
}

func wantFolder(t *testing.T, folder string, want map[string]string) {
	t.Helper()
	entries, err := os.ReadDir(folder)
	must(t, err)
	got := map[string]string{}
	for _, entry := range entries {
		content, _ := os.ReadFile(filepath.Join(folder, entry.Name())) // a folder counts as empty
		got[entry.Name()] = string(content)
	}
	if !maps.Equal(got, want) {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

func outputOf(folder, name string, failure error) Output {
	return Output{Path: filepath.Join(folder, name), Write: func(w io.Writer) error {
		_, err := io.WriteString(w, "new")
		return errors.Join(err, failure)
	}}
}

func TestAFailedWriteLeavesEveryFileWhole(t *testing.T) {
	before := map[string]string{"a": "old", "b": "old"}
	folder := folderWith(t, before)
	for cause, advice := range map[error]string{syscall.ENOSPC: "the disk is full", fs.ErrPermission: "read-only",
		syscall.EBUSY: "Excel"} {
		err := ReplaceFiles(outputOf(folder, "a", nil), outputOf(folder, "b", cause))
		if !errors.Is(err, cause) || !strings.Contains(err.Error(), advice) || errors.As(err, &fault.Faults{}) {
			t.Errorf("%v gives %v", cause, err)
		}
		wantFolder(t, folder, before)
	}
	must(t, ReplaceFiles(outputOf(folder, "a", nil), outputOf(folder, "sub/c", nil)))
	wantFolder(t, folder, map[string]string{"a": "new", "b": "old", "sub": ""})
	if err := ReplaceFiles(outputOf(folder, "sub", nil), outputOf(folder, "b", nil)); err == nil ||
		!strings.Contains(err.Error(), "a folder has that name") {
		t.Errorf("replacing a folder gives %v", err)
	}
	wantFolder(t, folder, map[string]string{"a": "new", "b": "new", "sub": ""})
}

func TestCreateFilesOverwritesNothing(t *testing.T) {
	folder := folderWith(t, map[string]string{"b": "old"})
	faults, _ := errors.AsType[fault.Faults](CreateFiles(outputOf(folder, "a", nil), outputOf(folder, "b", nil)))
	if len(faults) != 1 || !strings.Contains(faults.Error(), "b: this file exists") {
		t.Errorf("a file that exists gives %v", faults)
	}
	rival := Output{Path: filepath.Join(folder, "c"),
		Write: func(io.Writer) error { return os.WriteFile(filepath.Join(folder, "c"), []byte("theirs"), 0o600) }}
	if err := CreateFiles(outputOf(folder, "a", nil), rival); !errors.Is(err, fs.ErrExist) {
		t.Errorf("a file that appears meanwhile gives %v", err)
	}
	must(t, CreateFiles(outputOf(folder, "d", nil)))
	wantFolder(t, folder, map[string]string{"b": "old", "c": "theirs", "d": "new"})
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
