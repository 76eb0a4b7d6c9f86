package ground

import (
	"cmp"
	"context"
	"slices"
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
func FromTrips(ctx context.Context, places int, trips []Edge) (*Graph, error) {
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

	pairs = dropWormholes(ctx, places, pairs)
	for range min(maxRounds, maxWork/int64(places)/int64(len(pairs)+1)) {
		before := len(pairs)
		if pairs = dropContradicted(ctx, places, pairs); len(pairs) == before {
			break
		}
	}
	return graphOf(places, pairs), ctx.Err()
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

// dropWormholes drops each lone edge that is under half as long as any other
// way between its places, if one such way has no lone edge.
func dropWormholes(ctx context.Context, places int, pairs []pair) (kept []pair) {
	all, vouched := graphOf(places, pairs), graphOf(places, slices.DeleteFunc(slices.Clone(pairs), func(p pair) bool { return p.lone }))
	source := int32(-1)
	for i, p := range pairs {
		if p.lone && p.A != source && ctx.Err() == nil {
			source = p.A
			vouched.search(source, nil)
		}
		if p.lone && vouched.distance[p.B] != unreachable && 2*p.Length < vouched.distance[p.B] && ctx.Err() == nil {
			all.closed = int32(i)
			all.search(p.A, func(v int32) bool { return v == p.B || all.distance[v] > 2*p.Length })
			if all.distance[p.B] > 2*p.Length {
				continue
			}
		}
		kept = append(kept, p)
	}
	return kept
}

// dropContradicted has each pair vote on the lone edges of the shortest path
// between its places: for them if the path is about as long as its own trips,
// and against if it is under half. It drops those with the worst outcome.
func dropContradicted(ctx context.Context, places int, pairs []pair) []pair {
	g := graphOf(places, pairs)
	against := make([]int, len(pairs))
	for i, p := range pairs {
		if ctx.Err() != nil {
			return pairs
		}
		if i == 0 || p.A != pairs[i-1].A {
			g.search(p.A, nil)
		}
		vote := 0
		if path := g.distance[p.B]; 2*path < p.Length {
			vote = 1
		} else if 4*path > 3*p.Length {
			vote = -1
		}
		if !p.lone {
			vote *= 3
		}
		for v := p.B; v != p.A; {
			e := &pairs[g.via[v]]
			if e.lone {
				against[g.via[v]] += vote
			}
			v = e.A + e.B - v
		}
	}
	worst := slices.Max(append(against, 0))
	var kept []pair
	for i, p := range pairs {
		if against[i] < max(1, worst/2) {
			kept = append(kept, p)
		}
	}
	return kept
}
