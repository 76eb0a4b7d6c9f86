package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"example.com/replay"
	"example.com/replay/engine/internal/proof"
	"example.com/replay/engine/internal/score"
	"example.com/replay/engine/policy"
)

// compute carries out a job, with its results side by side.
func (j *Job) compute(ctx context.Context, w *workers) (*replay.Run, error) {
	var run *replay.Run
	var game *score.Game
	err := w.do(ctx, 0, func() (err error) {
		run, game, err = j.setUp(ctx)
		return err
	})
	if err != nil {
		return nil, err
	}

	group, ctx := errgroup.WithContext(ctx)
	best := j.startOptima(ctx, group, w, game)
	run.Results = make([]replay.Result, len(j.policies))
	notes := make([][]string, len(j.policies))
	for i, definition := range j.policies {
		group.Go(func() error {
			return w.do(ctx, 0, func() (err error) {
				if definition.Name == replay.Logged {
					run.Results[i], notes[i] = j.study.scoreLog(game)
					w.advance(len(game.Requests))
					return nil
				}
				run.Results[i], err = j.play(ctx, game, definition, w.advance)
				return err
			})
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}

	run.Notes = slices.Concat(run.Notes, slices.Concat(notes...))
	if dc := run.Result(replay.DoubleCoverage); dc != nil && run.Proof != "" {
		dc.Bound = proof.Bound(run.Proof, j.params.Taxis, game.Tree.Depth()).String()
	}
	if j.params.Optima != replay.NoOptimum {
		run.Results = append(run.Results, best.result(game))
	}
	return run, nil
}

// setUp builds the job's tree, and returns its run without results, and the game
// that each policy and optimum is given.
func (j *Job) setUp(ctx context.Context) (*replay.Run, *score.Game, error) {
	e, err := j.embedding(ctx)
	if err != nil {
		return nil, nil, err
	}
	if err := j.checkOverflow(e); err != nil {
		return nil, nil, err
	}
	s, scene := j.study, j.study.scene
	game := &score.Game{Tree: e.Tree, Ground: scene.Ground, Start: j.start(), Requests: scene.Demand.Requests, Model: s.model, Slots: s.slots}
	game.Logged = func(request int) *replay.Ride { return &s.in.Trace.Rides[scene.Demand.Seq[request]] }
	run := &replay.Run{
		Trace: s.in.Trace.Name, Key: j.key, Study: s.digest, Scope: s.in.Scope, Params: j.params,
		Rides: len(game.Requests), LeftOut: scene.LeftOut, LeastFleet: s.leastFleet, Notes: scene.Notes,
		Instance: &replay.Instance{Demand: scene.Demand, Tree: e.Named, Start: game.Start},
	}
	if seq := scene.Demand.Seq; game.Logged(0).PickupTime != replay.NoTime {
		run.FirstPickup, run.LastPickup = new(s.in.Trace.Clock(int(seq[0]))), new(s.in.Trace.Clock(int(seq[len(seq)-1])))
	}
	s.measure(e.Tree, run)
	if s.model.IsPaper() {
		run.Proof = proof.Tightest(game.Tree, game.Requests)
	}
	return run, game, nil
}

// weight returns the job's steps for each ride: one for each policy, and more for each optimum.
func (j *Job) weight() int {
	optima := map[replay.Optima]int{replay.BothOptima: 2, replay.TreeOptimum: 1, replay.GroundOptimum: 1}
	return len(j.policies) + optimumWeight*optima[j.params.Optima]
}

func (j *Job) play(ctx context.Context, game *score.Game, d policy.Definition, progress func(int)) (result replay.Result, err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("policy %s: %w", d.Name, err)
		}
	}()
	began := time.Now()
	setup := policy.Setup{
		Taxis: len(game.Start), Places: len(j.study.scene.Demand.Places), Model: game.Model, Tree: game.Tree, Ground: game.Ground,
		Sites: &j.study.scene.Demand.Places, Seed: j.params.Seed,
		Rand: random(j.params.Seed, "policy "+strings.ReplaceAll(d.Name, policy.GuardPrefix, "")), // a guard leaves its policy's draws as they are
	}
	p, err := d.Start(ctx, setup)
	if err != nil {
		return result, err
	}
	defer func() { err = cmp.Or(err, policy.Close(p)) }()
	s, err := score.Play(ctx, game, p, d.Lookahead, progress)
	if err != nil {
		return result, err
	}
	result = replay.Result{Policy: d.Name, Overruled: s.Overruled, Seconds: time.Since(began).Seconds()}
	if !game.Model.IsStreet() {
		result.TreeCost, result.UpwardCost = new(s.Tree), new(s.Upward)
	}
	setGround(&result, game, s.Ground, &s.Assignment)
	if guard, ok := p.(*policy.Guard); ok {
		err = checkGuard(ctx, game, setup, guard, &result)
	}
	return result, err
}
