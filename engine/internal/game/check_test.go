package game

import (
	"errors"
	"math/big"
	"testing"

	"example.com/replay/engine/metric"
)

// On a star, two taxis have the ratio 2k − 1 = 3 if rides may use the centre.
func TestOnlyATruePotentialPasses(t *testing.T) {
	tree, err := metric.NewTree([]int32{-1, 0, 0, 0}, []int64{0, 2, 2, 2})
	if err != nil {
		t.Fatal(err)
	}
	g, err := New(t.Context(), Rules{Tree: tree, Places: []int32{0, 1, 2, 3}, Taxis: 2}, 1<<30)
	if err != nil {
		t.Fatal(err)
	}
	s := &solver{Game: g, potential: make([]int64, g.States()), best: make([]int32, g.States())}
	s.guess(big.NewRat(3, 1))
	for rose := true; rose; {
		rose = s.sweep(t.Context())
	}
	if err := Check(t.Context(), g.Rules, Proof{big.NewRat(3, 1), g.dc.fleets, g.adversary.fleets, s.potential}); err != nil {
		t.Fatal(err)
	}
	for name, proof := range map[string]Proof{
		"a lower ratio":    {big.NewRat(2, 1), g.dc.fleets, g.adversary.fleets, s.potential},
		"no potential":     {big.NewRat(3, 1), g.dc.fleets, g.adversary.fleets, make([]int64, g.States())},
		"a state left out": {big.NewRat(3, 1), g.dc.fleets[:len(g.dc.fleets)-1], g.adversary.fleets, s.potential[:g.States()-len(g.adversary.fleets)]},
	} {
		if err := Check(t.Context(), g.Rules, proof); !errors.Is(err, ErrRejected) {
			t.Errorf("%s passed: %v", name, err)
		}
	}
}
