package auction

import "example.com/replay/engine/internal/optimum/problem"

// meter tells a problem's Progress of work that comes in phases of unequal weight.
type meter struct {
	problem      *problem.Problem
	total, begun float64 // weights
	told         int     // in rides
}

// phase begins the next phase, and returns a function that takes how much of it is done.
func (m *meter) phase(name string, weight float64) func(done float64) {
	before := m.begun
	m.begun += weight
	progress := func(done float64) {
		rides := int(min(1, (before+done*weight)/m.total) * float64(len(m.problem.Requests)))
		if m.problem.Progress != nil && rides >= m.told {
			m.problem.Progress(name, rides-m.told)
			m.told = rides
		}
	}
	progress(0)
	return progress
}
