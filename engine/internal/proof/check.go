package proof

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"example.com/replay"
	"example.com/replay/engine/metric"
)

// The checker is this file, terrain.go and potential.go. It uses nothing of
// build.go or of Double Coverage's code: it keeps its own positions and slopes,
// and trusts no number in the certificate.

// Totals is what a certificate that has been checked adds up to.
type Totals struct {
	Cost, Upward Int // of the moves
	Dual         Int // the objective, before any scaling
	Potential    Int // Ψ after the last ride, less Ψ before the first
	Descent      Int // how much farther from the root the taxis end than they start
	Steps        int
}

// ErrRejected is the cause of every error about a certificate's content.
var ErrRejected = errors.New("the certificate is rejected")

// Check verifies that a certificate is a feasible dual solution for a claim,
// and that the paper's inequality holds in each of its steps.
func Check(ctx context.Context, claim Claim, cert *Certificate) (*Totals, error) {
	c, err := newChecker(claim, cert)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrRejected, err)
	}
	c.totals.Potential, c.totals.Descent = c.potential.value(), c.taxis.totalDepth()
	for step := range cert.Steps {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if step.Ride < 0 || step.Ride > min(c.ride, len(claim.Requests)-1) {
			return nil, fmt.Errorf("%w: a step of ride %d is out of order", ErrRejected, step.Ride+1)
		}
		if err = c.rewind(step.Ride); err == nil {
			err = c.check(step)
		}
		if err != nil {
			break
		}
	}
	if err == nil {
		err = c.rewind(0)
	}
	if err != nil {
		return nil, fmt.Errorf("%w at ride %d: %w", ErrRejected, c.ride+1, err)
	}
	for taxi, place := range claim.Start {
		if c.taxis.at[taxi] != (metric.Point{Vertex: place}) {
			return nil, fmt.Errorf("%w: its moves do not lead back to the start of taxi %d", ErrRejected, taxi)
		}
	}
	c.totals.Potential, c.totals.Descent = c.totals.Potential.Minus(c.potential.value()), c.totals.Descent.Minus(c.taxis.totalDepth())
	return &c.totals, nil
}

type checker struct {
	Claim
	servers     []int32
	ride        int // the one whose steps come next
	taxis       *positions
	slopes      []profile // by edge
	least, most []Int     // by level
	potential   potential
	factor      Int // on the dual's side of the inequality
	totals      Totals
	climbing    []int32
}

func newChecker(claim Claim, cert *Certificate) (*checker, error) {
	tree, k, d := claim.Tree, len(claim.Start), claim.Tree.Depth()
	if len(cert.End) != k || len(cert.Servers) != len(claim.Requests) {
		return nil, errors.New("it is for another fleet or other rides")
	}
	taxis, err := newPositions(tree, cert.End)
	if err != nil {
		return nil, err
	}
	c := &checker{
		Claim: claim, servers: cert.Servers, ride: len(claim.Requests), taxis: taxis, slopes: make([]profile, tree.Len()),
		least: make([]Int, d+1), most: slices.Repeat([]Int{NewInt(1)}, d+1), factor: FromBig(Bound(claim.Proof, k, d)),
	}
	switch {
	case claim.Proof == replay.ServerProof:
		c.potential = pairPotential{taxis}
	case claim.Proof == replay.HSTProof && tree.IsHST():
		c.potential = newHeightPotential(taxis)
	case claim.Proof == replay.TreeProof:
		c.potential, c.factor = noPotential{}, NewInt(1)
		for i := 1; i <= d; i++ {
			c.least[i], c.most[i] = paperRange(int64(k), int64(d), int64(i))
		}
	default:
		return nil, fmt.Errorf("the proof %q does not apply to this tree", claim.Proof)
	}
	return c, nil
}

// paperRange returns m_i and M_i by the paper's closed forms.
func paperRange(k, d, i int64) (least, most Int) {
	switch k {
	case 1:
		return NewInt(-1), NewInt(1)
	case 2:
		return NewInt(-2*(d-i) - 1), NewInt(2*(d+i) - 1)
	}
	twicePower := func(exponent int64) Int {
		return FromBig(new(big.Int).Exp(big.NewInt(k-1), big.NewInt(exponent), nil)).Times(NewInt(2))
	}
	over := func(n Int) Int { return FromBig(new(big.Int).Quo(n.Big(), big.NewInt(k-2))) }
	lower := twicePower(d - i + 1)
	return over(NewInt(k).Minus(lower)), over(twicePower(d).Times(NewInt(k)).Minus(lower).Minus(NewInt(k)))
}

// rewind takes passengers back to their pickups, down to the given ride. No
// altitude changes while one is carried, so the potential must not either.
func (c *checker) rewind(ride int) error {
	for c.ride > ride {
		c.ride--
		r, taxi := c.Requests[c.ride], c.servers[c.ride]
		if !c.taxis.isAt(taxi, metric.Point{Vertex: r.Dropoff}) {
			return fmt.Errorf("taxi %d does not end at the drop-off", taxi)
		}
		if !c.potential.survives(r) {
			return errors.New("carrying the passenger changes the potential")
		}
		c.taxis.jump(taxi, r.Pickup)
	}
	return nil
}

