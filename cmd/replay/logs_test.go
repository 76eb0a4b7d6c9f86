package main

import (
	"math"
	"testing"
)

// firstRides has the earliest usable ride of each log, as other CSV and Parquet
// readers give it.
var firstRides = map[string]string{
	"chicago-api.csv":                "2019-07-19 00:00:00|41.892508, -87.626215|41.905858, -87.630865",
	"chicago-portal.csv":             "2013-08-16 23:00:00|41.898306, -87.653614|41.946490, -87.647114",
	"citibike-2021.csv":              "2021-02-01 00:42:00|40.717733, -74.043845|40.726012, -74.050389",
	"fhv-2021-06.csv":                "2021-06-01 00:00:02|100|145",
	"fleetpy-demand.csv":             "1970-01-01 00:00:37|2992|2977",
	"green-2014-08.csv":              "2014-08-01 00:00:00|40.702824, -73.981209|40.678478, -73.951538",
	"green-2016-07.csv":              "2016-07-01 00:00:02|76|68",
	"green-2019-01.csv":              "2018-12-31 09:39:52|129|82",
	"green_tripdata_2023-01.parquet": "2009-01-01 20:21:27|65|178",
	"green_tripdata_2023-02.parquet": "2008-12-31 23:02:29|65|228",
	"kaggle-fare.csv":                "2009-01-02 02:32:41|40.782992, -73.974822|40.769227, -73.988402",
	"manhattan-day.csv.gz":           "2013-09-01 00:00:00|40.731310, -73.988626|40.747054, -73.981222",
	"nyc-morning.csv":                "2013-03-01 08:00:02|40.710854, -73.991859|40.741470, -73.975067",
	"porto.csv":                      "2013-07-01 00:00:53|41.140746, -8.610291|41.145345, -8.605890",
	"seaborn-taxis.csv":              "2019-02-28 23:29:03|Old Astoria|Long Island City/Queens Plaza",
	"yellow-2009-01.csv":             "2009-01-01 20:52:58|40.790955, -73.974267|40.731849, -73.996558",
	"yellow-2010-02.csv":             "2010-02-11 13:28:36|40.752658, -73.970038|40.754687, -73.964298",
	"yellow-2014-01.csv":             "2014-01-09 16:42:05|40.709329, -74.013685|40.773195, -73.885670",
	"yellow-2015-01.csv":             "2015-01-04 13:44:51|40.759377, -73.986351|40.746712, -73.996246",
	"yellow-2016-07.csv":             "2016-07-10 06:56:05|263|236",
	"yellow-2016-azure.csv":          "2016-01-01 00:15:51|40.776112, -73.976105|40.780033, -73.953041",
	"yellow-2017-portal.csv":         "2017-01-01 00:08:00|237|161",
}

func TestPublishedLogs(t *testing.T) {
	causes := map[string]string{"fhv-2015-02.csv": "no drop-off column", "cut-parquet.csv": "Parquet file that is cut short"}
	for _, want := range readTable(t, shared(t, "logs", "expected.tsv")) {
		t.Run(want["file"], func(t *testing.T) {
			w, path := newWorkspace(t), shared(t, "logs", want["file"])
			if want["places"] == "none" {
				w.fails(exitFailure, []string{"import", path}, want["file"], causes[want["file"]])
				return
			}
			got := w.trace("show", w.trace("import", path).Trace)
			rows, usable := got.Rides, number(t, want["usable"])
			for _, skipped := range got.Skipped {
				rows += skipped
			}
			if got.Rows != number(t, want["rows"]) || got.Rows != rows || got.Rides > usable || 100*got.Rides < 99*usable {
				t.Errorf("%d rows and %d rides, with %v skipped; want %s rows and %d usable", got.Rows, got.Rides, got.Skipped, want["rows"], usable)
			}
			first := got.FirstRides[0]
			if ride, known := firstRides[want["file"]]; known && first.PickupTime+"|"+first.Pickup+"|"+first.Dropoff != ride {
				t.Errorf("the first ride is %+v, want %s", first, ride)
			}
		})
	}
}

func TestZonesWithAndWithoutPlaces(t *testing.T) {
	w := newWorkspace(t)
	args := []string{"run", shared(t, "logs", "green_tripdata_2023-01.parquet"), "--limit", "5000"}
	trips := w.runs(args...)[0]
	if trips.Ground != "trips" || trips.Metric.Unit != "m" || trips.Rides+trips.LeftOut != 5000 {
		t.Errorf("without places: %+v", trips)
	}
	for _, file := range []string{"taxi_zones.zip", "taxi_zones.geojson", "taxi_zone_centroids.csv"} {
		r := w.runs(append(args, "--places", shared(t, "places", file))...)[0]
		// Streets are somewhat longer than straight lines. Feet would be 3.3 times off.
		if detour := float64(trips.GroundLoaded) / float64(r.GroundLoaded); r.Ground != "straight" || r.Metric.Unit != "m" || math.Abs(detour-1.25) > 0.15 {
			t.Errorf("%s: trips are %.2f times as long as %+v", file, detour, r)
		}
	}
	if list := w.ok("list", "--format", "csv"); len(readTable(t, w.file("list.csv", list))) != 1 {
		t.Errorf("the log is stored more than once:\n%s", list)
	}
}
