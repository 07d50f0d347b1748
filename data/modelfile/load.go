package modelfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
)

// load returns the text of a file and records its checksum.
func (in *Input) load(path string) (string, error) {
	content, file, err := data.ReadFile(path)
	if err != nil {
		return "", err
	}
	in.Files = append(in.Files, file)
	// Browsers unpack a download and keep its name, so the content decides.
	if bytes.HasPrefix(content, []byte{0x1f, 0x8b}) {
		content, err = unzip(content)
		if err != nil {
			return "", refuse(path, "the gzip archive is damaged or cut short ("+err.Error()+")", "copy or pack the file again")
		}
		if len(content) > data.MaxFileSize {
			return "", refuse(path, fmt.Sprintf("the file unpacks to more than %d MB", data.MaxFileSize>>20),
				"make the model smaller")
		}
	}
	text, err := data.DecodeText(content)
	if mark := formatOf(path).comment; err != nil && mark != "" {
		text, err = data.DecodeText(plainComments(content, mark))
	}
	if err != nil {
		return "", refuse(path, err.Error(), "save it as plain text; of archives, only gzip is read")
	}
	if strings.TrimSpace(text) == "" {
		return "", refuse(path, "the file is empty", "save or copy it again")
	}
	return text, nil
}

var notASCII = regexp.MustCompile(`[^\t -~]`)

// plainComments reduces the comment lines to ASCII, so that a remark in an unknown code page does
// no harm. The rest of them stays, since some say how to read the file.
func plainComments(content []byte, mark string) []byte {
	var kept []byte
	for line := range bytes.Lines(content) {
		// With a bare carriage return or a zero byte, this is not one line of 8-bit text.
		if bytes.HasPrefix(line, []byte(mark)) && !bytes.ContainsAny(bytes.TrimSpace(line), "\r\x00") {
			line = append(notASCII.ReplaceAll(bytes.TrimSpace(line), []byte("?")), '\n')
		}
		kept = append(kept, line...)
	}
	return kept
}

// unzip unpacks at most one byte more than a file may have.
func unzip(packed []byte) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.LimitReader(r, data.MaxFileSize+1))
}

// opener gives a model the files in its folder and no others: a model from a stranger
// must not copy a private file into a report.
func (in *Input) opener(folder string) draft.Open {
	texts := map[string]string{}
	return func(name string) (path, text string, err error) {
		name = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
		path = filepath.Join(folder, name)
		if text, ok := texts[path]; ok {
			return path, text, nil
		}
		if err := checkInside(folder, name); err != nil {
			return "", "", err
		}
		text, err = in.load(path)
		if err == nil {
			texts[path] = text
		}
		return path, text, err
	}
}

// checkInside refuses a name that leaves the folder, also by a link. It passes a missing file.
func checkInside(folder, name string) error {
	if !filepath.IsLocal(name) {
		return errors.New("it lies outside the model's folder")
	}
	root, err := os.OpenRoot(folder)
	if err != nil {
		return err
	}
	defer root.Close() //nolint:errcheck // it was only read
	switch info, err := root.Stat(filepath.Clean(name)); {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return fmt.Errorf("it cannot be reached inside the model's folder (%w)", errors.Unwrap(err))
	case !info.Mode().IsRegular():
		return errors.New("it is not an ordinary file")
	}
	return nil
}
