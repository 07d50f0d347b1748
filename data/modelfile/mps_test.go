package modelfile

import (
	"strings"
	"testing"
)

func TestMPS(t *testing.T) {
	text := sample(t, "mix.mop")
	mop := func(pairs ...string) string { return edit(text, pairs...) }
	ranges := func(lines string) string { return mop("BOUNDS", "RANGES\n"+lines+"\nBOUNDS") }
	bound := func(line string) string { return mop(" FR BND x3", line) }
	checkReadings(t, "m.mop", []reading{
		{name: "sense on one line", text: mop("OBJSENSE\n    MAX", "OBJSENSE MAXIMIZE"), lines: mixLines("")},
		{name: "no sense", text: mop("OBJSENSE\n    MAX\n", ""), lines: []string{"min obj1: 3 x1, -0.5 x2; 0"}},
		{name: "all indented", text: "  " + strings.ReplaceAll(text, "\n", "\n  "), lines: mixLines("")},
		{name: "lower case and tabs", text: strings.ReplaceAll(strings.ToLower(text), " ", "\t"), lines: mixLines("")},
		{name: "comment in Windows-1251", text: "* \xcc\xee\xe4\xe5\xeb\xfc \xe7\xe0\xe2\xee\xe4\xe0\n" + text,
			lines: mixLines("")},
		{name: "comment in a field", text: mop("x3 r3 1", "x3 r3 1 $ a remark"), lines: mixLines("")},
		{name: "other spellings of numbers", text: mop("12.5", "1.25D+1", "-0.5", "−.5"), lines: mixLines("")},
		{name: "column in two runs", text: mop("    x1 r1 2 r2 1\n", "", "    x3 r3 1", " x3 r3 1\n x1 r1 2 r2 1"),
			lines: mixLines("")},
		{name: "no set names", text: mop("RHS r1", "r1", "RHS r3", "r3", "UP BND x1", "UP x1", "FR BND", "FR"),
			lines: mixLines("")},
		{name: "lazy rows", text: mop(" G r2", "LAZYCONS\n G r2", " E r3", "LAZYCONS 2\n E r3"), lines: mixLines("")},
		{name: "constant", text: mop("RHS r3 3", "RHS r3 3 obj1 25"), lines: []string{"max obj1: 3 x1, -0.5 x2; -25"}},
		{
			name: "negative weight", text: mop("N obj1", "N obj1 0 1 0 0", "N obj2", "N obj2 0 -1 1e-6 0"),
			lines: []string{"max obj1: 3 x1, -0.5 x2; 0", "min obj2: -1 x1, 4 x2, 1 x3; 0"},
		},
		{
			name: "priorities", text: mop("N obj1", "N obj1 2 3 0 0", "N obj2", "N obj2 1 1 0 0"),
			lines: mixLines(""), warning: "priorities and weights are not applied",
		},
		{name: "OBJNAME selects nothing", text: mop("ROWS", "OBJNAME obj2\nROWS"), lines: mixLines("")},
		{
			name: "ranges", text: ranges(" R r1 -2 r2 -3\n R r3 4"),
			lines: []string{"r1: 2 x1, 1.5 x2 in 10.5..12.5", "r2: 1 x1, -1 x3 in -2..1", "r3: 1 x2, 1 x3 in 3..7"},
		},
		{name: "negative range on an equation", text: ranges(" R r3 -4"), lines: []string{"r3: 1 x2, 1 x3 in -1..3"}},
		{name: "one bound said twice", text: bound(" BV BND x3\n UP BND x3 1"), lines: []string{"int x3 0..1"}},
		{name: "Gurobi's fixed binary", text: bound(" FX BND x3 1\n BV BND x3"), lines: []string{"int x3 1..1"}},
		{name: "a binary, then fixed", text: bound(" BV BND x3\n UP BND x3 0"), lines: []string{"int x3 0..0"}},
		{name: "LI", text: bound(" LI BND x3 2"), lines: []string{"int x3 2..inf"}},
		{name: "UI", text: bound(" UI BND x3 2"), lines: []string{"int x3 0..2"}},
		{name: "BV", text: bound(" BV BND x3 1"), lines: []string{"int x3 0..1"}},
		{name: "FX", text: bound(" FX BND x3 2.5"), lines: []string{"real x3 2.5..2.5"}},
		{name: "MI", text: bound(" MI BND x3\n UP BND x3 -1"), lines: []string{"real x3 -inf..-1"}},
		{name: "infinities", text: bound(" LO BND x3 -1e30\n UP BND x3 +Inf"), lines: []string{"real x3 -inf..inf"}},
		{name: "lone negative UP", text: bound(" UP BND x3 -1"), lines: []string{"real x3 -inf..-1"},
			warning: "line 27: columns with a negative upper"},
		{name: "negative UP before LO", text: bound(" UP BND x3 -1\n LO BND x3 -4"), lines: []string{"real x3 -4..-1"}},
		{name: "marked, no bound", text: mop(" UP BND x1 4\n", ""), lines: []string{"int x1 0..1"},
			warning: "line 13: integer columns with no bound are read as binary (x1)"},
		{name: "marked, lower bound", text: mop("UP BND x1 4", "LO BND x1 0"), lines: []string{"int x1 0..inf"}},

		{
			name: "several faults", text: mop("r1 1.5", "r1 1,5", "x3 r3", "x3 rr3", "UP BND x2", "UP BND y2"),
			faults: []string{`line 16: "1,5" is not a number; write a decimal point`,
				`line 19: unknown row "rr3"; did you mean "r3"?`, `line 26: unknown column "y2"`},
		},
		{name: "entry twice", text: mop("x3 r3 1", "x3 r3 1 r2 5"),
			faults: []string{`line 19: column "x3" has a second value in row "r2"`}},
		{
			name: "upper bound twice", text: bound(" UI BND x1 5"),
			faults: []string{`line 27: column "x1" has a second value for its upper`},
		},
		{
			name: "lower bound twice", text: bound(" MI BND x2"),
			faults: []string{`line 27: column "x2" has a second value for its lower`},
		},
		{
			name: "a wide binary", text: bound(" BV BND x1"),
			faults: []string{`line 27: column "x1" has a second value for its upper`},
		},
		{
			name: "fixed and bounded", text: bound(" FX BND x1 2"),
			faults: []string{`line 27: column "x1" has a second value for its upper`},
		},
		{
			name: "right side twice", text: mop("RHS r3 3", "RHS r3 3 r3 4"),
			faults: []string{`line 22: row "r3" has a second right-hand side`},
		},
		{name: "range twice", text: ranges(" R r1 1 r1 2"), faults: []string{`line 24: row "r1" has a second range`}},
		{
			name: "OBJNAME twice", text: mop("ROWS", "OBJNAME\n obj1\n obj2\nROWS"),
			faults: []string{"line 7: OBJNAME has a second value"},
		},
		{name: "row twice", text: mop(" E r3", " E r3\n L r1"), faults: []string{`line 11: a second row is named "r1"`}},
		{name: "two sets", text: mop("RHS r3", "RHS2 r3"), faults: []string{"line 22: RHS has a second set"}},
		{name: "two senses", text: mop("MAX", "MAX\n MIN"), faults: []string{"line 5: OBJSENSE has a second value"}},
		{name: "misspelt section", text: mop("BOUNDS", "BOUDNS"),
			faults: []string{`line 23: unknown section "BOUDNS"; did you mean "BOUNDS"?`}},
		{name: "bound without value", text: mop("UP BND x1 4", "UP BND x1"), faults: []string{"line 24: a bound needs"}},
		{name: "impossible infinity", text: bound(" LO BND x3 1e30"),
			faults: []string{`line 27: "x3" must be at least infinity`}},
		{name: "range on an objective", text: ranges(" R obj1 1"), faults: []string{`line 24: objective "obj1" has a range`}},
		{name: "quadratic", text: mop("ENDATA", "QUADOBJ\n x1 x1 2\nENDATA"),
			faults: []string{"line 28: not supported: quadratic terms (section QUADOBJ)"}},
		{name: "quadratic row", text: mop("ENDATA", "QCMATRIX r1\n x1 x1 2\nENDATA"),
			faults: []string{"line 28: not supported: quadratic constraints"}},
		{name: "SOS", text: mop("ENDATA", "SOS\n S1 SOS s\n x1 1\nENDATA"),
			faults: []string{"line 28: not supported: special ordered sets"}},
		{name: "SOS marker", text: mop("'INTEND'", "'SOSORG'"),
			faults: []string{"line 17: not supported: special ordered sets"}},
		{name: "indicator", text: mop("ENDATA", "INDICATORS\n IF r1 x1 1\nENDATA"),
			faults: []string{"line 28: not supported: indicator"}},
		{name: "semi-continuous", text: bound(" SC BND x3 4"), faults: []string{"line 27: not supported: semi-continuous"}},
		{name: "two models", text: text + text, faults: []string{"line 30: the file goes on after ENDATA"}},
		{name: "no ENDATA", text: mop("ENDATA\n", ""), faults: []string{"line 27: the file ends without ENDATA"}},
	})
	fixed := sample(t, "mix.mps")
	checkReadings(t, "m.mps", []reading{
		{
			name: "spaces in names", text: strings.NewReplacer("x1 ", "x 1", "r3 ", "r 3", "r3\n", "r 3\n").Replace(fixed),
			lines: []string{"int x 1 0..4", "r 3: 1 x2, 1 x3 in 3..3"},
		},
		{name: "fault in a fixed file", text: edit(fixed, "12.5", "12,5"),
			faults: []string{`line 20: "12,5" is not a number`}},
		{
			name: "OBJNAME", text: mop("ROWS", "OBJNAME\n obj2\nROWS"),
			lines: []string{"max obj2: -1 x1, 4 x2, 1 x3; 0"}, warning: "line 6: OBJNAME makes obj2 the only objective",
		},
	})
}

