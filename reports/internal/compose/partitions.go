package compose

import (
	"github.com/samber/lo"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/choice"
	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/chart"
	"github.com/ecofront/ecofront/reports/internal/report"
)

// partitionSection has no blocks where the result does not classify the points.
func (f *front) partitionSection() document.Section {
	s := document.Section{Title: "The shape of the front"}
	if len(f.Objectives) > 1 && len(f.Points) > 1 {
		s.Blocks = blocks(filled(f.supportSection(), f.polySection(), f.rangeSection()))
	}
	return s
}

// class is a part of a partition, with what it means for one point, for several and for none.
type class struct {
	name            string
	one, many, none string
}

// The two classes that are most often there come first, and so get the most distinct colours.
var supportClasses = []class{
	{string(engine.Extreme), "it wins alone under some weights", "each wins alone under some weights", ""},
	{string(engine.Unsupported), "no weights make it win, although nothing beats it",
		"no weights make them win, although nothing beats them",
		"None is unsupported, that is, out of reach of all weights."},
	{string(engine.Supported), "at best it ties with others for first place",
		"at best they tie with others for first place",
		"None is merely supported, that is, at best tied for first place."},
}

var polyClasses = []class{
	{string(engine.Poly), "it stays unbeaten if a suitable objective is ignored",
		"each stays unbeaten if a suitable objective is ignored", ""},
	{string(engine.Mono), "it is beaten as soon as any objective is ignored",
		"they are beaten as soon as any objective is ignored, so they are true compromises",
		"None is mono, that is, beaten as soon as any objective is ignored."},
}

func supportOf(p report.Point) string   { return string(p.Support) }
func partitionOf(p report.Point) string { return string(p.Partition) }

// census counts and explains each class, and reports whether the points fall into more than one.
func (f *front) census(classes []class, classOf func(report.Point) string) (list document.List, mixed bool) {
	sizes := lo.CountValuesBy(f.Points, classOf)
	for _, c := range classes {
		switch size := sizes[c.name]; {
		case size == len(f.Points):
			list = append(list, f.say("%s are %s: %s.", f.allOf(size), c.name, c.many))
		case size > 0:
			list = append(list,
				f.say("%s %s %s: %s.", f.noun.Count(size), agree(size, "is", "are"), c.name, agree(size, c.one, c.many)))
		case f.whole():
			list = append(list, c.none)
		}
	}
	return list, len(sizes) > 1
}

func (f *front) classSeries(v view, classes []class, classOf func(report.Point) string) []document.Series {
	return mapped(classes, func(c class) document.Series {
		marks := f.marks(v, func(p report.Point) bool { return classOf(p) == c.name })
		return document.Series{Name: document.Capitalise(c.name) + " (" + count(len(marks)) + ")", Marks: marks}
	})
}

func (f *front) supportSection() document.Section {
	s := document.Section{Title: f.say("Which {plans} a weighted score can find")}
	if f.Points[0].Support == "" {
		return s
	}
	list, mixed := f.census(supportClasses, supportOf)
	s.Blocks = append(s.Blocks,
		document.Paragraph(
			f.say("A common way to choose is to give each objective a weight, add up a score and take the winner. "+
				"That finds only {plans} on the outer edge of the front, its convex hull.")), list)
	if len(f.Segments) > 0 {
		s.Blocks = append(s.Blocks, f.segmentSupport()...)
	} else if mixed {
		s.Blocks = append(s.Blocks, document.Chart{
			Name: "support", Title: f.say("Extreme, supported and unsupported {plans}"),
			Caption: f.say("Unsupported {plans} lie in hollows of the front. They can be good choices, which a weighted score "+
				"would overlook.") + f.pairsCaption(),
			Plot: f.pairs(func(v view) []document.Series {
				if len(f.Objectives) == 2 {
					return append(f.classSeries(v, supportClasses, supportOf), f.hull())
				}
				return f.classSeries(v, supportClasses, supportOf)
			}),
		})
	}
	// Along a ray some weights have no winner, and the ranges that weights refer to have no end.
	if !f.knowsHull() || len(f.Rays) > 0 || len(f.Objectives) > 3 {
		return s
	}
	if regions := f.regions(); len(f.Objectives) == 2 {
		s.Blocks = append(s.Blocks, f.weightTable(regions))
	} else {
		s.Blocks = append(s.Blocks, f.weightTriangle(regions))
	}
	return s
}

func (f *front) polySection() document.Section {
	s := document.Section{Title: f.say("Which {plans} need all the objectives")}
	if f.Points[0].Partition == "" {
		return s
	}
	list, mixed := f.census(polyClasses, partitionOf)
	s.Blocks = append(s.Blocks, document.Paragraph(f.say("Some {plans} would also be found by a study with one "+
		"objective fewer. Others appear only when all are considered together.")), list)
	boxes, caption := f.boxes()
	if !mixed && boxes == nil {
		return s
	}
	s.Blocks = append(s.Blocks, document.Chart{
		Name: "poly-mono", Title: f.say("Poly and mono {plans}"), Caption: caption + f.pairsCaption(),
		Plot: f.pairs(func(v view) []document.Series {
			series := f.classSeries(v, polyClasses, partitionOf)
			if len(f.Objectives) > 3 {
				return series
			}
			corners := document.Series{Name: "Boxes", Style: document.Boxes}
			for _, b := range boxes {
				corners.Marks = append(corners.Marks, v.mark(b.Best), v.mark(b.Worst))
			}
			return append(series, corners, f.staircase(v, ""))
		}),
	})
	return s
}

// boxes returns some boxes of three objectives, with the caption of their chart.
func (f *front) boxes() ([]choice.Box, string) {
	const mostBoxes = 6
	if len(f.Objectives) > 3 {
		return nil, f.say("Each panel shows all {plans} in two objectives.")
	}
	caption := f.say("Each staircase joins the {plans} that are unbeaten in its panel. A poly {plan} is unbeaten in at " +
		"least one panel, and a mono {plan} in none.")
	if f.saved.Subset == engine.PointsLexicographic {
		return nil, caption
	}
	boxes, ok := f.set.Boxes()
	if !ok || len(boxes) == 0 {
		return nil, caption
	}
	caption += f.say(" The poly {plans} span %s, outside which there can be no mono {plan}.",
		document.Noun{One: "box", Many: "boxes"}.Count(len(boxes)))
	if len(boxes) > mostBoxes {
		caption += " A sample of " + count(mostBoxes) + " is drawn."
	}
	return chart.Spread(boxes, mostBoxes), caption
}
