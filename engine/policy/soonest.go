package policy

import (
	"context"

	"example.com/replay"
)

var soonestDefinition = Definition{
	Name:      "soonest",
	Summary:   "the taxi that picks the rider up first, and of several the nearest; without --wait, that is nearest",
	Guarantee: "none",
	New:       func(Setup) Policy { return soonest{} },
	yields:    true,
}

type soonest struct{}

func (soonest) Choose(_ context.Context, ride replay.Request, fleet Fleet) (Decision, error) {
	nearest := Nearest(fleet, ride.Pickup)
	street := StreetOf(fleet)
	if street == nil || street.Free(nearest) <= street.Now() { // only a taxi that sets off sooner could beat it
		return Decision{Taxi: nearest}, nil
	}
	waiting := street.Waiting()
	return Decision{Taxi: street.Offers(waiting[len(waiting)-1], 1)[0].Taxi}, nil
}
