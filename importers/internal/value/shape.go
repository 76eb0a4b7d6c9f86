package value

import (
	"cmp"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/ewkb"
	"github.com/paulmach/orb/encoding/wkt"
	"github.com/paulmach/orb/geojson"

	"example.com/replay"
)

// withoutSRID drops what PostGIS puts before WKT, as in "SRID=4326;POINT (1 2)".
func withoutSRID(s string) string {
	if strings.HasPrefix(s, "SRID=") {
		_, s, _ = strings.Cut(s, ";")
	}
	return s
}

// asWKB returns the bytes of what may be WKB, as they are or in hexadecimal.
func asWKB(s string) ([]byte, bool) {
	const pointSize = 21
	if len(s) >= pointSize && s[0] <= 1 {
		return []byte(s), true
	}
	s = strings.TrimPrefix(strings.TrimPrefix(s, `\x`), "0x")
	if len(s) < 2*pointSize || s[0] != '0' || s[1] > '1' {
		return nil, false
	}
	bytes, err := hex.DecodeString(s)
	return bytes, err == nil
}

// wkbPoint reads a point with any number of dimensions, which package orb does not.
func wkbPoint(b []byte) (replay.Point, bool) {
	const point, hasSRID, flags = 1, 1 << 29, 7 << 29
	var order binary.ByteOrder = binary.LittleEndian
	if b[0] == 0 {
		order = binary.BigEndian
	}
	kind, b := order.Uint32(b[1:]), b[5:]
	if kind&hasSRID != 0 {
		b = b[4:]
	}
	// The standard adds 1000, 2000 or 3000 to a kind for more dimensions, and PostGIS sets flags.
	if kind &^= flags; kind%1000 != point || kind > 3001 || len(b) < 16 || len(b) > 32 {
		return replay.Point{}, false
	}
	p := replay.Point{X: math.Float64frombits(order.Uint64(b)), Y: math.Float64frombits(order.Uint64(b[8:]))}
	if sum := p.X + p.Y; math.IsNaN(sum) || math.IsInf(sum, 0) {
		return replay.Point{}, false
	}
	return p, true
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
		shape, _, err = ewkb.Unmarshal(bytes)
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

// Path reads the two ends of a path, and says whether it has fewer than two
// points. It may be "[[x, y], ...]", a line in WKT, WKB or GeoJSON, or the route
// of an MDS trip.
func Path(s string) (from, to replay.Point, short, ok bool) {
	var first, last, separator string
	switch s = withoutSRID(s); {
	case len(s) > 10 && strings.EqualFold(s[:10], "linestring") && strings.HasSuffix(s, ")"):
		s, separator = strings.Trim(s[10:], " ()ZMzm"), " "
		first, _, _ = strings.Cut(s, ",")
		last = s[strings.LastIndexByte(s, ',')+1:]
		short = !strings.Contains(s, ",")
	case strings.HasPrefix(s, "[") && strings.HasSuffix(s, "]"):
		s, separator = strings.TrimSpace(s[1:len(s)-1]), ","
		short = strings.Count(s, "[") < 2
		if !strings.HasPrefix(s, "[") || !strings.HasSuffix(s, "]") {
			return from, to, short, false
		}
		first, _, _ = strings.Cut(s[1:], "]")
		last = s[strings.LastIndexByte(s, '[')+1 : len(s)-1]
	default:
		line := lineIn(s)
		if len(line) == 0 || slices.ContainsFunc(line, func(p orb.Point) bool { return math.IsNaN(p[0] + p[1]) }) {
			return from, to, !strings.Contains(s, ",") || line != nil, false
		}
		a, b := line[0], line[len(line)-1]
		return replay.Point{X: a[0], Y: a[1]}, replay.Point{X: b[0], Y: b[1]}, len(line) < 2, true
	}
	from, okFrom := pair(first, separator)
	to, okTo := pair(last, separator)
	return from, to, short, okFrom && okTo
}

// lineIn returns the points of a line or a route, or nil if s is neither.
func lineIn(s string) orb.LineString {
	if !strings.HasPrefix(s, "{") || !strings.Contains(s, "features") {
		if _, isWKB := asWKB(s); !isWKB && !strings.Contains(s, "LineString") {
			return nil
		}
		line, _ := Shape(s).(orb.LineString)
		return line
	}
	type fix struct {
		Properties struct{ Timestamp float64 }
		Geometry   struct{ Coordinates orb.Point }
	}
	var route struct{ Features []fix }
	if json.Unmarshal([]byte(strings.ReplaceAll(s, "'", `"`)), &route) != nil {
		return nil
	}
	slices.SortStableFunc(route.Features, func(a, b fix) int { return cmp.Compare(a.Properties.Timestamp, b.Properties.Timestamp) })
	line := orb.LineString{}
	for _, f := range route.Features {
		line = append(line, f.Geometry.Coordinates)
	}
	return line
}
