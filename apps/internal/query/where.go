package query

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ecofront/ecofront/apps/internal/lists"
	"github.com/ecofront/ecofront/apps/internal/study"
	"github.com/ecofront/ecofront/apps/internal/studyfile"
	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/result"
)

type predicate func(*result.Point) bool

// filter is all the conditions together.
type filter struct {
	conditions []predicate
	// properties know the bounds that the conditions put on them.
	properties []*property
}

func (f filter) holds(p *result.Point) bool {
	return !slices.ContainsFunc(f.conditions, func(holds predicate) bool { return !holds(p) })
}

// property is something of a point that a condition can name. It is a number, or else words.
type property struct {
	name string
	// unit is that of the number, if it is known.
	unit     string
	isAmount bool
	// isRisk marks a figure of the draws. For one that is a share, share says of what.
	isRisk bool
	share  string
	// number returns false where the point has no such number.
	number func(*result.Point) (model.Number, bool)
	words  func(*result.Point) []string
	// bounds are the numbers with which conditions compare it.
	bounds []model.Number
	// valid are the words that there can be.
	valid []string
	// For a class, unclassed names the cases whose points lack it.
	unclassed []string
}

// parseWhere returns the test for all the conditions together, and notes on the units that it converted.
func parseWhere(saved *result.Result, texts []string) (_ filter, notes []string, _ error) {
	var faults data.Faults
	var all []predicate
	var known []*property
	if len(texts) > 0 {
		known = properties(saved)
	}
	for _, text := range texts {
		for _, condition := range splitConditions(text) {
			holds, err := parseCondition(condition, data.Place{Flag: "--where " + text}, known, &notes)
			faults.Merge(err)
			all = append(all, holds)
		}
	}
	return filter{all, known}, notes, faults.Err()
}

// splitConditions splits only where that leaves comparisons, since names and numbers may hold the separators.
func splitConditions(text string) []string {
	for _, separator := range []string{";", " and ", ", ", ","} {
		parts := strings.Split(text, separator)
		if len(parts) > 1 &&
			!slices.ContainsFunc(parts, func(part string) bool { _, _, _, ok := studyfile.SplitComparison(part); return !ok }) {
			return parts
		}
	}
	return []string{text}
}

func parseCondition(text string, place data.Place, known []*property, notes *[]string) (predicate, error) {
	name, relation, value, ok := studyfile.SplitComparison(text)
	if !ok && strings.ContainsAny(text, "<>=") {
		return nil, studyfile.NoComparison(text, place)
	} else if !ok { // a decision alone asks for the points that take it
		name, relation, value = text, studyfile.Unequal, "0"
	}
	names := lists.Map(known, func(p *property) string { return p.name })
	i, err := study.FindName("objective, measure or decision on the front named", data.Cell{Text: name, Place: place},
		names)
	if err != nil && slices.ContainsFunc(riskNames, func(n string) bool { return data.Key(n) == data.Key(name) }) {
		return nil, noRisk(place)
	} else if err != nil {
		return nil, err
	}
	p := known[i]
	if p.number != nil {
		bound, note, err := p.bound(name, value, place)
		if p.share != "" && err == nil {
			err = p.checkShare(bound, value, place)
		}
		if note != "" && p.share == "" {
			*notes = append(*notes, note)
		}
		p.bounds = append(p.bounds, bound)
		return func(point *result.Point) bool {
			number, has := p.number(point)
			return has && relation.Holds(number, bound)
		}, err
	}
	if !ok || relation != studyfile.Equal && relation != studyfile.Unequal {
		return nil, data.Faults{{Place: place, Cause: p.name + " is no number",
			Mend: fmt.Sprintf("write it like %q, or with !=", p.name+"="+p.valid[0])}}
	}
	p.noteUnclassed(notes)
	word, err := study.FindName(p.name, data.Cell{Text: value, Place: place}, p.valid)
	return func(point *result.Point) bool {
		words := p.words(point)
		unknown := p.unclassed != nil && words[0] == ""
		return !unknown && slices.Contains(words, p.valid[word]) == (relation == studyfile.Equal)
	}, err
}

// noteUnclassed names the cases whose points lack the class that a condition asks for.
func (p *property) noteUnclassed(notes *[]string) {
	const mostNamed = 5
	if p.unclassed != nil {
		*notes = append(*notes, fmt.Sprintf("The points of %s have no %s, so none of them meets the condition on it. "+
			"Classes take a run to the end, without --classes=false or --within, and a partition three or more objectives.",
			document.Enumerate(p.unclassed, mostNamed), p.name))
	}
}

// bound reads the number of a condition in the property's unit. Another unit may follow the number
// or the name, as in "time <= 2 h" and "time (h) <= 2".
func (p *property) bound(name, value string, place data.Place) (n model.Number, note string, err error) {
	bare, written := studyfile.CutUnit(value)
	n, err = studyfile.ParseNumber("the value for "+p.name, bare, place)
	if err != nil {
		return n, "", err
	}
	if p.isAmount && p.unit != "" && p.unit != "%" && studyfile.IsPercentage(value) {
		return n, "", data.Faults{{Place: place, Cause: fmt.Sprintf("%s counts %s, and is no share", p.name, p.unit),
			Mend: "give the number of " + p.unit}}
	}
	return studyfile.Convert(n, cmp.Or(written, studyfile.UnitAfter(name, p.name)), p.name, p.unit, place)
}

