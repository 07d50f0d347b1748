// Package output writes files so that a failure leaves the earlier ones whole.
package output

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/ecofront/ecofront/data/internal/fault"
)

// Output is a file to be written.
type Output struct {
	Path  string
	Write func(io.Writer) error
}

// ReplaceFiles is described at data.ReplaceFiles.
func ReplaceFiles(outputs ...Output) error {
	staged, err := stageAll(outputs)
	if err != nil {
		return err
	}
	defer removeAll(staged)
	var failures []error
	for i, o := range outputs {
		if err := os.Rename(staged[i], o.Path); err != nil {
			failures = append(failures, fault.WriteError(o.Path, err))
		}
	}
	return errors.Join(failures...)
}

// CreateFiles is described at data.CreateFiles.
func CreateFiles(outputs ...Output) error {
	var faults fault.Faults
	for _, o := range outputs {
		if _, err := os.Lstat(o.Path); err == nil {
			faults.Add(fault.Place{File: o.Path}, "this file exists and is not overwritten",
				"choose another folder, or move the file away")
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
			return fault.WriteError(o.Path, err)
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
			return nil, fault.WriteError(o.Path, err)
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
