package optimum

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/cores"
	"example.com/replay/engine/internal/treetest"
	"example.com/replay/engine/metric"
)

// matrix is a ground that differs by direction.
type matrix [][]int64

func (m matrix) Distance(from, to int32) int64 { return m[from][to] }

func (m matrix) Distances(from int32, to []int32, out []int64) {
	for i, place := range to {
		out[i] = m[from][place]
	}
}

func oneWayGround(rng *rand.Rand, places int, longest int64) matrix {
	m := make(matrix, places)
	for a := range m {
		m[a] = make([]int64, places)
		for b := range m {
			if a != b {
				m[a][b] = rng.Int64N(longest + 1)
			}
		}
	}
	for via := range m {
		for a := range m {
			for b := range m {
				m[a][b] = min(m[a][b], m[a][via]+m[via][b])
			}
		}
	}
	return m
}

// draw makes rides in whole seconds, many at one time and many that take none. At 3.6 km/h, a metre takes a second.
func draw(rng *rand.Rand, scope replay.Scope, places, rides, taxis int) *Problem {
	p := &Problem{Model: scope.Model()}
	var now replay.Time
	for range rides {
		now += 1000 * replay.Time(rng.IntN(3))
		p.Requests = append(p.Requests, replay.Request{Pickup: rng.Int32N(int32(places)), Dropoff: rng.Int32N(int32(places))})
		p.Slots = append(p.Slots, p.Model.Slot(&replay.Ride{PickupTime: now, DropoffTime: now + 1000*replay.Time(rng.IntN(3)*rng.IntN(4))}))
	}
	for range taxis {
		p.Start = append(p.Start, rng.Int32N(int32(places)))
	}
	return p
}

var street = replay.Scope{Speed: 3.6}

// tryAll returns the fewest lost rides and then the least distance, over every plan.
func tryAll(g matrix, p *Problem, ride int, at []int32, free []replay.Time) (best [2]int64) {
	if ride == len(p.Requests) {
		return best
	}
	best = tryAll(g, p, ride+1, at, free)
	best[0]++
	for taxi := range at {
		was, wasFree, d := at[taxi], free[taxi], g[at[taxi]][p.Requests[ride].Pickup]
		if wasFree+replay.Time(1000*d) > p.Slots[ride].Pickup {
			continue
		}
		at[taxi], free[taxi] = p.Requests[ride].Dropoff, p.Slots[ride].Free
		plan := tryAll(g, p, ride+1, at, free)
		at[taxi], free[taxi] = was, wasFree
		if plan[1] += d; slices.Compare(plan[:], best[:]) < 0 {
			best = plan
		}
	}
	return best
}

func solved(t *testing.T, s Solver) (outcome [2]int64) {
	t.Helper()
	solution, err := s.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, taxi := range solution.Taxis {
		outcome[0] += int64(one(taxi == replay.Lost))
	}
	outcome[1] = solution.Cost
	return outcome
}

func leastFleet(t *testing.T, g metric.Ground, p *Problem) int {
	t.Helper()
	least, err := LeastFleet(t.Context(), g, &Problem{Model: p.Model, Requests: p.Requests, Slots: p.Slots})
	if err != nil {
		t.Fatal(err)
	}
	return least
}

func TestStreetMatchesBruteForce(t *testing.T) {
	for seed := range uint64(1500) {
		rng := rand.New(rand.NewPCG(seed, 1))
		g := oneWayGround(rng, 1+rng.IntN(5), 6)
		p := draw(rng, street, len(g), 1+rng.IntN(8), 1+rng.IntN(4))
		want := tryAll(g, p, 0, slices.Clone(p.Start), slices.Repeat([]replay.Time{-1e9}, len(p.Start)))
		least := leastFleet(t, g, p)
		if (len(p.Start) >= least) != (want[0] == 0) {
			t.Fatalf("seed %d: the least fleet is %d, but %d taxis lose %d rides", seed, least, len(p.Start), want[0])
		}
		p.MayLose = want[0] > 0 || seed%2 == 0
		if got := solved(t, OnGround(g, p)); got != want {
			t.Fatalf("seed %d: lost and drove %v, want %v", seed, got, want)
		}
	}
}

// byMatrix solves the textbook assignment of rides to supplies by successive shortest paths.
func byMatrix(g matrix, p *Problem) [2]int64 {
	const loss, never = 1 << 32, math.MaxInt64 / 4
	cost := func(ride, supply int) int64 {
		from := supply - len(p.Start)
		d := g[p.place(int32(supply))][p.Requests[ride].Pickup]
		switch {
		case from == ride:
			return loss
		case from < 0 || from < ride && p.Slots[from].Free+replay.Time(1000*d) <= p.Slots[ride].Pickup:
			return d
		}
		return never
	}
	holder, price, held := slices.Repeat([]int{-1}, p.supplies()), make([]int64, p.supplies()), make([]int, len(p.Requests))
	for origin := range p.Requests {
		reach, via, done := slices.Repeat([]int64{never}, len(price)), make([]int, len(price)), make([]bool, len(price))
		at, base := -1, int64(0)
		for ride := origin; ride >= 0; ride = holder[at] {
			if at >= 0 {
				base = reach[at] - cost(ride, at) - price[at]
			}
			at = -1
			for s := range price {
				if d := base + cost(ride, s) + price[s]; !done[s] && d < reach[s] {
					reach[s], via[s] = d, ride
				}
				if !done[s] && (at < 0 || reach[s] < reach[at]) {
					at = s
				}
			}
			done[at] = true
		}
		for s := range price {
			price[s] += int64(one(done[s])) * (reach[at] - reach[s])
		}
		for ride := -1; ride != origin; at, held[ride] = held[ride], at {
			ride = via[at]
			holder[at] = ride
		}
	}
	var total int64
	for ride, supply := range held {
		total += cost(ride, supply)
	}
	return [2]int64{total / loss, total % loss}
}

