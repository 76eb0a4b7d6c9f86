package importers_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"example.com/replay/importers"
)

func TestRidesThatMakeNoSense(t *testing.T) {
	const header, good = "start_time,end_time,from,to\n", "2023-04-19 08:00,2023-04-19 08:09,4,9\n"
	for row, reason := range map[string]string{
		"1970-01-01 00:00,1970-01-01 00:00,x,9": "dated 1970", "1969-12-31 19:00,,x,9": "dated 1970",
		"2023-04-19 08:00,1970-01-01 00:00,x,9": "dated 1970", "0001-01-01 00:00,,x,9": "dated 1970",
		"2023-04-19 08:00,,Unknown Location,9": "unknown place", "2023-04-19 08:00,,4,UNKNOWN": "unknown place",
		"2023-04-19 08:00,,(unbekannt),9":       "unknown place",
		"2023-04-19 08:00,2023-04-19 11:01,x,9": "longer than the maximum duration",
	} {
		trace := expect(t, row, header+good+strings.Repeat(row+"\n", 20), importers.Options{MaxDuration: 3 * time.Hour}, namedRide)
		if skips(t, trace, "20 "+reason); len(trace.Places) != 2 {
			t.Errorf("%s: the places are %v", row, trace.Places)
		}
	}
	expect(t, "a real name", "from,to\nUnknown Soldier Square,b\n", plain, "Unknown Soldier Square>b 0")
	expect(t, "a simulation", "time,from,to\n0,a,b\n5,a,b\n", plain, "1970-01-01 00:00:00 a>b 0", "1970-01-01 00:00:05 a>b 0")
	skips(t, expect(t, "zone 0", "PULocationID,DOLocationID\n4,0\n4,9\n", plain, "4>9 0"), "1 unknown zone")
}

func TestDuplicatesArePointedOut(t *testing.T) {
	header, rows, _ := strings.Cut(zoneLog, "\n")
	warns(t, must(load(t, zoneLog, plain)))
	warns(t, must(load(t, header+"\n"+rows+rows, plain)), "3 of the rides are exact duplicates", "line 5, 6, 7")
	warns(t, must(load(t, "from,to\na,b\na,b\n", plain)))
	warns(t, must(load(t, zipped("a.csv", "from,to\na,b\n", "b.csv", "from;to\na;b\n"), plain)), "b.csv is a duplicate of")
}

// The median latitude and longitude of these three towns lie in none of them.
func TestSeveralCities(t *testing.T) {
	log := "from_lat,from_lon,to_lat,to_lon\n"
	for _, town := range []struct {
		lat, lon float64
		rides    int
	}{{50, 9, 4}, {51, 8, 5}, {50.4, 8.2, 0}, {52, 10, 4}} {
		for i := range town.rides {
			log += fmt.Sprintf("%g,%g,%g,%g\n", town.lat+0.01, town.lon+0.01*float64(1+i), town.lat+0.02, town.lon+0.01)
		}
	}
	warns(t, must(load(t, log, plain)), "3 cities", "--radius 5 keeps the largest, which has 38%")
	trace := must(load(t, log, importers.Options{Radius: 5000}))
	if warns(t, trace); trace.RideCount != 5 || trace.Rides[0].From.Y != 51.01 {
		t.Errorf("--radius kept %q", listed(trace))
	}
	warns(t, must(load(t, log+"50.01,9.01,51.01,8.01\n51.01,8.01,52.01,10.01\n", plain)))
}

func TestImportStopsBeforeMemoryRunsOut(t *testing.T) {
	refuse(t, "from,to\n"+strings.Repeat("a,b\n", 10_000), importers.Options{Memory: 1 << 20}, "MB of memory, and 1 MB is available")
}

