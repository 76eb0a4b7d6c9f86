package atlas

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/replay"
	"example.com/replay/importers/internal/layout"
)

// element is one KEYWORD["name", number, ..., CHILD[...], ...] of a .prj file.
type element struct {
	keyword, name string // in lower case; the name has letters and digits only
	numbers       []float64
	children      []*element
}

var (
	prjToken    = regexp.MustCompile(`"[^"]*"|\w+\s*[\[(]|[\])]|[-+.\d][-+.\deE]*`)
	punctuation = regexp.MustCompile(`[^a-z\d]`)
)

// parsePRJ returns an element that holds those at the top of a .prj file.
func parsePRJ(prj string) *element {
	const mostTokens = 10_000
	open := []*element{{}}
	for _, token := range prjToken.FindAllString(strings.ToLower(prj), mostTokens) {
		e := open[len(open)-1]
		switch token[len(token)-1] {
		case '"':
			e.name = cmp.Or(e.name, punctuation.ReplaceAllString(token, ""))
		case '[', '(':
			child := &element{keyword: strings.TrimSpace(token[:len(token)-1])}
			e.children = append(e.children, child)
			open = append(open, child)
		case ']', ')':
			open = open[:max(1, len(open)-1)]
		default:
			x, _ := strconv.ParseFloat(token, 64)
			e.numbers = append(e.numbers, x)
		}
	}
	return open[0]
}

// find returns the first element within e that has one of the keywords and a
// name that matches, or an empty one.
func (e *element) find(keywords, name string) *element {
	for _, child := range e.children {
		if matched, _ := regexp.MatchString(name, child.name); matched && slices.Contains(strings.Fields(keywords), child.keyword) {
			return child
		}
		if found := child.find(keywords, name); found.keyword != "" {
			return found
		}
	}
	return &element{}
}

func (e *element) number(i int) float64 {
	if i < len(e.numbers) {
		return e.numbers[i]
	}
	return 0
}

// unit returns the metres in the unit of a projection's own axes, or 0. The file
// also has units for angles, for parameters and for heights.
func (e *element) unit() float64 {
	for _, child := range e.children {
		switch child.keyword {
		case "unit", "lengthunit":
			return child.number(0)
		case "axis":
			if metres := child.unit(); metres != 0 {
				return metres
			}
		}
	}
	return 0
}

// localProjections are those that a region uses to keep its distances true.
var localProjections = regexp.MustCompile(`^$|transverse|oblique|gauss|conformal|albers|stereographic|krovak|cassini|polyconic|azimuthal|equidistantconic|newzealand`)

// frameOfPRJ says what the shapes beside a .prj file are measured in.
func (a *Atlas) frameOfPRJ(prj string) layout.Frame {
	projected := parsePRJ(prj).find("projcs projcrs projectedcrs", "")
	metres := projected.unit()
	if !(metres > 0 && metres < 1e6) {
		return a.guessFrame()
	}
	method := projected.find("projection method", "").name
	switch local := localProjections.MatchString(method); {
	case !local && strings.Contains(method, "mercator"):
		return a.unproject(mercatorOf(projected, method, metres))
	case !local:
		a.warn("its projection, %s, is for maps of the world and distorts distances; save the shapes in latitude and longitude", method)
	}
	if a.unit == 0 {
		a.toDegrees = inverseOf(projected, method, metres)
	}
	return layout.Frame{Space: replay.Metres, Scale: cmp.Or(a.unit, metres)}
}

var crsCode = regexp.MustCompile(`(?is)(?:"crs".*?(?:EPSG|ESRI|OSGEO)[:/0]+|"wkid"\s*:\s*|^SRID=)(\d+)`)

// frameOfCRS is frameOfPRJ for the JSON around the features of GeoJSON. Its first
// standard allowed other systems than degrees, as Esri's JSON and PostGIS's WKT do.
func (a *Atlas) frameOfCRS(envelope string, guessed layout.Frame) layout.Frame {
	if match := crsCode.FindStringSubmatch(envelope); match != nil && guessed.Space != replay.Degrees {
		switch match[1] {
		case "3857", "3785", "900913", "102100", "102113":
			return a.unproject(mercator{unit: 1, radius: wgs84Radius})
		case "3395", "54004":
			return a.unproject(mercator{unit: 1, radius: wgs84Radius, eccentricity: eccentricityOf(wgs84Flattening)})
		}
	}
	return guessed
}

const wgs84Radius, wgs84Flattening = 6378137, 298.257223563

func eccentricityOf(inverseFlattening float64) float64 {
	if inverseFlattening == 0 {
		return 0
	}
	return math.Sqrt(2*inverseFlattening-1) / inverseFlattening
}

// mercator is a Mercator projection, whose "metres" are true at one latitude only.
type mercator struct {
	unit         float64 // in metres
	radius       float64 // of the equator, on the map
	eccentricity float64
	meridian     float64      // the longitude in the middle
	origin       replay.Point // where that meets the equator, in the map's unit
}

func mercatorOf(projected *element, method string, unit float64) mercator {
	parameter := func(name string) float64 { return projected.find("parameter", name).number(0) }
	earth := projected.find("spheroid ellipsoid", "")
	m := mercator{
		unit: unit, meridian: parameter("centralmeridian|longitudeof"),
		origin: replay.Point{X: parameter("falseeasting"), Y: parameter("falsenorthing")},
	}
	if web, _ := regexp.MatchString("pseudo|auxiliarysphere|spherical|webmercator|google", method+projected.name); !web {
		m.eccentricity = eccentricityOf(earth.number(1))
	}
	sin, cos := math.Sincos(parameter("standardparallel") * math.Pi / 180)
	scale := cmp.Or(parameter("scalefactor"), 1) * cos / math.Sqrt(1-m.eccentricity*m.eccentricity*sin*sin)
	m.radius = cmp.Or(earth.number(0), wgs84Radius) * scale
	return m
}

// unproject takes the features back to degrees, finding each latitude by
// fixed-point iteration. It rounds them to about a
// centimetre, which hides how processors differ in the last bits.
func (a *Atlas) unproject(m mercator) layout.Frame {
	degrees := func(radians float64) float64 { return math.Round(radians*180/math.Pi*1e7) / 1e7 }
	back := func(at replay.Point) replay.Point {
		t := math.Exp(-(at.Y - m.origin.Y) * m.unit / m.radius)
		latitude := 0.0
		for range 8 {
			s := m.eccentricity * math.Sin(latitude)
			latitude = math.Pi/2 - 2*math.Atan(t*math.Pow((1-s)/(1+s), m.eccentricity/2))
		}
		return replay.Point{X: math.Remainder(m.meridian+degrees((at.X-m.origin.X)*m.unit/m.radius), 360), Y: degrees(latitude)}
	}
	for i := range a.features {
		a.features[i].move(back)
	}
	return layout.Frame{Space: replay.Degrees, Scale: 1}
}
