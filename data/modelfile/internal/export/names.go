package export

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Solvers accept 255 characters; this leaves room for a prefix and a count.
const maxNameLength = 200

// reserved matches names that some reader takes for a keyword, a set's name or a number.
var reserved = regexp.MustCompile(`(?i)^([0-9]|e[0-9e]|inf|nan|(e|min|max|minimi[sz]e|maximi[sz]e|` +
	`minimum|maximum|multi|subject|such|st|lazy|user|` +
	`bounds?|free|gen|generals?|int|integers?|bin|binary|binaries|semis?|sos[12]?|gencons|pwl|pwlobj|` +
	`scenario|end|constant[0-9]*|one_var_constant|` +
	`name|objsen|objsens|objsense|objname|rows|lazycons|usercuts|columns|rhs|ranges|rng|bnd|marker|endata|` +
	`quadobj|[qd]matrix|[qc]section|qcmatrix|sets|refrow|indicators|pwlcon|pwlnam|scenarios|delayedrows|modelcuts)$)`)

var spelledOut = strings.NewReplacer(
	"ä", "ae", "ö", "oe", "ü", "ue", "Ä", "Ae", "Ö", "Oe", "Ü", "Ue", "ß", "ss", "ł", "l", "Ł", "L", "ø", "o", "Ø", "O",
)

// namer hands out names that every reader accepts, and no name twice.
type namer struct {
	taken map[string]bool
	// counts holds the last count tried after each name, which keeps many equal names cheap.
	counts map[string]int
}

func newNamer() *namer { return &namer{taken: map[string]bool{}, counts: map[string]int{}} }

// name returns the plain form of a name, or of the fallback if nothing of the name is left.
func (n *namer) name(original, fallback string) string {
	stem := plainName(original)
	if stem == "" {
		stem = fallback
	}
	if reserved.MatchString(stem) {
		stem = "_" + stem
	}
	name := stem
	for n.taken[name] {
		n.counts[stem]++
		name = stem + "_" + strconv.Itoa(n.counts[stem]+1)
	}
	n.taken[name] = true
	return name
}

// plainName keeps ASCII letters, digits and underscores. It drops accents, gives other letters
// as their code points, and turns each run of anything else into one underscore.
func plainName(name string) string {
	var plain strings.Builder
	gap := false
	for _, r := range norm.NFKD.String(spelledOut.Replace(norm.NFC.String(name))) {
		if plain.Len() >= maxNameLength {
			break
		}
		if r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			gap = gap || !unicode.IsMark(r) && plain.Len() > 0
			continue
		}
		if gap {
			plain.WriteByte('_')
		}
		gap = false
		if r <= unicode.MaxASCII {
			plain.WriteRune(r)
		} else {
			fmt.Fprintf(&plain, "u%04X", r)
		}
	}
	return plain.String()
}
