package proof

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/replay"
	"example.com/replay/engine/internal/cover"
	"example.com/replay/engine/internal/treetest"
	"example.com/replay/engine/metric"
)

// history is a run on a tree of unit edges, at each of the paper's times from 0 to 2T.
type history struct {
	treetest.Case
	tree *metric.Tree
	at   [][]int32
}

func play(t *testing.T, c treetest.Case) history {
	t.Helper()
	h := history{c, c.Tree(t), [][]int32{c.Start}}
	fleet := cover.New(h.tree, len(c.Start))
	for taxi, v := range c.Start {
		fleet.Add(int32(taxi), v)
	}
	for _, r := range c.Requests {
		server, _ := fleet.Serve(r.Pickup)
		fleet.Add(server, r.Dropoff)
		var at []int32
		for taxi := range c.Start {
			at = append(at, fleet.Position(int32(taxi)).Vertex)
		}
		h.at = append(h.at, slices.Clone(at), at)
		h.at[len(h.at)-2][server] = r.Pickup
	}
	return h
}

// altitudeObjective is that of the transformed dual.
func (h history) altitudeObjective(altitude [][]int64) (sum int64) {
	for t := 1; t < len(h.at); t++ {
		for taxi, v := range h.at[t] {
			if t%2 == 1 {
				sum -= altitude[t][v] - altitude[t-1][h.at[t-1][taxi]]
			} else {
				sum -= altitude[t][v] - altitude[t-1][v]
			}
		}
		if s := h.Requests[(t-1)/2].Pickup; t%2 == 1 {
			sum += altitude[t][s] - altitude[t-1][s]
		}
	}
	return sum
}

// originalObjective is that of the LP's own dual. A sum of b over the subtrees
// that hold a vertex is a sum along its path to the root.
func (h history) originalObjective(lambda, b [][]int64) (sum int64) {
	along := func(b []int64, v int32) (sum int64) {
		for ; v != 0; v = h.Parents[v] {
			sum += b[v]
		}
		return sum
	}
	last := len(h.at) - 1
	for t := 1; t <= last; t++ {
		sum -= int64(len(h.Start)) * lambda[t][0]
		if r := h.Requests[(t-1)/2]; t%2 == 1 {
			sum += lambda[t][r.Pickup]
		} else {
			sum += along(b[t-1], r.Dropoff) - along(b[t-1], r.Pickup)
		}
	}
	for taxi := range h.Start {
		sum += along(b[0], h.at[0][taxi]) - along(b[last], h.at[last][taxi])
	}
	return sum
}

func (h history) table(cell func(t int, v int32, soFar [][]int64) int64) (rows [][]int64) {
	for t := range h.at {
		rows = append(rows, make([]int64, len(h.Parents)))
		for v := range int32(len(h.Parents)) { // parents come first
			rows[t][v] = cell(t, v, rows)
		}
	}
	return rows
}

func TestDualTransformationKeepsTheObjective(t *testing.T) {
	treetest.Each(t, 40, treetest.Size{Vertices: 9, Weight: 1, Taxis: 4, Rides: 10}, func(t *testing.T, c treetest.Case, rng *rand.Rand) {
		h := play(t, c)
		parent := func(v int32) int32 { return max(0, c.Parents[v]) }
		lead := int64(2 * h.tree.Depth()) // a root that rises this much lets any slopes follow any others

		altitude := h.table(func(t int, v int32, a [][]int64) int64 {
			if v == 0 {
				return int64(t)*(lead+3) + rng.Int64N(3)
			}
			return a[t][parent(v)] + rng.Int64N(3) - 1
		})
		lambda := h.table(func(t int, v int32, _ [][]int64) int64 { return altitude[t][v] - altitude[max(0, t-1)][v] })
		b := h.table(func(t int, v int32, _ [][]int64) int64 { return altitude[t][v] - altitude[t][parent(v)] })
		if got, want := h.originalObjective(lambda, b), h.altitudeObjective(altitude); got != want || slices.Min(slices.Concat(lambda...)) < 0 {
			t.Errorf("from altitudes: objective %d, want %d, with no λ below 0", got, want)
		}

		b = h.table(func(int, int32, [][]int64) int64 { return rng.Int64N(3) - 1 })
		lambda = h.table(func(t int, v int32, l [][]int64) int64 {
			if v == 0 {
				return lead + rng.Int64N(3)
			}
			return l[t][parent(v)] + b[t][v] - b[max(0, t-1)][v]
		})
		altitude = h.table(func(t int, v int32, a [][]int64) int64 {
			if t > 0 {
				return a[t-1][v] + lambda[t][v]
			}
			return int64(min(v, 1)) * (a[0][parent(v)] + b[0][v])
		})
		if got, want := h.altitudeObjective(altitude), h.originalObjective(lambda, b); got != want {
			t.Errorf("to altitudes: objective %d, want %d", got, want)
		}
		for time, row := range altitude {
			for v := int32(1); int(v) < len(row); v++ {
				if row[v]-row[parent(v)] != b[time][v] {
					t.Errorf("the slope at vertex %d and time %d is not b", v, time)
				}
			}
		}
	})
}

