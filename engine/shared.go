package engine

import "sync"

// shared is a value that several jobs need, and the first of them computes.
// A failure ends the whole sweep, so it is not remembered.
type shared[T any] struct {
	mu    sync.Mutex
	value T
	known bool
}

func (s *shared[T]) get(compute func() (T, error)) (T, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	var err error
	if !s.known {
		s.value, err = compute()
		s.known = err == nil
	}
	return s.value, err
}

func share[K comparable, T any](all map[K]*shared[T], key K) *shared[T] {
	if all[key] == nil {
		all[key] = &shared[T]{}
	}
	return all[key]
}
