package crs

import (
	"math"
	"regexp"

	"example.com/replay"
)

// datum is the ellipsoid that positions refer to, and how it lies in the earth.
type datum struct {
	name              string
	radius            float64 // of the equator
	inverseFlattening float64 // 0 for a sphere
	primeMeridian     float64 // east of Greenwich
	shift             helmert // as the file gives it
}

var wgs84 = datum{name: "WGS 84", radius: 6378137, inverseFlattening: 298.257223563}

func (d datum) eccentricity() float64 {
	if d.inverseFlattening == 0 {
		return 0
	}
	return math.Sqrt(2*d.inverseFlattening-1) / d.inverseFlattening
}

// helmert takes one datum to another, as the seven numbers of WKT's TOWGS84 do: a shift along
// three axes in metres, a turn about each in seconds of arc, and a change of scale in millionths.
type helmert [7]float64

// satelliteDatums were surveyed by satellite, and lie within a few metres of WGS 84.
var satelliteDatums = regexp.MustCompile(`wgs(19)?84|worldgeodeticsystem1984|^d?nad(19)?83|northamerican(datum)?1983|etr[sf]|europeanterrestrial|itrf|internationalterrestrial|` +
	`^d?gda|geocentricdatumof|rgf(19)?93|reseaugeodesiquefrancais|sirgas|geocentricoparalasamericas|nzgd2000|newzealandgeodeticdatum2000|jgd20|japanesegeodeticdatum20|` +
	`china2000|korea2000|koreangeodeticdatum2002|sweref99|svy21|twd1997|taiwandatum1997|hartebeesthoek|irenet95|marcogeocentrico|^dmagna$|rdn2008|retedinamica|turkishnational|` +
	`estonia1997|lithuania1994|latvia1992|croatianterrestrial|sloveniageodetic|euref`)

// oldDatums has the EPSG's shifts for national datums that one shift fits within a few metres.
var oldDatums = []struct {
	name  *regexp.Regexp
	shift helmert
}{
	{regexp.MustCompile(`osgb(19)?36|greatbritain1936`), helmert{446.448, -125.157, 542.06, 0.15, 0.247, 0.842, -20.489}},
	{regexp.MustCompile(`^d?tm[67]5|geodeticdatumof1965`), helmert{482.5, -130.6, 564.6, -1.042, -0.214, -0.631, 8.15}},
	{regexp.MustCompile(`deutscheshauptdreiecksnetz|^potsdam`), helmert{598.1, 73.7, 418.2, 0.202, 0.045, -2.455, 6.7}},
	{regexp.MustCompile(`belge1972`), helmert{-106.8686, 52.2978, -103.7239, 0.3366, -0.457, 1.8422, -1.2747}},
	{regexp.MustCompile(`^d?ntf|nouvelletriangulationfrancaise`), helmert{-168, -60, 320}},
	{regexp.MustCompile(`hongkong1980`), helmert{-162.619, -276.959, -161.764, 0.067753, -2.243649, -1.158827, -1.094246}},
	{regexp.MustCompile(`fiji(geodeticdatum)?1986`), helmert{0, 0, 4.5, 0, 0, 0.554, 0.2263}},
}

// shiftToWGS84 returns the datum's shift, and whether that is known.
func (d datum) shiftToWGS84() (helmert, bool) {
	name := plain(d.name)
	if satelliteDatums.MatchString(name) {
		return helmert{}, true
	}
	for _, old := range oldDatums {
		if old.name.MatchString(name) && d.radius > 0 {
			return old.shift, true
		}
	}
	return d.shift, d.shift != helmert{}
}

// move takes a position on the datum to WGS 84, by way of coordinates from the centre of the earth.
func (d datum) move(p replay.Point, h helmert) replay.Point {
	const radiansPerSecond = radiansPerDegree / 3600
	e := d.eccentricity()
	sinLatitude, cosLatitude := math.Sincos(p.Y * radiansPerDegree)
	sinLongitude, cosLongitude := math.Sincos(p.X * radiansPerDegree)
	normal := d.radius / math.Sqrt(1-e*e*sinLatitude*sinLatitude)
	x := normal * cosLatitude * cosLongitude
	y := normal * cosLatitude * sinLongitude
	z := normal * (1 - e*e) * sinLatitude

	turnX, turnY, turnZ := h[3]*radiansPerSecond, h[4]*radiansPerSecond, h[5]*radiansPerSecond
	scale := 1 + h[6]/1e6
	movedX := h[0] + scale*(x-turnZ*y+turnY*z)
	movedY := h[1] + scale*(turnZ*x+y-turnX*z)
	movedZ := h[2] + scale*(turnX*y-turnY*x+z)

	// This is exact on the surface of the ellipsoid, and a few millimetres off at the heights that a shift gives.
	e = wgs84.eccentricity()
	latitude := math.Atan2(movedZ, (1-e*e)*math.Hypot(movedX, movedY))
	return replay.Point{X: math.Atan2(movedY, movedX) / radiansPerDegree, Y: latitude / radiansPerDegree}
}
