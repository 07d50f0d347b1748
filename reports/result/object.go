package result

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
)

// A Go map would lose the order of an object's keys, so these two go member by member.

func marshalObject(size int, member func(n int) (name string, value any)) ([]byte, error) {
	var text bytes.Buffer
	encoder := newEncoder(&text)
	text.WriteByte('{')
	for n := range size {
		if n > 0 {
			text.WriteByte(',')
		}
		name, value := member(n)
		err := encoder.Encode(name)
		text.WriteByte(':')
		if err = errors.Join(err, encoder.Encode(value)); err != nil {
			return nil, err
		}
	}
	text.WriteByte('}')
	return text.Bytes(), nil
}

func unmarshalObject(text []byte, member func(name string, d *json.Decoder) error) error {
	d := json.NewDecoder(bytes.NewReader(text))
	if open, err := d.Token(); err != nil || open != json.Delim('{') {
		return fmt.Errorf("%.40s is not an object of names and values", text)
	}
	for d.More() {
		key, err := d.Token()
		if err != nil {
			return err
		}
		name, _ := key.(string)
		if err := member(name, d); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}
