package input

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestTextIsDecodedOrRefused(t *testing.T) {
	for _, e := range []encoding.Encoding{
		unicode.UTF8BOM, charmap.Windows1252, charmap.Macintosh, utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		content, _ := e.NewEncoder().Bytes([]byte("Größe;für\r\n1;2\r"))
		if got, err := DecodeText(content); got != "Größe;für\n1;2\n" {
			t.Errorf("%v gives %q, %v", e, got, err)
		}
	}
	foreign, _ := charmap.Windows1251.NewEncoder().Bytes([]byte("a\nМодель завода"))
	if got, err := DecodeText(foreign); err == nil || !strings.Contains(err.Error(), "line 2") {
		t.Errorf("Cyrillic gives %q, %v", got, err)
	}
}
