package export

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"

	"example.com/replay"
	"example.com/replay/reports/internal/summary"
)

// geoJSONFile has a feature for each place that is known in degrees, with each policy's figures for the pickups there.
func geoJSONFile(run *replay.Run, places []*replay.PlaceDetail) File {
	return File{"places.geojson", func(w io.Writer) error {
		partition := summary.By(run, summary.Place)
		properties := make([]Object, len(places))
		titles := summary.Titles(run.Instance)
		for i, p := range partition.Parts() {
			properties[i] = Object{{"place", p.Labels[0].Value}, {"name", OrNull(titles[i])}, {"rides", p.Rides}}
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
		collection := Object{{"type", "FeatureCollection"}}
		if warning := DatumWarning(places); warning != "" {
			collection = append(collection, Member{"warning", warning})
		}
		if slices.ContainsFunc(places, func(p *replay.PlaceDetail) bool { return p != nil && p.Outline != nil }) {
			collection = append(collection, Member{"note", fmt.Sprintf("Outlines are simplified, by up to 1/%d of their size.", replay.OutlineFineness)})
		}
		return json.NewEncoder(w).Encode(append(collection, Member{"features", features}))
	}}
}

// DatumWarning says if some places are not on WGS 84, as GeoJSON should be. Otherwise it returns "".
func DatumWarning(places []*replay.PlaceDetail) string {
	for _, p := range places {
		if p != nil && p.Datum != "" {
			return fmt.Sprintf("the positions are not WGS 84, but on the datum %s, and may lie some hundred metres off on a web map", p.Datum)
		}
	}
	return ""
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
		for _, part := range cutAtDateLine(ring) {
			polygons = append(polygons, [][]position{counterclockwise(part)})
		}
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

// cutAtDateLine returns the parts of a ring on each side of longitude 180, as GeoJSON asks.
func cutAtDateLine(ring []replay.Point) (parts [][]replay.Point) {
	whole := make(orb.Ring, len(ring))
	for i, at := range ring {
		whole[i] = orb.Point{ring[0].X + math.Remainder(at.X-ring[0].X, 360), at.Y}
	}
	for _, turn := range []float64{0, -360, 360} {
		side := orb.Bound{Min: orb.Point{turn - 180, -90}, Max: orb.Point{turn + 180, 90}}
		clipped := clip.Ring(side, whole.Clone())
		if box := clipped.Bound(); len(clipped) == 0 || box.Left() == box.Right() {
			continue
		}
		var part []replay.Point
		for _, at := range clipped {
			part = append(part, replay.Point{X: at[0] - turn, Y: at[1]})
		}
		parts = append(parts, part)
	}
	return parts
}
