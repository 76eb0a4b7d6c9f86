package engine_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"example.com/replay"
	"example.com/replay/engine"
)

// dayTrace takes rides on a line, as "08:00 08:10 50 1050": two times, and two positions in metres.
func dayTrace(t *testing.T, date string, rides ...string) *replay.Trace {
	t.Helper()
	trace := &replay.Trace{TraceInfo: replay.TraceInfo{Name: "day", Space: replay.Metres}}
	for _, ride := range rides {
		var hours, minutes [2]int
		var r replay.Ride
		midnight, errDate := time.Parse(time.DateOnly, date)
		if _, err := fmt.Sscanf(ride, "%d:%d %d:%d %g %g", &hours[0], &minutes[0], &hours[1], &minutes[1], &r.From.X, &r.To.X); err != nil || errDate != nil {
			t.Fatal(err, errDate)
		}
		at := func(i int) replay.Time {
			return replay.Time(midnight.UnixMilli()) + replay.Time(60*hours[i]+minutes[i])*60_000
		}
		r.PickupTime, r.DropoffTime = at(0), at(1)
		trace.Rides = append(trace.Rides, r)
	}
	return trace
}

func TestFaultsThatRaiseTheLeastFleetAreNamed(t *testing.T) {
	repeatedHour := []string{"2:05 2:20 0 1", "2:10 2:30 0 1", "2:50 2:02 0 1"}
	for _, c := range []struct {
		trace *replay.Trace
		want  string
	}{
		{dayTrace(t, "2024-03-04", "8:00 31:58 0 1", "10:00 10:10 1 0"), "The most rides under way at once then falls from 2 to 1"},
		{dayTrace(t, "2023-10-29", repeatedHour...), "least fleet is too high"},
		{dayTrace(t, "2023-07-02", repeatedHour...), ""},
	} {
		if got := strings.Join(engine.FleetDoubts(c.trace), " "); !strings.Contains(got, c.want) || (got == "") != (c.want == "") || engine.LeastFleet(c.trace) != 2 {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

// At 6 km/h, 100 m take a minute. Vehicle 1 is too far from its second ride, and the last two rides of vehicle 0 overlap.
func TestLoggedIsScoredAsItStands(t *testing.T) {
	trace := dayTrace(t, "2024-03-04", "8:00 8:10 0 1000", "8:00 8:10 3000 2000", "8:12 8:20 1200 0", "8:30 8:40 2000 3000", "8:35 8:50 3000 0", "8:40 8:45 0 100")
	trace.Vehicles = []int32{0, 1, 1, 0, 0, replay.NoVehicle}
	r := run(t, engine.Input{Trace: trace, Scope: replay.Scope{Speed: 6}}, replay.Params{Policies: []string{"logged"}})
	logged, opt := r.Result("logged"), r.Result("opt")
	if r.Params.Taxis != 2 || r.LeastFleet != 3 || *logged.GroundCost != 800+1000 || logged.Lost != 1 || opt.Lost != 1 || *opt.GroundCost != 200 {
		t.Errorf("got %+v", r)
	}
	notes := strings.Join(r.Notes, " ")
	for _, want := range []string{"lower bound", "1 of the logged rides overlaps with the one before on its vehicle", "1 of the logged rides could not be reached", "1 of the rides names no vehicle"} {
		if !strings.Contains(notes, want) || strings.Contains(notes, "sample") {
			t.Errorf("%q is missing from: %s", want, notes)
		}
	}
}

func TestALogWithLongGapsLooksLikeASample(t *testing.T) {
	trace := dayTrace(t, "2024-03-04", "8:00 8:10 0 1000", "10:00 10:10 2000 0", "12:00 12:10 1000 0")
	trace.Vehicles = []int32{0, 0, 0}
	r := run(t, engine.Input{Trace: trace}, replay.Params{Policies: []string{"logged"}})
	if !strings.Contains(strings.Join(r.Notes, " "), "looks like a sample: in 2 of 2 cases") || *r.Results[0].TreeCost < 2000 {
		t.Errorf("got %+v", r)
	}
}

// One vehicle has a ride every hour. That is no sign of a sample if each starts where the last one ended.
func TestASampleIsToldWithoutThePolicyLogged(t *testing.T) {
	for ends, isSample := range map[string]bool{"0 1000": true, "500 500": false} {
		var rides []string
		for hour := range 24 {
			rides = append(rides, fmt.Sprintf("%d:00 %[1]d:10 %s", hour, ends))
		}
		trace := dayTrace(t, "2024-03-04", rides...)
		trace.Vehicles = make([]int32, len(rides))
		r := run(t, engine.Input{Trace: trace, Scope: replay.Scope{Speed: 15}}, replay.Params{Policies: []string{"nearest"}})
		if notes := strings.Join(r.Notes, " "); strings.Contains(notes, "looks like a sample: in 23 of 23 cases") != isSample {
			t.Errorf("rides between %s have the notes: %s", ends, notes)
		}
	}
}

// Of 2 × 20 minutes, 28 are loaded, and the 200 m take 2.
func TestTimeShares(t *testing.T) {
	trace := dayTrace(t, "2024-03-04", "8:00 8:10 0 1000", "8:00 8:10 3000 2000", "8:12 8:20 1200 0")
	trace.Vehicles = []int32{0, 1, 0}
	opt := run(t, engine.Input{Trace: trace, Scope: replay.Scope{Speed: 6}}, replay.Params{Policies: []string{"logged"}}).Result("opt")
	if *opt.LoadedShare != 0.7 || *opt.ApproachShare != 0.05 || *opt.Median != 0 || *opt.P95 != 200 {
		t.Errorf("got %v and %v", *opt.LoadedShare, *opt.ApproachShare)
	}
}

// The vehicle's rides overlap, and it could not have driven between them.
func TestSharesOfTimeNeverPassTheWhole(t *testing.T) {
	trace := dayTrace(t, "2024-03-04", "8:00 8:30 0 1000", "8:05 8:20 5000 0", "8:20 8:40 3000 0")
	trace.Vehicles = []int32{0, 0, 0}
	logged := run(t, engine.Input{Trace: trace, Scope: replay.Scope{Speed: 6}}, replay.Params{Policies: []string{"logged"}}).Result("logged")
	if *logged.LoadedShare != 1 || *logged.ApproachShare != 0 || logged.TotalWait != nil {
		t.Errorf("got %v and %v", *logged.LoadedShare, *logged.ApproachShare)
	}
}

func TestAStrayDateChangesNeitherThePeriodNorTheShares(t *testing.T) {
	trace := dayTrace(t, "2024-03-04", "8:00 8:10 0 0", "8:00 8:10 0 1000", "8:20 8:30 1000 0", "8:30 8:40 0 1000")
	trace.Rides[0].PickupTime -= 5000 * replay.Day
	trace.Rides[0].DropoffTime -= 5000 * replay.Day
	r := run(t, engine.Input{Trace: trace, Scope: replay.Scope{Speed: 6}, Start: []replay.Place{{Located: true}}}, nearestAlone)
	if got := r.Results[0]; *got.LoadedShare != 0.75 || got.Lost != 0 || r.FirstPickup.String() != "2024-03-04 08:00:00" {
		t.Errorf("from %v it is loaded for %v", r.FirstPickup, *got.LoadedShare)
	}
	expectNotes(t, r, "1 of the rides is dated far from the rest")
}

func TestAShortWindowIsSaidToFlatter(t *testing.T) {
	in := hailingCity(t, 5*replay.Minute)
	if notes := strings.Join(run(t, in, nearestAlone).Notes, " "); strings.Contains(notes, "short window") {
		t.Error(notes)
	}
	in.Scope.Limit = 200
	expectNotes(t, run(t, in, nearestAlone), "short window", "--from", "--by hour")
}

func TestLoggedDoesNotCountTheWayAcrossAMissingRide(t *testing.T) {
	logged := func(in engine.Input) (int64, string) {
		in.Trace.Vehicles = make([]int32, len(in.Trace.Rides))
		r := run(t, in, replay.Params{Policies: []string{"logged"}})
		return *r.Result("logged").GroundCost, strings.Join(r.Notes, " ")
	}
	skipped := dayTrace(t, "2024-03-04", "8:00 8:10 0 1000", "9:00 9:10 5000 6000", "10:00 10:10 6300 0")
	skipped.AfterSkips = []int32{1}
	if cost, notes := logged(engine.Input{Trace: skipped}); cost != 300 || !strings.Contains(notes, "1 of the logged rides follows a ride of the same vehicle") {
		t.Errorf("across a skipped ride: %d m, and %q", cost, notes)
	}

	// The second and third ride touch a point 9 km beyond the roads.
	beyond := dayTrace(t, "2024-03-04", "8:00 8:10 0 500", "8:20 8:50 500 9900", "9:00 9:30 9900 0", "10:00 10:10 0 500", "11:00 11:10 0 500")
	roads := &replay.Roads{Space: replay.Metres, Nodes: []replay.Place{{Name: "a", Located: true}, {Name: "b", At: replay.Point{X: 500}, Located: true}}, Edges: []replay.Road{{To: 1, Metres: 600}}}
	if cost, notes := logged(engine.Input{Trace: beyond, Roads: roads}); cost != 600 || !strings.Contains(notes, "Left out 2 of 5 rides") {
		t.Errorf("across rides that were left out: %d m, and %q", cost, notes)
	}

	tied := dayTrace(t, "2024-03-04", "8:00 8:15 1000 3000", "8:00 8:00 0 1000", "8:30 8:45 3200 0")
	if cost, notes := logged(engine.Input{Trace: tied, Scope: replay.Scope{Speed: 20}}); cost != 200 || strings.Contains(notes, "overlap") {
		t.Errorf("with tied pickups: %d m, and %q", cost, notes)
	}
}

func TestARunRepeatsWhatDefiesCommonSense(t *testing.T) {
	trace := dayTrace(t, "2024-03-04", "8:00 8:01 0 9000")
	trace.TimeZone = replay.UTC
	notes := strings.Join(run(t, engine.Input{Trace: trace}, replay.Params{Taxis: 1}).Notes, " ")
	if !strings.Contains(notes, "absurd speed, 540 km/h") || !strings.Contains(notes, "in UTC") {
		t.Errorf("got %q", notes)
	}
}

// The clocks go back at 1:00 UTC, from two hours ahead to one.
func TestFromAndUntilReadTheLogsClock(t *testing.T) {
	trace := dayTrace(t, "2023-10-29", "0:10 0:15 0 100", "0:50 0:55 0 200", "1:20 1:25 0 400", "2:10 2:15 0 800")
	trace.Offsets = []replay.Offset{{Ride: 0, Minutes: 120}, {Ride: 2, Minutes: 60}}
	from := trace.Clock(0) - 10*replay.Minute
	r := run(t, engine.Input{Trace: trace, Scope: replay.Scope{From: &from, Until: new(from + 30*replay.Minute), OnClock: true}}, replay.Params{Taxis: 1})
	if r.GroundLoaded != 100+400 {
		t.Errorf("from 2:00 until 2:30, %d rides have %d m", r.Rides, r.GroundLoaded)
	}
}

func TestEmptyLegsJoinThePlacesOfTrips(t *testing.T) {
	trace := &replay.Trace{
		TraceInfo: replay.TraceInfo{Name: "legs", Named: true, DistanceUnit: 1},
		Places:    []replay.Place{{Name: "a"}, {Name: "b"}, {Name: "c"}, {Name: "d"}},
		Rides:     []replay.Ride{{Pickup: 0, Dropoff: 1, Distance: 900}, {Pickup: 2, Dropoff: 3, Distance: 800}},
		EmptyLegs: []replay.EmptyLeg{{From: "b", To: "depot", Distance: 700}, {From: "depot", To: "c", Distance: 600}},
	}
	r := run(t, engine.Input{Trace: trace, Start: []replay.Place{{Name: "a"}}}, replay.Params{Taxis: 1})
	if r.Rides != 2 || *r.Result("opt").GroundCost != 1300 || len(trace.Places) != 4 {
		t.Errorf("got %+v", r)
	}
}
