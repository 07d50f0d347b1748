package chart

import (
	"bytes"
	"encoding/binary"
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ecofront/ecofront/engine/model"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/typeset"
)

// TestMain makes the property tests repeatable. Flags on the command line still win.
func TestMain(m *testing.M) {
	if errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "30"),
		flag.Set("rapid.nofailfile", "true")) != nil {
		os.Exit(2)
	}
	m.Run()
}

// maker makes random plots, each with one length of names and one range of numbers.
type maker struct {
	*rand.Rand
	nameLength   int
	offset, size float64
}

func oneOf[T any](m maker, choices ...T) T { return choices[m.IntN(len(choices))] }

func several[T any](count int, one func(int) T) []T {
	all := make([]T, count)
	for i := range all {
		all[i] = one(i)
	}
	return all
}

func (m maker) name(n int) string {
	words := []rune(strings.Repeat("Dünnschicht-Solarzellen łЖ € CO₂ Pumpspeicherkraftwerk ", 2))
	return fmt.Sprint(string(words[:m.nameLength]), n)
}

func (m maker) value(int) float64 { return m.offset + m.size*float64(m.IntN(1000)) }

func (m maker) objective(n int) document.Objective {
	return document.Objective{Name: m.name(n), Unit: "EUR", Sense: oneOf(m, model.Min, model.Max)}
}

func (m maker) labels(count int) []document.Label {
	groupSize := oneOf(m, 0, 1, 4, 11)
	return several(count, func(n int) document.Label {
		if groupSize == 0 {
			return document.Label{Name: m.name(n)}
		}
		return document.Label{Group: m.name(n / groupSize), Name: m.name(n)}
	})
}

func (m maker) series() []document.Series {
	size := oneOf(m, 1, 2, 30, 400)
	return several(oneOf(m, 1, 3, 12), func(n int) document.Series {
		marks := several(size, func(int) document.Mark { return document.Mark{X: m.value(0), Y: m.value(0), Z: m.value(0)} })
		if n < 6 {
			marks[0].Label = m.name(n)
		}
		return document.Series{Name: m.name(n), Style: oneOf(m, document.Markers, document.Steps, document.Backdrop),
			Marks: marks}
	})
}

func (m maker) scatter(series []document.Series) document.Scatter {
	return document.Scatter{X: document.Axis{Label: m.name(1)}, Y: document.Axis{Label: m.name(2)}, Series: series}
}

func (m maker) barSeries(count, length int) []document.BarSeries {
	return several(count, func(n int) document.BarSeries {
		return document.BarSeries{Name: m.name(n), Values: several(length, m.value)}
	})
}

var makers = map[string]func(maker) document.Plot{
	"scatter": func(m maker) document.Plot {
		s := m.scatter(m.series())
		s.Map = m.IntN(4) == 0
		return s
	},
	"panels": func(m maker) document.Plot {
		size, series := oneOf(m, 2, 3, 5), m.series()
		return Panels{Columns: size, Matrix: size > 2, Panels: several(size*size, func(n int) document.Scatter {
			if n%size > n/size {
				return document.Scatter{}
			}
			return m.scatter(series[:min(len(series), 6)])
		})}
	},
	"bars": func(m maker) document.Plot {
		count := oneOf(m, 1, 3, 17, 60, 3000)
		return document.Bars{
			Categories: m.labels(count), CategoryLabel: "Plan", Value: document.Axis{Label: m.name(0)},
			Series: m.barSeries(oneOf(m, 1, 4), count), Horizontal: m.IntN(2) == 0,
		}
	},
	"heat map": func(m maker) document.Plot {
		rows, columns := oneOf(m, 1, 5, 46, 100), oneOf(m, 1, 12, 46, 500)
		return document.HeatMap{
			Rows: m.labels(rows), Columns: m.labels(columns), Value: document.Axis{Label: m.name(0)},
			Values: several(rows, func(int) []float64 { return several(columns, m.value) }),
		}
	},
	"morphology": func(m maker) document.Plot {
		factors, options := oneOf(m, 1, 8), oneOf(m, 1, 4, 11, 30)
		return document.Morphology{
			Factors: several(factors, func(n int) document.Factor {
				return document.Factor{Name: m.name(n), Options: several(options, m.name)}
			}),
			Paths: several(4, func(n int) document.Path {
				return document.Path{Name: m.name(n), Options: several(factors, func(int) int { return m.IntN(options) })}
			}),
		}
	},
	"parallel": func(m maker) document.Plot {
		axes := oneOf(m, 4, 10, 25)
		plot := Parallel{Axes: several(axes, m.objective), Highlights: m.barSeries(oneOf(m, 1, 6), axes)}
		for _, h := range plot.Highlights {
			plot.Lines = append(plot.Lines, h.Values)
		}
		return plot
	},
	"space": func(m maker) document.Plot {
		return Space{X: m.objective(1), Y: m.objective(2), Z: m.objective(3), Series: m.series()}
	},
	"triangle": func(m maker) document.Plot {
		count := oneOf(m, 1, 6, 80)
		return Triangle{Corners: [3]string(several(3, m.name)), Regions: several(count, func(n int) Region {
			from, to := float64(n)/float64(count), float64(n+1)/float64(count)
			return Region{Label: fmt.Sprint("Plan ", n), Strong: n < 6,
				Vertices: [][3]float64{{0, 0, 1}, {from, 1 - from, 0}, {to, 1 - to, 0}}}
		})}
	},
}

