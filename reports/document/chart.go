package document

// Chart describes a picture. The renderer chooses its size, ticks and colours.
type Chart struct {
	// Name is the stem of the picture's file, such as "cost-by-kind".
	Name  string
	Title string
	// Caption says in a sentence or two how to read the picture.
	Caption string
	Plot    Plot
}

// Plot is a Scatter, Bars, HeatMap or Morphology, each as a value.
type Plot interface{ plot() }

// Axis describes a scale of numbers.
type Axis struct {
	// Label includes the unit.
	Label string
	// Percent shows 0.25 as 25 %.
	Percent bool
}

// Scatter draws series of points in a plane.
type Scatter struct {
	X, Y   Axis
	Series []Series
	// Map says that only distances have a meaning: both axes get one scale and no ticks.
	Map bool
	// Ordered says that the series follow one another, and colours them from dark to light.
	Ordered bool
}

// Series is a group of marks with one look. The nth series that takes a colour takes the nth.
type Series struct {
	// Name stands in the legend, unless it is empty.
	Name  string
	Style Style
	Marks []Mark
}

// Mark is a place in a chart.
type Mark struct {
	X, Y float64
	// Z is the height in a view of three dimensions. A Scatter ignores it.
	Z float64
	// Label is written beside the mark, which is also ringed. Label only a few marks.
	Label string
	// Open makes an end of Segments hollow.
	Open bool
}

// Style says how a series is drawn.
type Style uint8

// The styles. Only Markers, Curve, Steps, Line, Whiskers and Segments take a colour.
const (
	// Markers have a colour and a shape of their own.
	Markers Style = iota
	// Curve joins coloured markers by a line.
	Curve
	// Steps joins coloured markers by a staircase: across first, then up or down.
	Steps
	// Backdrop draws faint dots behind the other series.
	Backdrop
	// Staircase is the line of Steps in grey, without markers.
	Staircase
	// Dashed joins the marks by a dashed line, without markers.
	Dashed
	// Arrows draws an arrow from each mark of even index to the next one.
	Arrows
	// Boxes draws a rectangle between each mark of even index and the next one.
	Boxes
	// Labels only rings and labels its marks.
	Labels
	// Line joins the marks by a coloured line, with markers at its ends only.
	Line
	// Whiskers draws a coloured marker at the first mark, and a line from there to each of the others.
	Whiskers
	// Segments draws a coloured line between each mark of even index and the next one, and marks its ends.
	Segments
)

// Bars draws a bar for each category, with the series stacked. Values may be negative.
type Bars struct {
	Categories []Label
	// CategoryLabel says what the categories are, as in "Plan".
	CategoryLabel string
	Value         Axis
	Series        []BarSeries
	// Horizontal lists the categories downwards, which suits long names, and writes each bar's
	// total at its end. Up to about 60 fit on a page. Upright bars may number thousands.
	Horizontal bool
}

// BarSeries has a value for each category.
type BarSeries struct {
	// Name stands in the legend, unless it is empty.
	Name   string
	Values []float64
}

// Label names a row, column or category. Neighbours with the same Group are set off together
// under its name.
type Label struct {
	Group, Name string
}

// HeatMap colours a grid. Names and values are written wherever they have room.
type HeatMap struct {
	Rows, Columns []Label
	// ColumnLabel says what the columns are, as in "Plan".
	ColumnLabel string
	// Values[row][column] is NaN for an empty cell.
	Values [][]float64
	// Value describes the colour scale.
	Value Axis
	// Covers lists further values that the scale must reach, so that several maps can share one.
	Covers []float64
	// Levels, if set, makes each value an index into these names, as in a presence grid with
	// "manual" and "automatic". Each level has a colour and a place in the legend.
	Levels []string
	// Diverging runs the scale from red for bad through white to blue for good. Otherwise it runs
	// from white to blue.
	Diverging bool
}

// Morphology is a morphological box: a row of options for each factor, with paths through them.
type Morphology struct {
	Factors []Factor
	Paths   []Path
}

// Factor is a row of a morphological box.
type Factor struct {
	Name    string
	Options []string
}

// Path picks, for each factor, the index of an option.
type Path struct {
	Name    string
	Options []int
}

func (Scatter) plot()    {}
func (Bars) plot()       {}
func (HeatMap) plot()    {}
func (Morphology) plot() {}
