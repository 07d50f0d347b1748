// Package layout_test holds the tree to the layout in docs/architecture.md.
package layout_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/ecofront/ecofront/"

var tree = os.DirFS("../../..")

// The first rule that matches a package lists what it may import. "x/..." is x and all below it.
var rules = []struct {
	packages string
	imports  []string
}{
	{"engine/model", nil},
	{"engine/...", []string{"engine/..."}},
	{"data/...", []string{"data/...", "engine/model"}},
	{"reports/document", []string{"engine/model"}},
	{"reports/result", []string{"engine", "engine/choice", "engine/model", "data"}},
	{"reports/internal/compose/...", []string{"reports/internal/compose/...", "reports/internal/report",
		"reports/internal/chart", "reports/document", "reports/result", "engine/...", "data"}},
	{"reports/internal/...",
		[]string{"reports/internal/...", "reports/document", "reports/result", "engine", "engine/model"}},
	{"reports", []string{"reports/...", "engine/...", "data", "data/owned"}},
	{"bikeframe/...", []string{"bikeframe/...", "engine/...", "data/...", "reports/document", "reports/result"}},
	{"scenario/...", []string{"scenario/...", "engine/...", "data/...", "reports/document", "reports/result"}},
	{"apps/...", []string{"apps/...", "bikeframe", "scenario", "engine/...", "data/...", "reports/..."}},
	{".", []string{"apps/cli"}},
}

func matches(pattern, name string) bool {
	if root, below := strings.CutSuffix(pattern, "/..."); below {
		return name == root || strings.HasPrefix(name, root+"/")
	}
	return name == pattern
}

func allowed(from, to string) bool {
	for _, rule := range rules {
		if matches(rule.packages, from) {
			return slices.ContainsFunc(rule.imports, func(pattern string) bool { return matches(pattern, to) })
		}
	}
	return false
}

func TestImportsRunOneWay(t *testing.T) {
	checked := 0
	err := fs.WalkDir(tree, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		for _, imported := range importsOf(t, name) {
			to, ours := strings.CutPrefix(imported, module)
			checked++
			if imported == "C" || ours && !allowed(path.Dir(name), to) {
				t.Errorf("%s must not import %s", name, to)
			}
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Fatalf("checked %d imports: %v", checked, err)
	}
}

func importsOf(t *testing.T, name string) []string {
	t.Helper()
	source, err := fs.ReadFile(tree, name)
	if err != nil {
		t.Fatal(err)
	}
	file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ImportsOnly)
	if err != nil {
		t.Fatal(err)
	}
	var paths []string
	for _, spec := range file.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		paths = append(paths, imported)
	}
	return paths
}
