package auction

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/optimum/problem"
	"example.com/replay/engine/internal/treetest"
	"example.com/replay/engine/metric"
)

// afterARound returns an auction in which every lot has a holder.
func afterARound(t *testing.T, g metric.Ground, p *problem.Problem) (*Solver, *auction) {
	t.Helper()
	s := New(g, p)
	m, err := newMarket(t.Context(), p, s.costs)
	if err != nil {
		t.Fatal(err)
	}
	a := newAuction(m)
	rounds := schedule{Solver: s, bar: &progressBar{problem: p}, step: s.firstStep()}
	if _, err := rounds.runRound(t.Context(), a, &gapWatch{Solver: s}); err != nil {
		t.Fatal(err)
	}
	return s, a
}

// overprice takes its lot from each of some rides and makes it dearer. No shortlist remembers the old price.
func overprice(a *auction, by int64, rides ...int32) (lots []int32, chains []chain) {
	for at := range a.lots {
		if l := &a.lots[at]; slices.Contains(rides, l.holder) {
			lots = append(lots, int32(at))
			chains = append(chains, chain{bidder: l.holder})
			l.holder = nobody
			l.price += by
		}
	}
	a.reindex()
	for ride := range a.depot() {
		a.renewShortlist(ride)
	}
	return lots, chains
}

// expectSoundShortlists checks that each offer under the bound of a ride's shortlist is on that list.
func expectSoundShortlists(t *testing.T, a *auction) {
	t.Helper()
	for ride := range a.depot() {
		list := &a.shortlists[ride]
		for _, at := range a.lotOf {
			standsForIt := func(listed int32) bool { return listed >= at && a.whereIs(listed) == a.whereIs(at) }
			if total := a.lots[at].price + a.cost(ride, at); total < list.bound && !slices.ContainsFunc(list.lots[:], standsForIt) {
				t.Fatalf("ride %d does not list lot %d, whose total %d is under its bound %d", ride, at, total, list.bound)
			}
		}
	}
}

func TestAMarkdownMendsALotThatIsFarTooDear(t *testing.T) {
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 11))
		g := treetest.OneWayGround(rng, 120, 400)
		p := treetest.Draw(rng, []replay.Scope{{}, treetest.Street}[seed%2], len(g), 300, 300)
		p.Start = p.Start[:leastFleet(t, g, p)+5]
		s, a := afterARound(t, g, p)
		highest := slices.Max(slices.DeleteFunc(slices.Clone(a.least), func(price int64) bool { return price == unreached }))
		excess := 10 * (highest + s.longest<<s.fraction)
		lots, chains := overprice(a, excess, 60, 150, 240)

		a.nudge(chains)
		a.markDown()
		for _, at := range lots {
			if a.lots[at].price >= excess/2 {
				t.Errorf("seed %d: lot %d still costs %d, and all others about %d at most", seed, at, a.lots[at].price, highest)
			}
		}
		expectSoundShortlists(t, a)

		if _, err := a.finishChains(t.Context(), chains, never); err != nil {
			t.Fatal(err)
		}
		solution, err := s.finish(t.Context(), a.market, a.handOver(), &progressBar{problem: p})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		want := [2]int64{0, treetest.Hungarian(g.Distance, p.Start, p.Requests, nil)}
		if p.Model.IsStreet() {
			want = treetest.ByMatrix(g, p)
		}
		if got := outcomeOf(solution); got != want {
			t.Errorf("seed %d: lost and drove %v, want %v", seed, got, want)
		}
	}
}

// Without help, each of the 2,000 lots would have to rise by 10,000 steps, which takes millions of bids.
func TestTheLastChainGetsHelp(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 12))
	g := treetest.OneWayGround(rng, 120, 400)
	p := treetest.Draw(rng, replay.Scope{}, len(g), 2000, 10)
	_, a := afterARound(t, g, p)
	_, chains := overprice(a, 10_000*a.step, 1000)
	a.work = 0
	left, err := a.finishChains(t.Context(), chains, never)
	if err != nil || len(left) > 0 || a.work > 200*len(p.Requests) {
		t.Errorf("%d chains are left after %d bids; %v", len(left), a.work, err)
	}
}

func TestANudgeLowersThePricesTowardAnUnheldLot(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 13))
	g := treetest.OneWayGround(rng, 120, 400)
	p := treetest.Draw(rng, replay.Scope{}, len(g), 2000, 10)
	for _, c := range []struct{ unheld, bidder int32 }{{200, 1800}, {1800, 200}} {
		_, a := afterARound(t, g, p)
		overprice(a, 0, c.unheld)
		before := a.trend().means
		a.nudge([]chain{{bidder: c.bidder}})
		after := a.trend().means
		rise := func(ride int32) float64 {
			return (after[ride>>a.turnBits] - before[ride>>a.turnBits]) / float64(a.step)
		}
		// A hundred turns lie between the two, and each is tilted by a twentieth of a step.
		if near, far := rise(c.unheld), rise(c.bidder); near > 0.5 || far < 4 || far > 5.5 {
			t.Errorf("prices rose by %.1f steps at the unheld lot, and by %.1f at the bidder", near, far)
		}
	}
}

func TestHelpComesWhenNoChainEndsOrAllHaveRunForLong(t *testing.T) {
	const rides = 100
	for name, c := range map[string]struct {
		chainsAt func(now int) int
		want     []int
	}{
		"none ends":        {func(int) int { return 3 }, []int{200, 404, 613}},
		"one ends":         {func(now int) int { return 3 - min(now/150, 1) }, []int{350, 554, 763}},
		"they keep ending": {func(now int) int { return 1000 - now/10 }, []int{3200, 3600, 4009}},
	} {
		timer := newHelpTimer(rides, 0)
		var got []int
		for now := 0; now < 5000 && len(got) < len(c.want); now++ {
			if timer.isDue(c.chainsAt(now), now) {
				timer.helped(now)
				got = append(got, now)
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: help came at %v, want %v", name, got, c.want)
		}
	}
}
