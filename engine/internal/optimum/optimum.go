// Package optimum computes the offline optimum of the k-taxi problem: exactly, or to within a proven gap.
//
// The optimum gives each pickup a supply: a taxi's start, or an earlier drop-off. That is an
// assignment problem with an arc for each pair of rides, which neither solver builds. This
// package only chooses between the two.
//
//	problem     the input and the output of a solver
//	auction     the solver for any ground
//	treeflow    the solver for a tree
//	leastfleet  the fewest taxis that serve every ride
//	check       the proofs that the answers of those three must pass
package optimum

import (
	"context"

	"example.com/replay/engine/internal/optimum/auction"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/internal/optimum/treeflow"
	"example.com/replay/engine/metric"
)

// Solver is a problem whose size is known, and that is not solved yet.
type Solver interface {
	// Memory returns about how many bytes Solve holds at most, on any number of cores.
	Memory() int64
	// Solve returns a plan that has passed its check: it is optimal, or within the problem's gap.
	Solve(ctx context.Context) (*problem.Solution, error)
}

// New prepares to solve a problem by the method that suits it.
func New(ground metric.Ground, p *problem.Problem) Solver {
	if tree, ok := ground.(*metric.Tree); ok && suitsTreeFlow(p) {
		return treeflow.New(tree, p)
	}
	return auction.New(ground, p)
}

// suitsTreeFlow reports whether a problem on a tree should go to the tree's own solver.
//
// That solver knows nothing of the time that an approach takes. Its work for each ride also
// grows with the fleet, and the auction's does not. The auction is slowed by a tree's many
// equal distances, though, so it wins only on a long trace with many taxis.
func suitsTreeFlow(p *problem.Problem) bool {
	const largeFleet, manyRidesEach = 500, 30
	if p.Model.IsStreet() {
		return false
	}
	taxis := len(p.Start)
	return taxis < largeFleet || len(p.Requests) < manyRidesEach*taxis
}
