package treetest

import (
	"math/rand/v2"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/problem"
)

// Matrix is a ground that differs by direction.
type Matrix [][]int64

// Distance implements [metric.Ground].
func (m Matrix) Distance(from, to int32) int64 { return m[from][to] }

// Distances implements [metric.Ground].
func (m Matrix) Distances(from int32, to []int32, out []int64) {
	for i, place := range to {
		out[i] = m[from][place]
	}
}

// OneWayGround returns the shortest paths along random roads of at most some length.
func OneWayGround(rng *rand.Rand, places int, longest int64) Matrix {
	m := make(Matrix, places)
	for a := range m {
		m[a] = make([]int64, places)
		for b := range m {
			if a != b {
				m[a][b] = rng.Int64N(longest + 1)
			}
		}
	}
	for via := range m {
		for a := range m {
			for b := range m {
				m[a][b] = min(m[a][b], m[a][via]+m[via][b])
			}
		}
	}
	return m
}

// Draw makes rides in whole seconds, many at one time and many that take none. At 3.6 km/h, a metre takes a second.
func Draw(rng *rand.Rand, scope replay.Scope, places, rides, taxis int) *problem.Problem {
	p := &problem.Problem{Model: scope.Model()}
	var now replay.Time
	for range rides {
		now += 1000 * replay.Time(rng.IntN(3))
		p.Requests = append(p.Requests, replay.Request{Pickup: rng.Int32N(int32(places)), Dropoff: rng.Int32N(int32(places))})
		p.Slots = append(p.Slots, p.Model.Slot(&replay.Ride{PickupTime: now, DropoffTime: now + 1000*replay.Time(rng.IntN(3)*rng.IntN(4))}))
	}
	for range taxis {
		p.Start = append(p.Start, rng.Int32N(int32(places)))
	}
	return p
}

// Street is the street model at a metre a second.
var Street = replay.Scope{Speed: 3.6}

// TryAll returns the fewest lost rides and then the least distance, over every plan.
func TryAll(g Matrix, p *problem.Problem, ride int, at []int32, free []replay.Time) (best [2]int64) {
	if ride == len(p.Requests) {
		return best
	}
	best = TryAll(g, p, ride+1, at, free)
	best[0]++
	for taxi := range at {
		was := at[taxi]
		wasFree := free[taxi]
		d := g[at[taxi]][p.Requests[ride].Pickup]
		if wasFree+replay.Time(1000*d) > p.Slots[ride].Pickup {
			continue
		}
		at[taxi] = p.Requests[ride].Dropoff
		free[taxi] = p.Slots[ride].Free
		plan := TryAll(g, p, ride+1, at, free)
		at[taxi] = was
		free[taxi] = wasFree
		plan[1] += d
		if slices.Compare(plan[:], best[:]) < 0 {
			best = plan
		}
	}
	return best
}

// loss is the cost of losing a ride.
const loss = 1 << 32

// ByMatrix is [TryAll] by the textbook assignment of rides to supplies.
func ByMatrix(g Matrix, p *problem.Problem) [2]int64 {
	total := assign(len(p.Requests), p.Supplies(), func(ride, supply int) int64 {
		from := supply - len(p.Start)
		d := g[p.Place(int32(supply))][p.Requests[ride].Pickup]
		switch {
		case from == ride:
			return loss
		case from < 0 || from < ride && p.Slots[from].Free+replay.Time(1000*d) <= p.Slots[ride].Pickup:
			return d
		}
		return never
	})
	return lostAndDriven(total)
}

// Optimum is [ByMatrix] for a run in the street model, at its own speeds. The run must have all rides of the trace.
func Optimum(r *replay.Run, trace *replay.Trace, distance func(a, b int32) int64) [2]int64 {
	d := newDriver(r, &replay.Result{}, trace, distance)
	start, requests := r.Instance.Start, r.Instance.Demand.Requests
	total := assign(len(requests), len(start)+len(requests), func(ride, supply int) int64 {
		switch earlier := supply - len(start); {
		case earlier < 0:
			return distance(start[supply], requests[ride].Pickup)
		case earlier == ride:
			return loss
		case d.canFollow(ride, earlier):
			return distance(requests[earlier].Dropoff, requests[ride].Pickup)
		}
		return never
	})
	return lostAndDriven(total)
}

// LeastFleet is the same for the least fleet: each ride follows another, or needs a taxi of its own.
func LeastFleet(r *replay.Run, trace *replay.Trace, distance func(a, b int32) int64) int {
	d := newDriver(r, &replay.Result{}, trace, distance)
	return int(assign(r.Rides, 2*r.Rides, func(ride, supply int) int64 {
		switch {
		case supply >= r.Rides:
			return loss
		case d.canFollow(ride, supply):
			return 0
		}
		return never
	}) / loss)
}

func (d *driver) canFollow(ride, earlier int) bool {
	requests, wanted := d.run.Instance.Demand.Requests, d.rides[ride].PickupTime
	approach := d.takes(d.distance(requests[earlier].Dropoff, requests[ride].Pickup), wanted)
	return earlier < ride && d.rides[earlier].PickupTime+d.duration(earlier)+approach <= wanted
}

// lostAndDriven splits a total cost into the rides lost and the distance.
func lostAndDriven(total int64) [2]int64 { return [2]int64{total / loss, total % loss} }
