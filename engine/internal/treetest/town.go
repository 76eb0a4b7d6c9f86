package treetest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/replay"
)

// Town is random rides, with a model and a fleet size.
type Town struct {
	Trace *replay.Trace
	Scope replay.Scope
	Taxis int
	Free  []int32 // in the timed model, as for BruteForce

	Roads *replay.Roads // if it is on no plane
	ways  Matrix        // among their nodes
}

var planes = []replay.GroundKind{replay.GroundStraight, replay.GroundL1}

// NewTown returns one in the paper's or the timed model. Its rides drift east, so that taxis must come back from afar.
func NewTown(seed uint64, rides, side, spare int) Town {
	rng := rand.New(rand.NewPCG(seed, 2))
	w := Town{Trace: drift(rng, 1+rng.IntN(rides), side, 1, spare+2), Taxis: 1 + rng.IntN(spare)}
	w.Trace.Space = replay.Plane
	w.Scope = replay.Scope{Ground: planes[seed%2], Timed: seed%4 >= 2}
	if !w.Scope.Timed {
		return w
	}
	all := w.Trace.Rides
	busy := make([]int, len(all))
	for i, r := range all {
		next := i + 1
		for ; next < len(all) && all[next].PickupTime < r.DropoffTime; next++ {
			busy[next]++
		}
		w.Free = append(w.Free, int32(next))
	}
	w.Taxis = slices.Max(busy) + 1 + rng.IntN(spare)/2
	return w
}

// NewStreetTown returns one in the street model at a metre a second. Its times are whole seconds,
// so many tie, and some rides take no time or have no length.
func NewStreetTown(seed uint64) Town {
	rng := rand.New(rand.NewPCG(seed, 4))
	w := Town{Trace: drift(rng, 1+rng.IntN(120), 2+rng.IntN(12), 1000, 9), Taxis: 1 + rng.IntN(10)}
	if seed%5 == 0 {
		w.Taxis += 70
	}
	w.Trace.Space = replay.Metres
	w.Scope = Street
	w.Scope.Timed = true
	w.Scope.Ground = planes[seed%2]
	w.Scope.Cell = 1
	w.Scope.Notice = 1000 * replay.Time(rng.IntN(8))
	w.Scope.Reposition = []replay.Reposition{replay.ToLostRides, replay.ToLostRides, replay.NoReposition}[seed%3]
	return w
}

// OnOneWayRoads returns the town with its rides between nodes of random one-way roads. Some of those have no length.
func (w Town) OnOneWayRoads(seed uint64) Town {
	const nodes = 9
	rng := rand.New(rand.NewPCG(seed, 5))
	w.ways = OneWayGround(rng, nodes, 12)
	w.Roads = &replay.Roads{}
	for a := range int32(nodes) {
		w.Roads.Nodes = append(w.Roads.Nodes, replay.Place{Name: fmt.Sprint(a)})
		for b := range int32(nodes) {
			w.Roads.Edges = append(w.Roads.Edges, replay.Road{From: a, To: b, Metres: float64(w.ways[a][b]), OneWay: true})
		}
	}
	w.Trace.Named, w.Trace.Space, w.Trace.Places = true, "", w.Roads.Nodes
	for i := range w.Trace.Rides {
		w.Trace.Rides[i].Pickup = rng.Int32N(nodes)
		w.Trace.Rides[i].Dropoff = rng.Int32N(nodes)
	}
	w.Scope.Ground = replay.GroundRoads
	return w
}

// NewWaitingTown is a street town whose riders wait. Every third is on one-way roads. Every second takes its
// speeds from the log: a new hour begins at its middle ride, and from then on rides take twice as long.
func NewWaitingTown(seed uint64) Town {
	w := NewStreetTown(seed + 1000)
	if seed%3 == 1 {
		w = w.OnOneWayRoads(seed)
	}
	w.Scope.Wait = 1000 * replay.Time(1+seed*7%11)
	rides := w.Trace.Rides
	if seed%2 == 0 || len(rides) < 10 {
		return w
	}
	w.Scope.Speed = 0
	w.Scope.LogSpeed = true
	newHour := rides[len(rides)/2].PickupTime
	for i := range rides {
		r := &rides[i]
		if r.PickupTime >= newHour {
			r.DropoffTime += r.DropoffTime - r.PickupTime
		}
		r.PickupTime -= newHour
		r.DropoffTime -= newHour
	}
	return w
}

// drift makes rides that begin up to two ticks apart, and last under some number of ticks.
func drift(rng *rand.Rand, rides, side int, tick replay.Time, longest int) *replay.Trace {
	trace := &replay.Trace{TraceInfo: replay.TraceInfo{Name: "town"}}
	point := func(x int) replay.Point { return replay.Point{X: float64(x), Y: float64(rng.IntN(side))} }
	var now replay.Time
	for range rides {
		now += tick * replay.Time(rng.IntN(3))
		trace.Rides = append(trace.Rides, replay.Ride{
			PickupTime: now, DropoffTime: now + tick*replay.Time(rng.IntN(longest)),
			From: point(min(rng.IntN(side), rng.IntN(side))), To: point(rng.IntN(side)),
		})
	}
	return trace
}

// Params returns those of a run with some policies.
func (w Town) Params(policies ...string) replay.Params {
	return replay.Params{Taxis: w.Taxis, Seed: 1, Depth: 3, Policies: append([]string{}, policies...)}
}

// PlaneDistance returns the distance function of a run on a plane.
func PlaneDistance(r *replay.Run) func(a, b int32) int64 {
	return func(a, b int32) int64 {
		p, q := r.Instance.Demand.Places[a].At, r.Instance.Demand.Places[b].At
		if r.Scope.Ground == replay.GroundL1 {
			return int64(math.Abs(p.X-q.X) + math.Abs(p.Y-q.Y))
		}
		return int64(math.Ceil(math.Sqrt((p.X-q.X)*(p.X-q.X) + (p.Y-q.Y)*(p.Y-q.Y))))
	}
}

// Drive is [Drive] for a run of the town.
func (w Town) Drive(r *replay.Run, result *replay.Result) error {
	return Drive(r, result, w.Trace, w.Distance(r))
}

// Distance returns the distance function of a run of the town.
func (w Town) Distance(r *replay.Run) func(a, b int32) int64 {
	if w.Roads == nil {
		return PlaneDistance(r)
	}
	node := func(place int32) int { return int(r.Instance.Demand.Places[place].Name[0] - '0') }
	return func(a, b int32) int64 { return w.ways[node(a)][node(b)] }
}
