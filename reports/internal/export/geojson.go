package export

import (
	"cmp"
	"encoding/json"
	"io"
	"math"
	"slices"

	"example.com/replay"
	"example.com/replay/reports/internal/summary"
)

// geoJSONFile has a feature for each place that is known in degrees, with each policy's figures for the pickups there.
func geoJSONFile(run *replay.Run, places []*replay.PlaceDetail) File {
	return File{"places.geojson", func(w io.Writer) error {
		partition := summary.ByPlace(run)
		properties := make([]Object, len(places))
		areas, _ := run.Instance.Demand.Areas()
		for i, p := range partition.Parts() {
			title := cmp.Or(areas[i].Detail, &replay.PlaceDetail{}).Title // a grid cell has none
			properties[i] = Object{{"place", p.Key}, {"name", OrNull(title)}, {"rides", p.Rides}}
		}
		for _, r := range run.Results {
			if r.OnGround == nil {
				continue
			}
			for i, p := range partition.Of(&r) {
				properties[i] = append(properties[i], Object{{r.Policy + "_cost", p.Cost}, {r.Policy + "_excess", p.Excess}, {r.Policy + "_lost", p.Lost}}...)
			}
		}
		var features []Object
		for i, p := range places {
			if p != nil {
				features = append(features, Object{{"type", "Feature"}, {"geometry", geometry(p)}, {"properties", properties[i]}})
			}
		}
		return json.NewEncoder(w).Encode(Object{{"type", "FeatureCollection"}, {"features", features}})
	}}
}

// position is a longitude and a latitude.
type position [2]float64

// positionOf rounds to a millionth of a degree, which is about 10 cm.
func positionOf(at replay.Point) position {
	return position{math.Round(at.X*1e6) / 1e6, math.Round(at.Y*1e6) / 1e6}
}

func geometry(p *replay.PlaceDetail) Object {
	if p.Outline == nil {
		return Object{{"type", "Point"}, {"coordinates", positionOf(p.At)}}
	}
	var polygons [][][]position
	for _, ring := range p.Outline {
		polygons = append(polygons, [][]position{counterclockwise(ring)})
	}
	return Object{{"type", "MultiPolygon"}, {"coordinates", polygons}}
}

// counterclockwise returns a closed ring in the direction that GeoJSON asks for.
func counterclockwise(ring []replay.Point) (corners []position) {
	var clockwiseArea float64 // twice that, by the shoelace formula
	for i, at := range ring {
		before := ring[max(0, i-1)]
		clockwiseArea += (at.X - before.X) * (at.Y + before.Y)
		corners = append(corners, positionOf(at))
	}
	if clockwiseArea > 0 {
		slices.Reverse(corners)
	}
	return corners
}
