package delimited

import (
	"encoding/csv"
	"errors"
	"flag"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	if errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")) != nil {
		panic("rapid has other flags")
	}
	m.Run()
}

func TestWhatEncodingCSVWritesIsReadBack(t *testing.T) {
	field := rapid.StringOf(rapid.RuneFrom([]rune("aä1 ,;=\"\n")))
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.SliceOfN(rapid.SliceOfN(field, 2, 4), 1, 4).Draw(t, "records")
		delimiter := rapid.SampledFrom([]byte(candidates)).Draw(t, "delimiter")
		var text strings.Builder
		writer := csv.NewWriter(&text)
		writer.Comma = rune(delimiter)
		if err := writer.WriteAll(want); err != nil {
			t.Fatal(err)
		}
		var got [][]string
		for record := range Records(text.String(), delimiter, 10) {
			got = append(got, slices.Clone(record.Fields))
		}
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("%q is read as %q", text.String(), got)
		}
	})
}

func TestADecimalCommaIsNoDelimiter(t *testing.T) {
	for text, want := range map[string]byte{"a;b\n1,5;2,5\n": ';', "a\tb\n1,5\t2\n": '\t', "a,b\n1.5,x;y\n": ','} {
		if got, found := Sniff(text); got != want || !found {
			t.Errorf("%q is cut at %q", text, got)
		}
	}
}
