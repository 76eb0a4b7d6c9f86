package prose

import (
	"fmt"
	"slices"
	"strings"

	"example.com/replay/reports/internal/summary"
)

// The sentences in this file answer a fleet analyst's questions, for a study in the street model.

// simulated returns the lineup without the log's own fleet, whose lost rides and waits are not known.
func (st Study) simulated() []summary.Row {
	return slices.DeleteFunc(st.Lineup(), summary.Row.IsLogged)
}

// howManyTaxis says how many taxis each policy needs for a target or, without one, what share it serves.
func (st Study) howManyTaxis() string {
	rows := st.simulated()
	if len(rows) == 0 {
		return OnlyIf(len(st.Lineup()) > 0, "The log's own fleet has "+st.Taxis(st.Featured().Taxis)+". A log does not tell how many riders were lost, or how long they waited.")
	}
	trial := rows[0].Trial
	riders := " of the riders" + OnlyIf(trial.Wait > 0, " within "+trial.Wait.InWords())
	var clauses []string
	if trial.Target != 0 {
		for _, row := range rows {
			clauses = append(clauses, subject(row, rows)+" needs "+fleetCell(row)+" "+st.Say("taxi")+OnlyIf(fleetCell(row) != "1", "s"))
		}
		return fmt.Sprintf("To serve %v%%%s%s, %s.", trial.Target, riders, overSeeds(rows), listed(clauses)) + st.impracticalFleets(rows) + st.choiceOf(trial)
	}
	for i, row := range rows {
		clauses = append(clauses, subject(row, rows)+" serves "+servedCell(row)+OnlyIf(i == 0, riders))
	}
	return "With " + st.Taxis(trial.Taxis) + overSeeds(rows) + ", " + listed(clauses) + "." + seedsWarning(rows) + st.otherFleets(rows) + st.choiceOf(trial)
}

// impracticalFleets names, after a space, those of some rows whose fleet is none to plan for.
func (st Study) impracticalFleets(rows []summary.Row) string {
	var names []string
	for _, row := range rows {
		if row.IsImpractical() {
			names = append(names, row.Label)
		}
	}
	return OnlyIf(names != nil, fmt.Sprintf(" For %s that is no practical fleet: with every ride known in advance, %s would serve everyone.", listed(names), st.Taxis(st.LeastFleet())))
}

// otherSettings gives the best policy's answer under each of the rules that are not featured, or is "" if there are none.
func (st Study) otherSettings() string {
	const mostNamed = 6
	others := slices.DeleteFunc(st.AllRules(), func(rules summary.Rules) bool { return rules == st.Featured().Rules })
	var sentences []string
	for _, rules := range others[:min(len(others), mostNamed)] {
		best := st.Under(rules).Contest().Best
		if best == nil {
			continue
		}
		answer := "serves " + servedCell(*best) + " with " + st.Taxis(best.Taxis())
		if best.Trial.Target != 0 {
			answer = fmt.Sprintf("needs %s for %v%%", st.Taxis(best.Taxis()), best.Trial.Target)
		}
		sentences = append(sentences, "A"+strings.TrimPrefix(rulesText(rules), "a")+", "+best.Label+" "+answer+".")
	}
	return strings.Join(sentences, " ") + OnlyIf(len(others) > mostNamed, " The tables have the rest.")
}

// otherFleets says, after a space, why the fleet of some rows is featured, and what the others do for each policy.
func (st Study) otherFleets(rows []summary.Row) string {
	fleets := st.UnderFeaturedRules().Fleets()
	if len(fleets) < 2 {
		return ""
	}
	tried := fmt.Sprintf("the %d fleets tried, from %s to %s,", len(fleets), Count(fleets[0]), Count(fleets[len(fleets)-1]))
	if !slices.ContainsFunc(rows, func(row summary.Row) bool { return row.ServedPercent() >= st.Target() }) {
		return fmt.Sprintf(" None of %s serves %v%%; this one comes closest.", tried, st.Target())
	}
	var text strings.Builder
	fmt.Fprintf(&text, " Of %s that is the smallest with which a policy serves %v%%.", tried, st.Target())
	for _, row := range rows {
		switch least, meetsTarget := st.LeastFleetOf(row.Variant); {
		case !meetsTarget:
			fmt.Fprintf(&text, " %s falls short with each fleet that it was given: at best it serves %s, with %s.", row.Label, servedCell(least), Count(least.Taxis()))
		case least.Taxis() != row.Taxis():
			fmt.Fprintf(&text, " %s gets there with %s.", row.Label, Count(least.Taxis()))
		}
	}
	return text.String()
}

