package chart

import (
	"math"
	"slices"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/typeset"
)

// smallestText is the least size that can still be read in print.
const smallestText = 6.0

// shrunk returns the style at a size whose lines are no further apart than step, and whether
// that can be read.
func shrunk(style typeset.Style, step float64) (typeset.Style, bool) {
	style.Size = min(style.Size, style.Size*step/style.Leading())
	return style, style.Size >= smallestText
}

// narrowed makes a style a little smaller, where that helps the names to fit into width.
func narrowed(style typeset.Style, names []string, width float64) typeset.Style {
	style.Size = min(style.Size, max(smallestText+1, style.Size*width/style.Widest(names...)))
	return style
}

// group is a run of labels with one Group, up to but without index to.
type group struct {
	name     string
	from, to int
}

func groupsOf(labels []document.Label) []group {
	if !slices.ContainsFunc(labels, func(l document.Label) bool { return l.Group != "" }) {
		return nil
	}
	var groups []group
	for i, l := range labels {
		if i == 0 || l.Group != labels[i-1].Group {
			groups = append(groups, group{name: l.Group, from: i})
		}
		groups[len(groups)-1].to = i + 1
	}
	return groups
}

func namesOf(labels []document.Label) []string {
	return lo.Map(labels, func(l document.Label, _ int) string { return l.Name })
}

// Spread returns at most so many of all, at even steps, with the first and the last.
func Spread[T any](all []T, most int) []T {
	if len(all) <= most {
		return all
	}
	some := make([]T, most)
	for i := range some {
		some[i] = all[i*(len(all)-1)/(most-1)]
	}
	return some
}

// rowLabels names rows of one height, with their groups to the left.
type rowLabels struct {
	labels                []document.Label
	step                  float64
	style                 typeset.Style
	groupWidth, nameWidth float64
}

func newRowLabels(labels []document.Label, step, room float64) rowLabels {
	r := rowLabels{labels: labels, step: step}
	var legible bool
	r.style, legible = shrunk(nameText, step)
	groups := groupsOf(labels)
	for _, g := range groups {
		r.groupWidth = max(r.groupWidth, min(r.groupStyle(g).Width(g.name)+6, 0.42*room))
	}
	if !legible && groups == nil {
		r.style, legible = nameText, true // every so many rows get a name
	}
	if legible {
		if step < 2*r.style.Leading() {
			r.style = narrowed(r.style, namesOf(labels), room-r.groupWidth-5)
		}
		r.nameWidth = min(r.style.Widest(namesOf(labels)...)+5, room-r.groupWidth)
	}
	return r
}

func (r rowLabels) width() float64 { return r.groupWidth + r.nameWidth }

func (r rowLabels) groupStyle(g group) typeset.Style {
	style, _ := shrunk(groupText, min(float64(g.to-g.from)*r.step, max(r.style.Leading(), 8.5)))
	return style
}

// draw writes the labels from top downwards, and rules off the groups as far as right.
func (r rowLabels) draw(p *Picture, top, right float64) {
	for _, g := range groupsOf(r.labels) {
		y, height, style := top+float64(g.from)*r.step, float64(g.to-g.from)*r.step, r.groupStyle(g)
		if style.Size >= smallestText {
			p.write(style, point{0, y + height/2}, middleLeft,
				style.Lines(g.name, r.groupWidth-5, int(height/style.Leading()))...)
		}
		if g.from > 0 {
			p.line(pen{colour: faint, width: 0.5}, point{0, y}, point{right, y})
		}
	}
	every := int(math.Ceil(r.style.Leading()/r.step - 1e-9))
	for i := 0; i < len(r.labels) && r.nameWidth > 0; i += every {
		lines := r.style.Lines(r.labels[i].Name, r.nameWidth-5, int(r.step/r.style.Leading()))
		p.write(r.style, point{r.width() - 4, top + (float64(i)+0.5)*r.step}, middleRight, lines...)
	}
}

// columnLabels names the columns of an area below it, then their groups, then the whole axis. It
// moves the picture's cursor below them.
func (p *Picture) columnLabels(labels []document.Label, area box, title string) {
	step := area.width() / float64(len(labels))
	groups := groupsOf(labels)
	y := area.bottom + 5
	y += p.columnNames(namesOf(labels), point{area.left, y}, step, groups != nil)
	if groups != nil {
		y += p.columnGroups(groups, point{area.left, y + 2}, step) + 2
	}
	if title != "" {
		y += p.write(axisText, point{area.centre().x, y + 2}, topCentre, axisText.Fit(title, area.width())) + 2
	}
	p.Height = y
}

// longestUpright is the room for a name below a column.
const longestUpright = 175.0

// columnNames writes names level where they fit, and else upright. Of short names, which are
// numbers, it rather writes every so many. It returns the height taken.
func (p *Picture) columnNames(names []string, from point, step float64, grouped bool) float64 {
	style, height := nameText, 0.0
	at := func(i int) point { return from.plus((float64(i)+0.5)*step, 0) }
	widest := style.Widest(names...)
	if !slices.ContainsFunc(names, func(name string) bool { return !fitsLevel(style, name, step-2) }) {
		for i, name := range names {
			height = max(height, p.write(style, at(i), topCentre, style.Wrap(name, step-2)...))
		}
		return height
	}
	if widest < 26 && !grouped {
		for i := 0; i < len(names); i += int(math.Ceil((widest + 6) / step)) {
			if at(i).x+widest/2 <= Width {
				p.write(style, at(i), topCentre, names[i])
			}
		}
		return style.Leading()
	}
	style, legible := shrunk(style, step)
	if !legible {
		style = nameText // every so many columns get a name
	}
	style = narrowed(style, names, longestUpright)
	for i := 0; i < len(names); i += int(math.Ceil(style.Leading()/step - 1e-9)) {
		if lines := style.Lines(names[i], longestUpright, int(step/style.Leading())); at(i).x+style.Leading()/2 <= Width {
			p.writeUpright(style, at(i), topCentre, lines...)
			height = max(height, style.Widest(lines...))
		}
	}
	return height
}

func fitsLevel(style typeset.Style, text string, width float64) bool {
	return style.LongestWord(text) <= width && len(style.Wrap(text, width)) <= 3
}

// columnGroups brackets and names the groups, and returns the height taken.
func (p *Picture) columnGroups(groups []group, from point, step float64) float64 {
	style, height := groupText, 0.0
	style.Size = 6.5
	widthOf := func(g group) float64 { return float64(g.to-g.from)*step - 2 }
	level := !slices.ContainsFunc(groups, func(g group) bool { return !fitsLevel(style, g.name, widthOf(g)) })
	for _, g := range groups {
		left := from.plus(float64(g.from)*step+1, 0)
		p.line(axisPen, left, left.plus(widthOf(g), 0))
		at := left.plus(widthOf(g)/2, 2)
		if level {
			height = max(height, p.write(style, at, topCentre, style.Wrap(g.name, widthOf(g))...))
		} else if small, legible := shrunk(style, widthOf(g)+2); legible {
			lines := small.Lines(g.name, 70, int(widthOf(g)/small.Leading()))
			p.writeUpright(small, at, topCentre, lines...)
			height = max(height, small.Widest(lines...))
		}
	}
	return height + 2
}
