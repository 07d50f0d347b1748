package data

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
)

// Output is a file to be written.
type Output struct {
	Path  string
	Write func(io.Writer) error
}

// ReplaceFiles writes the outputs, making their folders as needed. It first writes all of them under
// temporary names, so that a failure in writing leaves every earlier file as it was. It then
// puts each in place in one step; one that cannot be replaced does not hold up the others.
func ReplaceFiles(outputs ...Output) error {
	staged, err := stageAll(outputs)
	if err != nil {
		return err
	}
	defer removeAll(staged)
	var failures []error
	for i, o := range outputs {
		if err := os.Rename(staged[i], o.Path); err != nil {
			failures = append(failures, writeError(o.Path, err))
		}
	}
	return errors.Join(failures...)
}

// CreateFiles is like [ReplaceFiles], but writes all outputs or none and overwrites nothing.
// It returns [Faults] if some exist.
func CreateFiles(outputs ...Output) error {
	var faults Faults
	for _, o := range outputs {
		if _, err := os.Lstat(o.Path); err == nil {
			faults.Add(Place{File: o.Path}, "this file exists and is not overwritten", "choose another folder, or move the file away")
		}
	}
	if len(faults) > 0 {
		return faults
	}
	staged, err := stageAll(outputs)
	if err != nil {
		return err
	}
	defer removeAll(staged)
	var created []string
	for i, o := range outputs {
		// Claiming the name first keeps a file that has appeared in the meantime.
		claim, err := os.OpenFile(o.Path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err == nil {
			created = append(created, o.Path)
			err = errors.Join(claim.Close(), os.Rename(staged[i], o.Path))
		}
		if err != nil {
			removeAll(created)
			return writeError(o.Path, err)
		}
	}
	return nil
}

func stageAll(outputs []Output) ([]string, error) {
	var staged []string
	for _, o := range outputs {
		path := filepath.Join(filepath.Dir(o.Path), "."+filepath.Base(o.Path)+"."+rand.Text()[:8]+".tmp")
		staged = append(staged, path)
		if err := stage(o, path); err != nil {
			removeAll(staged)
			return nil, writeError(o.Path, err)
		}
	}
	return staged, nil
}

func stage(o Output, path string) (err error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	if old, err := os.Stat(o.Path); err == nil && old.Mode().IsRegular() {
		// A private report stays private. Some file systems have no permissions to set.
		_ = file.Chmod(old.Mode().Perm() | 0o200)
	}
	buffer := bufio.NewWriter(file)
	if err := o.Write(buffer); err != nil {
		return err
	}
	if err := buffer.Flush(); err != nil {
		return err
	}
	return file.Sync()
}

// removeAll tidies up after the outcome is settled, so its own failures change nothing.
func removeAll(paths []string) {
	for _, path := range paths {
		_ = os.Remove(path)
	}
}

// Windows' own error numbers, which the portable ones do not cover.
const (
	windowsSharingViolation syscall.Errno = 32
	windowsLockViolation    syscall.Errno = 33
	windowsHandleDiskFull   syscall.Errno = 39
	windowsDiskFull         syscall.Errno = 112
)

// explained is a system error in the user's words.
type explained struct {
	text string
	err  error
}

func (e explained) Error() string { return e.text }
func (e explained) Unwrap() error { return e.err }

func writeError(path string, err error) error {
	var errno syscall.Errno
	errors.As(err, &errno)
	_, renaming := errors.AsType[*os.LinkError](err)
	info, statErr := os.Stat(path)
	windows := runtime.GOOS == "windows"
	advice := err.Error()
	switch {
	case errno == syscall.ENOSPC, errno == syscall.EDQUOT, windows && (errno == windowsDiskFull || errno == windowsHandleDiskFull):
		advice = "the disk is full; free some space or choose another folder"
	case renaming && statErr == nil && info.IsDir():
		advice = "a folder has that name; move it away or choose another folder"
	case errno == syscall.EBUSY, errno == syscall.ETXTBSY,
		windows && (errno == windowsSharingViolation || errno == windowsLockViolation || renaming && errors.Is(err, fs.ErrPermission)):
		advice = "it is open in another program, such as Excel, or write-protected; close it there and try again"
	case errno == syscall.EROFS, errors.Is(err, fs.ErrPermission):
		advice = "the folder is read-only or belongs to someone else; choose another folder"
	case errno == syscall.ENOTDIR:
		advice = "a file stands where a folder is needed; choose another folder"
	}
	return explained{fmt.Sprintf("cannot write %s: %s", path, advice), err}
}
