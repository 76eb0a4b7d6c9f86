package snap

import (
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/replay"
)

func box(x, y, width, height float64) []replay.Point {
	return []replay.Point{{X: x, Y: y}, {X: x + width, Y: y}, {X: x + width, Y: y + height}, {X: x, Y: y + height}, {X: x, Y: y}}
}

// zonesTrace has a square with a hole, two islands, and a station. Its map is that of the outlines, turned by a right angle.
func zonesTrace(rides int) *replay.Trace {
	zone := func(name string, x, y float64, outline, holes [][]replay.Point) replay.Place {
		detail := &replay.PlaceDetail{Space: replay.Metres, At: replay.Point{X: x, Y: y}, Outline: outline, Holes: holes}
		return replay.Place{Name: name, At: replay.Point{X: -y, Y: x}, Located: true, Detail: detail}
	}
	trace := &replay.Trace{TraceInfo: replay.TraceInfo{Name: "zones", Named: true, Space: replay.Metres}, Places: []replay.Place{
		zone("ring", 500, 500, [][]replay.Point{box(0, 0, 1000, 1000)}, [][]replay.Point{box(200, 200, 600, 600)}),
		zone("islands", 3500, 100, [][]replay.Point{box(3000, 0, 200, 200), box(3800, 0, 200, 200)}, nil),
		zone("ring#1", 0, 5000, nil, nil),
	}}
	for i := range int32(rides) {
		trace.Rides = append(trace.Rides, replay.Ride{PickupTime: replay.Time(i), DropoffTime: replay.NoTime, Pickup: i % 3, Dropoff: i / 3 % 3})
	}
	return trace
}

func scattered(t *testing.T, trace *replay.Trace, scope replay.Scope) *Scene {
	t.Helper()
	scope.Scatter = true
	s, err := Rides(t.Context(), Input{Trace: trace, Scope: scope})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestRidesAreScatteredWithinTheirZones(t *testing.T) {
	trace := zonesTrace(3000)
	s := scattered(t, trace, replay.Scope{})
	areas, areaOf := s.Demand.Areas()
	for i, r := range s.Demand.Requests {
		if ride := trace.Rides[i]; areas[areaOf(r.Pickup)].Name != trace.Places[ride.Pickup].Name || areas[areaOf(r.Dropoff)].Name != trace.Places[ride.Dropoff].Name {
			t.Fatalf("ride %d has left its zones", i)
		}
	}
	counts := map[string]int{}
	for i, p := range s.Demand.Places {
		x, y := p.At.Y, -p.At.X
		fromMiddle := max(math.Abs(x-500), math.Abs(y-500))
		zone := areas[areaOf(int32(i))].Name
		inside := map[string]bool{
			"ring": fromMiddle > 300 && fromMiddle < 500, "islands": math.Abs(math.Abs(x-3500)-400) < 100 && math.Abs(y-100) < 100, "ring#1": x == 0 && y == 5000,
		}
		if !inside[zone] {
			t.Errorf("%s lies at %v, %v", p.Name, x, y)
		}
		counts[zone]++
	}
	if counts["ring"] != pointsInAZone || counts["islands"] != pointsInAZone || counts["ring#1"] != 1 || len(indexByName(s.Demand.Places)) != len(s.Demand.Places) {
		t.Errorf("the zones have %v points, or two have one name", counts)
	}
	if s.AtCentres || !strings.Contains(s.Notes[0], "1 of the 3 places has no shape") {
		t.Errorf("got %+v", s.Notes)
	}

	late := scattered(t, trace, replay.Scope{From: new(replay.Time(2990))})
	for i, r := range late.Demand.Requests {
		if late.Demand.Places[r.Pickup] != s.Demand.Places[s.Demand.Requests[2990+i].Pickup] {
			t.Errorf("ride %d begins elsewhere in a shorter run", 2990+i)
		}
	}
}

func TestStationsAreNotScattered(t *testing.T) {
	for header, isZone := range map[string]bool{"start_station_id": false, "PULocationID": true} {
		trace := zonesTrace(30)
		trace.Columns = []replay.Column{{Role: "pickup", Header: header}}
		for _, p := range trace.Places {
			p.Detail.Outline = nil
		}
		if s := scattered(t, trace, replay.Scope{}); len(s.Demand.Places) != 3 || s.Demand.Zones != nil || s.Notes != nil || s.AtCentres != isZone {
			t.Errorf("%s: got %+v", header, s)
		}
	}
}

func TestCoordinatesOfCentroidsAreZones(t *testing.T) {
	for header, isZone := range map[string]bool{"pickup_latitude": false, "Pickup Centroid Latitude": true} {
		info := replay.TraceInfo{Space: replay.Degrees, Columns: []replay.Column{{Role: "pickup_lat", Header: header}}}
		if s := scattered(t, &replay.Trace{TraceInfo: info, Rides: make([]replay.Ride, 1)}, replay.Scope{}); s.AtCentres != isZone {
			t.Errorf("%s: got %+v", header, s)
		}
	}
}

func TestRoundedTimesAreSpread(t *testing.T) {
	for logged, step := range map[replay.Time]replay.Time{replay.Minute: 0, 15 * replay.Minute: 15 * replay.Minute, replay.Hour: replay.Hour} {
		trace := zonesTrace(1200)
		for i := range trace.Rides {
			trace.Rides[i].PickupTime = replay.Time(i/100-3) * logged
			trace.Rides[i].DropoffTime = trace.Rides[i].PickupTime + 77
			trace.Vehicles = append(trace.Vehicles, int32(i%100/2))
		}
		in := &replay.Instance{Demand: scattered(t, trace, replay.Scope{}).Demand, Trace: trace}
		if step == 0 {
			if in.Demand.Delays != nil {
				t.Error("times in whole minutes were spread")
			}
			continue
		}
		thirds := make([]int, 3)
		for i, position := range in.Demand.Seq {
			ride := in.Ride(i)
			thirds[3*(ride.PickupTime-trace.Rides[position].PickupTime)/step]++
			outOfOrder := i > 0 && ride.PickupTime < in.Ride(i-1).PickupTime
			passesItsTwin := position%2 == 1 && !slices.Contains(in.Demand.Seq[:i], position-1) // which has the same vehicle
			if outOfOrder || passesItsTwin || ride.DropoffTime != ride.PickupTime+77 {
				t.Fatalf("ride %d is %+v", position, ride)
			}
		}
		if slices.Min(thirds) < 330 {
			t.Errorf("the thirds of the step have %v rides", thirds)
		}
	}
}
