// Package prose puts what package summary computes into words: tables, findings and notes,
// as a document that package doc renders in each format for people.
package prose

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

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

// Count writes a whole number, as in "1,234".
func Count[T int | int64](n T) string { return grouped(strconv.FormatInt(int64(n), 10)) }

func decimal(x float64, places int) string {
	text := strconv.FormatFloat(x, 'f', places, 64)
	if strings.Trim(text, "-0.") == "" { // what rounds to zero has no sign
		text = strings.TrimPrefix(text, "-")
	}
	return grouped(text)
}

// percent writes a percentage, and never rounds it to none or to all.
func percent(x float64) string {
	switch {
	case x > 0 && x < 0.05:
		return "<0.1%"
	case x >= 99.95 && x < 100:
		return ">99.9%"
	}
	return decimal(x, 1) + "%"
}

// waitText writes so many seconds, as in "40 s" or "2.5 min".
func waitText(seconds float64) string {
	if seconds < 59.5 {
		return decimal(seconds, 0) + " s"
	}
	return decimal(seconds/60, 1) + " min"
}

// listed joins some items as in "a, b and c". If one has a comma or is long, a comma stands before the last too.
func listed(items []string) string {
	const long = 25
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	needsComma := slices.ContainsFunc(items, func(item string) bool { return len(item) > long || strings.Contains(item, ", ") })
	return strings.Join(items[:last], ", ") + OnlyIf(needsComma, ",") + " and " + items[last]
}

// Plural writes a count with its noun.
func Plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Count(n) + " " + noun
}

// Large writes a number of any size. One that is too long for a table is rounded, as in "~1.27e30".
func Large(n *big.Int) string { return abridged(n.String()) }

// abridged is Large for a number in decimal. It may be far beyond a float64.
func abridged(digits string) string {
	const longest = 12
	magnitude, negative := strings.CutPrefix(digits, "-")
	if len(magnitude) <= longest {
		return grouped(digits)
	}
	exponent := len(magnitude) - 1
	leading, _ := strconv.ParseFloat(magnitude[:1]+"."+magnitude[1:longest], 64) // these are all digits
	mantissa := strconv.FormatFloat(leading, 'f', 2, 64)
	if mantissa == "10.00" {
		mantissa = "1.00"
		exponent++
	}
	if negative {
		mantissa = "-" + mantissa
	}
	return fmt.Sprintf("~%se%d", mantissa, exponent)
}

// Scale says how the costs of a study are shown.
type Scale struct {
	Long    string  // the unit for totals
	Divisor float64 // from the unit of cost to that
	places  int     // decimal places of a total

	short       string // the unit for one approach
	shortPlaces int    // it is 10^shortPlaces units of cost, and is written with as many decimal places
}

// scaleFor suits a unit of cost, and totals of about the given size.
func scaleFor(unit replay.Unit, typical int64) Scale {
	const small = 100_000 // totals under this keep every digit
	if unit == replay.UnitPlain {
		return Scale{Long: "units", short: "units", Divisor: 1}
	}
	s := Scale{Long: "km", short: "m", Divisor: 1000, places: 1}
	if unit != replay.UnitMetre {
		s = Scale{Long: "units", short: "units", Divisor: 1000, places: 1, shortPlaces: 3}
	}
	if typical < small {
		s.places = 3
	}
	return s
}

// total writes a cost in the long unit.
func (s Scale) total(cost int64) string {
	if s.Divisor == 1 {
		return Count(cost) // a float64 would round the largest
	}
	return decimal(float64(cost)/s.Divisor, s.places)
}

// approach writes a single distance in the short unit.
func (s Scale) approach(distance float64) string {
	return decimal(distance/math.Pow10(s.shortPlaces), s.shortPlaces)
}

// oneRide writes the distance of one ride with its unit, for a sentence.
func (s Scale) oneRide(distance float64) string { return s.approach(distance) + " " + s.short }

// PerRide names the unit in which the distance of one ride is written, and gives the factor that converts a cost to it.
func (s Scale) PerRide() (factor float64, unit string) {
	return 1 / math.Pow10(s.shortPlaces), s.short
}

// Rounded writes a total with its unit, for a sentence.
func (s Scale) Rounded(cost float64) string {
	distance, places := cost/s.Divisor, s.places
	if math.Abs(distance) >= 100 {
		places = 0
	}
	return decimal(distance, places) + " " + s.Long
}
