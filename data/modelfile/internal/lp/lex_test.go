package lp

import (
	"strings"
	"testing"
)

func TestTheDialectsEndANameDifferently(t *testing.T) {
	for gurobi, want := range map[bool]string{false: "c|3|x|-|y[a-b]|<|2e-1", true: "c|3x-y[a-b]|<|2e-1"} {
		l := lexer{text: "c: 3x-y[a-b] =< 2e-1 \\ remark", gurobi: gurobi}
		var texts []string
		for next := l.next(); next.kind != endOfFile; next = l.next() {
			texts = append(texts, next.text)
		}
		if got := strings.Join(texts, "|"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
