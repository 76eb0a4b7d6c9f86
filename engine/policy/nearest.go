package policy

import (
	"context"

	"example.com/replay"
)

var nearestDefinition = Definition{
	Name:      "nearest",
	Summary:   "the taxi nearest on the ground, of those that can serve the ride",
	Guarantee: "none: its ratio is unbounded",
	New:       func(Setup) Policy { return nearest{} },
}

type nearest struct{}

func (nearest) Choose(_ context.Context, ride replay.Request, fleet Fleet) (Decision, error) {
	return Decision{Taxi: Nearest(fleet, ride.Pickup)}, nil
}
