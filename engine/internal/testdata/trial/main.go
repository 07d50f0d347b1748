package trial

import (
	"errors"
	"flag"
	"testing"
)

// Main runs a package's tests with the same random cases every time, unless -rapid.seed is given.
func Main(m *testing.M) {
	err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "300"), flag.Set("rapid.nofailfile", "true"))
	if err != nil {
		panic(err)
	}
	m.Run()
}
