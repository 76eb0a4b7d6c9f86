package summary

import (
	"math"
	"slices"

	"example.com/replay"
)

// InDegrees returns the longitude and latitude of an instance's areas, and the outline of those
// that have one. It has nil for a place that is not known, and is nil if none is.
func InDegrees(in *replay.Instance) []*replay.PlaceDetail {
	areas, _ := in.Demand.Areas()
	places := make([]*replay.PlaceDetail, len(areas))
	traceInDegrees := in.Trace != nil && in.Trace.Space == replay.Degrees
	named := map[string]replay.Place{}
	if traceInDegrees {
		for _, p := range in.Trace.Places {
			named[p.Name] = p
		}
	}
	for i, p := range areas {
		if p.Detail != nil && p.Detail.Space == replay.Degrees {
			places[i] = p.Detail
		} else if same := named[p.Name]; same.Located {
			places[i] = &replay.PlaceDetail{At: same.At}
		}
	}
	if traceInDegrees && !in.Trace.Named {
		locateByRides(in, places)
	}
	if !slices.ContainsFunc(places, func(p *replay.PlaceDetail) bool { return p != nil }) {
		return nil
	}
	return places
}

// locateByRides puts each place that coordinates were snapped to at the mean of those.
func locateByRides(in *replay.Instance, places []*replay.PlaceDetail) {
	counts := make([]float64, len(places))
	add := func(place int32, at replay.Point) {
		if counts[place] == 0 {
			places[place] = &replay.PlaceDetail{At: at}
		}
		counts[place]++
		mean := &places[place].At
		east := math.Remainder(at.X-mean.X, 360) // the short way, across the date line too
		mean.X = math.Remainder(mean.X+east/counts[place], 360)
		mean.Y += (at.Y - mean.Y) / counts[place]
	}
	for i, request := range in.Demand.Requests {
		add(request.Pickup, in.Ride(i).From)
		add(request.Dropoff, in.Ride(i).To)
	}
}
