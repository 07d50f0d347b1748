package formula

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

type function struct {
	// fewest and most count the arguments.
	fewest, most int
	calculate    func(s scope, arguments []expression) (Range, error)
}

// manyArguments is Excel's limit.
const manyArguments = 255

// functions are those that are calculated. Each is tested against LibreOffice.
var functions = map[string]function{
	"ABS":   ofOne(math.Abs),
	"EXP":   ofOne(math.Exp),
	"INT":   ofOne(func(x float64) float64 { return math.Floor(shown(x)) }),
	"LN":    ofOne(math.Log),
	"LOG10": ofOne(math.Log10),
	"SQRT":  ofOne(math.Sqrt),

	"CEILING":   ofTwo(toMultiple(math.Ceil)),
	"FLOOR":     ofTwo(toMultiple(math.Floor)),
	"MOD":       ofTwo(remainder),
	"POWER":     ofTwo(power),
	"ROUND":     ofTwo(toPlaces(math.Round)),
	"ROUNDDOWN": ofTwo(toPlaces(math.Floor)),
	"ROUNDUP":   ofTwo(toPlaces(math.Ceil)),

	"AVERAGE": ofMany(func(x []float64) float64 { return sum(x) / float64(len(x)) }),
	"COUNT":   ofMany(func(x []float64) float64 { return float64(len(x)) }),
	"MAX":     ofMany(orZero(slices.Max)),
	"MEDIAN":  ofMany(median),
	"MIN":     ofMany(orZero(slices.Min)),
	"PRODUCT": ofMany(orZero(floats.Prod)),
	"SUM":     ofMany(sum),

	"COUNTA":     {1, manyArguments, countFilled},
	"SUMIF":      {2, 3, sumIf},
	"SUMPRODUCT": {1, manyArguments, sumProduct},

	"AND":   connective(false),
	"FALSE": {0, 0, func(scope, []expression) (Range, error) { return result(truth(false), nil) }},
	"IF":    {2, 3, choose},
	"NOT":   {1, 1, not},
	"OR":    connective(true),
	"TRUE":  {0, 0, func(scope, []expression) (Range, error) { return result(truth(true), nil) }},

	"HLOOKUP": lookUp(true),
	"INDEX":   {2, 3, index},
	"MATCH":   {2, 3, match},
	"VLOOKUP": lookUp(false),
}

func ofOne(f func(float64) float64) function {
	return function{1, 1, func(s scope, arguments []expression) (Range, error) {
		x, err := s.number(arguments[0])
		return result(number(f(x)), err)
	}}
}

func ofTwo(f func(x, y float64) (float64, error)) function {
	return function{2, 2, func(s scope, arguments []expression) (Range, error) {
		x, err := s.number(arguments[0])
		if err != nil {
			return Range{}, err
		}
		y, err := s.number(arguments[1])
		if err != nil {
			return Range{}, err
		}
		z, err := f(x, y)
		return result(number(z), err)
	}}
}

// toPlaces rounds the size of a number to decimal places, and keeps its sign.
func toPlaces(round func(float64) float64) func(x, places float64) (float64, error) {
	return func(x, places float64) (float64, error) {
		if places != math.Trunc(places) || math.Abs(places) > 15 {
			return 0, ErrDeclined
		}
		if places < 0 {
			step := math.Pow10(int(-places))
			return math.Copysign(round(shown(math.Abs(x)/step))*step, x), nil
		}
		scale := math.Pow10(int(places))
		return math.Copysign(round(shown(math.Abs(x)*scale))/scale, x), nil
	}
}

// toMultiple declines negative numbers, which the programs round in different directions.
func toMultiple(round func(float64) float64) func(x, step float64) (float64, error) {
	return func(x, step float64) (float64, error) {
		if x < 0 || step <= 0 {
			return 0, ErrDeclined
		}
		return round(shown(x/step)) * step, nil
	}
}

// remainder has the sign of the divisor. Where only noise keeps x from being a multiple, as in
// MOD(0.7, 0.1), it can come out as 0 or as the divisor, and is declined.
func remainder(x, divisor float64) (float64, error) {
	if divisor == 0 {
		return 0, errDivision
	}
	times := math.Floor(shown(x / divisor))
	if math.Abs(times) > 1e12 || times == shown(x/divisor) && math.Mod(x, divisor) != 0 {
		return 0, ErrDeclined
	}
	return add(x, -float64(times*divisor)), nil
}

