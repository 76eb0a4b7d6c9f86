package atlas

import (
	"cmp"
	"math"
	"math/cmplx"
	"strings"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
)

const radiansPerDegree = math.Pi / 180

// inverseOf returns a function from a projection's metres to longitude and latitude on its own
// datum, or nil. It knows the two kinds that most cities use, and serves maps only, never costs.
func inverseOf(projected *element, method string, unit float64) func(replay.Point) replay.Point {
	parameter := func(name string) float64 { return projected.find("parameter", name).number(0) }
	earth := projected.find("spheroid ellipsoid", "")
	if earth.number(0) == 0 || projected.find("primem", "").number(0) != 0 {
		return nil
	}
	e, radius := eccentricityOf(earth.number(1)), earth.number(0)*cmp.Or(parameter("scalefactor"), 1)
	origin, meridian := parameter("latitudeof.*origin")*radiansPerDegree, parameter("centralmeridian|longitudeof")
	east, north := parameter("falseeasting|eastingat")*unit, parameter("falsenorthing|northingat")*unit

	var inverse func(x, y float64) (longitude, isometric float64)
	switch {
	case strings.Contains(method, "lambert") && strings.Contains(method, "conformal"):
		first := cmp.Or(parameter("standardparallel1|1ststandard")*radiansPerDegree, origin)
		inverse = lambert(e, radius, origin, first, cmp.Or(parameter("standardparallel2|2ndstandard")*radiansPerDegree, first))
	case method == "transversemercator" || method == "gausskruger":
		inverse = transverseMercator(e, radius, origin)
	default:
		return nil
	}
	return func(p replay.Point) replay.Point {
		longitude, isometric := inverse(p.X-east, p.Y-north)
		var latitude float64
		for range 8 {
			latitude = math.Atan(math.Sinh(isometric + e*math.Atanh(e*math.Sin(latitude))))
		}
		degrees := func(x float64) float64 { return math.Round(x*1e7) / 1e7 }
		return replay.Point{X: degrees(meridian + longitude/radiansPerDegree), Y: degrees(latitude / radiansPerDegree)}
	}
}

// isometricOf returns how far north a latitude lies on a Mercator map of radius 1.
func isometricOf(e, latitude float64) float64 {
	return math.Atanh(math.Sin(latitude)) - e*math.Atanh(e*math.Sin(latitude))
}

// lambert inverts a conformal cone that is true on two parallels.
func lambert(e, radius, origin, first, second float64) func(x, y float64) (longitude, isometric float64) {
	parallel := func(latitude float64) float64 {
		return math.Cos(latitude) / math.Sqrt(1-math.Pow(e*math.Sin(latitude), 2))
	}
	cone := math.Sin(first)
	if first != second {
		cone = math.Log(parallel(first)/parallel(second)) / (isometricOf(e, second) - isometricOf(e, first))
	}
	equator := radius * parallel(first) / cone * math.Exp(cone*isometricOf(e, first)) // its distance from the apex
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

// detailOf returns a feature's position and outline, in degrees if the atlas can tell them.
func (a *Atlas) detailOf(f feature) *replay.PlaceDetail {
	space := a.Space
	if a.toDegrees != nil && layout.OnGlobe(a.toDegrees(f.at)) {
		space = replay.Degrees
		f.move(a.toDegrees)
	}
	return &replay.PlaceDetail{Space: space, At: f.at, Outline: f.outline, Holes: f.holes}
}
