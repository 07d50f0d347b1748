package owned

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/rogpeppe/go-internal/lockedfile"

	"github.com/ecofront/ecofront/data"
)

const (
	recordName = ".ecofront-written.json"
	probeName  = ".ecofront-probe"
)

// record says what was written to a folder. Whatever goes wrong with it errs on the safe side: a
// file that it lacks is kept. So its own failures are not reported.
type record struct {
	folder Folder
	// lock is the record's file, or nil where that cannot be locked, as on some network drives.
	lock *lockedfile.File
	// stored is the text of that file.
	stored string
	// Files has the checksums that each file may have, by its name with slashes.
	Files map[string][]string `json:"sha256"`
}

// Checksum returns the SHA-256 of a file's content, in hexadecimal.
func Checksum(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content)) }

// checksumOfFile returns nothing for what is no plain file that can be read.
func checksumOfFile(path string) string {
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close() //nolint:errcheck // it was only read
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return ""
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// openRecord waits until no one else has the folder's record open.
func openRecord(folder Folder) *record {
	r := &record{folder: folder}
	_ = os.MkdirAll(filepath.Clean(string(folder)), 0o777)
	var text []byte
	r.lock = lockFile(folder.path(recordName))
	if r.lock != nil {
		text, _ = io.ReadAll(r.lock)
	} else {
		text, _ = os.ReadFile(folder.path(recordName))
	}
	r.stored = string(text)
	if json.Unmarshal(text, r) != nil || r.Files == nil {
		r.Files = map[string][]string{}
	}
	maps.DeleteFunc(r.Files, func(name string, _ []string) bool { return !filepath.IsLocal(name) })
	return r
}

func lockFile(path string) *lockedfile.File {
	const attempts = 20
	for range attempts {
		if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
			return nil
		}
		file, err := lockedfile.Edit(path)
		if err != nil {
			return nil
		}
		// Whoever held the lock before removes a record that is empty.
		locked, _ := file.Stat()
		if named, err := os.Stat(path); err == nil && os.SameFile(locked, named) {
			return file
		}
		_ = file.Close()
	}
	return nil
}

func (r *record) admits(name, sum string) bool {
	return sum != "" && slices.Contains(r.Files[filepath.ToSlash(name)], sum)
}

// settle narrows a file's checksums to the one that it has, if that is among them.
func (r *record) settle(name, sum string) {
	if r.admits(name, sum) {
		r.Files[filepath.ToSlash(name)] = []string{sum}
	}
}

func (r *record) save() {
	text, _ := json.Marshal(r)
	if string(text) == r.stored {
		return
	}
	r.stored = string(text)
	if r.lock == nil {
		_ = data.ReplaceFiles(output(r.folder.path(recordName), text))
	} else if _, err := r.lock.WriteAt(text, 0); err == nil {
		_ = r.lock.Truncate(int64(len(text)))
	}
}

// close saves the record without the files that are gone, and removes it if none is left.
func (r *record) close() {
	maps.DeleteFunc(r.Files, func(name string, _ []string) bool {
		info, err := os.Lstat(r.folder.path(name))
		return err != nil || info.IsDir()
	})
	removed := true
	if len(r.Files) > 0 {
		r.save()
	} else {
		removed = os.Remove(r.folder.path(recordName)) == nil
	}
	if r.lock != nil {
		_ = r.lock.Close()
	}
	if !removed { // Windows removes no open file
		_ = os.Remove(r.folder.path(recordName))
	}
}

var (
	// temporaryName matches the names under which data.ReplaceFiles stores a file at first.
	temporaryName = regexp.MustCompile(`^\.(.+)\.[A-Z2-7]{8}\.tmp$`)
	// anyProbe also matches the probes of format 1's release, which end in a process number.
	anyProbe = regexp.MustCompile(`^\.ecofront-(probe|\d+)$`)
)

// abandonedAfter is the age at which a temporary file is no running program's, where no lock says so.
const abandonedAfter = time.Hour

// clearTemporaryFiles removes those of the recorded files. Under the lock no one is writing them.
func (r *record) clearTemporaryFiles() {
	folders := map[string]bool{".": true}
	for name := range r.Files {
		folders[path.Dir(name)] = true
	}
	for folder := range folders {
		entries, _ := os.ReadDir(r.folder.path(folder))
		for _, entry := range entries {
			if !r.isTemporary(folder, entry.Name()) {
				continue
			}
			info, err := entry.Info()
			if err == nil && info.Mode().IsRegular() && (r.lock != nil || time.Since(info.ModTime()) > abandonedAfter) {
				_ = os.Remove(r.folder.path(path.Join(folder, entry.Name())))
			}
		}
	}
}

func (r *record) isTemporary(folder, name string) bool {
	match := temporaryName.FindStringSubmatch(name)
	if match == nil {
		return anyProbe.MatchString(name)
	}
	return anyProbe.MatchString(match[1]) || match[1] == recordName || r.Files[path.Join(folder, match[1])] != nil
}
