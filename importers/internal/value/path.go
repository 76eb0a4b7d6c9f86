package value

import (
	"cmp"
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"

	"example.com/replay"
	"example.com/replay/importers/internal/table"
)

// vertex is a point of a line.
type vertex struct {
	replay.Point
	measure float64 // its last number after x and y, or 0
}

// track is what a ride needs of a line.
type track struct {
	first, last vertex
	short       bool // it has fewer than two points
	several     bool // lines
}

// chain finds the ends of lines that join up, in whatever order they are listed. It leaves any other track as it is.
func (t *track) chain(shape orb.Geometry) {
	lines, _ := shape.(orb.MultiLineString)
	excess := map[orb.Point]int{} // of the lines that begin at a point, over those that end there
	for _, line := range lines {
		if len(line) > 0 {
			excess[line[0]]++
			excess[line[len(line)-1]]--
		}
	}
	maps.DeleteFunc(excess, func(_ orb.Point, count int) bool { return count == 0 })
	if len(excess) != 2 {
		return
	}
	for at, count := range excess {
		end := &t.last
		if count > 0 {
			end = &t.first
		}
		end.Point = replay.Point{X: at[0], Y: at[1]}
	}
}

// Path reads the two ends of a path, and says whether it has fewer than two points. It may be
// "[[x, y], ...]", one or several lines in WKT, WKB or GeoJSON, or the route of an MDS trip.
// If its points have times, it begins with the earlier end.
func Path(s string) (from, to replay.Point, short, ok bool) {
	const year2001 = 1e9 // in seconds; no height or length is as large
	t, ok := trackIn(withoutSRID(s))
	t.several = t.several || strings.Contains(s, "MultiLineString") || strings.Contains(s, "MULTILINESTRING")
	if t.last.measure >= year2001 && t.first.measure > t.last.measure {
		t.first, t.last = t.last, t.first
	} else if ok && t.several {
		t.chain(Shape(s))
	}
	return t.first.Point, t.last.Point, t.short, ok && isFinite(t.first.X+t.first.Y+t.last.X+t.last.Y)
}

var wktLine = regexp.MustCompile(`^(?i)(multi)?linestring[ zm]*\(`)

func trackIn(s string) (track, bool) {
	switch {
	case strings.HasPrefix(s, "[") && strings.HasSuffix(s, "]"):
		return trackInArrays(s)
	case strings.HasSuffix(s, ")") && wktLine.MatchString(s):
		points := s[strings.IndexByte(s, '('):]
		first, _, several := strings.Cut(points, ",")
		last := points[strings.LastIndexByte(points, ',')+1:]
		return trackBetween(strings.Trim(first, "() "), strings.Trim(last, "() "), " ", !several)
	case strings.HasPrefix(s, "{") && strings.Contains(s, "features"):
		return trackInRoute(s)
	case strings.HasPrefix(s, "{") && strings.Contains(s, "LineString"):
		_, rest, _ := strings.Cut(s, "coordinates")
		arrays := strings.TrimLeft(rest, "\"': \t\n")
		if end := strings.IndexAny(arrays, `"'}`); end >= 0 {
			return trackInArrays(strings.TrimRight(arrays[:end], ", \t\n"))
		}
	}
	if bytes, isWKB := asWKB(s); isWKB {
		switch shape, r := readWKB(bytes); shape.(type) {
		case orb.LineString, orb.MultiLineString:
			_, several := shape.(orb.MultiLineString)
			return track{r.first, r.last, r.vertices < 2, several}, r.vertices > 0
		}
	}
	return track{short: !strings.Contains(s, ",")}, false
}

// trackInArrays reads "[[x, y], ...]", or an array of such.
func trackInArrays(s string) (track, bool) {
	const space = " \t\n"
	points := strings.Trim(s, "[]"+space)
	first, _, several := strings.Cut(points, "]")
	last := points[strings.LastIndexByte(points, '[')+1:]
	t, ok := trackBetween(first, last, ",", !several)
	return t, ok && strings.Count(s, "[") > 1
}

func trackBetween(first, last, separator string, short bool) (track, bool) {
	a, okFirst := vertexIn(first, separator)
	b, okLast := vertexIn(last, separator)
	return track{first: a, last: b, short: short}, okFirst && okLast
}

func vertexIn(s, separator string) (v vertex, ok bool) {
	fields := strings.FieldsFunc(s, func(r rune) bool { return r <= ' ' || string(r) == separator })
	if len(fields) < 2 || len(fields) > 4 {
		return v, false
	}
	if len(fields) > 2 {
		v.measure, _ = strconv.ParseFloat(fields[len(fields)-1], 64)
	}
	v.Point, ok = pair(fields[0]+separator+fields[1], separator)
	return v, ok
}

// fix is one point of a route.
type fix struct {
	Properties map[string]any
	Geometry   struct{ Coordinates orb.Point }
}

// trackInRoute reads a collection of GeoJSON points.
func trackInRoute(s string) (track, bool) {
	var route struct{ Features []fix }
	if json.Unmarshal([]byte(s), &route) != nil && json.Unmarshal([]byte(strings.ReplaceAll(s, "'", `"`)), &route) != nil {
		return track{}, false
	}
	fixes := route.Features
	if len(fixes) == 0 {
		return track{short: true}, false
	}
	if name := timeProperty(fixes); name != "" {
		slices.SortStableFunc(fixes, func(a, b fix) int {
			timeA, _ := a.time(name)
			timeB, _ := b.time(name)
			return cmp.Compare(timeA, timeB)
		})
	}
	at := func(f fix) vertex {
		return vertex{Point: replay.Point{X: f.Geometry.Coordinates[0], Y: f.Geometry.Coordinates[1]}}
	}
	return track{first: at(fixes[0]), last: at(fixes[len(fixes)-1]), short: len(fixes) < 2}, true
}

var saysTime = regexp.MustCompile(`(?i)time|second|elapsed|recorded|^(ts?|when|date|secs)$`)

// timeProperty returns the name of the property that gives every fix its time, or "". One that is not
// called a timestamp could be the time since the fix before, so it counts only if it runs backward throughout.
func timeProperty(fixes []fix) string {
	for _, name := range slices.Sorted(maps.Keys(fixes[0].Properties)) {
		if !saysTime.MatchString(name) {
			continue
		}
		var times []float64
		for _, f := range slices.Backward(fixes) {
			if t, ok := f.time(name); ok {
				times = append(times, t)
			}
		}
		if len(times) == len(fixes) && (slices.IsSorted(times) || saysMoment.MatchString(name)) {
			return name
		}
	}
	return ""
}

var saysMoment = regexp.MustCompile(`(?i)timestamp|datetime|start|^(time|ts?)$`)

// time reads a property as a number that grows with time.
func (f fix) time(name string) (float64, bool) {
	text, isText := f.Properties[name].(string)
	if !isText {
		x, isNumber := f.Properties[name].(float64)
		return x, isNumber
	}
	if x, ok := Number(table.Cell{Text: text}, NoThousands); ok {
		return x, true
	}
	stamp, ok := ParseStamp(text, 0)
	return float64(stamp.Millis), ok
}
