package value

import (
	"encoding/binary"
	"encoding/hex"
	"math"
	"strings"

	"github.com/paulmach/orb"
)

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

// The kinds of geometry in WKB.
const (
	wkbPoint = 1 + iota
	wkbLine
	wkbPolygon
	wkbPoints
	wkbLines
	wkbPolygons
	wkbCollection
)

// wkbReader reads WKB with any number of dimensions. Package orb would take a height for the next x.
type wkbReader struct {
	rest   []byte
	order  binary.ByteOrder
	extra  int // numbers in a vertex after x and y
	broken bool

	srid        uint32 // as PostGIS adds it, or 0
	vertices    int
	first, last vertex
}

// readWKB returns the geometry, or nil if the bytes are not just one.
func readWKB(b []byte) (orb.Geometry, *wkbReader) {
	r := &wkbReader{rest: b}
	shape := r.geometry(0)
	if r.broken || len(r.rest) > 0 {
		return nil, r
	}
	return shape, r
}

// take returns zeros once the bytes have run out.
func (r *wkbReader) take(size int) []byte {
	if len(r.rest) < size {
		r.broken = true
		return make([]byte, size)
	}
	taken := r.rest[:size]
	r.rest = r.rest[size:]
	return taken
}

func (r *wkbReader) integer() uint32 { return r.order.Uint32(r.take(4)) }
func (r *wkbReader) number() float64 { return math.Float64frombits(r.order.Uint64(r.take(8))) }

// header reads the kind of a geometry. For more dimensions, the standard adds
// 1000, 2000 or 3000 to the kind, and PostGIS sets flags.
func (r *wkbReader) header() (kind uint32) {
	const hasZ, hasM, hasSRID = 1 << 31, 1 << 30, 1 << 29
	r.order = binary.LittleEndian
	if r.take(1)[0] == 0 {
		r.order = binary.BigEndian
	}
	flagged := r.integer()
	if flagged&hasSRID != 0 {
		r.srid = r.integer()
	}
	kind = flagged &^ (hasZ | hasM | hasSRID)
	switch {
	case kind >= 4000:
		r.broken = true
	case kind >= 3000 || flagged&hasZ != 0 && flagged&hasM != 0:
		r.extra = 2
	case kind >= 1000 || flagged&(hasZ|hasM) != 0:
		r.extra = 1
	default:
		r.extra = 0
	}
	return kind % 1000
}

func (r *wkbReader) geometry(depth int) orb.Geometry {
	const deepest = 8
	kind := r.header()
	r.broken = r.broken || depth > deepest
	part := func() orb.Geometry { return r.geometry(depth + 1) }
	switch kind {
	case wkbPoint:
		return r.point()
	case wkbLine:
		return orb.LineString(list(r, r.point))
	case wkbPolygon:
		return orb.Polygon(list(r, func() orb.Ring { return list(r, r.point) }))
	case wkbPoints:
		return orb.MultiPoint(partsOf[orb.Point](r, part))
	case wkbLines:
		return orb.MultiLineString(partsOf[orb.LineString](r, part))
	case wkbPolygons:
		return orb.MultiPolygon(partsOf[orb.Polygon](r, part))
	case wkbCollection:
		return orb.Collection(list(r, part))
	}
	r.broken = true
	return nil
}

func (r *wkbReader) point() orb.Point {
	r.last = vertex{}
	r.last.X = r.number()
	r.last.Y = r.number()
	for range r.extra {
		r.last.measure = r.number()
	}
	if r.vertices == 0 {
		r.first = r.last
	}
	r.vertices++
	return orb.Point{r.last.X, r.last.Y}
}

// list reads a count, and then so many items.
func list[T any](r *wkbReader, item func() T) (items []T) {
	for count := r.integer(); count > 0 && !r.broken; count-- {
		items = append(items, item())
	}
	return items
}

// partsOf is list for whole geometries, which must be of one kind.
func partsOf[T orb.Geometry](r *wkbReader, part func() orb.Geometry) []T {
	return list(r, func() T {
		shape, ok := part().(T)
		r.broken = r.broken || !ok
		return shape
	})
}
