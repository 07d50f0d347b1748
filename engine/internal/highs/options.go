package highs

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unsafe"
)

// reserved lists the options of HiGHS that users may not set, with the reason.
var reserved = []struct {
	names  *regexp.Regexp
	reason string
}{
	{
		regexp.MustCompile(`_gap$|_tolerance$|^objective_|^infinite_|_matrix_value$|^user_.*_scale$|^solve_relaxation$`),
		"could lose points of the front",
	},
	{
		regexp.MustCompile(`time_limit$|_iteration_limit$|^mip_max_(nodes|stall_nodes|leaves|improving_sols)$`),
		"would end subproblems without a proof (the time limit of the whole run is the way to stop early)",
	},
	{
		regexp.MustCompile(`^run_crossover$|^run_centring$|^icrash|^pdlp_`),
		"gives solutions that cannot be made exact",
	},
	{
		regexp.MustCompile(`^threads$|^parallel$`),
		"is fixed, since each thread of the search has a HiGHS of its own (the number of threads is an option of the run)",
	},
	{
		regexp.MustCompile(`^output_flag$|^log_|^write_|^read_|_file$|^highs_(debug|analysis)_level$`),
		"makes HiGHS print or use files (the log of subproblems shows what is solved)",
	},
}

// Kinds of options in the C API.
const optionDouble = 2

// CheckOptions returns a fault for each option that could lose points and, where HiGHS is
// installed, each that it does not know or accept.
func CheckOptions(options map[string]string) []string {
	if len(options) == 0 {
		return nil
	}
	var in *instance
	if lib, err := load(); err == nil {
		in = newInstance(lib)
		defer in.close()
	}
	var faults []string
	for _, name := range slices.Sorted(maps.Keys(options)) {
		if reason := whyReserved(name, options[name]); reason != "" {
			faults = append(faults, fmt.Sprintf("the HiGHS option %s %s", name, reason))
		} else if in != nil {
			if err := in.try(name, options[name]); err != nil {
				faults = append(faults, err.Error())
			}
		}
	}
	return faults
}

func whyReserved(name, value string) string {
	name, value = strings.ToLower(name), strings.ToLower(value) // HiGHS takes values in any case
	if strings.HasSuffix(name, "solver") && strings.Contains(value, "pdlp") {
		return "is set to a method whose solutions cannot be made exact"
	}
	for _, r := range reserved {
		if r.names.MatchString(name) {
			return r.reason
		}
	}
	return ""
}

// try sets an option after the checks that HiGHS leaves out.
func (in *instance) try(name, value string) error {
	var kind int32
	// C would cut a name short at a zero byte, and so reach a reserved option.
	if strings.ContainsRune(name, 0) || in.lib.optionType(in.handle, name, &kind) == callFailed {
		return fmt.Errorf("HiGHS has no option %q (the nearest is %s)", name, in.nearestOption(name))
	}
	if number, err := strconv.ParseFloat(value, 64); kind == optionDouble && (err != nil || math.IsNaN(number)) {
		return fmt.Errorf("the HiGHS option %s takes a number, not %q", name, value)
	}
	return in.set(name, value)
}

// nearestOption returns the option that shares the longest start and end with name.
func (in *instance) nearestOption(name string) string {
	shared := func(other string) int {
		most, start, end := min(len(name), len(other)), 0, 0
		for start < most && name[start] == other[start] {
			start++
		}
		for start+end < most && name[len(name)-1-end] == other[len(other)-1-end] {
			end++
		}
		return start + end
	}
	return slices.MaxFunc(in.optionNames(), func(a, b string) int { return cmp.Or(shared(a)-shared(b), len(b)-len(a)) })
}

// optionNames leaks the few kilobytes of the names: the C API has no way to free them.
func (in *instance) optionNames() []string {
	names := make([]string, in.lib.optionCount(in.handle))
	for i := range names {
		var text *byte
		if in.lib.optionName(in.handle, int32(i), &text) == callFailed {
			continue
		}
		length := 0
		for *(*byte)(unsafe.Add(unsafe.Pointer(text), length)) != 0 {
			length++
		}
		names[i] = string(unsafe.Slice(text, length))
	}
	return names
}
