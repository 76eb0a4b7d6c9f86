package summary

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.com/replay"
)

// Sample is one figure over the seeds of a row.
type Sample []float64

// SampleOf collects a figure. If any seed lacks it there is no sample, since a
// mean over the rest would mislead.
func SampleOf[T int | int64 | float64](row Row, figure Figure[T]) (s Sample) {
	for _, o := range row.Outcomes {
		value := figure(o)
		if value == nil {
			return nil
		}
		s = append(s, float64(*value))
	}
	return s
}

// Mean returns the mean over the seeds.
func (s Sample) Mean() float64 { return stat.Mean(s, nil) }

// Margin returns half the width of Student's 95% interval for the mean, or 0 for one seed.
func (s Sample) Margin() float64 {
	n := float64(len(s))
	if n < 2 {
		return 0
	}
	return distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * stat.StdDev(s, nil) / math.Sqrt(n)
}

// OptimumIsZero reports whether a row has no ratio because of an optimum of zero: every
// seed has an optimum, and at least one of them is zero.
func (r Row) OptimumIsZero(s Side) bool { return slices.Contains(SampleOf(r, s.Optimum), 0) }

// WidestGap returns the widest of some outcomes' gaps, and the runs that have one.
func WidestGap(outcomes []Outcome, sides ...Side) (percent float64, runs []*replay.Run) {
	for _, o := range outcomes {
		for _, s := range sides {
			if gap := s.Gap(o); gap != nil {
				percent = max(percent, *gap)
				runs = append(runs, o.Run)
			}
		}
	}
	return percent, runs
}

// Bound returns the proven ratio of the row's policy on the tree, in decimal, or "".
func (r Row) Bound() string { return r.Outcomes[0].Bound }

// MayBeChance reports whether two means over several seeds lie within their intervals of each other.
func MayBeChance(a, b Sample) bool {
	return math.Abs(a.Mean()-b.Mean()) < math.Hypot(a.Margin(), b.Margin())
}

// OnSharedSeeds narrows two rows to the seeds that both have. If there are none, it leaves them whole, and reports false.
func OnSharedSeeds(a, b Row) (Row, Row, bool) {
	narrowed := func(row, other Row) Row {
		row.Outcomes = slices.DeleteFunc(slices.Clone(row.Outcomes), func(o Outcome) bool {
			return !slices.ContainsFunc(other.Outcomes, func(x Outcome) bool { return x.Run.Params.Seed == o.Run.Params.Seed })
		})
		return row
	}
	if len(narrowed(a, b).Outcomes) == 0 {
		return a, b, false
	}
	return narrowed(a, b), narrowed(b, a), true
}
