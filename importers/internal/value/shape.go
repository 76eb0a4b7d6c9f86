package value

import (
	"encoding/json"
	"fmt"
	"regexp"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/wkt"
	"github.com/paulmach/orb/geojson"
)

// withoutSRID drops what PostGIS puts before WKT, as in "SRID=4326;POINT (1 2)".
func withoutSRID(s string) string {
	if strings.HasPrefix(s, "SRID=") {
		_, s, _ = strings.Cut(s, ";")
	}
	return s
}

var (
	dimensions = regexp.MustCompile(`\s*(ZM|Z|M)\s*\(`)
	heights    = regexp.MustCompile(`([(,]\s*[^\s(),]+\s+[^\s(),]+)[^(),]*`)
	barePoints = regexp.MustCompile(`([^(),]+)([,)])`)
)

// Shape reads any geometry in WKT, WKB or GeoJSON, without its heights. It
// returns nil for other text.
func Shape(s string) (shape orb.Geometry) {
	defer func() {
		if recover() != nil { // the library panics on some malformed input
			shape = nil
		}
	}()
	if p, ok := Point(s); ok {
		return orb.Point{p.X, p.Y}
	}
	var err error
	if bytes, ok := asWKB(s); ok {
		shape, _ = readWKB(bytes)
	} else if strings.HasPrefix(s, "{") {
		var g geojson.Geometry
		err = json.Unmarshal([]byte(strings.ReplaceAll(s, "'", `"`)), &g)
		shape = g.Geometry()
	} else if strings.HasSuffix(s, ")") {
		text := dimensions.ReplaceAllString(strings.ToUpper(withoutSRID(s)), "(")
		text = heights.ReplaceAllString(text, "$1")
		if points, ok := strings.CutPrefix(text, "MULTIPOINT"); ok && strings.Count(points, "(") == 1 {
			text = "MULTIPOINT" + barePoints.ReplaceAllString(points, "($1)$2")
		}
		shape, err = wkt.Unmarshal(text)
	}
	if err != nil {
		return nil
	}
	return shape
}

// SRID returns the code of the reference system that PostGIS has put into a geometry, or "".
func SRID(s string) string {
	if strings.HasPrefix(s, "SRID=") {
		code, _, _ := strings.Cut(s, ";")
		return code
	}
	if bytes, ok := asWKB(s); ok {
		if _, r := readWKB(bytes); r.srid != 0 {
			return fmt.Sprint("SRID=", r.srid)
		}
	}
	return ""
}
