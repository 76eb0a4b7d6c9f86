package engine

import (
	"context"
	"maps"
	"math"
	"slices"
	"sync"

	"golang.org/x/sync/semaphore"

	"example.com/replay"
	"example.com/replay/engine/internal/cores"
)

// workers shares out the cores and the memory.
type workers struct {
	cores     *cores.Pool
	memory    *semaphore.Weighted
	allMemory int64

	mu          sync.Mutex
	done, total int64
	progress    func(done, total int64)
	phases      map[string]string // by piece of work
	tellPhase   func(string)
}

func newWorkers(o Options) *workers {
	if o.Memory <= 0 {
		o.Memory = math.MaxInt64
	}
	return &workers{
		cores: cores.New(o.Jobs), memory: semaphore.NewWeighted(o.Memory), allMemory: o.Memory,
		progress: o.Progress, phases: map[string]string{}, tellPhase: o.Phase,
	}
}

// doWithMemory runs an optimum on a core of its own once so many bytes are free.
func (w *workers) doWithMemory(ctx context.Context, bytes int64, work func() error) error {
	const wayOut = "take fewer rides with --limit, or pass --optimum none or a larger --memory"
	if err := replay.CheckMemory("the optimum needs", bytes, w.allMemory, wayOut); err != nil {
		return err
	}
	if err := w.memory.Acquire(ctx, bytes); err != nil {
		return err
	}
	defer w.memory.Release(bytes)
	return w.cores.Do(ctx, work)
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

// sideBySide returns what two equal pieces of work, which begin together, call instead of advance.
// If each has a core, the slower one says how far both have come.
func (w *workers) sideBySide() (first, second func(steps int)) {
	if w.cores.Size() == 1 {
		return w.advance, w.advance
	}
	var mu sync.Mutex
	var done [2]int
	advance := func(piece, steps int) {
		mu.Lock()
		defer mu.Unlock()
		before := min(done[0], done[1])
		done[piece] += steps
		w.advance(2 * (min(done[0], done[1]) - before))
	}
	return func(steps int) { advance(0, steps) }, func(steps int) { advance(1, steps) }
}

// enter notes the phase that an optimum or a search is in, or "" at its end.
func (w *workers) enter(work, phase string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.tellPhase == nil || w.phases[work] == phase {
		return
	}
	w.phases[work] = phase
	for _, name := range slices.Sorted(maps.Keys(w.phases)) {
		if w.phases[name] != "" {
			w.tellPhase(name + ": " + w.phases[name])
			return
		}
	}
	w.tellPhase("")
}
