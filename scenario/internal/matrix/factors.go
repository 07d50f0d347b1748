package matrix

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/ecofront/ecofront/data"
)

// source says how the options of a matrix were grouped into factors.
type source string

const (
	fromHeaders source = "factors named in the headers"
	fromOptions source = "factors taken from the table of options"
	fromCodes   source = "factors told from the codes"
	fromBlocks  source = "factors told from the empty blocks on the diagonal"
)

// group gives every label its factor. The source is empty if nothing tells the factors.
func (g *Grid) group(columns, rows []label, known []Option) (source, data.Faults) {
	catalogue := make([]label, len(known))
	for i, o := range known {
		catalogue[i] = newLabel(o, o.Name)
	}
	rich, poor := rows, columns
	if richness(poor) > richness(rich) {
		rich, poor = poor, rich
	}
	from := fromHeaders
	if rich[0].Factor == "" {
		faults := match(rich, catalogue)
		switch {
		case len(faults) == 0:
			from = fromOptions
		case 2*len(faults) <= len(rich):
			return fromOptions, faults
		case byCodes(rich):
			from = fromCodes
		case g.byBlocks(rich, poor):
			from = fromBlocks
		default:
			return "", data.Faults{{Place: rich[0].Place, Cause: "the matrix does not show which options belong to one factor",
				Mend: "add a header line with the factors, use codes such as 1a, or list the options in a table with the columns " +
					"Factor and Option"}}
		}
	}
	if faults := repeats(rich); faults != nil || poor[0].Factor != "" {
		return from, faults
	}
	faults := match(poor, rich)
	if faults == nil || from == fromCodes && byCodes(poor) || match(poor, catalogue) == nil {
		return from, nil
	}
	return from, faults
}

// richness ranks an axis by how much its labels tell.
func richness(labels []label) float64 {
	length := 0
	for _, l := range labels {
		length += len(l.Name)
	}
	if labels[0].Factor != "" {
		length *= 1000
	}
	return float64(length) / float64(len(labels))
}

// match names the labels after the entries of the catalogue that they stand for, or changes
// nothing and returns the faults. Names may recur across factors as long as the order is the same.
func match(labels, catalogue []label) (faults data.Faults) {
	var found []label
	for start := 0; start+len(labels) <= len(catalogue); start++ {
		if run := catalogue[start : start+len(labels)]; slices.EqualFunc(labels, run, label.resembles) {
			if found != nil {
				found = nil // it fits in two places
				break
			}
			found = run
		}
	}
	if found == nil {
		found, faults = matchByName(labels, catalogue)
	}
	if faults != nil {
		return faults
	}
	for i, entry := range found {
		labels[i].Factor, labels[i].Name = entry.Factor, entry.Name
	}
	return nil
}

func matchByName(labels, catalogue []label) (found []label, faults data.Faults) {
	var names []string
	for _, entry := range catalogue {
		names = append(names, entry.Name)
	}
	for _, l := range labels {
		fitting := slices.DeleteFunc(slices.Clone(catalogue), func(entry label) bool { return !l.resembles(entry) })
		switch len(fitting) {
		case 0:
			faults.Add(l.Place, "there is no option "+data.Quote(l.Name), data.Suggest(l.Name, names))
		case 1:
			found = append(found, fitting[0])
		default:
			faults.Add(l.Place,
				fmt.Sprintf("%s is an option of both %s and %s", data.Quote(l.Name), fitting[0].Factor, fitting[1].Factor),
				"add a header line with the factors, or list all options in the same order everywhere")
		}
	}
	return found, faults
}

// byCodes takes the factors from codes, and reports whether every label has one.
func byCodes(labels []label) bool {
	factors := make([]string, len(labels))
	for i, l := range labels {
		for _, text := range l.texts {
			if factor := factorOfCode(text); factor != "" && factors[i] == "" {
				factors[i] = "Factor " + factor
			}
		}
	}
	if slices.Contains(factors, "") || len(slices.Compact(slices.Sorted(slices.Values(factors)))) == len(labels) &&
		len(labels) > 1 {
		return false
	}
	for i := range labels {
		labels[i].Factor = factors[i]
	}
	return true
}

// byBlocks takes neighbours that are not rated against each other for options of one factor, and
// reports whether that gives clean blocks of at least two.
func (g *Grid) byBlocks(labels, others []label) bool {
	if !slices.EqualFunc(labels, others, label.resembles) {
		return false
	}
	rated := func(i, j int) bool { return !isNothing(g.cell(i, j)) || !isNothing(g.cell(j, i)) }
	starts := []int{0}
	for i := 1; i < len(labels); i++ {
		start := starts[len(starts)-1]
		if rated(i-1, i) {
			if i-start < 2 {
				return false
			}
			starts = append(starts, i)
			continue
		}
		for j := start; j < i; j++ {
			if rated(i, j) {
				return false
			}
		}
	}
	if len(starts) < 2 || len(labels)-starts[len(starts)-1] < 2 {
		return false
	}
	for f, start := range starts {
		for i := start; i < len(labels); i++ {
			labels[i].Factor = "Factor " + strconv.Itoa(f+1)
		}
	}
	return true
}

// byFactor groups options by factor, in the order in which the factors first occur.
func byFactor(options []Option) [][]Option {
	var factors [][]Option
	index := map[string]int{}
	for _, o := range options {
		key := data.Key(o.Factor)
		if _, ok := index[key]; !ok {
			index[key] = len(factors)
			factors = append(factors, nil)
		}
		factors[index[key]] = append(factors[index[key]], o)
	}
	return factors
}

func optionsOf(labels []label) []Option {
	options := make([]Option, len(labels))
	for i, l := range labels {
		options[i] = l.Option
	}
	return options
}

// unite returns the options of both axes, factor by factor. The axes must agree, except that a
// triangle may leave out its empty rows and columns: the first factor of one, the last of the other.
func unite(columns, rows []label) ([][]Option, data.Faults) {
	head, tail := byFactor(optionsOf(columns)), byFactor(optionsOf(rows))
	lacks := func(factors [][]Option, factor []Option) bool {
		return !slices.ContainsFunc(factors, func(f []Option) bool { return f[0].key()[0] == factor[0].key()[0] })
	}
	if lacks(head, tail[0]) && lacks(tail, head[len(head)-1]) {
		head, tail = tail, head
	}
	if lacks(tail, head[0]) && lacks(head, tail[len(tail)-1]) {
		head, tail = append(head, tail[len(tail)-1]), slices.Insert(tail, 0, head[0])
	}
	across, down := slices.Concat(head...), slices.Concat(tail...)
	return head, append(unmatched(across, down), unmatched(down, across)...)
}

// unmatched reports the options of one header that the other lacks.
func unmatched(options, others []Option) (faults data.Faults) {
	present := map[[2]string]bool{}
	for _, o := range others {
		present[o.key()] = true
	}
	for _, o := range options {
		if !present[o.key()] {
			faults.Add(o.Place, fmt.Sprintf("%s of %s is in only one of the matrix's two headers", data.Quote(o.Name), o.Factor),
				"give the rows and the columns the same factors and options, and set any remark apart by an empty line")
		}
	}
	return faults
}
