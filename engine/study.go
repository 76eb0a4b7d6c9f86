// Package engine replays rides through dispatch policies and the exact offline
// optimum. It uses no database and no files, and prints nothing.
//
// [Prepare] snaps a trace to places, [Study.Plan] checks the settings of the
// runs wanted, and [Execute] computes them. [Run] does all three for one run.
package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/metric"
	"example.com/replay/engine/policy"
)

// Limits on the size of a run, well above real use.
const (
	maxTaxis  = 1_000_000
	maxPlaces = 2_000_000
	// Embedding a ground that is no plane takes time quadratic in its places.
	maxDensePlaces = 20_000
)

// Input is what a set of runs has in common. Only Trace is required.
type Input struct {
	Trace *replay.Trace
	Scope replay.Scope

	Tree  *replay.Tree   // in place of the trace's own, or of an embedding
	Start []replay.Place // each taxi's first place, by name
	Roads *replay.Roads

	// Policies can be named in Params, besides the built-in ones. Their name
	// stands for them in a run's key.
	Policies []policy.Definition
}

// Study is a trace snapped to places, ready for any number of runs.
type Study struct {
	in     Input
	digest string
	terrain

	given    *embedding // the input's tree, if any
	schedule            // if timed
}

// terrain is a demand and the ground that it lies on.
type terrain struct {
	demand            *replay.Demand
	ground            metric.Ground // nil until the given tree takes its place
	unit              replay.Unit
	start             []int32 // if the input names one
	leftOut           int
	snapMean, snapMax *float64
	notes             []string
}

// Prepare selects the rides in scope and snaps them to places.
func Prepare(ctx context.Context, in Input) (*Study, error) {
	if in.Trace == nil {
		return nil, errors.New("no trace to run")
	}
	in.Tree = cmp.Or(in.Tree, in.Trace.Tree)
	seq, err := selectRides(in.Trace, in.Scope)
	if err != nil {
		return nil, err
	}
	if in.Scope.Ground, err = chooseGround(in); err != nil {
		return nil, err
	}
	s := &Study{in: in}
	if in.Trace.Named {
		s.terrain, err = namedTerrain(ctx, in, seq)
	} else {
		s.terrain, err = snappedTerrain(ctx, in, seq)
	}
	if err != nil {
		return nil, err
	}
	if in.Tree != nil {
		if s.given, err = adoptTree(in.Tree, s.demand.Places); err != nil {
			return nil, err
		}
		if in.Scope.Ground == replay.GroundTree {
			s.ground = s.given.tree
		}
	}
	if in.Scope.Timed {
		if err := s.addSchedule(); err != nil {
			return nil, err
		}
	}
	s.demand.Digest = digestDemand(s.demand)
	s.digest = s.fingerprint()
	return s, ctx.Err()
}

// selectRides returns the positions of the rides in scope.
func selectRides(trace *replay.Trace, scope replay.Scope) ([]int32, error) {
	rides := trace.Rides
	if len(rides) == 0 {
		return nil, fmt.Errorf("%s has no rides", trace.Name)
	}
	if (scope.From != nil || scope.Until != nil) && rides[0].PickupTime == replay.NoTime {
		return nil, fmt.Errorf("%s has no pickup times for --from and --until; use --limit", trace.Name)
	}
	firstAt := func(t *replay.Time, otherwise int) int {
		if t == nil {
			return otherwise
		}
		i, _ := slices.BinarySearchFunc(rides, *t, func(r replay.Ride, t replay.Time) int { return cmp.Compare(r.PickupTime, t) })
		return i
	}
	first, end := firstAt(scope.From, 0), firstAt(scope.Until, len(rides))
	if first >= end {
		return nil, fmt.Errorf("%s has no rides between --from and --until; its pickups run from %s to %s",
			trace.Name, rides[0].PickupTime, rides[len(rides)-1].PickupTime)
	}
	if scope.Limit > 0 && scope.Limit < end-first {
		end = first + scope.Limit
	}
	seq := make([]int32, end-first)
	for i := range seq {
		seq[i] = int32(first + i)
	}
	return seq, nil
}

// Run computes one run on every core.
func Run(ctx context.Context, in Input, params replay.Params) (*replay.Run, error) {
	study, err := Prepare(ctx, in)
	if err != nil {
		return nil, err
	}
	jobs, err := study.Plan(ctx, params)
	if err != nil {
		return nil, err
	}
	var run *replay.Run
	err = Execute(ctx, jobs, Options{}, func(r *replay.Run) error {
		run = r
		return nil
	})
	return run, err
}
