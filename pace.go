package replay

import (
	"math"
	"math/bits"
)

// Pace says how long an empty drive takes. Every time in a plan that the log does not
// give comes from here. In the zero value, drives take no time.
type Pace struct {
	speed uint64 // in millimetres an hour
}

// A drive of d metres takes d × metreMilliseconds / speed milliseconds.
const metreMilliseconds = 1000 * 3_600_000

// steadyPace returns the pace of one speed, in km/h, at all times.
func steadyPace(speed float64) Pace { return Pace{speed: uint64(math.Round(speed * 1e6))} }

// Drive returns how long a drive takes at a given moment, rounded up to a millisecond.
// Callers name the moment, although a steady pace is the same at all.
func (p Pace) Drive(_ Time, metres int64) Time {
	const ages = 1 << 60 // longer than any trace, and safe to add to a time
	if p.speed == 0 {
		return 0
	}
	high, low := bits.Mul64(uint64(metres), metreMilliseconds)
	if high >= p.speed {
		return ages
	}
	whole, rest := bits.Div64(high, low, p.speed)
	return Time(min(whole, ages) + min(rest, 1))
}

// Reach returns a distance that no taxi exceeds in some length of time, at any moment.
func (p Pace) Reach(within Time) int64 {
	if p.speed == 0 {
		return math.MaxInt64
	}
	return int64(float64(within)*float64(p.speed)/metreMilliseconds) + 1
}
