package engine

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"example.com/replay"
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
}

// Execute computes jobs, and hands each run to done as it ends, one at a time.
// It stops at the first error. A run that was cut short is never handed over.
func Execute(ctx context.Context, jobs []*Job, options Options, done func(*replay.Run) error) error {
	w := newWorkers(options)
	for _, j := range jobs {
		w.total += int64(j.tasks() * len(j.study.scene.Demand.Requests))
	}
	var handing sync.Mutex
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(cap(w.cores))
	// Each job works on a copy, so that a tree or an optimum is freed once the
	// last job that shares it has ended.
	for queue := detach(jobs); len(queue) > 0; queue = queue[1:] {
		j := queue[0]
		queue[0] = nil
		group.Go(func() (err error) {
			defer catch(&err)
			run, err := j.compute(groupCtx, w)
			if err != nil {
				return err
			}
			handing.Lock()
			defer handing.Unlock()
			return done(run)
		})
	}
	return group.Wait()
}

// detach copies jobs, and has the copies share what they have in common.
func detach(jobs []*Job) []*Job {
	type fleetKey struct {
		study *Study
		taxis int
		seed  int64
	}
	trees, optima := map[*shared[*embed.Embedding]]*shared[*embed.Embedding]{}, map[fleetKey]*shared[solved]{}
	copies := make([]*Job, len(jobs))
	for i, j := range jobs {
		copies[i] = new(*j)
		if !j.tree.known {
			copies[i].tree = share(trees, j.tree)
		}
		copies[i].onGround = share(optima, fleetKey{j.study, j.params.Taxis, j.params.Seed})
	}
	return copies
}

// workers shares out the cores and the memory.
type workers struct {
	cores     chan struct{}
	memory    *semaphore.Weighted
	allMemory int64

	mu          sync.Mutex
	done, total int64
	progress    func(done, total int64)
}

func newWorkers(o Options) *workers {
	if o.Jobs <= 0 {
		o.Jobs = runtime.GOMAXPROCS(0)
	}
	if o.Memory <= 0 {
		o.Memory = math.MaxInt64
	}
	return &workers{cores: make(chan struct{}, o.Jobs), memory: semaphore.NewWeighted(o.Memory), allMemory: o.Memory, progress: o.Progress}
}

// do runs work on a core of its own once so many bytes are free.
func (w *workers) do(ctx context.Context, bytes int64, work func() error) (err error) {
	if bytes > w.allMemory {
		return fmt.Errorf("the exact optimum needs about %d MB of memory, and %d MB is available; take fewer rides with --limit, or pass --optimum none or a larger --memory",
			bytes>>20+1, w.allMemory>>20)
	}
	if err := w.memory.Acquire(ctx, bytes); err != nil {
		return err
	}
	defer w.memory.Release(bytes)
	select {
	case w.cores <- struct{}{}:
	case <-ctx.Done():
		return ctx.Err()
	}
	defer func() { <-w.cores }()
	defer catch(&err)
	return work()
}

// catch turns a panic into an error, which no caller could do for another goroutine.
func catch(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error: %v", cause)
	}
}

func (w *workers) advance(steps int) {
	if w.progress == nil {
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.done += int64(steps)
	w.progress(w.done, w.total)
}
