package proof

import (
	"fmt"
	"iter"
	"math/bits"

	"example.com/replay"
	"example.com/replay/engine/metric"
)

// Claim says that a proof bounds Double Coverage on an instance.
type Claim struct {
	Proof    replay.Proof
	Tree     *metric.Tree
	Start    []int32
	Requests []replay.Request
}

// Certificate is the paper's extended dual solution, with the moves that guide
// it. After the last ride all altitudes are equal. The steps lead back from
// there, and say how the altitudes differed before.
type Certificate struct {
	End     []metric.Point // each taxi, after the last ride
	Servers []int32        // who served each ride
	// Steps yields the steps from the last to the first. Each is valid until
	// the next, so a certificate is never held whole.
	Steps iter.Seq[*Step]
}

// Step is a run of the paper's small steps that are all alike. In each of them
// the same taxis cross one more unit of the same edges, at the same slopes.
type Step struct {
	Ride   int
	Length int64 // the number of small steps
	// In each small step, the altitudes rise by Rise (the paper's δ) in the part
	// of the tree that the crossings cut out around the pickup, and the dual
	// objective grows by Gain (ΔD).
	Rise, Gain Int
	Crossings  []Crossing
}

// Crossing is one taxi's part in a step.
type Crossing struct {
	Taxi   int32
	Edge   int32 // named by its lower vertex
	Upward bool
	Low    int64 // the taxi passes between Low and Low+Length above that vertex
	// Slope is the altitude at the lower end of each unit crossed less that at
	// its upper end, just after the crossing.
	Slope Int
}

// Feasible returns an error if the proof's numbers would not fit in memory.
func (c Claim) Feasible() error {
	const maxBits = 1 << 32
	k, d := int64(len(c.Start)), int64(c.Tree.Depth())
	size := d * d * int64(bits.Len64(uint64(k-1))-1)
	if c.Proof == replay.HSTProof {
		size = k * d * (256 + d*int64(bits.Len64(uint64(k))))
	}
	if c.Proof != replay.ServerProof && size > maxBits {
		return fmt.Errorf("with %d taxis on a tree of depth %d, the numbers in the proof are too large to hold; use fewer taxis or a shallower tree", k, d)
	}
	return nil
}
