package summary

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/replay"
)

// Trace is a trace, and what a command has to say about it. Its fields are those of reports.TraceSummary.
type Trace struct {
	*replay.Trace
	Status     string
	Preview    int
	LeastFleet int
	Speed      float64
	Speeds     []float64
	Runs       []*replay.Run
}

// VehicleCount returns how many vehicles the trace has, and whether it has a column for them.
func (t Trace) VehicleCount() (int, bool) {
	if len(t.Vehicles) == 0 {
		return 0, false
	}
	return int(slices.Max(t.Vehicles)) + 1, true
}

// RidePreview is a ride as it was read. A place is its name, or its position.
type RidePreview struct {
	PickupTime, DropoffTime replay.Time
	Pickup, Dropoff         string
}

// FirstRides returns as many as Preview asks for.
func (t Trace) FirstRides() (rides []RidePreview) {
	place := func(index int32, at replay.Point) string {
		switch {
		case t.Named:
			return t.Places[index].Name
		case t.Space == replay.Degrees:
			return fmt.Sprintf("%.6f, %.6f", at.Y, at.X)
		}
		return strconv.FormatFloat(at.X, 'f', -1, 64) + ", " + strconv.FormatFloat(at.Y, 'f', -1, 64)
	}
	for i, r := range t.Rides[:min(len(t.Rides), t.Preview)] {
		rides = append(rides, RidePreview{onClock(&t.TraceInfo, i, r.PickupTime), onClock(&t.TraceInfo, i, r.DropoffTime), place(r.Pickup, r.From), place(r.Dropoff, r.To)})
	}
	return rides
}

// ClockSpan returns the first and the last pickup of a trace, by the log's own clock.
func ClockSpan(t *replay.TraceInfo) (first, last replay.Time) {
	return onClock(t, 0, t.First), onClock(t, t.RideCount-1, t.Last)
}

func onClock(t *replay.TraceInfo, ride int, at replay.Time) replay.Time {
	if at == replay.NoTime {
		return at
	}
	return at + t.Ahead(ride)
}

// PlaceKind returns "names" or "coordinates", as a trace has them.
func PlaceKind(info *replay.TraceInfo) string {
	if info.Named {
		return "names"
	}
	return "coordinates"
}

// RunsOf returns the ids of those among some runs that are of a trace.
func RunsOf(info *replay.TraceInfo, runs []*replay.Run) []int64 {
	ids := []int64{}
	for _, r := range runs {
		if r.Trace == info.Name {
			ids = append(ids, r.ID)
		}
	}
	return ids
}

// RatioPlaces returns where the rides of an exact ratio's game may start and end.
func RatioPlaces(r *replay.ExactRatio) string {
	if r.AtLeaves {
		return "leaves"
	}
	return "vertices"
}
