package summary

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"example.com/replay"
)

// Titles returns what people call each of an instance's areas, or "". That is its name in the
// file of places, or that of the stations which a log with coordinates has there.
func Titles(in *replay.Instance) []string {
	areas, _ := in.Demand.Areas()
	titles := make([]string, len(areas))
	for i, p := range areas {
		if p.Detail != nil {
			titles[i] = p.Detail.Title
		}
	}
	if in.Trace == nil || in.Trace.Stations == nil {
		return titles
	}
	for area, visits := range stationVisits(in) {
		titles[area] = joinNames(visits)
	}
	return titles
}

// stationVisits counts, for each area that has stations, the rides that begin or end at each.
func stationVisits(in *replay.Instance) map[int]map[string]int {
	stations := in.Trace.Stations
	_, areaOf := in.Demand.Areas()
	visits := map[int]map[string]int{}
	for i, request := range in.Demand.Requests {
		for end, place := range [...]int32{request.Pickup, request.Dropoff} {
			station, area := stations.Ends[2*int(in.Demand.Seq[i])+end], areaOf(place)
			if station == replay.NoStation {
				continue
			}
			if visits[area] == nil {
				visits[area] = map[string]int{}
			}
			visits[area][stations.Names[station]]++
		}
	}
	return visits
}

// joinNames names the busiest of the stations that share a place.
func joinNames(visits map[string]int) string {
	const shown = 2
	names := slices.SortedFunc(maps.Keys(visits), func(a, b string) int { return cmp.Or(visits[b]-visits[a], strings.Compare(a, b)) })
	if len(names) > shown {
		names = append(names[:shown], "others")
	}
	return strings.Join(names, " / ")
}
