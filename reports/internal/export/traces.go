package export

import (
	"cmp"
	"strconv"

	"example.com/replay"
	"example.com/replay/reports/internal/summary"
)

var traceHeader = []string{"trace", "rows", "rides", "skipped", "place_kind", "first_pickup", "last_pickup", "runs", "source"}

// forPrograms returns a trace with the clock that JSON and CSV give its times on. Programs rely on UTC for
// a log that has offsets of its own, so that is the city's only if the user has named a time zone.
func forPrograms(t replay.TraceInfo) *replay.TraceInfo {
	if t.TimeZone == "" {
		t.Offsets = nil
	}
	return &t
}

// traceRecord has counts where the JSON has lists.
func traceRecord(t *replay.TraceInfo, runs []*replay.Run) []string {
	first, last := summary.ClockSpan(forPrograms(*t))
	return []string{
		t.Name, strconv.Itoa(t.Rows), strconv.Itoa(t.RideCount), strconv.Itoa(t.Rows - t.RideCount), summary.PlaceKind(t),
		first.String(), last.String(), strconv.Itoa(len(summary.RunsOf(t, runs))), t.Source,
	}
}

func traceObject(t *replay.TraceInfo, runs []*replay.Run) Object {
	skipped := map[string]int{}
	for _, s := range t.Skipped {
		skipped[s.Reason] = s.Count
	}
	first, last := summary.ClockSpan(forPrograms(*t))
	return Object{
		{"trace", t.Name}, {"rows", t.Rows}, {"rides", t.RideCount}, {"skipped", skipped}, {"source", t.Source}, {"place_kind", summary.PlaceKind(t)},
		{"first_pickup", timeOrNull(&first)}, {"last_pickup", timeOrNull(&last)}, {"runs", summary.RunsOf(t, runs)},
		{"time_zone", OrNull(t.TimeZone)},
	}
}

// Traces lists traces, each with those of the runs that it has.
func Traces(traces []replay.TraceInfo, runs []*replay.Run) Data {
	records := [][]string{traceHeader}
	objects := []Object{}
	for i := range traces {
		records = append(records, traceRecord(&traces[i], runs))
		objects = append(objects, traceObject(&traces[i], runs))
	}
	return Data{Records: records, Value: Object{{"traces", objects}}}
}

// Trace says how a trace was read, and what became of every row.
func Trace(s summary.Trace) Data {
	s.Trace = new(*s.Trace)
	s.TraceInfo = *forPrograms(s.TraceInfo)
	skippedLines := map[string][]string{}
	for _, skip := range s.Skipped {
		skippedLines[skip.Reason] = append([]string{}, skip.First...)
	}
	columns := map[string]string{} // of several files, the first one's
	for _, c := range s.Columns {
		columns[c.Role] = cmp.Or(columns[c.Role], c.Header)
	}
	rides := []Object{}
	for _, r := range s.FirstRides() {
		rides = append(rides, Object{
			{"pickup_time", timeOrNull(&r.PickupTime)}, {"dropoff_time", timeOrNull(&r.DropoffTime)}, {"pickup", r.Pickup}, {"dropoff", r.Dropoff},
		})
	}
	var vehicles *int
	if count, ok := s.VehicleCount(); ok {
		vehicles = &count
	}
	object := append(traceObject(&s.TraceInfo, s.Runs), Object{
		{"status", s.Status}, {"skipped_lines", skippedLines}, {"columns", columns}, {"warnings", append([]string{}, s.Warnings...)},
		{"least_fleet", OrNull(s.LeastFleet)}, {"first_rides", rides}, {"speed", OrNull(s.Speed)}, {"speeds", s.Speeds}, {"vehicles", vehicles},
	}...)
	return Data{Records: [][]string{traceHeader, traceRecord(&s.TraceInfo, s.Runs)}, Value: object}
}
