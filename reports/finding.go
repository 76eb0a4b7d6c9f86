package reports

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
)

// featured returns the trial that stands for the study. Among those with the most results,
// it has the largest fleet, and the depth nearest to the default.
func (st *study) featured() *trial {
	off := func(tr *trial) int { return max(tr.depth-replay.DefaultDepth, replay.DefaultDepth-tr.depth) }
	return slices.MaxFunc(st.trials, func(a, b *trial) int { return cmp.Or(len(a.lines)-len(b.lines), a.taxis-b.taxis, off(b)-off(a)) })
}

// leadsWithTheory reports whether the user came for the tree: it is their own, or a worst case's.
func (st *study) leadsWithTheory() bool {
	return st.featured().kind == replay.GivenTree && st.offStreet()
}

// leadingSide is the ground, unless the theory leads or only the tree has an optimum.
func (st *study) leadingSide() side {
	lines := st.featured().lines
	last := lines[len(lines)-1]
	return side(!st.leadsWithTheory() && (last.policy != replay.Optimum || last.on(onGround) != nil))
}

// standing is how one policy did, over the seeds.
type standing []outcome

func (x standing) mean(name string) (float64, bool) {
	s := figureNamed(name).sample(x)
	return s.mean(), s != nil
}

// standings ranks the policies of a trial: by the rides that they serve, and then by cost.
func (tr *trial) standings(s side) (all []standing) {
	for _, l := range tr.lines {
		if outcomes := l.on(s); outcomes != nil && (l.policy != replay.Optimum || len(tr.lines) == 1) {
			all = append(all, outcomes)
		}
	}
	mean := func(x standing, f figure) float64 { return f.sample(x).mean() }
	slices.SortStableFunc(all, func(a, b standing) int {
		served := figureNamed("served")
		return cmp.Or(cmp.Compare(mean(b, served), mean(a, served)), cmp.Compare(mean(a, s.figure("cost")), mean(b, s.figure("cost"))))
	})
	return all
}

// finding says who drives least on one side. [study.scene] says of what that is true.
func (st *study) finding(s side) string {
	tr := st.featured()
	all := tr.standings(s)
	if all == nil {
		return ""
	}
	if at := slices.IndexFunc(all, func(x standing) bool { return x[0].Bound != "" }); s == onTree && at > 0 {
		all = slices.Concat(all[at:at+1], all[:at], all[at+1:])
	}
	var clauses []string
	for i, x := range all {
		clauses = append(clauses, st.clause(x, s, i == 0))
	}
	opening := "With " + plural(tr.taxis, "taxi") + st.picked(tr)
	if seeds := len(all[0]); seeds > 1 {
		opening += fmt.Sprintf(", on average over %d seeds", seeds)
	}
	if s == onTree {
		opening += ", on the tree"
	}
	return opening + ", " + strings.Join(clauses, "; ") + "."
}

func (st *study) clause(x standing, s side, first bool) string {
	clause, times := x[0].Policy+" ", " times"
	if st.losesRides() {
		clause += "serves " + figureNamed("served_share").text(st.scale, x) + " and "
	}
	clause += "drives " + st.rounded(s.figure("cost").sample(x).mean())
	if first {
		clause, times = clause+" empty", " times the optimum"
	}
	if ratios := s.figure("ratio").sample(x); ratios != nil {
		clause += ", " + decimal(ratios.mean(), 2) + times
		if first && st.losesRides() {
			clause += " per ride"
		}
	}
	if s == onTree && x[0].Bound != "" && x[0].ratio(onTree) != nil {
		clause += ", where the paper's bound is " + abridged(x[0].Bound)
	}
	return clause
}

// rounded writes a total distance with its unit, for a sentence.
func (st *study) rounded(cost float64) string {
	distance, places := cost/st.scale.divisor, st.scale.places
	if max(distance, -distance) >= 100 {
		places = 0
	}
	return decimal(distance, places) + " " + st.scale.long
}

// picked names the settings that a trial has among several.
func (st *study) picked(tr *trial) string {
	var picks []string
	if fleets := st.fleets(); len(fleets) > 1 {
		picks = append(picks, fmt.Sprintf("one of %d fleets from %s to %s", len(fleets), count(fleets[0]), count(fleets[len(fleets)-1])))
	}
	if trees := st.trees(); len(trees) > 1 {
		tree := fmt.Sprintf("%s at depth %d", tr.kind, tr.depth)
		if tr.alpha != 0 {
			tree += fmt.Sprintf(" and α = %g", tr.alpha)
		}
		picks = append(picks, fmt.Sprintf("%s, one of %d trees", tree, len(trees)))
	}
	if picks == nil {
		return ""
	}
	return " (" + strings.Join(picks, "; ") + ")"
}

// scene names the study's rides, period, model and ground.
func (st *study) scene() string {
	r := st.runs[0]
	text := plural(r.Rides, "ride") + " of " + r.Trace
	from, until := cmp.Or(r.FirstPickup, r.Scope.From), cmp.Or(r.LastPickup, r.Scope.Until)
	const minute, day = len("2006-01-02 15:04"), len("2006-01-02 ")
	begin, end := field(timeText(from)), field(timeText(until))
	if begin != "" {
		text += " from " + begin[:minute]
	}
	if end != "" && strings.HasPrefix(begin, end[:day]) {
		text += " to " + end[day:minute]
	} else if end != "" {
		text += " to " + end[:minute]
	}
	model := map[string]string{
		"paper": "the paper's model, where no time passes", "timed": "the timed model", "street": fmt.Sprintf("the street model at %v km/h", r.Scope.Speed),
	}[r.Scope.Model().String()]
	return fmt.Sprintf("%s, in %s, measured %s", text, model, groundNames[r.Scope.Ground])
}

// tiles are the few figures to remember.
func (st *study) tiles() (tiles doc.Tiles) {
	s := st.leadingSide()
	all := st.featured().standings(s)
	if all == nil {
		return nil
	}
	add := func(label, value string) {
		if value != "" {
			tiles = append(tiles, doc.Tile{Label: label, Value: value})
		}
	}
	if at := slices.IndexFunc(all, func(x standing) bool { return x[0].Bound != "" }); s == onTree && at >= 0 {
		add("dc's ratio on the tree", s.figure("ratio").text(st.scale, all[at]))
		add("The paper's bound", abridged(all[at][0].Bound))
		return tiles
	}
	best := all[0]
	add("Served by "+best[0].Policy, figureNamed("served_share").text(st.scale, best))
	add("Driven empty", st.rounded(s.figure("cost").sample(best).mean()))
	if ratio, ok := best.mean("ground_ratio"); ok && ratio > 0 && s == onGround {
		cost, _ := best.mean("ground_cost")
		add("Avoidable"+field(when(st.losesRides(), ", at the optimum's distance per ride")), st.rounded(cost-cost/ratio))
	}
	if run := best[0].run; !run.Scope.Model().IsPaper() && run.LeastFleet > 0 {
		add("Least fleet", plural(run.LeastFleet, "taxi"))
	}
	return tiles
}
