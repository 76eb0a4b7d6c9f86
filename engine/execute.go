package engine

import (
	"context"
	"errors"
	"sync"

	"golang.org/x/sync/errgroup"

	"example.com/replay"
	"example.com/replay/engine/internal/cores"
	"example.com/replay/engine/internal/embed"
)

// Options bounds and observes the work of [Execute]. No result depends on it.
type Options struct {
	// Jobs is how many cores to use; 0 for all.
	Jobs int
	// Memory is how many bytes the optima may take together; 0 for no bound.
	// They wait for each other to stay within it, and one that cannot is refused.
	Memory int64
	// Progress, if not nil, is told how many of the steps in all are done. It
	// is never called twice at once.
	Progress func(done, total int64)
	// Phase, if not nil, is told what the optima and the searches for a fleet are doing, as that changes.
	Phase func(string)
	// Shortfall, if not nil, is told of each job that finds no fleet for its target, and the other
	// jobs go on. Otherwise that is an error. It is never called twice at once.
	Shortfall func(*ShortfallError)
}

// Execute computes jobs, and hands each run to done as it ends, one at a time.
// It stops at the first error. A run that was cut short is never handed over.
func Execute(ctx context.Context, jobs []*Job, options Options, done func(*replay.Run) error) error {
	w := newWorkers(options)
	for _, j := range jobs {
		w.total += int64(j.weight() * len(j.study.scene.Demand.Requests))
	}
	var handing sync.Mutex
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(w.cores.Size())
	// Each job works on a copy, so that a tree or an optimum is freed once the
	// last job that shares it has ended.
	for queue := detach(jobs); len(queue) > 0; queue = queue[1:] {
		j := queue[0]
		queue[0] = nil
		work := func() error {
			run, err := j.compute(groupCtx, w)
			handing.Lock()
			defer handing.Unlock()
			if short, ok := errors.AsType[*ShortfallError](err); ok && options.Shortfall != nil {
				options.Shortfall(short)
				return nil
			}
			if err != nil {
				return err
			}
			return done(run)
		}
		group.Go(func() error { return cores.Catch(work) })
	}
	return group.Wait()
}

// detach copies jobs, and has the copies share what they have in common.
func detach(jobs []*Job) []*Job {
	trees := map[*shared[*embed.Embedding]]*shared[*embed.Embedding]{}
	optima := map[fleetKey]*shared[solved]{}
	copies := make([]*Job, len(jobs))
	for i, j := range jobs {
		copies[i] = new(*j)
		if !j.tree.known {
			copies[i].tree = share(trees, j.tree)
		}
		copies[i].onGround = share(optima, j.fleetKey())
	}
	return copies
}
