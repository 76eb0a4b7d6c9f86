package engine

import (
	"context"
	"time"

	"golang.org/x/sync/errgroup"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/internal/simulate"
	"example.com/replay/engine/metric"
)

// optimumWeight is about how many times longer an optimum takes than a policy.
const optimumWeight = 100

// optima holds the two optima of a run. One that was not asked for has no Solution.
type optima struct{ onTree, onGround solved }

type solved struct {
	*problem.Solution
	seconds float64
}

// lowerBound returns nil for an optimum that was not asked for.
func (s solved) lowerBound() *int64 {
	if s.Solution == nil {
		return nil
	}
	return new(s.LowerBound)
}

// startOptima has a group compute the optima that the job asks for. They may be
// read once the group has ended.
func (j *Job) startOptima(ctx context.Context, group *errgroup.Group, w *workers, scenario *simulate.Scenario) *optima {
	o, wanted := &optima{}, j.params.Optima
	if wanted == replay.BothOptima && scenario.Ground == metric.Ground(scenario.Tree) {
		group.Go(func() (err error) {
			o.onTree, err = j.solve(ctx, w, scenario, scenario.Tree, func(steps int) { w.advance(2 * steps) })
			o.onGround.Solution = o.onTree.Solution
			return err
		})
		return o
	}
	advanceGround, advanceTree := w.advance, w.advance
	if wanted == replay.BothOptima {
		advanceGround, advanceTree = w.sideBySide()
	}
	if wanted == replay.BothOptima || wanted == replay.GroundOptimum {
		group.Go(func() (err error) {
			o.onGround, err = j.groundOptimum(ctx, w, scenario, advanceGround)
			return err
		})
	}
	if wanted == replay.BothOptima || wanted == replay.TreeOptimum {
		group.Go(func() (err error) {
			o.onTree, err = j.solve(ctx, w, scenario, scenario.Tree, advanceTree)
			return err
		})
	}
	return o
}

// groundOptimum solves once for all the jobs that differ only in their tree.
func (j *Job) groundOptimum(ctx context.Context, w *workers, scenario *simulate.Scenario, advance func(steps int)) (solved, error) {
	reused := true
	s, err := j.onGround.get(func() (solved, error) {
		reused = false
		return j.solve(ctx, w, scenario, scenario.Ground, advance)
	})
	if reused {
		advance(optimumWeight * len(scenario.Requests))
	}
	return s, err
}

// result returns both optima as one result.
func (o *optima) result(ctx context.Context, j *Job, scenario *simulate.Scenario) (replay.Result, error) {
	result := replay.Result{Policy: replay.Optimum, Seconds: o.onTree.seconds + o.onGround.seconds}
	if j.params.Gap > 0 {
		result.TreeLowerBound = o.onTree.lowerBound()
		result.GroundLowerBound = o.onGround.lowerBound()
	}
	if o.onTree.Solution != nil {
		result.TreeCost = new(o.onTree.Cost)
		result.OnTree = &o.onTree.Assignment
	}
	if o.onGround.Solution == nil {
		return result, nil
	}
	err := j.study.setAssignment(ctx, &result, scenario, o.onGround.Taxis)
	return result, err
}

// solve computes an optimum once a core and enough memory are free. Its seconds
// leave out the wait for them.
func (j *Job) solve(ctx context.Context, w *workers, scenario *simulate.Scenario, on metric.Ground, advance func(steps int)) (result solved, err error) {
	name := "ground optimum"
	if on == metric.Ground(scenario.Tree) {
		name = "tree optimum"
	}
	defer w.enter(name, "")
	p := &problem.Problem{
		Model: scenario.Model, Start: scenario.Start, Requests: scenario.Requests, Slots: scenario.Slots,
		MayLose: len(scenario.Start) < j.study.leastFleet, Gap: j.params.Gap, Cores: w.cores,
		Progress: func(phase string, parts int) {
			w.enter(name, phase)
			advance(optimumWeight * parts)
		},
	}
	var s optimum.Solver
	err = w.cores.Do(ctx, func() error {
		began := time.Now()
		s = optimum.New(on, p)
		result.seconds = time.Since(began).Seconds()
		return nil
	})
	if err != nil {
		return result, err
	}
	withGarbage := s.Memory() * 7 / 6 // what a solver has finished with is not collected at once
	err = w.doWithMemory(ctx, withGarbage, func() (err error) {
		began := time.Now()
		result.Solution, err = s.Solve(ctx)
		result.seconds += time.Since(began).Seconds()
		return err
	})
	return result, err
}
