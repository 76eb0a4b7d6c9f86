package engine

import (
	"cmp"
	"context"
	"errors"
	"sync"

	"example.com/replay"
	"example.com/replay/engine/internal/cores"
	"example.com/replay/engine/internal/snap"
	"example.com/replay/engine/policy"
)

// Input is what a set of runs has in common. Only Trace is required.
type Input struct {
	Trace *replay.Trace
	Scope replay.Scope

	Tree  *replay.Tree   // in place of the trace's own, or of an embedding
	Start []replay.Place // each taxi's first place: by name or, failing that, by its position in the trace's space
	Roads *replay.Roads

	// Memory is how many bytes a table of distances may take; 0 for no bound.
	Memory int64
	// Jobs is how many cores may build that table; 0 for all. No result depends on it.
	Jobs int

	// Policies can be named in Params, besides the built-in ones. Their name
	// stands for them in a run's key. They are shown the places in order of their
	// names, and not as [replay.Demand] numbers them, which tells when each is first used.
	Policies []policy.Definition
}

// Study is a trace snapped to places, ready for any number of runs.
type Study struct {
	in     Input
	scene  *snap.Scene
	digest string

	model      replay.Model
	slots      []replay.Slot // one for each request
	lengths    []int64       // one for each request, on the ground
	loaded     int64         // their sum
	leastFleet int
	logged     func() loggedFleet
}

// Memory returns about how many bytes the study's table of distances takes.
func (s *Study) Memory() int64 { return s.scene.Bytes }

// Prepare selects the rides in scope and snaps them to places.
func Prepare(ctx context.Context, in Input) (*Study, error) {
	if in.Trace == nil {
		return nil, errors.New("no trace to run")
	}
	if err := CheckScope(in.Scope); err != nil {
		return nil, err
	}
	if in.Scope.Speed > 0 {
		in.Scope.Timed = true
		in.Scope.Reposition = cmp.Or(in.Scope.Reposition, replay.ToLostRides)
	}
	scene, err := in.snap(ctx)
	if err != nil {
		return nil, err
	}
	in.Scope.Ground = scene.GroundKind
	s := &Study{in: in, scene: scene, model: in.Scope.Model()}
	if err := s.schedule(ctx); err != nil {
		return nil, err
	}
	s.lengths = make([]int64, len(scene.Demand.Requests))
	for i, r := range scene.Demand.Requests {
		s.lengths[i] = scene.Ground.Distance(r.Pickup, r.Dropoff)
		s.loaded += s.lengths[i]
	}
	s.scene.Demand.Digest = digestDemand(s.scene.Demand, wholeDetail)
	s.digest = s.fingerprint()
	s.logged = sync.OnceValue(s.findLoggedFleet)
	return s, ctx.Err()
}

// snap lays the rides in scope on their ground.
func (in Input) snap(ctx context.Context) (scene *snap.Scene, err error) {
	pool := cores.New(in.Jobs)
	err = pool.Do(ctx, func() (err error) {
		scene, err = snap.Rides(ctx, snap.Input{
			Trace: in.Trace, Scope: in.Scope, Tree: in.Tree, Start: in.Start, Roads: in.Roads, Memory: in.Memory, Cores: pool,
		})
		return err
	})
	return scene, err
}
