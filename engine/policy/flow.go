package policy

import (
	"context"
	"math/rand/v2"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/metric"
)

var flowDefinition = Definition{
	Name:      "flow",
	Summary:   "randomized: on the HST, a taxi is drawn by the current that would flow to it",
	Guarantee: "on an HST: 2^k - 1 expected (Coester and Koutsoupias, 2019)",
	NeedsHST:  true,
	New: func(s Setup) Policy {
		n := s.Tree.Len()
		return &flow{tree: s.Tree, rand: s.Rand, taxis: make([][]int, n), branches: make([][]int32, n), conductance: make([]float64, n)}
	},
}

// flow is FLOW of Coester and Koutsoupias. Take the tree as an electrical
// network, with each edge's length as its resistance and the occupied leaves as
// earth. A current fed in at the pickup splits among them, and each taxi serves
// with the share that reaches it.
//
// The conductance into each subtree is kept up to date, so a ride costs time in
// proportion to the branches along two paths to the root, not to the fleet.
type flow struct {
	tree        *metric.Tree
	rand        *rand.Rand
	taxis       [][]int   // idle at each leaf, in order
	branches    [][]int32 // each vertex's children that lead to a taxi
	conductance []float64 // from a vertex's parent, down through it to earth

	path   []int32
	upward []float64
}

func (f *flow) Choose(_ context.Context, ride replay.Request, fleet Fleet) (Decision, error) {
	for _, taxi := range fleet.Freed() {
		leaf := fleet.Place(taxi)
		at, _ := slices.BinarySearch(f.taxis[leaf], taxi)
		f.taxis[leaf] = slices.Insert(f.taxis[leaf], at, taxi)
		f.update(leaf)
	}
	leaf := ride.Pickup
	if len(f.taxis[leaf]) == 0 {
		leaf = f.walk(leaf)
	}
	taxi := f.taxis[leaf][0]
	f.taxis[leaf] = f.taxis[leaf][1:]
	f.update(leaf)
	return Decision{Taxi: taxi}, nil
}

func (f *flow) Lost(replay.Request) {}

func (f *flow) Withdrawn(taxi int, leaf int32) {
	f.taxis[leaf] = slices.DeleteFunc(f.taxis[leaf], func(t int) bool { return t == taxi })
	f.update(leaf)
}

// through returns the conductance of v's edge in series with what lies beyond it.
func (f *flow) through(v int32, beyond float64) float64 {
	if beyond == 0 {
		return 0
	}
	return 1 / (float64(f.tree.Weight(v)) + 1/beyond)
}

// downward returns the conductance from v to earth through its children, but for one.
func (f *flow) downward(v, except int32) (sum float64) {
	for _, child := range f.branches[v] {
		if child != except {
			sum += f.conductance[child]
		}
	}
	return sum
}

// update follows a change at a leaf up to the root.
func (f *flow) update(v int32) {
	for ; v != f.tree.Root(); v = f.tree.Parent(v) {
		was := f.conductance[v]
		siblings := &f.branches[f.tree.Parent(v)]
		f.conductance[v] = f.through(v, f.downward(v, -1))
		if len(f.taxis[v]) > 0 {
			f.conductance[v] = 1 / float64(f.tree.Weight(v))
		}
		switch {
		case f.conductance[v] == was:
			return
		case was == 0:
			*siblings = append(*siblings, v)
		case f.conductance[v] == 0:
			*siblings = slices.DeleteFunc(*siblings, func(u int32) bool { return u == v })
		}
	}
}

// walk follows the current from an empty leaf to an occupied one.
func (f *flow) walk(pickup int32) int32 {
	f.path = f.path[:0]
	for v := pickup; v >= 0; v = f.tree.Parent(v) {
		f.path = append(f.path, v)
	}
	f.upward = append(f.upward[:0], make([]float64, len(f.path))...)
	for i := len(f.path) - 2; i > 0; i-- {
		f.upward[i] = f.through(f.path[i], f.upward[i+1]+f.downward(f.path[i+1], f.path[i]))
	}
	v := int32(-1)
	for i := 1; v < 0; i++ {
		v = f.branch(f.path[i], f.path[i-1], f.upward[i])
	}
	for len(f.taxis[v]) == 0 {
		v = f.branch(v, -1, 0)
	}
	return v
}

// branch draws the child of v that the current goes on to, or -1 for the parent.
func (f *flow) branch(v, cameFrom int32, upward float64) int32 {
	draw := float64(f.rand.Float64()*(upward+f.downward(v, cameFrom))) - upward
	chosen := int32(-1)
	for _, child := range f.branches[v] {
		if child != cameFrom && draw >= 0 {
			chosen = child
			draw -= f.conductance[child]
		}
	}
	return chosen
}
