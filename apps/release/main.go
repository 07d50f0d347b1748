// Release builds an archive of EcoFront for each platform, with a list of their checksums.
// Run it from the top of the source tree:
//
//	go run ./apps/release [-out dist] [-version v1.0.0] [-platforms linux/amd64,windows/arm64]
package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

const (
	allPlatforms    = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64"
	versionVariable = "github.com/ecofront/ecofront/apps/cli.version"
)

// The version goes into file names and linker flags.
var versionSyntax = regexp.MustCompile(`^[0-9A-Za-z][0-9A-Za-z.+_-]*$`)

func main() {
	out := flag.String("out", "dist", "folder for the archives")
	version := flag.String("version", "", "version to stamp (default: what git describe says)")
	platforms := flag.String("platforms", allPlatforms, "platforms to build for")
	flag.Parse()
	if err := release(*out, *version, strings.Split(*platforms, ",")); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(out, version string, platforms []string) error {
	manual, err := readManual()
	if err != nil {
		return fmt.Errorf("%w; run this from the top of the source tree", err)
	}
	if version == "" {
		version, err = output(nil, "git", "describe", "--tags", "--always", "--dirty")
		if err != nil {
			return fmt.Errorf("%w\nname the version with -version", err)
		}
	}
	if !versionSyntax.MatchString(version) {
		return fmt.Errorf("%q is no version; write it like v1.0.0", version)
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, platform := range platforms {
		name, archive, err := pack(platform, version, manual)
		if err != nil {
			return fmt.Errorf("%s: %w", platform, err)
		}
		if err := os.WriteFile(filepath.Join(out, name), archive, 0o644); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(out, name))
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums.Bytes(), 0o644)
}

// pack builds the program for one platform and returns its archive.
func pack(platform, version string, manual []file) (name string, archive []byte, err error) {
	system, processor, ok := strings.Cut(platform, "/")
	if !ok {
		return "", nil, errors.New("write a platform like linux/amd64")
	}
	environment := []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + processor}
	program, err := build(environment, version)
	if err != nil {
		return "", nil, err
	}
	notices, err := licences(environment)
	if err != nil {
		return "", nil, err
	}
	folder := strings.Join([]string{"ecofront", version, system, processor}, "-")
	files := append([]file{{"ecofront", 0o755, program}, {"THIRD-PARTY-LICENCES.txt", 0o644, notices}}, manual...)
	if system == "windows" {
		files[0].name += ".exe"
		archive, err = zipped(folder, files)
		return folder + ".zip", archive, err
	}
	archive, err = tarred(folder, files)
	return folder + ".tar.gz", archive, err
}

func build(environment []string, version string) (program []byte, err error) {
	dir, err := os.MkdirTemp("", "ecofront-release-")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	path := filepath.Join(dir, "ecofront")
	linkerFlags := "-s -w -X " + versionVariable + "=" + version
	if _, err := output(environment, "go", "build", "-trimpath", "-ldflags", linkerFlags, "-o", path, "."); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

var licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice)`)

// licences gathers the licences of the modules in the program, which ask to go with each copy.
func licences(environment []string) ([]byte, error) {
	const format = `{{if .Standard}}Go {{context.GOROOT}}{{else if not .Module.Main}}{{.Module.Path}} ` +
		`{{.Module.Dir}}{{end}}`
	list, err := output(environment, "go", "list", "-deps", "-f", format, ".")
	if err != nil {
		return nil, err
	}
	var notices bytes.Buffer
	seen := map[string]bool{}
	for line := range strings.Lines(list) {
		module, dir, _ := strings.Cut(strings.TrimSpace(line), " ")
		if dir == "" || seen[module] {
			continue
		}
		seen[module] = true
		entries, err := os.ReadDir(dir)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			if entry.IsDir() || !licenceName.MatchString(entry.Name()) {
				continue
			}
			text, err := os.ReadFile(filepath.Join(dir, entry.Name()))
			if err != nil {
				return nil, err
			}
			fmt.Fprintf(&notices, "==== %s: %s ====\n\n%s\n", module, entry.Name(), text)
		}
	}
	return notices.Bytes(), nil
}

func readManual() ([]file, error) {
	var files []file
	for _, root := range []string{"README.md", "docs"} {
		err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			content, err := os.ReadFile(path)
			files = append(files, file{filepath.ToSlash(path), 0o644, content})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}

// output runs a command with more variables in its environment and returns what it printed.
func output(environment []string, name string, arguments ...string) (string, error) {
	command := exec.Command(name, arguments...)
	command.Env = append(os.Environ(), environment...)
	command.Stderr = os.Stderr
	text, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s %s: %w", name, arguments[0], err)
	}
	return strings.TrimSpace(string(text)), nil
}
