package engine

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"time"

	"example.com/replay"
	"example.com/replay/engine/internal/embed"
	"example.com/replay/engine/internal/optimum"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/internal/proof"
)

// Certify builds the paper's dual solution for a run, which must have its
// instance, and checks it. With explain it lists the steps, for a small run. A
// proof that fails is no error: the certificate says so.
func Certify(ctx context.Context, run *replay.Run, explain bool) (*replay.Certificate, error) {
	const maxExplained = 200
	switch {
	case !run.Scope.Model().IsPaper():
		return nil, fmt.Errorf("run %d is timed, and the paper's bounds hold only where a ride takes no time; run it without --timed, --speed and --wait", run.ID)
	case run.Instance == nil:
		return nil, fmt.Errorf("run %d was loaded without its instance", run.ID)
	case explain && run.Rides > maxExplained:
		return nil, fmt.Errorf("run %d has %d rides, and --explain takes up to %d; make a smaller run with --limit", run.ID, run.Rides, maxExplained)
	}
	e, err := embed.New(run.Instance.Tree)
	if err != nil {
		return nil, err
	}
	claim := proof.Claim{Tree: e.Tree, Start: run.Instance.Start, Requests: run.Instance.Demand.Requests}
	claim.Proof = proof.Tightest(e.Tree, claim.Requests)
	if err := claim.Feasible(); err != nil {
		return nil, err
	}
	began := time.Now()
	dual, err := proof.Build(ctx, claim)
	if err != nil {
		return nil, err
	}
	totals, err := proof.Check(ctx, claim, dual)
	c := &replay.Certificate{Run: run, Proof: claim.Proof, Bound: proof.Bound(claim.Proof, len(claim.Start), e.Tree.Depth()), Seconds: time.Since(began).Seconds()}
	if errors.Is(err, proof.ErrRejected) {
		c.Fault = err.Error()
		return c, nil
	} else if err != nil {
		return nil, err
	}
	if c.Optimum, err = treeOptimum(ctx, run, claim); err != nil {
		return nil, err
	}
	chain(c, claim, totals)
	chainGuards(c)
	c.Holds = !slices.ContainsFunc(c.Links, func(l replay.Link) bool { return !l.Holds })
	if explain {
		c.Steps = explainSteps(e, dual)
	}
	return c, nil
}

// treeOptimum returns the run's exact optimum on the tree, or else computes it.
func treeOptimum(ctx context.Context, run *replay.Run, claim proof.Claim) (*big.Int, error) {
	if stored := run.Result(replay.Optimum); stored != nil && stored.TreeCost != nil && run.Params.Gap == 0 {
		return big.NewInt(*stored.TreeCost), nil
	}
	p := &problem.Problem{Start: claim.Start, Requests: claim.Requests, Slots: make([]replay.Slot, len(claim.Requests))}
	s, err := optimum.New(claim.Tree, p).Solve(ctx)
	if err != nil {
		return nil, err
	}
	return big.NewInt(s.Cost), nil
}

// chain links the cost to the optimum.
//
// Equal final altitudes make the dual solution feasible wherever the optimum
// ends. On an HST and for k-server it bounds the optimum's upward moves, which
// are half of all its moves but for how far it ends above its start. At the
// leaves of an HST it cannot; otherwise that is at most the start's depth.
func chain(c *replay.Certificate, claim proof.Claim, t *proof.Totals) {
	if stored := c.Run.Result(replay.DoubleCoverage); stored != nil && stored.TreeCost != nil {
		addLink(c, "DC as checked = DC as stored", t.Cost, equals, proof.NewInt(*stored.TreeCost))
	}
	two := proof.NewInt(2)
	bound := proof.FromBig(c.Bound)
	opt := proof.FromBig(c.Optimum)
	var slack, descent, additive proof.Int
	if c.Proof == replay.TreeProof {
		addLink(c, "DC ≤ dual", t.Cost, atMost, t.Dual)
		addLink(c, "dual ≤ bound × OPT", t.Dual, atMost, bound.Times(opt))
	} else {
		for _, v := range claim.Start {
			if c.Proof == replay.ServerProof {
				slack = slack.Plus(proof.NewInt(claim.Tree.FromRoot(v)))
			}
		}
		descent = t.Descent
		additive = bound.Times(slack).Minus(two.Times(t.Potential)).Plus(descent)
		addLink(c, "DC = 2 × upward + descent", t.Cost, equals, two.Times(t.Upward).Plus(descent))
		addLink(c, "upward + ΔΨ ≤ bound × dual", t.Upward.Plus(t.Potential), atMost, bound.Times(t.Dual))
		addLink(c, "2 × dual ≤ OPT + slack", two.Times(t.Dual), atMost, opt.Plus(slack))
	}
	addLink(c, "DC ≤ bound × OPT + additive", t.Cost, atMost, bound.Times(opt).Plus(additive))
	c.Cost = t.Cost.Big()
	c.Upward = t.Upward.Big()
	c.Dual = t.Dual.Big()
	c.Potential = t.Potential.Big()
	c.StepCount = t.Steps
	c.Additive = additive.Big()
	c.Slack = slack.Big()
	c.Descent = descent.Big()
}

