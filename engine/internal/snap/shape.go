package snap

import (
	"math"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/ground"
)

// Every product in this file is converted before it is added, so that all machines find the same points.

// pointsIn returns up to n points for each zone, spread evenly over its shape. centres has
// the zones' positions on the run's map. A zone without a shape gets its centre.
func pointsIn(zones []replay.Place, centres []ground.Point, n int) ([][]ground.Point, error) {
	toMap, err := fitOutlines(zones, centres)
	if err != nil {
		return nil, err
	}
	points := make([][]ground.Point, len(zones))
	for i, zone := range zones {
		if hasOutline(zone) {
			s := shape{outer: mapRings(zone.Detail.Outline, toMap), holes: mapRings(zone.Detail.Holes, toMap)}
			points[i] = s.points(n)
		}
		if points[i] == nil {
			points[i] = []ground.Point{centres[i]}
		}
	}
	return points, nil
}

// fitOutlines returns the function that takes a corner of an outline onto the run's map.
//
// Outlines are kept in degrees where their file has a known projection, and the map may be that
// projection. Within a city, one such map is another turned, scaled and shifted. So this lays the
// outlines flat, and finds by least squares the similarity that takes their centres to the map's.
func fitOutlines(zones []replay.Place, centres []ground.Point) (func(replay.Point) replay.Point, error) {
	var space replay.Space
	var own, onMap []replay.Point
	for i, zone := range zones {
		if hasOutline(zone) {
			space = zone.Detail.Space
			own = append(own, zone.Detail.At)
			onMap = append(onMap, position(centres[i]))
		}
	}
	flat := newFlatMap(space, len(own), func(i int) replay.Point { return own[i] })
	for i, centre := range own {
		var err error
		if own[i], err = flat.locate(centre); err != nil {
			return nil, err
		}
	}

	from, to := meanOf(own), meanOf(onMap)
	var along, across, size float64
	for i := range own {
		u, v := minus(own[i], from), minus(onMap[i], to)
		along += dot(u, v)
		across += cross(u, v)
		size += dot(u, u)
	}
	const leastSpread = 100 // the map's centres are rounded to whole units, so nearer ones tell no direction
	turn := replay.Point{X: 1}
	if size > leastSpread*leastSpread {
		turn = replay.Point{X: along / size, Y: -across / size}
	}
	return func(corner replay.Point) replay.Point {
		at, err := flat.locate(corner)
		if err != nil { // a corner that is off the map would make a shape of any size
			return to
		}
		u := minus(at, from)
		return replay.Point{X: to.X + dot(turn, u), Y: to.Y + cross(turn, u)}
	}, nil
}

func minus(p, q replay.Point) replay.Point { return replay.Point{X: p.X - q.X, Y: p.Y - q.Y} }
func dot(p, q replay.Point) float64        { return float64(p.X*q.X) + float64(p.Y*q.Y) }
func cross(p, q replay.Point) float64      { return float64(p.X*q.Y) - float64(p.Y*q.X) }

func meanOf(points []replay.Point) (mean replay.Point) {
	for _, p := range points {
		mean.X += p.X / float64(len(points))
		mean.Y += p.Y / float64(len(points))
	}
	return mean
}

// ring is a closed line: its last corner is its first.
type ring []replay.Point

func mapRings(rings [][]replay.Point, toMap func(replay.Point) replay.Point) []ring {
	mapped := make([]ring, len(rings))
	for i, corners := range rings {
		for _, corner := range corners {
			mapped[i] = append(mapped[i], toMap(corner))
		}
	}
	return mapped
}

// encloses counts how often a ray from a point crosses the ring.
func (r ring) encloses(p replay.Point) (inside bool) {
	for i := 1; i < len(r); i++ {
		a, b := r[i-1], r[i]
		if (a.Y > p.Y) != (b.Y > p.Y) && (cross(minus(b, a), minus(p, a)) > 0) == (b.Y > a.Y) {
			inside = !inside
		}
	}
	return inside
}

// comesWithin reports whether the ring passes nearer to a point than some distance.
func (r ring) comesWithin(distance float64, p replay.Point) bool {
	for i := 1; i < len(r); i++ {
		side, toPoint := minus(r[i], r[i-1]), minus(p, r[i-1])
		part := 0.0 // of the side, up to where it is nearest
		if length := dot(side, side); length > 0 {
			part = min(max(dot(side, toPoint)/length, 0), 1)
		}
		gap := minus(toPoint, replay.Point{X: float64(part * side.X), Y: float64(part * side.Y)})
		if dot(gap, gap) < distance*distance {
			return true
		}
	}
	return false
}

// shape is a zone on the run's map.
type shape struct{ outer, holes []ring }

// contains reports whether a point lies in the shape, and at least a margin from its edge.
func (s shape) contains(p replay.Point, margin float64) bool {
	depth := 0 // an island may lie in a hole
	for _, r := range s.outer {
		if r.encloses(p) {
			depth++
		}
	}
	for _, r := range s.holes {
		if r.encloses(p) {
			depth--
		}
	}
	isNear := func(r ring) bool { return r.comesWithin(margin, p) }
	return depth > 0 && !slices.ContainsFunc(s.outer, isNear) && !slices.ContainsFunc(s.holes, isNear)
}

func (s shape) bounds() (low, high replay.Point) {
	low = replay.Point{X: math.Inf(1), Y: math.Inf(1)}
	high = replay.Point{X: math.Inf(-1), Y: math.Inf(-1)}
	for _, r := range s.outer {
		for _, p := range r {
			low = replay.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}
			high = replay.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
		}
	}
	return low, high
}

// points returns the first n distinct points of Halton's sequence that fall into the shape, or as many as it finds.
//
// An outline is simplified, and may stray from the true one by a part of the shape's size. Points keep
// that far from it, so that they lie in the true shape too. A shape that is too thin for that does without.
func (s shape) points(n int) (found []ground.Point) {
	const triesForEach = 100
	low, high := s.bounds()
	size := minus(high, low)
	for _, margin := range []float64{math.Sqrt(dot(size, size)) / replay.OutlineFineness, 0} {
		found = nil
		seen := map[ground.Point]bool{}
		for i := 1; i <= triesForEach*n && len(found) < n; i++ {
			p := roundTo(replay.Point{X: low.X + float64(size.X*halton(i, 2)), Y: low.Y + float64(size.Y*halton(i, 3))}, 1)
			if !seen[p] && s.contains(position(p), margin) {
				seen[p] = true
				found = append(found, p)
			}
		}
		if len(found) == n {
			break
		}
	}
	return found
}

// halton mirrors the digits of i, in some base, behind the point. Such numbers fill the range from 0 to 1 evenly.
func halton(i, base int) float64 {
	mirrored, scale := 0, 1
	for ; i > 0; i /= base {
		mirrored = mirrored*base + i%base
		scale *= base
	}
	return float64(mirrored) / float64(scale)
}
