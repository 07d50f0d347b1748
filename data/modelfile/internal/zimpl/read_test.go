package zimpl

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
)

// fewSteps stands in for the real limit, which takes seconds to reach.
const fewSteps = 100_000

func TestEndlessWorkIsRefused(t *testing.T) {
	for name, statement := range map[string]string{
		"time":    "param p := sum <i> in I: sum <j> in I: sum <k> in I: sum <l> in I: 1;",
		"tuples":  "set S[I*I] := I * I;",
		"strings": `param a := "ab"; set S := {<i> in I: prod <j> in {1}: sum <k,l> in I*I: a};`,
		"subsets": "set S[] := powerset(I);",
		"rows":    "subto c: forall <i,j> in I*I: forall <k,l> in I*I: x >= 1;",
	} {
		_, err := read(draft.Source{File: "m.zpl", Text: "set I := {1..30}; var x;\n" + statement}, fewSteps).Finish()
		if err == nil || !strings.HasPrefix(err.Error(), "m.zpl, line 2: expanding the model takes more than") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func FuzzZIMPL(f *testing.F) {
	paths, _ := filepath.Glob("../../testdata/*.zpl")
	numbers, _ := os.ReadFile("../../testdata/my_data.txt")
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		f.Add(string(text), string(numbers))
	}
	f.Add(`set P := {read "d" as "<1s,2n>" comment "#" fs "|"}; param t[P] := |1| |"a"| 2.5| default 1;
set N[<p,i> in P with not i > 2 or p != "b"] := proj(P, <2>) union {1 to 5 by 2} \ {3};
var x[<p,i> in P] integer >= -infinity <= max(sqrt(t[p,i]), 2^-1, card(N[p,i]) mod 2, ord(P,1,2));
maximize o: sum <p,i> in P: x[p,i] / 3;
subto c: forall <p,i> in P: if <i> in N[p,i] then 1 <= x[p,i] <= min <j> in N[p,i]: j and x[p,i] >= 0 end;`,
		`"a"|1 # c`)
	f.Add(`set I := {3..1}; set S[] := subsets(I, 1, 2), <9> permute(I); var x;
minimize o do min(<i> in indexset(S) with exists(S[i])) * x + ord(S[9], 2, max I);`, "")
	f.Fuzz(func(t *testing.T, text, content string) {
		open := func(name string) (string, string, error) { return name, content, nil }
		if m, err := read(draft.Source{File: "m.zpl", Text: text, Open: open}, fewSteps).Finish(); err == nil {
			if err := m.Validate(); err != nil {
				t.Fatal(err)
			}
		}
	})
}
