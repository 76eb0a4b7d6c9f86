package matching

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// cheapest tries every assignment of some rows, in which some columns are taken already.
func cheapest(rows [][]Option, taken []int) Cost {
	if len(rows) == 0 {
		return Cost{}
	}
	best := Cost{First: 1 << 40}
	for _, o := range rows[0] {
		if o.Column >= 0 && slices.Contains(taken, o.Column) {
			continue
		}
		if total := o.Cost.plus(cheapest(rows[1:], append(taken, o.Column))); total.less(best) {
			best = total
		}
	}
	return best
}

func TestSolveAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var solver Solver // one for all, since it keeps its memory
	for range 3000 {
		rows := make([][]Option, rng.IntN(7))
		for i := range rows {
			for _, column := range rng.Perm(6)[:rng.IntN(5)] {
				rows[i] = append(rows[i], Option{column, Cost{rng.Int64N(4), rng.Int64N(5)}})
			}
			rows[i] = append(rows[i], Option{-1 - rng.IntN(2), Cost{rng.Int64N(12), rng.Int64N(5)}})
		}
		var total Cost
		columns := solver.Solve(rows)
		for i, column := range columns {
			at := slices.IndexFunc(rows[i], func(o Option) bool { return o.Column == column })
			if at < 0 || column >= 0 && slices.Contains(columns[:i], column) {
				t.Fatalf("%v is no assignment of %v", columns, rows)
			}
			total = total.plus(rows[i][at].Cost)
		}
		if want := cheapest(rows, nil); total != want {
			t.Fatalf("%v costs %v, want %v, for %v", columns, total, want, rows)
		}
	}
}
