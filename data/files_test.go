package data

import (
	"os"
	"path/filepath"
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

func TestAFolderYieldsOnlyItsSpreadsheets(t *testing.T) {
	folder := folderWith(t, map[string]string{
		"Steps.CSV": "abc", "~$data.xlsx": "lock", "._Steps.CSV": "\x00\x05\x00x", ".~lock.Steps.CSV#": "lock",
		"notes.txt": "text",
		"old.xls":   "\xd0\xcf\x11\xe0", "empty.csv": "", "front.csv": "a,b", "result.json": "{}",
	})
	input, err := Read(folder)
	must(t, err)
	// The checksum of "abc" is the example in FIPS 180-2.
	want := File{
		Path: filepath.Join(folder, "Steps.CSV"), Size: 3,
		SHA256: "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
	}
	if len(input.Sheets) != 1 || input.Sheets[0].Name != "Steps" || len(input.Files) != 1 || input.Files[0] != want ||
		len(input.Notes) != 3 {
		t.Errorf("got %+v", input)
	}
}

func TestFilesThatCannotBeRead(t *testing.T) {
	folder := folderWith(t, map[string]string{"good.csv": "a,b", "bad.csv": `"a,b`, "~$data.xlsx": "lock", "huge.bin": ""})
	must(t, os.Truncate(filepath.Join(folder, "huge.bin"), MaxFileSize+1))
	for name, want := range map[string]string{
		".": "bad.csv, line 1…never closed", "god.csv": `no such file…did you mean "good.csv"?`,
		"~$data.xlsx": "lock file…give data.xlsx", "huge.bin": "larger than 256 MB",
	} {
		_, err := Read(filepath.Join(folder, name))
		wantFaults(t, err, want)
	}
	_, err := Read(t.TempDir())
	wantFaults(t, err, "holds no CSV file or workbook")
}
