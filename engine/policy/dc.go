package policy

import (
	"context"

	"example.com/replay"
	"example.com/replay/engine/internal/cover"
)

var doubleCoverageDefinition = Definition{
	Name:      replay.DoubleCoverage,
	Summary:   "Double Coverage: on the tree, all unobstructed taxis close in at one speed",
	Guarantee: "on the tree: c_kd on an HST, O(k^d) on any tree, k if rides end where they start",
	New:       func(s Setup) Policy { return &doubleCoverage{fleet: cover.New(s.Tree, s.Taxis)} },
}

type doubleCoverage struct {
	fleet *cover.Fleet
	moves []Move
}

func (p *doubleCoverage) Choose(_ context.Context, ride replay.Request, fleet Fleet) (Decision, error) {
	for _, taxi := range fleet.Freed() {
		p.fleet.Add(int32(taxi), fleet.Place(taxi))
	}
	server, moves := p.fleet.Serve(ride.Pickup)
	p.moves = p.moves[:0]
	for _, m := range moves {
		if m.Taxi != server {
			p.moves = append(p.moves, Move{Taxi: int(m.Taxi), Distance: m.Distance})
		}
	}
	return Decision{Taxi: int(server), Moves: p.moves}, nil
}

func (p *doubleCoverage) Lost(replay.Request) {}

func (p *doubleCoverage) Withdrawn(taxi int, _ int32) { p.fleet.Remove(int32(taxi)) }
