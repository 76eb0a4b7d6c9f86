// Package cores keeps all the work of the engine within the number of cores that the user
// allows. It also turns a panic into an error, since nobody can recover from a panic in
// another goroutine.
package cores

import (
	"context"
	"fmt"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Pool is a number of cores, each of which does one piece of work at a time.
type Pool struct {
	busy chan struct{} // holds a token for each core that is in use
}

// New returns a pool of n cores, or of all the machine's if n is 0.
func New(n int) *Pool {
	if n <= 0 {
		n = runtime.GOMAXPROCS(0)
	}
	return &Pool{busy: make(chan struct{}, n)}
}

// Size returns the number of cores. A nil pool is the caller's core alone.
func (p *Pool) Size() int {
	if p == nil {
		return 1
	}
	return cap(p.busy)
}

// Do waits for an idle core, and does some work on it.
func (p *Pool) Do(ctx context.Context, work func() error) error {
	if !p.take(ctx) {
		return ctx.Err()
	}
	defer p.giveBack()
	return Catch(work)
}

// Each does the tasks numbered 0 to n-1, and stops at the first error.
//
// It is for work that already has a core from [Pool.Do]. That core does tasks, and any other
// joins in once it is idle. Each core that takes part calls start once, and does its tasks
// with the function that it gets, so that function can own scratch space.
func (p *Pool) Each(ctx context.Context, n int, start func() (do func(task int) error)) error {
	group, groupCtx := errgroup.WithContext(ctx)
	whileTasksRemain, allTaken := context.WithCancel(groupCtx)
	defer allTaken()

	var taken atomic.Int64
	work := func() error {
		do := start()
		for groupCtx.Err() == nil {
			task := int(taken.Add(1)) - 1
			if task >= n {
				allTaken()
				break
			}
			if err := do(task); err != nil {
				return err
			}
		}
		return ctx.Err()
	}

	group.Go(func() error { return Catch(work) }) // on the caller's core
	for range min(n, p.Size()) - 1 {
		group.Go(func() error {
			if !p.take(whileTasksRemain) {
				return nil
			}
			defer p.giveBack()
			return Catch(work)
		})
	}
	return group.Wait()
}

// take waits for an idle core, and reports false if the context ends first.
func (p *Pool) take(ctx context.Context) bool {
	select {
	case p.busy <- struct{}{}:
		return true
	case <-ctx.Done():
		return false
	}
}

func (p *Pool) giveBack() { <-p.busy }

// Catch does some work, and returns a panic in it as an error.
func Catch(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return work()
}
