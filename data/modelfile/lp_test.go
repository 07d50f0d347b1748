package modelfile

import (
	"strings"
	"testing"
)

func TestLP(t *testing.T) {
	text := sample(t, "mix.lp")
	lp := func(pairs ...string) string { return edit(text, pairs...) }
	row := func(line string) string { return lp("r3: x2 + x3 = 3", line) }
	before := func(section string) string { return lp("End", section+"\nEnd") }
	checkReadings(t, "m.lp", []reading{
		{
			name:  "negative weight",
			text:  lp("obj2: Priority=1 Weight=1", "obj2: Priority=1 Weight=-1"),
			lines: []string{"max obj1: 3 x1, -0.5 x2; 0", "min obj2: -1 x1, 4 x2, 1 x3; 0"},
		},
		{name: "priorities", text: lp("Priority=1", "Priority=2"), lines: mixLines(""),
			warning: "priorities and weights are not applied"},
		{name: "no attributes", text: strings.ReplaceAll(text, "Priority=1 Weight=1 AbsTol=1e-06 RelTol=0", ""),
			lines: mixLines("")},
		{
			name: "a section for each sense", text: "min\n a: x + 2\nMAXIMISE\n 3x - 1e1y\ns.t.\n x + y >= 1\nend",
			lines: []string{"min a: 1 x; 2", "max obj2: 3 x, -10 y; 0", "R1: 1 x, 1 y in 1..inf"},
		},
		{name: "comments and wrapping", text: lp("2 x1 + 1.5 x2 <=", "2 \\ End\n x1 +\n1.5 x2\n=<"), lines: mixLines("")},
		{
			name: "no spaces", text: lp("r2: x1 - x3 >= -2", "r2:x1-x3>-2"), lines: mixLines(""),
			warning: `line 8: "x1-x3" is read as several`,
		},
		{
			name: "no spaces anywhere", text: "min\n a: 3 x-y\nst\n x+y >= -1\n -x+1e-1 y[a-b] <= 2\nend",
			lines: []string{"min a: 3 x, -1 y; 0"},
		},
		{name: "a sign before a word", text: lp("x1 - x3", "x1 -x3"), lines: mixLines("")},
		{
			name: "digit first", text: lp(" x1 x2\n", " x1 2nd\n"),
			faults: []string{"only in a file with Gurobi's header"},
		},
		{
			name: "two weights", text: lp("Weight=1", "Weight=1 weight=-1"),
			faults: []string{"line 2: the objective has a second weight"},
		},
		{
			name: "two bounds", text: lp("x3 free", "x3 free\n x3 <= 9\n x1 <= 3"),
			lines:   []string{"int x1 0..3", "real x3 -inf..9"},
			warning: "line 15: a second bound replaces the first (x1)",
		},
		{name: "typeset signs", text: lp("x1 - x3 >= -2", "x1 − x3 ≥ −2"), lines: mixLines("")},
		{name: "empty sections", text: before("Semi-Continuous\nSOS\nbin"), lines: mixLines("")},
		{name: "lazy rows", text: lp(" r3:", "Lazy Constraints 2\n r3:"), lines: mixLines("")},
		{name: "indexed names", text: row("flow-1: x[0,1] + 2 y[a-b,c d] - z(1_2) = 3"),
			lines: []string{"flow-1: 1 x[0,1], 2 y[a-b,c d], -1 z(1_2) in 3..3"}},
		{name: "a tuple as a name", text: row("r3: 2 (1,2)#0 = 3"), lines: []string{"r3: 2 (1,2)#0 in 3..3"}},
		{name: "range", text: row("r3: -1 <= x2 + x3 + 1 <= 3"), lines: []string{"r3: 1 x2, 1 x3 in -2..2"}},
		{name: "repeated variable", text: row("r3: x2 + 2 * x3 - - x2 = 3"), lines: []string{"r3: 2 x2, 2 x3 in 3..3"}},
		{name: "empty row", text: row("r3: >= 3"), lines: []string{"r3:  in 3..inf"}},
		{
			name: "keywords as names", text: "Minimize\n gen + bin\nSubject To\n max: gen + end >= 1\n gen - bin <= 2\n" +
				"Bounds\n gen <= 4\nGenerals\n bin gen\n end\nEnd",
			lines: []string{"max: 1 gen, 1 end in 1..inf", "R2: 1 gen, -1 bin in -inf..2", "int gen 0..4", "int bin 0..inf",
				"int end 0..inf"},
		},
		{name: "constant before a header", text: lp("+ x3\n", "+ x3 + 7\n"),
			lines: []string{"max obj2: -1 x1, 4 x2, 1 x3; 7"}},
		{
			name: "Gurobi's constants", text: lp("3 x1", "- 7 Constant0 + 3 x1", "x2 + x3 = 3", "x2 + x3 + Constant0 = 3",
				"Bounds", "Bounds\n Constant0 = 1"),
			lines: []string{"max obj1: 3 x1, -0.5 x2; -7", "r3: 1 x2, 1 x3 in 2..2"},
		},
		{
			name: "bounds", text: lp("x3 free", "-INFINITY <= x3 <= +inf\n 2 <= x1", "-1 <= x2 <= 5", "x2 = 1"),
			lines: []string{"real x3 -inf..inf", "int x1 2..4", "int x2 1..1"},
		},
		{name: "binaries", text: lp("x1 <= 4", "x1 = 1", "Generals", "Binaries"),
			lines: []string{"int x1 1..1", "int x2 0..1"}},
		{name: "negative upper bound", text: lp("x3 free", "x3 <= -1"), lines: []string{"real x3 0..-1"},
			warning: "line 13: a negative upper bound"},
		{name: "misspelt declaration", text: lp(" x1 x2\n", " x1 x22\n"), lines: []string{"real x2 -1..5"},
			warning: "line 15: declared, but in no row or objective: x22"},
		{name: "quotient", text: row("r3: x2/2 = 3"), lines: []string{"real x2/2 0..inf"},
			warning: `line 9: "x2/2" is read as the name`},

		{
			name: "several faults", text: lp("12.5", "12,5", "x1 - x3", "x1 x3", "x1 <= 4", "x1 <= four"),
			faults: []string{`line 7: "12,5" is not a number`, `line 8: expected <=, >= or =, but found "x3"`,
				`line 11: expected a number, but found "four"`},
		},
		{name: "variable on the right", text: row("r3: x2 <= 3 + x3\n x1 >= 1"),
			faults: []string{"line 9: expected the end of the row"}},
		{name: "coefficient on the right", text: row("r3: x2 <= 3 x3"),
			faults: []string{"line 9: expected the end of the row"}},
		{name: "brackets", text: row("r3: 2 (x2 + x3) = 3"), faults: []string{"line 9: \"(x2\" has a bracket"}},
		{name: "no range", text: row("r3: 1 <= x2 >= 3"), faults: []string{"line 9: the two relations do not form a range"}},
		{name: "misspelt header", text: lp("Subject To", "Subjet To"),
			faults: []string{`line 6: expected +, -, the next objective or Subject To, but found "Subjet"`}},
		{name: "same objective twice", text: lp("obj2:", "obj1:"),
			faults: []string{`line 4: a second objective is named "obj1"`}},
		{name: "quadratic objective", text: lp("+ x3\n", "+ [ x3 ^ 2 ] / 2\n"),
			faults: []string{"line 5: not supported: quadratic terms"}},
		{name: "quadratic row", text: row("r3: [ x2 * x3 ] <= 3"),
			faults: []string{"line 9: not supported: quadratic terms"}},
		{name: "product", text: row("r3: x2*x3 <= 3"), faults: []string{"line 9: not supported: quadratic terms"}},
		{name: "indicator", text: row("r3: x1 = 1 -> x2 <= 3"),
			faults: []string{"line 9: not supported: indicator constraints"}},
		{name: "SOS", text: before("SOS\n s1: S1:: x1:1 x2:2"),
			faults: []string{"line 16: not supported: special ordered sets"}},
		{name: "semi-continuous", text: before("Semi-continuous\n x3"),
			faults: []string{"line 16: not supported: semi-continuous"}},
		{name: "general constraints", text: before("General Constraints\n g: x3 = MAX ( x1 , x2 )"),
			faults: []string{"line 16: not supported: general constraints"}},
		{name: "lp_solve", text: "max: 3x + 2y;\nc1: x + y <= 4;", faults: []string{"convert a file of lp_solve"}},
		{name: "no End", text: lp("End\n", ""), faults: []string{"line 15: the file ends without End"}},
	})
}

