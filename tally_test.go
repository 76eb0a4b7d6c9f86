package replay

import (
	"reflect"
	"slices"
	"testing"
)

const minute = Minute

// The rides begin at 23:30, 23:45 and 00:30, by a clock that is an hour ahead. Taxi 0 serves the
// first and the last. Taxi 1 moves to the second, which is lost, and then on by itself.
func night() (*Instance, *Plan) {
	const midnight = 5*Day - 60*minute
	at := func(minutes Time) Time { return midnight + minutes*minute }
	in := sampleInstance()
	in.Demand.Seq = []int32{0, 1, 2}
	in.Trace = &Trace{TraceInfo: TraceInfo{Offsets: []Offset{{0, 60}}}, Rides: []Ride{{PickupTime: at(-30)}, {PickupTime: at(-15)}, {PickupTime: at(30)}}}
	return in, planOf(in,
		Leg{ApproachLeg, 0, 0, 2, 0, at(-40), at(-30), 700},
		Leg{RideLeg, 0, 0, 0, 1, at(-30), at(10), 5000},
		Leg{MoveLeg, 1, 1, 0, 2, at(-20), at(-14), 400},
		Leg{MoveLeg, 1, NoRide, 2, 1, at(1), at(4), 30},
		Leg{ApproachLeg, 0, 2, 1, 1, at(30), at(30), 0},
		Leg{RideLeg, 0, 2, 1, 0, at(30), at(50), 2000},
	)
}

func TestDistancesAddUp(t *testing.T) {
	in, plan := night()
	if got := plan.Total(); got != (Tally{Served: 2, Loaded: 7000, Approached: 700, Moved: 430}) || got.Empty() != 1130 {
		t.Errorf("the total is %+v", got)
	}
	if got, want := plan.Breakdown(3, in.RideOf), []Tally{{1, 5000, 700, 0}, {0, 0, 0, 430}, {1, 2000, 0, 0}}; !slices.Equal(got, want) {
		t.Errorf("by ride: %+v", got)
	}
	if got, want := plan.Assignment(), (&Assignment{[]int32{0, Lost, 0}, []int64{700, 400, 0}}); !reflect.DeepEqual(got, want) {
		t.Errorf("the assignment is %+v", got)
	}
	if got := plan.Assignment().SortedApproaches(); !slices.Equal(got, []int64{0, 700}) {
		t.Errorf("the approaches are %v", got)
	}
}

func TestOnlyTimeWithinThePeriodCounts(t *testing.T) {
	in, plan := night()
	minutes := func(elapsed, loaded, approaching, moving Time) TimeUse {
		return TimeUse{float64(elapsed * minute), float64(loaded * minute), float64(approaching * minute), float64(moving * minute)}
	}
	use := plan.TimeUse(Period{in.Ride(0).PickupTime, in.Ride(2).PickupTime})
	if loaded, empty := use.Shares(3); use != minutes(60, 40, 0, 9) || loaded != 40.0/180 || empty != 0.05 {
		t.Errorf("got %+v, with the shares %v and %v", use, loaded, empty)
	}
	want := make([]TimeUse, 24)
	want[23], want[0] = minutes(30, 30, 0, 6), minutes(30, 10, 0, 3)
	if got := plan.TimeUseByDay(in, 24); !slices.Equal(got, want) {
		t.Errorf("by hour: %+v", got)
	}
}

func TestLongPeriodsBefore1970FoldOntoOneDay(t *testing.T) {
	got := make([]Time, 4)
	eachPartOfDay(-Day/8, 2*Day+Day/2, 4, func(part int, length Time) { got[part] += length })
	if want := []Time{6 * Day / 8, 5 * Day / 8, 4 * Day / 8, 5 * Day / 8}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