func (s scope) ranges(arguments []expression) ([]Range, error) {
	ranges := make([]Range, len(arguments))
	for n, argument := range arguments {
		var err error
		ranges[n], err = argument(s)
		if err != nil {
			return nil, ErrDeclined // COUNT passes over an error that SUM passes on
		}
	}
	return ranges, nil
}

// ofMany passes over the texts and blanks in cells. It declines truth values, which only
// LibreOffice counts.
func ofMany(f func([]float64) float64) function {
	return function{1, manyArguments, func(s scope, arguments []expression) (Range, error) {
		ranges, err := s.ranges(arguments)
		var numbers []float64
		for _, r := range ranges {
			for _, v := range r.Values {
				if v.Kind == Number {
					numbers = append(numbers, v.Number)
				} else if v.Kind == Truth || r.computed {
					return Range{}, ErrDeclined
				}
			}
		}
		return result(number(f(numbers)), err)
	}}
}

func orZero(f func([]float64) float64) func([]float64) float64 {
	return func(x []float64) float64 {
		if len(x) == 0 {
			return 0
		}
		return f(x)
	}
}

// sum carries along what each addition rounds away (Neumaier), lest it grow into the 15th digit.
func sum(x []float64) float64 {
	var total, lost float64
	for _, term := range x {
		next := total + term
		switch {
		case equal(total, -term):
			next, lost = 0, 0
		case math.Abs(total) >= math.Abs(term):
			lost += total - next + term
		default:
			lost += term - next + total
		}
		total = next
	}
	return total + lost
}

func median(x []float64) float64 {
	if len(x) == 0 {
		return math.NaN()
	}
	slices.Sort(x)
	return (x[(len(x)-1)/2] + x[len(x)/2]) / 2
}

func countFilled(s scope, arguments []expression) (Range, error) {
	ranges, err := s.ranges(arguments)
	count := 0
	for _, r := range ranges {
		for _, v := range r.Values {
			if v.Kind != Blank {
				count++
			} else if r.Uncertain || r.computed {
				return Range{}, ErrDeclined
			}
		}
	}
	return result(number(float64(count)), err)
}

func sumProduct(s scope, arguments []expression) (Range, error) {
	s.arrays = true
	ranges, err := s.ranges(arguments)
	if err != nil {
		return Range{}, err
	}
	products := slices.Repeat([]float64{1}, len(ranges[0].Values))
	for _, r := range ranges {
		if !r.sameShape(ranges[0]) {
			return Range{}, ErrDeclined
		}
		for n, v := range r.Values {
			if v.Kind == Truth || v.Kind != Number && (r.computed || r.single()) {
				return Range{}, ErrDeclined
			}
			products[n] *= v.Number
		}
	}
	return result(number(sum(products)), nil)
}

func choose(s scope, arguments []expression) (Range, error) {
	condition, err := s.number(arguments[0])
	switch {
	case err != nil:
		return Range{}, err
	case condition != 0:
		return result(s.value(arguments[1]))
	case len(arguments) == 3:
		return result(s.value(arguments[2]))
	}
	return result(truth(false), nil)
}

func not(s scope, arguments []expression) (Range, error) {
	x, err := s.number(arguments[0])
	return result(truth(x == 0), err)
}

// connective returns OR, which one true argument decides, or AND, which a false one does.
func connective(decisive bool) function {
	return function{1, manyArguments, func(s scope, arguments []expression) (Range, error) {
		ranges, err := s.ranges(arguments)
		var truths []bool
		for _, r := range ranges {
			for _, v := range r.Values {
				if v.Kind == Number || v.Kind == Truth {
					truths = append(truths, v.Number != 0)
				} else if v.Kind == Text || r.computed {
					return Range{}, ErrDeclined
				}
			}
		}
		if len(truths) == 0 {
			return Range{}, ErrDeclined
		}
		return result(truth(slices.Contains(truths, decisive) == decisive), err)
	}}
}
