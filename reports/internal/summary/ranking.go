package summary

import (
	"cmp"
	"slices"

	"example.com/replay"
)

// Ranking returns the rows of a trial from the best on: by the rides that they serve, and then by cost. The optimum is
// among them only if it is alone. In the street model the log's own fleet comes last, since a log has no lost rides.
func (tr *Trial) Ranking(s Side) []Row {
	rows := tr.Rows(s)
	if len(tr.variants) > 1 {
		rows = slices.DeleteFunc(rows, Row.IsOptimum)
	}
	var logged []Row
	if at := slices.IndexFunc(rows, Row.IsLogged); at >= 0 && tr.Runs[0].Scope.Model().IsStreet() {
		logged = []Row{rows[at]}
		rows = slices.Delete(rows, at, at+1)
	}
	byCost := func(a, b Row) int { return cmp.Compare(SampleOf(a, s.Cost).Mean(), SampleOf(b, s.Cost).Mean()) }
	slices.SortStableFunc(rows, func(a, b Row) int { return cmp.Or(cmp.Compare(b.ServedPercent(), a.ServedPercent()), byCost(a, b)) })
	level := 0
	for level < len(rows) && servesAsMany(rows[level], rows[0]) {
		level++
	}
	slices.SortStableFunc(rows[:level], byCost)
	return append(rows, logged...)
}

// servesAsMany reports whether a row loses so few more rides than the one that serves most, that this may be chance.
func servesAsMany(row, most Row) bool {
	const ofThoseLost, percentOfAll = 0.1, 0.5
	return most.ServedPercent()-row.ServedPercent() <= min(ofThoseLost*(100-most.ServedPercent()), percentOfAll)
}

// Standings returns the rows of the featured trial in the order in which to name them. That is
// their ranking, except that on the tree the policy with a proven bound comes first.
func (st *Study) Standings(s Side) []Row {
	rows := st.featured.Ranking(s)
	if at := slices.IndexFunc(rows, func(r Row) bool { return r.Bound() != "" }); s == Tree && at > 0 {
		return slices.Concat(rows[at:at+1], rows[:at], rows[at+1:])
	}
	return rows
}

// Contest is what to measure a study's best policy against. A row that the study lacks is nil.
type Contest struct {
	Best *Row
	// Rival is the usual rule. If that is the best itself, or was not run, it is the next best policy.
	Rival *Row
	// Scaled says that the rival needs a fleet beyond reason, and has instead one that its search tried, about as large as the best's.
	Scaled bool
	// Usual is the variant that fleets commonly use: soonest, or else nearest.
	Usual  *Variant
	Logged *Row
}

// Contest returns that of the [Study.Lineup]. A rival that is not in the lineup has its [Study.LeastFleetOf].
func (st *Study) Contest() (c Contest) {
	policies := slices.DeleteFunc(st.Lineup(), func(row Row) bool { return !row.IsPolicy() })
	if len(policies) == 0 {
		return c
	}
	c.Best = &policies[0]
	if len(policies) > 1 {
		c.Rival = &policies[1]
	}
	others := st.comparableRows()
	if usual := cmp.Or(rowOf(policies, "soonest"), rowOf(policies, "nearest")); usual != nil {
		c.Usual = usual.Variant
		if usual != c.Best {
			c.Rival = usual
		}
	} else if usual := cmp.Or(rowOf(others, "soonest"), rowOf(others, "nearest")); usual != nil && st.Model().IsStreet() {
		least, _ := st.LeastFleetOf(usual.Variant)
		c.Usual = usual.Variant
		c.Rival = &least
	}
	c.scaleRival()
	c.Logged = rowOf(st.featured.Rows(Ground), replay.Logged)
	if c.Logged == nil && st.Model().IsStreet() {
		c.Logged = cmp.Or(rowOf(others, replay.Logged), rowOf(st.Rows(Ground), replay.Logged))
	}
	return c
}

func (c *Contest) scaleRival() {
	if c.Rival == nil {
		return
	}
	run := c.Rival.Outcomes[0].Run
	modest := replay.ModestFleet * run.LeastFleet
	tried := TriedOutcomes(run)
	at := slices.IndexFunc(tried, func(o Outcome) bool { return o.Run.Params.Taxis >= c.Best.Trial.Taxis })
	if c.Rival.Trial.Taxis > modest && at >= 0 && tried[at].Run.Params.Taxis <= modest {
		c.Rival = &Row{Variant: c.Rival.Variant, Trial: &Trial{Taxis: tried[at].Run.Params.Taxis}, Outcomes: tried[at : at+1]}
		c.Scaled = true
	}
}

// rowOf returns the first row of a built-in policy, or nil.
func rowOf(rows []Row, policy string) *Row {
	if at := slices.IndexFunc(rows, func(row Row) bool { return row.Policy == policy && Command(row.Outcomes[0]) == "" }); at >= 0 {
		return &rows[at]
	}
	return nil
}
