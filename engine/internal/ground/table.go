package ground

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"example.com/replay/engine/internal/cores"
	"example.com/replay/engine/internal/vector"
	"example.com/replay/engine/metric"
)

// Table holds the distance between every two places.
type Table struct {
	places   int
	cells    []int32 // a row for each destination, as most questions are about one pickup
	directed bool
}

// TableBytes returns the size of a table for so many places.
func TableBytes(places int) int64 { return 4 * int64(places) * int64(places) }

// Table returns the shortest paths among some distinct, connected nodes. Each
// is divided by divisor and rounded up, which keeps the triangle inequality.
func (g *Graph) Table(ctx context.Context, pool *cores.Pool, nodes []int32, divisor int64) (*Table, error) {
	n := len(nodes)
	b := tableBuilder{
		Table: &Table{places: n, cells: make([]int32, n*n), directed: slices.Contains(g.oneWay, true)}, nodes: nodes, divisor: divisor,
		placeAt: slices.Repeat([]int32{-1}, g.nodes()), exact: make([]atomic.Bool, n),
	}
	for place, v := range nodes {
		b.placeAt[v] = int32(place)
	}
	// Any order gives the same table, and a scattered one gives it soonest.
	order := rand.New(rand.NewPCG(1, 1)).Perm(n)
	err := pool.Each(ctx, n, func() func(int) error {
		s := g.searcher()
		return func(task int) error { return b.fillRow(s, order[task]) }
	})
	return b.Table, err
}

type tableBuilder struct {
	*Table
	nodes   []int32
	placeAt []int32 // by node, or -1
	divisor int64
	exact   []atomic.Bool // the rows that are filled, and not rounded
}

// fillRow finds the ways to one place. On reaching another whose row is known, it takes
// all paths onward from that row, so that later searches are short.
func (b *tableBuilder) fillRow(s *searcher, place int) error {
	row, left := b.row(place), b.places
	for i := range row {
		row[i] = math.MaxInt32
	}
	s.search(b.nodes[place], func(v int32) step {
		at := b.placeAt[v]
		if at < 0 {
			return goOn
		}
		left--
		d := int32(min((s.distance[v]+b.divisor-1)/b.divisor, math.MaxInt32))
		switch {
		case row[at] <= d:
			return passOver
		case b.exact[at].Load():
			vector.MinPlus(row, b.row(int(at)), d)
			return passOver
		}
		row[at] = d
		return stopIf(left == 0)
	})
	if slices.Contains(row, math.MaxInt32) {
		return errors.New("costs would overflow: two places are over 2,000,000 km apart; is the unit of distance right?")
	}
	b.exact[place].Store(b.divisor == 1)
	return nil
}

func (t *Table) row(to int) []int32 { return t.cells[to*t.places:][:t.places] }

// Distance returns how far it is from one place to another.
func (t *Table) Distance(from, to int32) int64 { return int64(t.cells[int(to)*t.places+int(from)]) }

// Distances sets out[i] to how far it is from one place to to[i].
func (t *Table) Distances(from int32, to []int32, out []int64) {
	for i, place := range to {
		out[i] = t.Distance(from, place)
	}
}

// DistancesTo sets out[i] to how far it is from from[i] to one place.
func (t *Table) DistancesTo(from []int32, to int32, out []int64) {
	row := t.row(int(to))
	for i, place := range from {
		out[i] = int64(row[place])
	}
}

// Symmetric returns a metric that is the same both ways, and shortens neither way of g.
func Symmetric(g metric.Ground) metric.Ground {
	switch g := g.(type) {
	case *Table:
		if g.directed {
			return longerWay{g}
		}
	case *renumbered:
		return &renumbered{Symmetric(g.ground), g.original}
	}
	return g
}

type longerWay struct{ table *Table }

func (l longerWay) Distance(a, b int32) int64 {
	return max(l.table.Distance(a, b), l.table.Distance(b, a))
}

func (l longerWay) Distances(from int32, to []int32, out []int64) {
	for i, place := range to {
		out[i] = l.Distance(from, place)
	}
}