// A rule raises the altitudes of a root (0) and its two leaves (1 and 2) after
// each request, knowing only the past.
func TestNoForwardDualIsCompetitive(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for name, rule := range map[string]func(a *[3]int64, taxi int){
		"never move":           func(*[3]int64, int) {},
		"raise the taxi":       func(a *[3]int64, taxi int) { a[taxi]++ },
		"raise the empty leaf": func(a *[3]int64, taxi int) { a[3-taxi] += 2 },
		"level out":            func(a *[3]int64, _ int) { top := slices.Max(a[:]); *a = [3]int64{top, top, top} },
		"at random":            func(a *[3]int64, _ int) { a[rng.IntN(3)] += rng.Int64N(3) },
	} {
		c := treetest.Case{Parents: []int32{-1, 0, 0}, Weights: []int64{0, 1, 1}, Start: []int32{1}, Requests: []replay.Request{{Pickup: 1, Dropoff: 1}}}
		var a [3]int64
		var objective int64
		taxi := 1
		raise := func() { // and then restore feasibility, again by raising
			rule(&a, taxi)
			a[0] = max(a[0], a[1]-1, a[2]-1)
			a[1], a[2] = max(a[1], a[0]-1), max(a[2], a[0]-1)
		}
		const rounds = 60
		for range rounds {
			low, high := 1, 2
			if a[1] > a[2] {
				low, high = 2, 1
			}
			if taxi == high {
				before := a[low]
				taxi, c.Requests[len(c.Requests)-1].Dropoff = low, int32(low)
				raise()
				objective -= a[low] - before
			}
			objective += a[low] - a[high] // the pickup's own rise cancels the taxi's
			taxi, c.Requests = high, append(c.Requests, replay.Request{Pickup: int32(high), Dropoff: int32(high)})
			if raise(); objective > 0 {
				t.Fatalf("%s: the objective reached %d", name, objective)
			}
		}
		claim := Claim{replay.TreeProof, c.Tree(t), c.Start, c.Requests}
		cert, _ := Build(t.Context(), claim)
		backward, err := Check(t.Context(), claim, cert)
		if optimum := treetest.BruteForce(c.Distance(), c.Start, c.Requests, nil); err != nil || optimum != 2*rounds || backward.Dual != NewInt(optimum) {
			t.Errorf("%s: optimum %d, and built backwards the dual is %+v, %v; want %d for both", name, optimum, backward, err, 2*rounds)
		}
	}
}

func TestFourLeavesDefeatTheMatchingPotential(t *testing.T) {
	const a, b, c, d = 1, 2, 3, 4
	h := play(t, treetest.Case{Parents: []int32{-1, 0, 0, 0, 0}, Weights: []int64{0, 1, 1, 1, 1}, Start: []int32{a, b, c}, Requests: []replay.Request{{Pickup: d, Dropoff: d}}})
	offline := []int32{b, c, d}
	before, after := treetest.Matching(h.tree.Distance, h.at[0], offline), treetest.Matching(h.tree.Distance, h.at[1], offline)
	if cost, _, _ := h.UnitStepDC(nil); cost != 4 || before != 2 || after != 2 {
		t.Errorf("DC pays %d while the matching goes from %d to %d; want 4, for no drop from 2", cost, before, after)
	}
}

func TestRecurrenceOfTheHSTBound(t *testing.T) {
	for k := range 12 {
		for d := 1; d <= 12; d++ {
			sum := int64(k)
			for i := range k {
				sum += HSTBound(i, d-1).Int64()
			}
			if got := HSTBound(k, d).Int64(); got != sum || d >= k && got != 1<<k-1 {
				t.Errorf("c(%d, %d) = %d, and the recurrence gives %d", k, d, got, sum)
			}
		}
	}
}
