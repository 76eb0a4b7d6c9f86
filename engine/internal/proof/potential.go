package proof

import (
	"slices"

	"example.com/replay"
)

// potential is the paper's Ψ, a function of where the taxis are.
type potential interface {
	value() Int
	// survives reports whether carrying a passenger leaves it as it is.
	survives(replay.Request) bool
	// undo is told of a step once the taxis have been taken back over it. It
	// returns the most by which Ψ grows in one of its small steps.
	undo(*Step) Int
}

// noPotential serves weighted trees, whose proof needs none.
type noPotential struct{}

func (noPotential) value() Int                   { return Int{} }
func (noPotential) survives(replay.Request) bool { return true }
func (noPotential) undo(*Step) Int               { return Int{} }

// pairPotential is that for k-server: less the depth of the lowest common
// ancestor, summed over the pairs of taxis. Put another way, each unit of an
// edge counts −1 for every pair beneath it.
type pairPotential struct{ *positions }

func (p pairPotential) value() (sum Int) {
	for v, n := range p.below {
		sum = sum.Minus(NewInt(int64(n) * int64(n-1) / 2).Times(NewInt(p.tree.Weight(int32(v)))))
	}
	for _, at := range p.at {
		if at.Up > 0 {
			sum = sum.Minus(NewInt(int64(p.below[at.Vertex])).Times(NewInt(p.tree.Weight(at.Vertex) - at.Up)))
		}
	}
	return sum
}

func (pairPotential) survives(r replay.Request) bool { return r.Pickup == r.Dropoff }

func (p pairPotential) undo(s *Step) Int {
	var change int64
	for _, x := range s.Crossings {
		if x.Upward {
			change += int64(p.below[x.Edge] + p.inside[x.Edge] - 1)
		} else {
			change -= int64(p.below[x.Edge])
		}
	}
	return NewInt(change)
}

// heightPotential is that for HSTs. The taxi with the i-th least height counts
// c_iℓ for each unit of it that lies in layer ℓ of the edges.
type heightPotential struct {
	*positions
	heights []int64 // in order
	layers  []int64 // the height of each layer of vertices (α_ℓ)
	weights [][]Int // c_iℓ, as weights[ℓ][i]
}

func newHeightPotential(taxis *positions) *heightPotential {
	tree, k := taxis.tree, len(taxis.at)
	p := &heightPotential{positions: taxis, layers: make([]int64, tree.Depth()+1)}
	for v := range int32(tree.Len()) {
		p.layers[tree.Depth()-tree.Level(v)] = tree.Radius() - tree.FromRoot(v)
	}
	for taxi := range k {
		p.heights = append(p.heights, tree.Radius()-taxis.depth(taxi))
	}
	slices.Sort(p.heights)
	for layer := range tree.Depth() {
		p.weights = append(p.weights, make([]Int, k))
		for i := 1; i < k && layer > 0; i++ { // as in Lemma lem:recurrence
			p.weights[layer][i] = NewInt(1).Plus(p.weights[layer-1][i-1]).Plus(p.weights[layer][i-1])
		}
	}
	return p
}

func (p *heightPotential) value() (sum Int) {
	for layer, weights := range p.weights {
		for i, height := range p.heights {
			sum = sum.Plus(weights[i].Times(NewInt(max(p.layers[layer], min(height, p.layers[layer+1])))))
		}
	}
	return sum
}

func (p *heightPotential) survives(r replay.Request) bool {
	return p.tree.Level(r.Pickup) == p.tree.Level(r.Dropoff)
}

// undo measures the last small step, where Ψ grows most: until then a taxi that
// climbs only gains in rank, the one that descends only loses, and c_iℓ grows with i.
func (p *heightPotential) undo(s *Step) (change Int) {
	// back returns a taxi's height after the step, and which way is back.
	back := func(x Crossing) (height, direction int64) {
		if height = p.tree.Radius() - p.tree.FromRoot(x.Edge) + x.Low; x.Upward {
			return height + s.Length, -1
		}
		return height, +1
	}
	for _, x := range s.Crossings {
		height, direction := back(x)
		weight := p.weights[p.tree.Depth()-p.tree.Level(x.Edge)][p.shift(height, height+direction)]
		if x.Upward {
			change = change.Plus(weight)
		} else {
			change = change.Minus(weight)
		}
	}
	for _, x := range s.Crossings {
		if height, direction := back(x); s.Length > 1 {
			p.shift(height+direction, height+direction*s.Length)
		}
	}
	return change
}

// shift changes one height, and returns the rank that it had.
func (p *heightPotential) shift(from, to int64) int {
	h := p.heights
	if to < from {
		rank, _ := slices.BinarySearch(h, from)
		place, _ := slices.BinarySearch(h[:rank], to+1)
		copy(h[place+1:], h[place:rank])
		h[place] = to
		return rank
	}
	above, _ := slices.BinarySearch(h, from+1)
	passed, _ := slices.BinarySearch(h[above:], to)
	copy(h[above-1:], h[above:above+passed])
	h[above-1+passed] = to
	return above - 1
}
