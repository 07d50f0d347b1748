package result

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
)

const segmented = `{"format": 1, "cases": [{"name": "base", "status": "complete", "continuous": true,
"integers": ["site", "lines", "base"],
"objectives": [{"name": "gain", "sense": "max"}, {"name": "harm", "sense": "min"}],
"points": [{"id": 1, "values": [10, 10]}, {"id": 2, "values": [9, 7]},
  {"id": 3, "values": [7, 4], "solutions": [{"base": 1, "lines": 2}]}, {"id": 4, "values": [0, 0]}],
"segments": [
  {"from": [10, 10], "to": [9, 7], "solutions": [{"base": 1, "site": 1, "u": 4}, {"base": 1, "site": 1, "v": 2}]},
  {"from": [9, 7], "to": [7, 6], "to_open": true, "solutions": [{"base": 1, "site": 1}, {"base": 1, "site": 1}]},
  {"from": [6, 4], "to": [0, 0], "from_open": true, "solutions": [{"base": 1}, {"base": 1, "u": 1}]}]}]}`

func readCase(t *testing.T, text string) *Case {
	t.Helper()
	r, err := Read(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return &r.Cases[0]
}

func TestStretchesJoinTheSegmentsOfAChoice(t *testing.T) {
	var got bytes.Buffer
	for _, s := range readCase(t, segmented).Stretches() {
		fmt.Fprintln(&got, s.Name(), s.Taken, s.From, s.To, s.FromOpen, s.ToOpen, s.First, len(s.Segments))
	}
	want := "A [site] [10 10] [7 6] false true 0 2\nB [lines = 2] [7 4] [7 4] false false 2 0\n" +
		"C [no site no lines] [6 4] [0 0] true false 2 1\n"
	if got.String() != want {
		t.Errorf("got\n%swant\n%s", &got, want)
	}
	if name := (&Stretch{Choice: 27}).Name(); name != "AB" {
		t.Errorf("the 28th choice is %s", name)
	}
}

func TestAPlaceOnASegmentMixesItsEnds(t *testing.T) {
	c := readCase(t, segmented)
	p := c.Segments[0].At(c.Points[2].Values[1].Div(c.Points[0].Values[0]))
	if got := fmt.Sprint(p.Values, p.Solutions); got != "[9.6 8.8] [[{base 1} {site 1} {v 0.8} {u 2.4}]]" {
		t.Errorf("four tenths of the way is %s", got)
	}
	if n, _ := c.Balance(); n >= 0 {
		t.Errorf("the isolated point is nearest the ideal, not segment %d", n+1)
	}
	c.Points, c.Segments[0].To = []Point{c.Points[0], c.Points[3]}, c.Points[3].Values
	c.Segments = c.Segments[:1]
	if n, p := c.Balance(); n != 0 || fmt.Sprint(p.Values) != "[5 5]" {
		t.Errorf("the middle of a straight front is %v on segment %d", p.Values, n+1)
	}
}

func TestCornersThatWereSavedWithoutSegmentsAreNotTheWholeFront(t *testing.T) {
	old, _, _ := strings.Cut(strings.Replace(segmented, `"continuous"`, `"subset": "extreme", "continuous"`, 1), `,
"segments"`)
	if !readCase(t, old+"}]}").CornersOnly || readCase(t, segmented).CornersOnly {
		t.Error("only the case without segments has just corners")
	}
	if _, err := Read(strings.NewReader(strings.Replace(segmented, `"to": [9, 7]`, `"to": [9]`, 1))); err == nil {
		t.Error("a segment with one value for two objectives was read")
	}
}
