package cli

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// BenchmarkFactories times the whole of solve --json on the factories among the reference problems.
func BenchmarkFactories(b *testing.B) {
	folder := os.Getenv("ECOFRONT_REFERENCE")
	if folder == "" {
		b.Skip("ECOFRONT_REFERENCE does not name a folder of reference problems")
	}
	for _, study := range []string{"works-2", "works-3", "plant-3", "group-2", "group-2 --objectives=cost,CO2e,time"} {
		b.Run(study, func(b *testing.B) {
			words := strings.Fields(study)
			arguments := append([]string{"solve", filepath.Join(folder, "factory", words[0]+".yaml"), "--json"}, words[1:]...)
			for b.Loop() {
				var stderr strings.Builder
				if code := execute(arguments, io.Discard, &stderr); code != 0 {
					b.Fatalf("it exits with %d: %s", code, &stderr)
				}
			}
		})
	}
}
