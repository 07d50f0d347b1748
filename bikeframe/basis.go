package bikeframe

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/data/unit"
	"github.com/ecofront/ecofront/engine/model"
)

// A header's unit may say what its numbers are for, as in "EUR per batch" or "kWh/100 frames". The
// model counts each column on a basis of its own, so any other is converted, refused or noted.

// plainUnit returns the unit of a total: "EUR" for "EUR per batch".
func plainUnit(text string) string {
	counted, _ := unit.CutBasis(text)
	return counted
}

// basisOf returns what a unit is for: "batch" for "EUR per batch".
func basisOf(text string) string {
	_, per := unit.CutBasis(text)
	return per
}

// basis is the kind of thing that a number is for.
type basis int

const (
	unstated basis = iota
	eachFrame
	// eachUnit is a frame to most writers, but beside a fixed cost it is the machine.
	eachUnit
	eachBatch
	eachMachine
	eachHour
	eachPeriod
	eachYear
	eachOther
)

var basisWords = map[basis]string{
	eachFrame: "frame frames piece pieces pc pcs part parts item items product bike ea each " +
		"Rahmen Stück Stueck Stk St Teil Teile",
	eachUnit:    "unit units Einheit Einheiten ME",
	eachBatch:   "batch batches lot lots Los Lose Charge Chargen",
	eachMachine: "machine machines worker workers person contract Maschine Anlage Arbeiter Mitarbeiter MA",
	eachHour:    "s sec min minute h hr hour hours Std Stunde",
	eachPeriod:  "shift d day week wk month mo quarter Schicht Tag Woche Monat Quartal",
	eachYear:    "a y yr year annum Jahr",
}

var leadingCount = regexp.MustCompile(`^([1-9]\d*(?:[,.' ]000)*)\s*(\D*)$`)

// readBasis returns the kind of a basis and its count: eachFrame and 100 for "100 frames". A bare
// count is one of frames.
func readBasis(text string) (basis, model.Number) {
	if text == "" {
		return unstated, one
	}
	count := one
	if match := leadingCount.FindStringSubmatch(text); match != nil {
		count, _ = model.Parse(strings.NewReplacer(",", "", ".", "", "'", "", " ", "").Replace(match[1]))
		text = match[2]
		if text == "" {
			return eachFrame, count
		}
	}
	for kind, words := range basisWords {
		if isOneOf(text, strings.Fields(words)) {
			return kind, count
		}
	}
	return eachOther, count
}

// framesIn returns how many frames one of a unit is: 1000 for "1000 frames" or "thousands". It
// returns false for a unit that counts something else. A word that it does not know names the product.
func framesIn(text string) (model.Number, bool) {
	kind, count := readBasis(text)
	if kind == eachFrame || kind == eachUnit {
		return count, true
	}
	if u, known := unit.Parse(text); known {
		return u.Size, u.Base == "" || u.Base == "pcs"
	}
	return one, kind == unstated || kind == eachOther
}

func (h header) basis() (basis, model.Number) { return readBasis(basisOf(h.stated())) }

// refuseBasis records a header whose numbers would be taken for something that they are not.
func (u *units) refuseBasis(h header, counted, mend string) {
	u.misfits.Add(h.place(), fmt.Sprintf("%s is in %s, but the model counts it %s", h.name(), h.stated(), counted), mend)
}

// refuseUnlessSingle is refuseBasis for a header that is right if a batch is one frame. That is known
// only at loading, which tells the tables of an earlier result by their lack of a file.
func (u *units) refuseUnlessSingle(h header, counted, mend string) {
	u.refuseBasis(h, counted, mend)
	if last := len(u.misfits) - 1; h.table.Place.File != "" {
		u.batchMisfits, u.misfits = append(u.batchMisfits, u.misfits[last]), u.misfits[:last]
	}
}

func (u *units) noteBasis(h header, counted string) {
	u.note("%s is headed %s, but is counted %s.", h.name(), h.stated(), counted)
}

const convertColumn = "convert the column and its header"

