package ground

import (
	"cmp"
	"slices"

	"example.com/replay/engine/metric"
)

// LineUp sorts places along the way between two of them that are far apart, so that
// those before any cut lie close together, and so do those after it.
func LineUp(g metric.Ground, places []int32) {
	farthest := func(from int32) int32 {
		return slices.MaxFunc(places, func(a, b int32) int { return cmp.Compare(g.Distance(from, a), g.Distance(from, b)) })
	}
	one := farthest(places[0])
	other := farthest(one)
	leans := make([]Neighbour, len(places))
	for i, place := range places {
		leans[i] = Neighbour{Place: place, Distance: g.Distance(one, place) - g.Distance(other, place)}
	}
	slices.SortFunc(leans, func(a, b Neighbour) int {
		return cmp.Or(cmp.Compare(a.Distance, b.Distance), cmp.Compare(a.Place, b.Place))
	})
	for i, lean := range leans {
		places[i] = lean.Place
	}
}

// SortIntoGroups orders places so that the first so many lie close together, and so do the next so many, and so on.
func SortIntoGroups(g metric.Ground, places []int32, size int) {
	if len(places) <= size {
		return
	}
	LineUp(g, places)
	groups := (len(places) + size - 1) / size
	half := groups / 2 * size
	SortIntoGroups(g, places[:half], size)
	SortIntoGroups(g, places[half:], size)
}

// NoTaxi is what a [Finder] finds if no taxi will do.
const NoTaxi = -1

// Finder finds the nearest taxi on any ground, without measuring the way from each.
//
// It nests the places in balls, and counts the taxis in each. No place of a ball is
// nearer to a pickup than the ball's centre is, less its radius.
type Finder struct {
	ground metric.Ground
	balls  []ball
	leaves []int32    // by place: the smallest ball that it is in
	taxis  []standing // by ball, if it is one of the smallest

	distances []int64 // room for those of one ball's taxis
}

type ball struct {
	radius int64
	centre int32
	taxis  int32
	outer  int32
	inner  int32 // the first of its two halves; 0 if it has none
}

// standing lists some taxis, and the place of each.
type standing struct{ taxis, places []int32 }

// NewFinder returns one for a fleet on a ground of so many places.
func NewFinder(g metric.Ground, places, taxis int) *Finder {
	const taxisInABall = 32 // of the smallest, on average; so many are measured sooner than they are told apart
	f := &Finder{ground: g, balls: []ball{{outer: -1}}, leaves: make([]int32, places), distances: make([]int64, taxis)}
	all := make([]int32, places)
	for place := range all {
		all[place] = int32(place)
	}
	f.nest(0, all, max(4, taxisInABall*places/taxis))
	f.taxis = make([]standing, len(f.balls))
	return f
}

func (f *Finder) nest(at int32, places []int32, smallest int) {
	LineUp(f.ground, places)
	f.balls[at].centre, f.balls[at].radius = f.centre(places)
	if len(places) <= smallest {
		for _, place := range places {
			f.leaves[place] = at
		}
		return
	}
	inner := int32(len(f.balls))
	f.balls[at].inner = inner
	f.balls = append(f.balls, ball{outer: at}, ball{outer: at})
	f.nest(inner, places[:len(places)/2], smallest)
	f.nest(inner+1, places[len(places)/2:], smallest)
}

// centre tries a few of the places in the middle of the line.
func (f *Finder) centre(places []int32) (centre int32, radius int64) {
	const tries = 6
	distances := make([]int64, len(places))
	first := max(0, len(places)/2-tries/2)
	for i, place := range places[first:min(first+tries, len(places))] {
		f.ground.Distances(place, places, distances)
		if farthest := slices.Max(distances); i == 0 || farthest < radius {
			centre, radius = place, farthest
		}
	}
	return centre, radius
}

// Add puts a taxi at a place.
func (f *Finder) Add(taxi int, place int32) {
	leaf := f.leaves[place]
	here := &f.taxis[leaf]
	here.taxis = append(here.taxis, int32(taxi))
	here.places = append(here.places, place)
	for at := leaf; at >= 0; at = f.balls[at].outer {
		f.balls[at].taxis++
	}
}

// Remove takes a taxi from the place where it was put.
func (f *Finder) Remove(taxi int, place int32) {
	leaf := f.leaves[place]
	here := &f.taxis[leaf]
	i, last := slices.Index(here.taxis, int32(taxi)), len(here.taxis)-1
	here.taxis[i] = here.taxis[last]
	here.places[i] = here.places[last]
	*here = standing{taxis: here.taxis[:last], places: here.places[:last]}
	for at := leaf; at >= 0; at = f.balls[at].outer {
		f.balls[at].taxis--
	}
}

// Nearest returns the nearest taxi to a pickup that is within some distance, and that
// suits; and its distance. Ties go to the lowest number.
func (f *Finder) Nearest(pickup int32, within int64, suits func(taxi int, distance int64) bool) (taxi int, distance int64) {
	taxi = NoTaxi
	distance = within
	f.Search(pickup, within, func(other int, d int64) int64 {
		if (d < distance || taxi == NoTaxi || other < taxi) && suits(other, d) {
			taxi = other
			distance = d
		}
		return distance
	})
	return taxi, distance
}

// Search visits the taxis that are within some distance of a pickup, the near ones mostly first.
// visit returns the distance within which to go on, which must not grow.
func (f *Finder) Search(pickup int32, within int64, visit func(taxi int, distance int64) (within int64)) {
	s := finding{Finder: f, pickup: pickup, distance: within}
	s.search(0, visit)
}

type finding struct {
	*Finder
	pickup   int32
	distance int64
}

func (s *finding) search(at int32, visit func(taxi int, distance int64) int64) {
	near := s.balls[at].inner
	if near == 0 {
		here := &s.taxis[at]
		metric.DistancesTo(s.ground, here.places, s.pickup, s.distances)
		for i, taxi := range here.taxis {
			if d := s.distances[i]; d <= s.distance {
				s.distance = visit(int(taxi), d)
			}
		}
		return
	}
	far := near + 1
	toNear, toFar := s.gap(near), s.gap(far)
	if toFar < toNear {
		near, far, toNear, toFar = far, near, toFar, toNear
	}
	if toNear <= s.distance && toNear != unreachable {
		s.search(near, visit)
	}
	if toFar <= s.distance && toFar != unreachable {
		s.search(far, visit)
	}
}

// gap returns a lower bound on the distance from a ball's taxis to the pickup.
func (s *finding) gap(at int32) int64 {
	if b := &s.balls[at]; b.taxis > 0 {
		return s.ground.Distance(b.centre, s.pickup) - b.radius
	}
	return unreachable
}
