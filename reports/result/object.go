package result

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ecofront/ecofront/engine/model"
)

// A Go map would lose the order of an object's keys, so these two go member by member.

// usualMember is room for most names with their numbers, in bytes.
const usualMember = 48

func marshalObject[T any](size int, member func(n int) (name string, value T)) ([]byte, error) {
	var text bytes.Buffer
	encoder := newEncoder(&text)
	text.Grow(usualMember * size)
	text.WriteByte('{')
	for n := range size {
		if n > 0 {
			text.WriteByte(',')
		}
		name, value := member(n)
		// A large front has millions of plain names with numbers, which need no encoder.
		if number, ok := any(value).(model.Number); ok && !number.IsInf() && !strings.ContainsFunc(name, needsEscape) {
			member := append(append(text.AvailableBuffer(), '"'), name...)
			text.Write(appendNumber(append(member, `":`...), number))
			continue
		}
		err := encoder.Encode(name)
		text.WriteByte(':')
		err = errors.Join(err, encoder.Encode(value))
		if err != nil {
			return nil, err
		}
	}
	text.WriteByte('}')
	return text.Bytes(), nil
}

func appendNumber(text []byte, number model.Number) []byte {
	if whole, ok := number.Int64(); ok {
		return strconv.AppendInt(text, whole, 10)
	}
	return append(text, number.String()...)
}

func needsEscape(r rune) bool { return r < ' ' || r == '"' || r == '\\' || r == utf8.RuneError }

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