// readPerFrame checks a column that counts for each frame. One that adds to cost, time or an impact
// must be understood; a measure of its own may be on any basis that its writer finds of use.
func (u *units) readPerFrame(h header, strict bool) {
	// An unknown word may be the product's name, but a unit such as kg is not.
	_, perUnit := unitOf(basisOf(h.stated()))
	switch kind, count := h.basis(); {
	case kind == unstated:
	case kind == eachFrame || kind == eachUnit:
		u.scale(h, one.Div(count), plainUnit(h.stated())+" for one frame")
	case kind == eachBatch:
		u.refuseUnlessSingle(h, "for each frame", "divide the numbers by batch_size, and correct the header")
	case strict && (perUnit || kind == eachHour || kind == eachPeriod):
		u.refuseBasis(h, "for each frame", "give what one frame takes, and correct the header")
	default:
		u.noteBasis(h, "for each frame")
	}
}

func (u *units) readPerBatch(h header) {
	const counted = "for each batch"
	switch kind, count := h.basis(); {
	case kind == unstated || kind == eachBatch && count.Cmp(one) == 0:
	case (kind == eachFrame || kind == eachUnit) && count.Cmp(one) > 0:
		u.noteBasis(h, fmt.Sprintf("%s that is started, which is the same only with a batch_size of %v", counted, count))
	case kind == eachFrame || kind == eachUnit:
		u.refuseUnlessSingle(h, counted,
			"multiply these costs per frame by batch_size and correct the header, or make them a resource with a price")
	case kind == eachOther:
		u.noteBasis(h, counted)
	default:
		u.refuseBasis(h, counted, convertColumn)
	}
}

// readFixed lets a fixed cost be a rent, unless lifetimes would spread it over the years once more.
func (u *units) readFixed(h header, yearly bool) {
	const counted = "for each worker or machine"
	switch kind, _ := h.basis(); {
	case kind == eachFrame || kind == eachBatch || kind == eachHour:
		u.refuseBasis(h, counted, convertColumn)
	case yearly && (kind == eachPeriod || kind == eachYear):
		u.refuseBasis(h, "as the price of a unit, to be spread over its lifetime",
			fmt.Sprintf("head it \"%s (%s)\", and leave Lifetime empty where the number is a year's cost", h.name(), h.unit()))
	case kind == eachPeriod:
		u.noteBasis(h, "once, so frames must be the demand of that period")
	case kind == eachOther:
		u.noteBasis(h, counted)
	}
}

var power = regexp.MustCompile(`^[kM]?(W|VA)(el|th|p)?$|^(hp|PS)$`)

// readInstalled refuses installed power or capacity, which would be taken for a number of units.
func (u *units) readInstalled(h header) {
	kind, _ := h.basis()
	stated, known := unitOf(h.unit())
	if kind != unstated || power.MatchString(h.unit()) || isOneOf(h.unit(), []string{"frames", "Rahmen"}) ||
		known && (stated.Base != "pcs" || stated.Scaled()) {
		u.refuseBasis(h, "in workers or machines", "give their number, or rename the column")
	}
}

// readFrames returns the factor that turns a column of frames into those of the period planned,
// which with lifetimes is a year.
func (u *units) readFrames(h header, yearly bool) model.Number {
	factor, ok := framesIn(h.unit())
	kind, _ := h.basis()
	inYears, converts := conversion(basisOf(h.stated()), "year")
	switch {
	case !ok || kind == eachBatch:
		u.refuseBasis(h, "in frames for the period planned", convertColumn)
		return one
	case kind != eachHour && kind != eachPeriod:
	case !yearly:
		u.noteBasis(h, "once, so frames must be the demand of that period")
	case converts:
		return factor.Div(inYears)
	default:
		u.refuseBasis(h, "for a year, since there are lifetimes", "give the frames of a working year, and correct the header")
	}
	return factor
}

func hasLifetimes(processes *data.Table) bool {
	j := ownColumn(processes, lifetimeColumn)
	return j >= 0 && slices.ContainsFunc(processes.Rows, func(row []data.Value) bool { return !row[j].Blank })
}
