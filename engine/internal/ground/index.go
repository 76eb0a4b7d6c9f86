package ground

import (
	"cmp"
	"math"
	"slices"
)

const (
	leafSize = 8
	mixed    = -1 // the group of a box whose points are in several
)

// Index is a k-d tree over the points of a plane. Each point belongs to a
// group, and a search can pass over one group at the cost of a few boxes.
type Index struct {
	plane *Plane
	items []item
	boxes []box // box i has the children 2i and 2i+1
}

type item struct {
	Point
	place, group int32
}

type box struct {
	low, high  Point
	first, end int32
	group      int32
}

func (b *box) isLeaf() bool { return b.end-b.first <= leafSize }

// NewIndex indexes the points of a plane, all in group 0.
func NewIndex(p *Plane) *Index {
	x := &Index{plane: p, items: make([]item, len(p.Points))}
	for i, at := range p.Points {
		x.items[i] = item{Point: at, place: int32(i)}
	}
	size := 2
	for size*leafSize < 2*len(x.items) {
		size *= 2
	}
	x.boxes = make([]box, size)
	x.build(1, 0, int32(len(x.items)))
	return x
}

func (x *Index) build(i, first, end int32) {
	items := x.items[first:end]
	b := box{low: items[0].Point, high: items[0].Point, first: first, end: end}
	for _, it := range items {
		b.low = Point{min(b.low.X, it.X), min(b.low.Y, it.Y)}
		b.high = Point{max(b.high.X, it.X), max(b.high.Y, it.Y)}
	}
	if x.boxes[i] = b; b.isLeaf() {
		return
	}
	if b.high.X-b.low.X >= b.high.Y-b.low.Y {
		slices.SortFunc(items, func(a, b item) int { return cmp.Or(cmp.Compare(a.X, b.X), int(a.place-b.place)) })
	} else {
		slices.SortFunc(items, func(a, b item) int { return cmp.Or(cmp.Compare(a.Y, b.Y), int(a.place-b.place)) })
	}
	x.build(2*i, first, (first+end)/2)
	x.build(2*i+1, (first+end)/2, end)
}

// Group puts each place in the non-negative group that of gives it.
func (x *Index) Group(of func(place int32) int32) {
	for i := range x.items {
		x.items[i].group = of(x.items[i].place)
	}
	for i := len(x.boxes) - 1; i > 0; i-- {
		if x.boxes[i].end > 0 {
			x.regroup(int32(i))
		}
	}
}

func (x *Index) regroup(i int32) {
	b := &x.boxes[i]
	if !b.isLeaf() {
		if b.group = x.boxes[2*i].group; b.group != x.boxes[2*i+1].group {
			b.group = mixed
		}
		return
	}
	b.group = x.items[b.first].group
	for _, it := range x.items[b.first:b.end] {
		if it.group != b.group {
			b.group = mixed
		}
	}
}

func (x *Index) gap(i int32, p Point) int64 {
	b := &x.boxes[i]
	return x.plane.length(max(0, b.low.X-p.X, p.X-b.high.X), max(0, b.low.Y-p.Y, p.Y-b.high.Y))
}

// Neighbour is a place and the distance to it.
type Neighbour struct {
	Place    int32
	Distance int64
}

// Nobody is farther than any neighbour.
var Nobody = Neighbour{Place: -1, Distance: math.MaxInt64}

// Nearest returns the place nearest to p outside the group avoid, if it is
// nearer than best, and otherwise best.
func (x *Index) Nearest(p Point, avoid int32, best Neighbour) Neighbour {
	x.nearest(1, p, avoid, &best)
	return best
}

func (x *Index) nearest(i int32, p Point, avoid int32, best *Neighbour) {
	b := &x.boxes[i]
	if b.group == avoid {
		return
	}
	if b.isLeaf() {
		for _, it := range x.items[b.first:b.end] {
			if d := x.plane.length(it.X-p.X, it.Y-p.Y); d < best.Distance && it.group != avoid {
				*best = Neighbour{it.place, d}
			}
		}
		return
	}
	near, far, nearGap, farGap := 2*i, 2*i+1, x.gap(2*i, p), x.gap(2*i+1, p)
	if farGap < nearGap {
		near, far, nearGap, farGap = far, near, farGap, nearGap
	}
	if nearGap < best.Distance {
		x.nearest(near, p, avoid, best)
	}
	if farGap < best.Distance {
		x.nearest(far, p, avoid, best)
	}
}

// Claim sets centre[p], for each place p, to the first place in order that lies
// within radius of it. It overwrites the groups.
func (x *Index) Claim(order []int32, radius int64, centre []int32) {
	const claimed = 1
	x.Group(func(int32) int32 { return 0 })
	var visit func(i, c int32, p Point)
	visit = func(i, c int32, p Point) {
		b := &x.boxes[i]
		if b.group == claimed || x.gap(i, p) > radius {
			return
		}
		if b.isLeaf() {
			for j := b.first; j < b.end; j++ {
				if it := &x.items[j]; it.group != claimed && x.plane.length(it.X-p.X, it.Y-p.Y) <= radius {
					it.group, centre[it.place] = claimed, c
				}
			}
		} else {
			visit(2*i, c, p)
			visit(2*i+1, c, p)
		}
		x.regroup(i)
	}
	for _, c := range order {
		visit(1, c, x.plane.Points[c])
	}
}
