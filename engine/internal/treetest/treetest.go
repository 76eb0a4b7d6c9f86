// Package treetest makes small random instances for tests, on trees and on other grounds,
// and solves them in the slowest and plainest way. It shares no code with the product's algorithms.
package treetest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/metric"
)

// Case is a tree, a start and some rides.
type Case struct {
	Parents  []int32
	Weights  []int64
	Start    []int32
	Requests []replay.Request
}

// Size bounds a random case.
type Size struct{ Vertices, Weight, Taxis, Rides int }

// Shapes lists the kinds of tree that Random makes. On an "hst", rides and
// starts lie at leaves. On a "server" tree, rides end where they start.
var Shapes = []string{"hst", "star", "line", "tree", "server"}

// Each runs check on so many seeded cases of every shape.
func Each(t *testing.T, cases int, size Size, check func(t *testing.T, c Case, rng *rand.Rand)) {
	t.Helper()
	for _, shape := range Shapes {
		t.Run(shape, func(t *testing.T) {
			for seed := range uint64(cases) {
				rng := rand.New(rand.NewPCG(seed, 1))
				c := Random(rng, shape, size)
				if check(t, c, rng); t.Failed() {
					t.Fatalf("seed %d: %+v", seed, c)
				}
			}
		})
	}
}

// Random returns a case in which taxis often share a point.
func Random(rng *rand.Rand, shape string, size Size) Case {
	c := Case{Parents: []int32{-1}, Weights: []int64{0}}
	add := func(parent int32, weight int64) int32 {
		c.Parents = append(c.Parents, parent)
		c.Weights = append(c.Weights, weight)
		return int32(len(c.Parents) - 1)
	}
	weight := func() int64 { return 1 + rng.Int64N(int64(size.Weight)) }
	places := []int32{0}
	if shape == "hst" {
		for range 1 + rng.IntN(4) {
			w := weight()
			above := places
			places = nil
			for _, p := range above {
				for range 1 + rng.IntN(3) {
					places = append(places, add(p, w))
				}
			}
		}
	} else {
		for n := range int32(rng.IntN(size.Vertices)) {
			parent := map[string]int32{"star": 0, "line": n, "tree": rng.Int32N(n + 1), "server": rng.Int32N(n + 1)}[shape]
			places = append(places, add(parent, weight()))
		}
	}
	pick := func() int32 { return places[rng.IntN(len(places))] }
	for taxi := range 1 + rng.IntN(size.Taxis) {
		c.Start = append(c.Start, pick())
		if rng.IntN(3) == 0 {
			c.Start[taxi] = c.Start[0]
		}
	}
	for range 1 + rng.IntN(size.Rides) {
		r := replay.Request{Pickup: pick(), Dropoff: pick()}
		if shape == "server" {
			r.Dropoff = r.Pickup
		}
		c.Requests = append(c.Requests, r)
	}
	return c
}

