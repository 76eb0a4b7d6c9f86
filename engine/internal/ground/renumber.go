package ground

import "example.com/replay/engine/metric"

// Renumber returns a ground whose place i is the place original[i] of another.
func Renumber(g metric.Ground, original []int32) metric.Ground {
	plane, ok := g.(*Plane)
	if !ok {
		return &renumbered{g, original} // a copy of a table could take gigabytes
	}
	points := make([]Point, len(original))
	for i, place := range original {
		points[i] = plane.Points[place]
	}
	return &Plane{Points: points, L1: plane.L1}
}

type renumbered struct {
	ground   metric.Ground
	original []int32
}

func (r *renumbered) Distance(from, to int32) int64 {
	return r.ground.Distance(r.original[from], r.original[to])
}

func (r *renumbered) Distances(from int32, to []int32, out []int64) {
	for i, place := range to {
		out[i] = r.Distance(from, place)
	}
}
