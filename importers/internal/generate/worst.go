package generate

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"example.com/replay"
)

// Limits on a lower-bound sequence, whose length is exponential in the depth.
const (
	maxWorstRides = 5_000_000
	maxWorstTaxis = 1000
	maxWorstDepth = 1000
)

// adversary writes rides on a tree whose vertices appear as they are needed.
//
// Both sequences keep track of matched pairs: a taxi of Double Coverage and an
// offline one at the same vertex. A ride from there moves both at no cost.
type adversary struct {
	trace    *replay.Trace
	children [][]int32
	weights  []int64 // by the height of an edge's lower vertex
	heights  []int
}

const root = 0

func newAdversary(kind, flags string, weights []int64) *adversary {
	a := &adversary{trace: &replay.Trace{Tree: &replay.Tree{}}, weights: append(weights, 0)}
	a.trace.Name = kind
	a.trace.Source = "generate " + kind + flags
	a.trace.Named = true
	a.addVertex(-1, len(weights))
	return a
}

func (a *adversary) addVertex(parent int32, height int) int32 {
	v := len(a.heights)
	addPlace(a.trace, "v"+strconv.Itoa(v), parent, a.weights[height])
	a.children = append(a.children, nil)
	a.heights = append(a.heights, height)
	return int32(v)
}

func (a *adversary) parent(v int32) int32 { return a.trace.Tree.Parents[v] }

// childrenOf returns n children of v other than except.
func (a *adversary) childrenOf(v int32, n int, except int32) (found []int32) {
	for i := 0; len(found) < n; i++ {
		if i == len(a.children[v]) {
			child := a.addVertex(v, a.heights[v]-1)
			a.children[v] = append(a.children[v], child)
		}
		if child := a.children[v][i]; child != except {
			found = append(found, child)
		}
	}
	return found
}

func (a *adversary) leafBelow(v int32) int32 {
	for a.heights[v] > 0 {
		v = a.childrenOf(v, 1, -1)[0]
	}
	return v
}

func (a *adversary) ride(from, to int32) {
	a.trace.Rides = append(a.trace.Rides, replay.Ride{PickupTime: replay.NoTime, DropoffTime: replay.NoTime, Pickup: from, Dropoff: to})
}

func (a *adversary) request(v int32) { a.ride(v, v) }

// relocate moves matched pairs.
func (a *adversary) relocate(pairs, to []int32) {
	for i, from := range pairs {
		if from != to[i] {
			a.ride(from, to[i])
		}
	}
}

// play starts all pairs at one leaf, and plays rounds.
func (a *adversary) play(taxis, rounds int, round func(pairs []int32) []int32) *replay.Trace {
	leaf := a.leafBelow(root)
	pairs := slices.Repeat([]int32{leaf}, taxis)
	a.trace.Start = slices.Repeat(a.trace.Places[leaf:leaf+1], taxis)
	for range rounds {
		pairs = round(pairs)
	}
	return a.trace
}

// checkWorstSize refuses a sequence that would be too long, before it is built.
//
// Both sequences recurse into subtrees. calls[j] is an upper bound on the rides
// of one recursive call that has j matched pairs. grow updates those bounds for
// a tree that is one level deeper, and returns a bound on the rides of a round.
func checkWorstSize(taxis, depth, rounds int, grow func(calls []float64) (rides float64)) error {
	if taxis < 1 || taxis > maxWorstTaxis || depth < 1 || depth > maxWorstDepth || rounds < 1 {
		return fmt.Errorf("a worst case takes 1 to %d taxis, a depth of 1 to %d, and at least one round", maxWorstTaxis, maxWorstDepth)
	}
	calls := make([]float64, taxis+1)
	for range depth {
		if grow(calls)*float64(rounds) > maxWorstRides {
			return fmt.Errorf("this worst case could take more than %d rides, which is the limit; lower --taxis, --depth or --rounds", maxWorstRides)
		}
	}
	return nil
}

