package ground

import (
	"math"

	"example.com/replay"
	"example.com/replay/engine/internal/portable"
)

// The WGS 84 ellipsoid.
const (
	equatorRadius       = 6378137.0
	eccentricitySquared = 6.69437999014e-3
)

// Projection maps degrees onto the plane that touches the earth at an origin,
// in metres east and north of it. Distances come out short by at most 0.01%
// within 90 km of the origin, and by 0.1% within 280 km.
type Projection struct {
	longitude      float64
	sinLat, cosLat float64
	out, up        float64 // the origin's distance from the axis, and from the equator's plane
}

// NewProjection returns the projection about origin.
func NewProjection(origin replay.Point) Projection {
	p := Projection{longitude: origin.X}
	p.sinLat, p.cosLat = portable.SinCos(origin.Y)
	p.out, p.up = meridian(origin.Y)
	return p
}

func meridian(latitude float64) (out, up float64) {
	sin, cos := portable.SinCos(latitude)
	normal := equatorRadius / math.Sqrt(1-float64(eccentricitySquared*sin*sin))
	return float64(normal * cos), float64(normal * (1 - eccentricitySquared) * sin)
}

// Project returns the position of a point. It reports false for one beyond
// about 2,000 km, where a flat map is off by 5%.
func (p Projection) Project(at replay.Point) (replay.Point, bool) {
	const maxDrop = 315_000 // how far below the plane the earth is at that range
	out, up := meridian(at.Y)
	sin, cos := portable.SinCos(at.X - p.longitude)
	ahead, rise := float64(out*cos)-p.out, up-p.up
	drop := -(float64(p.cosLat*ahead) + float64(p.sinLat*rise))
	return replay.Point{X: float64(out * sin), Y: float64(p.cosLat*rise) - float64(p.sinLat*ahead)}, drop <= maxDrop
}
