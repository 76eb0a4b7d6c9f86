package atlas

import (
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/simplify"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
	"example.com/replay/importers/internal/value"
)

// outlineOf returns the outer rings of a shape, with only as many corners as a small map shows.
func outlineOf(shape orb.Geometry) (rings [][]replay.Point) {
	const fineness = 80 // parts of the shape's size
	polygons, _ := shape.(orb.MultiPolygon)
	if polygon, ok := shape.(orb.Polygon); ok {
		polygons = orb.MultiPolygon{polygon}
	}
	box := shape.Bound()
	simplifier := simplify.DouglasPeucker(math.Hypot(box.Right()-box.Left(), box.Top()-box.Bottom()) / fineness)
	for _, polygon := range polygons {
		if len(polygon) == 0 {
			continue
		}
		var ring []replay.Point
		for _, p := range simplifier.Ring(polygon[0].Clone()) {
			ring = append(ring, replay.Point{X: p[0], Y: p[1]})
		}
		if len(ring) >= 4 && !slices.ContainsFunc(ring, func(p replay.Point) bool { return !(math.Abs(p.X+p.Y) <= math.MaxFloat64) }) {
			rings = append(rings, ring)
		}
	}
	return rings
}

// move takes a feature's position and outline to other coordinates.
func (f *feature) move(to func(replay.Point) replay.Point) {
	f.at = to(f.at)
	for _, ring := range f.outline {
		for i, p := range ring {
			ring[i] = to(p)
		}
	}
}

// titleColumn returns the column that has the names people use, beside the one that the log uses; or -1.
func (a *Atlas) titleColumn(key int) int {
	for _, word := range []string{"zone", "name", "title", "label", "community", "neighborhood", "station", "nombre", "nome", "nom"} {
		for i, header := range a.headers {
			if i != key && slices.Contains(layout.Words(header), word) && value.AsNumber(a.features[0].values[i]) == "" && 2*len(a.allKeys()[i].exact) > len(a.allKeys()[key].exact) {
				return i
			}
		}
	}
	return -1
}
