// Package game computes the exact competitive ratio of Double Coverage on one tree.
//
// A state is where Double Coverage's taxis stand and where an adversary's do, each as a
// multiset. The adversary may drive a taxi, and pay; ask for a taxi where it has one, and
// Double Coverage pays; or carry a rider for free from where both have one. The ratio is
// the greatest, over the cycles of states, of the one's cost to the other's.
package game

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"math/big"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/cover"
	"example.com/replay/engine/metric"
)

// Rules describe a game.
type Rules struct {
	Tree   *metric.Tree
	Places []int32 // the vertices at which rides may start and end
	Taxis  int
}

// fleet is where some taxis stand, in order.
type fleet []metric.Point

func (f fleet) sorted() fleet {
	slices.SortFunc(f, func(a, b metric.Point) int { return cmp.Or(cmp.Compare(a.Vertex, b.Vertex), cmp.Compare(a.Up, b.Up)) })
	return f
}

// with returns the fleet with one taxi put at a vertex.
func (f fleet) with(taxi int, vertex int32) fleet {
	moved := slices.Clone(f)
	moved[taxi] = metric.Point{Vertex: vertex}
	return moved.sorted()
}

func (f fleet) key() string {
	var key []byte
	for _, p := range f {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(p.Vertex)), p.Up)
	}
	return string(key)
}

func (r Rules) start() fleet { return slices.Repeat(fleet{{Vertex: r.Places[0]}}, r.Taxis) }

// coverage plays Double Coverage from any fleet. Between requests it holds no taxi.
type coverage struct{ *cover.Fleet }

func (c coverage) serve(from fleet, pickup int32) (to fleet, cost int64) {
	for taxi, p := range from {
		c.AddAt(int32(taxi), p)
	}
	server, moves := c.Serve(pickup)
	for _, m := range moves {
		cost += m.Distance
	}
	to = fleet{{Vertex: pickup}}
	for taxi := range int32(len(from)) {
		if taxi != server {
			to = append(to, c.Position(taxi))
			c.Remove(taxi)
		}
	}
	return to.sorted(), cost
}

// side lists the fleets that one player can come to have, and the moves among them.
type side struct {
	fleets  []fleet
	numbers map[string]int32
	// By fleet and taxi: its place, as an index into Rules.Places, or -1; and then, by
	// place, the fleet that has this taxi there.
	at, put []int32
	// For Double Coverage, by fleet and place: the fleet after a request there, and its cost.
	served []int32
	costs  []int64
	// By fleet: an earlier one, and the ride that leads from there to it.
	before []int32
	rides  []replay.Request
}

// explore finds a player's fleets, or more than most of them.
func (r Rules) explore(ctx context.Context, serves bool, most int64) (*side, error) {
	s, dc := &side{numbers: map[string]int32{}}, coverage{cover.New(r.Tree, r.Taxis)}
	number := func(f fleet, before int, ride replay.Request) int32 {
		key := f.key()
		n, known := s.numbers[key]
		if !known {
			n = int32(len(s.fleets))
			s.numbers[key] = n
			s.fleets, s.before, s.rides = append(s.fleets, f), append(s.before, int32(before)), append(s.rides, ride)
		}
		return n
	}
	number(r.start(), -1, replay.Request{})
	for i := 0; i < len(s.fleets) && int64(len(s.fleets)) <= most && ctx.Err() == nil; i++ {
		for taxi, p := range s.fleets[i] {
			at := slices.IndexFunc(r.Places, func(place int32) bool { return p == metric.Point{Vertex: place} })
			s.at = append(s.at, int32(at))
			for _, place := range r.Places {
				next := int32(-1)
				if at >= 0 {
					next = number(s.fleets[i].with(taxi, place), i, replay.Request{Pickup: p.Vertex, Dropoff: place})
				}
				s.put = append(s.put, next)
			}
		}
		for j := 0; serves && j < len(r.Places); j++ {
			next, cost := dc.serve(s.fleets[i], r.Places[j])
			s.served = append(s.served, number(next, i, replay.Request{Pickup: r.Places[j], Dropoff: r.Places[j]}))
			s.costs = append(s.costs, cost)
		}
	}
	return s, ctx.Err()
}

// Game is one that has been sized up. State i has Double Coverage's fleet i / n and the
// adversary's fleet i % n, where n is how many the adversary has.
type Game struct {
	Rules
	dc, adversary *side
	drives        [][]drive // by place
}

type drive struct {
	to     int32
	length int64
}

// New lists the states of a game, unless they would take more than so many bytes.
func New(ctx context.Context, r Rules, memory int64) (*Game, error) {
	const perState, mostStates = 24, 1<<31 - 1
	places := int64(len(r.Places))
	perFleet := 200 + int64(r.Taxis)*(50+10*places) + 30*places
	adversaries := new(big.Int).Binomial(places+int64(r.Taxis)-1, int64(r.Taxis))
	tooLarge := func(fleets *big.Int) error {
		states := new(big.Float).SetInt(new(big.Int).Mul(fleets, adversaries))
		bytes := new(big.Float).Mul(states, big.NewFloat(perState))
		bytes.Add(bytes, new(big.Float).Mul(new(big.Float).SetInt(fleets), big.NewFloat(float64(perFleet))))
		needed, _ := bytes.Int64() // the largest int64, if it is more
		return &replay.MemoryError{
			Work:   fmt.Sprintf("the game has at least %.10g states, which need", states),
			Needed: needed, Available: memory,
			WayOut: "take fewer taxis, a smaller tree, lighter edges or --at leaves, or pass a larger --memory",
		}
	}
	// Double Coverage has every fleet that the adversary has.
	if !adversaries.IsInt64() || adversaries.Int64() > mostStates {
		return nil, tooLarge(adversaries)
	}
	n := adversaries.Int64()
	most := min(memory/(perState*n+2*perFleet), mostStates/n)
	if n > most {
		return nil, tooLarge(adversaries)
	}
	g := &Game{Rules: r, drives: r.shortDrives()}
	var err error
	if g.dc, err = r.explore(ctx, true, max(most, min(memory, 64<<20)/perFleet)); err != nil {
		return nil, err
	}
	if int64(len(g.dc.fleets)) > most {
		return nil, tooLarge(big.NewInt(int64(len(g.dc.fleets))))
	}
	g.adversary, err = r.explore(ctx, false, n)
	return g, err
}

// shortDrives leaves out those that pass another place, since two shorter ones do as well.
func (r Rules) shortDrives() [][]drive {
	drives, distance := make([][]drive, len(r.Places)), r.Tree.Distance
	for i, a := range r.Places {
		for j, b := range r.Places {
			between := func(c int32) bool { return c != a && c != b && distance(a, c)+distance(c, b) == distance(a, b) }
			if a != b && !slices.ContainsFunc(r.Places, between) {
				drives[i] = append(drives[i], drive{int32(j), distance(a, b)})
			}
		}
	}
	return drives
}

// States returns how many the game has.
func (g *Game) States() int { return len(g.dc.fleets) * len(g.adversary.fleets) }
