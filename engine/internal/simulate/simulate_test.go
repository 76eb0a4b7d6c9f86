package simulate

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/metric"
	"example.com/replay/engine/policy"
)

// ring is ten places on a one-way loop.
type ring struct{}

func (ring) Distance(from, to int32) int64 { return int64(to-from+10) % 10 }

func (r ring) Distances(from int32, to []int32, out []int64) {
	for i, place := range to {
		out[i] = r.Distance(from, place)
	}
}

// Taxi 0 stands just past the first pickup, and would have to go all the way round.
func TestApproachesLeadFromTheTaxiToThePickup(t *testing.T) {
	scenario := onRing(t, replay.Scope{}, []int32{5, 1}, [4]int32{4, 8}, [4]int32{7, 7})
	for _, name := range []string{"nearest", "batch:2"} {
		d, _ := policy.Lookup(name)
		s, err := Play(t.Context(), scenario, d.New(policy.Setup{Taxis: 2, Tree: scenario.Tree, Ground: ring{}}), d.Lookahead, func(int) {})
		if err != nil || !slices.Equal(s.Plan.Assignment().Taxis, []int32{1, 0}) || s.Plan.Total().Empty() != 3+2 {
			t.Errorf("%s: got %+v, %v; want taxis 1 and 0, at a cost of 5", name, s, err)
		}
	}
}

// diary is a policy that always wants one taxi, or else the nearest, and notes what it is told.
type diary struct {
	wanted  int
	entries []string
}

func (d *diary) Choose(_ context.Context, ride replay.Request, fleet policy.Fleet) (policy.Decision, error) {
	d.entries = append(d.entries, fmt.Sprint("freed ", fleet.Freed()))
	if d.wanted < 0 {
		return policy.Decision{Taxi: policy.Nearest(fleet, ride.Pickup)}, nil
	}
	return policy.Decision{Taxi: d.wanted}, nil
}

func (d *diary) Lost(ride replay.Request) {
	d.entries = append(d.entries, fmt.Sprint("lost at ", ride.Pickup))
}

func (d *diary) Withdrawn(taxi int, place int32) {
	d.entries = append(d.entries, fmt.Sprint("taxi ", taxi, " left ", place))
}

// onRing takes rides as a pickup, a drop-off and their times in seconds.
func onRing(t *testing.T, scope replay.Scope, start []int32, rides ...[4]int32) *Scenario {
	t.Helper()
	star, err := metric.NewTree(append(slices.Repeat([]int32{10}, 10), -1), slices.Repeat([]int64{9}, 11))
	if err != nil {
		t.Fatal(err)
	}
	s := &Scenario{Tree: star, Ground: ring{}, Model: scope.Model(), Places: 10, Start: start}
	for _, r := range rides {
		s.Requests = append(s.Requests, replay.Request{Pickup: r[0], Dropoff: r[1]})
		s.Slots = append(s.Slots, s.Model.Slot(&replay.Ride{PickupTime: 1000 * replay.Time(r[2]), DropoffTime: 1000 * replay.Time(r[3])}))
		s.Lengths = append(s.Lengths, ring{}.Distance(r[0], r[1]))
	}
	return s
}

// A metre takes a second, and a ride is known two seconds ahead.
func TestLegsOnTheStreet(t *testing.T) {
	s := onRing(t, replay.Scope{Speed: 3.6, Notice: 2000}, []int32{0, 3}, [4]int32{1, 2, 10, 15}, [4]int32{8, 9, 20, 25}, [4]int32{9, 9, 24, 24})
	d := &diary{wanted: 0}
	outcome, err := Play(t.Context(), s, d, 0, func(int) {})
	if err != nil {
		t.Fatal(err)
	}
	want := []replay.Leg{
		{Kind: replay.ApproachLeg, Taxi: 0, Ride: 0, From: 0, To: 1, Depart: 9000, Arrive: 10_000, Distance: 1},
		{Kind: replay.RideLeg, Taxi: 0, Ride: 0, From: 1, To: 2, Depart: 10_000, Arrive: 15_000, Distance: 1},
		// Nobody gets to place 8 in two seconds. Taxi 1 is the nearer, and sets off at once.
		{Kind: replay.MoveLeg, Taxi: 1, Ride: 1, From: 3, To: 8, Depart: 18_000, Arrive: 23_000, Distance: 5},
		// The next ride is known while it drives, and it makes that to the millisecond. The policy wanted taxi 0.
		{Kind: replay.ApproachLeg, Taxi: 1, Ride: 2, From: 8, To: 9, Depart: 23_000, Arrive: 24_000, Distance: 1},
		{Kind: replay.RideLeg, Taxi: 1, Ride: 2, From: 9, To: 9, Depart: 24_000, Arrive: 24_000},
	}
	if got := slices.Collect(outcome.Plan.Legs()); !slices.Equal(got, want) || outcome.Overruled != 1 || outcome.OnTree != nil {
		t.Errorf("got %+v, with %d overruled", got, outcome.Overruled)
	}
	if want := []string{"freed [0 1]", "lost at 8", "taxi 1 left 3", "freed [0 1]", "taxi 1 left 8"}; !slices.Equal(d.entries, want) {
		t.Errorf("the policy heard %q", d.entries)
	}
}

func TestTheTaxiThatWasSentLastIsFreedFirst(t *testing.T) {
	s := onRing(t, replay.Scope{Timed: true}, []int32{0, 1, 2}, [4]int32{1, 5, -9, -3}, [4]int32{0, 6, -8, -1}, [4]int32{2, 7, -7, -2}, [4]int32{5, 5, -1, 0})
	d := &diary{wanted: -1}
	if _, err := Play(t.Context(), s, d, 0, func(int) {}); err != nil {
		t.Fatal(err)
	}
	if want := []string{"freed [0 1 2]", "freed []", "freed []", "freed [2 0 1]"}; !slices.Equal(d.entries, want) {
		t.Errorf("the policy heard %q", d.entries)
	}
}

func TestFollowHasNoTimesInThePapersModel(t *testing.T) {
	plan, err := Follow(t.Context(), onRing(t, replay.Scope{}, []int32{0}, [4]int32{3, 4, 1, 2}, [4]int32{5, 7, 3, 4}), []int32{replay.Lost, 0})
	want := []replay.Leg{
		{Kind: replay.ApproachLeg, Ride: 1, From: 0, To: 5, Depart: replay.NoTime, Arrive: replay.NoTime, Distance: 5},
		{Kind: replay.RideLeg, Ride: 1, From: 5, To: 7, Depart: replay.NoTime, Arrive: replay.NoTime, Distance: 2},
	}
	if err != nil || !slices.Equal(slices.Collect(plan.Legs()), want) {
		t.Errorf("got %+v, %v", slices.Collect(plan.Legs()), err)
	}
}