// relation is what a link claims of its two sides.
type relation int

const (
	atMost relation = iota
	equals
)

// addLink appends a link to a certificate, and says whether it holds.
func addLink(c *replay.Certificate, claim string, left proof.Int, r relation, right proof.Int) {
	order := left.Cmp(right)
	holds := order == 0 || order < 0 && r == atMost
	c.Links = append(c.Links, replay.Link{Claim: claim, Left: left.Big(), Right: right.Big(), Equal: r == equals, Holds: holds})
}

func explainSteps(e *embed.Embedding, dual *proof.Certificate) (steps []replay.ProofStep) {
	names, tree := e.Named.Names, e.Tree
	point := func(edge int32, up int64) replay.TreePoint {
		if up == tree.Weight(edge) {
			return replay.TreePoint{Vertex: tree.Parent(edge)}
		}
		return replay.TreePoint{Vertex: edge, Up: up}
	}
	name := func(p replay.TreePoint) string {
		if p.Up == 0 {
			return names[p.Vertex]
		}
		return fmt.Sprintf("%s+%d", names[p.Vertex], p.Up)
	}
	for s := range dual.Steps {
		length := proof.NewInt(s.Length)
		step := replay.ProofStep{Ride: s.Ride + 1, Length: s.Length, Rise: s.Rise.Times(length).Big(), Gain: s.Gain.Times(length).Big()}
		for _, x := range s.Crossings {
			from := point(x.Edge, x.Low+s.Length)
			to := point(x.Edge, x.Low)
			if x.Upward {
				from, to = to, from
			}
			step.Moves = append(step.Moves, replay.ProofMove{Taxi: int(x.Taxi), From: name(from), To: name(to), End: to})
		}
		slices.SortFunc(step.Moves, func(a, b replay.ProofMove) int { return a.Taxi - b.Taxi })
		for v := int32(0); int(v) < tree.Len() && step.Rise.Sign() > 0; v++ {
			if !slices.ContainsFunc(s.Crossings, func(x proof.Crossing) bool { return x.Upward == tree.Contains(x.Edge, v) }) {
				step.Raised = append(step.Raised, names[v])
			}
		}
		steps = append(steps, step)
	}
	slices.Reverse(steps)
	return steps
}

// BoundsFor returns the paper's bounds for a fleet size and a depth.
func BoundsFor(taxis, depth int) (replay.Bounds, error) {
	const mostTaxis, mostDepth = 100_000, 10_000
	if taxis < 1 || taxis > mostTaxis || depth < 1 || depth > mostDepth {
		return replay.Bounds{}, fmt.Errorf("bounds are given for 1 to %d taxis and a depth of 1 to %d", mostTaxis, mostDepth)
	}
	one := big.NewInt(1)
	return replay.Bounds{
		Taxis: taxis, Depth: depth, HST: proof.HSTBound(taxis, depth), AnyHST: new(big.Int).Sub(new(big.Int).Lsh(one, uint(taxis)), one),
		TreeLower: proof.TreeLowerBound(taxis, depth), TreeUpper: proof.TreeUpperBound(taxis, depth),
	}, nil
}
