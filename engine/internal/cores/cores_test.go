package cores

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

// gauge records the most goroutines that were ever inside at once.
type gauge struct {
	sync.Mutex
	now, most int
}

func (g *gauge) visit() {
	g.Lock()
	g.now++
	g.most = max(g.most, g.now)
	g.Unlock()
	time.Sleep(200 * time.Microsecond)
	g.Lock()
	g.now--
	g.Unlock()
}

func TestNestedWorkStaysWithinThePool(t *testing.T) {
	for _, size := range []int{1, 3} {
		pool := New(size)
		var inside gauge
		var jobs sync.WaitGroup
		for range 5 {
			jobs.Go(func() {
				done := make([]int, 20)
				err := pool.Do(t.Context(), func() error {
					return pool.Each(t.Context(), len(done), func() func(int) error {
						return func(task int) error {
							inside.visit()
							done[task]++
							return nil
						}
					})
				})
				if err != nil || !slices.Equal(done, slices.Repeat([]int{1}, 20)) {
					t.Errorf("the tasks were done %v times: %v", done, err)
				}
			})
		}
		jobs.Wait()
		if inside.most > size {
			t.Errorf("%d tasks ran at once on %d cores", inside.most, size)
		}
	}
}

// Neither task ends until the other has begun.
func TestAnIdleCoreJoinsIn(t *testing.T) {
	pool, meeting := New(2), make(chan struct{})
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	err := pool.Do(ctx, func() error {
		return pool.Each(ctx, 2, func() func(int) error {
			return func(int) error {
				select {
				case meeting <- struct{}{}:
				case <-meeting:
				case <-ctx.Done():
				}
				return ctx.Err()
			}
		})
	})
	if err != nil {
		t.Error(err)
	}
}

func TestAPanicInAnyTaskIsAnError(t *testing.T) {
	for _, pool := range []*Pool{nil, New(4)} {
		for faulty := range 8 {
			err := pool.Each(t.Context(), 8, func() func(int) error {
				return func(task int) error {
					if task == faulty {
						panic("boom")
					}
					return nil
				}
			})
			if err == nil || !strings.Contains(err.Error(), "internal error: boom") {
				t.Errorf("task %d of a pool of %d gave %v", faulty, pool.Size(), err)
			}
		}
	}
}

func TestAnInterruptIsNoSuccess(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	err := New(2).Each(ctx, 100, func() func(int) error {
		return func(int) error {
			interrupt()
			return nil
		}
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
