package scw

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// linesOf decodes only what has a byte-order mark.
func linesOf(content []byte) []string {
	if decoded, _, err := transform.Bytes(utf.BOMOverride(encoding.Nop.NewDecoder()), content); err == nil {
		content = decoded
	}
	text := lineEnds.Replace(strings.TrimRight(string(content), "\x00\x1a"))
	return strings.Split(strings.TrimSuffix(text, "\n"), "\n")
}

// codePage is one in which Windows saves text. ScenarioWizard takes that of its computer, and does not say which.
type codePage struct {
	name    string
	charmap *charmap.Charmap
	// usual are the letters beyond ASCII that its languages use most.
	usual string
}

// codePages are in order of preference.
var codePages = []codePage{
	{"Windows-1252", charmap.Windows1252, "äöüßéèêàâçáíóúñãõôåøæîìòùœšž"},
	{"Windows-1250", charmap.Windows1250, "äöüéáíóúýąćęłńśźżčďěňřšťůžőűăâîş"},
	{"Windows-1254", charmap.Windows1254, "çğıöşüâ"},
	{"Windows-1257", charmap.Windows1257, "āēīūčšžģķļņąęėįųõäöü"},
	{"Windows-1251", charmap.Windows1251, "оеаинтсрвлкмдпуяыьзі"},
	{"Windows-1253", charmap.Windows1253, "αοιετνσςηυρπκμλάέίόή"},
	{"Windows-1255", charmap.Windows1255, "יוהמלרתאבשנעכקדחפםן"},
	{"Windows-1256", charmap.Windows1256, "اليمونرتبةعدسفقكحجض"},
}

// decodeNames makes UTF-8 of the lines up to the first divider, and returns the code page that it took, if any.
func decodeNames(lines []string) string {
	if end := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, "#") }); end >= 0 {
		lines = lines[:end]
	}
	names := strings.Join(lines, "\n")
	if utf8.ValidString(names) {
		return ""
	}
	page := slices.MaxFunc(codePages, func(a, b codePage) int { return a.merit(names) - b.merit(names) })
	for i, line := range lines {
		lines[i] = string(page.decode(line))
	}
	return page.name
}

func (p codePage) decode(text string) []rune {
	runes := make([]rune, len(text))
	for i := range len(text) {
		runes[i] = p.charmap.DecodeByte(text[i])
	}
	return runes
}

// merit counts the signs for a code page, less those against it. Words in Latin letters have most of
// them in ASCII, and words in other scripts have none.
func (p codePage) merit(text string) (merit int) {
	words := strings.FieldsFunc(string(p.decode(text)), func(r rune) bool {
		return r < utf8.RuneSelf && !unicode.IsLetter(r)
	})
	for _, word := range words {
		hasASCII := strings.ContainsFunc(word, func(r rune) bool { return r < utf8.RuneSelf })
		for _, r := range word {
			switch {
			case r < utf8.RuneSelf, strings.ContainsRune("€£§°±×µ²³¼½¾‰–—…’„“”«»", r):
			case !unicode.IsLetter(r), unicode.Is(unicode.Latin, r) != hasASCII && utf8.RuneCountInString(word) > 2:
				merit--
			case strings.ContainsRune(p.usual, unicode.ToLower(r)):
				merit++
			}
		}
	}
	return merit
}
