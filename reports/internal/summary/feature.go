package summary

import (
	"cmp"
	"slices"

	"example.com/replay"
)

// Featured returns the trial that stands for the study. If fleets were found for a target, it has the
// highest target, and the smallest fleet. Otherwise, among those with the most policies, it has the largest
// fleet. Of several, it has the depth nearest to the default.
func (st *Study) Featured() *Trial {
	offDefault := func(tr *Trial) int { return max(tr.Depth-replay.DefaultDepth, replay.DefaultDepth-tr.Depth) }
	return slices.MaxFunc(st.Trials, func(a, b *Trial) int {
		if a.Target != 0 || b.Target != 0 {
			return cmp.Or(cmp.Compare(a.Target, b.Target), b.Taxis-a.Taxis, offDefault(b)-offDefault(a))
		}
		return cmp.Or(len(a.variants)-len(b.variants), a.Taxis-b.Taxis, offDefault(b)-offDefault(a))
	})
}

// FleetsFound returns each policy's row for the featured target, rules and tree, from the smallest
// fleet on. It returns nil if no fleet was searched for.
func (st *Study) FleetsFound() (rows []Row) {
	featured := st.Featured()
	for _, tr := range st.Trials {
		if tr.Target != 0 && tr.Target == featured.Target && tr.Rules == featured.Rules && tr.Tree() == featured.Tree() {
			rows = append(rows, slices.DeleteFunc(tr.Rows(Ground), Row.IsOptimum)...)
		}
	}
	return rows
}

// FeaturedRun returns the run that charts draw ride by ride.
func (st *Study) FeaturedRun() *replay.Run { return st.Featured().Runs[0] }

// FeaturedResult returns the best result of the featured run on the ground, for the charts
// that show one policy, or nil if it has none.
func (st *Study) FeaturedResult() *replay.Result {
	run := st.FeaturedRun()
	for _, row := range st.Featured().Ranking(Ground) {
		if result := run.Result(row.Policy); result != nil && result.GroundCost != nil && st.VariantOf(result) == row.Variant {
			return result
		}
	}
	return nil
}

// LeadsWithTheory reports whether the user came for the tree: it is their own, or a worst case's.
func (st *Study) LeadsWithTheory() bool {
	return st.Featured().Kind == replay.GivenTree && !st.Model().IsStreet()
}

// LeadingSide is the ground, unless the theory leads or only the tree has an optimum.
func (st *Study) LeadingSide() Side {
	tr := st.Featured()
	onGround := slices.ContainsFunc(tr.Rows(Ground), Row.IsOptimum)
	if st.LeadsWithTheory() || HasOptimum(tr.Runs) && !onGround {
		return Tree
	}
	return Ground
}

// Ranking returns the rows of a trial from the best on: by the rides that they serve, and then
// by cost. The optimum is among them only if it is alone.
func (tr *Trial) Ranking(s Side) []Row {
	rows := tr.Rows(s)
	if len(tr.variants) > 1 {
		rows = slices.DeleteFunc(rows, Row.IsOptimum)
	}
	slices.SortStableFunc(rows, func(a, b Row) int {
		return cmp.Or(
			cmp.Compare(SampleOf(b, Served).Mean(), SampleOf(a, Served).Mean()),
			cmp.Compare(SampleOf(a, s.Cost).Mean(), SampleOf(b, s.Cost).Mean()),
		)
	})
	return rows
}

// Standings returns the rows of the featured trial in the order in which to name them. That is
// their ranking, except that on the tree the policy with a proven bound comes first.
func (st *Study) Standings(s Side) []Row {
	rows := st.Featured().Ranking(s)
	if at := slices.IndexFunc(rows, func(r Row) bool { return r.Bound() != "" }); s == Tree && at > 0 {
		return slices.Concat(rows[at:at+1], rows[:at], rows[at+1:])
	}
	return rows
}
