package summary

import (
	"cmp"
	"slices"

	"example.com/replay"
)

// UsualTarget is the percentage of the rides that a fleet must serve to do its job, if the user has named no other.
const UsualTarget = 95

// Featured returns the trial that stands for the study. Where rides take time, it has the least fleet that does the job.
func (st *Study) Featured() *Trial { return st.featured }

// feature chooses that trial:
//
//   - If fleets were found for a target, it has the highest target, and the smallest fleet. But
//     if a policy meets that target with a smaller fleet that the user gave, it has that one.
//   - Otherwise, where rides take time, it has the smallest fleet with which a policy serves the
//     [UsualTarget]. If there is none, it is the one in which a policy serves most.
//   - In the paper's model any fleet serves all, so it has the most policies, and then the largest fleet.
//
// Among equals, it has the shortest wait, and the depth nearest to the default.
func (st *Study) feature() *Trial {
	offDefault := func(tr *Trial) int { return max(tr.Depth-replay.DefaultDepth, replay.DefaultDepth-tr.Depth) }
	isPaper := st.Runs[0].Scope.Model().IsPaper()
	first := slices.MinFunc(st.Trials, func(a, b *Trial) int {
		smaller, morePolicies := a.Taxis-b.Taxis, len(b.variants)-len(a.variants)
		var order int
		switch {
		case a.Target != 0 || b.Target != 0:
			order = cmp.Or(cmp.Compare(b.Target, a.Target), smaller)
		case isPaper:
			order = cmp.Or(morePolicies, -smaller)
		default:
			order = cmp.Or(cmp.Compare(min(b.mostServed(), UsualTarget), min(a.mostServed(), UsualTarget)), smaller, morePolicies)
		}
		return cmp.Or(order, cmp.Compare(a.Wait, b.Wait), offDefault(a)-offDefault(b))
	})
	featured := first
	for _, tr := range st.Trials {
		isGivenInstead := first.Target != 0 && tr.Target == 0 && tr.Rules == first.Rules
		if isGivenInstead && tr.Taxis < featured.Taxis && tr.mostServed() >= first.Target {
			featured = tr
		}
	}
	return featured
}

// mostServed returns the highest percentage of the rides that a policy serves in the trial.
func (tr *Trial) mostServed() (percent float64) {
	for _, row := range tr.Rows(Ground) {
		if row.IsPolicy() {
			percent = max(percent, row.ServedPercent())
		}
	}
	return percent
}

// ServedPercent returns the percentage of the rides that a row serves, on average.
func (r Row) ServedPercent() float64 {
	return 100 * SampleOf(r, Served).Mean() / float64(r.Outcomes[0].Run.Rides)
}

// creditedPercent is [Row.ServedPercent] for a comparison with a target. A fleet
// that was found for one has met it, whatever floating point makes of its share.
func (r Row) creditedPercent() float64 { return max(r.ServedPercent(), r.Trial.Target) }

// Target returns the percentage of the rides that a fleet is to serve: the highest that was searched for, or else the [UsualTarget].
func (st *Study) Target() float64 {
	highest := 0.0
	for _, tr := range st.Trials {
		highest = max(highest, tr.Target)
	}
	return cmp.Or(highest, UsualTarget)
}

// comparableRows returns the rows on the ground that have the rules and the tree of the featured trial.
func (st *Study) comparableRows() []Row {
	return slices.DeleteFunc(st.Rows(Ground), func(row Row) bool {
		return row.Trial.Rules != st.featured.Rules || row.Trial.Tree() != st.featured.Tree()
	})
}

// FleetsFound returns each policy's row for the featured target, rules and tree, from the smallest
// fleet on. It returns nil if no fleet was searched for.
func (st *Study) FleetsFound() []Row {
	if st.featured.Target == 0 {
		return nil
	}
	rows := slices.DeleteFunc(st.comparableRows(), func(row Row) bool { return row.Trial.Target != st.featured.Target || row.IsOptimum() })
	sortBestFirst(rows, Ground)
	slices.SortStableFunc(rows, func(a, b Row) int { return a.Taxis() - b.Taxis() })
	return rows
}

// LeastFleetOf returns the row in which a variant serves the [Study.Target] with the fewest taxis,
// under the featured rules. If it never does, it returns the row in which it serves most, and false.
// If it was not run under those rules, that row is the zero value.
func (st *Study) LeastFleetOf(v *Variant) (best Row, meetsTarget bool) {
	rows := slices.DeleteFunc(st.comparableRows(), func(row Row) bool { return row.Variant != v })
	if len(rows) == 0 {
		return Row{}, false
	}
	target := st.Target()
	served := func(row Row) float64 { return min(row.creditedPercent(), target) }
	best = slices.MinFunc(rows, func(a, b Row) int { return cmp.Or(cmp.Compare(served(b), served(a)), a.Taxis()-b.Taxis()) })
	return best, served(best) == target
}

// Lineup returns the rows on the ground that the findings are about, from the best on. They
// are the fleets that were found for a target, or else the policies of the featured trial.
func (st *Study) Lineup() []Row {
	if found := st.FleetsFound(); found != nil {
		return found
	}
	return st.featured.Ranking(Ground)
}

// BestAndOptimum returns the best of the [Study.Lineup] and the optimum on the ground, with one fleet. That
// is the featured fleet or, if no optimum was computed for it, the nearest one for which one was.
func (st *Study) BestAndOptimum() (best, optimum Row, ok bool) {
	lineup := st.Lineup()
	if len(lineup) == 0 {
		return best, optimum, false
	}
	distance := func(row Row) int { return max(row.Taxis()-lineup[0].Taxis(), lineup[0].Taxis()-row.Taxis()) }
	for _, row := range st.comparableRows() {
		rows := row.Trial.Rows(Ground)
		last := rows[len(rows)-1]
		if row.Variant != lineup[0].Variant || !last.IsOptimum() {
			continue
		}
		if !ok || distance(row) < distance(best) || row.Trial == lineup[0].Trial {
			best, optimum, ok = row, last, true
		}
	}
	best, optimum, _ = OnSharedSeeds(best, optimum)
	return best, optimum, ok
}

// FeaturedOutcomes returns what charts draw ride by ride: the first seed of each row of the
// [Study.Lineup], and then the optimum in the run of the best, if it has one on the ground.
func (st *Study) FeaturedOutcomes() (all []Outcome) {
	for _, row := range st.Lineup() {
		all = append(all, row.Outcomes[0])
	}
	if all != nil && all[0].Policy != replay.Optimum && Ground.Optimum(all[0]) != nil {
		all = append(all, all[0].best())
	}
	return all
}

// FeaturedRun returns the first run of the featured trial.
func (st *Study) FeaturedRun() *replay.Run { return st.featured.Runs[0] }

// LeadsWithTheory reports whether the user came for the tree: it is their own, or a worst case's.
func (st *Study) LeadsWithTheory() bool {
	return st.featured.Kind == replay.GivenTree && !st.Model().IsStreet()
}

// LeadingSide is the ground, unless the theory leads or only the tree has an optimum.
func (st *Study) LeadingSide() Side {
	onGround := slices.ContainsFunc(st.featured.Rows(Ground), Row.IsOptimum)
	if st.LeadsWithTheory() || HasOptimum(st.featured.Runs) && !onGround {
		return Tree
	}
	return Ground
}
