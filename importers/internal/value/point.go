package value

import (
	"strings"

	"example.com/replay"
	"example.com/replay/importers/internal/table"
)

// Point reads a position that is written in one cell. WKT ("POINT (x y)") and
// JSON ("[x, y]") put the longitude first. "(lat, lon)" and "lat, lon" put it last.
func Point(s string) (replay.Point, bool) {
	if len(s) > 5 && strings.EqualFold(s[:5], "point") {
		return pair(strings.Trim(s[5:], " ()"), " ")
	}
	if strings.HasPrefix(s, "[") {
		return pair(strings.Trim(s, "[]"), ",")
	}
	p, ok := pair(strings.Trim(s, "()"), ",")
	return replay.Point{X: p.Y, Y: p.X}, ok && strings.Count(s, ".") == 2
}

// BarePair reports whether a point is in the form that does not mark its order.
func BarePair(s string) bool { return !strings.ContainsAny(s, "[pP") }

func pair(s, separator string) (replay.Point, bool) {
	first, second, _ := strings.Cut(strings.TrimSpace(s), separator)
	if strings.Contains(second, ",") {
		return replay.Point{}, false
	}
	x, okX := Number(table.Cell{Text: strings.TrimSpace(first)}, NoThousands)
	y, okY := Number(table.Cell{Text: strings.TrimSpace(second)}, NoThousands)
	return replay.Point{X: x, Y: y}, okX && okY
}

// ShortPath reports whether a path lacks the two points that a ride needs.
func ShortPath(s string) bool {
	if strings.HasPrefix(s, "[") {
		return strings.Count(s, "[") <= 2
	}
	return !strings.Contains(s, ",")
}

// Path reads the two ends of a path, written as "[[x, y], ...]" or in WKT.
func Path(s string) (from, to replay.Point, ok bool) {
	var first, last, separator string
	switch {
	case len(s) > 10 && strings.EqualFold(s[:10], "linestring") && strings.HasSuffix(s, ")"):
		s, separator = strings.Trim(s[10:], " ()"), " "
		first, _, _ = strings.Cut(s, ",")
		last = s[strings.LastIndexByte(s, ',')+1:]
	case strings.HasPrefix(s, "[") && strings.HasSuffix(s, "]"):
		s, separator = strings.TrimSpace(s[1:len(s)-1]), ","
		if !strings.HasPrefix(s, "[") || !strings.HasSuffix(s, "]") {
			return from, to, false
		}
		first, _, _ = strings.Cut(s[1:], "]")
		last = s[strings.LastIndexByte(s, '[')+1 : len(s)-1]
	default:
		return from, to, false
	}
	from, okFrom := pair(first, separator)
	to, okTo := pair(last, separator)
	return from, to, okFrom && okTo
}
