package game

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"example.com/replay/engine/internal/cover"
	"example.com/replay/engine/metric"
)

// ErrRejected reports a potential that does not prove its ratio.
var ErrRejected = errors.New("the potential failed its check, which is a fault in replay")

// Proof is a potential for each pair of a fleet of Double Coverage and one of the adversary.
type Proof struct {
	Ratio         *big.Rat
	DC, Adversary []fleet
	Potential     []int64
}

// Check verifies that no ratio is higher. It uses none of the solver's tables of moves.
//
// The fleets must include the start, and no move may lead out of them. For the ratio p/q,
// each move must lower the potential by at least q times Double Coverage's cost less p times
// the adversary's. Summed over any sequence, that bounds the one by the other.
func Check(ctx context.Context, r Rules, proof Proof) error {
	dcs, adversaries := numbered(proof.DC), numbered(proof.Adversary)
	p, q := proof.Ratio.Num().Int64(), proof.Ratio.Denom().Int64()
	holds := len(proof.Potential) == len(proof.DC)*len(proof.Adversary)
	find := func(all map[string]int, f fleet) int {
		n, known := all[f.key()]
		holds = holds && known
		return n
	}
	find(dcs, r.start())
	find(adversaries, r.start())

	// shifts[from] lists the ways to move a taxi of the adversary from that place.
	type shift struct{ before, after, to int }
	shifts := make([][]shift, len(r.Places))
	for before, f := range proof.Adversary {
		for from, vertex := range r.Places {
			for taxi, to := slices.Index(f, metric.Point{Vertex: vertex}), 0; taxi >= 0 && to < len(r.Places); to++ {
				shifts[from] = append(shifts[from], shift{before, find(adversaries, f.with(taxi, r.Places[to])), to})
			}
		}
	}
	row := func(dc int) []int64 { return proof.Potential[dc*len(proof.Adversary):] }
	player, carried, lengths := coverage{cover.New(r.Tree, r.Taxis)}, make([]int, len(r.Places)), make([]int64, len(r.Places))
	for dc := 0; dc < len(proof.DC) && holds && ctx.Err() == nil; dc++ {
		for from, vertex := range r.Places {
			after, cost := player.serve(proof.DC[dc], vertex)
			here, served, taxi := row(dc), row(find(dcs, after)), slices.Index(proof.DC[dc], metric.Point{Vertex: vertex})
			for to := 0; taxi >= 0 && to < len(r.Places); to++ {
				carried[to] = find(dcs, proof.DC[dc].with(taxi, r.Places[to]))
			}
			r.Tree.Distances(vertex, r.Places, lengths)
			for _, s := range shifts[from] {
				drives := here[s.before]-here[s.after] >= -p*lengths[s.to]
				asks := here[s.before]-served[s.before] >= q*cost
				carries := taxi < 0 || here[s.before] >= row(carried[s.to])[s.after]
				holds = holds && drives && asks && carries
			}
		}
	}
	if !holds {
		return fmt.Errorf("%w: the ratio is not at most %s", ErrRejected, proof.Ratio.RatString())
	}
	return ctx.Err()
}

func numbered(fleets []fleet) map[string]int {
	numbers := make(map[string]int, len(fleets))
	for n, f := range fleets {
		numbers[f.key()] = n
	}
	return numbers
}
