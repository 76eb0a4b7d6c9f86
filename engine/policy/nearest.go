package policy

import (
	"context"
	"slices"

	"example.com/replay"
)

var nearestDefinition = Definition{
	Name:      "nearest",
	Summary:   "the idle taxi nearest on the ground",
	Guarantee: "none: its ratio is unbounded",
	New:       func(Setup) Policy { return nearest{} },
}

type nearest struct{}

// Choose takes the lowest number among equals.
func (nearest) Choose(_ context.Context, ride replay.Request, fleet Fleet) (Decision, error) {
	approaches := fleet.Approaches(ride.Pickup)
	return Decision{Taxi: slices.Index(approaches, slices.Min(approaches))}, nil
}
