// Package score replays rides through a policy. It owns the taxis' positions
// and the costs, and refuses any decision that the rules do not allow.
package score

import (
	"context"
	"errors"
	"fmt"

	"example.com/replay"
	"example.com/replay/engine/metric"
	"example.com/replay/engine/policy"
)

// Game is what every policy of a run is given alike.
type Game struct {
	Tree     *metric.Tree
	Ground   metric.Ground
	Start    []int32
	Requests []replay.Request
	Model    replay.Model
	Slots    []replay.Slot                  // one for each request
	Logged   func(request int) *replay.Ride // the ride as the trace has it
}

// Score is the distance that a policy drove empty.
type Score struct {
	Tree, Upward, Ground int64
	Overruled            int // choices that could not arrive in time
	replay.Assignment
}

// ErrOverflow reports a cost that outgrew an int64.
var ErrOverflow = errors.New("costs would overflow 64 bits; divide the weights by a common factor, or take fewer rides with --limit")

// Play runs a policy that may see lookahead rides at once. It tells progress of
// each batch of rides served.
func Play(ctx context.Context, g *Game, p policy.Policy, lookahead int, progress func(rides int)) (*Score, error) {
	const batch = 64
	f := newFleet(g, lookahead)
	s := &Score{}
	s.Taxis = make([]int32, len(g.Requests))
	s.Approaches = make([]int64, len(g.Requests))
	serve := s.serveAtOnce
	if g.Model.IsStreet() {
		serve = s.serveOnStreet
	}
	for i, ride := range g.Requests {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if i%batch == batch-1 {
			progress(batch)
		}
		f.advance(i)
		if err := serve(ctx, f, p, ride); err != nil {
			return nil, fmt.Errorf("ride %d: %w", i+1, err)
		}
	}
	return s, nil
}

// serveAtOnce carries out a policy's decision where approaches take no time.
func (s *Score) serveAtOnce(ctx context.Context, f *fleet, p policy.Policy, ride replay.Request) error {
	d, err := f.ask(ctx, p)
	if err != nil {
		return err
	}
	tree := f.game.Tree
	for _, m := range d.Moves {
		if !f.idle(m.Taxi) {
			return fmt.Errorf("the policy moved taxi %d, which is not an idle taxi", m.Taxi)
		}
		to, ok := tree.Toward(f.points[m.Taxi], ride.Pickup, m.Distance)
		if !ok {
			return fmt.Errorf("the policy moved taxi %d by %d, which is not on the way to the pickup", m.Taxi, m.Distance)
		}
		if !s.addMove(tree, f.points[m.Taxi], to, m.Distance) {
			return ErrOverflow
		}
		f.points[m.Taxi] = to
	}
	if !f.idle(d.Taxi) {
		return fmt.Errorf("the policy chose taxi %d, which is not an idle taxi", d.Taxi)
	}
	from := f.points[d.Taxi]
	if !s.addMove(tree, from, metric.Point{Vertex: ride.Pickup}, tree.PointDistance(from, ride.Pickup)) {
		return ErrOverflow
	}
	s.serve(f, d.Taxi)
	return nil
}

// serve has a taxi carry the current ride.
func (s *Score) serve(f *fleet, taxi int) {
	approach := f.approach(taxi)
	s.Ground += approach
	s.Taxis[f.now] = int32(taxi)
	s.Approaches[f.now] = approach
	f.dispatch(taxi, f.game.Requests[f.now].Dropoff, f.game.Slots[f.now].Free)
}

// addMove counts a move on the tree, and reports whether the cost still fits.
func (s *Score) addMove(tree *metric.Tree, from, to metric.Point, distance int64) bool {
	climb := (tree.FromRoot(from.Vertex) - from.Up) - (tree.FromRoot(to.Vertex) - to.Up)
	s.Upward += (distance + climb) / 2
	s.Tree += distance
	return s.Tree >= 0
}