const gurobiLP = `\ Model works
\ LP format - for model browsing. Use MPS format to capture full model detail.
Maximize multi-objectives
  net-gain: Priority=0 Weight=1 AbsTol=1e-06 RelTol=0
   NAME + 2.5 y - 3 Constant0
  2nd: Priority=0 Weight=-1 AbsTol=1e-06 RelTol=0
   - 1e+06 NAME
Subject To
 cap-1: - y + 2 NAME >= -4
Lazy Constraints 1
 1r: NAME + y <= 9
Bounds
 -infinity <= NAME <= 7
 Constant0 = 1
Generals
 NAME
End
`

func TestGurobisNamesEndOnlyAtASpace(t *testing.T) {
	var readings []reading
	for _, name := range []string{
		"heat-pump", "3rd_line", "2030-31", "1e5x", "10kV", ".5in", "a+b", "a*b", "m^2", "a<b", "a=b", "a->b", `a\b`,
		"(1,2)", "x[New York,a-b]", "Weight", "max", "st", "bin", "End", "multi", "semi-finished", "Köln-Süd",
	} {
		readings = append(readings, reading{name: name, text: strings.ReplaceAll(gurobiLP, "NAME", name),
			lines: []string{
				"max net-gain: 1 " + name + ", 2.5 y; -3", "min 2nd: -1000000 " + name + "; 0",
				"cap-1: 2 " + name + ", -1 y in -4..inf", "1r: 1 " + name + ", 1 y in -inf..9",
				"int " + name + " -inf..7",
			}})
	}
	checkReadings(t, "m.lp", readings)
}

