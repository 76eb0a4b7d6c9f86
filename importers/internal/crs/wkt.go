package crs

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/replay"
)

// element is one KEYWORD["name", number, ..., CHILD[...], ...] of WKT.
type element struct {
	keyword  string // in lower case
	name     string
	numbers  []float64
	children []*element
}

var wktToken = regexp.MustCompile(`"[^"]*"|\w+\s*[\[(]|[\])]|[-+.\d][-+.\deE]*`)

// parseWKT returns an element that holds those at the top of a text.
func parseWKT(text string) *element {
	const mostTokens = 10_000
	open := []*element{{}}
	for _, token := range wktToken.FindAllString(text, mostTokens) {
		e := open[len(open)-1]
		switch token[len(token)-1] {
		case '"':
			e.name = cmp.Or(e.name, strings.Trim(token, `"`))
		case '[', '(':
			child := &element{keyword: strings.ToLower(strings.TrimSpace(token[:len(token)-1]))}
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
		if slices.Contains(strings.Fields(keywords), child.keyword) && regexp.MustCompile(name).MatchString(plain(child.name)) {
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

// unit returns the metres or radians in the unit of an element, or of its axes. It is 0 if there is none.
func (e *element) unit() float64 {
	for _, child := range e.children {
		switch child.keyword {
		case "unit", "lengthunit", "angleunit":
			return child.number(0)
		case "axis":
			if size := child.unit(); size != 0 {
				return size
			}
		}
	}
	return 0
}

// measure returns an element's number in metres or radians. In WKT 2 each has its own
// unit, and in WKT 1 that of the system.
func (e *element) measure(usualUnit float64) float64 {
	return e.number(0) * cmp.Or(e.unit(), usualUnit)
}

func fromWKT(top *element) *System {
	const geographicKeywords = "geogcs geogcrs geodcrs geographiccrs geodeticcrs basegeogcrs basegeodcrs"
	projected := top.find("projcs projcrs projectedcrs", "")
	geographic := top.find(geographicKeywords, "")
	angle := cmp.Or(geographic.unit(), radiansPerDegree)
	if math.Abs(angle/radiansPerDegree-1) < 0.001 { // a degree, written with few digits
		angle = radiansPerDegree
	}
	if projected.keyword == "" && geographic.keyword == "" {
		return nil
	}

	earth := geographic.find("spheroid ellipsoid", "")
	s := &System{datum: datum{
		name:              cmp.Or(geographic.find("datum geodeticdatum ensemble", "").name, "unnamed"),
		radius:            earth.measure(1),
		inverseFlattening: earth.number(1),
		primeMeridian:     geographic.find("primem", "").measure(radiansPerDegree) / radiansPerDegree,
	}}
	copy(s.shift[:], geographic.find("towgs84", "").numbers)
	if projected.keyword == "" {
		s.Geographic = true
		s.Unit = angle / radiansPerDegree
		return s
	}

	s.Unit = projected.unit()
	s.Method = plain(projected.find("projection method", "").name)
	parameter := func(name string) *element { return projected.find("parameter", name) }
	degrees := func(name string) float64 { return parameter(name).measure(angle) / radiansPerDegree }
	s.projection = projection{
		origin:    replay.Point{X: degrees("centralmeridian|longitudeof"), Y: degrees("latitudeof.*origin")},
		falseAt:   replay.Point{X: parameter("falseeasting|eastingat").measure(s.Unit), Y: parameter("falsenorthing|northingat").measure(s.Unit)},
		parallels: [2]float64{degrees("standardparallel1|1ststandard"), degrees("standardparallel2|2ndstandard")},
		scale:     parameter("scalefactor").number(0),
		spherical: webMercator.MatchString(s.Method + plain(projected.name)),
	}
	return s
}

var webMercator = regexp.MustCompile(`pseudo|auxiliarysphere|spherical|webmercator|google`)
