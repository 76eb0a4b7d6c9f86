// Package ground implements the real metrics between places: distances in a
// plane, and tables of shortest paths over roads or logged trips.
package ground

import (
	"math"
	"slices"
)

// MaxCoordinate bounds the coordinates of a [Point], so that squared distances
// fit an int64.
const MaxCoordinate = 1_000_000_000

// Point is a position in the plane, in whole units.
type Point struct{ X, Y int64 }

// Plane measures between points in a straight line or, with L1, along the axes.
// Straight distances are rounded up, which keeps the triangle inequality.
type Plane struct {
	Points []Point
	L1     bool
}

func (p *Plane) length(dx, dy int64) int64 {
	if p.L1 {
		return max(dx, -dx) + max(dy, -dy)
	}
	square := dx*dx + dy*dy
	root := int64(math.Sqrt(float64(square)))
	return root - (root*root-square)>>63 // one more if the root falls short
}

// Distance returns the distance between two places.
func (p *Plane) Distance(a, b int32) int64 {
	return p.length(p.Points[a].X-p.Points[b].X, p.Points[a].Y-p.Points[b].Y)
}

// Distances sets out[i] to the distance between from and to[i].
func (p *Plane) Distances(from int32, to []int32, out []int64) {
	a := p.Points[from]
	out = out[:len(to)]
	for i, place := range to {
		b := p.Points[place]
		out[i] = p.length(a.X-b.X, a.Y-b.Y)
	}
}

// DistancesTo sets out[i] to the distance between from[i] and to.
func (p *Plane) DistancesTo(from []int32, to int32, out []int64) { p.Distances(to, from, out) }

// Diameter returns the greatest distance among places, which must be sorted by
// X and then Y. It takes linear time, by rotating calipers on the convex hull.
func (p *Plane) Diameter(places []int32) int64 {
	if len(places) < 2 {
		return 0
	}
	hull := p.hull(places)
	n := len(hull)
	var most int64
	for i, far := 0, 1; i < n; i++ {
		a, b := hull[i], hull[(i+1)%n]
		for p.turn(a, b, hull[far], hull[(far+1)%n]) > 0 {
			far = (far + 1) % n
			most = max(most, p.Distance(a, hull[far]))
		}
		most = max(most, p.Distance(a, hull[far]), p.Distance(b, hull[far]), p.Distance(a, hull[(far+1)%n]))
	}
	return most
}

// hull returns the convex hull counter-clockwise, by Andrew's monotone chain.
func (p *Plane) hull(places []int32) []int32 {
	hull, floor := make([]int32, 0, 16), 0
	add := func(v int32) {
		for n := len(hull); n >= floor+2 && p.turn(hull[n-2], hull[n-1], hull[n-1], v) <= 0; n-- {
			hull = hull[:n-1]
		}
		hull = append(hull, v)
	}
	for _, v := range places {
		add(v)
	}
	floor = len(hull) - 1
	for _, v := range slices.Backward(places[:len(places)-1]) {
		add(v)
	}
	return hull[:len(hull)-1]
}

// turn is positive if the direction from c to d is to the left of that from a to b.
func (p *Plane) turn(a, b, c, d int32) int64 {
	at := p.Points
	return (at[b].X-at[a].X)*(at[d].Y-at[c].Y) - (at[b].Y-at[a].Y)*(at[d].X-at[c].X)
}
