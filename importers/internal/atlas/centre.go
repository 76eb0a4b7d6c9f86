package atlas

import (
	"math"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"github.com/paulmach/orb/project"

	"example.com/replay"
)

// setShape reduces a geometry to its centroid, and reports whether it has one.
func (f *feature) setShape(shape orb.Geometry) bool {
	if shape == nil || shape.Bound().IsEmpty() {
		return false
	}
	cut := isCut(shape)
	if cut {
		shape = project.Geometry(shape, func(p orb.Point) orb.Point { return orb.Point{math.Mod(p[0]+360, 360), p[1]} })
	}
	centre, area := planar.CentroidArea(shape)
	if cut {
		centre[0] = math.Remainder(centre[0], 360)
	}
	f.at = replay.Point{X: centre[0], Y: centre[1]}
	f.area = math.Abs(area)
	f.outline, f.holes = outlineOf(shape)
	return true
}

// isCut reports whether a shape lies near longitude 180, on both sides of it.
func isCut(shape orb.Geometry) bool {
	const near = 150
	box := shape.Bound()
	cut := box.Min[0] < -near && box.Max[0] > near
	if cut {
		project.Geometry(shape, func(p orb.Point) orb.Point {
			cut = cut && math.Abs(p[0]) > near && math.Abs(p[0]) <= 180.001 && math.Abs(p[1]) <= 90
			return p
		})
	}
	return cut
}

// toward returns the point that lies a share of the way from a to b. In degrees,
// that way may cross longitude 180.
func toward(a, b replay.Point, share float64, space replay.Space) replay.Point {
	dx := b.X - a.X
	wraps := space == replay.Degrees && math.Abs(dx) > 180
	if wraps {
		dx = math.Remainder(dx, 360)
	}
	p := replay.Point{X: a.X + float64(share*dx), Y: a.Y + float64(share*(b.Y-a.Y))}
	if wraps {
		p.X = math.Remainder(p.X, 360)
	}
	return p
}
