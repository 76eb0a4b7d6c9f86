package policy

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/ground"
	"example.com/replay/engine/metric"
)

func closeTo(got, want float64) bool { return math.Abs(got-want) <= 1e-5*(1+math.Abs(want)) }

func TestRemotePickupsWeighMore(t *testing.T) {
	line := &ground.Plane{Points: []ground.Point{{X: 0}, {X: 900}, {X: 2500}}}
	r := newRecentPickups(newRoots(Setup{Ground: line, Places: 3}), 1)
	taxis := []int32{0}
	for place := range int32(3) {
		r.remember(place, taxis)
	}
	// The second is 30² from the first. The third is 50² from the first and 40² from the second.
	if want := []float64{1, 30 * 30, 45 * 45}; !slices.Equal(r.weights, want) {
		t.Errorf("the weights are %v, want %v", r.weights, want)
	}
	if scale, sum := r.scale(), r.sums[0]; !closeTo(scale, 76.0/3) || !closeTo(sum, 30*30*30+45*45*50) {
		t.Errorf("the scale is %v, and the sum to a taxi at the first place %v", scale, sum)
	}
}

// The first pickup is 1,000 km from the others. Half of those are 400 m from the other half.
func TestOnePickupDoesNotSetTheScale(t *testing.T) {
	line := &ground.Plane{Points: []ground.Point{{X: 0}, {X: 400}, {X: 1e6}}}
	r := newRecentPickups(newRoots(Setup{Ground: line, Places: 3}), 1)
	taxis := []int32{0}
	r.remember(2, taxis)
	for i := range int32(3 * remembered) {
		r.remember(i%2, taxis)
		if i == 900 && (r.scale() < 10 || r.scale() > 20) {
			t.Errorf("after 900 rides the scale is %v, want little over 10", r.scale())
		}
	}
	if !closeTo(r.scale(), 10) || len(r.places) != remembered {
		t.Errorf("the scale of %d pickups is %v, want 10", len(r.places), r.scale())
	}
}

// paperFleet is a fleet in the paper's model.
type paperFleet struct {
	Fleet
	ground metric.Ground
	places []int32
	freed  []int
}

func (f *paperFleet) Place(taxi int) int32 { return f.places[taxi] }

func (f *paperFleet) Freed() []int { return f.freed }

func (f *paperFleet) Approaches(place int32) []int64 {
	approaches := make([]int64, len(f.places))
	metric.DistancesTo(f.ground, f.places, place, approaches)
	return approaches
}

// plainWorths is the formula of docs/theory.md, for the last of some rides. Each of those brought a sighting.
func plainWorths(g metric.Ground, taxis, sightings []int32, rides []replay.Request) (worths []float64) {
	root := func(a, b int32) float64 { return math.Sqrt(float64(g.Distance(a, b))) }
	first := max(0, len(rides)-2000)
	weights := make([]float64, len(rides))
	var total, s float64
	for i := first; i < len(rides); i++ {
		before := rides[max(0, i-2000):i]
		for _, r := range before {
			weights[i] += root(r.Pickup, rides[i].Pickup) / float64(len(before))
		}
		s += max(1, weights[i]) / float64(len(rides)-first)
		weights[i] = math.Pow(max(1, weights[i]), 2)
		total += weights[i]
	}
	n, k := float64(len(rides)), float64(len(taxis))
	for _, x := range taxis {
		toTaxis := root(x, rides[len(rides)-1].Dropoff)
		for _, y := range taxis {
			toTaxis += root(x, y)
		}
		var h, p float64
		latest := sightings[max(0, len(sightings)-500):]
		for _, y := range latest {
			h += root(x, y) / float64(len(latest))
		}
		for i := first; i < len(rides); i++ {
			p += weights[i] / total * root(x, rides[i].Pickup)
		}
		worths = append(worths, 2.9*s*math.Pow(k, 0.125)*n/(n+100)*(toTaxis/(k+4)+h-2*p)*p/(0.5*p+s))
	}
	return worths
}

func TestSpreadKeepsItsSumsRight(t *testing.T) {
	for _, places := range []int{60, maxTabled + 1} {
		rng := rand.New(rand.NewPCG(1, 1))
		plane := &ground.Plane{}
		for range places {
			plane.Points = append(plane.Points, ground.Point{X: rng.Int64N(9000), Y: rng.Int64N(3000)})
		}
		fleet := &paperFleet{ground: plane, places: []int32{0, 0, 1, 2, 3, 3}, freed: []int{0, 1, 2, 3, 4, 5}}
		s := newSpread(Setup{Taxis: 6, Places: places, Ground: plane}).(*spread)
		var rides []replay.Request
		var sightings []int32
		for i := range 2300 {
			ride := replay.Request{Pickup: rng.Int32N(int32(places)), Dropoff: rng.Int32N(int32(places))}
			rides = append(rides, ride)
			sightings = append(sightings, fleet.places[i%6])
			decision, err := s.Choose(t.Context(), ride, fleet)
			if err != nil {
				t.Fatal(err)
			}
			if slices.Contains([]int{0, 1, 40, 499, 500, 1999, 2000, 2299}, i) {
				s.idle++ // as it was before the choice
				s.appraise(ride.Dropoff)
				s.idle--
				want := plainWorths(plane, fleet.places, sightings, rides)
				if !slices.EqualFunc(s.worth, want, func(a, b float64) bool { return math.Abs(a-b) < 0.01 }) {
					t.Errorf("%d places, ride %d: the worths are %v, want %v", places, i, s.worth, want)
				}
			}
			fleet.places[decision.Taxi] = ride.Dropoff
			fleet.freed = []int{decision.Taxi}
		}
	}
}

func TestAFleetIsShortIfItLosesRidesWhileMostOfItIsBusy(t *testing.T) {
	for _, c := range []struct {
		served, lost, idle int
		want               bool
	}{
		{served: 397, lost: 3, idle: 4, want: true},
		{served: 398, lost: 2, idle: 4}, // exactly one in 200
		{served: 300, lost: 100, idle: 5},
		{served: 20, lost: 20, idle: 0}, // exactly four rides for each taxi
		{served: 20, lost: 21, idle: 0, want: true},
	} {
		s := newSpread(Setup{Taxis: 10, Places: 1, Ground: &ground.Plane{Points: make([]ground.Point, 1)}}).(*spread)
		s.idle = c.idle
		for range c.served {
			s.pickups.remember(0, nil)
		}
		for range c.lost {
			s.Lost(replay.Request{})
		}
		if got := s.isShort(); got != c.want {
			t.Errorf("%+v: short is %v", c, got)
		}
	}
}

// A taxi at 0 has its partner at 3,000 m. A taxi gets 1,000 m within the notice.
func TestAShadowThatIsOutOfReachEarnsNoRoom(t *testing.T) {
	line := &ground.Plane{Points: []ground.Point{{X: 0}, {X: 500}, {X: 3000}}}
	street := replay.Scope{Speed: 3.6, Notice: 1000 * 1000}.Model()
	for model, want := range map[replay.Model]int64{{}: 2500 + 50 - 500, street: 0} {
		b := newBudget(Setup{Taxis: 1, Places: 3, Ground: line, Model: model}, []int32{2})
		b.places[0] = 0
		b.open(1, []int64{500})
		if b.room != want {
			t.Errorf("in the %s model the room is %d, want %d", model, b.room, want)
		}
	}
}
