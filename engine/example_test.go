package engine_test

import (
	"context"
	"fmt"
	"log"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/engine/policy"
	"example.com/replay/importers"
)

// rank sends the taxi that has waited longest, like a taxi rank.
type rank struct{ queue []int }

func (r *rank) Choose(_ context.Context, _ replay.Request, fleet policy.Fleet) (policy.Decision, error) {
	r.queue = append(r.queue, fleet.Freed()...)
	taxi := r.queue[0]
	r.queue = r.queue[1:]
	return policy.Decision{Taxi: taxi}, nil
}

// A policy of your own runs beside the built-in ones and the optimum.
func Example_newPolicy() {
	trace, err := importers.City(500, 1)
	if err != nil {
		log.Fatal(err)
	}
	mine := policy.Definition{Name: "rank", New: func(policy.Setup) policy.Policy { return &rank{} }}
	run, err := engine.Run(context.Background(),
		engine.Input{Trace: trace, Policies: []policy.Definition{mine}},
		replay.Params{Taxis: 10, Seed: 1, Policies: []string{"rank", "nearest"}})
	if err != nil {
		log.Fatal(err)
	}
	for _, result := range run.Results {
		fmt.Println(result.Policy, *result.GroundCost/1000, "km empty")
	}
	// Output:
	// rank 1840 km empty
	// nearest 917 km empty
	// opt 675 km empty
}