// TreeWorst generates the sequence of Theorem thm:wTreeLbPrecise, on a tree
// with edges of length 1. Each round costs the optimum 1, and Double Coverage
// what the theorem says.
func TreeWorst(taxis, depth, rounds int) (*replay.Trace, error) {
	total := 1.0
	err := checkWorstSize(taxis, depth, rounds, func(calls []float64) float64 {
		below := 0.0
		for j := 1; j < taxis; j++ {
			below += max(1, calls[j])
			calls[j] = float64(j+1) + below
		}
		total += 2 * (float64(taxis) + calls[max(0, taxis-2)])
		return total
	})
	if err != nil {
		return nil, err
	}
	a := newAdversary("tree-worst", fmt.Sprintf(" --taxis %d --depth %d --rounds %d", taxis, depth, rounds), slices.Repeat([]int64{1}, depth))
	return a.play(taxis, rounds, func(pairs []int32) []int32 {
		// The offline taxi at the last pair's leaf steps up, for its cost of 1.
		// From then on online trails offline by one edge (Lemma lem:wTreeLbUpDown).
		pairs, online := pairs[:taxis-1], pairs[taxis-1]
		offline := a.parent(online)
		for climbing := true; taxis > 1 && a.heights[offline] > 0; {
			climbing = climbing && offline != root
			around := a.childrenOf(offline, taxis-2, online)
			if climbing {
				around = append(around, a.parent(offline))
			} else {
				around = a.childrenOf(offline, taxis-1, online)
			}
			pairs = a.gather(offline, pairs, around, taxis-2)
			online, offline = offline, around[taxis-2]
		}
		if taxis == 1 { // no pair can drag the taxi about, so it steps up and is carried back
			a.ride(offline, online)
			return []int32{online}
		}
		a.request(offline)
		return append(pairs, offline)
	}), nil
}

// gather puts the pairs around y and requests it, which draws in all their
// online taxis. It then sends the first few back, as in Lemma lem:wTreeLbjMatch,
// and returns the pairs that are matched again.
func (a *adversary) gather(y int32, pairs, around []int32, sentBack int) []int32 {
	a.relocate(pairs, around)
	a.request(y)
	pairs = []int32{y}
	for _, z := range around[:sentBack] {
		if a.heights[z] == 0 {
			a.request(z)
			pairs = append(pairs, z)
		} else {
			pairs = a.gather(z, pairs, a.childrenOf(z, len(pairs), -1), len(pairs))
		}
	}
	return pairs
}

// HSTWorst generates the sequence that proves the lower bound c_kd, on an HST
// whose edges shrink by a factor of alpha at each level.
func HSTWorst(taxis, depth, alpha, rounds int) (*replay.Trace, error) {
	if alpha < 2 {
		return nil, errors.New("--alpha must be at least 2")
	}
	err := checkWorstSize(taxis, depth, rounds, func(calls []float64) float64 {
		stages := 0.0
		for j := 1; j <= taxis; j++ {
			stage := float64(alpha-1)*calls[j] + float64(j+1)
			calls[j] = float64(j+1) + stages
			stages += stage
		}
		return calls[taxis]
	})
	if err != nil {
		return nil, err
	}
	weights := []int64{1}
	for len(weights) < depth {
		const heaviest = 1e10 // maxWorstRides drives along such an edge still fit the engine's 64 bits
		if weights[len(weights)-1] > heaviest/int64(alpha) {
			return nil, errors.New("costs would overflow: the top edges would be longer than 10,000,000,000; lower --alpha or --depth")
		}
		weights = append(weights, weights[len(weights)-1]*int64(alpha))
	}
	a := newAdversary("hst-worst", fmt.Sprintf(" --taxis %d --depth %d --alpha %d --rounds %d", taxis, depth, alpha, rounds), weights)
	spare := int32(-1)
	return a.play(taxis, rounds, func(pairs []int32) []int32 {
		if spare < 0 {
			spare = a.leafBelow(root)
		}
		pairs, spare = a.pull(root, alpha, pairs, spare)
		return pairs
	}), nil
}

// pull is the paper's sequence for the subtree of top. An offline taxi at the
// leaf spare serves it for free. It returns the pairs, and the leaf where the
// offline taxi that is then spare stands.
func (a *adversary) pull(top int32, alpha int, pairs []int32, spare int32) ([]int32, int32) {
	home := spare
	for a.parent(home) != top {
		home = a.parent(home)
	}
	subtrees := a.childrenOf(top, len(pairs), home)
	leaves := make([]int32, len(pairs))
	for i, subtree := range subtrees {
		leaves[i] = a.leafBelow(subtree)
	}
	a.relocate(pairs, leaves)
	a.request(spare) // all online taxis climb to top, and one comes down
	pairs = []int32{spare}
	last := len(leaves) - 1
	for i, unmatched := range leaves[:last] {
		// Each repeat pulls a taxi from top toward the subtree, which it misses
		// by 1 in the end. Asking for every offline taxi then matches all again.
		inner := a.heights[subtrees[i]] > 0
		for repeat := 1; inner && repeat < alpha; repeat++ {
			pairs, unmatched = a.pull(subtrees[i], alpha, pairs, unmatched)
		}
		a.request(unmatched)
		for j := 0; inner && j < len(pairs); j++ {
			a.request(pairs[j])
		}
		pairs = append(pairs, unmatched)
	}
	return pairs, leaves[last]
}
