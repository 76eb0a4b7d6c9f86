package importers

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"example.com/replay"
	"example.com/replay/importers/internal/generate"
)

// Uniform generates a day of rides between uniform points of a 10 km square.
func Uniform(rides int, seed int64) (*replay.Trace, error) {
	if err := checkRideCount(rides); err != nil {
		return nil, err
	}
	return sealGenerated(generate.Uniform(rides, seed), nil)
}

// City generates a day of rides in a town with hot spots and rush hours.
func City(rides int, seed int64) (*replay.Trace, error) {
	if err := checkRideCount(rides); err != nil {
		return nil, err
	}
	return sealGenerated(generate.City(rides, seed), nil)
}

// Elevator generates a day of rides in an office tower, whose floors are the
// tree that the trace brings.
func Elevator(rides, floors int, seed int64) (*replay.Trace, error) {
	if floors < 2 || floors > maxTreeDepth {
		return nil, fmt.Errorf("the number of floors must be between 2 and %d, not %d", maxTreeDepth, floors)
	}
	if err := checkRideCount(rides); err != nil {
		return nil, err
	}
	return sealGenerated(generate.Elevator(rides, floors, seed), nil)
}

// TreeWorst generates the paper's lower-bound sequence for weighted trees, with
// its tree and start.
func TreeWorst(taxis, depth, rounds int) (*replay.Trace, error) {
	return sealGenerated(generate.TreeWorst(taxis, depth, rounds))
}

// HSTWorst generates the paper's lower-bound sequence for an HST whose edges
// shrink by a factor of alpha at each level, with its tree and start.
func HSTWorst(taxis, depth, alpha, rounds int) (*replay.Trace, error) {
	return sealGenerated(generate.HSTWorst(taxis, depth, alpha, rounds))
}

// WorstCycle generates the rides that hold Double Coverage to its exact ratio, with their
// tree and start. It repeats the cycle so many times.
func WorstCycle(r *replay.ExactRatio, rounds int) (*replay.Trace, error) {
	if err := checkRideCount(len(r.Lead) + min(rounds, maxRides)*len(r.Cycle)); err != nil {
		return nil, err
	}
	trace := &replay.Trace{Tree: r.Tree}
	trace.Name, trace.Named = "worst-cycle", true
	trace.Source = fmt.Sprintf("ratio --tree %s --taxis %d --rounds %d", r.Tree.Source, len(r.Start), rounds)
	if r.AtLeaves {
		trace.Source += " --at leaves"
	}
	for _, name := range r.Tree.Names {
		trace.Places = append(trace.Places, replay.Place{Name: name})
	}
	for _, v := range r.Start {
		trace.Start = append(trace.Start, trace.Places[v])
	}
	for _, ride := range slices.Concat(r.Lead, slices.Repeat(r.Cycle, rounds)) {
		trace.Rides = append(trace.Rides, replay.Ride{PickupTime: replay.NoTime, DropoffTime: replay.NoTime, Pickup: ride.Pickup, Dropoff: ride.Dropoff})
	}
	trace.Rows = len(trace.Rides)
	content := sha256.New()
	fmt.Fprintln(content, r.Tree.Parents, r.Tree.Weights, r.Start) // the file may change and keep its name
	seal(trace, content)
	return trace, nil
}

func checkRideCount(rides int) error {
	if rides < 1 || rides > maxRides {
		return fmt.Errorf("the number of rides must be between 1 and %d, not %d", maxRides, rides)
	}
	return nil
}

// sealGenerated finishes what a generator returned. Its command stands for the
// content of a file.
func sealGenerated(trace *replay.Trace, err error) (*replay.Trace, error) {
	if err != nil {
		return nil, err
	}
	content := sha256.New()
	content.Write([]byte(trace.Source))
	trace.Rows = len(trace.Rides)
	seal(trace, content)
	return trace, nil
}