func TestNothingOverlapsOrLeavesThePicture(t *testing.T) {
	for kind, makePlot := range makers {
		t.Run(kind, func(t *testing.T) {
			rapid.Check(t, func(t *rapid.T) {
				// A plot has up to 50,000 values, too many to draw and shrink one by one.
				m := maker{Rand: rand.New(rand.NewPCG(rapid.Uint64Range(0, 999).Draw(t, "seed"), 0))}
				m.nameLength = rapid.SampledFrom([]int{0, 11, 60}).Draw(t, "name length")
				m.offset = rapid.SampledFrom([]float64{0, -500, 2.7e6}).Draw(t, "offset")
				m.size = rapid.SampledFrom([]float64{0, 0.001, 1, 1e4}).Draw(t, "size")
				if fault := layoutFault(New(makePlot(m))); fault != "" {
					t.Fatal(fault)
				}
			})
		})
	}
}

func layoutFault(p *Picture) string {
	frame := box{0, 0, Width, p.Height}.grown(1)
	for i, a := range p.texts {
		if !frame.holds(a.box) {
			return fmt.Sprintf("%q at %v leaves %v", a.line, a.box, frame)
		}
		if a.style.Size < 6 {
			return fmt.Sprintf("%q has %.1f points", a.line, a.style.Size)
		}
		for _, b := range p.texts[:i] {
			if a.box.grown(-0.3).overlaps(b.box) {
				return fmt.Sprintf("%q at %v overlaps %q at %v", a.line, a.box, b.line, b.box)
			}
		}
	}
	for _, s := range p.shapes {
		for _, at := range slices.Concat(s.outlines...) {
			if !frame.holds(around(at, 0, 0)) {
				return fmt.Sprintf("a shape at %v leaves %v", at, frame)
			}
		}
	}
	if len(p.shapes) == 0 {
		return "it is empty"
	}
	return ""
}

func TestTicksAreRoundAndHaveNoExponent(t *testing.T) {
	for _, c := range []struct {
		values  []float64
		percent bool
		want    string
	}{
		{[]float64{632084, 2793000}, false, "1,000,000 1,500,000 2,000,000 2,500,000"},
		{[]float64{0, 2}, false, "0 1 2"},
		{[]float64{-0.1, 0.31}, false, "-0.1 0.0 0.1 0.2 0.3"},
		{[]float64{1e15, 1e15 + 1000}, false, "1,000,000,000,000,000 1,000,000,000,000,500 1,000,000,000,001,000"},
		{[]float64{0, 1}, true, "0\u00a0% 50\u00a0% 100\u00a0%"},
	} {
		var s span
		for _, v := range c.values {
			s.add(v)
		}
		ticks := s.ticks(5, c.percent)
		if got := strings.Join(several(len(ticks), func(i int) string { return ticks[i].label }), " "); got != c.want {
			t.Errorf("%v has the ticks %s, want %s", c.values, got, c.want)
		}
	}
}

func TestEveryLabelOfAFrontFindsAPlace(t *testing.T) {
	marks := several(6, func(n int) document.Mark {
		return document.Mark{X: float64(n / 5), Y: float64(n % 2), Label: fmt.Sprint("Plan ", n, ": lowest cost")}
	})
	p := New(document.Scatter{Series: []document.Series{{Marks: marks}}})
	for _, m := range marks {
		if !slices.ContainsFunc(p.texts, func(t text) bool { return t.line == m.Label }) {
			t.Errorf("%q is missing", m.Label)
		}
	}
}

