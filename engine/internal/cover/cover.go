// Package cover implements Double Coverage on a weighted tree, as defined in
// section 2 of Buchbinder, Coester and Naor, "Online k-Taxi via Double Coverage
// and Time-Reverse Primal-Dual".
//
// The paper moves taxis one unit at a time. A taxi halts exactly when a nearer
// one enters its path, so one search outward from the pickup finds every halt.
// The search enters only subtrees that hold a taxi and ends at the first taxi
// on each branch. A ride therefore costs time in proportion to the vertices
// between the pickup and the taxis that move, whatever the edge lengths and
// the size of the fleet.
package cover

import (
	"math"

	"example.com/replay/engine/metric"
)

const none = -1

// Move is one taxi's travel toward a pickup.
type Move struct {
	Taxi     int32
	From     metric.Point
	Distance int64
}

// Fleet holds the idle taxis, at their positions under Double Coverage.
type Fleet struct {
	tree  *metric.Tree
	sites []site
	taxis []taxi

	visits []visit
	movers []mover
	moves  []Move
}

// site says which taxis are at, above and below one vertex.
type site struct {
	standing int32 // heap of the taxis at the vertex, lowest number on top
	// The taxi strictly inside the edge to the parent. There is at most one,
	// since it obstructs any other that would enter.
	inside int32
	// The children that have a taxi on their edge or below, as a linked list.
	firstBusy, nextBusy, prevBusy int32
	linked                        bool
}

type taxi struct {
	at          metric.Point
	left, right int32 // in the heap of its vertex
}

// visit is a vertex that the search reached, with no taxi on the way.
type visit struct {
	vertex   int32
	toward   int32 // the next visit on the way to the pickup
	first    int32 // the taxi that would get here first
	distance int64 // to the pickup
	arrival  int64 // when first would get here
	halt     int64 // when first halts
}

// mover is an unobstructed taxi, and the first visit on its way.
type mover struct{ taxi, visit int32 }

// New returns a fleet of k taxis, none of which is on the tree yet.
func New(tree *metric.Tree, k int) *Fleet {
	f := &Fleet{tree: tree, sites: make([]site, tree.Len()), taxis: make([]taxi, k)}
	for v := range f.sites {
		f.sites[v] = site{standing: none, inside: none, firstBusy: none}
	}
	return f
}

// Add puts a taxi that is not on the tree at a vertex.
func (f *Fleet) Add(taxi, vertex int32) { f.put(taxi, metric.Point{Vertex: vertex}) }

// AddAt is Add for any point. No other taxi may be inside the same edge.
func (f *Fleet) AddAt(taxi int32, at metric.Point) { f.put(taxi, at) }

// Remove takes a taxi off the tree.
func (f *Fleet) Remove(taxi int32) {
	at := f.taxis[taxi].at
	var lower []int32 // those above it in its vertex's heap
	for here := &f.sites[at.Vertex]; at.Up == 0 && here.standing != taxi; {
		lower = append(lower, here.standing)
		f.take(here.standing)
	}
	f.take(taxi)
	for _, t := range lower {
		f.put(t, at)
	}
	f.prune(at.Vertex)
}

// Position returns where a taxi is.
func (f *Fleet) Position(taxi int32) metric.Point { return f.taxis[taxi].at }

// Serve brings a taxi to the pickup and takes it off the tree. It returns that
// taxi and all moves, its own included; they are valid until the next call. Of
// two taxis at one point, the lower number moves. The fleet must not be empty.
func (f *Fleet) Serve(pickup int32) (int32, []Move) {
	f.search(pickup)
	visits := f.visits
	for i := len(visits) - 1; i > 0; i-- {
		if v := &visits[i]; v.first != none {
			next := &visits[v.toward]
			next.offer(v.first, v.arrival+v.distance-next.distance)
		}
	}
	server := visits[0].first
	visits[0].halt = visits[0].arrival
	for i := 1; i < len(visits); i++ {
		visits[i].halt = visits[visits[i].toward].haltOf(visits[i].first)
	}

	f.moves = f.moves[:0]
	for _, m := range f.movers {
		from, distance := f.taxis[m.taxi].at, visits[m.visit].haltOf(m.taxi)
		f.moves = append(f.moves, Move{m.taxi, from, distance})
		f.take(m.taxi)
	}
	for _, m := range f.moves {
		if m.Taxi != server {
			to, _ := f.tree.Toward(m.From, pickup, m.Distance) // it halts short of the pickup
			f.put(m.Taxi, to)
		}
	}
	for _, m := range f.moves {
		f.prune(m.From.Vertex)
	}
	return server, f.moves
}

func (v *visit) offer(taxi int32, arrival int64) {
	if arrival < v.arrival || arrival == v.arrival && taxi < v.first {
		v.first, v.arrival = taxi, arrival
	}
}

// haltOf returns when a taxi that is heading for this vertex halts.
func (v *visit) haltOf(taxi int32) int64 {
	if taxi == v.first {
		return v.halt
	}
	return min(v.halt, v.arrival)
}

// search lists the vertices that the pickup can see, and the taxis that hide
// the rest.
func (f *Fleet) search(pickup int32) {
	f.visits = append(f.visits[:0], visit{vertex: pickup, toward: none, first: none, arrival: math.MaxInt64})
	f.movers = f.movers[:0]
	for i := int32(0); int(i) < len(f.visits); i++ {
		v, cameFrom := f.visits[i].vertex, int32(none)
		if i > 0 {
			cameFrom = f.visits[f.visits[i].toward].vertex
		}
		here := &f.sites[v]
		if here.standing != none {
			f.found(here.standing, i, 0)
			continue
		}
		for c := here.firstBusy; c != none; c = f.sites[c].nextBusy {
			if c == cameFrom {
				continue
			}
			if t := f.sites[c].inside; t != none {
				f.found(t, i, f.tree.Weight(c)-f.taxis[t].at.Up)
			} else {
				f.reach(c, i, f.tree.Weight(c))
			}
		}
		if p := f.tree.Parent(v); p != none && p != cameFrom {
			if t := here.inside; t != none {
				f.found(t, i, f.taxis[t].at.Up)
			} else {
				f.reach(p, i, f.tree.Weight(v))
			}
		}
	}
}

func (f *Fleet) found(taxi, at int32, gap int64) {
	f.movers = append(f.movers, mover{taxi, at})
	f.visits[at].offer(taxi, gap)
}

func (f *Fleet) reach(vertex, from int32, weight int64) {
	f.visits = append(f.visits, visit{
		vertex: vertex, toward: from, first: none,
		distance: f.visits[from].distance + weight, arrival: math.MaxInt64,
	})
}
