package modelfile

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const zimplSets = `set I := {1..3}; set P := {"steel", "bamboo"}; set A := {<1,2>, <1,3>, <2,3>};
param c[I] := <1> 5, <3> -1 default 2;
param t[P*I] := | 1, 2, 3 | |"steel"| 4, 5, 6 | |"bamboo"| 7, -8, 9 |;
set N[<i> in I] := {<j> in I with <i,j> in A};
var x[I] binary; var y;
`

func TestZIMPLExpressions(t *testing.T) {
	var readings []reading
	for expression, want := range map[string]string{
		"1 + 2 * 3 ^ 2 - -2 ** 2":                               "23",
		"2 ^ -2 + 1 / 3 * 3":                                    "1.25",
		"7 div 2 * 10 + -1 mod 5":                               "34",
		"abs(-2) + floor(-0.5) + ceil(.2) + round(2.5)":         "5",
		"sqrt(2.25) + sgn(-3) + length(\"a\" + \"bc\")":         "3.5",
		"min(4, 2, 3) + max(I) + max <i> in I: c[i]":            "10",
		"sum <i> in I: c[i] + 100":                              "106",
		"sum <i> in I with i != 2 do i * c[i]":                  "2",
		"sum <i> in I | i > 1 and c[i-1] > 2: 1":                "1",
		"sum <i> in I with not i == 1 or i == 2: i":             "5",
		"sum <i> in I: sum <i,j> in A: (10 * i + j)":            "48",
		"sum <1,j> in A: j":                                     "5",
		"sum <i> in {}: 1":                                      "0",
		"prod <i> in {2 to 8 by 3}: i":                          "80",
		"sum <i> in {3..1 by -1}: i + card({3..1})":             "9",
		"card({3 to 1}) + card({1 to 3 by -1})":                 "0",
		"sum <i> in {1..7 by -3}: i":                            "12",
		"sum <i> in {7..1 by 3}: i + ord({7..1}, 1, 1)":         "19",
		"card(I + {3, 4} inter {4, 5})":                         "1",
		"card(I - {1} inter {1, 2})":                            "1",
		"card(A inter I * {3})":                                 "2",
		"card(inter <i> in {1, 2}: N[i] * P)":                   "2",
		"card(union <i> in I: {i} inter {2}) + card({I})":       "4",
		"sum <i> in indexset(N): i":                             "6",
		"sum <i,j,k> in permute(I) with i < j: 10 * i * k":      "70",
		"min(<i> in I with i > 1) + 10 * max(<i> in I | i < 3)": "22",
		"min I + max I":                                         "4",
		"max <i> in {1..10}: i mod 5":                           "0",
		"if exists(<i> in I with c[i] < 0) then 1 else 2 end":   "1",
		"t['steel', 1]":                                         "4",
		"t[\"bamboo\", 2]":                                      "-8",
		"card(N[1]) * 10 + card(N[3])":                          "20",
		"card(I * P * I) + card(I - {2}) + card(I + {3, 4})":    "24",
		"card(I inter {2..9}) * 10 + card(I symdiff {3, 4})":    "23",
		"card(proj(A, <1>)) + ord(A, 3, 2)":                     "5",
		"sum <k> in {<i> in I: i * i}: k":                       "14",
		"card(union <i> in I: N[i])":                            "2",
		"if {1} <= I and I != {1} then 1 else 1 / 0 end":        "1",
		"card({1, \"1\", <1>})":                                 "2",
	} {
		readings = append(readings,
			reading{name: expression, text: zimplSets + "minimize o: " + expression + ";", lines: []string{"min o: ; " + want}})
	}
	checkReadings(t, "m.zpl", readings)
}

