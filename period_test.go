package replay

import (
	"slices"
	"testing"
)

// ridesAt returns an instance whose rides take five minutes each.
func ridesAt(pickups ...Time) *Instance {
	in := &Instance{Demand: &Demand{}, Trace: &Trace{}}
	for i, pickup := range pickups {
		in.Demand.Seq = append(in.Demand.Seq, int32(i))
		in.Trace.Rides = append(in.Trace.Rides, Ride{PickupTime: pickup, DropoffTime: pickup + 5*Minute})
	}
	return in
}

func TestTheFleetWorksWhileRidesCome(t *testing.T) {
	const year = 365 * Day
	meterLeftRunning := ridesAt(0, Hour, 2*Hour)
	meterLeftRunning.Trace.Rides[1].DropoffTime = year
	for name, c := range map[string]struct {
		in          *Instance
		first, last int
		want        []Period
	}{
		"one ride":      {ridesAt(7), 0, 0, []Period{{7, 7 + 5*Minute}}},
		"a lull":        {ridesAt(0, Hour, 7*Hour), 0, 2, []Period{{0, 7*Hour + 5*Minute}}},
		"a night":       {ridesAt(0, Hour, Day, Day+Hour), 0, 3, []Period{{0, 65 * Minute}, {Day, Day + 65*Minute}}},
		"strays":        {ridesAt(-14*year, 0, Hour, 2*Hour, 70*year), 1, 3, []Period{{0, 125 * Minute}}},
		"all far apart": {ridesAt(0, year, 2*year, 3*year), 0, 3, []Period{{0, 5 * Minute}, {year, year + 5*Minute}, {2 * year, 2*year + 5*Minute}, {3 * year, 3*year + 5*Minute}}},
		"a meter":       {meterLeftRunning, 0, 2, []Period{{0, 125 * Minute}}},
	} {
		first, last := c.in.Core()
		if got := c.in.WorkingPeriods(); first != c.first || last != c.last || !slices.Equal(got, c.want) {
			t.Errorf("%s: rides %d to %d are the core, in the periods %v", name, first, last, got)
		}
	}
}

func TestTheDayLeavesOutStraysAndBreaks(t *testing.T) {
	in := ridesAt(-900*Day, 8*Hour, 9*Hour, Day+8*Hour, Day+9*Hour)
	in.Demand.Requests = make([]Request, 5)
	want := make([]TimeUse, 24)
	want[8].Elapsed, want[9].Elapsed = float64(2*Hour), float64(5*Minute)
	if got := NewPlan([]int32{0}, in.Demand.Requests).TimeUseByDay(in, 24); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
