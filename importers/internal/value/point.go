package value

import (
	"math"
	"strings"

	"github.com/paulmach/orb"

	"example.com/replay"
	"example.com/replay/importers/internal/table"
)

// Point reads a position that is written in one cell. WKT ("POINT (x y)"), WKB,
// GeoJSON and "[x, y]" put the longitude first. "(lat, lon)" and "lat, lon" put it last.
func Point(s string) (replay.Point, bool) {
	s = withoutSRID(s)
	switch {
	case len(s) > 5 && strings.EqualFold(s[:5], "point"):
		return pair(strings.Trim(s[5:], " ()ZMzm"), " ")
	case strings.HasPrefix(s, "["):
		return pair(strings.Trim(s, "[]"), ",")
	case strings.HasPrefix(s, "{"):
		_, rest, _ := strings.Cut(s, "coordinates")
		position, _, _ := strings.Cut(strings.TrimLeft(rest, `"': [(`), "]")
		position, _, _ = strings.Cut(position, ")")
		p, ok := pair(position, ",")
		return p, ok && !strings.Contains(rest, "coordinates") && (strings.Contains(s, `"Point"`) || strings.Contains(s, "'Point'") || !strings.Contains(s, "type"))
	}
	if binary, ok := asWKB(s); ok {
		shape, _ := readWKB(binary)
		p, isPoint := shape.(orb.Point)
		if !isPoint || !isFinite(p[0]+p[1]) {
			return replay.Point{}, false
		}
		return replay.Point{X: p[0], Y: p[1]}, true
	}
	p, ok := pair(strings.Trim(s, "()"), ",")
	return replay.Point{X: p.Y, Y: p.X}, ok && strings.Count(s, ".") == 2 && strings.Count(s, ",") == 1
}

// BarePair reports whether a point is in the form that does not mark its order.
func BarePair(s string) bool {
	return strings.Trim(s, "0123456789+-−.,°() ") == "" && strings.Contains(s, ",")
}

// pair reads two numbers, and passes over a height and a measure after them.
func pair(s, separator string) (replay.Point, bool) {
	first, rest, _ := strings.Cut(strings.TrimSpace(s), separator)
	if separator != "," && strings.Contains(s, ",") {
		return replay.Point{}, false
	}
	second, rest, _ := strings.Cut(strings.TrimSpace(rest), separator)
	x, okX := Number(table.Cell{Text: strings.TrimSpace(first)}, NoThousands)
	y, okY := Number(table.Cell{Text: strings.TrimSpace(second)}, NoThousands)
	heights := rest == "" || strings.Trim(rest, "0123456789+-. ") == "" && (separator != "," || strings.Contains(first, "."))
	return replay.Point{X: x, Y: y}, okX && okY && heights
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
