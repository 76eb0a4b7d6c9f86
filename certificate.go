package replay

import "math/big"

// Certificate is the outcome of proving a run's bound, as the paper does, from
// the moves that Double Coverage made in it.
type Certificate struct {
	Run   *Run
	Proof Proof
	Bound *big.Int
	// Holds says that the checker accepted the dual solution, and that every
	// link holds.
	Holds bool
	// Fault says why the checker rejected it. The figures below are then unset.
	Fault string

	Cost, Upward, Optimum *big.Int // on the tree
	Dual                  *big.Int // the objective before any scaling, from equal final altitudes
	Potential             *big.Int // the change in Ψ over the run
	// Cost ≤ Bound × Optimum + Additive, where
	// Additive = Bound × Slack − 2 × Potential + Descent.
	Additive, Slack, Descent *big.Int
	Links                    []Link

	StepCount int
	Seconds   float64     // to build and check the dual solution
	Steps     []ProofStep // in order of time, if asked for
}

// Link is one relation in the chain from the cost to the optimum.
type Link struct {
	Claim       string
	Left, Right *big.Int
	Equal       bool // the relation is =, and not ≤
	Holds       bool
}

// ProofStep is a run of the paper's small steps that are all alike.
type ProofStep struct {
	Ride   int   // from 1
	Length int64 // the number of small steps
	Moves  []ProofMove
	Raised []string // the vertices whose altitude rises
	Rise   *big.Int // by how much, over all the small steps
	Gain   *big.Int // what they add to the dual objective
}

// ProofMove is one taxi's move in a [ProofStep]. A point inside an edge is
// written "v+3": three units above the vertex v.
type ProofMove struct {
	Taxi     int
	From, To string
	End      TreePoint // To, as a point
}

// TreePoint is the point of a tree that lies Up units above a vertex.
type TreePoint struct {
	Vertex int32
	Up     int64
}

// ExactRatio is the competitive ratio of Double Coverage on one tree.
type ExactRatio struct {
	Ratio    *big.Rat
	States   int  // of the game on which a potential proves that it is no higher
	AtLeaves bool // rides may use leaves only

	Proof  Proof    // the paper's that applies
	Bound  *big.Int // that it gives
	Bounds Bounds

	// From Start, the rides of Lead bring Double Coverage to where those of Cycle cost
	// it CycleCost again and again, and the optimum CycleCost / Ratio.
	Tree        *Tree
	Start       []int32
	Lead, Cycle []Request
	CycleCost   int64
}

// Bounds holds the paper's bounds on the competitive ratio of Double Coverage
// for one fleet size and depth.
type Bounds struct {
	Taxis, Depth         int
	HST                  *big.Int // c_kd, which is tight
	AnyHST               *big.Int // 2^k − 1
	TreeLower, TreeUpper *big.Int
}