// howLongTheWait gives each policy's waits, or is "" if none are known.
func (st Study) howLongTheWait() string {
	if rules := st.Featured().Rules; rules.Wait == 0 {
		known := OnlyIf(rules.Notice > 0, " is known "+rules.Notice.InWords()+" before its time, and")
		return st.Say("Nobody waits in this replay. A ride%s is lost if no taxi can be there on time.", known)
	}
	var sentences []string
	for i, row := range st.simulated() {
		mean, p90 := summary.SampleOf(row, summary.MeanWait), summary.SampleOf(row, summary.P90Wait)
		if mean == nil || p90 == nil || i > 0 && row.IsImpractical() {
			continue
		}
		most := "wait at most " + waitText(p90.Mean())
		if p90.Mean() == 0 {
			most = "do not wait at all"
		}
		riders := "they"
		if sentences == nil {
			riders = "the riders who are served"
		}
		name := row.Label + OnlyIf(row.Trial.Target != 0, " with its "+st.Taxis(row.Taxis()))
		sentences = append(sentences, fmt.Sprintf("Under %s, %s wait %s on average, and nine in ten %s.", name, riders, waitText(mean.Mean()), most))
	}
	return strings.Join(sentences, " ")
}

// whatIsTheLimit sets the optimum and the least fleet beside the best policy, or is "" if neither is known.
func (st Study) whatIsTheLimit() string {
	if !st.street {
		return st.limitOnDistance()
	}
	ridersWait := st.Featured().Wait > 0
	everyone := " would need " + st.Taxis(st.LeastFleet()) + " to serve every rider"
	best, optimum, hasOptimum := st.BestAndOptimum()
	if !hasOptimum {
		return OnlyIf(st.LeastFleet() > 0, "A plan that knew every ride in advance"+everyone+OnlyIf(ridersWait, " with no wait")+".")
	}
	text := fmt.Sprintf("The optimum, opt, is a plan that knows every ride in advance%s. With %s it serves %s",
		OnlyIf(ridersWait, " and lets nobody wait"), st.Taxis(optimum.Taxis()), servedCell(optimum))
	if perRide := summary.SampleOf(optimum, ground.CostPerRide); perRide != nil {
		text += ", and drives " + st.oneRide(perRide.Mean()) + " empty for each ride"
	}
	if near := within(optimum.Outcomes, ground); near != "" {
		text += " (known " + near + ")"
	}
	return text + "." + besideOptimum(best, optimum) + OnlyIf(st.LeastFleet() > 0, " The optimum"+everyone+".")
}

// limitOnDistance is whatIsTheLimit for a model in which every ride is served.
func (st Study) limitOnDistance() string {
	best, optimum, hasOptimum := st.BestAndOptimum()
	if !hasOptimum || !best.IsPolicy() || best.Trial != st.Featured() {
		return ""
	}
	own, least := summary.SampleOf(best, ground.Cost).Mean(), summary.SampleOf(optimum, ground.Cost).Mean()
	text := "The optimum, opt, knows every ride in advance. It drives " + st.Rounded(least) + " empty"
	if change := relative(least, own); change != "" && least < own {
		text += ", which is " + change + " less than " + best.Label
	}
	return text + "."
}

// besideOptimum compares a policy with the optimum, after a space, and says why it may seem to do better.
func besideOptimum(best, optimum summary.Row) string {
	ratios := summary.SampleOf(best, ground.Ratio)
	if ratios == nil || best.IsOptimum() {
		return ""
	}
	text := fmt.Sprintf(" With that fleet, %s drives %s times as much.", best.Label, decimal(ratios.Mean(), 2))
	switch ridersWait := best.Trial.Wait > 0; {
	case best.IsLogged():
	case ratios.Mean() < 1 && ridersWait:
		text += " It can drive less because it lets riders wait, and need not serve the same rides."
	case ratios.Mean() < 1:
		text += " That is no saving: it loses rides that would take a long drive."
	case best.ServedPercent() > optimum.ServedPercent() && ridersWait:
		text += " It serves more riders than the optimum, which it can only because it lets them wait."
	}
	return text
}