// properties lists what the points of all cases have. Of two with one name the first counts.
func properties(saved *result.Result) []*property {
	c := catalogue{byName: map[string]*property{}}
	for i, o := range saved.Cases[0].Objectives {
		c.add(&property{name: o.Name, unit: o.Unit, number: func(p *result.Point) (model.Number, bool) {
			if i >= len(p.Values) {
				return model.Number{}, false
			}
			return p.Values[i], true
		}})
	}
	c.addClass(saved, "support", func(p *result.Point) string { return string(p.Support) },
		string(engine.Extreme), string(engine.Supported), string(engine.Unsupported))
	c.addClass(saved, "partition", func(p *result.Point) string { return string(p.Partition) },
		string(engine.Poly), string(engine.Mono))
	c.addWords("proven", func(p *result.Point) []string { return []string{strconv.FormatBool(p.Proven)} }, "true", "false")
	c.addRisk(saved)
	for _, each := range saved.Cases {
		for _, share := range each.Shares {
			c.addDecision(result.Decision{Topic: share.Topic, Choice: share.Choice})
		}
		for _, s := range each.Segments { // an open end may be all that takes a decision
			for _, v := range slices.Concat(s.Solutions[:]...) {
				if c.byName[v.Variable] == nil {
					c.addDecision(result.Decision{Choice: v.Variable})
				}
			}
		}
		for _, p := range each.Points {
			for _, measure := range p.Measures {
				c.addMeasure(measure)
			}
			for _, d := range p.Taken() {
				c.addDecision(d)
			}
		}
	}
	// A factory's investment is in the unit of its cost.
	if p, i := c.byName["investment"], saved.Cases[0].ObjectiveIndex("cost"); p != nil && !p.isAmount && i >= 0 &&
		saved.Cases[0].ObjectiveIndex(p.name) < 0 {
		p.unit = saved.Cases[0].Objectives[i].Unit
	}
	return c.list
}

type catalogue struct {
	list   []*property
	byName map[string]*property
}

func (c *catalogue) add(p *property) *property {
	if c.byName[p.name] == nil {
		c.byName[p.name], c.list = p, append(c.list, p)
	}
	return c.byName[p.name]
}

func (c *catalogue) addWords(name string, words func(*result.Point) []string, valid ...string) {
	p := c.add(&property{name: name, words: words})
	for _, word := range valid {
		if !slices.Contains(p.valid, word) {
			p.valid = append(p.valid, word)
		}
	}
}

func (c *catalogue) addClass(saved *result.Result, name string, class func(*result.Point) string, valid ...string) {
	c.addWords(name, func(p *result.Point) []string { return []string{class(p)} }, valid...)
	p := c.byName[name]
	for _, each := range saved.Cases {
		if len(each.Points) > 0 && class(&each.Points[0]) == "" {
			p.unclassed = append(p.unclassed, strconv.Quote(each.Name))
		}
	}
}

func (c *catalogue) addMeasure(measure result.Parameter) {
	value := func(p *result.Point) any {
		if n := slices.IndexFunc(p.Measures, func(m result.Parameter) bool { return m.Name == measure.Name }); n >= 0 {
			return p.Measures[n].Value
		}
		return nil
	}
	switch measure.Value.(type) {
	case model.Number:
		c.add(&property{name: measure.Name, number: func(p *result.Point) (model.Number, bool) {
			number, ok := value(p).(model.Number)
			return number, ok
		}})
	case bool:
		c.addWords(measure.Name, func(p *result.Point) []string { return []string{fmt.Sprint(value(p))} }, "true", "false")
	}
}

// addDecision makes "Material = bamboo" and "bamboo >= 500" known.
func (c *catalogue) addDecision(d result.Decision) {
	if d.Topic != "" {
		c.addWords(d.Topic, func(p *result.Point) []string { return choices(p, d.Topic) }, d.Choice)
		c.addAmount(d.Label(), d.Unit, func(p *result.Point) (model.Number, bool) { return amount(p, d), true })
	}
	c.addAmount(d.Choice, d.Unit, func(p *result.Point) (sum model.Number, _ bool) {
		for _, taken := range p.Taken() {
			if taken.Choice == d.Choice {
				sum = sum.Add(amountOf(taken))
			}
		}
		return sum, true
	})
}

// addAmount also gives its unit to a decision that was first met without one, among the shares.
func (c *catalogue) addAmount(name, unit string, number func(*result.Point) (model.Number, bool)) {
	p := c.add(&property{name: name, number: number, isAmount: true})
	if p.isAmount {
		p.unit = cmp.Or(p.unit, unit)
	}
}

func choices(p *result.Point, topic string) []string {
	var chosen []string
	for _, d := range p.Decisions {
		if d.Topic == topic {
			chosen = append(chosen, d.Choice)
		}
	}
	return chosen
}
