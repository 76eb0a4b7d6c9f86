// Package crs reads what a file says of its coordinate reference system, and takes positions
// from that system to WGS 84. It undoes the projections that most cities use.
package crs

import (
	"math"
	"regexp"
	"strings"

	"example.com/replay"
)

const radiansPerDegree = math.Pi / 180

// System is a coordinate reference system. Whatever its source, angles are in degrees and lengths in metres.
type System struct {
	// Geographic says that positions are angles. Otherwise they are projected onto a plane.
	Geographic bool
	// Unit is the degrees, or the metres, in a unit of the positions.
	Unit float64
	// Method names the projection, in lower case and with letters and digits only.
	Method string

	datum
	projection
}

// Parse reads WKT of either version, PROJJSON, a PROJ string, or a code such as
// EPSG:32632. It returns nil if the text is none of these, or the code is not known.
func Parse(text string) *System {
	var s *System
	switch text = strings.TrimSpace(text); {
	case strings.HasPrefix(text, "{'"): // a PROJ string as a dictionary of Python, which early versions of OSMnx wrote
		return Parse(strings.NewReplacer("{", "", "}", "", "'", "", ": ", "=", ",", " ").Replace(text))
	case strings.HasPrefix(text, "{"):
		s = fromWKT(parsePROJJSON(text))
	case strings.ContainsAny(text, "[("):
		s = fromWKT(parseWKT(text))
	case strings.Contains(text, "proj="):
		s = fromPROJ(text)
	default:
		s = fromCode(text)
	}
	if s == nil || !(s.Unit > 0 && s.Unit < 1e6) {
		return nil
	}
	return s
}

// localMethods are those that a region uses to keep its distances true.
var localMethods = regexp.MustCompile(`^$|transverse|oblique|gauss|conformal|albers|stereographic|krovak|cassini|polyconic|azimuthal|equidistantconic|newzealand|urban`)

// Distorts reports whether the projection is for maps of the world, so that its metres are not those on the ground.
func (s *System) Distorts() bool { return !localMethods.MatchString(s.Method) }

// Degrees returns a function from a position as written to longitude and latitude on the
// system's own datum, or nil if the projection cannot be undone.
func (s *System) Degrees() func(replay.Point) replay.Point {
	inverse := func(p replay.Point) replay.Point { return p }
	if !s.Geographic {
		if inverse = s.inverse(); inverse == nil {
			return nil
		}
	}
	return func(p replay.Point) replay.Point {
		p = inverse(replay.Point{X: p.X * s.Unit, Y: p.Y * s.Unit})
		p.X += s.primeMeridian
		return tidy(p)
	}
}

// Unprojected returns the system of the positions that [System.Degrees] gives.
func (s *System) Unprojected() System {
	degrees := System{Geographic: true, Unit: 1, datum: s.datum}
	degrees.primeMeridian = 0
	return degrees
}

// WGS84 is [System.Degrees] for WGS 84, unless [System.ForeignDatum] names another datum.
func (s *System) WGS84() func(replay.Point) replay.Point {
	degrees := s.Degrees()
	shift, _ := s.shiftToWGS84()
	if degrees == nil || shift == (helmert{}) {
		return degrees
	}
	return func(p replay.Point) replay.Point { return tidy(s.move(degrees(p), shift)) }
}

// ForeignDatum returns the name of the datum if its way to WGS 84 is not known, and otherwise "".
func (s *System) ForeignDatum() string {
	if _, known := s.shiftToWGS84(); known {
		return ""
	}
	return s.name
}

// tidy brings a longitude within ±180. It rounds to about a centimetre, which
// hides how processors differ in the last bits.
func tidy(p replay.Point) replay.Point {
	return replay.Point{X: math.Round(math.Remainder(p.X, 360)*1e7) / 1e7, Y: math.Round(p.Y*1e7) / 1e7}
}

var punctuation = regexp.MustCompile(`[^a-z\d]`)

// plain returns a name in lower case, with letters and digits only.
func plain(name string) string { return punctuation.ReplaceAllString(strings.ToLower(name), "") }
