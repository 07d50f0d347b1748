package polyhedron

import (
	"math"
	"math/big"

	"github.com/ecofront/ecofront/engine/model"
)

// Unit returns the unit vector along an axis.
func Unit(dimension, axis int) []model.Number {
	v := make([]model.Number, dimension)
	v[axis] = model.Int(1)
	return v
}

// Dot returns the scalar product of a with as many leading entries of b.
func Dot(a, b []model.Number) model.Number {
	var sum model.Number
	for j, v := range a {
		if v.Sign() != 0 {
			sum = sum.Add(v.Mul(b[j]))
		}
	}
	return sum
}

// Sum returns the sum of the entries of v.
func Sum(v []model.Number) model.Number {
	var sum model.Number
	for _, x := range v {
		sum = sum.Add(x)
	}
	return sum
}

// Primitive returns the positive multiple of v whose entries are whole and have no common divisor.
func Primitive(v []model.Number) []model.Number { return newVector(v).numbers() }

// vector is a direction in whole numbers without a common divisor, with floats that settle
// most signs.
type vector struct {
	exact []big.Int
	// rough is nil where products of its entries might overflow.
	rough []float64
}

const (
	maxRoughBits = 480
	// roughError bounds the relative error of a sum of products of rough entries in up to a
	// thousand dimensions.
	roughError = 1e-12
)

func newVector(v []model.Number) vector {
	common, exact := model.CommonDenominator(v...), make([]big.Int, len(v))
	for j, x := range v {
		exact[j].Set(x.Mul(common).Rat().Num())
	}
	return reduced(exact)
}

func reduced(exact []big.Int) vector {
	var divisor big.Int
	for j := range exact {
		divisor.GCD(nil, nil, &divisor, &exact[j])
		if divisor.BitLen() == 1 {
			break
		}
	}
	v := vector{exact: exact, rough: make([]float64, len(exact))}
	fits := true
	for j := range exact {
		if divisor.BitLen() > 1 {
			exact[j].Quo(&exact[j], &divisor)
		}
		v.rough[j], _ = exact[j].Float64()
		fits = fits && exact[j].BitLen() <= maxRoughBits
	}
	if !fits {
		v.rough = nil
	}
	return v
}

func (v vector) numbers() []model.Number {
	numbers := make([]model.Number, len(v.exact))
	for j := range v.exact {
		if x := &v.exact[j]; x.IsInt64() {
			numbers[j] = model.Int(x.Int64())
		} else {
			numbers[j] = model.Rat(new(big.Rat).SetInt(x))
		}
	}
	return numbers
}

func (v vector) dot(u vector) *big.Int {
	var sum, product big.Int
	for j := range v.exact {
		sum.Add(&sum, product.Mul(&v.exact[j], &u.exact[j]))
	}
	return &sum
}

// side returns the sign of v·u.
func (v vector) side(u vector) int {
	if v.rough == nil || u.rough == nil {
		return v.dot(u).Sign()
	}
	var sum, size float64
	for j, x := range v.rough {
		product := x * u.rough[j]
		sum += product
		size += math.Abs(product)
	}
	switch {
	case size >= 1<<53 && math.Abs(sum) <= roughError*size: // below 2⁵³ nothing was rounded
		return v.dot(u).Sign()
	case sum > 0:
		return 1
	case sum < 0:
		return -1
	}
	return 0
}

// slide returns the direction in which v, moved along by, meets the plane with the given
// normal. normal·by must be positive.
func (v vector) slide(by, normal vector) vector {
	keep, move := normal.dot(by), normal.dot(v)
	exact := make([]big.Int, len(v.exact))
	var product big.Int
	for j := range exact {
		exact[j].Sub(exact[j].Mul(keep, &v.exact[j]), product.Mul(move, &by.exact[j]))
	}
	return reduced(exact)
}

func (v vector) negated() vector {
	exact := make([]big.Int, len(v.exact))
	for j := range exact {
		exact[j].Neg(&v.exact[j])
	}
	return reduced(exact)
}
