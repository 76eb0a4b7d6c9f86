package replay

import (
	"fmt"
	"slices"
)

// Measures are figures of one ride that must agree with each other. One that is not known is 0.
type Measures struct {
	Metres   float64 // on the ground
	Logged   float64 // the distance, in the log's unit
	Duration Time
}

// MeasuresOf returns those of a ride that is so many metres long.
func MeasuresOf(r *Ride, metres float64) Measures {
	m := Measures{Metres: metres, Logged: r.Distance}
	if r.PickupTime != NoTime && r.DropoffTime > r.PickupTime {
		m.Duration = r.DropoffTime - r.PickupTime
	}
	return m
}

// Doubts says how some rides defy common sense, which is how a wrong unit or column shows.
// unit is the metres in that of the logged distances, or 0 if it is not known.
func Doubts(rides []Measures, unit float64) []string {
	return slices.DeleteFunc([]string{speedDoubt(rides), distanceDoubt(rides, unit)}, func(doubt string) bool { return doubt == "" })
}

func speedDoubt(rides []Measures) string {
	const slowest, fastest = 1.5, 150 // km/h, for the median ride
	const impossible = 250            // km/h, for any ride
	const wayOut = "check the columns chosen, and the units of the positions, lengths and times"
	kmh := func(metres float64, duration Time) float64 {
		return metres / 1000 / (float64(duration) / float64(Hour))
	}
	var speeds []float64
	tooFast := 0
	for _, r := range rides {
		if r.Metres > 0 && r.Duration > 0 {
			speeds = append(speeds, kmh(r.Metres, r.Duration))
			if kmh(r.Metres, r.Duration+Minute) > impossible { // a log may have dropped the seconds
				tooFast++
			}
		}
	}
	switch usual := median(speeds); {
	case speeds == nil:
	case usual > fastest:
		return fmt.Sprintf("the median ride has an absurd speed, %.0f km/h; %s", usual, wayOut)
	case usual < slowest:
		return fmt.Sprintf("the median ride has an absurd speed, %.2g km/h; %s", usual, wayOut)
	case 100*tooFast > len(speeds):
		return fmt.Sprintf("%.0f%% of the rides have an absurd speed, over %d km/h; %s", 100*float64(tooFast)/float64(len(speeds)), impossible, wayOut)
	}
	return ""
}

func distanceDoubt(rides []Measures, unit float64) string {
	const shortest, longest = 0.5, 2.5 // times the ground; streets make about 1.3 of a straight line
	const wayOut = "check the columns chosen, --distance-unit, and the unit of the positions or roads"
	var ratios []float64
	for _, r := range rides {
		if r.Metres > 0 && r.Logged > 0 {
			ratios = append(ratios, r.Logged/r.Metres)
		}
	}
	usual := median(ratios)
	fits := func(unit float64) bool { return usual*unit >= shortest && usual*unit <= longest }
	switch {
	case ratios == nil || fits(unit):
	case unit != 0:
		return fmt.Sprintf("the logged distances disagree with the ground: the median one is %.3g times as long; %s", usual*unit, wayOut)
	case !slices.ContainsFunc([]float64{0.3048, 1, 1000, 1609.344}, fits):
		return fmt.Sprintf("the logged distances disagree with the ground in m, km, mi and ft alike, as one of their units is about %.3g m on it; %s", 1/usual, wayOut)
	}
	return ""
}

// median sorts the values, and returns 0 if there are none.
func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[len(values)/2]
}
