package proof

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/treetest"
)

var small = treetest.Size{Vertices: 10, Weight: 5, Taxis: 5, Rides: 15}

// built returns a claim with its certificate, whose steps it also lists, last first.
func built(t *testing.T, c treetest.Case) (Claim, *Certificate, []Step) {
	t.Helper()
	claim := Claim{Tree: c.Tree(t), Start: c.Start, Requests: c.Requests}
	claim.Proof = Tightest(claim.Tree, c.Requests)
	cert, err := Build(t.Context(), claim)
	if err != nil {
		t.Fatal(err)
	}
	var steps []Step
	for s := range cert.Steps {
		steps = append(steps, *s)
		steps[len(steps)-1].Crossings = slices.Clone(s.Crossings)
	}
	return claim, cert, steps
}

func withSteps(cert *Certificate, steps []Step) *Certificate {
	return &Certificate{End: cert.End, Servers: cert.Servers, Steps: func(yield func(*Step) bool) {
		for i := 0; i < len(steps) && yield(&steps[i]); i++ {
			continue
		}
	}}
}

func TestEveryProofHolds(t *testing.T) {
	treetest.Each(t, 150, small, func(t *testing.T, c treetest.Case, _ *rand.Rand) {
		claim, cert, _ := built(t, c)
		totals, err := Check(t.Context(), claim, cert)
		if err != nil {
			t.Error(err)
			return
		}
		cost, upward, _ := c.UnitStepDC(nil)
		bound := FromBig(Bound(claim.Proof, len(c.Start), claim.Tree.Depth()))
		paid, covered, limit := totals.Upward.Plus(totals.Potential), bound.Times(totals.Dual), NewInt(treetest.Hungarian(c.Distance(), c.Start, c.Requests, nil))
		if claim.Proof == replay.TreeProof {
			paid, covered, limit = totals.Cost, totals.Dual, bound.Times(limit)
		}
		if totals.Cost != NewInt(cost) || totals.Upward != NewInt(upward) || paid.Cmp(covered) > 0 || totals.Dual.Cmp(limit) > 0 {
			t.Errorf("%s: %+v, with cost %d and the dual at most %s", claim.Proof, totals, cost, limit)
		}
	})
}

func TestWorkDoesNotGrowWithEdgeLength(t *testing.T) {
	const factor = 1_000_000_000_000
	treetest.Each(t, 10, small, func(t *testing.T, c treetest.Case, _ *rand.Rand) {
		claim, cert, _ := built(t, c)
		short, _ := Check(t.Context(), claim, cert)
		for v := range c.Weights {
			c.Weights[v] *= factor
		}
		claim, cert, _ = built(t, c)
		if long, err := Check(t.Context(), claim, cert); err != nil || long.Steps != short.Steps || long.Dual.Cmp(short.Dual.Times(NewInt(factor))) != 0 {
			t.Errorf("got %+v, %v; with short edges, %+v", long, err, short)
		}
	})
}

func TestCheckerRejectsAnyOneAlteration(t *testing.T) {
	one := NewInt(1)
	alterations := map[string]func(s *Step, x *Crossing){
		"slope up":          func(_ *Step, x *Crossing) { x.Slope = x.Slope.Plus(one) },
		"slope down":        func(_ *Step, x *Crossing) { x.Slope = x.Slope.Minus(one) },
		"gain":              func(s *Step, _ *Crossing) { s.Gain = s.Gain.Plus(one) },
		"rise":              func(s *Step, _ *Crossing) { s.Rise = s.Rise.Minus(one) },
		"rise and its gain": func(s *Step, _ *Crossing) { s.Rise, s.Gain = s.Rise.Plus(one), s.Gain.Plus(one) },
		"longer":            func(s *Step, _ *Crossing) { s.Length++ },
		"shorter":           func(s *Step, _ *Crossing) { s.Length-- },
		"position":          func(_ *Step, x *Crossing) { x.Low++ },
		"direction":         func(_ *Step, x *Crossing) { x.Upward = !x.Upward },
		"edge":              func(_ *Step, x *Crossing) { x.Edge++ },
		"taxi":              func(_ *Step, x *Crossing) { x.Taxi++ },
		"a taxi less":       func(s *Step, _ *Crossing) { s.Crossings = s.Crossings[1:] },
		"slope and its gain": func(s *Step, x *Crossing) {
			if x.Slope = x.Slope.Plus(one); x.Upward {
				s.Gain = s.Gain.Plus(one)
			} else {
				s.Gain = s.Gain.Minus(one)
			}
		},
	}
	treetest.Each(t, 30, small, func(t *testing.T, c treetest.Case, rng *rand.Rand) {
		claim, cert, steps := built(t, c)
		for i, original := range steps {
			for name, alter := range alterations {
				steps[i].Crossings = slices.Clone(original.Crossings)
				alter(&steps[i], &steps[i].Crossings[rng.IntN(len(original.Crossings))])
				if _, err := Check(t.Context(), claim, withSteps(cert, steps)); !errors.Is(err, ErrRejected) {
					t.Errorf("step %d passed with an altered %s", i, name)
				}
				steps[i] = original
			}
			if _, err := Check(t.Context(), claim, withSteps(cert, slices.Delete(slices.Clone(steps), i, i+1))); !errors.Is(err, ErrRejected) {
				t.Errorf("the certificate passed without step %d", i)
			}
		}
	})
}

// With no rise at all the dual is feasible, and adds up, but pays for nothing.
func TestCheckerRejectsADualThatIsTooWeak(t *testing.T) {
	c := treetest.Case{Parents: []int32{-1, 0, 0}, Weights: []int64{0, 1, 1}, Start: []int32{1}, Requests: []replay.Request{{Pickup: 2, Dropoff: 2}}}
	for _, proof := range []replay.Proof{replay.ServerProof, replay.HSTProof, replay.TreeProof} {
		claim, cert, steps := built(t, c)
		for i := range steps {
			steps[i].Rise, steps[i].Gain = Int{}, Int{}
		}
		claim.Proof = proof
		if _, err := Check(t.Context(), claim, withSteps(cert, steps)); !errors.Is(err, ErrRejected) {
			t.Errorf("%s: got %v", proof, err)
		}
	}
}

func TestIntAgreesWithBigInt(t *testing.T) {
	edges := []int64{0, 1, -1, 3e9, 1<<61 - 1, 1 << 61, -1 << 61, 1<<63 - 1, -1 << 63}
	for _, a := range edges {
		for _, b := range edges {
			x, y, bigX, bigY := NewInt(a), NewInt(b), big.NewInt(a), big.NewInt(b)
			if x.Plus(y).Big().Cmp(new(big.Int).Add(bigX, bigY)) != 0 || x.Minus(y).Big().Cmp(new(big.Int).Sub(bigX, bigY)) != 0 ||
				x.Times(y).Big().Cmp(new(big.Int).Mul(bigX, bigY)) != 0 || x.Cmp(y) != bigX.Cmp(bigY) {
				t.Errorf("wrong for %d and %d", a, b)
			}
		}
	}
}
