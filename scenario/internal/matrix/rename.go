package matrix

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ecofront/ecofront/data"
)

// rename gives the options of a matrix that does not name its factors the names of the known ones.
// Labels are matched by name. Only bare codes, which name nothing, go by order.
func rename(factors [][]Option, known []Option) (how string, faults data.Faults) {
	named := byFactor(known)
	if pairs, ok := pairByName(factors, named); ok {
		for f, options := range factors {
			for i := range options {
				options[i].Factor, options[i].Name = pairs[f][i].Factor, pairs[f][i].Name
			}
		}
		return " and matched by their options' names with the table of options, in its order where several fit", nil
	}
	names := make([]string, len(known))
	for i, o := range known {
		names[i] = o.Name
	}
	all := slices.Concat(factors...)
	isKnown := func(o Option) bool { return slices.ContainsFunc(known, o.isNamedAs) }
	if slices.ContainsFunc(all, func(o Option) bool { return !isBareCode(o.Name) }) {
		for _, o := range slices.DeleteFunc(slices.Clone(all), isKnown) {
			faults.Add(o.Place, "there is no option "+data.Quote(o.Name), data.Suggest(o.Name, names))
		}
		if faults == nil {
			faults.Add(all[0].Place, "the matrix groups its options into other factors than the table of options",
				"add a header line with the factors")
		}
		return "", faults
	}
	ordered := inOrderOfCodes(factors)
	if shape(ordered) != shape(named) {
		faults.Add(all[0].Place,
			fmt.Sprintf("the matrix has %s options, but the table of options has %s, under other names",
				shape(ordered), shape(named)),
			"use the same names in both, or the same factors and options in the same order")
		return "", faults
	}
	renamed := map[[2]string]Option{}
	for f, options := range ordered {
		for i, o := range options {
			renamed[o.key()] = named[f][i]
			if isKnown(o) && !o.isNamedAs(named[f][i]) {
				faults.Add(o.Place, fmt.Sprintf("%s is the name of one option, but by its order the code of %s",
					data.Quote(o.Name), data.Quote(named[f][i].Name)), "use the same names in both tables")
			}
		}
	}
	for _, options := range factors {
		for i, o := range options {
			options[i].Factor, options[i].Name = renamed[o.key()].Factor, renamed[o.key()].Name
		}
	}
	return " and named, in their order, after the table of options", faults
}

func (o Option) isNamedAs(other Option) bool {
	return newLabel(o, o.Name).resembles(newLabel(other, other.Name))
}

// pairByName gives each factor the first unused known one that has exactly its options.
func pairByName(factors, named [][]Option) (pairs [][]Option, ok bool) {
	left := slices.Clone(named)
	for _, options := range factors {
		var paired []Option
		f := slices.IndexFunc(left, func(candidates []Option) bool {
			paired, candidates = nil, slices.Clone(candidates)
			for _, o := range options {
				i := slices.IndexFunc(candidates, o.isNamedAs)
				if i < 0 {
					return false
				}
				paired = append(paired, candidates[i])
				candidates = slices.Delete(candidates, i, i+1)
			}
			return len(candidates) == 0
		})
		if f < 0 {
			return nil, false
		}
		pairs, left = append(pairs, paired), slices.Delete(left, f, f+1)
	}
	return pairs, true
}

func isBareCode(text string) bool {
	_, err := strconv.Atoi(text)
	return factorOfCode(text) != "" || err == nil || utf8.RuneCountInString(text) == 1
}

// inOrderOfCodes undoes any sorting of the matrix: 1a is the first option of the first factor, wherever
// it stands. Factors with initials, as in P1 and D1, have no order but the matrix's.
func inOrderOfCodes(factors [][]Option) [][]Option {
	byCode := func(a, b Option) int {
		return cmp.Or(cmp.Compare(len(a.Name), len(b.Name)), strings.Compare(data.Key(a.Name), data.Key(b.Name)))
	}
	ordered, initials := make([][]Option, len(factors)), false
	for f, options := range factors {
		ordered[f] = slices.SortedStableFunc(slices.Values(options), byCode)
		code := strings.ToUpper(factorOfCode(options[0].Name))
		isAlphabet := len(code) == 1 && int(code[0]-'A') < len(factors)
		initials = initials || code != "" && !isAlphabet && !strings.ContainsFunc(code, unicode.IsDigit)
	}
	if !initials {
		slices.SortStableFunc(ordered, func(a, b []Option) int { return byCode(a[0], b[0]) })
	}
	return ordered
}

// shape returns the numbers of options, as in "2×3×3".
func shape(factors [][]Option) string {
	text := strconv.Itoa(len(factors[0]))
	for _, options := range factors[1:] {
		text += "×" + strconv.Itoa(len(options))
	}
	return text
}