// check verifies one step, and goes back to the time before it.
func (c *checker) check(s *Step) error {
	if s.Length <= 0 || len(s.Crossings) == 0 || s.Rise.Cmp(Int{}) < 0 {
		return errors.New("a step is empty, or lowers altitudes as time goes on")
	}
	// The pickup lies in the part that rises. A taxi enters that part from a
	// point that does not rise, so its altitude changes by the slope it crosses.
	gain, upward := s.Rise, 0
	for _, x := range s.Crossings {
		if err := c.cross(s, x); err != nil {
			return err
		}
		if x.Upward {
			gain, upward = gain.Plus(x.Slope), upward+1
		} else {
			gain = gain.Minus(x.Slope)
		}
	}
	if err := c.checkBorder(s); err != nil {
		return err
	}
	if gain.Cmp(s.Gain) != 0 {
		return fmt.Errorf("a step adds %s to the objective, not %s", gain, s.Gain)
	}
	cost := upward
	if c.Proof == replay.TreeProof {
		cost = len(s.Crossings)
	}
	if change := c.potential.undo(s); NewInt(int64(cost)).Plus(change).Cmp(c.factor.Times(gain)) > 0 {
		return fmt.Errorf("a step costs %d and changes the potential by %s, which is more than %s × %s", cost, change, c.factor, gain)
	}
	t, length := &c.totals, NewInt(s.Length)
	t.Cost, t.Upward = t.Cost.Plus(length.Times(NewInt(int64(len(s.Crossings))))), t.Upward.Plus(length.Times(NewInt(int64(upward))))
	t.Dual, t.Steps = t.Dual.Plus(length.Times(gain)), t.Steps+1
	return nil
}

// cross takes one taxi back, and checks the slopes under it before and after.
func (c *checker) cross(s *Step, x Crossing) error {
	if x.Edge < 0 || int(x.Edge) >= c.Tree.Len() || x.Low < 0 || s.Length > c.Tree.Weight(x.Edge)-x.Low {
		return fmt.Errorf("taxi %d leaves the tree", x.Taxi)
	}
	before, after, earlier := x.Low+s.Length, x.Low, x.Slope.Minus(s.Rise)
	if x.Upward {
		before, after, earlier = after, before, x.Slope.Plus(s.Rise)
	}
	if !c.taxis.slide(x.Taxi, x.Edge, after, before) {
		return fmt.Errorf("taxi %d is not where its move ends", x.Taxi)
	}
	if !c.slopes[x.Edge].change(x.Low, x.Low+s.Length, x.Slope, earlier) {
		return fmt.Errorf("the slope under taxi %d is not %s", x.Taxi, x.Slope)
	}
	if level := c.Tree.Level(x.Edge); earlier.Cmp(c.least[level]) < 0 || earlier.Cmp(c.most[level]) > 0 {
		return fmt.Errorf("the slope under taxi %d becomes %s, outside [%s, %s]", x.Taxi, earlier, c.least[level], c.most[level])
	}
	return nil
}

// checkBorder verifies, just before a step, that its crossings are the border
// of a part of the tree that holds the pickup and no taxi. Only then does the
// rise change just these slopes, and the altitude of no taxi at rest. It also
// shows that all unobstructed taxis move, as Double Coverage has it.
func (c *checker) checkBorder(s *Step) error {
	tree, pickup := c.Tree, c.Requests[c.ride].Pickup
	top, descending, behind := tree.Root(), 0, int32(0)
	c.climbing = c.climbing[:0]
	for _, x := range s.Crossings {
		if x.Upward == tree.Contains(x.Edge, pickup) {
			return fmt.Errorf("taxi %d moves away from the pickup", x.Taxi)
		}
		if !c.taxis.aloneOnEdge(x.Taxi, x.Edge) {
			return fmt.Errorf("taxi %d shares an edge", x.Taxi)
		}
		if x.Upward {
			c.climbing, behind = append(c.climbing, x.Edge), behind+c.taxis.below[x.Edge]+c.taxis.inside[x.Edge]
		} else {
			top, descending = x.Edge, descending+1
		}
	}
	slices.SortFunc(c.climbing, func(a, b int32) int { return tree.Preorder(a) - tree.Preorder(b) })
	for i, edge := range c.climbing {
		if !tree.Contains(top, edge) || i > 0 && tree.Contains(c.climbing[i-1], edge) {
			return errors.New("an obstructed taxi moves")
		}
	}
	if descending > 1 || behind != c.taxis.below[top] {
		return errors.New("the taxis that move are not just the unobstructed ones")
	}
	return nil
}
