package policy

import "math"

// remembered is how many pickups spread goes by.
const remembered = 2000

// recentPickups holds the latest ones. A pickup's remoteness is the mean root of its distances to those
// that were held when it came, and its weight is the square of that. Remote ones weigh more, because
// a fleet that is to be near all its riders spreads more evenly than they do.
type recentPickups struct {
	sample
	remoteness float64 // of them all
}

func newRecentPickups(roots *roots, taxis int) *recentPickups {
	return &recentPickups{sample: newSample(roots, remembered, taxis)}
}

// remember adds a pickup. taxis are the places of the fleet.
func (r *recentPickups) remember(place int32, taxis []int32) {
	// The first pickup has the least remoteness, and so have those of a log with one place.
	remoteness := max(1, r.roots.sum(r.places, place)/float64(max(1, len(r.places))))
	droppedWeight := r.add(place, float64(remoteness*remoteness), taxis)
	r.remoteness += remoteness - math.Sqrt(droppedWeight)
}

// scale returns the mean remoteness, which is about the mean root of the distance between two pickups.
func (r *recentPickups) scale() float64 { return r.remoteness / float64(len(r.places)) }
