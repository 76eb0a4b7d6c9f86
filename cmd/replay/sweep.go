package main

import (
	"fmt"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/engine"
)

// sweep returns a run for each job: the stored one, or else one that it
// computes and stores. A job that finds no fleet for its target has a shortfall instead.
func (c *runCmd) sweep(a *app, trace *replay.Trace, jobs []*engine.Job, memory int64) (runs []*replay.Run, shortfalls []error, err error) {
	store, err := a.writer()
	if err != nil {
		return nil, nil, err
	}
	nextID, err := store.NextRunID(a.ctx)
	if err != nil {
		return nil, nil, err
	}
	byKey := map[string]*replay.Run{}
	var missing []*engine.Job
	ids := map[string]int64{}
	for _, j := range jobs {
		if !c.Fresh {
			wanted := &replay.Run{TraceID: trace.ID, Key: j.Key(), Scope: j.Scope(), Instance: &replay.Instance{Demand: j.Demand()}}
			if byKey[j.Key()], err = store.Twin(a.ctx, wanted); err != nil {
				return nil, nil, err
			}
		}
		if byKey[j.Key()] == nil {
			ids[j.Key()] = nextID + int64(len(missing))
			missing = append(missing, j)
		}
	}
	if len(missing) < len(jobs) {
		a.say("%d of %d runs are stored already, and are not computed again.", len(jobs)-len(missing), len(jobs))
	}
	if c.Gap == nil && slices.ContainsFunc(missing, hasLongOptimum) {
		a.say("An exact optimum of so many rides can take minutes. With --gap 0.5%%, it stops at a plan that is proven within that much.")
	}
	save := store.SaveRunOnce
	done := len(jobs) - len(missing)
	if c.Fresh {
		save = store.SaveRun
	}
	var missed []*engine.ShortfallError
	err = a.withProgress("replaying", func(progress func(done, total int64)) error {
		options := engine.Options{Jobs: c.Jobs, Memory: memory, Progress: progress, Phase: func(phase string) { a.phase.Store(&phase) }}
		options.Shortfall = func(short *engine.ShortfallError) { missed = append(missed, short) }
		return engine.Execute(a.ctx, missing, options, func(r *replay.Run) error {
			r.ID = ids[r.Key]
			r.Trace = trace.Name
			r.TraceID = trace.ID
			r.Inputs = c.inputs()
			if err := save(a.ctx, r); err != nil {
				return err
			}
			byKey[r.Key] = withoutDetail(r)
			done++
			return nil
		})
	})
	a.resumption = fmt.Sprintf(". %d of %d runs are stored, and the same command resumes the sweep.", done, len(jobs))
	if c.Fresh || c.Program != nil {
		a.resumption = fmt.Sprintf(". %d of %d runs are stored; with --fresh or --program, the same command computes them anew.", done, len(jobs))
	}
	for _, j := range jobs {
		if run := byKey[j.Key()]; run != nil {
			runs = append(runs, run)
		}
	}
	for _, short := range missed {
		short.Others = missed
		shortfalls = append(shortfalls, short)
	}
	slices.SortFunc(shortfalls, func(a, b error) int { return strings.Compare(a.Error(), b.Error()) }) // they end in any order
	return runs, shortfalls, err
}

// hasLongOptimum reports whether a job has an exact optimum that a gap would shorten by much.
// A tree's optimum in the paper's model is always found exactly.
func hasLongOptimum(j *engine.Job) bool {
	p := j.Params()
	onlyOnTree := p.Optima == replay.TreeOptimum || j.Scope().Ground == replay.GroundTree
	gainsNothing := p.Optima == replay.NoOptimum || onlyOnTree && j.Scope().Model().IsPaper()
	return p.Gap == 0 && !gainsNothing && len(j.Demand().Requests) > replay.ManyRides
}

// withoutDetail drops what grows with the rides, so that a long sweep does not
// hold it all.
func withoutDetail(r *replay.Run) *replay.Run {
	r.Instance = nil
	for i := range r.Results {
		r.Results[i].Plan = nil
		r.Results[i].OnTree = nil
		r.Results[i].OnGround = nil
	}
	return r
}
