package engine

import (
	"slices"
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

func TestTheSlowerOfTwoOptimaSetsThePace(t *testing.T) {
	for cores, want := range map[int][]int64{1: {100, 130, 200}, 2: {0, 60, 200}} {
		var told []int64
		w := newWorkers(Options{Jobs: cores, Progress: func(done, _ int64) { told = append(told, done) }})
		quick, slow := w.sideBySide()
		quick(100)
		slow(30)
		slow(70)
		if !slices.Equal(told, want) {
			t.Errorf("on %d cores the bar stood at %v, want %v", cores, told, want)
		}
	}
}
