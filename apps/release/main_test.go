package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"testing"
)

var sample = []file{{"ecofront", 0o755, []byte("program")}, {"docs/commands.md", 0o644, []byte("manual")}}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestTarKeepsFolderModesAndContents(t *testing.T) {
	r := tar.NewReader(must(gzip.NewReader(bytes.NewReader(must(tarred("top", sample))))))
	for _, want := range sample {
		header, content := must(r.Next()), must(io.ReadAll(r))
		if header.Name != "top/"+want.name || header.FileInfo().Mode() != want.mode || !bytes.Equal(content, want.content) {
			t.Errorf("got %s %v %q, want %+v", header.Name, header.FileInfo().Mode(), content, want)
		}
	}
}

func TestZipKeepsFolderModesAndContents(t *testing.T) {
	archive := must(zipped("top", sample))
	r := must(zip.NewReader(bytes.NewReader(archive), int64(len(archive))))
	for n, want := range sample {
		f := r.File[n]
		if content := must(io.ReadAll(must(f.Open()))); f.Name != "top/"+want.name || f.Mode() != want.mode ||
			!bytes.Equal(content, want.content) {
			t.Errorf("got %s %v %q, want %+v", f.Name, f.Mode(), content, want)
		}
	}
}

func TestReleaseAsksForTheTopOfTheTree(t *testing.T) {
	if err := release(t.TempDir(), "v1.0.0", nil); err == nil || !strings.Contains(err.Error(), "top of the source tree") {
		t.Errorf("got %v", err)
	}
}
