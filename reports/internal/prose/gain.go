package prose

import (
	"example.com/replay/reports/internal/doc"
	"example.com/replay/reports/internal/summary"
)

// against says what a policy gains over another, which is called by some name, and what it pays for that.
func (st Study) against(own, other summary.Row, name string) string {
	var gains, losses []string
	for _, d := range st.differences(own, other) {
		if d.isGain {
			gains = append(gains, d.clause())
		} else {
			losses = append(losses, d.clause())
		}
	}
	opening := "Compared with " + name + sharedSeeds(own, other) + ", " + own.Label
	switch {
	case len(gains) > 2:
		return opening + " " + gains[0] + ". It also " + listed(gains[1:]) + "." + OnlyIf(losses != nil, " But it "+listed(losses)+".")
	case gains != nil:
		return opening + " " + listed(gains) + "." + OnlyIf(losses != nil, " But it "+listed(losses)+".")
	case losses != nil:
		return opening + " " + listed(losses) + "."
	}
	return opening + " does about the same."
}

// sharedSeeds says on which seeds two rows are compared, unless that is all of both.
func sharedSeeds(a, b summary.Row) string {
	shared, _, ok := summary.OnSharedSeeds(a, b)
	switch {
	case !ok:
		return ", which ran on other seeds"
	case !haveSameSeeds([]summary.Row{a, b}):
		return ", on the " + Plural(len(shared.Outcomes), "seed") + " that both have"
	}
	return ""
}

// gainOverRival measures the best policy against the usual rule, or else the next best. It is "" if there is no second policy.
func (st Study) gainOverRival() string {
	c := st.Contest()
	switch {
	case c.Rival == nil:
		return ""
	case c.Best.Variant == c.Usual:
		return "All in all, the usual rule, " + c.Best.Label + ", does best here. " + st.against(*c.Rival, *c.Best, "it")
	case c.SameFleet:
		return "The usual rule, " + c.Rival.Label + ", was also given the fleet of " + c.Best.Label + ". " + st.against(*c.Best, *c.Rival, "that")
	}
	return st.against(*c.Best, *c.Rival, c.Rival.Label+OnlyIf(c.Rival.Variant == c.Usual, ", the usual rule"))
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
	if best.Taxis() < logged.Taxis() {
		text += st.Say(" A replayed taxi never rests, whereas the log's may have worked in shifts.")
	}
	return text + OnlyIf(doubtsLogged(logged), " "+unknown)
}

// gainTile returns the weightiest gain of the best policy over its rival, or else over the log's own fleet, and whether
// there is one. A tile has no room for a "but". So it has no gain that may be chance, or that comes from losing many riders.
func (st Study) gainTile() (doc.Tile, bool) {
	c := st.Contest()
	for _, other := range []*summary.Row{c.Rival, c.Logged} {
		if other == nil || c.Best.ServedPercent() < min(other.ServedPercent(), st.Target())-1 {
			continue
		}
		for _, d := range st.differences(*c.Best, *other) {
			if d.isGain && !d.mayBeChance {
				fleet := OnlyIf(other.Taxis() != c.Best.Taxis(), ", which has "+st.Taxis(other.Taxis()))
				return doc.Tile{Value: d.amount, Label: d.comparative + " " + d.label + " than under " + other.Label + fleet}, true
			}
		}
	}
	return doc.Tile{}, false
}
