package report

import "github.com/ecofront/ecofront/reports/document"

// plot admits the plots below to document.Plot, which is sealed. Domains have no use for them.
type plot interface{ document.Plot }

// Panels sets scatter plots side by side, row after row, with one legend. A panel without series
// stays empty.
type Panels struct {
	plot
	Columns int
	Panels  []document.Scatter
	// Matrix says that the panels of a column share X and those of a row share Y.
	Matrix bool
}

// Parallel draws each point as a line across parallel axes, with the best values at the top.
type Parallel struct {
	plot
	Axes []document.Objective
	// Lines are drawn faintly, and Highlights in colour.
	Lines      [][]float64
	Highlights []document.BarSeries
}

// Space is an axonometric view of marks in three dimensions, with drop lines.
type Space struct {
	plot
	X, Y, Z document.Objective
	Series  []document.Series
}

// Triangle divides all mixtures of three weights into regions.
type Triangle struct {
	plot
	// Corners name what has all the weight at each corner.
	Corners [3]string
	Regions []Region
}

// Region is a convex polygon of a Triangle.
type Region struct {
	Label string
	// Vertices are weights that sum to 1, in order around the polygon.
	Vertices [][3]float64
	// Strong regions are coloured to stand out.
	Strong bool
}

// Abatement is a row of bars from 0 on, each as wide as what it saves and as high as its price.
type Abatement struct {
	plot
	X, Y document.Axis
	Bars []AbatementBar
	// Ceiling is the height at which higher bars are cut off, and drawn grey.
	Ceiling float64
	// Marks stand on the horizontal axis.
	Marks []document.Mark
}

// AbatementBar is a bar of an Abatement. Its Tag stands above it, and in a list with the rest.
type AbatementBar struct {
	Width, Height       float64
	Tag, Figures, Label string
}
