package mof

import (
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
)

// The parts of the format's schema that a linear model uses. Numbers stay text until they are
// read exactly.
type (
	file struct {
		name        string
		version     struct{ Major float64 }
		variables   []placed[variable]
		objective   placed[objective]
		constraints []placed[constraint]
	}
	placed[T any] struct {
		value T
		line  int
	}
	variable  struct{ Name string }
	objective struct {
		Sense    string
		Function *function
	}
	constraint struct {
		Name     string
		Function *function
		Set      set
	}
	function struct {
		Type, Name, Variable string
		Variables            []string
		Terms                []term
		Constant             json.RawMessage
		Constants            []json.RawMessage
	}
	scalarTerm struct {
		Coefficient json.RawMessage
		Variable    string
	}
	term struct {
		scalarTerm
		OutputIndex float64    `json:"output_index"`
		ScalarTerm  scalarTerm `json:"scalar_term"`
	}
	set struct {
		Type                string
		Lower, Upper, Value json.RawMessage
	}
)

// decoder reads a file piece by piece, so that each piece keeps its line.
type decoder struct {
	*json.Decoder
	draft   *draft.Draft
	text    string
	counted int // the offset up to which draft.Line counts lines
}

func decode(d *draft.Draft, text string) *file {
	dec := &decoder{Decoder: json.NewDecoder(strings.NewReader(text)), draft: d, text: text}
	f := &file{}
	// Decoding takes far more memory than text, so the values are counted first.
	if !d.Within(strings.Count(text, ","), draft.MaxTerms, "JSON values") {
		return f
	}
	d.Line = 1
	var syntax *json.SyntaxError
	switch err := dec.file(f); {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		dec.moveTo(len(text) - 1)
		d.Truncated("its closing brace")
	case errors.As(err, &syntax):
		// A decoder's offsets leave out what it has read as tokens; only a whole pass gives the place.
		if errors.As(json.Unmarshal([]byte(text), new(json.RawMessage)), &syntax) {
			d.Line = 1 + strings.Count(text[:max(0, syntax.Offset-1)], "\n")
		}
		d.Stop("this is not JSON: "+syntax.Error(), "mend the syntax, or write the file again")
	case err != nil:
		d.Stop(err.Error(), "follow the schema of MathOptFormat")
	}
	return f
}

func (dec *decoder) moveTo(offset int) {
	if offset > dec.counted {
		dec.draft.Line += strings.Count(dec.text[dec.counted:offset], "\n")
		dec.counted = offset
	}
}

// locate sets the draft's line to that of the next value.
func (dec *decoder) locate() {
	dec.moveTo(len(dec.text) - len(strings.TrimLeft(dec.text[dec.InputOffset():], ",: \t\n")))
}

func (dec *decoder) expect(delimiter json.Delim, what string) error {
	dec.locate()
	token, err := dec.Token()
	if err == nil && token != delimiter {
		return errors.New("expected " + what)
	}
	return err
}

// value decodes the next value. A part of the wrong type is a fault that does not stop reading.
func (dec *decoder) value(target any) error {
	dec.locate()
	err := dec.Decode(target)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		what := "this entry"
		if wrong.Field != "" {
			what = draft.Quote(strings.ToLower(wrong.Field))
		}
		dec.draft.Fault(what+" cannot be a JSON "+wrong.Value, "follow the schema of MathOptFormat")
		return nil
	}
	return err
}

func (dec *decoder) file(f *file) error {
	if err := dec.expect('{', "an object with variables, objective and constraints"); err != nil {
		return err
	}
	seen := map[json.Token]bool{}
	for dec.More() {
		key, err := dec.Token()
		if err != nil {
			return err
		}
		dec.locate()
		if seen[key] {
			return errors.New("a key of the model occurs twice")
		}
		seen[key] = true
		if err := dec.member(f, key); err != nil {
			return err
		}
	}
	if err := dec.expect('}', "the closing brace"); err != nil {
		return err
	}
	dec.locate()
	if dec.counted < len(dec.text) {
		return errors.New("the file goes on after the model's closing brace")
	}
	dec.draft.Line = 0
	for _, key := range []string{"variables", "objective", "constraints"} {
		if !seen[key] {
			return errors.New("the model has no " + draft.Quote(key))
		}
	}
	return nil
}

func (dec *decoder) member(f *file, key json.Token) error {
	switch key {
	case "name":
		return dec.value(&f.name)
	case "version":
		return dec.value(&f.version)
	case "variables":
		return list(dec, &f.variables, draft.MaxVariables, "variables")
	case "constraints":
		// A variable's type and bounds are up to three constraints.
		return list(dec, &f.constraints, draft.MaxRows+3*draft.MaxVariables, "constraints")
	case "objective":
		f.objective.line = dec.draft.Line
		return dec.value(&f.objective.value)
	}
	return dec.value(new(json.RawMessage))
}

func list[T any](dec *decoder, items *[]placed[T], limit int, what string) error {
	if err := dec.expect('[', "a list of "+what); err != nil {
		return err
	}
	for dec.More() {
		var item T
		if err := dec.value(&item); err != nil {
			return err
		}
		*items = append(*items, placed[T]{item, dec.draft.Line})
		if !dec.draft.Within(len(*items), limit, what) {
			return errors.ErrUnsupported // the draft has stopped, and records no further fault
		}
	}
	return dec.expect(']', "the end of the list")
}
