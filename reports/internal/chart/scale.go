package chart

import (
	"math"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
)

// span is the range of some values. The zero value holds none.
type span struct {
	low, high float64
	seen      bool
	fractions bool // whether any value is not whole
}

func (s *span) add(v float64) {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return
	}
	if !s.seen {
		s.low, s.high, s.seen = v, v, true
	}
	s.low, s.high = min(s.low, v), max(s.high, v)
	s.fractions = s.fractions || v != math.Trunc(v)
}

// padded widens the span by a share of its length at each end. A single value gets some length.
func (s span) padded(share float64) span {
	room := share * (s.high - s.low)
	if size := math.Abs(s.high); s.high-s.low <= 1e-13*size {
		room = 0.1 * size
		if !s.fractions {
			room = max(room, 1.25)
		}
	}
	s.low, s.high = s.low-room, s.high+room
	return s
}

// share returns where v lies, from 0 at the low end to 1 at the high end.
func (s span) share(v float64) float64 {
	if s.high == s.low {
		return 0.5
	}
	return (v - s.low) / (s.high - s.low)
}

// scale maps a span to a length on the picture.
type scale struct {
	span
	from, to float64
}

func (s scale) at(v float64) float64 { return s.from + s.share(v)*(s.to-s.from) }

type tick struct {
	value float64
	label string
}

// ticks returns at most so many round values, 1, 2 or 5 times a power of ten apart, but two or
// more where the span has room for them. Whole values get whole ticks.
func (s span) ticks(most int, percent bool) []tick {
	length := s.high - s.low
	if !(length > 0) || math.IsInf(length, 0) {
		return nil
	}
	var finer []tick
	power := int(math.Floor(math.Log10(length / float64(max(most, 2)+1))))
	if !s.fractions && !percent {
		power = max(power, 0)
	}
	for ; ; power++ {
		for _, factor := range []int64{1, 2, 5} {
			ticks := s.ticksEvery(factor, power, percent)
			if len(ticks) < 2 && len(finer) > 0 {
				return []tick{finer[0], finer[len(finer)-1]}
			}
			if len(ticks) <= max(most, 2) {
				return ticks
			}
			finer = ticks
		}
	}
}

func (s span) ticksEvery(factor int64, power int, percent bool) []tick {
	step := model.Float(math.Pow10(max(-300, min(power, 300)))).Mul(model.Int(factor))
	var ticks []tick
	last := model.Float(s.high)
	for value := model.Float(s.low).Div(step).Ceil().Mul(step); value.Cmp(last) <= 0 &&
		len(ticks) < 200; value = value.Add(step) {
		label := document.FormatFixed(value, max(0, -power))
		if percent {
			label = document.Percent(value).String()
		}
		ticks = append(ticks, tick{value.Float64(), label})
	}
	return ticks
}

// ticksAcross returns ticks whose labels have room beside one another along a length.
func (s span) ticksAcross(length float64, percent bool) []tick {
	for most := int(length/40) + 2; ; most-- {
		ticks := s.ticks(most, percent)
		if len(ticks) < 2 || (s.share(ticks[1].value)-s.share(ticks[0].value))*length >= widestTick(ticks)+6 {
			return ticks
		}
		if most <= 2 {
			return ticks[:1]
		}
	}
}

// ticksDown returns ticks for an upright axis of a length.
func (s span) ticksDown(length float64, percent bool) []tick {
	return s.ticks(int(length/30)+2, percent)
}

func widestTick(ticks []tick) float64 {
	return tickText.Widest(lo.Map(ticks, func(t tick, _ int) string { return t.label })...)
}

// formatValue writes a value of a bar or a cell, without the noise of floating point.
func formatValue(v float64, percent bool) string {
	if math.IsNaN(v) {
		return ""
	}
	n := model.Float(v)
	switch {
	case percent && !n.IsInf():
		return document.FormatPercent(n)
	case math.Abs(v-math.Round(v)) < 1e-9*math.Abs(v):
		n = model.Float(math.Round(v))
	}
	return document.FormatNumber(n)
}

// leftRoom returns the width that leftAxis needs beside the data.
func leftRoom(ticks []tick, label []string) float64 {
	return min(widestTick(ticks), Width/4) + 4 + float64(len(label))*axisText.Leading() + 4
}

// leftAxis draws the grid lines of ticks, their labels, and the axis's label with its left edge at x.
func (p *Picture) leftAxis(area box, s scale, ticks []tick, x float64, label []string) {
	for _, t := range ticks {
		y := s.at(t.value)
		p.line(gridPen, point{area.left, y}, point{area.right, y})
		p.write(tickText, point{area.left - 4, y}, middleRight, tickText.Fit(t.label, Width/4))
	}
	p.writeUpright(axisText, point{x, area.centre().y}, middleLeft, label...)
}

// bottomRoom returns the height that bottomAxis needs below the data.
func bottomRoom(label []string) float64 {
	return 5 + tickText.Leading() + 2 + float64(len(label))*axisText.Leading()
}

// bottomAxis draws the grid lines of ticks, their labels and the axis's label. It drops a tick's
// label that would stand out more than overhang on either side.
func (p *Picture) bottomAxis(area box, s scale, ticks []tick, overhang float64, label []string) {
	for _, t := range ticks {
		x, half := s.at(t.value), tickText.Width(t.label)/2
		p.line(gridPen, point{x, area.top}, point{x, area.bottom})
		if x-half >= max(0, area.left-overhang) && x+half <= min(Width, area.right+overhang) {
			p.write(tickText, point{x, area.bottom + 5}, topCentre, t.label)
		}
	}
	p.write(axisText, point{area.centre().x, area.bottom + bottomRoom(nil)}, topCentre, label...)
}

// axisLabel wraps the label of an axis of a length.
func axisLabel(a document.Axis, length float64) []string {
	if a.Label == "" {
		return nil
	}
	return axisText.Lines(a.Label, length, 3)
}
