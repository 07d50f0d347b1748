package compose

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/samber/lo"

	"github.com/ecofront/ecofront/reports/document"
	"github.com/ecofront/ecofront/reports/internal/chart"
	"github.com/ecofront/ecofront/reports/result"
)

func TestLongNamesContinueAWallAndLatePicksAreListed(t *testing.T) {
	const topics = 20
	c := caseOf("+score", lo.Times(100, func(n int) string { return fmt.Sprint(1000 - n) })...)
	c.Distinct = &result.Distinct{Asked: 6, Points: []int{1, 2, 3, 4, 5, 97}, Apart: 1, Exact: true}
	for n := range c.Points {
		c.Points[n].Decisions = lo.Times(topics, func(topic int) result.Decision {
			return result.Decision{Topic: fmt.Sprint("factor ", topic), Choice: strings.Repeat("recycled content ", 6)}
		})
	}
	rows, listed := 0, false
	for _, block := range allBlocks(composed(t, c)) {
		switch block := block.(type) {
		case document.Chart:
			if wall, ok := block.Plot.(chart.Wall); ok && !wall.TooTall() {
				rows += len(wall.Topics)
			}
		case document.Table:
			listed = listed || strings.Contains(block.Title, "in bold") &&
				slices.ContainsFunc(block.Rows, func(row []document.Cell) bool { return row[0].String() == "97" })
		}
	}
	if rows != topics || !listed {
		t.Errorf("%d topics are on walls that fit a page; the last pick is in the table: %v", rows, listed)
	}
}