func TestACrowdedFactorKeepsItsNamesAndLetsPathsPass(t *testing.T) {
	options := several(11, func(n int) string {
		return fmt.Sprint("pulsweitenmodulierte Zentralwechselrichter mit Zwischenkreis ", n)
	})
	picked := []int{0, 5, 10}
	p := &Picture{Missing: typeset.Missing{}}
	boxes := p.optionRow(document.Factor{Name: "Inverter", Options: options}, 60, 0,
		func(i int) bool { return slices.Contains(picked, i) })
	for _, i := range picked {
		if boxes[i].top != 0 || math.Abs(boxes[i].bottom-p.Height) > 1e-9 {
			t.Errorf("a path through %v would pass behind another box", boxes[i])
		}
	}
	written := strings.Join(several(len(p.texts), func(i int) string { return p.texts[i].line }), " ")
	for _, option := range options {
		if !strings.Contains(written, option) {
			t.Errorf("%q is not whole in %q", option, written)
		}
	}
}

func TestAHeatMapOf40By28HasEveryNameInFullSize(t *testing.T) {
	m := maker{nameLength: 30}
	labels := several(40, func(n int) document.Label {
		return document.Label{Group: m.name(n / 6), Name: m.name(100 + n)}
	})
	p := New(document.HeatMap{Rows: labels, Columns: labels[:28], Values: [][]float64{{1}}, Covers: []float64{-3, 7}})
	sizes := map[string][]float64{}
	for _, text := range p.texts {
		sizes[text.line] = append(sizes[text.line], text.style.Size)
	}
	for _, label := range labels[:28] {
		if got := sizes[label.Name]; len(got) != 2 || slices.Min(got) < 7 {
			t.Errorf("%q is written in the sizes %v", label.Name, got)
		}
	}
	if sizes["-3"] == nil || sizes["7"] == nil {
		t.Error("the scale does not reach the values that it should cover")
	}
}

func TestACrowdKeepsItsOutlierAndStaysSmall(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	marks := several(100_000, func(int) document.Mark { return document.Mark{X: random.Float64(), Y: random.Float64()} })
	p := New(document.Scatter{Series: []document.Series{{Marks: append(marks, document.Mark{X: 2, Y: 2})}}})
	var specks [][]point
	for _, s := range p.shapes {
		if s.fill == colourOf(0) {
			specks = append(specks, s.outlines...)
		}
	}
	if len(specks) > len(marks)/20 {
		t.Errorf("%d points take %d polygons", len(marks), len(specks))
	}
	if !slices.ContainsFunc(specks, func(outline []point) bool { return outline[0].x > 0.9*Width }) {
		t.Error("the outlier is missing")
	}
}

var awkward = document.Chart{Title: "<script> & 漢", Caption: "Dünnschicht",
	Plot: document.Scatter{Series: []document.Series{
		{Name: "]]>\x00", Style: document.Curve,
			Marks: []document.Mark{{X: 1, Y: 1}, {X: math.Inf(1), Y: math.NaN(), Label: "far"}, {X: 2, Y: 3}}},
	}}}

func TestPNGHas200DotsAnInch(t *testing.T) {
	var file bytes.Buffer
	if err := NewSheet(awkward, "Study").WritePNG(&file); err != nil {
		t.Fatal(err)
	}
	_, resolution, _ := bytes.Cut(file.Bytes(), []byte("pHYs"))
	if got := binary.BigEndian.Uint32(resolution); got != 7874 {
		t.Errorf("it has %d dots a metre", got)
	}
	picture, err := png.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := picture.Bounds().Dx(), int(math.Round((Width+2*margin)/72*200)); got != want {
		t.Errorf("it is %d dots wide, want %d", got, want)
	}
}

func TestTextStaysTextInSVG(t *testing.T) {
	sheet := NewSheet(awkward, "Study")
	var file bytes.Buffer
	if err := sheet.WriteSVG(&file); err != nil {
		t.Fatal(err)
	}
	var texts []string
	for decoder := xml.NewDecoder(&file); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
	if !slices.Contains(texts, "<script> & □") || !slices.Contains(texts, "Dünnschicht") || !sheet.Missing()['漢'] {
		t.Errorf("it has the texts %q and lacks %v", texts, sheet.Missing())
	}
}

func TestAnSVGLeavesDirectionAndFontsToItsViewer(t *testing.T) {
	plot := document.Bars{Categories: []document.Label{{Name: "תנור"}, {Name: "漢\x00"}}}
	var sheet, alone strings.Builder
	if NewSheet(document.Chart{Plot: plot}, "").WriteSVG(&sheet) != nil || New(plot).WriteSVG(&alone) != nil {
		t.Fatal("an SVG was not written")
	}
	for _, want := range []string{">תנור<", "Liberation Sans,Arial"} {
		if !strings.Contains(sheet.String(), want) || !strings.Contains(alone.String(), want) {
			t.Errorf("an SVG lacks %s", want)
		}
	}
	if !strings.Contains(alone.String(), ">漢 <") {
		t.Error("the picture for a browser lacks a character")
	}
}
