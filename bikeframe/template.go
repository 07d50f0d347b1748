package bikeframe

import (
	"slices"

	"github.com/ecofront/ecofront/data"
)

// Templates lays out tables, as [Tables] returns them, as the sheets of a workbook to be edited.
// The remarks stand above them, before those that explain the columns.
func Templates(tables []*data.Table, remarks ...string) []data.Template {
	templates := make([]data.Template, len(tables))
	for i, t := range tables {
		templates[i] = data.TableTemplate(t, slices.Concat(remarks, explanation(t))...)
	}
	return templates
}

func explanation(*data.Table) []string {
	return []string{
		"One row for each way of doing a step: by hand, by machine, or a row for each. Add steps and materials as you need.",
		"Capacity and fixed cost are for one worker or machine, labour and consumables for one batch, and time for one frame.",
		"A further column of numbers for one frame, such as CO2e (kg), can be chosen as an objective.",
	}
}
