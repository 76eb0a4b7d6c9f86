package treetest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"example.com/replay"
)

// Town is random rides on a plane, with a model and a fleet size.
type Town struct {
	Trace *replay.Trace
	Scope replay.Scope
	Taxis int
	Free  []int32 // in the timed model, as for BruteForce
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
	return Drive(r, result, w.Trace, PlaneDistance(r))
}

// Drive follows the legs of a result by the clock, and returns the first thing that breaks the
// rules or does not add up. The run must have all rides of the trace, and any speed must be [Street]'s.
func Drive(r *replay.Run, result *replay.Result, trace *replay.Trace, distance func(a, b int32) int64) error {
	const longAgo = -1 << 50
	at := slices.Clone(r.Instance.Start)
	free := slices.Repeat([]replay.Time{longAgo}, r.Params.Taxis)
	online := result.Policy != replay.Optimum
	legs := slices.Collect(result.Plan.Legs())
	var lost int
	var empty, loaded int64
	for i, request := range r.Instance.Demand.Requests {
		ride := trace.Rides[i]
		known := replay.Time(longAgo)
		if online {
			known = ride.PickupTime - r.Scope.Notice
		}
		way := func(taxi int) int64 { return distance(at[taxi], request.Pickup) }
		takes := func(taxi int) replay.Time {
			if r.Scope.Speed == 0 {
				return 0
			}
			return 1000 * replay.Time(way(taxi))
		}
		inTime := func(taxi int) bool { return !r.Scope.Timed || max(free[taxi], known)+takes(taxi) <= ride.PickupTime }
		leg := func(kind replay.LegKind, taxi int, from, to int32, depart, arrive replay.Time) replay.Leg {
			if !r.Scope.Timed {
				depart = replay.NoTime
				arrive = replay.NoTime
			}
			return replay.Leg{Kind: kind, Taxi: int32(taxi), Ride: int32(i), From: from, To: to, Depart: depart, Arrive: arrive, Distance: distance(from, to)}
		}

		var want []replay.Leg
		if taxi := int(result.OnGround.Taxis[i]); taxi != replay.Lost {
			if !inTime(taxi) {
				return fmt.Errorf("taxi %d comes too late for ride %d", taxi, i)
			}
			want = []replay.Leg{
				leg(replay.ApproachLeg, taxi, at[taxi], request.Pickup, ride.PickupTime-takes(taxi), ride.PickupTime),
				leg(replay.RideLeg, taxi, request.Pickup, request.Dropoff, ride.PickupTime, max(ride.PickupTime, ride.DropoffTime)),
			}
		} else {
			lost++
			mover := -1
			for taxi := range at {
				if online && inTime(taxi) {
					return fmt.Errorf("ride %d was lost, though taxi %d could make it", i, taxi)
				}
				if online && r.Scope.Reposition != replay.NoReposition && free[taxi] <= known && (mover < 0 || way(taxi) < way(mover)) {
					mover = taxi
				}
			}
			if mover >= 0 {
				want = []replay.Leg{leg(replay.MoveLeg, mover, at[mover], request.Pickup, known, known+takes(mover))}
			}
		}

		if len(legs) < len(want) || !slices.Equal(legs[:len(want)], want) {
			return fmt.Errorf("ride %d has the legs %+v, want %+v", i, legs[:min(len(legs), len(want))], want)
		}
		legs = legs[len(want):]
		var forRide int64
		for _, l := range want {
			at[l.Taxi] = l.To
			free[l.Taxi] = l.Arrive
			if l.Kind == replay.RideLeg {
				loaded += l.Distance
			} else {
				forRide += l.Distance
			}
		}
		if forRide != result.OnGround.Approaches[i] {
			return fmt.Errorf("ride %d is assigned %d empty, and its legs have %d", i, result.OnGround.Approaches[i], forRide)
		}
		empty += forRide
	}
	if len(legs) > 0 || empty != *result.GroundCost || lost != result.Lost || loaded != r.GroundLoaded-result.LostDistance {
		return fmt.Errorf("%d legs are left over; the others lose %d rides, and drive %d empty and %d loaded; the result is %+v", len(legs), lost, empty, loaded, result)
	}
	return nil
}
