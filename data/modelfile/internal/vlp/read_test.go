package vlp

import (
	"fmt"
	"testing"

	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
)

func TestEveryKindOfBound(t *testing.T) {
	for bound, want := range map[string]string{
		"f": "-inf inf", "l 1": "1 inf", "u 2": "-inf 2", "d 1 2": "1 2", "s 3": "3 3",
	} {
		text := fmt.Sprintf("p vlp min 1 1 1 1 1\na 1 1 1\no 1 1 1\ni 1 %s\nj 1 %[1]s\ne\n", bound)
		m, err := Read(draft.Source{File: "m.vlp", Text: text}).Finish()
		if err != nil {
			t.Fatal(err)
		}
		r, v := m.Rows[0], m.Variables[0]
		if fmt.Sprint(r.Lower, r.Upper) != want || fmt.Sprint(v.Lower, v.Upper) != want {
			t.Errorf("%s gives %+v and %+v", bound, r, v)
		}
	}
}
