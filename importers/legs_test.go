package importers_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/replay"
	"example.com/replay/importers"
)

// Cab 1 carries riders from b to d by way of c, and from e to f. Cab 2 has two rides at c, hours apart.
const legs = `cab,start_time,end_time,from,to,km,FLAG
1,2024-01-08 08:20,2024-01-08 08:30,c,d,3,YES
1,2024-01-08 08:00,2024-01-08 08:10,a,b,1,NO
2,2024-01-08 08:15,2024-01-08 08:20,a,c,7,YES
1,2024-01-08 08:10,2024-01-08 08:20,b,c,2,YES
1,2024-01-08 08:30,2024-01-08 08:40,d,e,4,NO
1,2024-01-08 08:40,2024-01-08 08:50,e,f,5,YES
2,2024-01-08 11:00,2024-01-08 11:05,c,a,6,YES
`

func TestOnlyOccupiedLegsAreRides(t *testing.T) {
	for _, flag := range [][3]string{{"occupied", "true", "false"}, {"is_empty", "0", "1"}, {"occupancy", "2", "0"}, {"num_pax", "1", "0"}, {"status", "occupied", "empty"}} {
		log := strings.NewReplacer("FLAG", flag[0], "YES", flag[1], "NO", flag[2]).Replace(legs)
		trace := expect(t, flag[0], log, importers.Options{Strict: true},
			"2024-01-08 08:10:00 2024-01-08 08:30:00 b>d 5", "2024-01-08 08:15:00 2024-01-08 08:20:00 a>c 7",
			"2024-01-08 08:40:00 2024-01-08 08:50:00 e>f 5", "2024-01-08 11:00:00 2024-01-08 11:05:00 c>a 6")
		skips(t, trace, "2 empty leg, 1 later leg of a ride")
		if want := []replay.EmptyLeg{{From: "a", To: "b", Distance: 1}, {From: "d", To: "e", Distance: 4}}; !slices.Equal(trace.EmptyLegs, want) || trace.AfterSkips != nil {
			t.Errorf("%s: got the empty legs %v, and gaps before %v", flag[0], trace.EmptyLegs, trace.AfterSkips)
		}
		if all := must(load(t, log, columns("occupied=none"))); len(all.Rides) != 7 {
			t.Errorf("%s: %d rides without the flag", flag[0], len(all.Rides))
		}
	}
}

func TestARideWithNoPassengersCountedIsARide(t *testing.T) {
	const log = `medallion,pickup_time,dropoff_time,from,to,passenger_count
X,2013-03-01 08:00,2013-03-01 08:10,a,b,1
X,2013-03-01 08:14,2013-03-01 08:20,b,c,0
X,2013-03-01 08:25,2013-03-01 08:30,c,d,1
X,2013-03-01 08:30,2013-03-01 08:40,d,e,2
`
	for _, header := range []string{"passenger_count", "occupancy"} {
		trace := must(load(t, strings.Replace(log, "passenger_count", header, 1), plain))
		if warns(t, trace); len(trace.Rides) != 4 || len(trace.Columns) != 5 {
			t.Errorf("%s: %d rides from %v", header, len(trace.Rides), trace.Columns)
		}
	}
}

func TestASkippedRideLeavesAGapOnItsVehicle(t *testing.T) {
	const before, after = "7,2024-01-20 08:00,2024-01-20 08:10,a,b,x\n8,2024-01-20 08:01,2024-01-20 08:11,a,b,x\n", "8,2024-01-20 13:00,2024-01-20 13:10,c,d,x\n7,2024-01-20 14:00,2024-01-20 14:10,c,d,x\n"
	const header = "bike,start_time,end_time,from,to,kind\n"
	options := importers.Options{MaxDuration: 3 * time.Hour, Where: []string{"kind=x"}}
	for _, skipped := range []string{
		"7,2024-01-20 09:00,2024-01-20 09:10,b,,x\n", "7,2024-01-20 09:00,2024-01-20 13:00,b,c,x\n", "7,2024-01-20 09:00,2024-01-20 09:10,b,c,y\n", "7,,,b,c,x\n",
		"7,1970-01-01 00:00,,b,c,x\n",
	} {
		for _, log := range []string{before + skipped + after, after + skipped + before} {
			if trace := must(load(t, header+log, options)); !slices.Equal(trace.AfterSkips, []int32{3}) {
				t.Errorf("%q: gaps before the rides %v, want the last", log, trace.AfterSkips)
			}
		}
	}
}

func TestPingsWithAGap(t *testing.T) {
	const log = "vehicle_id,time,vehicle_x,vehicle_y,persons\nv,10,100,100,1\nv,60,400,100,2\nv,LAST,900,100,1\nv,9999,900,100,0\n"
	trace := must(load(t, strings.Replace(log, "LAST", "7200", 1), columns("occupied=persons")))
	warns(t, trace, "1 of the rides spans a gap")
	for _, skip := range trace.Skipped {
		if skip.First != nil {
			t.Errorf("%s is no fault, and lists the lines %q", skip.Reason, skip.First)
		}
	}
	warns(t, must(load(t, strings.Replace(log, "LAST", "120", 1), columns("occupied=persons"))))
}

func TestRidesThatOnlyResembleLegsStayApart(t *testing.T) {
	rides := func(header string, flag func(i int) string) string {
		log := "cab,start_time,end_time,from,to," + header + "\n"
		for i := range 20 {
			log += fmt.Sprintf("1,2024-01-08 %02d:00,2024-01-08 %02d:00,p%d,p%d,%s\n", i, i+1, i, i+1, flag(i))
		}
		return log
	}
	every := func(n int, rare, usual string) func(int) string {
		return func(i int) string { return map[bool]string{true: rare, false: usual}[i%n == 1] }
	}
	for _, log := range []string{rides("occupied", every(20, "1", "1")), rides("passengers", every(20, "0", "1")), rides("user_type", every(2, "0", "1")), rides("deadhead", every(2, "0", "3"))} {
		if trace := must(load(t, log, plain)); len(trace.Rides) != 20 {
			t.Errorf("%.45q gives %d rides", log, len(trace.Rides))
		}
	}
	lostLeg := strings.NewReplacer("FLAG", "occupied", "YES", "1", "NO", "0", ",d,e,4,", ",d,,4,").Replace(legs)
	if trace := must(load(t, lostLeg, plain)); len(trace.Rides) != 4 || trace.AfterSkips != nil {
		t.Errorf("with an empty leg that was skipped: %q", listed(trace))
	}
}

// The shorter ride is the later one, as its logged end shows.
func TestRoundedEndsOrderAVehiclesRides(t *testing.T) {
	trace := must(load(t, "cab,start_time,end_time,trip_seconds,from,to\n1,2024-01-08 08:00,2024-01-08 08:15,200,b,c\n1,2024-01-08 08:00,2024-01-08 08:00,400,a,b\n", plain))
	if got := trace.AsDriven(); !slices.Equal(got, []int32{1, 0}) {
		t.Errorf("got the order %v", got)
	}
}
