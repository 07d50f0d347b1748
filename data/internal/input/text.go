package input

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var errNotText = errors.New("this is not a text file")

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// DecodeText is described at data.DecodeText.
func DecodeText(content []byte) (string, error) {
	if wide := wideEncoding(content); wide != nil {
		var err error
		content, err = wide.NewDecoder().Bytes(content)
		if err != nil {
			return "", err
		}
	}
	// DOS ended a file with Ctrl-Z, and some exports pad theirs with zeros.
	content = bytes.TrimRight(content, "\x00\x1a")
	text := strings.TrimLeft(string(content), "\ufeff")
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(text)
	}
	before, _, hasZero := strings.Cut(text, "\x00")
	switch valid := utf8.ValidString(text); {
	case hasZero && !valid:
		return "", errNotText
	case hasZero:
		return "", fmt.Errorf("line %d holds a zero byte, which no text has", 1+strings.Count(before, "\n"))
	case !valid:
		return decodeLegacy(text)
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

// decodeLegacy reads text that is not all UTF-8 as Windows-1252, or as Mac Roman, which Excel for
// Mac long wrote, if that explains what looks odd in Windows-1252.
func decodeLegacy(text string) (string, error) {
	d := decodeWith(charmap.Windows1252, text)
	if d.oddities > 0 {
		if mac := decodeWith(charmap.Macintosh, text); mac.oddities == 0 && strings.ContainsAny(mac.text, "äöüßéèàç") {
			d = mac
		}
	}
	if d.foreignLine > 0 {
		return "", fmt.Errorf("line %d is in an encoding other than Unicode or Windows-1252", d.foreignLine)
	}
	return d.text, nil
}

// decoding is a text under one code page, with the signs that it is the wrong one.
type decoding struct {
	text string
	// oddities counts the symbols that stand inside or at the end of a word.
	oddities int
	// foreignLine is the first line that no Western language would give, or 0.
	foreignLine int
}

const (
	usualAfterLetter = "àáâãäåæçèéêëìíîïðñòóôõöøùúûüýþÿßœšž’”“–—…²³°®™€·\u00a0\u00ad"
	// Other scripts write whole words in bytes above 127; "Größe" has two in a row.
	foreignRun = 5
)

// decodeWith keeps what is UTF-8 in a line where that is most of it, since files get joined from both.
func decodeWith(page *charmap.Charmap, text string) decoding {
	var d decoding
	var out strings.Builder
	for number, line := range strings.SplitAfter(text, "\n") {
		mixed := mostlyUTF8(line)
		run, odd := 0, false
		for i := 0; i < len(line); {
			r, size := utf8.DecodeRuneInString(line[i:])
			if r < utf8.RuneSelf || mixed && size > 1 {
				run, odd = 0, false
			} else {
				r, size = page.DecodeByte(line[i]), 1
				if run == 0 || line[i] != line[i-1] { // not a rule of dashes or padding
					run++
				}
				if d.foreignLine == 0 && (odd || run >= foreignRun) {
					d.foreignLine = number + 1
				}
				odd = i > 0 && 'a' <= line[i-1] && line[i-1] <= 'z' && !strings.ContainsRune(usualAfterLetter, r)
				if odd {
					d.oddities++
				}
			}
			out.WriteRune(r)
			i += size
		}
	}
	d.text = out.String()
	return d
}

func mostlyUTF8(line string) bool {
	balance := 0
	for _, r := range line {
		if r == utf8.RuneError {
			balance--
		} else if r >= utf8.RuneSelf {
			balance++
		}
	}
	return balance >= 0
}
