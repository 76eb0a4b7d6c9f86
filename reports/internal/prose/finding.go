package prose

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/replay"
	"example.com/replay/reports/internal/summary"
)

// Finding says in a few sentences what was found on one side, or is "" if nobody was
// measured there. [Study.Scene] says of what it is true.
func (st Study) Finding(s summary.Side) string {
	if st.street {
		return st.howManyTaxis()
	}
	rows := st.Standings(s)
	if len(rows) == 0 {
		return ""
	}
	var clauses []string
	for i, row := range rows {
		clauses = append(clauses, subject(row, rows)+" "+st.achievement(row, s, i == 0))
	}
	opening := "With " + st.Taxis(rows[0].Taxis()) + overSeeds(rows) + OnlyIf(s == tree, ", on the tree")
	return opening + ", " + strings.Join(clauses, "; ") + "." + seedsWarning(rows) + st.choiceOf(rows[0].Trial)
}

func haveSameSeeds(rows []summary.Row) bool {
	return !slices.ContainsFunc(rows, func(r summary.Row) bool { return !slices.Equal(seedsOf(r), seedsOf(rows[0])) })
}

// overSeeds says, after a comma, how many seeds all of some rows average, if they have the same and several.
func overSeeds(rows []summary.Row) string {
	seeds := len(rows[0].Outcomes)
	return OnlyIf(haveSameSeeds(rows) && seeds > 1, fmt.Sprintf(", on average over %d seeds", seeds))
}

// subject names one of some rows. If they differ in their seeds, it says how many this one has.
func subject(row summary.Row, all []summary.Row) string {
	if haveSameSeeds(all) {
		return row.Label
	}
	return row.Label + " (" + OnlyIf(len(row.Outcomes) > 1, "mean of ") + Plural(len(row.Outcomes), "seed") + ")"
}

func seedsWarning(rows []summary.Row) string {
	return OnlyIf(!haveSameSeeds(rows), " They were not all run on the same seeds.")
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
	text := "drives " + st.Rounded(summary.SampleOf(row, s.Cost).Mean()) + OnlyIf(first, " empty")
	if st.LosesRides() {
		text = "serves " + servedCell(row) + " and " + text
	}
	if ratios := summary.SampleOf(row, s.Ratio); ratios != nil {
		text += ", " + decimal(ratios.Mean(), 2) + " times" + OnlyIf(first, " the optimum") + OnlyIf(first && st.LosesRides(), " per ride")
		if near := within(row.Outcomes, s); first && near != "" {
			text += " (which is known " + near + ")"
		}
	}
	if s == tree && row.Bound() != "" && tree.Ratio(row.Outcomes[0]) != nil {
		text += ", where the paper's bound is " + abridged(row.Bound())
	}
	return text
}

// choiceOf says, after a space, which of several fleets and trees a trial has. It is "" if there is no choice.
func (st Study) choiceOf(tr *summary.Trial) (text string) {
	if fleets := st.Fleets(); len(fleets) > 1 && !st.street {
		text = fmt.Sprintf(" That is one of %d fleets, from %s to %s.", len(fleets), Count(fleets[0]), st.Taxis(fleets[len(fleets)-1]))
	}
	if trees := st.Trees(); len(trees) > 1 {
		name := fmt.Sprintf("%s at depth %d", tr.Kind, tr.Depth)
		if tr.Alpha != 0 {
			name += fmt.Sprintf(" and α = %g", tr.Alpha)
		}
		text += fmt.Sprintf(" Of the %d trees, this is %s.", len(trees), name)
	}
	return text
}

// Scene names the study's rides, period, model and ground.
func (st Study) Scene() string {
	r := st.FeaturedRun()
	return fmt.Sprintf("%s of %s%s, measured %s", Plural(r.Rides, "ride"), r.Trace, st.periodAndModel(), groundNames[r.Scope.Ground])
}

// periodAndModel continues a mention of the rides, as in " from 2024-03-04 08:00 to 09:00, in the timed model".
func (st Study) periodAndModel() string {
	model := "the timed model"
	switch {
	case st.street:
		model = "the street model " + rulesText(st.Featured().Rules)
		if settings := len(st.AllRules()); settings > 1 {
			model += fmt.Sprintf(" (one of %d settings)", settings)
		}
	case st.Model().IsPaper():
		model = "the paper's model, where no time passes"
	}
	during := st.period()
	return during + OnlyIf(during != "", ",") + " in " + model
}

func (st Study) period() string {
	r := st.FeaturedRun()
	return period(cmp.Or(r.FirstPickup, r.Scope.From), cmp.Or(r.LastPickup, r.Scope.Until))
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
		text += " to " + OnlyIf(date != firstDate, date+" ") + clock
	}
	return text
}
