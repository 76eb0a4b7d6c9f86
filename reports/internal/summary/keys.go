package summary

import (
	"fmt"
	"time"

	"example.com/replay"
)

// Key is a way to group the rides and legs of a run.
type Key string

// The keys. The first two need a run with times.
const (
	Hour    Key = "hour"
	Weekday Key = "weekday"
	Place   Key = "place"
)

// Label names a group under one key.
type Label struct {
	Key   Key
	Value string // "08", "Mon", or the name of a place
	Title string // what people call that place, if that is known
}

// grouping gives each ride and each leg one of some labels, by its index.
type grouping struct {
	labels []Label
	ofRide func(ride int) int
	ofLeg  func(replay.Leg) int
}

func (k Key) grouping(in *replay.Instance) grouping {
	switch k {
	case Hour:
		return byHour(in)
	case Weekday:
		return byWeekday(in)
	}
	return byPlace(in)
}

// byPlace has a label for each of the demand's areas, in their order. A grid cell without a station gets
// its latitude and longitude as a title, since its own name says little.
func byPlace(in *replay.Instance) grouping {
	areas, areaOf := in.Demand.Areas()
	labels := make([]Label, len(areas))
	for i, title := range Titles(in) {
		labels[i] = Label{Key: Place, Value: areas[i].Name, Title: title}
	}
	if in.Trace != nil && !in.Trace.Named {
		for i, p := range InDegrees(in) {
			if p != nil && labels[i].Title == "" {
				labels[i].Title = fmt.Sprintf("%.4f, %.4f", p.At.Y, p.At.X)
			}
		}
	}
	ofRide := func(ride int) int { return areaOf(in.Demand.Requests[ride].Pickup) }
	return grouping{labels, ofRide, func(leg replay.Leg) int {
		if leg.Kind == replay.RideLeg {
			return areaOf(leg.From)
		}
		return areaOf(leg.To)
	}}
}

// byHour has a label for each hour of the day.
func byHour(in *replay.Instance) grouping {
	labels := make([]Label, 24)
	for hour := range labels {
		labels[hour] = Label{Key: Hour, Value: fmt.Sprintf("%02d", hour)}
	}
	return byClock(in, labels, time.Time.Hour)
}

// byWeekday has a label for each day of the week, from Monday on.
func byWeekday(in *replay.Instance) grouping {
	labels := make([]Label, 7)
	fromMonday := func(day time.Weekday) int { return (int(day) + 6) % 7 }
	for day := range time.Weekday(7) {
		labels[fromMonday(day)] = Label{Key: Weekday, Value: day.String()[:3]}
	}
	return byClock(in, labels, func(t time.Time) int { return fromMonday(t.Weekday()) })
}

func byClock(in *replay.Instance, labels []Label, labelAt func(time.Time) int) grouping {
	labelOf := func(clock replay.Time) int { return labelAt(time.UnixMilli(int64(clock)).UTC()) }
	ofRide := func(ride int) int { return labelOf(in.Clock(ride)) }
	return grouping{labels, ofRide, func(leg replay.Leg) int {
		ride := in.RideOf(leg)
		if leg.Ride != replay.NoRide {
			return ofRide(ride)
		}
		// The ride before may be hours ago. It only tells how the log's clock was set.
		return labelOf(in.Clock(ride) + leg.Depart - in.Ride(ride).PickupTime)
	}}
}

// HasTimes reports whether an instance has its trace, and that has times.
func HasTimes(in *replay.Instance) bool { return in.Trace != nil && in.Trace.First != replay.NoTime }
