package modelfile_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/ecofront/ecofront/data/modelfile"
)

func TestReferenceFilesSurviveExport(t *testing.T) {
	folder := os.Getenv("ECOFRONT_REFERENCE")
	if folder == "" {
		t.Skip("ECOFRONT_REFERENCE does not name the folder of reference problems")
	}
	paths, _ := filepath.Glob(filepath.Join(folder, "*", "*.*p"))
	for _, path := range paths {
		if _, err := modelfile.Read(path); err != nil {
			t.Error(err)
		}
	}
	t.Log(len(paths))
}
