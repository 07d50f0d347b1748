package data

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// DecodeText returns the text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, with no byte-order
// mark and with "\n" for every line end. It fails on content that is not text.
func DecodeText(content []byte) (string, error) {
	if wide := wideEncoding(content); wide != nil {
		var err error
		if content, err = wide.NewDecoder().Bytes(content); err != nil {
			return "", err
		}
	}
	// DOS ended a file with Ctrl-Z, and some exports pad theirs with zeros.
	content = bytes.TrimRight(content, "\x00\x1a")
	if bytes.IndexByte(content, 0) >= 0 {
		return "", errors.New("this is not a text file")
	}
	text := string(content)
	if !utf8.ValidString(text) {
		text = decodeLegacy(strings.TrimPrefix(text, "\ufeff"))
	}
	text = strings.TrimLeft(text, "\ufeff")
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(text)
	}
	return text, nil
}

// wideEncoding recognises UTF-16 and UTF-32 by the byte-order mark, and UTF-16 without one by
// the zero byte in each of its ASCII characters.
func wideEncoding(content []byte) encoding.Encoding {
	var zeros [2]int
	sample := content[:min(len(content), 1024)]
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	begins := func(mark string) bool { return bytes.HasPrefix(content, []byte(mark)) }
	mostly := func(side int) bool { return zeros[side] > len(sample)/4 && zeros[1-side] <= zeros[side]/8 }
	switch {
	case begins("\xff\xfe\x00\x00"), begins("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case begins("\xff\xfe"), begins("\xfe\xff"), mostly(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case mostly(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// decodeLegacy reads each line that is not UTF-8 as Windows-1252, since files get joined from
// both. Where Mac Roman gives fewer oddities it takes that: Excel for Mac long wrote it.
func decodeLegacy(text string) string {
	decode := func(page *charmap.Charmap) (string, int) {
		var out strings.Builder
		oddities := 0
		for line := range strings.Lines(text) {
			if utf8.ValidString(line) {
				out.WriteString(line)
				continue
			}
			for i := range len(line) {
				r := page.DecodeByte(line[i])
				out.WriteRune(r)
				if i > 0 && 'a' <= line[i-1] && line[i-1] <= 'z' && r >= utf8.RuneSelf && !strings.ContainsRune(usualAfterLetter, r) {
					oddities++
				}
			}
		}
		return out.String(), oddities
	}
	windows, oddInWindows := decode(charmap.Windows1252)
	if oddInWindows > 0 {
		if mac, oddInMac := decode(charmap.Macintosh); oddInMac == 0 {
			return mac
		}
	}
	return windows
}

const usualAfterLetter = "àáâãäåæçèéêëìíîïðñòóôõöøùúûüýþÿßœšž’”“–—…²³°®™€·\u00a0\u00ad"
