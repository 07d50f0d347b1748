package result

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/ecofront/ecofront/engine"
	"github.com/ecofront/ecofront/engine/model"
)

// Write writes r as JSON.
func Write(w io.Writer, r *Result) error {
	pieces, err := layOut(r)
	if err != nil {
		return err
	}
	for _, piece := range pieces {
		if _, err := w.Write(piece); err != nil {
			return err
		}
	}
	return nil
}

func newEncoder(w io.Writer) *json.Encoder {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder
}

// Read reads a result that Write wrote, in this or an earlier version, and checks that its parts
// fit together.
func Read(r io.Reader) (*Result, error) {
	var result Result
	err := json.NewDecoder(r).Decode(&result)
	switch {
	case result.Format > Format:
		return nil, fmt.Errorf("it has format %d, and this version reads up to %d", result.Format, Format)
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return nil, errors.New("it ends too early")
	case err != nil:
		return nil, err
	case result.Format < 1 || len(result.Cases) == 0:
		return nil, errors.New(`it lacks "format" or "cases"`)
	}
	if slices.Contains(result.Tables, nil) {
		return nil, errors.New("one of its tables is null")
	}
	for i := range result.Cases {
		if err := result.Cases[i].validate(); err != nil {
			return nil, fmt.Errorf("case %q: %w", result.Cases[i].Name, err)
		}
		result.Cases[i].markCorners()
	}
	return &result, nil
}

func (c *Case) validate() error {
	if !slices.Contains([]engine.Status{engine.Complete, engine.Partial, engine.Infeasible, engine.Unbounded}, c.Status) {
		return fmt.Errorf("%q is not a status", c.Status)
	}
	if len(c.Objectives) == 0 {
		return errors.New("it has no objectives")
	}
	vectors := append(c.Values(), c.Rays...)
	for _, optional := range [][]model.Number{c.Ideal, c.Nadir, c.Within, c.Margin} {
		if len(optional) > 0 {
			vectors = append(vectors, optional)
		}
	}
	for _, s := range c.Segments {
		vectors = append(vectors, s.From, s.To)
	}
	if c.Today != nil {
		vectors = append(vectors, c.Today.Values)
	}
	for _, v := range vectors {
		if len(v) != len(c.Objectives) {
			return fmt.Errorf("%v has %d values for %d objectives", v, len(v), len(c.Objectives))
		}
	}
	if err := c.validateSegments(); err != nil {
		return err
	}
	for n, p := range c.Points {
		if p.ID != n+1 {
			return fmt.Errorf("point %d has the id %d", n+1, p.ID)
		}
	}
	if c.Distinct != nil && !c.Distinct.fits(c) {
		return errors.New("its distinct points are not among its points")
	}
	if err := c.validateRisks(); err != nil {
		return err
	}
	if c.Prices != nil {
		return c.Prices.validate(c)
	}
	return nil
}
