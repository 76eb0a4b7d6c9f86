package metric

// Ground is the real metric between places. Its distances obey the triangle
// inequality exactly. Each is driven one way, from a first place to a second.
// A [Tree] is a Ground.
type Ground interface {
	// Distance returns how far it is from one place to another.
	Distance(from, to int32) int64
	// Distances sets out[i] to how far it is from one place to to[i].
	Distances(from int32, to []int32, out []int64)
}

// DistancesTo sets out[i] to how far it is from from[i] to one place, as taxis
// drive to a pickup. It uses the ground's own DistancesTo, if that has one.
func DistancesTo(g Ground, from []int32, to int32, out []int64) {
	type quick interface {
		DistancesTo(from []int32, to int32, out []int64)
	}
	if g, ok := g.(quick); ok {
		g.DistancesTo(from, to, out)
		return
	}
	for i, place := range from {
		out[i] = g.Distance(place, to)
	}
}
