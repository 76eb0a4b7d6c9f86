package ground

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/replay/engine/internal/cores"
)

func TestTableMatchesFloydWarshall(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n, divisor := 1+rng.Int32N(25), []int64{1, 7}[seed%2]
		want := make([][]int64, n)
		for v := range want {
			want[v] = slices.Repeat([]int64{1e9}, int(n))
			want[v][v] = 0
		}
		var edges []Edge
		for i := range 3 * n {
			e := Edge{A: i % n, B: (i + 1) % n, Length: rng.Int64N(30)} // a ring, so that all is connected
			if i >= n {
				e.B = rng.Int32N(n)
			}
			edges = append(edges, e)
			want[e.A][e.B] = min(want[e.A][e.B], e.Length)
			want[e.B][e.A] = min(want[e.B][e.A], e.Length)
		}
		for via := range n {
			for a := range n {
				for b := range n {
					want[a][b] = min(want[a][b], want[a][via]+want[via][b])
				}
			}
		}
		var nodes []int32
		for _, v := range rng.Perm(int(n))[:1+rng.Int32N(n)] {
			nodes = append(nodes, int32(v))
		}
		table, err := NewGraph(int(n), edges).Table(t.Context(), cores.New(3), nodes, divisor)
		for i, a := range nodes {
			for j, b := range nodes {
				if err != nil || table.Distance(int32(i), int32(j)) != (want[a][b]+divisor-1)/divisor {
					t.Fatalf("seed %d: from %d to %d is %d, want %d over %d; %v", seed, a, b, table.Distance(int32(i), int32(j)), want[a][b], divisor, err)
				}
			}
		}
	}
}

// BenchmarkTable finds the distances among half the crossings of a grid of streets.
// Run it with -tags purego too, to see what the assembly saves.
func BenchmarkTable(b *testing.B) {
	const side = 170
	rng := rand.New(rand.NewPCG(1, 0))
	var edges []Edge
	var nodes []int32
	for v := range int32(side * side) {
		if v%side > 0 {
			edges = append(edges, Edge{A: v - 1, B: v, Length: 50 + rng.Int64N(100)})
		}
		if v >= side {
			edges = append(edges, Edge{A: v - side, B: v, Length: 50 + rng.Int64N(100)})
		}
		if rng.IntN(2) == 0 {
			nodes = append(nodes, v)
		}
	}
	graph := NewGraph(side*side, edges)
	for b.Loop() {
		if _, err := graph.Table(b.Context(), nil, nodes, 1); err != nil {
			b.Fatal(err)
		}
	}
}
