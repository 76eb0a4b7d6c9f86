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
	sortBestFirst(rows, s)
	return append(rows, logged...)
}

// sortBestFirst sorts rows that have one fleet by the rides that they serve. Those that
// serve about as many as the first go by their burden. Among equals, the usual rule leads.
func sortBestFirst(rows []Row, s Side) {
	byBurden := func(a, b Row) int {
		return cmp.Or(cmp.Compare(burden(a, s), burden(b, s)), slices.Index(usualRules, b.Policy)-slices.Index(usualRules, a.Policy))
	}
	slices.SortStableFunc(rows, func(a, b Row) int { return cmp.Or(cmp.Compare(b.ServedPercent(), a.ServedPercent()), byBurden(a, b)) })
	level := 0
	for level < len(rows) && servesAsMany(rows[level], rows[0]) {
		level++
	}
	slices.SortStableFunc(rows[:level], byBurden)
}

// usualRules are the policies that fleets commonly use. If a study has both, the last is the usual one.
var usualRules = []string{"nearest", "soonest"}

// burden is a row's cost times its mean wait, so that a tenth less of either counts the same. A
// minute is added to the wait, since a few seconds more or less do not matter to a rider.
func burden(row Row, s Side) float64 {
	wait := 60.0
	if waits := SampleOf(row, MeanWait); waits != nil {
		wait += waits.Mean()
	}
	return SampleOf(row, s.Cost).Mean() * wait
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
	// Rival is the usual rule. If that is the best itself, or was not run at all, it is the next best policy.
	Rival *Row
	// SameFleet says that the rival has no row in the tables, but the [UsualOutcome] of each of the best's runs.
	SameFleet bool
	// Usual is the variant that fleets commonly use: soonest, or else nearest.
	Usual  *Variant
	Logged *Row
}

// Contest returns that of the [Study.Lineup]. A rival that is not in the lineup has
// the best's fleet if it was run with that, and otherwise its [Study.LeastFleetOf]. If the best's fleet was
// found for a target, and the usual rule has no practical fleet that meets it, both have the best's fleet.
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
	if usual := usualAmong(policies); usual != nil {
		c.Usual = usual.Variant
		if usual != c.Best {
			c.Rival = usual
		}
	} else if usual := usualAmong(others); usual != nil && st.Model().IsStreet() {
		c.Usual = usual.Variant
		rival, _ := st.LeastFleetOf(usual.Variant)
		if at := slices.IndexFunc(others, func(row Row) bool { return row.Variant == c.Usual && row.Taxis() == c.Best.Taxis() }); at >= 0 {
			rival = others[at]
		}
		c.Rival = &rival
	}
	if c.Usual == nil || c.Usual != c.Best.Variant && !st.doesTheJob(*c.Rival) {
		c.giveUsualRuleSameFleet()
	}
	c.Logged = rowOf(st.featured.Rows(Ground), replay.Logged)
	if c.Logged == nil && st.Model().IsStreet() {
		c.Logged = cmp.Or(rowOf(others, replay.Logged), rowOf(st.Rows(Ground), replay.Logged))
	}
	return c
}

// doesTheJob reports whether a row meets the [Study.Target] with a practical fleet.
func (st *Study) doesTheJob(row Row) bool {
	return row.creditedPercent() >= st.Target() && !row.IsImpractical()
}

// giveUsualRuleSameFleet makes the usual rule with the best's fleet the rival, if the best's runs have its figures.
func (c *Contest) giveUsualRuleSameFleet() {
	name := c.Best.Outcomes[0].Run.Scope.UsualRule()
	rival := Row{Variant: &Variant{Policy: name, Label: name}, Trial: &Trial{}}
	for _, o := range c.Best.Outcomes {
		if usual, ok := UsualOutcome(o.Run); ok {
			rival.Outcomes = append(rival.Outcomes, usual)
		}
	}
	if rival.Outcomes != nil {
		c.Rival = &rival
		c.Usual = rival.Variant
		c.SameFleet = true
	}
}

// IsImpractical reports whether the row's fleet was found for a target, and meets it by sheer numbers.
func (r Row) IsImpractical() bool {
	return r.Trial.Target != 0 && r.Taxis() > replay.ModestFleet*r.Outcomes[0].Run.LeastFleet
}

func usualAmong(rows []Row) *Row {
	return cmp.Or(rowOf(rows, usualRules[1]), rowOf(rows, usualRules[0]))
}

// rowOf returns the first row of a built-in policy, or nil.
func rowOf(rows []Row, policy string) *Row {
	if at := slices.IndexFunc(rows, func(row Row) bool { return row.Policy == policy && Command(row.Outcomes[0]) == "" }); at >= 0 {
		return &rows[at]
	}
	return nil
}
