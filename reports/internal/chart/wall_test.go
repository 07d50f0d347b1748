package chart

import (
	"fmt"
	"strings"
	"testing"
)

func TestAWallKeepsItsNamesAndFitsAPage(t *testing.T) {
	for _, c := range []struct {
		columns, topics int
		name            string
	}{{2, 2, "low"}, {4, 12, "Maximum-Power-Tracker ohne Trafo"}, {6, 32, "rising slowly"},
		{6, 6, strings.Repeat("binding recycled content quotas ", 4) + "everywhere"}} {
		wall := Wall{Topics: several(c.topics, func(n int) string { return fmt.Sprint("Key factor ", n) })}
		wall.Columns = several(c.columns, func(n int) WallColumn {
			return WallColumn{Title: fmt.Sprint("Scenario ", 100*n), Figures: []string{"consistency 1,234"},
				Choices: several(c.topics, func(int) string { return c.name }), Own: make([]bool, c.topics)}
		})
		p := New(wall)
		var written strings.Builder
		for _, text := range p.texts {
			written.WriteString(strings.ReplaceAll(text.line, " ", ""))
		}
		if got := strings.Count(written.String(), strings.ReplaceAll(c.name, " ", "")); got != c.columns*c.topics ||
			p.Height > tallest+2 || layoutFault(p) != "" {
			t.Errorf("%v: %d names in a height of %v; %s", c, got, p.Height, layoutFault(p))
		}
	}
}
