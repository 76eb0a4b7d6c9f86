package engine

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"example.com/replay"
	"example.com/replay/engine/internal/proof"
	"example.com/replay/engine/internal/simulate"
	"example.com/replay/engine/policy"
)

// compute carries out a job, with its results side by side. It finds the fleet first, if the job has a target.
func (j *Job) compute(ctx context.Context, w *workers) (*replay.Run, error) {
	var run *replay.Run
	var scenario *simulate.Scenario
	var results []played
	err := w.cores.Do(ctx, func() (err error) {
		run, scenario, err = j.setUp(ctx)
		if err == nil && j.params.Target != 0 {
			results = make([]played, 1)
			results[0], err = j.findFleet(ctx, w, scenario, run)
		}
		return err
	})
	if err != nil {
		return nil, err
	}

	group, groupCtx := errgroup.WithContext(ctx)
	best := j.startOptima(groupCtx, group, w, scenario)
	if j.params.Target == 0 {
		results = j.startPolicies(groupCtx, group, w, scenario)
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}

	var notes []string
	for _, r := range results {
		run.Results = append(run.Results, r.Result)
		notes = append(notes, r.notes...)
	}
	run.Notes = append(notes, run.Notes...) // what concerns one policy comes first
	if dc := run.Result(replay.DoubleCoverage); dc != nil && run.Proof != "" {
		dc.Bound = proof.Bound(run.Proof, j.params.Taxis, scenario.Tree.Depth()).String()
	}
	if j.params.Optima == replay.NoOptimum {
		return run, nil
	}
	err = w.cores.Do(ctx, func() error {
		result, err := best.result(ctx, j, scenario)
		run.Results = append(run.Results, result)
		return err
	})
	return run, err
}

// setUp builds the job's tree, and returns its run without results, and the scenario
// that each policy and optimum is given.
func (j *Job) setUp(ctx context.Context) (*replay.Run, *simulate.Scenario, error) {
	e, err := j.embedding(ctx)
	if err != nil {
		return nil, nil, err
	}
	if err := j.checkOverflow(e); err != nil {
		return nil, nil, err
	}
	s, demand := j.study, j.study.scene.Demand
	logged := s.rides()
	scenario := &simulate.Scenario{
		Tree: e.Tree, Ground: s.scene.Ground, Model: s.model, Places: len(demand.Places), Start: j.start(j.params.Taxis),
		Requests: demand.Requests, Slots: s.slots, Lengths: s.lengths, Logged: logged.Ride,
	}
	run := &replay.Run{
		Trace: s.in.Trace.Name, Noun: s.in.Trace.Noun(), Key: j.key, Study: s.digest, Scope: s.in.Scope, Params: j.params,
		Rides: len(demand.Requests), LeftOut: s.scene.LeftOut, LeastFleet: s.leastFleet, GroundLoaded: s.loaded,
		Speeds: s.speeds, Notes: s.allNotes(),
		Instance: &replay.Instance{Demand: demand, Tree: e.Named, Start: scenario.Start},
	}
	if logged.Ride(0).PickupTime != replay.NoTime {
		first, last := logged.Core()
		run.FirstPickup = new(logged.Clock(first))
		run.LastPickup = new(logged.Clock(last))
	}
	if s.model.IsStreet() {
		run.Scene = s.sceneDigest
		if !j.usesLog() { // which has a note of its own on this
			run.Notes = append(run.Notes, s.sampleNotes()...)
		}
	}
	s.measure(e.Tree, run)
	if s.model.IsPaper() {
		run.Proof = proof.Tightest(e.Tree, demand.Requests)
	}
	return run, scenario, nil
}

// played is what a policy did, and has to say of that.
type played struct {
	replay.Result
	notes []string
}

// startPolicies has a group compute what each policy does. That may be read once the group has ended.
func (j *Job) startPolicies(ctx context.Context, group *errgroup.Group, w *workers, scenario *simulate.Scenario) []played {
	viewFor := j.views(scenario)
	compute := func(p entrant) (played, error) {
		if p.Name == replay.Logged {
			defer w.advance(len(scenario.Requests))
			return j.study.playLogged(ctx, scenario)
		}
		v, err := viewFor(p)
		if err != nil {
			return played{}, err
		}
		result, err := j.play(ctx, v, p.Definition, w.advance)
		if err == nil {
			j.study.setPlan(&result.Result, result.Plan)
		}
		return result, err
	}

	results := make([]played, len(j.policies))
	for i, p := range j.policies {
		group.Go(func() error {
			return w.cores.Do(ctx, func() (err error) {
				if results[i], err = compute(p); err != nil {
					return fmt.Errorf("policy %s: %w", p.Name, err)
				}
				return nil
			})
		})
	}
	return results
}

// views returns a function that gives each policy its view of a scenario.
func (j *Job) views(scenario *simulate.Scenario) func(entrant) (*view, error) {
	plain := &view{Scenario: scenario, sites: j.study.scene.Demand.Places}
	renumbered := sync.OnceValues(plain.renumber)
	return func(p entrant) (*view, error) {
		if p.builtIn {
			return plain, nil
		}
		return renumbered()
	}
}

// play runs one policy on its view of the scenario. The result has its plan, but lacks the figures that follow from that.
func (j *Job) play(ctx context.Context, v *view, d policy.Definition, progress func(int)) (result played, err error) {
	began := time.Now()
	unguarded := strings.ReplaceAll(d.Name, replay.GuardPrefix, "") // a guard leaves its policy's draws as they are
	setup := policy.Setup{
		Taxis: len(v.Start), Places: len(v.sites), Sites: &v.sites, Model: v.Model, Tree: v.Tree, Ground: v.Ground,
		Seed: j.params.Seed, Rand: random(j.params.Seed, "policy "+unguarded),
	}
	p, err := d.Start(ctx, setup)
	if err != nil {
		return result, err
	}
	defer func() { err = cmp.Or(err, policy.Close(p)) }()
	outcome, err := simulate.Play(ctx, v.Scenario, p, d.Lookahead, progress)
	if err != nil {
		return result, err
	}

	result.Result = replay.Result{Policy: d.Name, Version: d.Version, Overruled: outcome.Overruled, Seconds: time.Since(began).Seconds()}
	if cost := outcome.OnTree; cost != nil {
		result.TreeCost = new(cost.Total)
		result.UpwardCost = new(cost.Upward)
	}
	result.Plan = v.restore(outcome.Plan)
	if guard, ok := p.(*policy.Guard); ok {
		err = checkGuard(ctx, v, setup, guard, &result.Result)
	}
	if annotator, ok := p.(policy.Annotator); ok {
		result.notes = annotator.Notes()
	}
	return result, err
}

// weight returns the job's steps for each ride: one for each policy, and more for each optimum.
func (j *Job) weight() int {
	optima := map[replay.Optima]int{replay.BothOptima: 2, replay.TreeOptimum: 1, replay.GroundOptimum: 1}
	if j.params.Target != 0 {
		return usualTrials + optimumWeight*optima[j.params.Optima]
	}
	return len(j.policies) + optimumWeight*optima[j.params.Optima]
}
