package modelfile

import (
	"errors"
	"testing"

	"github.com/ecofront/ecofront/data"
)

// fuzz demands of any text either faults or a valid model. ZIMPL has its target in its own package.
func fuzz(f *testing.F, file string, seeds ...string) {
	f.Add(sample(f, file))
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := parse(file, text).Finish()
		if _, isFault := errors.AsType[data.Faults](err); isFault {
			return
		}
		if err != nil {
			t.Fatal(err)
		}
		if err := m.Validate(); err != nil {
			t.Fatal(err)
		}
	})
}

const fuzzedNote = ` ecofront: {"objective":"o","name":"p","factor":-3}` + "\n"

func FuzzMPS(f *testing.F) {
	fuzz(f, "mix.mop", sample(f, "mix.mps"), sample(f, "example-6.1.mop"),
		"*"+fuzzedNote+"OBJNAME o\nROWS\n N o 1 -1 0 0\n E r\nCOLUMNS\n x o 1 $ c\nRHS\n r 1e30\nRANGES\n r -inf\nBOUNDS\n"+
			" BV x\nSOS\nENDATA")
}

func FuzzLP(f *testing.F) {
	fuzz(f, "mix.lp", gurobiLP,
		`\`+fuzzedNote+"min\no: 2x[a-b] + 1\nst\n-inf <= x + 1/3 y <= 1e30\n"+
			"b = 1 -> [x^2] > 0\nbin\nx\nsemi-continuous\nend")
}

func FuzzVLP(f *testing.F) { fuzz(f, "mix.vlp") }

func FuzzMathOptFormat(f *testing.F) {
	fuzz(f, "mix.mof.json",
		`{"variables":[{"name":"x"}],"objective":{"sense":"min","function":{"type":"Variable","name":"x"}},"constraints":[`+
			`{"function":{"type":"VectorOfVariables","variables":["x"]},`+
			`"set":{"type":"HyperRectangle","lower":["-inf"],"upper":[1]}}]}`)
}
