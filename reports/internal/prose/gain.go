package prose

import (
	"fmt"
	"math"
	"strings"

	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/summary"
)

// difference is one figure in which a policy does better or worse than another.
type difference struct {
	isGain bool
	clause string // such as "drives 7% less empty (93 km against 100 km)"
	// The same in short, such as "7% less" and "empty driving".
	change, what string
}

// direction returns the first word if a figure is the lower, and otherwise the second.
func direction(own, other float64, lower, higher string) string {
	if own < other {
		return lower
	}
	return higher
}

// relative writes by how much a figure differs from another, as in "7%". It returns "" if that rounds to nothing or has no size.
func relative(own, other float64) string {
	change := math.Round(100 * math.Abs(own-other) / other)
	if other == 0 || change == 0 {
		return ""
	}
	if own > 0 && own < other {
		change = min(change, 99)
	}
	return decimal(change, 0) + "%"
}

// differences returns those between two rows, from the weightiest on.
func (st Study) differences(own, other summary.Row) (all []difference) {
	for _, compare := range []func(own, other summary.Row) *difference{inRidersServed, st.inFleet, inWait, st.inDistance} {
		if d := compare(own, other); d != nil {
			all = append(all, *d)
		}
	}
	return all
}

func (st Study) inFleet(own, other summary.Row) *difference {
	a, b := float64(own.Trial.Taxis), float64(other.Trial.Taxis)
	change := relative(a, b)
	if change == "" {
		return nil
	}
	change += " " + direction(a, b, "fewer", "more")
	return &difference{a < b, st.Say("uses %s taxis (%s against %s)", change, decimal(a, 0), decimal(b, 0)), change, st.Say("taxis")}
}

// inRidersServed leaves out two fleets that were found for one target, which serve the same but for chance.
func inRidersServed(own, other summary.Row) *difference {
	a, b := summary.SampleOf(own, summary.Served).Mean(), summary.SampleOf(other, summary.Served).Mean()
	riders := math.Round(math.Abs(a - b))
	if riders == 0 || own.Trial.Target != 0 && own.Trial.Target == other.Trial.Target {
		return nil
	}
	change := decimal(riders, 0) + " " + direction(a, b, "fewer", "more")
	clause := fmt.Sprintf("serves %s rider%s (%s against %s)", change, onlyIf(riders > 1, "s"), servedCell(own), servedCell(other))
	return &difference{a > b, clause, change, "riders served"}
}

func inWait(own, other summary.Row) *difference {
	ownWaits, otherWaits := summary.SampleOf(own, summary.MeanWait), summary.SampleOf(other, summary.MeanWait)
	if ownWaits == nil || otherWaits == nil {
		return nil
	}
	a, b := ownWaits.Mean(), otherWaits.Mean()
	change := relative(a, b)
	if change == "" || waitText(a) == waitText(b) {
		return nil
	}
	change += " " + direction(a, b, "shorter", "longer")
	return &difference{a < b, fmt.Sprintf("has %s waits (%s against %s)", change, waitText(a), waitText(b)), change, "waits"}
}

// inDistance compares the distance for each ride served, if rides can be lost, and otherwise in all.
func (st Study) inDistance(own, other summary.Row) *difference {
	ownCosts, otherCosts := summary.SampleOf(own, ground.Cost), summary.SampleOf(other, ground.Cost)
	write, each := st.Rounded, ""
	if st.LosesRides() {
		ownCosts, otherCosts = summary.SampleOf(own, ground.CostPerRide), summary.SampleOf(other, ground.CostPerRide)
		write = func(distance float64) string { return st.approach(distance) + " " + st.short }
		each = " for each ride"
	}
	if ownCosts == nil || otherCosts == nil || other.IsLogged() && doubtsLogged(other) {
		return nil
	}
	a, b := ownCosts.Mean(), otherCosts.Mean()
	change := relative(a, b)
	if change == "" && (b > 0 || a == 0) {
		return nil
	}
	change = strings.TrimSpace(change + " " + direction(a, b, "less", "more"))
	bound := onlyIf(other.IsLogged() && b > 0, direction(a, b, "at least ", "at most ")) // a log lacks the cruising
	clause := fmt.Sprintf("drives %s%s empty%s (%s against %s)", bound, change, each, write(a), write(b))
	return &difference{a < b, clause, change, "empty driving"}
}

// against says what a policy gains over another, which is called by some name, and what it pays for that.
func (st Study) against(own, other summary.Row, name string) string {
	var gains, losses []string
	for _, d := range st.differences(own, other) {
		if d.isGain {
			gains = append(gains, d.clause)
		} else {
			losses = append(losses, d.clause)
		}
	}
	opening := "Compared with " + name + ", " + own.Label
	switch {
	case len(gains) > 2:
		return opening + " " + gains[0] + ". It also " + listed(gains[1:]) + "." + onlyIf(losses != nil, " But it "+listed(losses)+".")
	case gains != nil:
		return opening + " " + listed(gains) + "." + onlyIf(losses != nil, " But it "+listed(losses)+".")
	case losses != nil:
		return opening + " " + listed(losses) + "."
	}
	return opening + " makes no difference to speak of."
}

// gainOverRival measures the best policy against the usual rule, or else the next best. It is "" if there is no second policy.
func (st Study) gainOverRival() string {
	c := st.Contest()
	switch {
	case c.Rival == nil:
		return ""
	case c.Best.Variant == c.Usual:
		return "The usual rule, " + c.Best.Label + ", comes first here. " + st.against(*c.Rival, *c.Best, "it")
	}
	name := c.Rival.Label + onlyIf(c.Rival.Variant == c.Usual, ", the usual rule")
	if c.Scaled {
		name += ", at a practical " + st.Taxis(c.Rival.Trial.Taxis)
	}
	return st.against(*c.Best, *c.Rival, name)
}

// gainOverLog measures the best policy against what the log's own vehicles did. It is "" if that was not scored.
func (st Study) gainOverLog() string {
	const unknown = "How far the log's own fleet drove empty cannot be told from this run; see the notes."
	c := st.Contest()
	if c.Logged == nil {
		return ""
	}
	best, logged := *c.Best, *c.Logged
	if doubtsLogged(logged) && st.differences(best, logged) == nil {
		return unknown
	}
	text := st.against(best, logged, "the log's own fleet")
	if best.ServedPercent() < logged.ServedPercent() {
		text += " A log has only the riders who were served, so it shows none as lost."
	}
	if best.Trial.Taxis < logged.Trial.Taxis {
		text += st.Say(" A replayed taxi never rests, whereas the log's may have worked in shifts.")
	}
	return text + onlyIf(doubtsLogged(logged), " "+unknown)
}

// gainTile returns the weightiest gain of the best policy over its rival, or else over the log's own fleet, and whether there is one.
func (st Study) gainTile() (doc.Tile, bool) {
	c := st.Contest()
	for _, other := range []*summary.Row{c.Rival, c.Logged} {
		if other == nil {
			continue
		}
		for _, d := range st.differences(*c.Best, *other) {
			if d.isGain {
				amount, comparative, _ := strings.Cut(d.change, " ")
				return doc.Tile{Value: amount, Label: comparative + " " + d.what + " than under " + other.Label}, true
			}
		}
	}
	return doc.Tile{}, false
}
