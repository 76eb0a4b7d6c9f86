package engine

import (
	"context"
	"errors"
	"math"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/internal/embed"
	"example.com/replay/engine/internal/ground"
	"example.com/replay/engine/metric"
)

var errOtherGround = errors.New("the distances are no longer those that the run had")

// RestorePlans gives a Plan to each result of a run that was stored without one, in database
// format 1 or 2. The run must have its Instance, with the Trace set.
//
// That takes the run's ground. A plane, and a tree that the run was on, are stored with it. For any
// other ground it calls source, for the trace, roads or tree that the run was made from. If they
// do not give every distance that is stored, it fails, and the run stays as it is.
func RestorePlans(ctx context.Context, run *replay.Run, source func() (Input, error)) error {
	lacksPlan := func(r replay.Result) bool { return r.Plan == nil && r.OnGround != nil }
	if !slices.ContainsFunc(run.Results, lacksPlan) {
		return nil
	}
	g, err := groundOf(ctx, run, source)
	if err != nil {
		return err
	}
	results := slices.Clone(run.Results)
	for i, r := range results {
		if !lacksPlan(r) {
			continue
		}
		plan := run.RebuildPlan(r.OnGround, g.Distance)
		if !liesOn(g, plan) || plan.Total().Loaded != run.GroundLoaded-r.LostDistance {
			return errOtherGround
		}
		results[i].Plan = plan
	}
	run.Results = results
	return nil
}

// liesOn reports whether each leg of a plan is known, and as long as a ground says.
func liesOn(g metric.Ground, plan *replay.Plan) bool {
	for leg := range plan.Legs() {
		if leg.From == replay.Unknown || leg.Distance != g.Distance(leg.From, leg.To) {
			return false
		}
	}
	return true
}

// groundOf returns the ground among the places of a stored run.
func groundOf(ctx context.Context, run *replay.Run, source func() (Input, error)) (metric.Ground, error) {
	places := run.Instance.Demand.Places
	switch kind := run.Scope.Ground; {
	case kind.IsPlane():
		plane := &ground.Plane{L1: kind == replay.GroundL1}
		for _, p := range places {
			plane.Points = append(plane.Points, ground.Point{X: int64(math.Round(p.At.X)), Y: int64(math.Round(p.At.Y))})
		}
		return plane, nil
	case kind == replay.GroundTree && run.Metric.Kind == replay.GivenTree:
		e, err := embed.New(run.Instance.Tree)
		if err != nil {
			return nil, err
		}
		return e.Tree, nil
	}

	in, err := source()
	if err != nil {
		return nil, err
	}
	in.Scope = run.Scope
	if run.Scope.Ground == replay.GroundRoads { // coordinates were snapped to nodes, whose names are stored
		in.Trace = namedTrace(run)
		in.Scope = replay.Scope{Ground: replay.GroundRoads}
	}
	in.Start = nil
	for _, place := range run.Instance.Start {
		in.Start = append(in.Start, replay.Place{Name: places[place].Name})
	}
	scene, err := in.snap(ctx)
	if err != nil {
		return nil, err
	}
	if !slices.EqualFunc(scene.Demand.Places, places, func(a, b replay.Place) bool { return a.Name == b.Name }) {
		return nil, errOtherGround
	}
	return scene.Ground, nil
}

// namedTrace returns the rides of a run as a trace between the names of its places.
func namedTrace(run *replay.Run) *replay.Trace {
	trace := &replay.Trace{TraceInfo: replay.TraceInfo{Name: run.Trace, Named: true}}
	for _, p := range run.Instance.Demand.Places {
		trace.Places = append(trace.Places, replay.Place{Name: p.Name})
	}
	for _, r := range run.Instance.Demand.Requests {
		trace.Rides = append(trace.Rides, replay.Ride{Pickup: r.Pickup, Dropoff: r.Dropoff})
	}
	return trace
}
