package zimpl

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ecofront/ecofront/data/modelfile/internal/draft"
	"github.com/ecofront/ecofront/engine/model"
)

// value is a model.Number, string, bool, tuple, *set or *linear.
type value any

// tuple holds numbers and strings.
type tuple []value

// linear is a sum of terms. None is ever stored, so whoever receives one may change it.
type linear struct {
	terms    []model.Term
	constant model.Number
}

// key writes a tuple as in "3,steel". Different tuples have different keys.
func (t tuple) key() string {
	parts := make([]string, len(t))
	for i, component := range t {
		switch c := component.(type) {
		case model.Number:
			if _, ends := c.Decimals(); ends {
				parts[i] = c.String()
			} else {
				parts[i] = c.Rat().RatString()
			}
		case string:
			if first, _ := utf8.DecodeRuneInString(c); !unicode.IsLetter(first) || strings.ContainsAny(c, `,"`) {
				c = strconv.Quote(c)
			}
			parts[i] = c
		}
	}
	return strings.Join(parts, ",")
}

// key returns a tuple's key, and pays for its length.
func (z *reader) key(t tuple) string {
	key := t.key()
	z.spend(1 + len(key)/8)
	return key
}

// subscripted names one element of an indexed symbol.
func subscripted(name, key string) string {
	if key == "" {
		return name
	}
	return name + "[" + key + "]"
}

func describe(v value) string {
	switch v := v.(type) {
	case model.Number:
		return "the number " + v.String()
	case string:
		return "the string " + draft.Quote(v)
	case bool:
		return "a condition"
	case tuple:
		return "a tuple"
	case *set:
		return "a set"
	}
	return "an expression with variables"
}

// as returns v if it is a T, which a message calls wanted.
func as[T any](z *reader, v value, wanted string) T {
	t, ok := v.(T)
	if !ok {
		z.fail("expected "+wanted+", but found "+describe(v), "check the names and the brackets")
	}
	return t
}

func (z *reader) parseNumber(text string) model.Number {
	faults := len(z.Faults)
	n := z.Number(text)
	if len(z.Faults) > faults {
		panic(abandoned{})
	}
	return n
}

func (z *reader) asNumber(v value) model.Number {
	n := as[model.Number](z, v, "a number")
	if n.IsInf() {
		z.fail("infinity is not a number to calculate with", "use it only as a variable's bound")
	}
	return n
}

func (z *reader) asInt(v value) int {
	n, ok := z.asNumber(v).Int64()
	if !ok || n != int64(int32(n)) {
		z.fail("expected a whole number of modest size, but found "+describe(v), "round it with floor or ceil")
	}
	return int(n)
}

func (z *reader) asSet(v value) *set    { return as[*set](z, v, "a set") }
func (z *reader) asBool(v value) bool   { return as[bool](z, v, "a condition without variables") }
func (z *reader) asText(v value) string { return as[string](z, v, "a string") }

// asScalar returns v if it is a string or a finite number.
func (z *reader) asScalar(v value) value {
	if _, ok := v.(string); !ok {
		z.asNumber(v)
	}
	return v
}

func (z *reader) asTuple(v value) tuple {
	if t, ok := v.(tuple); ok {
		return t
	}
	return tuple{z.asScalar(v)}
}

func (z *reader) asLinear(v value) *linear {
	if l, ok := v.(*linear); ok {
		return l
	}
	return &linear{constant: z.asNumber(v)}
}
