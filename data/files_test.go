package data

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

func TestAFolderYieldsOnlyItsSpreadsheets(t *testing.T) {
	folder := folderWith(t, map[string]string{
		"Steps.CSV": "abc", "~$data.xlsx": "lock", "._Steps.CSV": "\x00\x05\x00x", ".~lock.Steps.CSV#": "lock", "notes.txt": "text",
		"old.xls": "\xd0\xcf\x11\xe0", "empty.csv": "", "front.csv": "a,b", "result.json": "{}",
	})
	input, err := Read(folder)
	must(t, err)
	// The checksum of "abc" is the example in FIPS 180-2.
	want := File{
		Path: filepath.Join(folder, "Steps.CSV"), Size: 3,
		SHA256: "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
	}
	if len(input.Sheets) != 1 || input.Sheets[0].Name != "Steps" || len(input.Files) != 1 || input.Files[0] != want || len(input.Notes) != 3 {
		t.Errorf("got %+v", input)
	}
}

func TestFilesThatCannotBeRead(t *testing.T) {
	folder := folderWith(t, map[string]string{"good.csv": "a,b", "bad.csv": `"a,b`, "~$data.xlsx": "lock", "huge.bin": ""})
	must(t, os.Truncate(filepath.Join(folder, "huge.bin"), MaxFileSize+1))
	for name, want := range map[string]string{
		".": "bad.csv, line 1…never closed", "god.csv": `no such file…did you mean "good.csv"?`, "~$data.xlsx": "lock file…give data.xlsx", "huge.bin": "larger than 256 MB",
	} {
		_, err := Read(filepath.Join(folder, name))
		wantFaults(t, err, want)
	}
	_, err := Read(t.TempDir())
	wantFaults(t, err, "holds no CSV file or workbook")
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
	for cause, advice := range map[error]string{syscall.ENOSPC: "the disk is full", fs.ErrPermission: "read-only", syscall.EBUSY: "Excel"} {
		err := ReplaceFiles(outputOf(folder, "a", nil), outputOf(folder, "b", cause))
		if !errors.Is(err, cause) || !strings.Contains(err.Error(), advice) || errors.As(err, &Faults{}) {
			t.Errorf("%v gives %v", cause, err)
		}
		wantFolder(t, folder, before)
	}
	must(t, ReplaceFiles(outputOf(folder, "a", nil), outputOf(folder, "sub/c", nil)))
	wantFolder(t, folder, map[string]string{"a": "new", "b": "old", "sub": ""})
	if err := ReplaceFiles(outputOf(folder, "sub", nil), outputOf(folder, "b", nil)); err == nil || !strings.Contains(err.Error(), "a folder has that name") {
		t.Errorf("replacing a folder gives %v", err)
	}
	wantFolder(t, folder, map[string]string{"a": "new", "b": "new", "sub": ""})
}

func TestCreateFilesOverwritesNothing(t *testing.T) {
	folder := folderWith(t, map[string]string{"b": "old"})
	wantFaults(t, CreateFiles(outputOf(folder, "a", nil), outputOf(folder, "b", nil)), "b: this file exists")
	rival := Output{Path: filepath.Join(folder, "c"), Write: func(io.Writer) error { return os.WriteFile(filepath.Join(folder, "c"), []byte("theirs"), 0o600) }}
	if err := CreateFiles(outputOf(folder, "a", nil), rival); !errors.Is(err, fs.ErrExist) {
		t.Errorf("a file that appears meanwhile gives %v", err)
	}
	must(t, CreateFiles(outputOf(folder, "d", nil)))
	wantFolder(t, folder, map[string]string{"b": "old", "c": "theirs", "d": "new"})
}
