package engine

import (
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestOptimaTakeTurnsWhereMemoryIsShort(t *testing.T) {
	const each = 100
	for memory, want := range map[int64]int32{each: 1, 2*each + 99: 2, 9 * each: 4} {
		synctest.Test(t, func(t *testing.T) {
			w := newWorkers(Options{Jobs: 4, Memory: memory})
			var begun atomic.Int32
			var group sync.WaitGroup
			for range 6 {
				group.Go(func() {
					err := w.doWithMemory(t.Context(), each, func() error {
						begun.Add(1)
						time.Sleep(time.Hour)
						return nil
					})
					if err != nil {
						t.Error(err)
					}
				})
			}
			synctest.Wait()
			if got := begun.Load(); got != want {
				t.Errorf("in %d bytes, %d optima ran at once, want %d", memory, got, want)
			}
			group.Wait()
		})
	}
}
