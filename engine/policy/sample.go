package policy

// sample holds the latest places of some kind, each with a weight, and knows how far each taxi is from them.
type sample struct {
	roots *roots
	size  int // how many it holds at most
	seen  int // how many were ever added

	// In a ring:
	places  []int32
	weights []float64

	weight float64   // of them all
	sums   []float64 // by taxi: the weighted sum of the roots of its distances to them
}

func newSample(roots *roots, size, taxis int) sample {
	return sample{roots: roots, size: size, sums: make([]float64, taxis)}
}

// add holds a place, instead of the oldest if the sample is full. taxis are the places of the fleet.
// It returns the weight of the place that gave way, or 0 if none did.
func (s *sample) add(place int32, weight float64, taxis []int32) (dropped float64) {
	if s.seen < s.size {
		s.places = append(s.places, place)
		s.weights = append(s.weights, weight)
		s.roots.add(s.sums, taxis, place, weight)
	} else {
		oldest := s.seen % s.size
		dropped = s.weights[oldest]
		s.roots.replace(s.sums, taxis, weighted{s.places[oldest], dropped}, weighted{place, weight})
		s.weight -= dropped
		s.places[oldest] = place
		s.weights[oldest] = weight
	}
	s.weight += weight
	s.seen++
	return dropped
}

// moved says that a taxi is at another place.
func (s *sample) moved(taxi int, place int32) {
	s.sums[taxi] = s.roots.weightedSum(s.places, s.weights, place)
}
