package metric

// Ground is the real metric between places. Its distances are symmetric and
// obey the triangle inequality exactly. A [Tree] is a Ground.
type Ground interface {
	// Distance returns the distance between two places.
	Distance(a, b int32) int64
	// Distances sets out[i] to the distance between from and to[i].
	Distances(from int32, to []int32, out []int64)
}
