package layout_test

import (
	"archive/zip"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/exp/apidiff"
	"golang.org/x/tools/go/gcexportdata"
	"golang.org/x/tools/go/packages"
)

const modulePath = "github.com/ecofront/ecofront"

// TestReleasedAPI runs apidiff against the recorded API of every release. To record one, run this
// when it is released, and put the file into testdata:
//
//	GOFLAGS=-trimpath go run golang.org/x/exp/cmd/apidiff -m -w COMMIT.api github.com/ecofront/ecofront
func TestReleasedAPI(t *testing.T) {
	records, _ := filepath.Glob("testdata/*.api")
	if len(records) == 0 {
		t.Fatal("no release is recorded")
	}
	for _, record := range records {
		released, current := recorded(t, record), currentAPI(t)
		bringHome(released, current)
		for _, change := range incompatible(released, current) {
			t.Errorf("since %s: %s", filepath.Base(record), change)
		}
	}
}

func TestAChangeToAMovedTypeIsNoticed(t *testing.T) {
	released, current := recorded(t, "testdata/40db251.api"), currentAPI(t)
	bringHome(released, current)
	for _, p := range current.Packages {
		if p.Path() == modulePath+"/data" {
			types.Unalias(p.Scope().Lookup("Place").Type()).(*types.Named).SetUnderlying(types.NewStruct(nil, nil))
		}
	}
	if found := incompatible(released, current); !slices.Contains(found, "./data.Place.Sheet: removed") {
		t.Errorf("with the fields of data.Place taken away, apidiff finds %q", found)
	}
}

func incompatible(before, after *apidiff.Module) (messages []string) {
	for _, change := range apidiff.ModuleChanges(before, after).Changes {
		if !change.Compatible {
			messages = append(messages, change.Message)
		}
	}
	return messages
}

func public(all []*types.Package) *apidiff.Module {
	return &apidiff.Module{Path: modulePath, Packages: slices.DeleteFunc(all, func(p *types.Package) bool {
		return !strings.HasPrefix(p.Path(), modulePath) || strings.Contains(p.Path()+"/", "/internal/")
	})}
}

func recorded(t *testing.T, path string) *apidiff.Module {
	t.Helper()
	archive, err := zip.OpenReader(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = archive.Close() })
	var all []*types.Package
	for _, entry := range archive.File {
		name, isPackage := strings.CutSuffix(entry.Name, ".x")
		if !isPackage {
			continue
		}
		content, err := entry.Open()
		if err != nil {
			t.Fatal(err)
		}
		p, err := gcexportdata.Read(content, token.NewFileSet(), map[string]*types.Package{}, name)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, p)
	}
	return public(all)
}

func currentAPI(t *testing.T) *apidiff.Module {
	t.Helper()
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes}, modulePath+"/...")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("the packages do not load: ", err)
	}
	var all []*types.Package
	for _, p := range loaded {
		all = append(all, p.Types)
	}
	return public(all)
}

// bringHome gives each type that has moved, and left an alias behind, its released name and package
// again. apidiff takes such a move for a change and looks no further; now it compares fields and methods.
func bringHome(released, current *apidiff.Module) {
	for _, before := range released.Packages {
		at := slices.IndexFunc(current.Packages, func(p *types.Package) bool { return p.Path() == before.Path() })
		if at < 0 {
			continue
		}
		home := current.Packages[at]
		for _, name := range before.Scope().Names() {
			was, _ := before.Scope().Lookup(name).(*types.TypeName)
			alias, _ := home.Scope().Lookup(name).(*types.TypeName)
			if was == nil || was.IsAlias() || alias == nil || !alias.IsAlias() {
				continue
			}
			if moved, ok := types.Unalias(alias.Type()).(*types.Named); ok {
				*moved.Obj() = *types.NewTypeName(alias.Pos(), home, name, moved)
			}
		}
	}
}
