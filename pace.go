package replay

import (
	"math"
	"math/bits"
)

// Pace says how long an empty drive takes. Every time in a plan that the log does not
// give comes from here. In the zero value, drives take no time.
//
// A drive has one speed from its beginning to its end: that of the moment which the caller names.
type Pace struct {
	steady uint64  // in millimetres an hour, as are all speeds here
	hourly *hourly // nil if the speed is steady
}

type hourly struct {
	speeds [24]uint64
	trace  *Trace // whose clock tells the hour
}

// A drive of d metres takes d × metreMilliseconds / speed milliseconds.
const metreMilliseconds = 1000 * 3_600_000

const millimetresInAKilometre = 1e6

// inMillimetres converts a speed from km/h. It never rounds one down to a standstill.
func inMillimetres(speed float64) uint64 {
	return max(1, uint64(math.Round(speed*millimetresInAKilometre)))
}

// SteadyPace returns the pace of one speed, in km/h, at all times.
func SteadyPace(speed float64) Pace { return Pace{steady: inMillimetres(speed)} }

// HourlyPace returns the pace of a speed, in km/h, for each hour of the day by a trace's own clock.
func HourlyPace(speeds [24]float64, trace *Trace) Pace {
	h := &hourly{trace: trace}
	for hour, speed := range speeds {
		h.speeds[hour] = inMillimetres(speed)
	}
	return Pace{hourly: h}
}

func (p Pace) speedAt(at Time) uint64 {
	if p.hourly == nil {
		return p.steady
	}
	return p.hourly.speeds[p.hourly.trace.HourAt(at)]
}

// Speed returns the speed at a moment, in km/h, or 0 if drives take no time.
func (p Pace) Speed(at Time) float64 { return float64(p.speedAt(at)) / millimetresInAKilometre }

// Drive returns how long a drive takes at a given moment, rounded up to a millisecond.
func (p Pace) Drive(at Time, metres int64) Time {
	const ages = 1 << 60 // longer than any trace, and safe to add to a time
	speed := p.speedAt(at)
	if speed == 0 {
		return 0
	}
	high, low := bits.Mul64(uint64(metres), metreMilliseconds)
	if high >= speed {
		return ages
	}
	whole, rest := bits.Div64(high, low, speed)
	return Time(min(whole, ages) + min(rest, 1))
}

// Reach returns a distance that no taxi exceeds in some length of time, at the speed of a given moment.
func (p Pace) Reach(at, within Time) int64 {
	speed := p.speedAt(at)
	if speed == 0 {
		return math.MaxInt64
	}
	return int64(float64(within)*float64(speed)/metreMilliseconds) + 1
}