// These are large enough for an auction, and have fleets on both sides of the least.
func TestAuctionMatchesTheTextbookAssignment(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 2))
		g := oneWayGround(rng, []int{1, 4, 60}[seed%3], []int64{3, 40, 400}[seed/3%3])
		p := draw(rng, street, len(g), 300+rng.IntN(60), 500)
		least := leastFleet(t, g, p)
		p.Start = p.Start[:[]int{1, (least + 1) / 2, max(1, least-1), least, 500}[seed%5]]
		p.MayLose = len(p.Start) < least
		want := byMatrix(g, p)
		if got := solved(t, OnGround(g, p)); got != want || p.MayLose != (want[0] > 0) {
			t.Fatalf("seed %d: %d taxis of a least %d lost and drove %v, want %v", seed, len(p.Start), least, got, want)
		}
	}
}

func TestBothMethodsAgreeOnTrees(t *testing.T) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 3))
		size := treetest.Size{Vertices: 2 + rng.IntN(80), Weight: []int{1, 100, 1 << 36}[seed%3], Taxis: 1, Rides: 1}
		tree := treetest.Random(rng, "tree", size).Tree(t)
		p := draw(rng, replay.Scope{Timed: seed%2 == 0}, tree.Len(), []int{40, 400, 3000}[seed/3%3], 600)
		least := MostAtOnce(p.Model, p.Slots)
		p.Start = p.Start[:[]int{least, least + 3, 40, 600, least + 1}[seed%5]]
		if got, want := solved(t, OnGround(tree, p)), solved(t, OnTree(tree, p)); got != want {
			t.Fatalf("seed %d: the auction gives %v, and the tree solver %v", seed, got, want)
		}
	}
}

func TestThePlanDoesNotDependOnTheCores(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	g := oneWayGround(rng, 40, 300)
	p := draw(rng, replay.Scope{}, len(g), 5000, 5)
	if len(OnGround(g, p).windows()) < 3 {
		t.Fatal("the problem has too few windows")
	}
	alone, errAlone := OnGround(g, p).Solve(t.Context())
	p.Cores = cores.New(4)
	together, err := OnGround(g, p).Solve(t.Context())
	if errAlone != nil || err != nil || !reflect.DeepEqual(alone, together) {
		t.Errorf("the plans differ: %v, %v", errAlone, err)
	}
}

// To serve the last ride, the one taxi must give up a way that is free for 400 drives of 1 m.
func TestOneMoreRideIsWorthAnyDistance(t *testing.T) {
	g := matrix{{0, 9, 9}, {9, 0, 1}, {9, 1, 0}}
	p := &Problem{Model: street.Model(), Start: []int32{0}, MayLose: true}
	add := func(second int, pickup, dropoff int32) {
		p.Requests = append(p.Requests, replay.Request{Pickup: pickup, Dropoff: dropoff})
		p.Slots = append(p.Slots, replay.Slot{Pickup: replay.Time(1000 * second), Free: replay.Time(1000*second + 1000)})
	}
	for i := range 400 {
		add(2*i, 0, 0)
		add(2*i, 1, 2)
	}
	add(800, 1, 2)
	if got, want := solved(t, OnGround(g, p)), [2]int64{400, 9 + 400}; got != want {
		t.Errorf("lost and drove %v, want %v", got, want)
	}
}

func TestABorrowedRowIsALowerBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	g := oneWayGround(rng, 50, 1000)
	p := draw(rng, replay.Scope{}, len(g), 200, 5)
	m := newMarket(p, OnGround(g, p).terms)
	m.distances.to(0)
	for place := range int32(len(g)) {
		m.distances.rows[place] = m.distances.borrow(place)
	}
	e := newMender(m, make([]int64, p.supplies()))
	if err := e.mend(t.Context(), func(float64) {}); err != nil {
		t.Fatal(err)
	}
	var cost int64
	for ride, supply := range e.finish(make([]int64, p.supplies())) {
		cost += g[p.place(supply)][p.Requests[ride].Pickup]
	}
	if want := treetest.Hungarian(g.Distance, p.Start, p.Requests, nil); cost != want {
		t.Errorf("drove %d, want %d", cost, want)
	}
}

// Ride 1 can follow ride 0, and ride 2 neither.
func TestOnlyTheLeastFleetPassesItsCheck(t *testing.T) {
	g := matrix{{0, 5}, {5, 0}}
	p := &Problem{
		Model: street.Model(), Requests: []replay.Request{{}, {}, {Pickup: 1}},
		Slots: []replay.Slot{{Free: 1000}, {Pickup: 2000, Free: 3000}, {Pickup: 5000, Free: 6000}},
	}
	if fleet, err := checkFleet(t.Context(), g, p, []int32{nobody, 0, nobody}, []bool{true, false, true}); fleet != 2 || err != nil {
		t.Errorf("got %d, %v; want 2", fleet, err)
	}
	for name, c := range map[string]struct {
		before []int32
		stuck  []bool
	}{
		"a taxi too many":   {[]int32{nobody, nobody, nobody}, []bool{true, true, true}},
		"a cover too large": {[]int32{nobody, nobody, nobody}, []bool{true, false, true}},
		"a late taxi":       {[]int32{nobody, 0, 1}, []bool{true, false, false}},
	} {
		if _, err := checkFleet(t.Context(), g, p, c.before, c.stuck); !errors.Is(err, errUnproven) {
			t.Errorf("%s passed the check: %v", name, err)
		}
	}
}
