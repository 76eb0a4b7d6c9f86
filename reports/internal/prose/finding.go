package prose

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/summary"
)

// Finding says who drives least on one side, or is "" if nobody was measured there.
// [Study.Scene] says of what it is true.
func (st Study) Finding(s summary.Side) string {
	if found := st.FleetsFound(); found != nil && s == ground {
		return st.fleetFinding(found)
	}
	rows := st.Standings(s)
	if len(rows) == 0 {
		return ""
	}
	seeds := len(rows[0].Outcomes)
	sameSeeds := !slices.ContainsFunc(rows, func(r summary.Row) bool { return !slices.Equal(seedsOf(r), seedsOf(rows[0])) })

	opening := "With " + Plural(rows[0].Trial.Taxis, "taxi") + st.choiceOf(rows[0].Trial)
	if sameSeeds && seeds > 1 {
		opening += fmt.Sprintf(", on average over %d seeds", seeds)
	}
	if s == tree {
		opening += ", on the tree"
	}
	var clauses []string
	for i, row := range rows {
		subject := row.Label
		if !sameSeeds {
			subject += " (" + onlyIf(len(row.Outcomes) > 1, "mean of ") + Plural(len(row.Outcomes), "seed") + ")"
		}
		clauses = append(clauses, subject+" "+st.achievement(row, s, i == 0))
	}
	return opening + ", " + strings.Join(clauses, "; ") + "." + onlyIf(!sameSeeds, " They were not all run on the same seeds.")
}

// fleetFinding says how many taxis each policy needs for a target.
func (st Study) fleetFinding(rows []summary.Row) string {
	trial := rows[0].Trial
	opening := fmt.Sprintf("To serve %v%% of the riders", trial.Target) + onlyIf(trial.Wait > 0, " within "+duration(trial.Wait))
	var clauses []string
	for _, row := range rows {
		var remarks []string
		if seeds := len(row.Outcomes); seeds > 1 {
			remarks = append(remarks, fmt.Sprintf("mean of %d seeds", seeds))
		}
		if times := float64(row.Trial.Taxis) / float64(row.Outcomes[0].Run.LeastFleet); times >= 2 {
			remarks = append(remarks, decimal(times, 1)+" times the least fleet")
		}
		clause := row.Label + " needs " + Plural(row.Trial.Taxis, "taxi") + onlyIf(remarks != nil, " ("+strings.Join(remarks, "; ")+")")
		clauses = append(clauses, clause+waitClause(row, ", with", true))
	}
	return opening + ", " + strings.Join(clauses, "; ") + "."
}

// waitClause gives the mean wait of a row whose riders wait, after a word that links it to the sentence.
func waitClause(row summary.Row, link string, first bool) string {
	wait := meanWait(row)
	return onlyIf(wait != "", link+onlyIf(first, " a mean wait of")+" "+wait)
}

// meanWait is in minutes, or "" if a row's riders do not wait.
func meanWait(row summary.Row) string {
	waits := summary.SampleOf(row, summary.MeanWait)
	if row.Trial.Wait == 0 || waits == nil {
		return ""
	}
	return decimal(waits.Mean()/60, 1) + " min"
}

func seedsOf(row summary.Row) (seeds []int64) {
	for _, o := range row.Outcomes {
		seeds = append(seeds, o.Run.Params.Seed)
	}
	slices.Sort(seeds)
	return seeds
}

// achievement says what a policy serves and drives. The first of a sentence spells out what its figures are.
func (st Study) achievement(row summary.Row, s summary.Side, first bool) string {
	text := "drives " + st.Rounded(summary.SampleOf(row, s.Cost).Mean()) + onlyIf(first, " empty")
	if st.LosesRides() {
		text = "serves " + servedCell(row) + waitClause(row, " after", first) + " and " + text
	}
	if ratios := summary.SampleOf(row, s.Ratio); ratios != nil {
		text += ", " + decimal(ratios.Mean(), 2) + " times" + onlyIf(first, " the optimum") + onlyIf(first && st.LosesRides(), " per ride")
		if near := within(row.Outcomes, s); first && near != "" {
			text += " (which is known " + near + ")"
		}
	}
	if s == tree && row.Bound() != "" && tree.Ratio(row.Outcomes[0]) != nil {
		text += ", where the paper's bound is " + abridged(row.Bound())
	}
	return text
}

