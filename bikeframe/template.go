package bikeframe

import (
	"slices"

	"github.com/ecofront/ecofront/data"
	"github.com/ecofront/ecofront/engine/model"
)

// Templates lays out tables, as [Tables] returns them, as the sheets of a workbook to be edited.
// The remarks stand above them, before those that explain the columns.
func Templates(tables []*data.Table, remarks ...string) []data.Template {
	templates := make([]data.Template, len(tables))
	for i, t := range tables {
		templates[i] = data.TableTemplate(t, slices.Concat(remarks, explanation(t))...)
		// The names stay in view while the resources are filled in, far to their right.
		templates[i].HeaderColumns = ownColumn(t, equipmentColumn) + 1
		if t.Name == demandName {
			writeQuantities(templates[i].Rows[1:], t)
		}
	}
	return templates
}

func explanation(t *data.Table) []string {
	switch {
	case t.Name == resourcesName:
		return []string{
			"What the steps use up. Price and CO2e are for one unit, and a frame adds amount × price to cost.",
			"A column of the resource's name in Processes says how much a frame uses at each step.",
			"Each further column of numbers, such as Water (l), is an impact and can be chosen as an objective.",
		}
	case t.Name == demandName:
		return []string{
			"Minimum is the least that a material delivers, and Today what it delivers now.",
			"Give each as a percentage of all frames, or as frames in a cell without the percent format.",
		}
	case ownColumn(t, equipmentColumn) >= 0:
		return []string{
			"One row for each way of doing a step. Today marks the one in use, and Installed counts the units owned.",
			"Capacity and fixed cost are for one unit: a worker, machine or contract.",
			"With a lifetime, the fixed cost is spread over its years, and capacity is for a year.",
			"Labour and consumables are for one batch. Time, and the resources to its right, are for one frame.",
			"Select a header to read more about its column.",
		}
	}
	return []string{
		"One row for each way of doing a step: by hand, by machine, or a row for each. Add steps and materials as you need.",
		"Capacity and fixed cost are for one worker or machine, labour and consumables for one batch, " +
			"and time for one frame.",
		"A further column of numbers for one frame, such as CO2e (kg), can be chosen as an objective.",
	}
}

// writeQuantities turns the texts of a Demand table back into the numbers that a spreadsheet can add up.
func writeQuantities(rows [][]data.Entry, t *data.Table) {
	for _, column := range quantityColumns {
		j := ownColumn(t, column)
		if j < 0 {
			continue
		}
		for i, row := range t.Rows {
			entry := data.Entry{Between: []model.Number{{}, model.Inf(1)}}
			switch q, fault := storedQuantity(column, row[j]); {
			case row[j].Blank:
			case fault != nil:
				entry.Value = row[j].Text
			case q.Share.Sign() != 0:
				entry.Value, entry.Format = q.Share, "0.0%"
			default:
				entry.Value = model.Int(int64(q.Frames))
			}
			rows[i][j] = entry
		}
	}
}
