package engine

import (
	"context"
	"time"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum"
	"example.com/replay/engine/internal/score"
	"example.com/replay/engine/metric"
)

func (j *Job) groundOptimum(ctx context.Context, w *workers, game *score.Game) (solved, error) {
	shared := len(game.Requests)
	defer func() { w.advance(shared) }()
	return j.onGround.get(func() (solved, error) {
		shared = 0
		return w.solve(ctx, game, game.Ground)
	})
}

func optimumResult(onTree, onGround solved) replay.Result {
	result := replay.Result{Policy: replay.Optimum, Seconds: onTree.seconds + onGround.seconds}
	if onTree.Solution != nil {
		result.TreeCost, result.OnTree = new(onTree.Cost), &onTree.Assignment
	}
	if onGround.Solution != nil {
		setGround(&result, onGround.Cost, &onGround.Assignment)
	}
	return result
}

// solver is an optimum that has been sized up.
type solver interface {
	Memory() int64
	Solve(ctx context.Context) (*optimum.Solution, error)
}

type solved struct {
	*optimum.Solution
	seconds float64
}

// solve computes an optimum once a core and enough memory are free.
func (w *workers) solve(ctx context.Context, game *score.Game, on metric.Ground) (result solved, err error) {
	problem := &optimum.Problem{Model: game.Model, Start: game.Start, Requests: game.Requests, Slots: game.Slots, Progress: w.advance}
	var s solver
	timed := func(work func() error) func() error {
		return func() error {
			began := time.Now()
			defer func() { result.seconds += time.Since(began).Seconds() }()
			return work()
		}
	}
	err = w.do(ctx, 0, timed(func() error {
		if tree, ok := on.(*metric.Tree); ok {
			s = optimum.OnTree(tree, problem)
		} else {
			s = optimum.OnGround(on, problem)
		}
		return nil
	}))
	if err != nil {
		return result, err
	}
	err = w.do(ctx, s.Memory(), timed(func() (err error) {
		result.Solution, err = s.Solve(ctx)
		return err
	}))
	return result, err
}
