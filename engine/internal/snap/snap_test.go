package snap

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/replay"
)

func lay(t *testing.T, in Input) *Scene {
	t.Helper()
	s, err := Rides(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func refuse(t *testing.T, in Input, parts ...string) {
	t.Helper()
	_, err := Rides(t.Context(), in)
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got %v, want %q", err, part)
		}
	}
}

// loaded returns the length of all rides.
func loaded(s *Scene) (sum int64) {
	for _, r := range s.Demand.Requests {
		sum += s.Ground.Distance(r.Pickup, r.Dropoff)
	}
	return sum
}

// placeNumber returns the index of a name among some places, and adds it if it is new.
func placeNumber(places *[]replay.Place, name string) int32 {
	if _, known := indexByName(*places)[name]; !known {
		*places = append(*places, replay.Place{Name: name})
	}
	return indexByName(*places)[name]
}

// namedTrace takes rides such as "a b", or "a b 7" with a logged distance.
func namedTrace(rides ...string) *replay.Trace {
	trace := &replay.Trace{TraceInfo: replay.TraceInfo{Name: "log", Named: true}}
	for _, ride := range rides {
		words := append(strings.Fields(ride), "0")
		distance, _ := strconv.ParseFloat(words[2], 64)
		trace.Rides = append(trace.Rides, replay.Ride{Pickup: placeNumber(&trace.Places, words[0]), Dropoff: placeNumber(&trace.Places, words[1]), Distance: distance})
	}
	return trace
}

func mapTrace(rides ...[4]float64) *replay.Trace {
	trace := &replay.Trace{}
	trace.Name, trace.Space = "map", replay.Degrees
	for i, r := range rides {
		trace.Rides = append(trace.Rides, replay.Ride{
			PickupTime: replay.Time(i * 1000), DropoffTime: replay.NoTime,
			From: replay.Point{X: r[1], Y: r[0]}, To: replay.Point{X: r[3], Y: r[2]},
		})
	}
	return trace
}

// At 45° on WGS 84, a degree of latitude is 111,132 m and one of longitude 78,847 m.
func TestDegreesBecomeMetres(t *testing.T) {
	for _, c := range []struct {
		ride [4]float64
		want int64
	}{
		{[4]float64{44.95, 7, 45.05, 7}, 11113},
		{[4]float64{45, 7, 45, 7.1}, 7885},
		{[4]float64{-45, 179.95, -45, -179.95}, 7885},
	} {
		got := loaded(lay(t, Input{Trace: mapTrace(c.ride), Scope: replay.Scope{Cell: 1}}))
		if got < c.want-1 || got > c.want+1 {
			t.Errorf("%v is %d m long, want %d", c.ride, got, c.want)
		}
	}
}

func TestSnappingErrorStaysWithinTheCell(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var rides [][4]float64
	for range 2000 {
		rides = append(rides, [4]float64{50 + rng.Float64()/20, 8 + rng.Float64()/20, 50 + rng.Float64()/20, 8 + rng.Float64()/20})
	}
	m := lay(t, Input{Trace: mapTrace(rides...), Scope: replay.Scope{Cell: 200}})
	// A uniform point lies 0.3826 of a square's side from its centre, on average.
	if math.Abs(*m.SnapMean-76.5) > 3 || *m.SnapMax > 200/math.Sqrt2 {
		t.Errorf("snapping error has mean %.1f and maximum %.1f", *m.SnapMean, *m.SnapMax)
	}
}

func TestScopeSelectsRides(t *testing.T) {
	trace := mapTrace(slices.Repeat([][4]float64{{1, 1, 1, 1.01}}, 10)...)
	scope := replay.Scope{From: new(replay.Time(2000)), Until: new(replay.Time(7000))}
	if got := lay(t, Input{Trace: trace, Scope: scope}).Demand.Seq; !slices.Equal(got, []int32{2, 3, 4, 5, 6}) {
		t.Errorf("from and until took rides %v", got)
	}
	scope.Limit = 2
	if got := lay(t, Input{Trace: trace, Scope: scope}).Demand.Seq; !slices.Equal(got, []int32{2, 3}) {
		t.Errorf("the limit took rides %v", got)
	}
}

func TestGroundFromTripsCoversTheBusiestPart(t *testing.T) {
	trace := namedTrace("a b 2", "b a 2", "b c 1", "x y 5", "a c")
	s := lay(t, Input{Trace: trace})
	if loaded(s) != 8000 || s.Unit != replay.UnitMilli || s.LeftOut != 1 || !strings.Contains(s.Notes[0], `Left out 1 of 5 rides`) {
		t.Errorf("got %d %s, and %+v", loaded(s), s.Unit, s)
	}
	trace.DistanceUnit = 1609.344
	if s := lay(t, Input{Trace: trace}); loaded(s) != 3219*2+1609+4828 || s.Unit != replay.UnitMetre {
		t.Errorf("in miles, the rides are %d %s long", loaded(s), s.Unit)
	}
}

func TestAStartMayBeAPosition(t *testing.T) {
	onMap := &replay.Trace{TraceInfo: replay.TraceInfo{Space: replay.Plane}, Rides: []replay.Ride{{To: replay.Point{Y: 10}}}}
	named := namedTrace("a b 7", "b c 2")
	named.Space = replay.Plane
	for i, at := range []replay.Point{{}, {Y: 10}, {X: 31, Y: 41}} {
		named.Places[i].At, named.Places[i].Located = at, true
	}
	approach := func(s *Scene) int64 { return s.Ground.Distance(s.Start[0], s.Demand.Requests[0].Pickup) }
	at := replay.Point{X: 30, Y: 40}
	for _, name := range []string{"", "depot"} {
		for _, trace := range []*replay.Trace{onMap, named} {
			if got := approach(lay(t, Input{Trace: trace, Start: []replay.Place{{Name: name, At: at, Located: true}}})); got != 50 {
				t.Errorf("from %q, the approach is %d, want 50", name, got)
			}
		}
	}
	s := lay(t, Input{Trace: named, Scope: replay.Scope{Ground: replay.GroundTrips}, Start: []replay.Place{{At: at, Located: true}}})
	if approach(s) != 9000 || !strings.Contains(s.Notes[0], "places nearest to their positions") {
		t.Errorf("from the nearest place, the approach is %d, want 9000; %q", approach(s), s.Notes)
	}
}

func TestTablesCountAgainstMemory(t *testing.T) {
	var chain []string
	for i := range 1000 {
		chain = append(chain, fmt.Sprintf("p%d p%d 5", i, i+1))
	}
	trace := namedTrace(chain...)
	refuse(t, Input{Trace: trace, Memory: 3 << 20}, "1001 places need about 4 MB", "3 MB is available")
	refuse(t, Input{Trace: trace, Memory: 3 << 20, Roads: roads(false, chain...)}, "1001 places need about 4 MB")
	refuse(t, Input{Trace: trace, Memory: 1 << 10, Roads: roads(false, chain...)}, "the roads need")
	lay(t, Input{Trace: trace, Memory: 3 << 20, Scope: replay.Scope{Limit: 300}})
	lay(t, Input{Trace: trace, Memory: 4 << 20})
}