func TestZIMPLStatements(t *testing.T) {
	with := func(statements string) string { return zimplSets + statements + "\nminimize last: y;" }
	checkReadings(t, "m.zpl", []reading{
		{
			name: "objectives", text: with("maximize a: sum <i> in I: c[i] * x[i] + y; # a remark\nb: 2 * (y - 1) / 4;"),
			lines: []string{"max a: 5 x[1], 2 x[2], -1 x[3], 1 y; 0", "max b: 0.5 y; -0.5", "min last: 1 y; 0"},
		},
		{
			name:  "indexed bounds",
			text:  with("var z[<p,i> in P*I with i < 2] integer >= -t[p,i] <= if p == \"steel\" then infinity else 1 end;"),
			lines: []string{"int z[steel,1] -4..inf", "int z[bamboo,1] -7..1", "int x[1] 0..1", "real y 0..inf"},
		},
		{
			name:  "nested forall",
			text:  with("subto s: forall <i> in I: forall <j> in N[i] with j == 3 do x[i] + 1 <= x[j] - y;"),
			lines: []string{"s[1,3]: 1 x[1], -1 x[3], 1 y in -inf..-1", "s[2,3]: 1 x[2], -1 x[3], 1 y in -inf..-1"},
		},
		{
			name:  "if, and, range",
			text:  with("subto s: forall <i> in {1, 2}: if i == 1 then 4 >= x[i] + 1 >= 2 else x[i] == y and y >= 1 end;"),
			lines: []string{"s[1]: 1 x[1] in 1..3", "s_1[2]: 1 x[2], -1 y in 0..0", "s_2[2]: 1 y in 1..inf"},
		},
		{
			name: "subsets",
			text: with("set S[] := subsets(I, 2, 3);\n" +
				"subto s do forall <k> in indexset(S): sum <i> in S[k]: x[i] <= 1;"),
			lines: []string{
				"s[0]: 1 x[1], 1 x[2] in -inf..1", "s[2]: 1 x[2], 1 x[3] in -inf..1",
				"s[3]: 1 x[1], 1 x[2], 1 x[3] in -inf..1",
			},
		},
		{
			name: "powerset",
			text: with("set S[] := powerset(I);\n" +
				"subto s: y <= card(indexset(S)) + 10 * sum <k> in indexset(S): card(S[k]);"),
			lines: []string{"s: 1 y in -inf..128"},
		},
		{
			name:  "sets that make their own index",
			text:  with("set S[] := <\"a\"> {1}, <\"b\"> I;\nsubto s: forall <k> in indexset(S): y <= card(S[k]);"),
			lines: []string{"s[a]: 1 y in -inf..1", "s[b]: 1 y in -inf..3"},
		},
		{
			name:  "a falling range that misses its end",
			text:  with("subto s: y <= sum <k> in I: sum <i> in {10..1 by 4}: i;"),
			lines: []string{"s: 1 y in -inf..45"}, warning: "line 6: a falling range",
		},
		{
			name: "mod of a fraction", text: with("subto s: y <= 7.5 mod 2;"), lines: []string{"s: 1 y in -inf..1.5"},
			warning: "line 6: mod of a fraction",
		},
		{
			name: "unsorted tuples", text: with("subto s: y <= ord({<2,1>, <1,2>, <2,0>}, 2, 1);"),
			lines: []string{"s: 1 y in -inf..1"}, warning: "line 6: the tuples of a set are taken in the order",
		},
		{name: "an empty sum still counts", text: with("subto s: sum <j> in N[3]: x[j] == 1;"),
			lines: []string{"s:  in 1..1"}},
		{name: "listed sets",
			text:  with("set S[P] := <\"steel\"> {1, 2}, <\"bamboo\"> {3};\nsubto s: sum <i> in S[\"bamboo\"]: x[i] == 1;"),
			lines: []string{"s: 1 x[3] in 1..1"}},

		{
			name: "several faults, none for using a faulty name",
			text: with("param d := cc[1];\nsubto a: d * y <= 1;\nsubto b: x[4] <= 1;\nsubto e: y = 1;"),
			faults: []string{`line 6: unknown name "cc"; did you mean "c"?`, `line 8: unknown index "4"`,
				`line 9: "=" is no operator`},
		},
		{name: "no value", text: with("param d[I] := <1> 1;\nsubto a: y <= d[2];"),
			faults: []string{`line 7: "d[2]" has no value`}},
		{name: "two values", text: with("param d[I] := <1> 1, <1> 2;"),
			faults: []string{`line 6: "d[1]" is given two values`}},
		{name: "short row of a table", text: with("param d[I*I] := |1, 2|\n|1| 5 |;"),
			faults: []string{"line 7: the table has 2 columns, but this row has 1"}},
		{name: "no subto", text: with("a: y <= 1;"),
			faults: []string{`line 6: "a" is neither a constraint nor an objective`}},
		{name: "constraint after an objective", text: zimplSets + "minimize a: y;\nb: y <= 1;",
			faults: []string{"line 7: a condition depends on a variable"}},
		{name: "no semicolon", text: with("subto a: y <= 1\nsubto b: y >= 1/0;"),
			faults: []string{`line 7: expected ";", but found "subto"`, "line 7: division by zero"}},
		{name: "misspelt statement", text: with("parm d := 1;"),
			faults: []string{`line 6: no statement begins with "parm"; did you mean "param"?`}},
		{name: "strict", text: with("subto a: y < 1;"), faults: []string{"line 6: this is no linear constraint"}},
		{name: "product", text: with("subto a: x[1] * y <= 1;"), faults: []string{"line 6: not supported: quadratic terms"}},
		{name: "vif", text: with("subto a: vif x[1] == 1 then y <= 1 end;"), faults: []string{"line 6: not supported: vif"}},
		{name: "sos", text: with("sos s: type1: sum <i> in I: i * x[i];"), faults: []string{"line 6: not supported: sos"}},
		{name: "function", text: with("defnumb f(a) := a;"), faults: []string{"line 6: not supported: defnumb"}},
		{
			name: "too many orders", text: with("set S := permute({1..11});"),
			faults: []string{"line 6: the model has more than 2000000"},
		},
		{
			name: "indexset of a plain set", text: with("set S := indexset(I);"),
			faults: []string{"line 6: indexset needs"},
		},
		{
			name: "too large a subset", text: with("set S[] := subsets(I, 4);"),
			faults: []string{"line 6: a set of 3 has no subsets"},
		},
		{name: "two bounds", text: with("var z <= 1 <= 2;"), faults: []string{"line 6: z has a second <="}},
		{name: "attribute", text: with("subto a: y <= 1, scale;"),
			faults: []string{"line 6: not supported: attributes of constraints, such as scale"}},
		{name: "huge set", text: with("set S := {1..2000} * {1..2000};"),
			faults: []string{"line 6: the model has more than 2000000 elements in a set"}},
		{name: "huge number", text: with("param d := 9^9^9;"), faults: []string{"line 6: a number has grown"}},
		{name: "deep nesting", text: with("param d := " + strings.Repeat("(", 5000) + ";"),
			faults: []string{"line 6: the expression is nested more than 200 deep"}},
	})
}

