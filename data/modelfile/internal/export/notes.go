package export

import (
	"encoding/json"
	"strings"

	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/engine/model"
)

const noteMark = "ecofront: "

// note records what became of an objective or a variable. It refers to the name in the file, so
// it stays true when rows are added or cut.
type note struct {
	Objective string `json:"objective,omitempty"`
	Variable  string `json:"variable,omitempty"`
	Name      string `json:"name"`
	Unit      string `json:"unit,omitempty"`
	// Factor is what the original objective was multiplied by.
	Factor *model.Number `json:"factor,omitempty"`
}

func (n note) String() string {
	text, _ := json.Marshal(n) // it fails only on an infinite factor
	return noteMark + string(text)
}

// Restore undoes what Prepare noted in the comments of text, which begin with commentMark.
func Restore(d *draft.Draft, text, commentMark string) {
	mark := commentMark + " " + noteMark + "{"
	if !strings.Contains(text, mark) {
		return
	}
	objectives := map[string]*model.Objective{}
	for i, o := range d.Model.Objectives {
		objectives[o.Name] = &d.Model.Objectives[i]
	}
	for line := range d.Lines(text) {
		body, isNote := strings.CutPrefix(strings.TrimSpace(line), mark)
		if !isNote {
			continue
		}
		var n note
		if err := json.Unmarshal([]byte("{"+body), &n); err != nil || n.Factor != nil && n.Factor.Sign() == 0 {
			d.Fault("this note from an export is damaged", "export the model again, or remove the line")
		} else if j, ok := d.Find(n.Variable); ok {
			d.Model.Variables[j].Name = n.Name
		} else if o, ok := objectives[n.Objective]; ok {
			delete(objectives, n.Objective)
			n.restore(o)
		}
	}
}

func (n note) restore(o *model.Objective) {
	o.Name, o.Unit = n.Name, n.Unit
	if n.Factor != nil {
		inverse := model.Int(1).Div(*n.Factor)
		o.Sense, o.Terms, o.Constant = draft.Weighted(o.Sense, inverse), scale(o.Terms, inverse), o.Constant.Mul(inverse)
	}
}
