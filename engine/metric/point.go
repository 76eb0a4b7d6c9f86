package metric

// Point is a position on a tree: Up units above Vertex on the edge to its
// parent, with 0 <= Up < Weight(Vertex).
type Point struct {
	Vertex int32
	Up     int64
}

// PointDistance returns the length of the path from p to the vertex v.
func (t *Tree) PointDistance(p Point, v int32) int64 {
	if p.Up != 0 && t.Contains(p.Vertex, v) { // the path leads down the edge that p is on
		return t.FromRoot(v) - t.FromRoot(p.Vertex) + p.Up
	}
	return t.Distance(p.Vertex, v) - p.Up
}

// Toward returns the point that lies the given distance from p on the way to
// target. It reports false if the distance is negative or passes the target.
func (t *Tree) Toward(p Point, target int32, distance int64) (Point, bool) {
	if distance < 0 {
		return p, false
	}
	for !t.Contains(p.Vertex, target) {
		v := &t.vertices[p.Vertex]
		if distance < v.weight-p.Up {
			return Point{p.Vertex, p.Up + distance}, true
		}
		distance -= v.weight - p.Up
		p = Point{Vertex: v.parent}
	}
	if distance <= p.Up {
		return Point{p.Vertex, p.Up - distance}, true
	}
	remaining := t.FromRoot(target) - t.FromRoot(p.Vertex) - (distance - p.Up)
	if remaining < 0 {
		return p, false
	}
	for remaining >= t.Weight(target) {
		remaining -= t.Weight(target)
		target = t.Parent(target)
	}
	return Point{target, remaining}, true
}
