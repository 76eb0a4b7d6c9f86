package importers_test

import (
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/importers"
)

func clocks(trace *replay.Trace) (shown []string) {
	for i := range trace.Rides {
		shown = append(shown, trace.Clock(i).String()[11:16])
	}
	return shown
}

// Chicago's clocks went back on 5 November 2023, at 7:00 UTC.
func TestTimeZonePutsInstantsOnTheCitysClock(t *testing.T) {
	chicago := importers.Options{TimeZone: "America/Chicago"}
	for _, log := range []string{
		"time,from,to\n1699166400,a,b\n1699168200,a,b\n",
		"time,from,to\n1699166400000,a,b\n1699168200000,a,b\n",
		"time,from,to\n2023-11-05T06:40:00Z,a,b\n2023-11-05T07:10:00Z,a,b\n",
		"start_time_utc,from,to\n2023-11-05 06:40,a,b\n2023-11-05 07:10,a,b\n",
	} {
		local, utc := must(load(t, log, chicago)), must(load(t, log, plain))
		if !slices.Equal(clocks(local), []string{"01:40", "01:10"}) || !slices.Equal(local.Rides, utc.Rides) || local.Digest == utc.Digest {
			t.Errorf("%q: got %q", log, clocks(local))
		}
		warns(t, local)
		warns(t, utc, "in UTC", "--time-zone")
	}
	mixed := must(load(t, "time,from,to\n2023-07-01 08:30,a,b\n2023-07-01T15:00:00+02:00,a,b\n", chicago))
	if got := clocks(mixed); !slices.Equal(got, []string{"08:00", "08:30"}) {
		t.Errorf("a wall time and an instant give %q", got)
	}
	warns(t, expect(t, "wall times", "time,from,to\n2023-07-01 08:30,a,b\n", chicago, "2023-07-01 08:30:00 a>b 0"), "changed nothing")
	for _, log := range []string{"time,from,to\n2023-07-01T08:30:00+02:00,a,b\n", "time,from,to\n30600,a,b\n", "local_time,from,to\n1699166400,a,b\n"} {
		warns(t, must(load(t, log, plain)))
	}
	for _, zone := range []string{"Chicago", "Local"} {
		refuse(t, "from,to\na,b\n", importers.Options{TimeZone: zone}, "unknown zone")
	}
}

func TestTheRealPickupWins(t *testing.T) {
	const early, actual, end = "2023-04-19 07:50", "2023-04-19 08:00", "2023-04-19 08:09"
	for _, other := range []string{"quoted_start_time", "requested_pickup_time", "promised_pickup", "departure_time", "est_pickup_time"} {
		warns(t, expect(t, other, other+",pickup_time,end_time,from,to\n"+early+","+actual+","+end+",4,9\n", plain, namedRide))
	}
	warns(t, expect(t, "positions", "requested_start_lat,requested_start_lon,start_lat,start_lon,end_lat,end_lon,start_time,end_time\n48,-1,48.1,-1.7,48.135,-1.625,"+actual+","+end, plain, wholeRide))
	for header, wait := range map[string]string{"departure_time,wait_min": "10", "departureTime,waitTime": "600", "request_time,waiting_time": "00:10:00"} {
		warns(t, expect(t, header, header+",arrival_time,from,to\n"+early+","+wait+","+end+",4,9\n", plain, namedRide), "plus")
	}
	expect(t, "time in the vehicle", "dep_time,wait_s,in_vehicle_travel_time_s,from,to\n"+early+",600,540,4,9\n", plain, namedRide)
	expect(t, "a meter's waiting time", "start_time,wait_min,end_time,from,to\n"+actual+",3,"+end+",4,9\n", plain, namedRide)
	warns(t, expect(t, "a wait past the end", "departure,wait_min,arrival,from,to\n"+actual+",30,"+end+",4,9\n", plain, namedRide), "not added")
	expect(t, "switched off", "departure,wait_min,arrival,from,to\n"+actual+",3,"+end+",4,9\n", columns("wait=none"), namedRide)
}

// In Chicago's summer, 13:00 UTC is 8:00.
func TestWallTimesAreSettledBeforeRowsAreOrdered(t *testing.T) {
	chicago := importers.Options{TimeZone: "America/Chicago"}
	skipped := must(load(t, `bike,time,from,to
7,2023-07-01T13:00:00Z,a,b
7,2023-07-01 09:00,b,
7,2023-07-01 10:00,c,d
`, chicago))
	if !slices.Equal(skipped.AfterSkips, []int32{1}) {
		t.Errorf("gaps before the rides %v, want the second", skipped.AfterSkips)
	}
	pings := must(load(t, `time,lat,lon,occupied
2023-07-01T13:00:00Z,41.80,-87.6,1
2023-07-01 08:05,41.81,-87.6,1
2023-07-01T13:06:00Z,41.81,-87.6,0
`, chicago))
	if r := pings.Rides[0]; len(pings.Rides) != 1 || r.DropoffTime-r.PickupTime != 5*replay.Minute || r.From.Y != 41.80 {
		t.Errorf("the pings give %q", listed(pings))
	}
}