func TestZIMPLSaysWhatItLeavesOut(t *testing.T) {
	var readings []reading
	for _, statement := range []string{
		`include "more.zpl"` + "\nsubto a: z <= 1;",
		"defstrg f(a) := \"b\";", "defbool f(a) := a > 1;", "defset f(a) := {a};",
		"defnumb f(a) := a; subto a: y <= f(1);", "do print I;", "do forall <i> in I do check i > 0;",
		"set S := argmin <i> in I: c[i];", "set S := argmax(2) <i> in I: c[i];", "set S := {<>};",
		"param d := 3!;", "param d := random(1, 2);", "param d := 2 * ln(2);",
		"param d := log(2);", "param d := exp(1);",
		"param d := atan(1);", `param d := substr("ab", 0, 1);`, "param d := min <i> in {}: i;",
		"subto a: abs(y) <= 1;", "subto a: sqrt(y) <= 1;", "subto a: vabs(x[1]) <= 1;", "subto a: y ^ 2 <= 1;",
		"subto a: sgnpow(y, 2) <= 1;", "subto a: if 1 < 2 then y <= 1, separate end;",
		"subto a: y <= 1, qubo and y >= 0;",
		`param d := read "d" as "<1n> 2n 3n";`, `param d := read "d" as "0n";`, `param d := read "d" as "1 2n";`,
	} {
		readings = append(readings, reading{
			name: statement, text: zimplSets + statement + "\nminimize o: y;",
			faults: []string{"line 6: not supported: "},
		})
	}
	checkReadings(t, "m.zpl", readings)
}

func TestZIMPLTemplatesMayHaveSpacesOrCommas(t *testing.T) {
	folder := t.TempDir()
	save(t, folder, "d.txt", "7 a 2\n")
	for _, template := range []string{"<3n,2s> 1n", "<3n 2s> 1n", "< 3n, 2s >1n", "<3n,2s>,1n", "<03n,2s> 1n"} {
		in := mustRead(t, save(t, folder, "m.zpl",
			`param c[{2} * {"a"}] := read "d.txt" as "`+template+`"; var x; minimize o: c[2,"a"] * x;`))
		if got := spell(in.Model)[0]; got != "min o: 7 x; 0" {
			t.Errorf("%s gives %s", template, got)
		}
	}
}

func TestZIMPLReadsDataFiles(t *testing.T) {
	folder := t.TempDir()
	save(t, folder, "parts.csv",
		"name;size;cost\r\n# a remark\r\n\"Rohr; d\xfcnn\" ; 1; 2.5 # another\r\n\r\nFelge;;4\r\n")
	in := mustRead(t, save(t, folder, "m.zpl", `
		set P := {read "parts.csv" as "<1s>" skip 1 comment "#"};
		param c[P] := read "parts.csv" as "<1s> 3n" match "[0-9]" comment "#";
		var x[P]; minimize o: sum <p> in P: c[p] * x[p];`))
	if got := spell(in.Model); !slices.Contains(got, "min o: 2.5 x[Rohr; dünn], 4 x[Felge]; 0") || len(in.Files) != 2 {
		t.Errorf("read %q from %v", got, in.Files)
	}
}

func TestZIMPLRefusesDataThatItCannotRead(t *testing.T) {
	outside := t.TempDir()
	private := save(t, outside, "private.txt", "1 2 3\n")
	folder := filepath.Join(outside, "model")
	if err := os.Mkdir(folder, 0o700); err != nil {
		t.Fatal(err)
	}
	save(t, folder, "long.txt", "1 2 3 4\n")
	save(t, folder, "text.txt", "1\n2 three\n")
	save(t, folder, "german.csv", "1,5;2\n")
	faults := map[string]string{
		"../private.txt": "outside the model's folder", `..\private.txt`: "outside the model's folder",
		private: "outside the model's folder",
		".":     "not an ordinary file", "lung.txt": `no such file; did you mean "long.txt"?`,
		"long.txt": "room for 3 values, but the file gives 4", "text.txt": `text.txt, line 2: "three" is not a number`,
		"german.csv": "german.csv, line 1: a comma in a number",
	}
	if os.Symlink(private, filepath.Join(folder, "link.txt")) == nil { // Windows may not allow links
		faults["link.txt"] = "cannot be reached inside the model's folder"
	}
	for name, fault := range faults {
		_, err := Read(save(t, folder, "m.zpl", `param c[{1..3}] := read "`+name+`" as "n+"; var x; minimize o: c[1] * x;`))
		checkFaults(t, err, fault)
	}
}
