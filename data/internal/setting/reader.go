package setting

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data/internal/fault"
	"github.com/ecofront/ecofront/data/internal/grid"
	"github.com/ecofront/ecofront/data/internal/naming"
	"github.com/ecofront/ecofront/data/internal/tabular"
	"github.com/ecofront/ecofront/engine/model"
)

// SettingsReader reads settings as typed values. A getter that meets a wrong value records a
// fault and returns its default, so that all faults can be reported at once.
type SettingsReader struct {
	settings Settings
	asked    []string
	faults   fault.Faults
}

// Reader returns a reader of s.
func (s Settings) Reader() *SettingsReader { return &SettingsReader{settings: s} }

// Faults returns the faults met so far, and one for each setting that no getter has asked for.
func (r *SettingsReader) Faults() fault.Faults {
	faults := slices.Clone(r.faults)
	for _, s := range r.settings {
		if !slices.ContainsFunc(r.asked, func(name string) bool { return naming.Key(name) == naming.Key(s.Name) }) {
			faults.Add(s.Place, "there is no parameter "+fault.Quote(s.Name), naming.Suggest(s.Name, r.asked))
		}
	}
	return faults
}

// Place returns where a setting was given.
func (r *SettingsReader) Place(name string) fault.Place {
	s, ok := r.settings.Get(name)
	if ok && !s.List {
		return s.Values[0].Place
	}
	return s.Place
}

func (r *SettingsReader) get(name string) (Setting, bool) {
	if !slices.Contains(r.asked, name) {
		r.asked = append(r.asked, name)
	}
	return r.settings.Get(name)
}

func (r *SettingsReader) single(name string, kind tabular.Kind) (tabular.Value, bool) {
	s, ok := r.get(name)
	if !ok {
		return tabular.Value{}, false
	}
	v := tabular.Column{Name: name, Kind: kind}.Read(s.Values[0])
	if len(s.Values) > 1 {
		v.Fault = &fault.Fault{Place: v.Place, Cause: fmt.Sprintf("%s has %d values", name, len(s.Values)), Mend: "give one"}
	}
	if v.Fault != nil {
		r.faults = append(r.faults, *v.Fault)
	}
	return v, v.Fault == nil
}

// Text returns a text, or fallback if it is unset.
func (r *SettingsReader) Text(name, fallback string) string {
	if v, ok := r.single(name, tabular.Text); ok {
		return v.Text
	}
	return fallback
}

// Number returns a number, and false if it is unset or faulty.
func (r *SettingsReader) Number(name string) (model.Number, bool) {
	v, ok := r.single(name, tabular.Number)
	return v.Number, ok
}

// Int returns a whole number, or fallback if it is unset.
func (r *SettingsReader) Int(name string, fallback int) int {
	v, ok := r.single(name, tabular.Whole)
	if !ok {
		return fallback
	}
	n, fits := v.Number.Int64()
	if !fits || n > math.MaxInt || n < math.MinInt {
		r.faults.Add(v.Place, name+" is too large", "enter a smaller number")
		return fallback
	}
	return int(n)
}

var (
	yes = naming.Words("true", "yes", "y", "on", "1", "wahr", "ja")
	no  = naming.Words("false", "no", "n", "off", "0", "falsch", "nein")
)

// Bool returns a truth value, or fallback if it is unset.
func (r *SettingsReader) Bool(name string, fallback bool) bool {
	v, ok := r.single(name, tabular.Text)
	if ok && (yes[naming.Key(v.Text)] || no[naming.Key(v.Text)]) {
		return yes[naming.Key(v.Text)]
	}
	if ok {
		r.faults.Add(v.Place, name+" is "+fault.Quote(v.Text), "write true or false")
	}
	return fallback
}

// Choice returns the one of choices that is set, or the first if none is.
func (r *SettingsReader) Choice(name string, choices ...string) string {
	text := r.Text(name, choices[0])
	for _, choice := range choices {
		if naming.Key(choice) == naming.Key(text) {
			return choice
		}
	}
	r.faults.Add(r.Place(name), name+" cannot be "+fault.Quote(text), naming.Suggest(text, choices))
	return choices[0]
}

// List returns the items of a list. A single text is split at semicolons, and what isItem does not
// accept as it stands also at commas. isItem may be nil. The word "none" is the empty list, unless
// isItem is nil or accepts it.
func (r *SettingsReader) List(name string, isItem func(string) bool) []grid.Cell {
	s, ok := r.get(name)
	if !ok {
		return nil
	}
	items := s.Values
	if !s.List {
		items = splitItems(splitItems(items, ";", isItem), ",", isItem)
	}
	if len(items) == 1 && isItem != nil && naming.Key(items[0].Text) == "none" && !isItem(items[0].Text) {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(items), grid.Cell.Blank)
}

func splitItems(cells []grid.Cell, separator string, isItem func(string) bool) []grid.Cell {
	var items []grid.Cell
	for _, cell := range cells {
		if isItem != nil && isItem(cell.Text) {
			items = append(items, cell)
			continue
		}
		for part := range strings.SplitSeq(cell.Text, separator) {
			cell.Text = strings.TrimSpace(part)
			items = append(items, cell)
		}
	}
	return items
}
