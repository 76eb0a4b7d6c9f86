package replay

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Noun is what messages call one member of a fleet.
type Noun string

// The nouns.
const (
	Taxi    Noun = ""        // the zero value
	Vehicle Noun = "vehicle" // for bikes, scooters and other shared vehicles
)

var sharedVehicleHeader = regexp.MustCompile(`(?i)bike|bici|v[eé]lo|cycle|scooter|station|estaci[oó]n|dock`)

// Noun returns [Vehicle] if the headers that were read speak of bikes, scooters or stations, and otherwise [Taxi].
func (t *TraceInfo) Noun() Noun {
	if slices.ContainsFunc(t.Columns, func(c Column) bool { return sharedVehicleHeader.MatchString(c.Header) }) {
		return Vehicle
	}
	return Taxi
}

// taxiWord matches the word on its own, but not the flag --taxis or a part of a longer name.
var taxiWord = regexp.MustCompile(`(^|[ (])[Tt]axis?($|[ .,:;?)'])`)

// Reword puts the noun in the place of "taxi" in a text, in the same case and number.
func (n Noun) Reword(text string) string {
	if n != Vehicle {
		return text
	}
	return taxiWord.ReplaceAllStringFunc(text, strings.NewReplacer("taxi", "vehicle", "Taxi", "Vehicle").Replace)
}

var twoForms = regexp.MustCompile(`\{([^{|}]*)\|([^{|}]*)\}`)

// Agree makes a text agree in number with a count. Of each pair such as {is|are},
// it keeps the first form if the count is 1, and otherwise the second.
func Agree(count int, text string) string {
	if count == 1 {
		return twoForms.ReplaceAllString(text, "$1")
	}
	return twoForms.ReplaceAllString(text, "$2")
}

// InWords writes a length of time in the largest unit that suits it, as in "2 h", "10 min" or "90 s".
func (t Time) InWords() string {
	switch {
	case t > Hour && t%Hour == 0:
		return strconv.FormatInt(int64(t/Hour), 10) + " h"
	case t%Minute == 0:
		return strconv.FormatInt(int64(t/Minute), 10) + " min"
	}
	return strconv.FormatFloat(float64(t)/1000, 'f', -1, 64) + " s"
}

var spacedUnit = regexp.MustCompile(`(\d) (min|ms|[hms])`)

// ParseDuration is [time.ParseDuration], and also reads "10min" and what [Time.InWords] writes.
func ParseDuration(text string) (time.Duration, error) {
	return time.ParseDuration(strings.ReplaceAll(spacedUnit.ReplaceAllString(text, "$1$2"), "min", "m"))
}
