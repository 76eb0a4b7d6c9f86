package crs

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"example.com/replay"
)

// As in EPSG:4326, urn:ogc:def:crs:EPSG::4326, +init=epsg:4326 or SRID=4326.
var finalCode = regexp.MustCompile(`(?:^|[:/=])(\d{4,6})(?:\s|$)`)

// fromCode knows degrees, web maps, UTM on WGS 84 and its kin, and Britain's grid.
func fromCode(text string) *System {
	const degrees = "+proj=longlat +datum=WGS84"
	if strings.HasSuffix(text, "CRS84") {
		return fromPROJ(degrees)
	}
	match := finalCode.FindStringSubmatch(text)
	if match == nil {
		return nil
	}
	code, _ := strconv.Atoi(match[1])
	switch code {
	case 4326, 4979, 4148, 4152, 4167, 4171, 4258, 4269, 4283, 4490, 4612, 4617, 4619, 4674, 4759:
		return fromPROJ(degrees)
	case 4277:
		return fromPROJ("+proj=longlat +datum=OSGB36")
	case 3857, 3785, 900913, 102100, 102113:
		return fromPROJ("+proj=webmerc +datum=WGS84")
	case 3395, 54004:
		return fromPROJ("+proj=merc +datum=WGS84")
	case 27700:
		return fromPROJ("+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 +datum=OSGB36")
	}
	if code/1000 == 4 { // most of these are degrees on some national datum
		return &System{Geographic: true, Unit: 1, datum: datum{name: "of EPSG:" + match[1]}}
	}
	for _, zones := range utmCodes {
		if code >= zones.first && code <= zones.last {
			return fromPROJ(fmt.Sprint("+proj=utm +datum=WGS84 +zone=", code%100, " ", zones.side))
		}
	}
	return nil
}

// utmCodes end in the number of their zone.
var utmCodes = []struct {
	first, last int
	side        string
}{{32601, 32660, ""}, {32701, 32760, "+south"}, {25828, 25838, ""}, {26901, 26923, ""}, {28348, 28358, "+south"}, {7846, 7859, "+south"}}

var (
	projMethods = map[string]string{
		"utm": "transversemercator", "tmerc": "transversemercator", "etmerc": "transversemercator", "lcc": "lambertconformalconic", "merc": "mercator", "webmerc": "mercator",
	}
	projUnits  = map[string]float64{"": 1, "m": 1, "km": 1000, "ft": 0.3048, "us-ft": 1200.0 / 3937}
	projDatums = map[string]datum{
		"WGS84": wgs84, "NAD83": wgs84, "GRS80": wgs84, "OSGB36": {name: "OSGB36", radius: 6377563.396, inverseFlattening: 299.3249646},
	}
)

// fromPROJ reads a string such as "+proj=utm +zone=33 +datum=WGS84".
func fromPROJ(text string) *System {
	settings := map[string]string{}
	for field := range strings.FieldsSeq(text) {
		name, setting, _ := strings.Cut(strings.TrimPrefix(field, "+"), "=")
		settings[name] = cmp.Or(setting, "yes")
	}
	if settings["pm"] != "" || settings["axis"] != "" { // another prime meridian, or axes that point west
		return nil
	}
	number := func(name string) float64 {
		x, _ := strconv.ParseFloat(settings[name], 64)
		return x
	}
	s := &System{
		Geographic: strings.Contains(settings["proj"], "lat"),
		Unit:       cmp.Or(number("to_meter"), projUnits[settings["units"]]),
		Method:     projMethods[settings["proj"]],
		datum:      projDatums[cmp.Or(settings["datum"], settings["ellps"])],
		projection: projection{
			origin:    replay.Point{X: number("lon_0"), Y: number("lat_0")},
			falseAt:   replay.Point{X: number("x_0"), Y: number("y_0")},
			parallels: [2]float64{cmp.Or(number("lat_1"), number("lat_ts")), number("lat_2")},
			scale:     cmp.Or(number("k"), number("k_0")),
			spherical: settings["proj"] == "webmerc",
		},
	}
	if settings["datum"] == "" && settings["proj"] != "utm" || s.name == "" { // UTM on such an ellipsoid is nearly always on such a datum
		s.name = cmp.Or(settings["datum"], "unnamed")
	}
	if number("a") == wgs84.radius && number("b") == wgs84.radius { // a web map
		s.datum = wgs84
		s.spherical = true
	}
	if settings["proj"] == "utm" {
		s.projection = projection{origin: replay.Point{X: 6*number("zone") - 183}, falseAt: replay.Point{X: 500_000}, scale: 0.9996}
		if settings["south"] != "" && settings["south"] != "False" {
			s.falseAt.Y = 10_000_000
		}
	}
	return s
}
