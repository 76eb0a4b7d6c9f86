package importers

import (
	"cmp"

	"example.com/replay"
)

// checkedDistances is how many logged distances of a table with positions are compared with those.
const checkedDistances = 900

// takeDistance moves the logged distance out of a ride with positions. It only serves to check them.
func (c *collector) takeDistance(r *replay.Ride) {
	if r.Distance == 0 {
		return
	}
	if len(c.tables) == 1 && c.trace.Space != replay.Plane { // another table may have another unit
		c.measures = append(c.measures, replay.Measures{Metres: rulerAt(r.From, c.trace.Space).distance(r.To), Logged: r.Distance})
		c.measuresUnit = c.layout.DistanceUnit
	}
	r.Distance = 0
}

// crossCheck compares the lengths, logged distances and durations of a sample of the rides.
func (c *collector) crossCheck() {
	const samples = 5000
	trace := c.trace
	var rides []replay.Measures
	for i := 0; i < len(trace.Rides); i += 1 + len(trace.Rides)/samples {
		rides = append(rides, replay.MeasuresOf(&trace.Rides[i], lengthOf(trace, &trace.Rides[i])))
	}
	trace.Warnings = append(trace.Warnings, replay.Doubts(append(rides, c.measures...), cmp.Or(trace.DistanceUnit, c.measuresUnit))...)
}

// lengthOf returns the metres of a ride, in a straight line if the trace has positions. It is 0 if that is not known.
func lengthOf(trace *replay.Trace, r *replay.Ride) float64 {
	switch {
	case trace.Space == "":
		return r.Distance * trace.DistanceUnit
	case trace.Space == replay.Plane:
		return 0
	case !trace.Named:
		return rulerAt(r.From, trace.Space).distance(r.To)
	}
	from, to := &trace.Places[r.Pickup], &trace.Places[r.Dropoff]
	if !from.Located || !to.Located {
		return 0
	}
	return rulerAt(from.At, trace.Space).distance(to.At)
}