func TestGurobisFilesAfterEditing(t *testing.T) {
	lp := func(pairs ...string) string { return edit(strings.ReplaceAll(gurobiLP, "NAME", "x"), pairs...) }
	row := func(line string) string { return lp("1r: x + y <= 9", line) }
	checkReadings(t, "m.rlp", []reading{
		{
			name: "signs before numbers", text: row("1r:-x +2 y <=9\\ a remark"),
			lines: []string{"1r: -1 x, 2 y in -inf..9"},
		},
		{
			name: "terms without spaces", text: row("1r: 3x + x-y <= 9"),
			lines:   []string{"1r: 1 3x, 1 x-y in -inf..9"},
			warning: "line 11: the file has Gurobi's header, so each of these is one variable: 3x, x-y",
		},
		{
			name: "a constant", text: lp("+06 x", "+06 x + 4"), lines: []string{"min 2nd: -1000000 x; 4"},
			warning: "line 7: 4 is read as a constant",
		},
		{
			name:  "a remark in Windows-1251",
			text:  "\\ \xcc\xee\xe4\xe5\xeb\xfc \xe7\xe0\xe2\xee\xe4\xe0\n" + row("r: a-b <= 1"),
			lines: []string{"r: 1 a-b in -inf..1"},
		},
		{
			name: "the header further down", text: "min\n\\ LP format - for model browsing.\n 3 x-y\nst\nend",
			lines: []string{"min obj1: 3 x, -1 y; 0"},
		},
		{
			name:  "names that spell a header",
			text:  lp("x + y <= 9", "subject + to <= 9", "Generals\n", "Generals\n subject to\n"),
			lines: []string{"int subject 0..inf", "int to 0..inf"},
		},
		{
			name: "a typeset header", text: edit(row("r: a-b <= 1"), "t - f", "t – f", "Use MPS", ""),
			lines: []string{"r: 1 a-b in -inf..1"},
		},
		{
			name:  "fixed spaces in the header",
			text:  edit(row("r: a-b <= 1"), "LP format", "LP\u00a0format", "MPS format", "MPS\u00a0format"),
			lines: []string{"r: 1 a-b in -inf..1"},
		},
		{
			name:  "a code page in the header",
			text:  edit(row("r: a-b <= 1"), "browsing.", "\xcc\xee\xe4\xe5\xeb\xfc \xe7\xe0\xe2\xee\xe4\xe0"),
			lines: []string{"r: 1 a-b in -inf..1"},
		},
		{name: "an empty section", text: lp("End", "Semi-continuous\nEnd"), lines: []string{"int x -inf..7"}},

		{name: "no space at a relation", text: row("1r: x<=9"), faults: []string{"need spaces between them"}},
		{
			name: "a number as a name", text: row("1r: x + 2030 <= 9"),
			faults: []string{`line 11: Gurobi takes the number "2030" for a name`},
		},
		{
			name: "a sign first", text: row("1r: x + -z <= 9"),
			faults: []string{`line 11: the name "-z" begins with a sign`},
		},
		{
			name: "a sign first after a number", text: lp("2.5 y", "2.5 -z"),
			faults: []string{`line 5: the name "-z" begins with a sign`},
		},
		{
			name: "a colon in a name", text: lp("   x + 2.5", "   a:b + 2.5"),
			faults: []string{`line 5: the colon after "a"`},
		},
		{
			name: "quadratic", text: row("1r: [ x ^2 + x * y ] <= 9"),
			faults: []string{"line 11: not supported: quadratic terms"},
		},
		{name: "indicator", text: row("1r: x = 1 -> y <= 9"), faults: []string{"line 11: not supported: indicator"}},
	})
}
