package game

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"example.com/replay"
)

// Solution is a game's ratio, with what shows that it is no lower.
type Solution struct {
	Ratio *big.Rat
	// Lead takes Double Coverage from all taxis at the first place to a worst Cycle, in
	// which it pays Cost, and the adversary Cost / Ratio.
	Lead, Cycle []replay.Request
	Cost        int64
}

// move is one of the adversary's. Its ride has indexes into Rules.Places; for a drive, it is -1.
type move struct {
	next          int32
	ride          replay.Request
	dc, adversary int64
}

var errOverflow = errors.New("the game's costs would overflow 64 bits; divide the weights by a common factor")

// Solve raises a guess to the ratio of any cycle that beats it, until none does.
//
// For a guess p/q, a move gains q times Double Coverage's cost less p times the adversary's.
// A state's potential is the most that the adversary can gain from there on. If the best moves
// form a cycle, that beats the guess. If the potentials settle, they prove it.
func (g *Game) Solve(ctx context.Context) (*Solution, error) {
	s := &solver{Game: g, potential: make([]int64, g.States()), best: make([]int32, g.States()), walk: make([]int32, g.States())}
	solution := &Solution{Ratio: new(big.Rat)}
	for s.guess(solution.Ratio); ; {
		const room = 1 << 40 // for the sum of a long path
		if max(s.p, s.q) > room/(2*g.Tree.Radius()*int64(g.Taxis)+1) {
			return nil, errOverflow
		}
		if !s.sweep(ctx) || ctx.Err() != nil {
			break
		}
		if better := s.worstCycle(); better != nil {
			solution = better
			s.guess(solution.Ratio)
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return solution, Check(ctx, g.Rules, Proof{solution.Ratio, g.dc.fleets, g.adversary.fleets, s.potential})
}

type solver struct {
	*Game
	p, q      int64
	potential []int64
	best      []int32 // by state: the state after the best move, or -1 if none gains
	walk      []int32 // by state: the walk along best moves that has passed it, from 1
}

func (s *solver) guess(ratio *big.Rat) {
	s.p, s.q = ratio.Num().Int64(), ratio.Denom().Int64()
	clear(s.potential)
	for state := range s.best {
		s.best[state] = -1
	}
}

// moves visits those from a state.
func (g *Game) moves(dc, adversary int, visit func(move)) {
	k, places, n := g.Taxis, len(g.Places), int32(len(g.adversary.fleets))
	own, others := g.adversary.at[adversary*k:][:k], g.dc.at[dc*k:][:k]
	for taxi, at := range own {
		if taxi > 0 && at == own[taxi-1] {
			continue
		}
		put := g.adversary.put[(adversary*k+taxi)*places:][:places]
		for _, d := range g.drives[at] {
			visit(move{next: int32(dc)*n + put[d.to], ride: replay.Request{Pickup: -1}, adversary: d.length})
		}
		other := slices.Index(others, at)
		if other < 0 {
			i := dc*places + int(at)
			visit(move{next: g.dc.served[i]*n + int32(adversary), ride: replay.Request{Pickup: at, Dropoff: at}, dc: g.dc.costs[i]})
			continue
		}
		for to, carried := range g.dc.put[(dc*k+other)*places:][:places] {
			visit(move{next: carried*n + put[to], ride: replay.Request{Pickup: at, Dropoff: int32(to)}})
		}
	}
}

func (s *solver) gain(m move) int64 { return s.q*m.dc - s.p*m.adversary }

// sweep raises each potential to what the best move gives, and reports whether any rose.
func (s *solver) sweep(ctx context.Context) (rose bool) {
	state := len(s.potential)
	consider := func(m move) {
		if total := s.gain(m) + s.potential[m.next]; total > s.potential[state] {
			s.potential[state], s.best[state], rose = total, m.next, true
		}
	}
	for dc := len(s.dc.fleets) - 1; dc >= 0 && ctx.Err() == nil; dc-- {
		for adversary := range slices.Backward(s.adversary.fleets) {
			state--
			s.moves(dc, adversary, consider)
		}
	}
	return rose
}

// worstCycle returns the cycle of best moves that has the greatest ratio, or nil if there is none.
func (s *solver) worstCycle() (worst *Solution) {
	clear(s.walk)
	for first := range int32(len(s.best)) {
		state := first
		for ; state >= 0 && s.walk[state] == 0; state = s.best[state] {
			s.walk[state] = first + 1
		}
		if state < 0 || s.walk[state] != first+1 {
			continue
		}
		if cycle := s.cycleThrough(state); worst == nil || cycle.Ratio.Cmp(worst.Ratio) > 0 {
			worst = cycle
		}
	}
	return worst
}

func (s *solver) cycleThrough(first int32) *Solution {
	n, cycle := int32(len(s.adversary.fleets)), &Solution{}
	var paid int64
	for state, begun := first, false; !begun || state != first; state, begun = s.best[state], true {
		var taken *move
		s.moves(int(state/n), int(state%n), func(m move) {
			if m.next == s.best[state] && (taken == nil || s.gain(m) > s.gain(*taken)) {
				taken = &m
			}
		})
		cycle.Cost += taken.dc
		paid += taken.adversary
		if taken.ride.Pickup >= 0 {
			cycle.Cycle = append(cycle.Cycle, replay.Request{Pickup: s.Places[taken.ride.Pickup], Dropoff: s.Places[taken.ride.Dropoff]})
		}
	}
	cycle.Ratio = big.NewRat(cycle.Cost, paid) // the paper's bound keeps paid above 0
	for f := first / n; f > 0; f = s.dc.before[f] {
		cycle.Lead = slices.Insert(cycle.Lead, 0, s.dc.rides[f])
	}
	return cycle
}
