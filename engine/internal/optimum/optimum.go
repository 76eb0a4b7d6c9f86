// Package optimum computes the exact offline optimum of the k-taxi problem, and the
// least fleet (leastfleet.go).
//
// The optimum assigns each pickup a supply: a taxi's start, or an earlier drop-off.
// The textbook network for that has an arc for each pair of rides. Neither of the two
// solvers here builds it, and neither answers before its prices are checked (check.go).
//
// On any ground (ground.go), supplies are lots in a market (chains.go, market.go). An
// auction finds prices that are nearly right (auction.go, estimate.go), and shortest
// paths make them exact (mend.go).
//
// On a tree (tree.go), it is often quicker to add the rides one at a time
// (serve.go). There, supplies and pickups meet at hubs, which are centroids:
//
//	             supply     supply         supply
//	               │ port     │              │
//	               ▼          ▼              ▼
//	hub A  wall ║ node ───▶ node ─────────▶ node ║ wall       time ──▶
//	               │          └───┐          │
//	               ▼ port         ▼          ▼
//	             pickup         pickup     pickup
//	               ▲              ▲
//	               │              │
//	hub B  wall ║ node ───────▶ node ║ wall
//
// A hub has a chain of nodes in time order, along which taxis wait for free.
// A port is an arc by which a supply enters a chain or a pickup draws on it,
// and costs the drive. A wall is a dummy node at each end of a chain, which
// stops a search.
package optimum

import (
	"context"

	"example.com/replay/engine/internal/optimum/auction"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/internal/optimum/treeflow"
	"example.com/replay/engine/metric"
)

// Solver is an optimum that has been sized up.
type Solver interface {
	// Memory returns about how many bytes Solve needs.
	Memory() int64
	Solve(ctx context.Context) (*problem.Solution, error)
}

// New prepares to solve a problem by the method that suits it. The tree solver's work
// for each ride grows with the fleet, and with the trace until its taxis have
// gathered. The auction's does not, but a tree's many equal offers slow it.
func New(ground metric.Ground, p *problem.Problem) Solver {
	const largeFleet, manyRidesEach = 500, 30
	large := p.Model.IsStreet() || !p.Model.IsPaper() && len(p.Start) >= largeFleet && len(p.Requests) >= manyRidesEach*len(p.Start)
	if tree, ok := ground.(*metric.Tree); ok && !large {
		return treeflow.New(tree, p)
	}
	return auction.New(ground, p)
}
