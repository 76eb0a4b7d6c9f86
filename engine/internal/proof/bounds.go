// Package proof makes the theorems of the paper executable: the bounds on the
// competitive ratio of Double Coverage, and the dual solutions that prove them.
package proof

import (
	"math/big"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/metric"
)

// Tightest returns the proof with the least bound that applies to the requests.
func Tightest(tree *metric.Tree, requests []replay.Request) replay.Proof {
	moves := func(r replay.Request) bool { return r.Pickup != r.Dropoff }
	switch {
	case !slices.ContainsFunc(requests, moves):
		return replay.ServerProof
	case OnHSTLeaves(tree, requests):
		return replay.HSTProof
	default:
		return replay.TreeProof
	}
}

// OnHSTLeaves reports whether the tree is an HST, and all requests lie at its leaves.
func OnHSTLeaves(tree *metric.Tree, requests []replay.Request) bool {
	inside := func(r replay.Request) bool { return !tree.IsLeaf(r.Pickup) || !tree.IsLeaf(r.Dropoff) }
	return tree.IsHST() && !slices.ContainsFunc(requests, inside)
}

// Bound returns the ratio that a proof gives for k taxis on a tree of depth d.
func Bound(proof replay.Proof, k, d int) *big.Int {
	switch proof {
	case replay.ServerProof:
		return big.NewInt(int64(k))
	case replay.HSTProof:
		return HSTBound(k, d)
	default:
		return TreeUpperBound(k, d)
	}
}

// HSTBound returns c_kd, the number of non-empty sets of at most d among k
// taxis (Theorem thm:hst).
func HSTBound(k, d int) *big.Int {
	sum, term := new(big.Int), big.NewInt(1)
	for h := int64(1); h <= int64(min(k, d)); h++ {
		term.Mul(term, big.NewInt(int64(k)-h+1)).Quo(term, big.NewInt(h))
		sum.Add(sum, term)
	}
	return sum
}

// TreeUpperBound returns the bound of Theorem thm:weightedacc. A single taxi
// has no choice, so it is optimal.
func TreeUpperBound(k, d int) *big.Int {
	switch k {
	case 1:
		return big.NewInt(1)
	case 2:
		return big.NewInt(4*int64(d) - 1)
	}
	n := int64(k)
	c := new(big.Int).Exp(big.NewInt(n-1), big.NewInt(int64(d)), nil)
	return c.Mul(c, big.NewInt(2*n)).Sub(c, big.NewInt(3*n-2)).Quo(c, big.NewInt(n-2))
}

// TreeLowerBound returns the ratio that Theorem thm:wTreeLbPrecise forces. Its
// sum of binomials telescopes to one.
func TreeLowerBound(k, d int) *big.Int {
	n := int64(k + d - 2)
	sum := new(big.Int).Binomial(n, int64(d-1))
	sum.Sub(sum, big.NewInt(1)).Lsh(sum, 1).Add(sum, new(big.Int).Binomial(n, int64(d)))
	return sum.Lsh(sum, 1).Add(sum, big.NewInt(1))
}
