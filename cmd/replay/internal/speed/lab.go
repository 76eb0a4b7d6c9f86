package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"time"

	"example.com/replay"
	"example.com/replay/engine"
	"example.com/replay/engine/metric"
	"example.com/replay/importers"
)

// lab makes the inputs, each when it is first needed, and times work on them.
type lab struct {
	ctx                             context.Context
	data, peerPath, dir             string
	binary, firstRelease, yellowLog func() (string, error)
}

func newLab(ctx context.Context, data, peer, dir string) *lab {
	l := &lab{ctx: ctx, data: data, peerPath: peer, dir: dir}
	l.binary, l.yellowLog = sync.OnceValues(l.build), sync.OnceValues(l.writeYellowLog)
	l.firstRelease = l.release(firstRelease)
	return l
}

type input func() (engine.Input, error)

// bench is the Manhattan day on its fixed HST.
func (l *lab) bench(taxis, limit int) input {
	return sync.OnceValues(func() (engine.Input, error) {
		dir := filepath.Join(l.data, "bench")
		trace, errTrace := importers.Import(l.ctx, []string{filepath.Join(dir, "rides.csv")}, importers.Options{})
		tree, errTree := importers.ReadTree(l.ctx, filepath.Join(dir, "tree.csv"))
		start, errStart := importers.ReadStart(l.ctx, filepath.Join(dir, fmt.Sprintf("start-%d.csv", taxis)))
		return engine.Input{Trace: trace, Tree: tree, Start: start, Scope: replay.Scope{Limit: limit}}, errors.Join(errTrace, errTree, errStart)
	})
}

func (l *lab) dayPath() string { return filepath.Join(l.data, "logs", "manhattan-day.csv.gz") }

// day is the Manhattan day by its coordinates.
func (l *lab) day(limit int) input {
	return sync.OnceValues(func() (engine.Input, error) {
		trace, err := importers.Import(l.ctx, []string{l.dayPath()}, importers.Options{})
		return engine.Input{Trace: trace, Scope: replay.Scope{Limit: limit}}, err
	})
}

func (l *lab) city(rides int) input {
	return sync.OnceValues(func() (engine.Input, error) {
		trace, err := importers.City(rides, 1)
		return engine.Input{Trace: trace}, err
	})
}

func (l *lab) run(load input, params replay.Params) (*replay.Run, error) {
	in, err := load()
	if err != nil {
		return nil, err
	}
	runtime.GC()
	return engine.Run(l.ctx, in, params)
}

// compute times the one result of a run. An optimum's time includes building
// its network and checking it.
func (l *lab) compute(load input, params replay.Params) work {
	return func() (timing, error) {
		run, err := l.run(load, params)
		if err != nil {
			return timing{}, err
		}
		return timing{seconds: run.Results[0].Seconds}, nil
	}
}

// execution times all that follows the planning of one run.
func (l *lab) execution(load input, scope replay.Scope, params replay.Params) work {
	return func() (timing, error) {
		in, err := load()
		if err != nil {
			return timing{}, err
		}
		in.Scope = scope
		study, err := engine.Prepare(l.ctx, in)
		if err != nil {
			return timing{}, err
		}
		jobs, err := study.Plan(l.ctx, params)
		if err != nil {
			return timing{}, err
		}
		runtime.GC()
		began := time.Now()
		err = engine.Execute(l.ctx, jobs, engine.Options{}, func(*replay.Run) error { return nil })
		return timing{seconds: time.Since(began).Seconds()}, err
	}
}

func (l *lab) certify(load input) work {
	return func() (timing, error) {
		run, err := l.run(load, replay.Params{Policies: []string{replay.DoubleCoverage}, Optima: replay.TreeOptimum})
		if err != nil {
			return timing{}, err
		}
		certificate, err := engine.Certify(l.ctx, run, false)
		if err != nil || !certificate.Holds {
			return timing{}, cmp.Or(err, errors.New("the proof does not hold"))
		}
		return timing{seconds: certificate.Seconds}, nil
	}
}

var oneTaxi = replay.Params{Taxis: 1, Seed: 1, Policies: []string{replay.DoubleCoverage}, Optima: replay.NoOptimum}

// embed times all of a run but its result, on a grid so fine that nearly every
// point is a place of its own.
func (l *lab) embed(places int) work {
	return func() (timing, error) {
		trace, err := importers.Uniform(places/2, 1)
		if err != nil {
			return timing{}, err
		}
		runtime.GC()
		began := time.Now()
		run, err := engine.Run(l.ctx, engine.Input{Trace: trace, Scope: replay.Scope{Cell: 1}}, oneTaxi)
		if err != nil {
			return timing{}, err
		}
		return timing{seconds: time.Since(began).Seconds() - run.Results[0].Seconds}, nil
	}
}

// plainLoop times the simplest dispatch there is: measure every taxi's tree
// distance to the pickup, and send the nearest.
func (l *lab) plainLoop(load input) work {
	return func() (timing, error) {
		run, err := l.run(load, replay.Params{Policies: oneTaxi.Policies, Optima: replay.NoOptimum})
		if err != nil {
			return timing{}, err
		}
		tree, err := metric.NewTree(run.Instance.Tree.Parents, run.Instance.Tree.Weights)
		if err != nil {
			return timing{}, err
		}
		at, began := slices.Clone(run.Instance.Start), time.Now()
		for _, ride := range run.Instance.Demand.Requests {
			nearest, least := 0, 2*tree.Radius()
			for taxi, place := range at {
				if d := tree.Distance(place, ride.Pickup); d < least {
					nearest, least = taxi, d
				}
			}
			at[nearest] = ride.Dropoff
		}
		return timing{seconds: time.Since(began).Seconds()}, nil
	}
}