// choiceOf names the settings that a trial has among several, in brackets.
func (st Study) choiceOf(tr *summary.Trial) string {
	var choices []string
	if fleets := st.UnderFeaturedRules().Fleets(); len(fleets) > 1 {
		choices = append(choices, fmt.Sprintf("one of %d fleets from %s to %s", len(fleets), Count(fleets[0]), Count(fleets[len(fleets)-1])))
	}
	if trees := st.Trees(); len(trees) > 1 {
		name := fmt.Sprintf("%s at depth %d", tr.Kind, tr.Depth)
		if tr.Alpha != 0 {
			name += fmt.Sprintf(" and α = %g", tr.Alpha)
		}
		choices = append(choices, fmt.Sprintf("%s, one of %d trees", name, len(trees)))
	}
	if choices == nil {
		return ""
	}
	return " (" + strings.Join(choices, "; ") + ")"
}

// Scene names the study's rides, period, model and ground.
func (st Study) Scene() string {
	r := st.FeaturedRun()
	model := "the timed model"
	switch {
	case st.street:
		model = "the street model " + st.FeaturedRules()
		if settings := len(st.AllRules()); settings > 1 {
			model += fmt.Sprintf(" (one of %d settings)", settings)
		}
	case st.Model().IsPaper():
		model = "the paper's model, where no time passes"
	}
	during := period(cmp.Or(r.FirstPickup, r.Scope.From), cmp.Or(r.LastPickup, r.Scope.Until))
	return fmt.Sprintf("%s of %s%s, in %s, measured %s", Plural(r.Rides, "ride"), r.Trace, during, model, groundNames[r.Scope.Ground])
}

// period writes those of two times that are known, to the minute. It gives one date only once.
func period(from, until *replay.Time) (text string) {
	split := func(t *replay.Time) (date, clock string) {
		date, clock, _ = strings.Cut(t.String(), " ")
		return date, clock[:len("15:04")]
	}
	firstDate := ""
	if from != nil && *from != replay.NoTime {
		date, clock := split(from)
		text = " from " + date + " " + clock
		firstDate = date
	}
	if until != nil && *until != replay.NoTime {
		date, clock := split(until)
		text += " to " + onlyIf(date != firstDate, date+" ") + clock
	}
	return text
}

// Tiles returns the few figures to remember.
func (st Study) Tiles() (tiles doc.Tiles) {
	s := st.LeadingSide()
	rows := st.Standings(s)
	if len(rows) == 0 {
		return nil
	}
	add := func(label, value string) {
		if value != "" {
			tiles = append(tiles, doc.Tile{Label: label, Value: value})
		}
	}
	best := rows[0]
	if s == tree && best.Bound() != "" {
		add("dc's ratio on the tree", ratioCell(tree)(best))
		add("The paper's bound", abridged(best.Bound()))
		return tiles
	}
	if best.Trial.Target != 0 {
		add(fmt.Sprintf("Taxis for %v%%", best.Trial.Target), Count(best.Trial.Taxis))
	}
	add("Served by "+best.Label, servedCell(best))
	add("Mean wait", meanWait(best))
	add("Driven empty", st.Rounded(summary.SampleOf(best, s.Cost).Mean()))
	if avoidable, ok := best.Avoidable(); ok && s == ground {
		add("Avoidable"+onlyIf(st.LosesRides(), ", at the optimum's distance per ride"), st.Rounded(avoidable))
	}
	if least := st.LeastFleet(); least > 0 {
		add("Least fleet", Plural(least, "taxi"))
	}
	return tiles
}
