package reports

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/replay"
)

// standing is how one policy did, over the seeds.
type standing struct {
	policy              string
	cost, ratio, served sample
}

// standings ranks the policies of a trial, best first. They are measured on
// the ground, unless only the tree has an optimum.
func (tr *trial) standings() (all []standing, s side) {
	last := tr.lines[len(tr.lines)-1]
	s = side(last.policy != replay.Optimum || last.on(onGround) != nil)
	for _, l := range tr.lines {
		if outcomes := l.on(s); outcomes != nil && (l.policy != replay.Optimum || len(tr.lines) == 1) {
			all = append(all, standing{l.policy, s.figure("cost").sample(outcomes), s.figure("ratio").sample(outcomes), figureNamed("served_share").sample(outcomes)})
		}
	}
	slices.SortStableFunc(all, func(a, b standing) int {
		return cmp.Or(cmp.Compare(b.served.mean(), a.served.mean()), cmp.Compare(a.cost.mean(), b.cost.mean()))
	})
	return all, s
}

// finding says in a sentence who drives least, and how that compares.
func (st *study) finding() string {
	tr := st.featured()
	all, s := tr.standings()
	var clauses []string
	for i, x := range all {
		distance, places := x.cost.mean()/st.scale.divisor, st.scale.places
		if distance >= 100 {
			places = 0
		}
		clause, times := fmt.Sprintf("%s drives %s %s", x.policy, decimal(distance, places), st.scale.long), " times"
		if i == 0 {
			clause, times = clause+" empty", " times the optimum"
		}
		if x.ratio != nil {
			clause += ", " + decimal(x.ratio.mean(), 2) + times
		}
		if st.losesRides() {
			clause += " per ride, and serves " + decimal(100*x.served.mean(), 1) + "%"
		}
		clauses = append(clauses, clause)
	}
	opening := fmt.Sprintf("On %s with %s", st.runs[0].Trace, plural(tr.taxis, "taxi"))
	if s == onTree {
		opening += ", measured on the tree"
	}
	if seeds := len(all[0].cost); seeds > 1 {
		opening += fmt.Sprintf(", on average over %d seeds", seeds)
	}
	return opening + ", " + strings.Join(clauses, "; ") + "."
}
