package engine

import (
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
	in    Input
	scene *snap.Scene
	*timetable
	model replay.Model

	digest, sceneDigest string  // see replay.Run's Study and Scene
	lengths             []int64 // one for each request, on the ground
	loaded              int64   // their sum
	logged              func() loggedFleet
}

// Memory returns about how many bytes the study's table of distances takes.
func (s *Study) Memory() int64 { return s.scene.Bytes }

// Prepare selects the rides in scope and snaps them to places.
func Prepare(ctx context.Context, in Input) (*Study, error) {
	studies, err := PrepareEach(ctx, in, in.Scope)
	if err != nil {
		return nil, err
	}
	return studies[0], nil
}

// Studies are those of one sweep.
type Studies []*Study

// PrepareEach is [Prepare] for each of some scopes, in place of the input's own. Scopes that differ
// only in their model share a ground. If they have one speed, they also share the least fleet and the optima.
func PrepareEach(ctx context.Context, in Input, scopes ...replay.Scope) (studies Studies, err error) {
	if in.Trace == nil {
		return nil, errors.New("no trace to run")
	}
	snapped := map[replay.Scope]*Study{}
	scheduled := map[replay.Scope]*Study{}
	for _, scope := range scopes {
		if err := CheckScope(scope); err != nil {
			return nil, err
		}
		in.Scope = withDefaults(scope)
		anyRules := in.Scope
		anyRules.Notice, anyRules.Wait, anyRules.Reposition = 0, 0, ""
		anySpeed := anyRules
		anySpeed.Speed, anySpeed.LogSpeed = 0, false

		if snapped[anySpeed] == nil {
			if snapped[anySpeed], err = in.newStudy(ctx); err != nil {
				return nil, err
			}
		}
		if scheduled[anyRules] == nil {
			scheduled[anyRules] = snapped[anySpeed].under(in.Scope)
			if err := scheduled[anyRules].schedule(ctx); err != nil {
				return nil, err
			}
		}
		s := scheduled[anyRules].under(in.Scope)
		s.model = s.model.WithPace(s.pace)
		s.digest = s.fingerprint()
		studies = append(studies, s)
	}
	return studies, ctx.Err()
}

// newStudy returns a study with all that does not depend on its model.
func (in Input) newStudy(ctx context.Context) (*Study, error) {
	scene, err := in.snap(ctx)
	if err != nil {
		return nil, err
	}
	s := &Study{in: in, scene: scene, lengths: make([]int64, len(scene.Demand.Requests))}
	for i, r := range scene.Demand.Requests {
		s.lengths[i] = scene.Ground.Distance(r.Pickup, r.Dropoff)
		s.loaded += s.lengths[i]
	}
	scene.Notes = append(scene.Notes, s.senseNotes()...)
	scene.Demand.Digest = digestDemand(scene.Demand, wholeDetail)
	s.sceneDigest = s.digestScene()
	s.logged = sync.OnceValue(s.findLoggedFleet)
	return s, nil
}

// under returns a copy of the study with the model of another scope.
func (s *Study) under(scope replay.Scope) *Study {
	other := *s
	other.in.Scope = scope
	other.in.Scope.Ground = s.scene.GroundKind
	other.model = scope.Model()
	return &other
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
