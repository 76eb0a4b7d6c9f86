package crs

import (
	"cmp"
	"math"
	"math/cmplx"
	"strings"

	"example.com/replay"
)

// projection has the parameters of a map. One that a file leaves out is 0.
type projection struct {
	origin    replay.Point // its longitude and latitude
	falseAt   replay.Point // where the origin lies on the map
	parallels [2]float64   // on which the map is true
	scale     float64
	spherical bool // as web maps are, whatever their datum
}

// inverse returns a function from the map's metres to longitude and latitude, or nil.
func (s *System) inverse() func(replay.Point) replay.Point {
	if !(s.radius > 0) {
		return nil
	}
	e := s.eccentricity()
	radius := s.radius * cmp.Or(s.scale, 1)
	origin := s.origin.Y * radiansPerDegree
	first := cmp.Or(s.parallels[0]*radiansPerDegree, origin)

	var inverse func(x, y float64) (longitude, isometric float64)
	switch strings.TrimSuffix(strings.TrimSuffix(s.Method, "1sp"), "2sp") {
	case "lambertconformalconic", "lambertconicconformal":
		inverse = lambert(e, radius, origin, first, cmp.Or(s.parallels[1]*radiansPerDegree, first))
	case "transversemercator", "gausskruger":
		inverse = transverseMercator(e, radius, origin)
	default:
		if !s.Distorts() || !strings.Contains(s.Method, "mercator") {
			return nil
		}
		if s.spherical {
			e = 0
		}
		radius *= parallelOf(e, s.parallels[0]*radiansPerDegree)
		inverse = func(x, y float64) (longitude, isometric float64) { return x / radius, y / radius }
	}
	return func(p replay.Point) replay.Point {
		longitude, isometric := inverse(p.X-s.falseAt.X, p.Y-s.falseAt.Y)
		var latitude float64
		for range 8 { // a fixed-point iteration
			latitude = math.Atan(math.Sinh(isometric + e*math.Atanh(e*math.Sin(latitude))))
		}
		return replay.Point{X: s.origin.X + longitude/radiansPerDegree, Y: latitude / radiansPerDegree}
	}
}

// parallelOf returns the radius of a parallel, where that of the equator is 1.
func parallelOf(e, latitude float64) float64 {
	return math.Cos(latitude) / math.Sqrt(1-math.Pow(e*math.Sin(latitude), 2))
}

// isometricOf returns how far north a latitude lies on a Mercator map of radius 1.
func isometricOf(e, latitude float64) float64 {
	return math.Atanh(math.Sin(latitude)) - e*math.Atanh(e*math.Sin(latitude))
}

// lambert inverts a conformal cone that is true on two parallels.
func lambert(e, radius, origin, first, second float64) func(x, y float64) (longitude, isometric float64) {
	cone := math.Sin(first)
	if first != second {
		cone = math.Log(parallelOf(e, first)/parallelOf(e, second)) / (isometricOf(e, second) - isometricOf(e, first))
	}
	equator := radius * parallelOf(e, first) / cone * math.Exp(cone*isometricOf(e, first)) // its distance from the apex
	apex := equator * math.Exp(-cone*isometricOf(e, origin))
	return func(x, y float64) (longitude, isometric float64) {
		return math.Atan(x/(apex-y)) / cone, math.Log(math.Abs(equator)/math.Hypot(x, apex-y)) / cone
	}
}

// transverseMercator inverts that projection by two terms of Krüger's series.
func transverseMercator(e, radius, origin float64) func(x, y float64) (longitude, isometric float64) {
	n := (1 - math.Sqrt(1-e*e)) / (1 + math.Sqrt(1-e*e))
	radius *= (1 + n*n/4) / (1 + n)
	conformal := math.Atan(math.Sinh(isometricOf(e, origin)))
	south := conformal + (n/2-2*n*n/3)*math.Sin(2*conformal) + 13*n*n/48*math.Sin(4*conformal)
	return func(x, y float64) (longitude, isometric float64) {
		z := complex(y/radius+south, x/radius)
		z -= complex(n/2-2*n*n/3, 0)*cmplx.Sin(2*z) + complex(n*n/48, 0)*cmplx.Sin(4*z)
		return math.Atan2(math.Sinh(imag(z)), math.Cos(real(z))), math.Atanh(math.Sin(real(z)) / math.Cosh(imag(z)))
	}
}
