package ground

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"example.com/replay/engine/internal/cores"
)

// pair is the usual length of the trips between two places.
type pair struct {
	Edge
	// lone says that the length rests on a single trip, which may be wrong.
	lone bool
}

// FromTrips returns a graph of places whose edges are the median lengths of the
// logged trips between them.
//
// One trip that is logged too short would be a wormhole, and shorten every path
// near it. So an edge that rests on one trip is dropped if it halves a route
// that better edges vouch for and no other trip bears it out, or if it
// contradicts more logged pairs than it agrees with. One that is absurdly long is dropped too.
func FromTrips(ctx context.Context, pool *cores.Pool, places int, trips []Edge) (*Graph, error) {
	const (
		// Airport runs are about ten times a city's median trip. A meter fault is far more.
		absurd = 30
		// Each round of votes searches from every place, so a large graph gets fewer.
		maxRounds, maxWork = 8, 1_000_000_000
	)
	pairs := medians(trips)
	if len(pairs) == 0 {
		return NewGraph(places, nil), nil
	}
	usual := slices.SortedFunc(slices.Values(pairs), func(a, b pair) int { return cmp.Compare(a.Length, b.Length) })[len(pairs)/2].Length
	pairs = slices.DeleteFunc(pairs, func(p pair) bool { return p.lone && p.Length > absurd*usual })

	pairs, err := dropWormholes(ctx, pool, places, pairs)
	rounds := min(maxRounds, maxWork/int64(places)/int64(len(pairs)+1))
	for before := -1; err == nil && rounds > 0 && len(pairs) != before; rounds-- {
		before = len(pairs)
		pairs, err = dropContradicted(ctx, pool, places, pairs)
	}
	return graphOf(places, pairs), err
}

func graphOf(places int, pairs []pair) *Graph {
	edges := make([]Edge, len(pairs))
	for i, p := range pairs {
		edges[i] = p.Edge
	}
	return NewGraph(places, edges)
}

// medians returns a pair for each two places with a trip between them, either
// way, in order of their first place.
func medians(trips []Edge) []pair {
	for i, t := range trips {
		trips[i].A, trips[i].B = min(t.A, t.B), max(t.A, t.B)
	}
	slices.SortFunc(trips, func(a, b Edge) int { return cmp.Or(int(a.A-b.A), int(a.B-b.B), cmp.Compare(a.Length, b.Length)) })
	var pairs []pair
	for len(trips) > 0 {
		n := 1
		for n < len(trips) && trips[n].A == trips[0].A && trips[n].B == trips[0].B {
			n++
		}
		lower, p := trips[(n-1)/2].Length, pair{Edge: trips[n/2]}
		// Of two trips that disagree, the longer is the safer: a path can mend it.
		if p.lone = n == 1 || n == 2 && p.Length > 2*lower; !p.lone {
			p.Length = (lower + p.Length + 1) / 2
		}
		if trips = trips[n:]; p.A != p.B {
			pairs = append(pairs, p)
		}
	}
	return pairs
}

// byFirstPlace returns where the pairs of each first place begin, and their end.
func byFirstPlace(pairs []pair) (starts []int) {
	for i, p := range pairs {
		if i == 0 || p.A != pairs[i-1].A {
			starts = append(starts, i)
		}
	}
	return append(starts, len(pairs))
}

// dropWormholes drops each lone edge that is under half as long as any other
// way between its places, if one such way has no lone edge.
func dropWormholes(ctx context.Context, pool *cores.Pool, places int, pairs []pair) ([]pair, error) {
	all := graphOf(places, pairs)
	vouched := graphOf(places, slices.DeleteFunc(slices.Clone(pairs), func(p pair) bool { return p.lone })).Components()
	var suspects []int
	for i, p := range pairs {
		if p.lone && vouched.Find(p.A) == vouched.Find(p.B) {
			suspects = append(suspects, i)
		}
	}
	wormhole := make([]bool, len(pairs))
	err := pool.Each(ctx, len(suspects), func() func(int) error {
		s := all.searcher()
		return func(task int) error {
			i := suspects[task]
			p := pairs[i]
			s.closed = int32(i)
			s.search(p.A, func(v int32) step { return stopIf(s.distance[p.B] <= 2*p.Length || s.distance[v] > 2*p.Length) })
			wormhole[i] = s.distance[p.B] > 2*p.Length
			return nil
		}
	})
	return without(pairs, func(i int) bool { return wormhole[i] }), err
}

func without(pairs []pair, dropped func(i int) bool) (kept []pair) {
	for i, p := range pairs {
		if !dropped(i) {
			kept = append(kept, p)
		}
	}
	return kept
}

// dropContradicted has each pair vote on the lone edges of the shortest path
// between its places: for them if the path is about as long as its own trips,
// and against if it is under half. It drops those with the worst outcome.
func dropContradicted(ctx context.Context, pool *cores.Pool, places int, pairs []pair) ([]pair, error) {
	g, starts := graphOf(places, pairs), byFirstPlace(pairs)
	against := make([]int32, len(pairs))
	// Votes in favour matter only if there is one against, and that takes a far
	// smaller search to rule out.
	for _, divisor := range []int64{2, 1} {
		clear(against)
		err := pool.Each(ctx, len(starts)-1, func() func(int) error {
			s := g.searcher()
			return func(task int) error {
				s.vote(pairs, pairs[starts[task]:starts[task+1]], divisor, against)
				return nil
			}
		})
		if err != nil || !slices.ContainsFunc(against, func(votes int32) bool { return votes > 0 }) {
			return pairs, err
		}
	}
	worst := slices.Max(against)
	return without(pairs, func(i int) bool { return against[i] >= max(1, worst/2) }), nil
}

// vote counts the votes of some pairs that have one first place. A pair votes only
// if its path is at most its own length over divisor.
func (s *searcher) vote(pairs, voters []pair, divisor int64, against []int32) {
	open := voters // the first of them is the first whose path is not known yet
	s.search(voters[0].A, func(v int32) step {
		for len(open) > 0 && s.distance[v] > min(s.distance[open[0].B], open[0].Length/divisor) {
			open = open[1:]
		}
		return stopIf(len(open) == 0)
	})
	for _, p := range voters {
		vote := int32(1)
		switch path := s.distance[p.B]; {
		case path > p.Length/divisor:
			continue
		case 4*path > 3*p.Length:
			vote = -1
		case 2*path >= p.Length:
			continue
		}
		if !p.lone {
			vote *= 3 // several trips outweigh one
		}
		for v := p.B; v != p.A; {
			e := &pairs[s.via[v]]
			if e.lone {
				atomic.AddInt32(&against[s.via[v]], vote)
			}
			v = e.A + e.B - v
		}
	}
}
