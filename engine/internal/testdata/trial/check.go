package trial

import (
	"flag"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// Check tests a costly property on so many cases, the same every time, unless -rapid.checks or -rapid.seed
// is given. No other property may be checked meanwhile.
func Check(t *testing.T, cases int, property func(*rapid.T)) {
	t.Helper()
	for name, value := range map[string]string{
		"rapid.checks": strconv.Itoa(cases), "rapid.seed": "1", "rapid.nofailfile": "true",
	} {
		if !slices.ContainsFunc(os.Args, func(argument string) bool { return strings.Contains(argument, name) }) {
			setting := flag.Lookup(name).Value
			defer mustSet(t, setting, setting.String())
			mustSet(t, setting, value)
		}
	}
	rapid.Check(t, property)
}

func mustSet(t *testing.T, setting flag.Value, value string) {
	t.Helper()
	if err := setting.Set(value); err != nil {
		t.Fatal(err)
	}
}
