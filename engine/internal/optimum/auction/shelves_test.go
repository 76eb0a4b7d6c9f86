package auction

import (
	"math/rand/v2"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/treetest"
)

// Prices that rise along the trace make the cheapest lot lie many shelves before the latest.
func TestWalksByShelfAgreeWithWalksByLot(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	g := treetest.OneWayGround(rng, 3, 100)
	p := treetest.Draw(rng, replay.Scope{}, len(g), 1500, 5)
	m, err := newMarket(t.Context(), p, New(g, p).costs)
	if err != nil {
		t.Fatal(err)
	}
	l := &newAuction(m).lanes[0]
	prices := make([]int64, p.Supplies())
	for supply := range prices {
		prices[supply] = int64(supply + rng.IntN(200))
	}
	m.setPrices(prices)

	longWalks := 0
	for bid := range 5000 {
		latest := m.lotOf[rng.IntN(len(prices))]
		cheapest, next := latest, int64(unreached)
		for at := latest - 1; m.lots[at].firstRide != nobody; at-- {
			next = min(next, max(m.lots[at].price, m.lots[cheapest].price))
			if m.lots[at].price < m.lots[cheapest].price {
				cheapest = at
			}
		}
		at, bound := l.cheapestUpTo(latest)
		if at != cheapest || bound > next || bound < m.lots[at].price {
			t.Fatalf("bid %d: lot %d and a next price of %d, want lot %d and at most %d", bid, at, bound, cheapest, next)
		}
		if latest-at > 3*shelfSize {
			longWalks++
		}

		m.lots[at].price += 1 + rng.Int64N(100)
		l.updateLeast(at)
		for at := int32(1); int(at) < len(m.lots); at++ {
			if want := min(m.least[at-1], m.lots[at].price); m.lots[at].firstRide != nobody && m.least[at] != want {
				t.Fatalf("bid %d: the least price up to lot %d is %d, want %d", bid, at, m.least[at], want)
			}
		}
	}
	if longWalks < 1000 {
		t.Errorf("only %d walks passed several shelves", longWalks)
	}
}
