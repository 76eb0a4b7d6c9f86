// Package snap turns the rides of a trace into requests between numbered places,
// and gives those places a ground.
package snap

import (
	"cmp"
	"context"
	"fmt"

	"example.com/replay"
	"example.com/replay/engine/internal/cores"
	"example.com/replay/engine/internal/embed"
	"example.com/replay/engine/metric"
)

const (
	// maxPlaces is well above real use.
	maxPlaces = 2_000_000
	// MaxDensePlaces is the most places on a ground that is no plane. Tabling or
	// embedding such a ground takes time quadratic in its places.
	MaxDensePlaces = 20_000
)

// Input is a trace, and what the user has said about its places.
type Input struct {
	Trace  *replay.Trace
	Scope  replay.Scope
	Tree   *replay.Tree   // in place of the trace's own
	Start  []replay.Place // likewise
	Roads  *replay.Roads
	Memory int64       // the bytes that a table of distances may take; 0 for no bound
	Cores  *cores.Pool // on which to build that table
}

// Scene is the rides in scope, and the ground that they lie on.
type Scene struct {
	Demand     *replay.Demand
	Ground     metric.Ground
	GroundKind replay.GroundKind
	Unit       replay.Unit      // of the ground's distances
	Given      *embed.Embedding // the input's tree, if it has one
	Start      []int32          // if the input names one

	LeftOut           int      // rides in scope that the ground does not cover
	SnapMean, SnapMax *float64 // how far points were moved, if any were
	AtCentres         bool     // the places are zones, and every ride begins and ends at the centre of one
	Notes             []string
	Bytes             int64 // that the ground takes, if it is a table
}

// Rides selects the rides in scope, and snaps them to places.
func Rides(ctx context.Context, in Input) (*Scene, error) {
	in.Tree = cmp.Or(in.Tree, in.Trace.Tree)
	seq, err := selectRides(in.Trace, in.Scope)
	if err != nil {
		return nil, err
	}
	if in.Scope.Ground, err = chooseGround(in); err != nil {
		return nil, err
	}
	lay := fromCoordinates
	if in.Trace.Named {
		lay = fromNames
	}
	s, err := lay(ctx, in, seq)
	if err != nil {
		return nil, err
	}
	s.GroundKind = in.Scope.Ground
	if s.GroundKind == replay.GroundRoads && in.Roads.Unmarked && looksOneWay(in.Roads) {
		s.Notes = append(s.Notes, "The roads were taken as two-way, but look one-way: nearly all their nodes reach each other in the directions listed. "+
			"Pass --directed if each row is one direction.")
	}
	s.AtCentres = s.hasZones(in.Trace)
	if in.Scope.Scatter {
		if err := s.scatter(in); err != nil {
			return nil, fmt.Errorf("%s: %w", in.Trace.Name, err)
		}
	}
	if in.Tree != nil {
		if s.Given, err = adoptTree(in.Tree, s.Demand.Places); err != nil {
			return nil, err
		}
	}
	if s.GroundKind == replay.GroundTree {
		s.Ground = s.Given.Tree
	}
	return s, nil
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
	var seq []int32
	for i := 0; i < len(rides) && (scope.Limit <= 0 || len(seq) < scope.Limit); i++ {
		clock := rides[i].PickupTime
		if scope.OnClock { // if that is set back, it shows an hour twice, so the rides need not follow each other
			clock = trace.Clock(i)
		}
		if (scope.From == nil || clock >= *scope.From) && (scope.Until == nil || clock < *scope.Until) {
			seq = append(seq, int32(i))
		}
	}
	if seq == nil {
		return nil, fmt.Errorf("%s has no rides between --from and --until; its pickups run from %s to %s", trace.Name, trace.Clock(0), trace.Clock(len(rides)-1))
	}
	return seq, nil
}
