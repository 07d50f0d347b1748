package modelfile

import "testing"

func TestVLP(t *testing.T) {
	vlp := func(pairs ...string) string { return edit(sample(t, "mix.vlp"), pairs...) }
	checkReadings(t, "m.vlp", []reading{
		{name: "undeclared row", text: vlp("i 1 u 12.5\n", ""), lines: []string{"r1: 2 x1, 1.5 x2 in -inf..inf"}},
		{name: "undeclared column", text: vlp("j 3 f\n", ""), lines: []string{"real x3 0..0"},
			warning: "columns with no j line are fixed at 0 (x3)"},
		{name: "counts left at 0", text: vlp("3 3 6 2 5", "3 3 0 2 0"), lines: mixLines("mix.vlp")},
		{name: "wrong count", text: vlp("3 3 6", "3 3 7"), lines: mixLines("mix.vlp"),
			warning: `line 2: the problem line announces 7 "a" lines, but the file has 6`},
		{name: "cone", text: vlp("2 5\n", "2 5 dualcone 2 4\n"), faults: []string{"line 2: not supported: ordering cones"}},
		{name: "cone's generator", text: vlp("j 3 f", "k 1 1 1"), faults: []string{"line 19: not supported: ordering cones"}},
		{
			name: "several faults", text: vlp("a 1 1", "a 0 1", "o 2 3", "o 2 2", "d 0 4", "d 4"),
			faults: []string{`line 3: there is no row "0"`, "line 13: an earlier o line", "line 17: the bounds are malformed"},
		},
		{name: "too many rows", text: vlp("max 3", "max 4000000000"),
			faults: []string{"line 2: the model has more than 1000000 rows"}},
		{name: "too many columns", text: vlp("max 3 3", "max 3 1000001"), faults: []string{"more than 1000000 variables"}},
		{name: "too many objectives", text: vlp("6 2 5", "6 101 5"), faults: []string{"more than 100 objectives"}},
	})
}