func TestDoubtfulLogsGetAWarning(t *testing.T) {
	for content, want := range map[string]string{
		"date,hour,duration_min,from,to\n2023-04-13,8,5,a,b\n": "count as starting at once",
		"from,to\n009,9\n": `"009" and "9" were taken for two places`,
		"from,to,status\na,b,done\na,b,RIDER_CANCELED\n": "1 of the rides has a status that says it was cancelled",
		"from,to,distance\na,b,5.5 km\n":                 "holds text",
		"from;to;Strecke (m)\na;b;5.488\n":               "read as decimal points",
		zipped("m.csv", "from,to\n1,2\n", "y.csv", "id,lat,lon\n1,48,2\n2,48.1,2\n", "z.csv", "id,lat,lon\n1,48,2\n2,48.2,2\n"): `puts "2" elsewhere`,
		zipped("m.csv", "from,to\n1,2\n2,3\n", "y.csv", "id,lat,lon\n1,48,2\n2,48.1,2\n3,55,2\n"):                               `puts "3" over`,
	} {
		warns(t, must(load(t, content, plain)), want)
	}
	refuse(t, "from,to,km\na,b,1\nto,from,km\nc,d,1\n", plain, "log.csv:3: a second header")
	warns(t, must(load(t, "cell,time,lat,lon,occupied\nx,1,48.1,2,1\ny,2,48.2,2,1\nx,3,48.1,2,1\n", plain)), "--column vehicle")
}

func TestUnitsAndOrdersInHeaders(t *testing.T) {
	for content, want := range map[string]string{
		"start_time_min,end_time_min,from,to\n480,489,a,b":                                                          "1970-01-01 08:00:00 1970-01-01 08:09:00 a>b 0",
		"start_time_ms,end_time_ms,from,to\n5000,65000,a,b":                                                         "1970-01-01 00:00:05 1970-01-01 00:01:05 a>b 0",
		"start_time_seconds,from,to\n5,a,b":                                                                         "1970-01-01 00:00:05 a>b 0",
		"from,to,Trip Length (min),co2_g_km,Distance\na,b,9,120,2":                                                  "a>b 2",
		"start_latlng;end_latlng\n[52.5,13.4];[52.6,13.5]":                                                          "52.5 13.4 52.6 13.5",
		"Station Out,Station In,DATE_FROM,DATE_UNTIL\n4,9,Wed Apr 19 2023 03:00:00 GMT-0500 (CDT),2023-04-19 08h09": namedRide,
		zipped("year=2023/month=4/day=19/a.csv", "start_time,end_time,from,to\n08:00,08:09,4,9"):                    namedRide,
	} {
		expect(t, content, content, plain, want)
	}
	warns(t, expect(t, "thousands", "from;to;Strecke (m)\na;b;5.488\nb;a;812\n", plain, "a>b 5488", "b>a 812"), "grouping thousands")
	expect(t, "an inverted flag", "time,lat,lon,lamp\n1681891200,48.1,-1.7,0\n1681891740,48.135,-1.625,0\n", columns("vacant=lamp"), wholeRide)
}

func TestRidesAreCheckedAgainstThemselves(t *testing.T) {
	const ride = "2023-04-19 08:00,48.1,-1.7,48.135,-1.625," // 6.8 km
	const header = "start_time,start_lat,start_lon,end_lat,end_lon,"
	warns(t, must(load(t, header+"duration_min,km\n"+ride+"20,8.5\n", plain)))
	warns(t, must(load(t, header+"duration_s\n"+ride+"20\n", plain)), "absurd speed, 1223 km/h")
	trace := expect(t, "feet", header+"distance_m\n"+ride+"28000\n", plain, "2023-04-19 08:00:00 48.1 -1.7 48.135 -1.625")
	if warns(t, trace, "4.12 times as long"); trace.Rides[0].Distance != 0 {
		t.Error("a ride with positions has kept its distance")
	}
	warns(t, must(load(t, header+"distance\n"+ride+"8.5\n", importers.Options{DistanceUnit: 1})), "disagree")
	warns(t, must(load(t, "start_time,duration_min,from,to,km\n2023-04-19 08:00,9,a,b,2500\n", plain)), "absurd speed")
}