// Tree returns the case's tree.
func (c Case) Tree(t testing.TB) *metric.Tree {
	t.Helper()
	tree, err := metric.NewTree(c.Parents, c.Weights)
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

// Trace returns the case as a trace that brings its tree and start.
func (c Case) Trace() *replay.Trace {
	trace := &replay.Trace{Tree: &replay.Tree{Parents: c.Parents, Weights: c.Weights}}
	trace.Name = "case"
	trace.Named = true
	for v := range c.Parents {
		trace.Places = append(trace.Places, replay.Place{Name: fmt.Sprint("v", v)})
		trace.Tree.Names = append(trace.Tree.Names, trace.Places[v].Name)
	}
	for _, v := range c.Start {
		trace.Start = append(trace.Start, trace.Places[v])
	}
	for _, r := range c.Requests {
		trace.Rides = append(trace.Rides, replay.Ride{PickupTime: replay.NoTime, DropoffTime: replay.NoTime, Pickup: r.Pickup, Dropoff: r.Dropoff})
	}
	return trace
}

// Unit returns the parents of the case's tree with every edge cut into pieces
// of length 1. The original vertices keep their numbers.
func (c Case) Unit() []int32 {
	parents := slices.Clone(c.Parents)
	for v, weight := range c.Weights {
		for below := int32(v); weight > 1; weight-- {
			parents = append(parents, parents[below])
			parents[below] = int32(len(parents) - 1)
			below = parents[below]
		}
	}
	return parents
}

// Path returns the vertices after from, up to and including to.
func Path(parents []int32, from, to int32) []int32 {
	var down []int32
	for v := to; v >= 0; v = parents[v] {
		down = append(down, v)
	}
	var path []int32
	for !slices.Contains(down, from) {
		from = parents[from]
		path = append(path, from)
	}
	down = down[:slices.Index(down, from)]
	slices.Reverse(down)
	return append(path, down...)
}

// Distance returns the distance function of the case's tree.
func (c Case) Distance() func(a, b int32) int64 {
	unit := c.Unit()
	return func(a, b int32) int64 { return int64(len(Path(unit, a, b))) }
}

// UnitStepDC runs Double Coverage word for word: while no taxi is at the
// pickup, all unobstructed taxis move one unit. It returns the cost, its upward
// part and who served each ride. free is as for BruteForce.
func (c Case) UnitStepDC(free []int32) (cost, upward int64, servers []int32) {
	unit := c.Unit()
	at := slices.Clone(c.Start)
	ready := make([]int32, len(at))
	for i, r := range c.Requests {
		first := func(v int32) int {
			for taxi := range at {
				if at[taxi] == v && int(ready[taxi]) <= i {
					return taxi
				}
			}
			return -1
		}
		for first(r.Pickup) < 0 {
			next := slices.Clone(at)
			for taxi, v := range at {
				path := Path(unit, v, r.Pickup)
				if first(v) == taxi && !slices.ContainsFunc(path, func(u int32) bool { return first(u) >= 0 }) {
					next[taxi] = path[0]
					if cost++; path[0] == unit[v] {
						upward++
					}
				}
			}
			at = next
		}
		server := first(r.Pickup)
		at[server] = r.Dropoff
		servers = append(servers, int32(server))
		if free != nil {
			ready[server] = free[i]
		}
	}
	return cost, upward, servers
}

// BruteForce tries every assignment of taxis to rides. free, if not nil, gives
// for each ride the first ride that its taxi may serve next.
func BruteForce(distance func(a, b int32) int64, start []int32, requests []replay.Request, free []int32) int64 {
	at := slices.Clone(start)
	ready := make([]int32, len(start))
	best := int64(math.MaxInt64)
	var try func(i int, cost int64)
	try = func(i int, cost int64) {
		if cost >= best {
			return
		}
		if i == len(requests) {
			best = cost
			return
		}
		for taxi := range at {
			place, since := at[taxi], ready[taxi]
			if int(since) > i {
				continue
			}
			at[taxi] = requests[i].Dropoff
			if free != nil {
				ready[taxi] = free[i]
			}
			try(i+1, cost+distance(place, requests[i].Pickup))
			at[taxi] = place
			ready[taxi] = since
		}
	}
	try(0, 0)
	return best
}

// Hungarian solves the same problem as BruteForce, as a dense assignment of
// rides to starts and drop-offs, in cubic time.
func Hungarian(distance func(a, b int32) int64, start []int32, requests []replay.Request, free []int32) int64 {
	return assign(len(requests), len(start)+len(requests), func(ride, supply int) int64 {
		switch earlier := supply - len(start); {
		case earlier < 0:
			return distance(start[supply], requests[ride].Pickup)
		case earlier >= ride || free != nil && int(free[earlier]) > ride:
			return never
		default:
			return distance(requests[earlier].Dropoff, requests[ride].Pickup)
		}
	})
}

// never is the cost of what cannot be.
const never = math.MaxInt64 / 4

// assign gives each ride a supply of its own by successive shortest paths, and returns the least total cost.
func assign(rides, supplies int, cost func(ride, supply int) int64) int64 {
	holder := slices.Repeat([]int{-1}, supplies)
	price := make([]int64, supplies)
	held := make([]int, rides)
	for origin := range rides {
		reach := slices.Repeat([]int64{never}, len(price))
		via := make([]int, len(price))
		done := make([]bool, len(price))
		at := -1
		base := int64(0)
		for ride := origin; ride >= 0; ride = holder[at] {
			if at >= 0 {
				base = reach[at] - cost(ride, at) - price[at]
			}
			at = -1
			for s := range price {
				if d := base + cost(ride, s) + price[s]; !done[s] && d < reach[s] {
					reach[s] = d
					via[s] = ride
				}
				if !done[s] && (at < 0 || reach[s] < reach[at]) {
					at = s
				}
			}
			done[at] = true
		}
		for s := range price {
			if done[s] {
				price[s] += reach[at] - reach[s]
			}
		}
		for ride := -1; ride != origin; at, held[ride] = held[ride], at {
			ride = via[at]
			holder[at] = ride
		}
	}
	var total int64
	for ride, supply := range held {
		total += cost(ride, supply)
	}
	return total
}

// Matching returns the cost of the cheapest way to pair off two fleets.
func Matching(distance func(a, b int32) int64, one, other []int32) int64 {
	if len(one) == 0 {
		return 0
	}
	best := int64(math.MaxInt64)
	for i, partner := range other {
		best = min(best, distance(one[0], partner)+Matching(distance, one[1:], slices.Delete(slices.Clone(other), i, i+1)))
	}
	return best
}
