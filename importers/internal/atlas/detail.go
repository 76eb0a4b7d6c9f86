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

// outlineOf returns the outer rings of a shape and its holes, with only as many corners as a small map shows.
func outlineOf(shape orb.Geometry) (outline, holes [][]replay.Point) {
	polygons, _ := shape.(orb.MultiPolygon)
	if polygon, ok := shape.(orb.Polygon); ok {
		polygons = orb.MultiPolygon{polygon}
	}
	box := shape.Bound()
	simplifier := simplify.DouglasPeucker(math.Hypot(box.Right()-box.Left(), box.Top()-box.Bottom()) / replay.OutlineFineness)
	for _, polygon := range polygons {
		for i, corners := range polygon {
			var ring []replay.Point
			for _, p := range simplifier.Ring(corners.Clone()) {
				ring = append(ring, replay.Point{X: p[0], Y: p[1]})
			}
			switch {
			case len(ring) < 4 || slices.ContainsFunc(ring, isNotFinite):
			case i == 0:
				outline = append(outline, ring)
			default:
				holes = append(holes, ring)
			}
		}
	}
	return outline, holes
}

func isNotFinite(p replay.Point) bool { return !(math.Abs(p.X+p.Y) <= math.MaxFloat64) }

// move takes a feature's position and rings to other coordinates. It leaves the old rings as they are.
func (f *feature) move(to func(replay.Point) replay.Point) {
	moveRings := func(rings [][]replay.Point) (moved [][]replay.Point) {
		for _, ring := range rings {
			corners := make([]replay.Point, len(ring))
			for i, p := range ring {
				corners[i] = to(p)
			}
			moved = append(moved, corners)
		}
		return moved
	}
	f.at = to(f.at)
	f.outline = moveRings(f.outline)
	f.holes = moveRings(f.holes)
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

// detailOf returns a feature's position and outline, in degrees if the atlas can tell them.
func (a *Atlas) detailOf(f feature) *replay.PlaceDetail {
	if a.toWGS84 == nil || !layout.OnGlobe(a.toWGS84(f.at)) {
		return &replay.PlaceDetail{Space: a.Space, At: f.at, Outline: f.outline, Holes: f.holes}
	}
	f.move(a.toWGS84)
	return &replay.PlaceDetail{Space: replay.Degrees, Datum: a.datum, At: f.at, Outline: f.outline, Holes: f.holes}
}
