package fault

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"syscall"
)

const onWindows = runtime.GOOS == "windows"

// Windows' own error numbers, which the portable ones do not cover.
const (
	windowsSharingViolation syscall.Errno = 32
	windowsLockViolation    syscall.Errno = 33
	windowsHandleDiskFull   syscall.Errno = 39
	windowsDiskFull         syscall.Errno = 112
)

func isDiskFull(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) ||
		onWindows && (errors.Is(err, windowsDiskFull) || errors.Is(err, windowsHandleDiskFull))
}

// IsLocked reports whether another program holds the file.
func IsLocked(err error) bool {
	return errors.Is(err, syscall.EBUSY) || errors.Is(err, syscall.ETXTBSY) ||
		onWindows && (errors.Is(err, windowsSharingViolation) || errors.Is(err, windowsLockViolation))
}

// IsBelowFile reports whether a path leads through a file, as if that were a folder.
func IsBelowFile(err error) bool { return errors.Is(err, syscall.ENOTDIR) }

// explained is a system error in the user's words.
type explained struct {
	text string
	err  error
}

func (e explained) Error() string { return e.text }
func (e explained) Unwrap() error { return e.err }

// WriteError explains why a file could not be written.
func WriteError(path string, err error) error {
	// By the time of the rename the folder has proved writable, so a refusal is about the old file.
	_, renaming := errors.AsType[*os.LinkError](err)
	info, statErr := os.Stat(path)
	advice := err.Error()
	switch {
	case isDiskFull(err):
		advice = "the disk is full; free some space or choose another folder"
	case renaming && statErr == nil && info.IsDir():
		advice = "a folder has that name; move it away or choose another folder"
	case IsLocked(err), renaming && errors.Is(err, fs.ErrPermission):
		advice = "it is open in another program, such as Excel, or write-protected; close it there and try again"
	case errors.Is(err, syscall.EROFS), errors.Is(err, fs.ErrPermission):
		advice = "the folder is read-only or belongs to someone else; choose another folder"
	case IsBelowFile(err):
		advice = "a file stands where a folder is needed; choose another folder"
	}
	return explained{fmt.Sprintf("cannot write %s: %s", path, advice), err}
}
