package engine

import (
	"context"
	"time"

	"golang.org/x/sync/errgroup"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/internal/score"
	"example.com/replay/engine/metric"
)

// optimumWeight is about how many times longer an optimum takes than a policy.
const optimumWeight = 100

// optima holds the two exact optima of a run. One that was not asked for has no Solution.
type optima struct{ onTree, onGround solved }

type solved struct {
	*problem.Solution
	seconds float64
}

// startOptima has a group compute the optima that the job asks for. They may be
// read once the group has ended.
func (j *Job) startOptima(ctx context.Context, group *errgroup.Group, w *workers, game *score.Game) *optima {
	o, wanted := &optima{}, j.params.Optima
	if wanted == replay.BothOptima && game.Ground == metric.Ground(game.Tree) {
		group.Go(func() (err error) {
			o.onTree, err = j.solve(ctx, w, game, game.Tree)
			o.onGround.Solution = o.onTree.Solution
			w.advance(optimumWeight * len(game.Requests))
			return err
		})
		return o
	}
	if wanted == replay.BothOptima || wanted == replay.GroundOptimum {
		group.Go(func() (err error) {
			o.onGround, err = j.groundOptimum(ctx, w, game)
			return err
		})
	}
	if wanted == replay.BothOptima || wanted == replay.TreeOptimum {
		group.Go(func() (err error) {
			o.onTree, err = j.solve(ctx, w, game, game.Tree)
			return err
		})
	}
	return o
}

// groundOptimum solves once for all the jobs that differ only in their tree.
func (j *Job) groundOptimum(ctx context.Context, w *workers, game *score.Game) (solved, error) {
	reused := true
	s, err := j.onGround.get(func() (solved, error) {
		reused = false
		return j.solve(ctx, w, game, game.Ground)
	})
	if reused {
		w.advance(optimumWeight * len(game.Requests))
	}
	return s, err
}

func (o *optima) result(game *score.Game) replay.Result {
	result := replay.Result{Policy: replay.Optimum, Seconds: o.onTree.seconds + o.onGround.seconds}
	if o.onTree.Solution != nil {
		result.TreeCost = new(o.onTree.Cost)
		result.OnTree = &o.onTree.Assignment
	}
	if o.onGround.Solution != nil {
		setGround(&result, game, o.onGround.Cost, &o.onGround.Assignment)
	}
	return result
}

// solve computes an optimum once a core and enough memory are free. Its seconds
// leave out the wait for them.
func (j *Job) solve(ctx context.Context, w *workers, game *score.Game, on metric.Ground) (result solved, err error) {
	name := "ground optimum"
	if on == metric.Ground(game.Tree) {
		name = "tree optimum"
	}
	defer w.enter(name, "")
	p := &problem.Problem{
		Model: game.Model, Start: game.Start, Requests: game.Requests, Slots: game.Slots,
		MayLose: len(game.Start) < j.study.leastFleet, Cores: w.cores,
		Progress: func(phase string, parts int) {
			w.enter(name, phase)
			w.advance(optimumWeight * parts)
		},
	}
	var s optimum.Solver
	err = w.do(ctx, 0, func() error {
		began := time.Now()
		s = optimum.New(on, p)
		result.seconds = time.Since(began).Seconds()
		return nil
	})
	if err != nil {
		return result, err
	}
	err = w.do(ctx, s.Memory(), func() (err error) {
		began := time.Now()
		result.Solution, err = s.Solve(ctx)
		result.seconds += time.Since(began).Seconds()
		return err
	})
	return result, err
}
