package reports

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/replay"
)

// grouped puts thousands separators into a decimal number.
func grouped(number string) string {
	whole, fraction, hasFraction := strings.Cut(number, ".")
	for at := len(whole) - 3; at > 0 && whole[at-1] != '-'; at -= 3 {
		whole = whole[:at] + "," + whole[at:]
	}
	if hasFraction {
		return whole + "." + fraction
	}
	return whole
}

func count[T int | int64](n T) string { return grouped(strconv.FormatInt(int64(n), 10)) }

func decimal(x float64, places int) string { return grouped(strconv.FormatFloat(x, 'f', places, 64)) }

// plural writes a count with its noun.
func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return count(n) + " " + noun
}

// abridged shortens a decimal integer that is too long for a table. The tilde
// marks it as rounded.
func abridged(digits string) string {
	const longest = 12
	magnitude := strings.TrimPrefix(digits, "-")
	if len(magnitude) <= longest {
		return grouped(digits)
	}
	lead, _ := strconv.ParseFloat(magnitude[:1]+"."+magnitude[1:longest], 64) // all digits
	mantissa, carry, _ := strings.Cut(strconv.FormatFloat(lead, 'e', 2, 64), "e+0")
	return fmt.Sprintf("~%s%se%d", digits[:len(digits)-len(magnitude)], mantissa, len(magnitude)-1+int(carry[0]-'0'))
}

// sample is one figure over the seeds of a sweep.
type sample []float64

func (s sample) mean() float64 { return stat.Mean(s, nil) }

// margin returns half the width of Student's 95% interval for the mean.
func (s sample) margin() float64 {
	n := float64(len(s))
	if n < 2 {
		return 0
	}
	return distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * stat.StdDev(s, nil) / math.Sqrt(n)
}

// scale says how the costs of a study are shown.
type scale struct {
	long, short string  // units for totals, and for single approaches
	divisor     float64 // from the unit of cost to long
	places      int
	shortPlaces int // an approach is in units of 10^shortPlaces of cost
}

// scaleFor suits a unit of cost, and totals of about the given size.
func scaleFor(unit replay.Unit, typical int64) scale {
	s := scale{long: "units", short: "units", divisor: 1}
	switch unit {
	case replay.UnitPlain:
		return s
	case replay.UnitMetre:
		s.long, s.short = "km", "m"
	case replay.UnitMilli:
		s.shortPlaces = 3
	}
	if s.divisor, s.places = 1000, 1; typical < 100_000 {
		s.places = 3
	}
	return s
}

// total writes a cost in the long unit.
func (s scale) total(cost int64) string {
	if s.divisor == 1 {
		return count(cost) // a float64 would round the largest
	}
	return decimal(float64(cost)/s.divisor, s.places)
}

// approach writes a single distance in the short unit.
func (s scale) approach(distance float64) string {
	return decimal(distance/math.Pow10(s.shortPlaces), s.shortPlaces)
}

// withUnits fills the units into a header.
func (s scale) withUnits(header string) string {
	return strings.NewReplacer("{long}", s.long, "{short}", s.short).Replace(header)
}

// plain returns what a pointer points to, nil for a nil pointer, and any other
// value as it is.
func plain(value any) any {
	switch v := reflect.ValueOf(value); {
	case v.Kind() != reflect.Pointer:
		return value
	case v.IsNil():
		return nil
	default:
		return v.Elem().Interface()
	}
}

// field writes a value for CSV, with every digit. A nil one is empty.
func field(value any) string {
	switch v := plain(value).(type) {
	case nil:
		return ""
	case float64:
		return strconv.FormatFloat(v, 'f', -1, 64)
	default:
		return fmt.Sprint(v)
	}
}

func timeText(t *replay.Time) *string {
	if t == nil {
		return nil
	}
	return orNil(t.String())
}

// orNil turns the zero value into JSON's null.
func orNil[T comparable](v T) *T {
	var zero T
	if v == zero {
		return nil
	}
	return &v
}
