package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"example.com/replay"
	"example.com/replay/engine/internal/proof"
	"example.com/replay/engine/internal/score"
	"example.com/replay/engine/metric"
	"example.com/replay/engine/policy"
)

// compute carries out a job, with its results side by side.
func (j *Job) compute(ctx context.Context, w *workers) (*replay.Run, error) {
	s, p := j.study, j.params
	run := &replay.Run{
		Trace: s.in.Trace.Name, Key: j.key, Study: s.digest, Scope: s.in.Scope, Params: p,
		Rides: len(s.scene.Demand.Requests), LeftOut: s.scene.LeftOut, Notes: s.scene.Notes,
		Results: make([]replay.Result, len(j.policies)),
	}
	game := &score.Game{Ground: s.scene.Ground, Start: j.start(), Requests: s.scene.Demand.Requests, Model: s.model, Slots: s.slots}
	err := w.do(ctx, 0, func() error {
		e, err := j.embedding(ctx)
		if err != nil {
			return err
		}
		game.Tree = e.Tree
		run.Instance = &replay.Instance{Demand: s.scene.Demand, Tree: e.Named, Start: game.Start}
		s.measure(e.Tree, run)
		return j.checkOverflow(e)
	})
	if err != nil {
		return nil, err
	}
	if s.model.IsPaper() {
		run.Proof = proof.Tightest(game.Tree, game.Requests)
	}

	group, ctx := errgroup.WithContext(ctx)
	var onTree, onGround solved
	wantTree, wantGround := p.Optima == replay.BothOptima || p.Optima == replay.TreeOptimum, p.Optima == replay.BothOptima || p.Optima == replay.GroundOptimum
	oneOptimum := wantTree && wantGround && game.Ground == metric.Ground(game.Tree)
	if wantGround && !oneOptimum {
		group.Go(func() (err error) {
			onGround, err = j.groundOptimum(ctx, w, game)
			return err
		})
	}
	if wantTree {
		group.Go(func() (err error) {
			onTree, err = w.solve(ctx, game, game.Tree)
			return err
		})
	}
	for i, definition := range j.policies {
		group.Go(func() error {
			return w.do(ctx, 0, func() (err error) {
				run.Results[i], err = play(ctx, game, definition, p.Seed, w.advance)
				return err
			})
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	if dc := run.Result(replay.DoubleCoverage); dc != nil && run.Proof != "" {
		dc.Bound = proof.Bound(run.Proof, p.Taxis, game.Tree.Depth()).String()
	}
	if oneOptimum {
		onGround.Solution = onTree.Solution
		w.advance(run.Rides)
	}
	if wantTree || wantGround {
		run.Results = append(run.Results, optimumResult(onTree, onGround))
	}
	return run, nil
}

// tasks returns how many times the job goes through the rides.
func (j *Job) tasks() int {
	switch j.params.Optima {
	case replay.NoOptimum:
		return len(j.policies)
	case replay.BothOptima:
		return len(j.policies) + 2
	default:
		return len(j.policies) + 1
	}
}

func play(ctx context.Context, game *score.Game, d policy.Definition, seed int64, progress func(int)) (result replay.Result, err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("policy %s: %w", d.Name, err)
		}
	}()
	began := time.Now()
	p, err := d.Start(ctx, policy.Setup{Taxis: len(game.Start), Tree: game.Tree, Ground: game.Ground, Rand: random(seed, "policy "+d.Name)})
	if err != nil {
		return result, err
	}
	defer func() { err = cmp.Or(err, policy.Close(p)) }()
	s, err := score.Play(ctx, game, p, d.Lookahead, progress)
	if err != nil {
		return result, err
	}
	result = replay.Result{Policy: d.Name, TreeCost: new(s.Tree), UpwardCost: new(s.Upward), Seconds: time.Since(began).Seconds()}
	setGround(&result, s.Ground, &s.Assignment)
	return result, nil
}

func setGround(r *replay.Result, cost int64, a *replay.Assignment) {
	sorted := slices.Clone(a.Approaches)
	slices.Sort(sorted)
	nearestRank := func(percent int) *int64 { return new(sorted[(len(sorted)*percent+99)/100-1]) }
	r.GroundCost, r.OnGround, r.Median, r.P95 = &cost, a, nearestRank(50), nearestRank(95)
}