func TestMPSCommentsOnTheSense(t *testing.T) {
	stated := sample(t, "mix.mop")
	bare := edit(stated, "OBJSENSE\n    MAX\n", "")
	minimised, maximised := []string{"min obj1: 3 x1, -0.5 x2; 0"}, mixLines("")
	const cplex, cyrillic = "* ENCODING=ISO-8859-1\n", "* \xcc\xee\xe4\xe5\xeb\xfc \xe7\xe0\xe2\xee\xe4\xe0\n"
	for _, file := range []string{"m.mps", "m.rew"} {
		checkReadings(t, file, []reading{
			{
				name: "PuLP maximises", text: "*SENSE:Maximize\n" + bare, lines: maximised,
				warning: "line 1: the model is maximised",
			},
			{name: "PuLP minimises", text: "*SENSE:Minimize\n" + bare, lines: minimised},
			{
				name: "beside an unknown code page", text: cyrillic + "*SENSE:Maximize\n" + bare, lines: maximised,
				warning: "line 2",
			},
			{name: "both agree", text: "*SENSE:Maximize\n" + stated, lines: maximised},
			{
				name: "OBJSENSE counts", text: "*SENSE:Minimize\n" + stated, lines: maximised,
				warning: "contradicts OBJSENSE",
			},
			{
				name: "two comments", text: "*SENSE:Minimize\n*SENSE:Maximize\n" + bare,
				faults: []string{"line 2: a second *SENSE:"},
			},
			{name: "a remark", text: "* sense: max\n" + bare, lines: minimised},
			{name: "CPLEX", text: cplex + bare, lines: minimised, warning: "line 1: the model is minimised, but CPLEX"},
			{name: "CPLEX with a sense", text: cplex + edit(stated, "MAX", "MIN"), lines: minimised},
		})
	}
}

func TestReadingStopsAfterManyFaults(t *testing.T) {
	_, err := Read(save(t, t.TempDir(), "m.mop", "ROWS\n"+strings.Repeat(" X r\n", 1000)))
	if lines := strings.Split(err.Error(), "\n"); len(lines) != 51 ||
		!strings.Contains(lines[50], "reading stopped here") {
		t.Errorf("%d faults, the last: %s", len(lines), lines[len(lines)-1])
	}
}
