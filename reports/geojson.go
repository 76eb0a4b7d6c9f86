package reports

import (
	"encoding/json"
	"io"
	"math"
	"slices"

	"example.com/replay"
)

// degrees returns the longitude and latitude of a run's places, and the outline of those that
// have one; or nil if those are not known. A grid cell lies at the mean of its rides' ends.
func degrees(demand *replay.Demand, trace *replay.Trace) []*replay.PlaceDetail {
	places, named := make([]*replay.PlaceDetail, len(demand.Places)), map[string]replay.Place{}
	inDegrees := trace != nil && trace.Space == replay.Degrees
	for i := 0; inDegrees && i < len(trace.Places); i++ {
		named[trace.Places[i].Name] = trace.Places[i]
	}
	for i, p := range demand.Places {
		if p.Detail != nil && p.Detail.Space == replay.Degrees {
			places[i] = p.Detail
		} else if same := named[p.Name]; same.Located {
			places[i] = &replay.PlaceDetail{At: same.At}
		}
	}
	ends := make([]float64, len(places))
	add := func(place int32, at replay.Point) {
		if ends[place]++; ends[place] == 1 {
			places[place] = &replay.PlaceDetail{At: at}
		}
		mean := &places[place].At
		mean.X += math.Remainder(at.X-mean.X, 360) / ends[place]
		mean.Y += (at.Y - mean.Y) / ends[place]
	}
	for i := 0; inDegrees && !trace.Named && i < len(demand.Seq); i++ {
		add(demand.Requests[i].Pickup, trace.Rides[demand.Seq[i]].From)
		add(demand.Requests[i].Dropoff, trace.Rides[demand.Seq[i]].To)
	}
	if !slices.ContainsFunc(places, func(p *replay.PlaceDetail) bool { return p != nil }) {
		return nil
	}
	return places
}

func geometry(p *replay.PlaceDetail) object {
	position := func(at replay.Point) [2]float64 {
		return [2]float64{math.Round(at.X*1e6) / 1e6, math.Round(at.Y*1e6) / 1e6}
	}
	if p.Outline == nil {
		return object{{"type", "Point"}, {"coordinates", position(p.At)}}
	}
	var polygons [][1][][2]float64
	for _, ring := range p.Outline {
		var corners [][2]float64
		var area float64
		for i, at := range ring {
			corners = append(corners, position(at))
			area += (at.X - ring[max(0, i-1)].X) * (at.Y + ring[max(0, i-1)].Y)
		}
		if area > 0 { // GeoJSON goes counterclockwise
			slices.Reverse(corners)
		}
		polygons = append(polygons, [1][][2]float64{corners})
	}
	return object{{"type", "MultiPolygon"}, {"coordinates", polygons}}
}

// geoJSONFile has a feature for each place, with each policy's figures for the pickups there.
func geoJSONFile(run *replay.Run, places []*replay.PlaceDetail) File {
	return File{"places.geojson", func(w io.Writer) error {
		g := byPlace(run.Instance)
		rides, properties := make([]int, len(places)), make([]object, len(places))
		for ride := range run.Rides {
			rides[g.of(ride)]++
		}
		for i, x := range g.groups {
			properties[i] = object{{"place", x.key}, {"name", orNil(x.title)}, {"rides", rides[i]}}
		}
		for i, r := range run.Results {
			if r.OnGround == nil {
				continue
			}
			for place, x := range g.sum(outcome{run, &run.Results[i]}) {
				properties[place] = append(properties[place], object{{r.Policy + "_cost", x.cost}, {r.Policy + "_excess", x.excess}, {r.Policy + "_lost", x.lost}}...)
			}
		}
		var features []object
		for i, p := range places {
			if p != nil {
				features = append(features, object{{"type", "Feature"}, {"geometry", geometry(p)}, {"properties", properties[i]}})
			}
		}
		return json.NewEncoder(w).Encode(object{{"type", "FeatureCollection"}, {"features", features}})
	}}
}
